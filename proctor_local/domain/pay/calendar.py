"""Which days make up a pay period."""

from calendar import monthrange
from datetime import date, timedelta

from proctor_local.domain.pay.in_force import InForce
from proctor_local.domain.pay_rules import PayPeriodLength, RuleKind
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import is_pay_closed

_DAY = timedelta(days=1)
_HALF_MONTH = 15


def pay_period_days(term: Term, day: date) -> tuple[date, date]:
    """For a day that isn't closed. Closed periods and a change of the rule cut it short."""
    first, last = _whole_period(term, day)
    changes = (rule.starts for rule in term.settings.pay_rules if rule.kind is RuleKind.PERIOD)
    closed = (edge for week in term.closed_weeks for edge in (week.first, week.last + _DAY))
    for edge in (*changes, *closed):
        if edge <= day:
            first = max(first, edge)
        else:
            last = min(last, edge - _DAY)
    return first, last


def next_open_pay_period(term: Term, after: date) -> tuple[date, date]:
    day = after + _DAY
    while is_pay_closed(term, day):
        day += _DAY
    return pay_period_days(term, day)


def _whole_period(term: Term, day: date) -> tuple[date, date]:
    rule = InForce(term.settings.pay_rules, day).rule(RuleKind.PERIOD)
    month = day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])
    if rule and rule.span is PayPeriodLength.MONTH:
        return month
    if rule and rule.span is PayPeriodLength.HALF_MONTH:
        middle = day.replace(day=_HALF_MONTH)
        return (month[0], middle) if day <= middle else (middle + _DAY, month[1])
    if rule and rule.span is PayPeriodLength.FORTNIGHT:
        first = day - (day - rule.days[0]).days % 14 * _DAY
        return first, first + 13 * _DAY
    first = term.settings.week_of(day)
    return first, first + 6 * _DAY


def period_word(term: Term) -> str:
    """What the office calls a period: "week", unless it has chosen another length."""
    rules = [rule for rule in term.settings.pay_rules if rule.kind is RuleKind.PERIOD]
    return "period" if any(rule.span is not PayPeriodLength.WEEK for rule in rules) else "week"
