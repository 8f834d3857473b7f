"""Tariffs. A tariff is the rates, rules and settings that work is paid by."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.pay.in_force import RulesInForce
from proctor_local.domain.pay.rates import RateCard, rate_card_for
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.records import Attendance, ClosedPayPeriod
from proctor_local.domain.report_time import ReportTime
from proctor_local.domain.settings import first_day_of_week
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import closed_pay_period_of


@dataclass
class Tariff:
    """All that pay depends on besides the work itself."""

    rates: RateCard
    rules: Sequence[PayRule]
    report_time: ReportTime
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

    def worked_window(self, attendance: Attendance) -> Window:
        """The time that counts as worked: the actual times, if any were entered.

        Otherwise, other work counts from its start to its end, and a shift from its report time
        to the end of the exam and of any paid time after it.
        """
        if attendance.actual:
            return attendance.actual
        if attendance.other_work:
            return attendance.exam
        start = attendance.report or self.report_time.before(attendance.exam.start)
        end = attendance.exam.end
        if time_after := self.rules_on(attendance.day).find(RuleKind.TIME_AFTER, attendance.role):
            end += timedelta(minutes=time_after.minutes)
        return Window(start, end)


def present_tariff(term: Term) -> Tariff:
    """The tariff for all pay that isn't closed, from the term's settings."""
    settings = term.settings
    return Tariff(
        RateCard(settings.rates),
        settings.pay_rules,
        settings.report_time,
        settings.min_paid_minutes,
        settings.week_starts,
    )


def closed_tariff(term: Term, closed: ClosedPayPeriod) -> Tariff:
    """The tariff that a pay period was closed with, and any rates since set with back pay."""
    return Tariff(
        rate_card_for(term, closed),
        closed.rules,
        closed.report_time,
        closed.min_paid_minutes,
        closed.week_starts,
    )


def paid_window(term: Term, attendance: Attendance) -> Window:
    """`Tariff.worked_window` for an attendance record, by the tariff of the record's day."""
    closed = closed_pay_period_of(term, attendance.day)
    tariff = closed_tariff(term, closed) if closed else present_tariff(term)
    return tariff.worked_window(attendance)
