"""The pay that is due and isn't yet in a closed pay period, for reminding the office."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.records import PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import listed

# More names than this in a sentence are cut short with "and 5 more".
_MOST_NAMES = 4


class AmountOwed(NamedTuple):
    """What one person is owed: negative if they were overpaid, None while a rate is missing."""

    name: str
    amount: Decimal | None


class Owed(NamedTuple):
    """The money that is already due in one open pay period, which may be only a part of its pay."""

    pay_period: PayPeriod
    amounts: list[AmountOwed]

    def __str__(self) -> str:
        underpaid = []
        overpaid = []
        without_rate = []
        total_underpaid = Decimal(0)
        total_overpaid = Decimal(0)
        for name, amount in self.amounts:
            if amount is None:
                without_rate.append(name)
            elif amount > 0:
                underpaid.append(name)
                total_underpaid += amount
            elif amount < 0:
                overpaid.append(name)
                total_overpaid -= amount

        sentences = []
        if underpaid:
            sentences.append(f"{money(total_underpaid)} is owed to {_list_names(underpaid)}.")
        if overpaid:
            sentences.append(f"{money(total_overpaid)} was overpaid to {_list_names(overpaid)}.")
        if without_rate:
            sentences.append(f"Pay that has no rate yet is owed to {_list_names(without_rate)}.")
        return " ".join(sentences)


def _list_names(names: Sequence[str]) -> str:
    return listed(names, _MOST_NAMES)


def amounts_owed(term: Term, periods: Iterable[PayPeriod]) -> list[Owed]:
    """What is owed in each of these pay periods that isn't closed and has something owed.

    Adjustments (corrections to closed pay) are owed at once. A pay period's own lines are owed when
    its last day is over, or when the term has no exam still to start. The list is empty for a term
    in which the office has never closed a pay period.
    """
    if not term.closed_weeks:
        return []
    now = term.now
    exams_remain = any(start > now for start in term.periods)
    found = []
    for pay_period in periods:
        if pay_period.closed_at:
            continue
        lines = pay_period.lines
        if exams_remain and now.date() <= pay_period.last:
            lines = tuple(line for line in lines if line.adjusts)
        if amounts := _amounts_by_person(lines):
            found.append(Owed(pay_period, amounts))
    return found


def _amounts_by_person(lines: Iterable[PayLine]) -> list[AmountOwed]:
    """The total of each person's lines, unless it is zero."""
    by_payee = defaultdict(list)
    for line in lines:
        by_payee[line.payee].append(line)
    amounts = [AmountOwed(payee.name, total_of(own)) for payee, own in by_payee.items()]
    return [owed for owed in amounts if owed.amount != 0]
