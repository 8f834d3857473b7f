"""Availability by weekday. Each weekday is given a date, and then stands for all such days."""

import re
from collections.abc import Collection
from datetime import date, timedelta

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.tables.layout import is_remark
from proctor_local.files.tables.matching import Directory

_SHORT = ("mon", "tue", "tues", "wed", "weds", "thu", "thur", "thurs", "fri", "sat", "sun")
_WORD = re.compile(r"[^\W\d]{3,}\.?")
_ROWS_SEARCHED = 200


def _weekday(word: str) -> int | None:
    name = fold(word)
    name = name if name in words.WEEKDAYS else name.removesuffix("s")
    return words.WEEKDAYS.get(name) if len(name) > 4 or name in _SHORT else None


def _is_by_weekday(sheet: Sheet, people: Directory) -> bool:
    cells = {cell for row in sheet.rows[:_ROWS_SEARCHED] if not is_remark(row) for cell in row}
    named = {cell for cell in cells if any(_weekday(w) is not None for w in _WORD.findall(cell))}
    named = {cell for cell in named if not people.knows(cell)}
    # A form's time stamps are dates too, and so is "Mon 12" below "April".
    dated = (c for c in cells if find_date(c) and (c in named or not re.search(r"\d:\d\d", c)))
    numbered = (c for c in named if re.search(r"(?<![\d:.-])\d\d?(?![\d:.h-]| ?[ap]m)", c))
    return bool(named) and not any(dated) and not any(numbered)


def give_weekdays_dates(sheet: Sheet, days: Collection[date], people: Directory) -> bool:
    """Rewrites the sheet, if it names weekdays and no dates."""
    if not days or not _is_by_weekday(sheet, people):
        return False
    first = min(days)

    def dated(found: re.Match[str]) -> str:
        if (weekday := _weekday(found[0])) is None:
            return found[0]
        day = first + timedelta(days=(weekday - first.weekday()) % 7)
        return f"{day:%a} {day.isoformat()}"

    for row in sheet.rows:
        row[:] = [cell if people.knows(cell) else _WORD.sub(dated, cell) for cell in row]
    return True
