"""What an edit does to pay: whose pay changes, and which closed pay periods are reopened."""

from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.records import ClosedPayPeriod
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import fold
from proctor_local.domain.work.overruns import overrun_ends
from proctor_local.domain.work.past import is_pay_closed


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

    With `so_far`, work and stated sums are compared only if they have begun in either term, or are
    in a closed pay period in both.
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
            latest = new_payroll if who in new_payroll.people else old_payroll
            changes.append(PayChange(latest.payee(who).name, old_pay, new_pay))
    return sorted(changes, key=lambda change: (fold(change.name), str(change)))


def _may_have_pay_so_far(term: Term) -> bool:
    return bool(term.attendance or term.closed_weeks or term.sums)


def _only_work_can_differ(before: Term, after: Term) -> bool:
    """Whether both terms have the same settings, stated sums, overruns and closed pay periods."""
    return (
        before.settings == after.settings
        and before.sums == after.sums
        and overrun_ends(before) == overrun_ends(after)
        and before.closed_weeks == after.closed_weeks
    )


def _people_whose_work_differs(before: Term, after: Term) -> set[str]:
    """The ids of the people whose attendance, duties, class or merged records have changed."""
    people = {attendance.payee.id for attendance in before.attendance ^ after.attendance}
    people |= {shift.proctor_id for shift in before.shifts ^ after.shifts}
    for work in set(before.other_work) ^ set(after.other_work):
        people.update(work.people)
    if before.proctors is not after.proctors:
        old_facts = {(p.id, p.proctor_class, p.other_records) for p in before.proctors}
        new_facts = {(p.id, p.proctor_class, p.other_records) for p in after.proctors}
        for who, _, other_records in old_facts ^ new_facts:
            people.update((who, *other_records))
    if before.posts is not after.posts:
        for post in before.posts:
            if after.post.get(post.id) != post:
                people.update(shift.proctor_id for shift in before.staff[post.id])
    return people


def reopened_pay_periods(before: Term, after: Term | None) -> list[PayPeriod]:
    """The pay periods that are closed `before`, and that `after` has open or with other lines.

    `after` is None if the whole term would be gone. The earliest pay period comes first.
    """
    closed_after = after.closed_weeks if after else frozenset()
    newly_stored = {_without_person_ids(closed) for closed in closed_after - before.closed_weeks}
    reopened = [
        PayPeriod(closed.first, closed.last, closed.lines, closed.closed_at)
        for closed in before.closed_weeks - closed_after
        if _without_person_ids(closed) not in newly_stored
    ]
    return sorted(reopened, key=lambda pay_period: pay_period.first)


def _without_person_ids(closed: ClosedPayPeriod) -> PayPeriod:
    """A closed pay period as HR sees it. A merge in format 2 changed ids, but not this."""
    lines = tuple(replace(line, payee=replace(line.payee, id="")) for line in closed.lines)
    return PayPeriod(closed.first, closed.last, lines, closed.closed_at)
