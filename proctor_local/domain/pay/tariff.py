"""Tariffs. A tariff is the rates, rules and settings that work is paid by."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import partial

from proctor_local.domain.availability import Window
from proctor_local.domain.in_force import RulesInForce
from proctor_local.domain.pay.rates import RateCard, rate_card_for
from proctor_local.domain.pay_rules import PayRule
from proctor_local.domain.records import Attendance, ClosedPayPeriod
from proctor_local.domain.settings import first_day_of_week
from proctor_local.domain.term import Term
from proctor_local.domain.work.worked_time import worked_window


@dataclass
class Tariff:
    """All that pay depends on besides the work itself."""

    rates: RateCard
    rules: Sequence[PayRule]
    worked_window: Callable[[Attendance], Window]
    """Gives the time that counts as worked."""
    min_paid_minutes: int
    """The minimum for a shift from the settings. A rule's minimum for a shift replaces it."""
    week_starts: int
    """The first day of the week in which hours count towards overtime. 0 is Monday."""
    _rules_by_day: dict[date, RulesInForce] = field(default_factory=dict, init=False)

    def rules_on(self, day: date) -> RulesInForce:
        if day not in self._rules_by_day:
            self._rules_by_day[day] = RulesInForce(self.rules, day)
        return self._rules_by_day[day]

    def week_of(self, day: date) -> date:
        """The first day of the seven-day week that has this day."""
        return first_day_of_week(day, self.week_starts)


def present_tariff(term: Term) -> Tariff:
    """The tariff for all pay that isn't closed, from the term's settings."""
    settings = term.settings
    return Tariff(
        RateCard(settings.rates),
        settings.pay_rules,
        partial(worked_window, term),
        settings.min_paid_minutes,
        settings.week_starts,
    )


def closed_tariff(term: Term, closed: ClosedPayPeriod) -> Tariff:
    """The tariff that a pay period was closed with, and any rates since set with back pay."""
    return Tariff(
        rate_card_for(term, closed),
        closed.rules,
        partial(worked_window, term),
        closed.min_paid_minutes,
        closed.week_starts,
    )
