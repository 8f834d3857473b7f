"""Tables as XLSX. Text is always stored as text, never as a formula."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time
from decimal import Decimal

from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from proctor_local.reports.model import Hours, Report, Table

Rows = Sequence[Sequence[object]]
_WIDEST = 50


def report_xlsx(title: str, report: Report) -> bytes:
    """Tables with the same columns share a sheet, so that it can be sorted and filtered."""
    if report.sheets:
        return workbook(report.sheets)
    alike = defaultdict(list)
    for table in report.tables:
        alike[tuple(table.columns)].append(table)
    sheets = {
        tables[0].heading.rpartition(": ")[2].capitalize() if len(alike) > 1 else title: list(
            _rows(tables)
        )
        for tables in alike.values()
    }
    return workbook(sheets or {title: [[report.when_empty]]})


def _rows(tables: Sequence[Table]) -> Iterable[Sequence[object]]:
    several = len(tables) > 1
    yield ["Section"] * several + [column.title for column in tables[0].columns]
    for table in tables:
        for row in (*table.rows, *filter(None, [table.total])):
            yield [table.heading] * several + list(row)


def workbook(sheets: Mapping[str, Rows]) -> bytes:
    """The first row of each sheet is its header."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for name, rows in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]]", " ", name)[:31])
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                if value not in (None, ""):
                    _put(sheet.cell(number, column), value)
        for column, cells in enumerate(zip(*rows, strict=False), 1):
            longest = max(
                (len(line) for c in cells if c for line in str(c).splitlines()), default=0
            )
            sheet.column_dimensions[get_column_letter(column)].width = min(_WIDEST, longest + 3)
            sheet.cell(1, column).font = Font(bold=True)
        sheet.freeze_panes = "B2"
        if len(rows) > 1 and len(rows[0]) > 1:
            sheet.auto_filter.ref = sheet.dimensions
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _put(cell: Cell, value: object) -> None:
    if isinstance(value, str):
        cell.value = ILLEGAL_CHARACTERS_RE.sub("", value)
        cell.data_type = "s"
        if "\n" in value:
            cell.alignment = Alignment(wrap_text=True)
    elif isinstance(value, Hours):
        cell.value, cell.number_format = value.minutes / 60, "0.00"
    elif isinstance(value, Decimal | float):
        cell.value, cell.number_format = (
            value,
            "#,##0.00" + "##" * (isinstance(value, Decimal) and value != round(value, 2)),
        )
    elif type(value) is date:
        cell.value, cell.number_format = value, "yyyy-mm-dd"
    elif isinstance(value, time):
        cell.value, cell.number_format = value, "hh:mm"
    else:
        cell.value = value  # type: ignore[assignment]
