"""Tables as XLSX workbooks. Text is always stored as text, never as a formula."""

import io
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from datetime import date, time
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from proctor_local.reports.model import Hours, Report, Table

Rows = Sequence[Sequence[object]]
# Column widths are in characters.
_WIDEST_COLUMN = 50
_COLUMN_PADDING = 3
# Excel's rules for the name of a sheet.
_LONGEST_SHEET_NAME = 31
_NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]]")


def report_xlsx(title: str, report: Report) -> bytes:
    """A report as an XLSX file: its own `sheets` if it has any, or else its tables.

    Tables with the same columns share a sheet, so that their rows can be sorted and filtered
    together. If that makes only one sheet, it is named `title`. An empty report has one sheet,
    with its `when_empty` sentence.
    """
    if report.sheets:
        return workbook(report.sheets)
    if not report.tables:
        return workbook({title: [[report.when_empty]]})
    tables_by_columns = defaultdict(list)
    for table in report.tables:
        tables_by_columns[tuple(table.columns)].append(table)
    sheets: dict[str, Rows] = {}
    for tables in tables_by_columns.values():
        name = title if len(tables_by_columns) == 1 else _sheet_name(tables[0])
        sheets[_unused_name(name, sheets)] = _sheet_rows(tables)
    return workbook(sheets)


def _sheet_name(table: Table) -> str:
    """A table's heading, or what follows its last colon: "Statistics" for "Rookie: statistics"."""
    _, _, last_part = table.heading.rpartition(": ")
    return last_part.capitalize()


def _unused_name(name: str, taken: Collection[str]) -> str:
    """The name, with a number after it if another sheet has that name already."""
    unused = name
    number = 1
    while unused in taken:
        number += 1
        unused = f"{name} ({number})"
    return unused


def _sheet_rows(tables: Sequence[Table]) -> Rows:
    """A header and the rows of tables with the same columns, totals included.

    If there are several tables, each row starts with the heading of its table.
    """
    has_sections = len(tables) > 1
    header = [column.title for column in tables[0].columns]
    rows: list[Sequence[object]] = [["Section", *header] if has_sections else header]
    for table in tables:
        section = [table.heading] if has_sections else []
        rows += [[*section, *row] for row in table.rows]
        if table.total:
            rows.append([*section, *table.total])
    return rows


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """An XLSX file with these rows, by sheet name. The first row of each sheet is its header.

    A name that Excel would refuse is shortened, or gets spaces for its forbidden characters.
    """
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(_NOT_IN_SHEET_NAMES.sub(" ", name)[:_LONGEST_SHEET_NAME])
        _fill_sheet(sheet, rows)
        _format_sheet(sheet, rows)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _fill_sheet(sheet: Worksheet, rows: Rows) -> None:
    for row_number, row in enumerate(rows, 1):
        for column_number, value in enumerate(row, 1):
            if value not in (None, ""):
                cell = sheet.cell(row_number, column_number)
                assert isinstance(cell, Cell)  # The sheet has no merged cells.
                _fill_cell(cell, value)


def _format_sheet(sheet: Worksheet, rows: Rows) -> None:
    """Sizes the columns, makes the header bold, freezes it and column A, and adds a filter."""
    for number, values in enumerate(zip(*rows, strict=False), 1):
        sheet.column_dimensions[get_column_letter(number)].width = _column_width(values)
        sheet.cell(1, number).font = Font(bold=True)
    sheet.freeze_panes = "B2"
    if len(rows) > 1 and len(rows[0]) > 1:
        sheet.auto_filter.ref = sheet.dimensions


def _column_width(values: Iterable[object]) -> int:
    lines = (line for value in values if value for line in str(value).splitlines())
    longest = max(map(len, lines), default=0)
    return min(_WIDEST_COLUMN, longest + _COLUMN_PADDING)


def _fill_cell(cell: Cell, value: object) -> None:
    """Puts a value in a cell, with the format that suits its type."""
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        cell.data_type = "s"  # Or else text that starts with "=" would be a formula.
        if "\n" in value:
            cell.alignment = Alignment(wrap_text=True)
    elif isinstance(value, Hours):
        cell.value = value.minutes / 60
        cell.number_format = "0.00"
    elif isinstance(value, Decimal | float):
        has_part_of_a_cent = isinstance(value, Decimal) and value != round(value, 2)
        cell.value = value
        cell.number_format = "#,##0.00##" if has_part_of_a_cent else "#,##0.00"
    elif type(value) is date:  # Not `isinstance`, which would take in a datetime too.
        cell.value = value
        cell.number_format = "yyyy-mm-dd"
    elif isinstance(value, time):
        cell.value = value
        cell.number_format = "hh:mm"
    else:
        cell.value = value  # type: ignore[assignment]
