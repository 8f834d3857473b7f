"""Dates, times and money, written in the style that `STYLE` holds for the current context."""

from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import StrEnum

_LEAST_DECIMALS = 2
_MOST_DECIMALS = 8


class DateStyle(StrEnum):
    """The order of a date's parts: "14 Apr", "Apr 14" or "2027-04-14"."""

    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    ISO = "iso"


@dataclass(frozen=True)
class Style:
    """How the office likes dates, times and money to be written."""

    dates: DateStyle = DateStyle.DAY_FIRST
    twelve_hour: bool = False
    currency: str = "$"
    """The symbol or code that is written before an amount."""


PLAIN = Style()
"""The style that is used until the office chooses another."""
STYLE: ContextVar[Style] = ContextVar("style", default=PLAIN)
"""The style in force. Each request and job sets it, so that messages follow the term's settings."""


def short_day(day: date) -> str:
    """A date with short names, such as "Wed 14 Apr"."""
    match STYLE.get().dates:
        case DateStyle.MONTH_FIRST:
            return f"{day:%a %b} {day.day}"
        case DateStyle.ISO:
            return f"{day:%a %Y-%m-%d}"
    return f"{day:%a} {day.day} {day:%b}"


def long_day(day: date) -> str:
    """A date in full, such as "Wednesday 14 April 2027"."""
    match STYLE.get().dates:
        case DateStyle.MONTH_FIRST:
            return f"{day:%A, %B} {day.day}, {day.year}"
        case DateStyle.ISO:
            return f"{day:%A %Y-%m-%d}"
    return f"{day:%A} {day.day} {day:%B %Y}"


def clock(moment: datetime | time) -> str:
    """A time of day, such as "14:00" or "2:00 pm"."""
    if not STYLE.get().twelve_hour:
        return f"{moment:%H:%M}"
    hour = moment.hour % 12 or 12
    half = "am" if moment.hour < 12 else "pm"
    return f"{hour}:{moment:%M} {half}"


def clocks(start: datetime, end: datetime) -> str:
    """A range of times, written as the two times of day with a dash between them."""
    return f"{clock(start)}–{clock(end)}"


def day_and_clock(moment: datetime) -> str:
    """A date and a time, such as "Wed 14 Apr, 09:00"."""
    return f"{short_day(moment)}, {clock(moment)}"


def duration(minutes: int) -> str:
    """A length of time, which may be negative, such as "2 h 30 min". Zero is "0 h"."""
    if not minutes:
        return "0 h"
    hours, odd_minutes = divmod(abs(minutes), 60)
    parts = []
    if hours:
        parts.append(f"{hours:,} h")
    if odd_minutes:
        parts.append(f"{odd_minutes} min")
    sign = "−" if minutes < 0 else ""
    return sign + " ".join(parts)


def money(amount: Decimal) -> str:
    """An amount with its currency, such as "$1,250.00".

    More than two decimals are shown if the amount has them, as a rate with a premium on it may.
    """
    _, _, decimals = f"{amount:.{_MOST_DECIMALS}f}".partition(".")
    places = max(_LEAST_DECIMALS, len(decimals.rstrip("0")))
    currency = STYLE.get().currency
    ends_in_a_letter = currency[-1:].isalpha()
    space = "\N{NO-BREAK SPACE}" if ends_in_a_letter else ""
    sign = "−" if amount < 0 else ""
    return f"{sign}{currency}{space}{abs(amount):,.{places}f}"
