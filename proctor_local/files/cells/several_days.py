"""A cell that names several days: "Apr 7/8", "7 and 8 April 2027", or whole dates in a list."""

import re
from functools import lru_cache
from itertools import pairwise

from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date, plain_letters

_MONTH = "(?:" + "|".join(sorted(words.MONTHS, key=len, reverse=True)) + r")(?![a-z])\.?"
_DAY, _AND = r"\d\d?(?:st|nd|rd|th|\.)?", r"(?: ?[/,&+] ?| (?:and|et|und|y) |, and )"
_DAYS = rf"(?P<days>{_DAY}(?:{_AND}{_DAY})+|{_DAY} ?[-–] ?{_DAY})"
_LISTS = (
    re.compile(rf"(?<![a-z]){_MONTH} ?{_DAYS}(?![\d:h]|\.\d| ?[ap]\.?m\b| ?[-–] ?\d)"),
    re.compile(rf"(?<![\d:./-]){_DAYS} ?(?:de |of )?{_MONTH}"),
)
_WEEKDAY = re.compile(rf"\b(?:{'|'.join(words.WEEKDAYS.keys() - words.MONTHS.keys())})\b[./,]* ?")
_LONGEST_STEP = 7


@lru_cache(maxsize=8192)
def each_day(cell: str) -> tuple[str, ...]:
    """The cell once for each of its days, or nothing if it has only one."""
    text = _WEEKDAY.sub("", plain_letters(cell))
    for pattern in _LISTS:
        if found := pattern.search(text):
            days = [int(day) for day in re.findall(r"\d+", found["days"])]
            if all(0 < later - earlier <= _LONGEST_STEP for earlier, later in pairwise(days)):
                days = (
                    list(range(days[0], days[1] + 1)) if re.search("[-–]", found["days"]) else days
                )
                before, after = text[: found.start("days")], text[found.end("days") :]
                return tuple(f"{before} {day} {after}".strip() for day in days)
    pieces = re.split(r"[;&+\n]|, (?!\d{4}\b)| / | (?:and|et|und|y) ", cell)
    dated = [piece.strip() for piece in pieces if find_date(piece.strip())]
    distinct = {written.readings for piece in dated if (written := find_date(piece))}
    return tuple(dated) if len(distinct) > 1 else ()
