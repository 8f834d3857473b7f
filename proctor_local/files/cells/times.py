"""Reading times of day and lengths, as people type them. Both are counted in minutes.

A "clock" is one time of day, and a "span" is a start with or without an end. A "bare" number has no
unit.
"""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.files.cells.dates import find_date, plain_letters
from proctor_local.files.cells.values import read_number
from proctor_local.files.report import ValueFault

HOUR = 60
NOON = 12 * HOUR
DAY = 24 * HOUR
LONGEST_GUESSED_EXAM = 8 * HOUR
"""A guess at AM or PM must not make an exam longer than this."""

# No exam starts before this, so an earlier time without AM or PM means the afternoon.
_EARLIEST_PLAUSIBLE = 7 * HOUR
_LONGEST_LENGTH = 30 * DAY
# A length with no unit is in minutes above this number, and in hours up to it.
_MOST_BARE_HOURS = 12
# Below this number it is a fraction of a day, which is how a spreadsheet keeps 3:00.
_LEAST_BARE_HOURS = 0.45

# 930, 9, 9:30, 9.30, 9h30 or 9:30:00, perhaps followed by "h" or "Uhr", and by AM or PM.
_CLOCK = re.compile(
    r"(?<![\d:.])(?:(?P<packed>\d{3,4})|(?P<hour>\d\d?)"
    r"(?:(?: ?[:h] ?|[.,u'])(?P<minute>\d\d?)(?::\d\d(?:\.\d+)?)?)?)(?!\d)"
    r"(?P<unit> ?(?:h(?:rs?|s|ours|eures?|oras?)?|uhr)\b\.?)?"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\b\.?|\b))?"
)
# What may stand around the times in a cell: small words, time zones and punctuation.
_FILLER = re.compile(
    r"\b(?:at|a|as|las?|um|de|du|von|from|to|until|till|bis|au|hasta|and|et|uhr|z|[a-z]{1,2}[sd]?t"
    r"|utc|gmt|morning|afternoon|evening|start|starts|end|ends)\b|[-–—~,()\[\]@:|/>]"
)
_NOON_WORDS = re.compile(r"\b(?:12(?::00)? ?)?(?:noon|midday|midi)\b")
_MIDNIGHT_WORDS = re.compile(r"\b(?:12(?::00)? ?)?(?:midnight|minuit)\b")
_UTC_OFFSET = re.compile(r"(?<=:\d\d:\d\d)(?:z|\.\d+z|\+\d\d:?\d\d|-0\d:?00)$")
# The "to" of the French "9h à 12h" and the Spanish "9 a las 12", which would be taken for AM.
_A_MEANING_TO = re.compile(r"(?<=[\dh]) a (?=\d|las? )")

_HOURS = r"(?:hours?|hrs?|heures?|horas?|stunden?|std|hs|h)"
_MINUTES = r"(?:minut\w*|mins?|mn|m|')"
_AMOUNT = r"\d+(?:[.,]\d+)?"
# "2 hours", "1h30", "90 min", or ISO 8601's "PT1H30M".
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:(?P<hours>{_AMOUNT}) ?{_HOURS}\.?)?,? ?(?:and |et |und |y )?"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?P<unit>{_MINUTES})?\.?)?"
)


class Clock(NamedTuple):
    """A time of day as written."""

    minutes: int
    """Since midnight."""
    settled: bool
    """Whether the writing shows which half of the day is meant, as 09:00, 14:00 and 2 PM do."""
    half: str = ""
    """The letter "a" or "p", if AM or PM is written."""


class ClockSpan(NamedTuple):
    """A start time and perhaps an end time, in minutes since midnight."""

    start: int
    end: int | None
    assumed_afternoon: bool = False
    """Whether the start was taken to be PM only because it would be too early as AM."""


@lru_cache(maxsize=4096)
def read_clocks(cell: str) -> tuple[Clock, ...]:
    """The one or two times in a cell that holds no date. Any other cell raises `ValueFault`."""
    text = _NOON_WORDS.sub("12:00pm", plain_letters(cell))
    text = _MIDNIGHT_WORDS.sub("12:00am", text)
    text = _UTC_OFFSET.sub("", text)
    text = _A_MEANING_TO.sub(" - ", text)
    fraction_of_day = read_number(text)
    if fraction_of_day is not None and 0 < fraction_of_day < 1:
        return (Clock(round(fraction_of_day * DAY), settled=True),)
    found = list(_CLOCK.finditer(text))
    other_text = _FILLER.sub("", _CLOCK.sub(" ", text)).strip(" .")
    if len(found) not in (1, 2) or other_text:
        raise ValueFault("is not a time")
    return tuple(map(_as_clock, found))


