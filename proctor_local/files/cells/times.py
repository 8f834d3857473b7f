"""Times of day and lengths, as people type them. Both are counted in minutes."""

import re
from functools import lru_cache
from typing import NamedTuple

from proctor_local.files.cells.dates import find_date, plain_letters
from proctor_local.files.cells.values import read_number
from proctor_local.files.report import ValueFault

HOUR, NOON, DAY = 60, 12 * 60, 24 * 60
# No exam starts before this, so an earlier time without AM or PM means the afternoon.
_EARLIEST_PLAUSIBLE = 7 * HOUR

_CLOCK = re.compile(
    r"(?<![\d:.])(?:(?P<packed>\d{3,4})|(?P<hour>\d\d?)"
    r"(?:(?: ?[:h] ?|[.,u'])(?P<minute>\d\d?)(?::\d\d(?:\.\d+)?)?)?)(?!\d)"
    r"(?P<unit> ?(?:h(?:rs?|s|ours|eures?|oras?)?|uhr)\b\.?)?"
    r"(?: ?(?P<half>[ap])(?:\.? ?m\b\.?|\b))?"
)
_FILLER = re.compile(
    r"\b(?:at|a|as|las?|um|de|du|von|from|to|until|till|bis|au|hasta|and|et|uhr|z|[a-z]{1,2}[sd]?t"
    r"|utc|gmt|morning|afternoon|evening|start|starts|end|ends)\b|[-–—~,()\[\]@:|/>]"
)
_HOURS = r"(?:hours?|hrs?|heures?|horas?|stunden?|std|hs|h)"
_MINUTES = r"(?:minut\w*|mins?|mn|m|')"
_AMOUNT = r"\d+(?:[.,]\d+)?"
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:(?P<hours>{_AMOUNT}) ?{_HOURS}\.?)?,? ?(?:and |et |und |y )?"
    rf"(?:(?P<minutes>{_AMOUNT}) ?(?P<unit>{_MINUTES})?\.?)?"
)


class Clock(NamedTuple):
    minutes: int
    settled: bool
    """Whether the writing shows which half of the day it is."""
    half: str = ""


class ClockSpan(NamedTuple):
    start: int
    end: int | None
    assumed_afternoon: bool = False


@lru_cache(maxsize=4096)
def read_clocks(cell: str) -> tuple[Clock, ...]:
    """The one or two times in a cell that holds no date."""
    text = re.sub(r"\b(?:12(?::00)? ?)?(?:noon|midday|midi)\b", "12:00pm", plain_letters(cell))
    text = re.sub(r"\b(?:12(?::00)? ?)?(?:midnight|minuit)\b", "12:00am", text)
    text = re.sub(r"(?<=:\d\d:\d\d)(?:z|\.\d+z|\+\d\d:?\d\d|-0\d:?00)$", "", text)
    text = re.sub(r"(?<=[\dh]) a (?=\d|las? )", " - ", text)
    if (fraction := read_number(text)) is not None and 0 < fraction < 1:
        return (Clock(round(fraction * DAY), settled=True),)
    found = list(_CLOCK.finditer(text))
    if not 1 <= len(found) <= 2 or _FILLER.sub("", _CLOCK.sub(" ", text)).strip(" ."):
        raise ValueFault("is not a time")
    return tuple(map(_clock, found))


def _clock(found: re.Match[str]) -> Clock:
    digits = found["packed"][:-2] if found["packed"] else found["hour"]
    minutes = found["packed"][-2:] if found["packed"] else found["minute"] or "00"
    if minutes == "5":
        raise ValueFault("could mean half past or ten to; write it like 09:30")
    # A spreadsheet shows the number 9.30 as 9.3.
    hour, minute = int(digits), int(minutes.ljust(2, "0"))
    half = found["half"] or ""
    if minute > 59 or hour * HOUR + minute > DAY or (half == "a" and hour > 12):
        raise ValueFault("is not a time")
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "p" else 0)
    settled = bool(half) or hour > 12 or digits.startswith("0")
    return Clock(hour * HOUR + minute, settled, half)


def span_of(start: Clock, end: Clock | None) -> ClockSpan:
    """Fill in a missing AM or PM: "2-5 PM", "11:00-1:00". The end may still precede the start."""
    begins, assumed = start.minutes, False
    if not start.settled and begins < NOON:
        if end and end.half == "p" and begins + NOON < end.minutes:
            begins += NOON
        elif begins < _EARLIEST_PLAUSIBLE:
            begins, assumed = begins + NOON, True
    if end is None:
        return ClockSpan(begins, None, assumed)
    ends = end.minutes
    if not end.settled and ends <= begins and ends < NOON and ends + NOON - begins <= 8 * HOUR:
        ends += NOON if ends + NOON > begins else 0
    return ClockSpan(begins, ends, assumed)


def read_span(cell: str) -> ClockSpan:
    clocks = read_clocks(cell)
    return span_of(clocks[0], clocks[1] if len(clocks) > 1 else None)


def without_date(cell: str) -> str:
    written = find_date(cell)
    return written.rest if written and written.has_year else cell


@lru_cache(maxsize=4096)
def read_length(cell: str, unit: str = "") -> int:
    """`unit` is "hours" or "minutes" if the column's header says so."""
    text = re.sub(r"(?<=\d) ?(?:\.5|1/2)", ".5", plain_letters(without_date(cell)))
    if (bare := read_number(text)) is not None:
        minutes = _bare_length(text, bare, unit)
    elif found := re.fullmatch(rf"(\d\d?):([0-5]\d)(?::00)? ?{_HOURS}?\.?", text):
        minutes = int(found[1]) * HOUR + int(found[2])
    elif (found := _WITH_UNITS.fullmatch(text)) and (found["hours"] or found["unit"]):
        hours = _hours(found["hours"]) if found["hours"] else 0
        minutes = hours + (read_number(found["minutes"] or "0") or 0)
    else:
        raise ValueFault("is not a length, such as 120 or 2 hours")
    if not 0.5 < minutes <= 30 * DAY:
        raise ValueFault("is not the length of an exam")
    return round(minutes)


def _bare_length(text: str, amount: float, unit: str) -> float:
    if unit == "minutes" or (amount > 12 and unit != "hours"):
        return amount
    # A spreadsheet keeps 3:00 as a fraction of a day.
    return amount * DAY if amount < 0.45 and not unit else _hours(text)


def _hours(text: str) -> float:
    """1.5 and 1.30 are both an hour and a half."""
    if found := re.fullmatch(r"(\d+)[.,](15|30|45|3)", text):
        return int(found[1]) * HOUR + int(found[2].ljust(2, "0"))
    return (read_number(text) or 0) * HOUR


def clock_text(minutes: int) -> str:
    return f"{minutes // HOUR % 24:02}:{minutes % HOUR:02}"
