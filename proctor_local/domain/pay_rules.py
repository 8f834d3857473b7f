"""The office's rules of pay. Each rule is off until it is set, and holds from a date.

A premium is a percentage on top of the hourly rate for certain minutes, such as a Sunday's. A
top-up pays for the minutes by which a shift or a day falls short of a minimum. Holiday pay is a
percentage of all pay for time, and has nothing to do with the premium for public holidays.
"""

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

# As `date.weekday` numbers them.
_SATURDAY = 5
_SUNDAY = 6


class PayPeriodLength(StrEnum):
    """How long a pay period is."""

    WEEK = "week"
    FORTNIGHT = "fortnight"
    HALF_MONTH = "half month"
    MONTH = "month"


class RuleKind(StrEnum):
    """The kinds of pay rule, in the order of their lines in the payroll. See `DEFINITIONS`."""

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
    """A rule that the office has set, for the shifts from `starts` on.

    Each kind of rule uses only some of the other fields: those in `definition.figures`.
    """

    kind: RuleKind
    starts: date = date.min
    percent: Decimal = Decimal(0)
    """The size of a premium, or of holiday pay."""
    minutes: int = 0
    """The paid time after an exam, a minimum, or a week's work before overtime, as `kind` says."""
    role: Role | None = None
    """The role that is paid time after an exam, or None for every role."""
    after: time = time(18)
    """When the evening premium begins."""
    days: tuple[date, ...] = ()
    """The public holidays; or, for pay by the fortnight, a day on which a fortnight starts."""
    span: PayPeriodLength = PayPeriodLength.WEEK
    """The length of a pay period."""

    @property
    def case(self) -> tuple[RuleKind, Role | None]:
        """The rule's kind and role. A rule ends when a later rule with the same two starts."""
        return self.kind, self.role

    @property
    def definition(self) -> "PayRuleDefinition":
        return DEFINITIONS[self.kind]

    def __hash__(self) -> int:
        # Pricing hashes a rule for every shift, and two fields are quicker than all eight.
        return hash((self.kind, self.starts))

    def __str__(self) -> str:
        return self.definition.describe(self)


PremiumTest = Callable[[PayRule, datetime, int], bool]
"""Given a rule, a minute and the minutes worked earlier that week: does it earn the premium?"""


class PayRuleDefinition(NamedTuple):
    """What one kind of rule is called, which figures it takes and, for a premium, what earns it."""

    title: str
    help: str
    figures: tuple[str, ...]
    """The names of the fields of `PayRule` that the office fills in."""
    describe: Callable[[PayRule], str]
    """Puts a rule of this kind into words, with its figures."""
    line: str = ""
    """The name of the rule's own pay lines, or "" if it has none of its own."""
    earns_premium: PremiumTest | None = None
    """None for a rule that is no premium."""


def _percent(rule: PayRule) -> str:
    return f"{rule.percent.normalize():f}%"


def _describe_pay_period(rule: PayRule) -> str:
    counted_from = "".join(f", counted from {long_day(day)}" for day in rule.days)
    return f"Pay is by the {rule.span}{counted_from}"


def _describe_time_after(rule: PayRule) -> str:
    whose = f" for {rule.role.word} proctors" if rule.role else ""
    return f"{duration(rule.minutes)} after each exam{whose}"


def _small_hours_last(at: time) -> tuple[bool, time]:
    """A sort key that puts the times from midnight to `NIGHT_ENDS` after the evening's."""
    return at < NIGHT_ENDS, at


def _is_evening(rule: PayRule, minute: datetime, worked_that_week: int) -> bool:
    return _small_hours_last(minute.time()) >= _small_hours_last(rule.after)


def _is_saturday(rule: PayRule, minute: datetime, worked_that_week: int) -> bool:
    return minute.weekday() == _SATURDAY


def _is_sunday(rule: PayRule, minute: datetime, worked_that_week: int) -> bool:
    return minute.weekday() == _SUNDAY


def _is_public_holiday(rule: PayRule, minute: datetime, worked_that_week: int) -> bool:
    return minute.date() in rule.days


def _is_overtime(rule: PayRule, minute: datetime, worked_that_week: int) -> bool:
    return worked_that_week >= rule.minutes


# Of two premiums with the same percentage, a minute gets the one that is listed first.
DEFINITIONS = {
    RuleKind.PERIOD: PayRuleDefinition(
        title="Pay period",
        help="Each period is closed, and handed to HR, as a whole.",
        figures=("span", "days"),
        describe=_describe_pay_period,
    ),
    RuleKind.TIME_AFTER: PayRuleDefinition(
        title="Time after an exam",
        help=(
            "It is paid as worked time, but doesn't block the next shift. "
            "A person's own end replaces it."
        ),
        figures=("minutes", "role"),
        describe=_describe_time_after,
    ),
    RuleKind.SHIFT_MINIMUM: PayRuleDefinition(
        title="Minimum for a shift",
        help="A shorter shift is topped up at its plain rate.",
        figures=("minutes",),
        describe=lambda rule: f"At least {duration(rule.minutes)} a shift",
        line="Top-up to the minimum",
    ),
    # A day's top-up goes on the same pay line as a shift's.
    RuleKind.DAY_MINIMUM: PayRuleDefinition(
        title="Minimum for a day",
        help="A shorter day is topped up at the plain rate of its first shift.",
        figures=("minutes",),
        describe=lambda rule: f"At least {duration(rule.minutes)} a day",
    ),
    RuleKind.EVENING: PayRuleDefinition(
        title="Evening premium",
        help="Extra on the minutes worked after a time of day, and on into the night.",
        figures=("percent", "after"),
        describe=lambda rule: f"{_percent(rule)} more after {clock(rule.after)}",
        line="Evening",
        earns_premium=_is_evening,
    ),
    RuleKind.SATURDAY: PayRuleDefinition(
        title="Saturday premium",
        help="Extra on the minutes worked on a Saturday.",
        figures=("percent",),
        describe=lambda rule: f"{_percent(rule)} more on Saturday",
        line="Saturday",
        earns_premium=_is_saturday,
    ),
    RuleKind.SUNDAY: PayRuleDefinition(
        title="Sunday premium",
        help="Extra on the minutes worked on a Sunday.",
        figures=("percent",),
        describe=lambda rule: f"{_percent(rule)} more on Sunday",
        line="Sunday",
        earns_premium=_is_sunday,
    ),
    RuleKind.HOLIDAY: PayRuleDefinition(
        title="Public holiday premium",
        help="Extra on the minutes worked on these days. Save to get room for more days.",
        figures=("percent", "days"),
        describe=lambda rule: f"{_percent(rule)} more on {listed(map(short_day, rule.days))}",
        line="Public holiday",
        earns_premium=_is_public_holiday,
    ),
    RuleKind.OVERTIME: PayRuleDefinition(
        title="Overtime",
        help="Extra on the minutes worked past so many hours in a week, other work included.",
        figures=("percent", "minutes"),
        describe=lambda rule: f"{_percent(rule)} more past {duration(rule.minutes)} in a week",
        line="Overtime",
        earns_premium=_is_overtime,
    ),
    RuleKind.HOLIDAY_PAY: PayRuleDefinition(
        title="Holiday pay",
        help="A share of each person's pay for time, as a line of its own. Stated sums earn none.",
        figures=("percent",),
        describe=lambda rule: f"{_percent(rule)} of the pay for time",
        line="Holiday pay",
    ),
}