def _as_clock(found: re.Match[str]) -> Clock:
    if found["packed"]:
        hour_digits = found["packed"][:-2]
        minute_digits = found["packed"][-2:]
    else:
        hour_digits = found["hour"]
        minute_digits = found["minute"] or "00"
    if minute_digits == "5":
        raise ValueFault("could mean half past or ten to; write it like 09:30")
    hour = int(hour_digits)
    minute = int(minute_digits.ljust(2, "0"))  # A spreadsheet shows the number 9.30 as 9.3.
    half = found["half"] or ""
    if minute > 59 or hour * HOUR + minute > DAY or (half == "a" and hour > 12):
        raise ValueFault("is not a time")
    if half and hour <= 12:
        hour = hour_of_day(hour, half)
    settled = bool(half) or hour > 12 or hour_digits.startswith("0")
    return Clock(hour * HOUR + minute, settled, half)


def hour_of_day(hour: int, half: str) -> int:
    """The hour from 0 to 23, for an hour on a twelve-hour clock and "a" for AM or "p" for PM."""
    return hour % 12 + 12 if half == "p" else hour % 12


def span_of(start: Clock, end: Clock | None) -> ClockSpan:
    """Joins a start and an end, filling in a missing AM or PM as in "2-5 PM" and "11:00-1:00".

    The end of the result may still be before its start.
    """
    begins = start.minutes
    assumed_afternoon = False
    if not start.settled and begins < NOON:
        if end and end.half == "p" and begins + NOON < end.minutes:
            begins += NOON
        elif begins < _EARLIEST_PLAUSIBLE:
            begins += NOON
            assumed_afternoon = True
    if end is None:
        return ClockSpan(begins, None, assumed_afternoon)
    ends = end.minutes
    may_be_afternoon = not end.settled and ends < NOON and ends <= begins
    if may_be_afternoon and 0 < ends + NOON - begins <= LONGEST_GUESSED_EXAM:
        ends += NOON
    return ClockSpan(begins, ends, assumed_afternoon)


def read_span(cell: str) -> ClockSpan:
    """The time or range of times in a cell that holds no date. Other cells raise `ValueFault`."""
    clocks = read_clocks(cell)
    return span_of(clocks[0], clocks[1] if len(clocks) > 1 else None)


def without_date(cell: str) -> str:
    """The cell without its date, if the date has a year. One with no year could be a time."""
    written = find_date(cell)
    return written.rest if written and written.has_year else cell


@lru_cache(maxsize=4096)
def read_length(cell: str, unit: str = "") -> int:
    """An exam's length in minutes. A cell that isn't a length raises `ValueFault`.

    `unit` applies to a bare number. It is "hours" or "minutes" if the column's header says so.
    """
    text = re.sub(r"(?<=\d) ?(?:\.5|1/2)", ".5", plain_letters(without_date(cell)))
    minutes = _length_in_minutes(text, unit)
    if not 0.5 < minutes <= _LONGEST_LENGTH:
        raise ValueFault("is not the length of an exam")
    return round(minutes)


def _length_in_minutes(text: str, unit: str) -> float:
    amount = read_number(text)
    if amount is not None:
        if unit == "minutes" or (amount > _MOST_BARE_HOURS and unit != "hours"):
            return amount
        if amount < _LEAST_BARE_HOURS and not unit:
            return amount * DAY
        return _hours_as_minutes(text)
    if found := re.fullmatch(rf"(\d\d?):([0-5]\d)(?::00)? ?{_HOURS}?\.?", text):
        return int(found[1]) * HOUR + int(found[2])
    found = _WITH_UNITS.fullmatch(text)
    if found and (found["hours"] or found["unit"]):
        minutes = read_number(found["minutes"] or "0") or 0
        return _hours_as_minutes(found["hours"] or "0") + minutes
    raise ValueFault("is not a length, such as 120 or 2 hours")


def is_bare_hours(cell: str) -> bool:
    """Whether a length is a bare number that is taken for hours only because of its size."""
    amount = read_number(cell)
    return amount is not None and _LEAST_BARE_HOURS < amount <= _MOST_BARE_HOURS


def _hours_as_minutes(text: str) -> float:
    """The minutes in a number of hours. 1.5 and 1.30 are both an hour and a half."""
    if found := re.fullmatch(r"(\d+)[.,](15|30|45|3)", text):
        return int(found[1]) * HOUR + int(found[2].ljust(2, "0"))
    return (read_number(text) or 0) * HOUR


def clock_text(minutes: int) -> str:
    """Minutes since midnight written as "09:30"."""
    return f"{minutes // HOUR % 24:02}:{minutes % HOUR:02}"


def at_minute(day: date, minutes: int) -> datetime:
    """The moment that is so many minutes after the start of a day."""
    return datetime.combine(day, time()) + timedelta(minutes=minutes)
