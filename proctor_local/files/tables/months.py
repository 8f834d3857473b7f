"""Asking which month an unknown word in a sheet's dates is, and writing the answer in its place.

This comes before the header and the columns are looked for, because those are found by the dates.
A "line" is a column, or one of the top rows.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks, read_length
from proctor_local.files.cells.values import readable_by
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.guessing import HEADER_SEARCH_ROWS
from proctor_local.files.tables.value_questions import WORD

_DAY = r"(?<![\w:./-])(?P<day>[0-2]?\d|3[01])(?![\d:])"
_YEAR = r"(?P<year>20\d\d)\b"
# "12 Nisan 2027", "2027. április 12", "Nisan 12, 2027" and "12 Nisan".
_DATES = (
    re.compile(rf"{_DAY}[ ./°º-]*(?:de )?(?P<word>{WORD})[ .,/-]+(?:de )?{_YEAR}"),
    re.compile(rf"\b{_YEAR}\.? (?P<word>{WORD})\.? {_DAY}"),
    re.compile(rf"(?<!\S)(?P<word>{WORD})\.? {_DAY},? {_YEAR}"),
    re.compile(rf"{_DAY}[.°º]?[ -](?:de )?(?P<word>(?=\D{{3}}){WORD})(?P<year>)"),
)
MONTH_BY_NUMBER = {str(month): f"{date(2000, month, 1):%B}" for month in range(1, 13)}
"""Each month's English name, by its number as text."""
_NO_MONTH = "none"
_TIMESTAMP = re.compile(r"\d:\d\d:\d\d")
_SAMPLE_ROWS = 200
_LONGEST_CELL = 120
_is_length = readable_by(read_length)
_is_time = readable_by(read_clocks)


def name_months(sheet: Sheet, report: ReadingReport) -> None:
    """Asks about each word that stands where a month would, and rewrites the cells that have it."""
    months = {}
    for cell in _cells_with_unknown_months(sheet):
        found = _find_unknown_month(cell)
        if found is None:
            continue
        question = f"Which month is “{found['word']}”, as in “{cell[:40]}”?"
        options = MONTH_BY_NUMBER | {_NO_MONTH: "It is not a month"}
        answer = report.ask(f"month:{fold(found['word'])}", question, options)
        if answer in MONTH_BY_NUMBER:
            word = re.compile(rf"(?<![^\W\d]){re.escape(found['word'])}(?![^\W\d])")
            months[cell] = word.sub(MONTH_BY_NUMBER[answer], cell)
    for row in sheet.rows if months else ():
        row[:] = [months.get(cell, cell) for cell in row]


@lru_cache(maxsize=8192)
def _find_unknown_month(cell: str) -> re.Match[str] | None:
    if len(cell) > _LONGEST_CELL:
        return None
    found = next(filter(None, (pattern.search(cell) for pattern in _DATES)), None)
    if found is None or fold(found["word"]) in (*words.MONTHS, *words.DAY_PARTS):
        return None
    if _is_length(found[0]) or _is_time(found[0]) or find_date(cell):
        return None
    return found


def _cells_with_unknown_months(sheet: Sheet) -> Iterator[str]:
    """The distinct cells of each line that seems to hold dates with an unknown month.

    Such a line has one word beside several day numbers. As "2 tuntia" and "3 tuntia" look so too,
    the line must also have years or readable dates, or be the likeliest in a sheet with no dates.
    """
    top = sheet.rows[:_SAMPLE_ROWS]
    lines = [*zip(*top, strict=True), *top[:HEADER_SEARCH_ROWS]]
    dated = [_has_dates(line) for line in lines]
    for column in range(sheet.width):
        if dated[column]:  # A second month may begin below the rows that were sampled.
            lines[column] = [row[column] for row in sheet.rows]
    days = [_most_days_beside_one_word(line) for line in lines]
    chosen = [
        index
        for index, line in enumerate(lines)
        if days[index] > 1 and (dated[index] or _has_years(line))
    ]
    if not chosen and not any(dated) and max(days) > 1:
        chosen = [days.index(max(days))]
    for index in chosen:
        is_column = index < sheet.width
        yield from dict.fromkeys([row[index] for row in sheet.rows] if is_column else lines[index])


def _has_dates(line: Iterable[str]) -> bool:
    """Whether a line has several dates, other than a form's timestamps."""
    dates = (find_date(cell) for cell in set(line) if not _TIMESTAMP.search(cell))
    return len({written.readings for written in dates if written}) > 1


def _has_years(line: Iterable[str]) -> bool:
    return sum(bool(found and found["year"]) for found in map(_find_unknown_month, set(line))) > 1


def _most_days_beside_one_word(line: Iterable[str]) -> int:
    days = defaultdict(set)
    for found in filter(None, map(_find_unknown_month, set(line))):
        days[fold(found["word"])].add(found["day"])
    return max(map(len, days.values()), default=0)
