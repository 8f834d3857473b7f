"""Reading the binary workbooks, XLS and XLSB, with the calamine library.

calamine lays out every cell up to the farthest, and ends the whole program if memory runs out. So
each sheet's extent is measured, and counted against the limits, before calamine sees the file.
"""

import io
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from proctor_local.files.opening import formats
from proctor_local.files.opening.archive import Archive
from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.compound import read_stream
from proctor_local.files.opening.limits import HAS_A_PASSWORD, MAX_CELLS, FileError, check_count
from proctor_local.files.opening.sheet import tidy
from proctor_local.files.opening.xls_records import SheetDetails, sheet_details

XLSB_CONTENT = "xl/workbook.bin"
"""The member of an XLSB archive that lists the sheets."""

_XLSB_ROW = 0
_XLSB_FILLED_CELLS = range(2, 12)


def read_xls(data: bytes, book: Book) -> None:
    """Adds the worksheets of an XLS file to a book."""
    if "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError(HAS_A_PASSWORD)
    details = sheet_details(read_stream(data, "workbook", "book"))
    _check_extent(details)
    _read_sheets(data, dict(enumerate(details)), book)


def read_xlsb(data: bytes, archive: Archive, book: Book) -> None:
    """Adds the worksheets of an XLSB file to a book. Only their values are read."""
    paths = [path for path in archive.paths if "sheets/" in path and path.endswith(".bin")]
    _check_extent([_measure_xlsb_sheet(archive.read(path), book) for path in paths])
    _read_sheets(data, {}, book)


def _check_extent(sheets: list[SheetDetails]) -> None:
    check_count(sum(sheet.height * sheet.width for sheet in sheets), MAX_CELLS, "cells")


def _measure_xlsb_sheet(content: bytes, book: Book) -> SheetDetails:
    details = SheetDetails()
    row = 0
    for kind, first_number in _xlsb_records(content):
        book.tags.add(1)
        if kind == _XLSB_ROW:
            row = first_number
        elif kind in _XLSB_FILLED_CELLS:
            details.include(row, first_number)
    return details


def _xlsb_records(content: bytes) -> Iterator[tuple[int, int]]:
    """Each record's kind, and the number that it starts with: a row's index or a cell's column."""
    offset = 0
    while offset < len(content):
        kind, offset = _packed_number(content, offset)
        size, offset = _packed_number(content, offset)
        yield kind, int.from_bytes(content[offset : offset + 4], "little")
        offset += size


def _packed_number(content: bytes, offset: int) -> tuple[int, int]:
    """A number of seven bits to the byte, and the offset that follows it."""
    number = 0
    for shift in (0, 7, 14, 21):
        byte = content[offset]
        offset += 1
        number |= (byte & 0x7F) << shift
        if byte < 0x80:
            break
    return number, offset


def _read_sheets(data: bytes, details: dict[int, SheetDetails], book: Book) -> None:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    for number, metadata in enumerate(workbook.sheets_metadata):
        if metadata.typ == SheetTypeEnum.WorkSheet:
            is_hidden = metadata.visible != SheetVisibleEnum.Visible
            sheet = book.add_sheet(metadata.name, hidden=is_hidden)
            source = workbook.get_sheet_by_name(metadata.name)
            _fill_sheet(source, details.get(number, SheetDetails()), sheet)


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
