"""What the pages about pay suggest in their forms, and warn of before a pay period is closed."""

from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.pay.rates import rate_on
from proctor_local.domain.pay.sheets import lines_by_payee
from proctor_local.domain.records import Payee, PayKind
from proctor_local.domain.term import Term


def kind_of_rate_to_set(term: Term) -> PayKind:
    """The first kind of shift that has no rate for everyone, or the regular kind if all have."""
    for kind in PayKind:
        if rate_on(term.settings.rates, kind, date.max) is None:
            return kind
    return PayKind.REGULAR


def first_day_of_work(term: Term) -> date:
    """The first day with an exam or other work, or today if the term has neither."""
    days = [*term.days, *(work.day for work in term.other_work)]
    return min(days, default=term.now.date())


def day_after_closed_pay(term: Term) -> date | None:
    """The day after the last closed pay period, or None if no pay period is closed."""
    if not term.closed_weeks:
        return None
    return max(closed.last for closed in term.closed_weeks) + timedelta(days=1)


class Overpayment(NamedTuple):
    """A person who owes money at the end of a pay period."""

    payee: Payee
    balance: Decimal
    """The payee's total for the pay period, which is negative."""


def overpayments_in(pay_period: PayPeriod) -> list[Overpayment]:
    """The people whose total for the pay period is negative, in order of name.

    That happens when corrections take back more than they earn. A line that lacks its rate counts
    as nothing.
    """
    overpayments = []
    for lines in lines_by_payee(pay_period):
        balance = sum((line.amount or Decimal(0) for line in lines), Decimal(0))
        if balance < 0:
            overpayments.append(Overpayment(lines[0].payee, balance))
    return overpayments
