"""Splitting a cell that names several days: "Apr 7/8", "7 and 8 April", or a list of dates."""

import re
from functools import lru_cache
from itertools import pairwise

from proctor_local.files.cells import words
from proctor_local.files.cells.dates import MONTH_NAMES, find_date, plain_letters

_MONTH = rf"(?:{MONTH_NAMES})(?![a-z])\.?"
_DAY = r"\d\d?(?:st|nd|rd|th|\.)?"
_AND = r"(?: ?[/,&+] ?| (?:and|et|und|y) |, and )"
_DAYS = rf"(?P<days>{_DAY}(?:{_AND}{_DAY})+|{_DAY} ?[-–] ?{_DAY})"
# Several days of one month, with the month's name before them or after them.
_DAYS_OF_A_MONTH = (
    re.compile(rf"(?<![a-z]){_MONTH} ?{_DAYS}(?![\d:h]|\.\d| ?[ap]\.?m\b| ?[-–] ?\d)"),
    re.compile(rf"(?<![\d:./-]){_DAYS} ?(?:de |of )?{_MONTH}"),
)
_WEEKDAY = re.compile(rf"\b(?:{'|'.join(words.WEEKDAYS.keys() - words.MONTHS.keys())})\b[./,]* ?")
_BETWEEN_DATES = re.compile(r"[;&+\n]|, (?!\d{4}\b(?![-/.]\d))| / | (?:and|et|und|y) ")
# Numbers further apart than this are not a list of days: "Apr 7/27" has a year.
_LONGEST_STEP_DAYS = 7


@lru_cache(maxsize=8192)
def each_day(cell: str) -> tuple[str, ...]:
    """A text for each day that a cell names: "Apr 7/8" gives "apr 7" and "apr 8".

    The result is empty unless the cell names several days.
    """
    return _split_days_of_a_month(cell) or _split_whole_dates(cell)


def _split_days_of_a_month(cell: str) -> tuple[str, ...]:
    text = _WEEKDAY.sub("", plain_letters(cell))
    for pattern in _DAYS_OF_A_MONTH:
        found = pattern.search(text)
        if not found:
            continue
        days = [int(day) for day in re.findall(r"\d+", found["days"])]
        if not all(0 < later - earlier <= _LONGEST_STEP_DAYS for earlier, later in pairwise(days)):
            continue
        if re.search("[-–]", found["days"]):
            first, last = days
            days = list(range(first, last + 1))
        before = text[: found.start("days")]
        after = text[found.end("days") :]
        return tuple(f"{before} {day} {after}".strip() for day in days)
    return ()


def _split_whole_dates(cell: str) -> tuple[str, ...]:
    dated_pieces = []
    distinct_dates = set()
    for piece in map(str.strip, _BETWEEN_DATES.split(cell)):
        if written := find_date(piece):
            dated_pieces.append(piece)
            distinct_dates.add(written.readings)
    return tuple(dated_pieces) if len(distinct_dates) > 1 else ()
