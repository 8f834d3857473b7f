"""Finding a date in a cell, without yet deciding the order of day and month or a missing year."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.wording.text import one_line
from proctor_local.files.cells import words

ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
"""The orders in which a date's numbers can be written, each with its label."""
MONTH_NAMES = "|".join(sorted(words.MONTHS, key=len, reverse=True))
"""A regular expression for any month's name, which prefers the longest."""

_SPREADSHEET_EPOCH = datetime(1899, 12, 30)
_MONTH = rf"(?P<month>{MONTH_NAMES})(?![a-z])\.?"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|er|o|°)?(?![\d:])"
_NOT_A_TIME = r"(?![\d:h]|\.\d|\s?[ap]\.?m\b)"
_YEAR = r"(?:[\s,./-]*(?:del?\s)?(?P<year>(?:19|20)\d\d)(?![\d:h]|\.\d)"
_YEAR += rf"|(?:[/-]|\s'|\s(?=\d\d$))(?P<short_year>\d\d){_NOT_A_TIME})?"
# In "1/2/2027 - 1/4/2027" the year ends the first date, and begins none.
_YEAR_FIRST = (
    r"(?<!\d)(?<!\d[-/.])(?P<year>\d{4}) ?[-/.] ?(?P<month>\d\d?) ?[-/.] ?(?P<day>\d\d?)(?!\d)"
)
_EAST_ASIAN = (
    r"(?<!\d)(?:(?P<year>\d{4}) ?(?:年|년) ?)?"
    r"(?P<month>\d\d?) ?(?:月|월) ?(?P<day>\d\d?)(?!\d)(?:日|일)?"
)
# Dates with only one reading: 2027 Apr 12, 12 April 2027, April 12, 2027-04-12 and 20270412.
_UNAMBIGUOUS = (
    re.compile(rf"\b(?P<year>20\d\d)[\s./-]+{_MONTH}[\s./-]*{_DAY}"),
    re.compile(rf"(?<![\w:.]){_DAY}[\s./-]*(?:de\s|of\s)?{_MONTH}{_YEAR}"),
    re.compile(rf"(?<![a-z]){_MONTH}[\s./-]*{_DAY}{_YEAR}"),
    re.compile(_YEAR_FIRST),
    re.compile(unicodedata.normalize("NFKD", _EAST_ASIAN)),
    re.compile(r"^(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?!\d)"),
)
# Dates of ambiguous order: 12/04/2027, 12/04 and 12.04. The groups are the first number, the
# separator, the second number, and the last number or nothing.
_AMBIGUOUS = (
    re.compile(r"(?<![\d:.])(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)(?![\d:]|\.\d)"),
    re.compile(r"(?<![\d:./])(\d\d?)(/)(\d\d?)()(?![\d:/])"),
    re.compile(r"(?<![\d:.])(\d\d?)(\.)(\d\d?)\.()(?!\d)"),
)
# A spreadsheet's count of days since its epoch, for the years from 1982 to 2091.
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")
# "mar" is March, but before a day and a month it is the French or Spanish for Tuesday.
_TUESDAY_AS_MAR = re.compile(r"mar\.?,? (?=\d\d?(?:[/.-]\d|(?: de)? [a-z]{3}))")
# The words that may stand between a weekday and its date: "Monday the 12th of April".
_ARTICLES = ("le", "den", "el", "the")


class DateReading(NamedTuple):
    """One way of reading a written date. The numbers need not make a real date."""

    order: str
    """A key of `ORDERS`, or "" if the date can be read in only one way."""
    year: int | None
    month: int
    day: int


