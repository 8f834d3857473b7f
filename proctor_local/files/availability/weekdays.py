"""Reading availability that is given by weekday, by writing a date beside each weekday."""

import re
from collections.abc import Collection
from datetime import date, timedelta

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.tables.layout import is_lone_text
from proctor_local.files.tables.matching import Directory

# Other languages' abbreviations are too like names and ordinary words to be trusted here.
_ABBREVIATIONS = ("mon", "tue", "tues", "wed", "weds", "thu", "thur", "thurs", "fri", "sat", "sun")
_LONGEST_ABBREVIATION = 4
_WORD = re.compile(r"[^\W\d]{3,}\.?")
_CLOCK_TIME = re.compile(r"\d:\d\d")
_DAY_NUMBER = re.compile(r"(?<![\d:.-])\d\d?(?![\d:.h-]| ?[ap]m)")
_ROWS_SEARCHED = 200


def give_weekdays_dates(sheet: Sheet, days: Collection[date], people: Directory) -> bool:
    """Writes dates into a sheet that names only weekdays. Gives whether the sheet was changed.

    "Monday" becomes "Mon 2027-04-12", the first Monday from the start of the term's `days`. With no
    `days`, nothing changes. The names of `people` are left alone.
    """
    if not days or not _is_by_weekday(sheet, people):
        return False
    for row in sheet.rows:
        row[:] = [cell if people.knows(cell) else with_dates(cell, days) for cell in row]
    return True


def with_dates(text: str, days: Collection[date]) -> str:
    """The text, with each weekday followed by its first date from the start of the `days`."""
    first = min(days)

    def with_date(word: re.Match[str]) -> str:
        weekday = _read_weekday(word[0])
        if weekday is None:
            return word[0]
        day = first + timedelta(days=(weekday - first.weekday()) % 7)
        return f"{day:%a} {day.isoformat()}"

    return _WORD.sub(with_date, text)


def weekday_options(term: Term) -> dict[str, str]:
    """Options for a word that may be a weekday: each of the seven, if the term has any days."""
    names = [f"{date.min + timedelta(days=offset):%A}" for offset in range(7)]
    return {name: f"Every {name}" for name in names if term.days}


def _is_by_weekday(sheet: Sheet, people: Directory) -> bool:
    """Whether a sheet names weekdays, and has no dates other than a form's timestamps."""
    cells = {cell for row in sheet.rows[:_ROWS_SEARCHED] if not is_lone_text(row) for cell in row}
    with_weekday = {cell for cell in cells if _names_a_weekday(cell) and not people.knows(cell)}
    if not with_weekday:
        return False
    # "Mon 12" is a date too, if it stands below "April".
    if any(find_date(cell) or _DAY_NUMBER.search(cell) for cell in with_weekday):
        return False
    return not any(find_date(cell) and not _CLOCK_TIME.search(cell) for cell in cells)


def _names_a_weekday(cell: str) -> bool:
    return any(_read_weekday(word) is not None for word in _WORD.findall(cell))


def _read_weekday(word: str) -> int | None:
    """The weekday, with 0 for Monday, of a word like "Mon", "Mondays" or "lundi"."""
    name = fold(word)
    if name not in words.WEEKDAYS:
        name = name.removesuffix("s")
    if len(name) > _LONGEST_ABBREVIATION or name in _ABBREVIATIONS:
        return words.WEEKDAYS.get(name)
    return None
