"""Finding a date in a cell."""

import re
import unicodedata
from datetime import date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.files.cells import words

ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_SPREADSHEET_EPOCH = datetime(1899, 12, 30)

_MONTH = "(?P<month>" + "|".join(sorted(words.MONTHS, key=len, reverse=True)) + r")(?![a-z])\.?"
_DAY = r"(?P<day>\d{1,2})(?:st|nd|rd|th|er|o)?(?![\d:])"
_NOT_A_TIME = r"(?![\d:h]|\.\d|\s?[ap]\.?m\b)"
_YEAR = r"(?:[\s,./-]*(?:del?\s)?(?P<year>(?:19|20)\d\d)(?![\d:h]|\.\d)"
_YEAR += rf"|(?:[/-]|\s'|\s(?=\d\d$))(?P<short_year>\d\d){_NOT_A_TIME})?"
_WORDED = (
    re.compile(rf"\b(?P<year>20\d\d)[\s./-]+{_MONTH}[\s./-]*{_DAY}"),
    re.compile(rf"(?<![\w:.]){_DAY}[\s./-]*(?:de\s|of\s)?{_MONTH}{_YEAR}"),
    re.compile(rf"(?<![a-z]){_MONTH}[\s./-]*{_DAY}{_YEAR}"),
    re.compile(r"(?<!\d)(?P<year>\d{4}) ?[-/.年] ?(?P<month>\d\d?) ?[-/.月] ?(?P<day>\d\d?)(?!\d)"),
    re.compile(r"^(?P<year>20\d\d)(?P<month>[01]\d)(?P<day>[0-3]\d)(?!\d)"),
)
_NUMERIC = (
    re.compile(r"(?<![\d:.])(\d\d?) ?([-/.]) ?(\d\d?) ?\2 ?(\d{4}|\d\d)(?![\d:]|\.\d)"),
    re.compile(r"(?<![\d:./])(\d\d?)(/)(\d\d?)()(?![\d:/])"),
    re.compile(r"(?<![\d:.])(\d\d?)(\.)(\d\d?)\.()(?!\d)"),
)
_SERIAL = re.compile(r"[3-6]\d{4}(?:[.,]\d+)?")


class WrittenDate(NamedTuple):
    """A date as written, whose order of day and month may still be open."""

    readings: tuple[tuple[str, int | None, int, int], ...]
    """Order, year, month, day. The order is "" where there is only one way to read it."""
    text: str
    rest: str
    """The cell without the date and weekday, in lower case: a time, say."""
    weekday: int | None
    dotted: bool = False

    @property
    def has_year(self) -> bool:
        return self.readings[0][1] is not None

    @property
    def orders(self) -> list[str]:
        return [reading[0] for reading in self.readings if reading[0]]

    def read(self, order: str, default_year: int) -> date | None:
        for own_order, year, month, day in self.readings:
            if own_order in ("", order):
                try:
                    return date(year or default_year, month, day)
                except ValueError:
                    return None
        return None


def plain_letters(text: str) -> str:
    """Lower case without accents, keeping the punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().replace("½", ".5"))
    return " ".join("".join(c for c in letters if not unicodedata.combining(c)).split())


@lru_cache(maxsize=8192)
def find_date(cell: str) -> WrittenDate | None:
    text = plain_letters(cell)
    if _SERIAL.fullmatch(text):
        moment = _SPREADSHEET_EPOCH + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))
        time_of_day = f"{moment:%H:%M}".replace("00:00", "")
        return WrittenDate((("", moment.year, moment.month, moment.day),), cell, time_of_day, None)
    # "mar" is a Tuesday in French and Spanish, which shows when a full date follows it.
    tuesday = re.match(r"mar\.?,? (?=\d\d?(?:[/.-]\d|(?: de)? [a-z]{3}))", text)
    skip = tuesday.end() if tuesday and find_date(text[tuesday.end() :]) else 0
    for pattern in _WORDED:
        if found := pattern.search(text, skip):
            parts = found.groupdict()
            month = words.MONTHS.get(parts["month"]) or int(parts["month"])
            year = _full_year(parts["year"] or parts.get("short_year"))
            return _written((("", year, month, int(parts["day"])),), found)
    for pattern in _NUMERIC:
        if found := pattern.search(text, skip):
            first, second, year = int(found[1]), int(found[3]), _full_year(found[4])
            readings = [("dmy", year, second, first), ("mdy", year, first, second)]
            if len(found[4]) == len(found[1]) == 2:
                readings.append(("ymd", _full_year(found[1]), second, int(found[4])))
            return _written(tuple(readings), found)._replace(dotted=found[2] == ".")
    return None


def _full_year(digits: str | None) -> int | None:
    return (2000 + int(digits) if len(digits) == 2 else int(digits)) if digits else None


def _written(
    readings: tuple[tuple[str, int | None, int, int], ...], found: re.Match[str]
) -> WrittenDate:
    before, after = found.string[: found.start()], found.string[found.end() :]
    after = re.sub(r"^t(?=\d)", "", after)
    # Only a word next to the date is its weekday: "do" and "so" are ordinary words elsewhere.
    beside = [*re.findall(r"[a-z]+", before)[-2:], *re.findall(r"[a-z]+", after)[:1]]
    if (
        beside[1:2] not in (["le"], ["den"], ["el"], ["the"])
        and len(re.findall("[a-z]+", before)) > 1
    ):
        beside = beside[1:]
    name = next((word for word in beside if word in words.WEEKDAYS), "")
    rest = f"{before} {after}"
    if name:
        rest = re.sub(rf"\b{name}\b\.?", " ", rest, count=1)
    rest = " ".join(rest.split()).strip(" ,-–()[]")
    return WrittenDate(readings, found[0].strip(), rest, words.WEEKDAYS.get(name))
