"""What an edit does to pay, and what is still owed."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.payroll import PayPeriod, Payroll
from proctor_local.domain.records import ClosedPayPeriod
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import fold, listed
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import former_proctors


class PayChange(NamedTuple):
    name: str
    before: Decimal | None
    after: Decimal | None
    """None while a rate is missing."""

    @property
    def difference(self) -> Decimal | None:
        return None if self.before is None or self.after is None else self.after - self.before

    def __str__(self) -> str:
        if self.difference is None:
            return f"{self.name}: {'no rate' if self.after is None else money(self.after)}"
        return f"{self.name} {signed_money(self.difference)}"


def signed_money(amount: Decimal) -> str:
    return "+" * (amount > 0) + money(amount)


def pay_changes(before: Term, after: Term, *, so_far: bool = False) -> list[PayChange]:
    """For each person whose pay for the term changes; or, with `so_far`, for work already done."""
    if so_far and not any(t.attendance or t.closed_weeks or t.sums for t in (before, after)):
        return []
    old, new = Payroll(before), Payroll(after)
    people = old.people | new.people
    same_tariff = before.settings == after.settings
    if same_tariff and (before.sums, before.closed_weeks) == (after.sums, after.closed_weeks):
        people &= _touched(before, after)

    def counts(start: datetime) -> bool:
        paid = all(is_pay_closed(term, start.date()) for term in (before, after))
        return not so_far or paid or before.has_begun(start) or after.has_begun(start)

    changes = []
    for who in people:
        was, now = old.total(who, counts), new.total(who, counts)
        if was != now:
            changes.append(PayChange(_name(who, after, before), was, now))
    return sorted(changes, key=lambda change: fold(change.name))


def _name(who: str, *terms: Term) -> str:
    present = (term.proctor[who].name for term in terms if who in term.proctor)
    former = (p.name for term in terms for p in former_proctors(term) if p.id == who)
    return next(present, None) or next(former)


def _touched(before: Term, after: Term) -> set[str]:
    people = {mark.payee.id for mark in before.attendance ^ after.attendance}
    people |= {shift.proctor_id for shift in before.shifts ^ after.shifts}
    people |= {who for work in {*before.other_work} ^ {*after.other_work} for who in work.people}
    if before.proctors is not after.proctors:
        ranks = ({(p.id, p.proctor_class) for p in term.proctors} for term in (before, after))
        people |= {who for who, _ in set.symmetric_difference(*ranks)}
    if before.posts is not after.posts:
        changed = (post for post in before.posts if after.post.get(post.id) != post)
        people |= {shift.proctor_id for post in changed for shift in before.staff[post.id]}
    return people


def reopened_pay_periods(before: Term, after: Term | None) -> list[PayPeriod]:
    """The closed periods that would be closed no more, or not as they were paid."""

    def as_hr_has_it(week: ClosedPayPeriod) -> tuple[object, ...]:
        lines = tuple(replace(line, payee=replace(line.payee, id="")) for line in week.lines)
        return week.first, week.last, week.closed_at, lines

    differing = before.closed_weeks ^ (after.closed_weeks if after else frozenset())
    still = {as_hr_has_it(week) for week in differing - before.closed_weeks}
    lost = (week for week in differing & before.closed_weeks if as_hr_has_it(week) not in still)
    return [
        PayPeriod(w.first, w.last, w.lines, w.closed_at)
        for w in sorted(lost, key=lambda w: w.first)
    ]


class Owed(NamedTuple):
    week: PayPeriod
    """The open period that will settle it."""
    by_name: list[tuple[str, Decimal | None]]

    def __str__(self) -> str:
        amounts = [(name, amount) for name, amount in self.by_name if amount is not None]
        due = [(name, amount) for name, amount in amounts if amount > 0]
        over = [(name, -amount) for name, amount in amounts if amount < 0]
        parts = [
            f"{money(sum((amount for _, amount in people), Decimal(0)))} {words} "
            f"{listed((name for name, _ in people), 4)}."
            for words, people in (("is owed to", due), ("was overpaid to", over))
            if people
        ]
        if unpriced := [name for name, amount in self.by_name if amount is None]:
            parts.append(f"Pay that has no rate yet is owed to {listed(unpriced, 4)}.")
        return " ".join(parts)


def amounts_owed(term: Term, periods: Iterable[PayPeriod]) -> list[Owed]:
    """Once a period is closed: corrections, and the work of periods that have nothing to come."""
    coming = {day for day, starts in term.days.items() if starts[-1] > term.now}
    found = []
    for week in periods if term.closed_weeks else ():
        if week.closed_at:
            continue
        finished = not coming or week.last < term.now.date()
        amounts = defaultdict(list)
        for line in week.lines:
            if line.adjusts or finished:
                amounts[line.payee].append(line)
        totals = [(payee.name, total_of(lines)) for payee, lines in amounts.items()]
        if totals := [(name, total) for name, total in totals if total != 0]:
            found.append(Owed(week, totals))
    return found
