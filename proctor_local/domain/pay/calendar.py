"""Which days make up a pay period."""

from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple

from proctor_local.domain.in_force import RulesInForce
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import is_pay_closed

_DAY = timedelta(days=1)
_WEEK = timedelta(days=7)
_FORTNIGHT = timedelta(days=14)
_LAST_DAY_OF_FIRST_HALF_MONTH = 15


class PayPeriodDays(NamedTuple):
    """The first and the last day of a pay period."""

    first: date
    last: date


def open_pay_period_of(term: Term, day: date) -> PayPeriodDays:
    """The pay period of a day whose pay isn't closed.

    A pay period is cut short where it meets a closed one, or where a new rule sets its length.
    """
    first, last = _uncut_pay_period_of(term, day)
    # Each boundary is a day on which a pay period must begin.
    boundaries = [rule.starts for rule in _rules_of_length(term)]
    for closed in term.closed_weeks:
        boundaries += [closed.first, closed.last + _DAY]
    for boundary in boundaries:
        if boundary <= day:
            first = max(first, boundary)
        else:
            last = min(last, boundary - _DAY)
    return PayPeriodDays(first, last)


def next_open_pay_period(term: Term, after: date) -> PayPeriodDays:
    """The pay period of the first day that is later than `after`, and whose pay isn't closed."""
    day = after + _DAY
    while is_pay_closed(term, day):
        day += _DAY
    return open_pay_period_of(term, day)


def period_word(term: Term) -> str:
    """What pages call a pay period: "week", or "period" if the office has set another length."""
    if all(rule.span is PayPeriodLength.WEEK for rule in _rules_of_length(term)):
        return "week"
    return "period"


def _rules_of_length(term: Term) -> list[PayRule]:
    """The rules that say how long a pay period is."""
    return [rule for rule in term.settings.pay_rules if rule.kind is RuleKind.PERIOD]


def _uncut_pay_period_of(term: Term, day: date) -> PayPeriodDays:
    """The whole week, fortnight, half month or month that has this day, by the day's rule."""
    rule = RulesInForce(term.settings.pay_rules, day).find(RuleKind.PERIOD)
    if rule and rule.span is PayPeriodLength.MONTH:
        return _month_of(day)
    if rule and rule.span is PayPeriodLength.HALF_MONTH:
        return _half_month_of(day)
    if rule and rule.span is PayPeriodLength.FORTNIGHT:
        first = day - (day - rule.days[0]) % _FORTNIGHT
        return PayPeriodDays(first, first + _FORTNIGHT - _DAY)
    first = term.settings.week_of(day)
    return PayPeriodDays(first, first + _WEEK - _DAY)


def _month_of(day: date) -> PayPeriodDays:
    _, days_in_month = monthrange(day.year, day.month)
    return PayPeriodDays(day.replace(day=1), day.replace(day=days_in_month))


def _half_month_of(day: date) -> PayPeriodDays:
    month = _month_of(day)
    middle = day.replace(day=_LAST_DAY_OF_FIRST_HALF_MONTH)
    if day <= middle:
        return PayPeriodDays(month.first, middle)
    return PayPeriodDays(middle + _DAY, month.last)
