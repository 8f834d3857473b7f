"""Reading an XLS workbook with the calamine library.

calamine lays out every cell up to the farthest, and ends the whole program if memory runs out. So
each sheet's extent is measured, and counted against the limits, before calamine sees the file.
"""

import io
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from proctor_local.files.opening import formats
from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.compound import read_stream
from proctor_local.files.opening.limits import HAS_A_PASSWORD, MAX_CELLS, FileError, check_count
from proctor_local.files.opening.sheet import tidy
from proctor_local.files.opening.xls_records import SheetDetails, sheet_details


def read_xls(data: bytes, book: Book) -> None:
    """Adds the worksheets of an XLS file to a book."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError(HAS_A_PASSWORD)
    details = sheet_details(read_stream(data, "workbook", "book"))
    check_count(sum(sheet.height * sheet.width for sheet in details), MAX_CELLS, "cells")
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for metadata, its_details in zip(workbook.sheets_metadata, details, strict=True):
        if metadata.typ == SheetTypeEnum.WorkSheet:
            is_hidden = metadata.visible != SheetVisibleEnum.Visible
            sheet = book.add_sheet(metadata.name, hidden=is_hidden)
            source = workbook.get_sheet_by_name(metadata.name)
            _fill_sheet(source, its_details, sheet)


def _fill_sheet(source: CalamineSheet, details: SheetDetails, sheet: SheetBuilder) -> None:
    if source.end is None:
        return
    for row, values in enumerate(source.to_python(skip_empty_area=False)):
        texts = {}
        for column, value in enumerate(values):
            if value != "":
                texts[column] = _as_text(value, details.number_formats.get((row, column), ""))
            elif (row, column) in details.errors:
                texts[column] = details.errors[row, column]
        sheet.add_row(row, texts)
    for first, last in source.merged_cell_ranges or ():
        sheet.merge(*first, *last)
    for row in details.hidden_rows:
        sheet.hide_rows(row)
    for columns in details.hidden_columns:
        sheet.hide_columns(columns.start, len(columns))


def _as_text(value: object, number_format: str) -> str:
    match value:
        case bool():
            return formats.truth_text(str(value))
        case float() | int():
            return formats.number_text(float(value), number_format)
        case datetime():
            return formats.date_text(value)
        case date() | time():
            return formats.iso_text(value.isoformat())
        case timedelta():
            return formats.duration_text(value)
    return tidy(str(value))
