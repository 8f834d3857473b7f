"""What an edit does to pay: whose pay changes, and which closed pay periods are reopened."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.payroll import PayPeriod, Payroll
from proctor_local.domain.records import ClosedPayPeriod, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import fold, listed
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import former_proctors


class PayChange(NamedTuple):
    """One person's pay before and after an edit. Either amount is None if a rate is missing."""

    name: str
    before: Decimal | None
    after: Decimal | None

    @property
    def difference(self) -> Decimal | None:
        if self.before is None or self.after is None:
            return None
        return self.after - self.before

    def __str__(self) -> str:
        if self.difference is not None:
            return f"{self.name} {signed_money(self.difference)}"
        if self.after is None:
            return f"{self.name}: no rate"
        return f"{self.name}: {money(self.after)}"


def signed_money(amount: Decimal) -> str:
    """The amount in the office's style, with a plus sign if it is above zero."""
    return f"+{money(amount)}" if amount > 0 else money(amount)


def pay_changes(before: Term, after: Term, *, so_far: bool = False) -> list[PayChange]:
    """A change for each person whose pay for the term differs after an edit, in order of name.

    With `so_far`, only the pay for work that has begun, or is in a closed pay period, is compared.
    """
    if so_far and not _may_have_pay_so_far(before) and not _may_have_pay_so_far(after):
        return []
    old_payroll = Payroll(before)
    new_payroll = Payroll(after)
    people = old_payroll.people | new_payroll.people
    if _only_work_can_differ(before, after):
        people &= _people_whose_work_differs(before, after)

    def is_compared(start: datetime) -> bool:
        if not so_far or before.has_begun(start) or after.has_begun(start):
            return True
        return is_pay_closed(before, start.date()) and is_pay_closed(after, start.date())

    changes = []
    for who in people:
        old_pay = old_payroll.total(who, is_compared)
        new_pay = new_payroll.total(who, is_compared)
        if old_pay != new_pay:
            changes.append(PayChange(_latest_name(who, before, after), old_pay, new_pay))
    return sorted(changes, key=lambda change: fold(change.name))


def _may_have_pay_so_far(term: Term) -> bool:
    return bool(term.attendance or term.closed_weeks or term.sums)


def _only_work_can_differ(before: Term, after: Term) -> bool:
    """Whether both terms have the same settings, stated sums and closed pay periods."""
    return (
        before.settings == after.settings
        and before.sums == after.sums
        and before.closed_weeks == after.closed_weeks
    )


def _people_whose_work_differs(before: Term, after: Term) -> set[str]:
    """The ids of the people whose attendance, shifts, other work, class or posts have changed."""
    people = {attendance.payee.id for attendance in before.attendance ^ after.attendance}
    people |= {shift.proctor_id for shift in before.shifts ^ after.shifts}
    for work in set(before.other_work) ^ set(after.other_work):
        people.update(work.people)
    if before.proctors is not after.proctors:
        old_classes = {(proctor.id, proctor.proctor_class) for proctor in before.proctors}
        new_classes = {(proctor.id, proctor.proctor_class) for proctor in after.proctors}
        people |= {who for who, _ in old_classes ^ new_classes}
    if before.posts is not after.posts:
        for post in before.posts:
            if after.post.get(post.id) != post:
                people.update(shift.proctor_id for shift in before.staff[post.id])
    return people


def _latest_name(who: str, before: Term, after: Term) -> str:
    """The name of the person with this id, who may have been deleted from either term or both."""
    for term in (after, before):
        if who in term.proctor:
            return term.proctor[who].name
    for term in (after, before):
        for former in former_proctors(term):
            if former.id == who:
                return former.name
    raise KeyError(who)


def reopened_pay_periods(before: Term, after: Term | None) -> list[PayPeriod]:
    """The pay periods that are closed `before`, and that `after` has open or with other lines.

    `after` is None if the whole term would be gone. The earliest pay period comes first.
    """
    closed_after = after.closed_weeks if after else frozenset()
    rewritten = {_as_hr_has_it(closed) for closed in closed_after - before.closed_weeks}
    reopened = [
        PayPeriod(closed.first, closed.last, closed.lines, closed.closed_at)
        for closed in before.closed_weeks - closed_after
        if _as_hr_has_it(closed) not in rewritten
    ]
    return sorted(reopened, key=lambda pay_period: pay_period.first)


def _as_hr_has_it(closed: ClosedPayPeriod) -> PayPeriod:
    """A closed pay period without people's internal ids, which a merge of two people rewrites."""
    lines = tuple(replace(line, payee=replace(line.payee, id="")) for line in closed.lines)
    return PayPeriod(closed.first, closed.last, lines, closed.closed_at)


# More names than this in a sentence are cut short with "and 5 more".
_MOST_NAMES = 4


class AmountOwed(NamedTuple):
    """What one person is owed: negative if they were overpaid, None while a rate is missing."""

    name: str
    amount: Decimal | None


class Owed(NamedTuple):
    """The money that closing one open pay period would settle."""

    week: PayPeriod
    """That pay period, of whatever length."""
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
    """What is owed in each of these pay periods that is open. Nothing is, until one is closed.

    Adjustments are owed at once. A pay period's own lines are owed when its last day is over, or
    when the term has no exam still to start.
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
