"""Writing out a sheet's shorthand, before its columns are looked for."""

import re
from collections.abc import Collection
from datetime import date

from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import ReadingReport

_DITTO_SIGNS = ('"', "''", "“", "”", "„", "»", "〃", ",,", "//", "||")
_DITTO_WORDS = ("ditto", "dito", "idem", "同上")
_DITTO_MARKS = frozenset(
    [
        *(form.format(sign) for sign in _DITTO_SIGNS for form in ("{}", "-{}-", "—{}—", "- {} -")),
        *_DITTO_WORDS,
        *map(str.capitalize, _DITTO_WORDS),
    ]
)
DAY_DOT_MONTH = re.compile(r"(?<![\d.:])(0?[1-9]|[12]\d|3[01])\.(0?[1-9]|1[0-2])(?![\d.:])")
"""Finds "01.02", which without its last dot may be a time as well as a date."""


def write_out_dittos(sheet: Sheet, report: ReadingReport) -> None:
    """Gives each cell with a ditto mark the text above it."""
    above = [""] * sheet.width
    for row in filter(any, sheet.rows):
        if not _DITTO_MARKS.isdisjoint(row):
            pairs = zip(row, above, strict=True)
            row[:] = [earlier if cell in _DITTO_MARKS else cell for cell, earlier in pairs]
            report.note("A ditto mark was read as the cell above it.")
        above = row


def complete_dotted_dates(sheet: Sheet, term_days: Collection[date]) -> None:
    """Writes "01.02." for "01.02", if several such texts in a sheet are days of the term."""
    days = {(day.day, day.month) for day in term_days}
    cells = {cell for row in sheet.rows for cell in row if "." in cell}
    written = {(int(d), int(m)) for cell in cells for d, m in DAY_DOT_MONTH.findall(cell)}
    if len(written & days) < 2:
        return
    months = {month for _, month in written & days}

    def completed(found: re.Match[str]) -> str:
        return f"{found[0]}." if int(found[2]) in months else found[0]

    texts = {cell: DAY_DOT_MONTH.sub(completed, cell) for cell in cells}
    for row in sheet.rows:
        row[:] = [texts.get(cell, cell) for cell in row]
