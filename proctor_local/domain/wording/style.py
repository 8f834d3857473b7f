"""Dates, times and money, written in the office's chosen style."""

from contextvars import ContextVar
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import StrEnum


class DateStyle(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"
    ISO = "iso"


@dataclass(frozen=True)
class Style:
    dates: DateStyle = DateStyle.DAY_FIRST
    twelve_hour: bool = False
    currency: str = "$"


PLAIN = Style()
# Set for each request and job, so that every message follows the term's settings.
STYLE: ContextVar[Style] = ContextVar("style", default=PLAIN)


def short_day(day: date) -> str:
    match STYLE.get().dates:
        case DateStyle.MONTH_FIRST:
            return f"{day:%a %b} {day.day}"
        case DateStyle.ISO:
            return f"{day:%a %Y-%m-%d}"
    return f"{day:%a} {day.day} {day:%b}"


def long_day(day: date) -> str:
    match STYLE.get().dates:
        case DateStyle.MONTH_FIRST:
            return f"{day:%A, %B} {day.day}, {day.year}"
        case DateStyle.ISO:
            return f"{day:%A %Y-%m-%d}"
    return f"{day:%A} {day.day} {day:%B %Y}"


def clock(moment: datetime | time) -> str:
    if STYLE.get().twelve_hour:
        return f"{moment.hour % 12 or 12}:{moment:%M} {'am' if moment.hour < 12 else 'pm'}"
    return f"{moment:%H:%M}"


def clocks(start: datetime, end: datetime) -> str:
    return f"{clock(start)}–{clock(end)}"


def day_and_clock(moment: datetime) -> str:
    return f"{short_day(moment)}, {clock(moment)}"


def duration(minutes: int) -> str:
    hours, rest = divmod(abs(minutes), 60)
    words = " ".join([f"{hours:,} h"] * bool(hours) + [f"{rest} min"] * bool(rest)) or "0 h"
    return f"−{words}" if minutes < 0 else words


def money(amount: Decimal) -> str:
    """Only a rate with a premium on it has parts of a cent."""
    currency = STYLE.get().currency
    places = len(f"{amount:.8f}".partition(".")[2].rstrip("0").ljust(2))
    space = "\N{NO-BREAK SPACE}" if currency[-1:].isalpha() else ""
    return f"{'−' if amount < 0 else ''}{currency}{space}{abs(amount):,.{places}f}"
