"""The office's rules of pay. Each is off until it is set, and holds from a date."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime, time
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.availability import NIGHT_ENDS
from proctor_local.domain.posts import Role
from proctor_local.domain.wording.style import clock, duration, long_day, short_day
from proctor_local.domain.wording.text import listed

_SATURDAY, _SUNDAY = 5, 6


class PayPeriodLength(StrEnum):
    """How long a pay period is."""

    WEEK = "week"
    FORTNIGHT = "fortnight"
    HALF_MONTH = "half month"
    MONTH = "month"


class RuleKind(StrEnum):
    PERIOD = "period"
    TIME_AFTER = "time-after"
    SHIFT_MINIMUM = "shift-minimum"
    DAY_MINIMUM = "day-minimum"
    EVENING = "evening"
    SATURDAY = "saturday"
    SUNDAY = "sunday"
    HOLIDAY = "public-holiday"
    OVERTIME = "overtime"
    HOLIDAY_PAY = "holiday-pay"


@dataclass(frozen=True)
class PayRule:
    """Which figures count is up to its definition. A later rule for the same case replaces it."""

    kind: RuleKind
    starts: date = date.min
    percent: Decimal = Decimal(0)
    minutes: int = 0
    role: Role | None = None
    after: time = time(18)
    days: tuple[date, ...] = ()
    span: PayPeriodLength = PayPeriodLength.WEEK

    @property
    def case(self) -> tuple[RuleKind, Role | None]:
        return self.kind, self.role

    @property
    def definition(self) -> "Definition":
        return DEFINITIONS[self.kind]

    def __hash__(self) -> int:
        return hash((self.kind, self.starts))

    def __str__(self) -> str:
        return self.definition.words(self)


class Definition(NamedTuple):
    title: str
    help: str
    figures: tuple[str, ...]
    words: Callable[[PayRule], str]
    line: str = ""
    """The name of the pay lines that it makes."""
    covers: Callable[[PayRule, datetime, int], bool] | None = None
    """For a premium: whether a minute earns it, given the minutes worked earlier that week."""


def _into_the_night(at: time) -> tuple[bool, time]:
    return at < NIGHT_ENDS, at


def _percent(rule: PayRule) -> str:
    return f"{rule.percent.normalize():f}%"


def _period(rule: PayRule) -> str:
    counted_from = "".join(f", counted from {long_day(day)}" for day in rule.days)
    return f"Pay is by the {rule.span}{counted_from}"


def _time_after(rule: PayRule) -> str:
    whose = f" for {rule.role.word} proctors" if rule.role else ""
    return f"{duration(rule.minutes)} after each exam{whose}"


DEFINITIONS = {
    RuleKind.PERIOD: Definition(
        "Pay period",
        "Each period is closed, and handed to HR, as a whole.",
        ("span", "days"),
        _period,
    ),
    RuleKind.TIME_AFTER: Definition(
        "Time after an exam",
        "It is paid as worked time, but doesn't block the next shift. Actual times replace it.",
        ("minutes", "role"),
        _time_after,
    ),
    RuleKind.SHIFT_MINIMUM: Definition(
        "Minimum for a shift",
        "A shorter shift is topped up at its plain rate.",
        ("minutes",),
        lambda rule: f"At least {duration(rule.minutes)} a shift",
        "Top-up to the minimum",
    ),
    RuleKind.DAY_MINIMUM: Definition(
        "Minimum for a day",
        "A shorter day is topped up at the plain rate of its first shift.",
        ("minutes",),
        lambda rule: f"At least {duration(rule.minutes)} a day",
        "Top-up to the minimum",
    ),
    RuleKind.EVENING: Definition(
        "Evening premium",
        "Extra on the minutes worked after a time of day, and on into the night.",
        ("percent", "after"),
        lambda rule: f"{_percent(rule)} more after {clock(rule.after)}",
        "Evening",
        lambda rule, minute, _: _into_the_night(minute.time()) >= _into_the_night(rule.after),
    ),
    RuleKind.SATURDAY: Definition(
        "Saturday premium",
        "Extra on the minutes worked on a Saturday.",
        ("percent",),
        lambda rule: f"{_percent(rule)} more on Saturday",
        "Saturday",
        lambda rule, minute, _: minute.weekday() == _SATURDAY,
    ),
    RuleKind.SUNDAY: Definition(
        "Sunday premium",
        "Extra on the minutes worked on a Sunday.",
        ("percent",),
        lambda rule: f"{_percent(rule)} more on Sunday",
        "Sunday",
        lambda rule, minute, _: minute.weekday() == _SUNDAY,
    ),
    RuleKind.HOLIDAY: Definition(
        "Public holiday premium",
        "Extra on the minutes worked on these days. Save to get room for more days.",
        ("percent", "days"),
        lambda rule: f"{_percent(rule)} more on {listed(map(short_day, rule.days))}",
        "Public holiday",
        lambda rule, minute, _: minute.date() in rule.days,
    ),
    RuleKind.OVERTIME: Definition(
        "Overtime",
        "Extra on the minutes worked past so many hours in a week, other work included.",
        ("percent", "minutes"),
        lambda rule: f"{_percent(rule)} more past {duration(rule.minutes)} in a week",
        "Overtime",
        lambda rule, _, worked: worked >= rule.minutes,
    ),
    RuleKind.HOLIDAY_PAY: Definition(
        "Holiday pay",
        "A share of each person's pay for time, as a line of its own. Stated sums earn none.",
        ("percent",),
        lambda rule: f"{_percent(rule)} of the pay for time",
        "Holiday pay",
    ),
}