class WrittenDate(NamedTuple):
    """A date as written, whose order of day and month may be ambiguous."""

    readings: tuple[DateReading, ...]
    text: str
    """The part of the cell that is the date."""
    rest: str
    """The cell without the date and weekday, in lower case: a time, say."""
    weekday: int | None
    """The weekday that is written beside the date, with 0 for Monday."""
    dotted: bool = False
    """Whether the order is ambiguous and dots separate the numbers, as in 12.04.2027."""

    @property
    def year(self) -> int | None:
        """The year that is written, taking it to be the last number if that is ambiguous."""
        _, year, _, _ = self.readings[0]
        return year

    @property
    def has_year(self) -> bool:
        return self.year is not None

    @property
    def orders(self) -> list[str]:
        """The orders in which the date could be written. Empty if its order is not in doubt."""
        return [order for order, _, _, _ in self.readings if order]

    def read(self, order: str, default_year: int) -> date | None:
        """The date when read in this order, or None if there is no such date."""
        for own_order, year, month, day in self.readings:
            if own_order in ("", order):
                try:
                    return date(year or default_year, month, day)
                except ValueError:
                    return None
        return None


def plain_letters(text: str) -> str:
    """The text in lower case, without accents or stray spaces. Punctuation is kept."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("½", ".5"))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@lru_cache(maxsize=8192)
def find_date(cell: str) -> WrittenDate | None:
    """The date that stands anywhere in a cell, in numbers or in words. None if there is none."""
    text = plain_letters(cell)
    if _SERIAL.fullmatch(text):
        return _from_serial(cell, days=float(text.replace(",", ".")))
    search_from = 0
    tuesday = _TUESDAY_AS_MAR.match(text)
    if tuesday and find_date(text[tuesday.end() :]):
        search_from = tuesday.end()
    for pattern in _UNAMBIGUOUS:
        if found := pattern.search(text, search_from):
            return _from_unambiguous(found)
    for pattern in _AMBIGUOUS:
        if found := pattern.search(text, search_from):
            return _from_ambiguous(found)
    return None


def _from_serial(cell: str, days: float) -> WrittenDate:
    moment = _SPREADSHEET_EPOCH + timedelta(minutes=round(days * (24 * 60)))
    reading = DateReading("", moment.year, moment.month, moment.day)
    time_of_day = f"{moment:%H:%M}".replace("00:00", "")
    return WrittenDate((reading,), cell, rest=time_of_day, weekday=None)


def _from_unambiguous(found: re.Match[str]) -> WrittenDate:
    parts = found.groupdict()
    month = words.MONTHS.get(parts["month"]) or int(parts["month"])
    year = _full_year(parts["year"] or parts.get("short_year"))
    return _with_surroundings([DateReading("", year, month, int(parts["day"]))], found)


def _from_ambiguous(found: re.Match[str]) -> WrittenDate:
    first, separator, second, last = found.groups()
    readings = [
        DateReading("dmy", _full_year(last), month=int(second), day=int(first)),
        DateReading("mdy", _full_year(last), month=int(first), day=int(second)),
    ]
    if len(first) == len(last) == 2:
        readings.append(DateReading("ymd", _full_year(first), month=int(second), day=int(last)))
    return _with_surroundings(readings, found)._replace(dotted=separator == ".")


def _full_year(digits: str | None) -> int | None:
    if not digits:
        return None
    return 2000 + int(digits) if len(digits) == 2 else int(digits)


def _with_surroundings(readings: list[DateReading], found: re.Match[str]) -> WrittenDate:
    """The date that was found, with the weekday beside it and the rest of its cell."""
    before = found.string[: found.start()]
    after = re.sub(r"^t(?=\d)", "", found.string[found.end() :])  # The T of 2027-04-12T09:00.
    weekday = _weekday_beside(before, after)
    rest = f"{before} {after}"
    if weekday:
        rest = re.sub(rf"\b{weekday}\b\.?", " ", rest, count=1)
    rest = one_line(rest).strip(" ,-–()[]")
    return WrittenDate(tuple(readings), found[0].strip(), rest, words.WEEKDAYS.get(weekday))


def _weekday_beside(before: str, after: str) -> str:
    """The name of a weekday directly before or after a date, or "".

    A word further away doesn't count, because the German "do" and "so" are English words too.
    """
    words_before = re.findall("[a-z]+", before)
    words_after = re.findall("[a-z]+", after)
    reach = 2 if words_before and words_before[-1] in _ARTICLES else 1
    neighbours = words_before[-reach:] + words_after[:1]
    return next((word for word in neighbours if word in words.WEEKDAYS), "")
