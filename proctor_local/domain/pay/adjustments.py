"""Adjustments: what a closed pay period comes to now, less all that was paid for it, and why.

The closed pay period itself never changes. Its adjustments are lines of a later pay period.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from proctor_local.domain.pay.lines import CENT, STATED_SUM, LineKey, key_of_line, total_of
from proctor_local.domain.records import ClosedPayPeriod, PaidShift, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, duration, short_day


class PaidSoFar:
    """All that was paid for one closed pay period: its lines, and adjustments closed since."""

    def __init__(self, term: Term, closed: ClosedPayPeriod) -> None:
        self._first_day = closed.first
        self._lines: dict[str, list[PayLine]] = defaultdict(list)
        """By person's id."""
        self._shifts: dict[str, list[PaidShift] | None] = {}
        """By person's id, their shifts as last paid. None if the data file's format kept none."""
        self._add_payments(closed, adjusts=None)
        others = [other for other in term.closed_weeks if other is not closed]
        for other in sorted(others, key=lambda other: (other.closed_at, other.first)):
            self._add_payments(other, adjusts=closed.first)

    def _add_payments(self, paid_in: ClosedPayPeriod, adjusts: date | None) -> None:
        """Adds the lines of `paid_in` that have this `adjusts`, and the shifts behind them.

        An `adjusts` of None picks the lines that are no adjustments.
        """
        shifts = defaultdict(list)
        for shift in paid_in.shifts or ():
            if shift.period == self._first_day:
                shifts[shift.payee_id].append(shift)
        for line in paid_in.lines:
            if line.adjusts == adjusts:
                who = line.payee.id
                self._lines[who].append(line)
                self._shifts[who] = None if paid_in.shifts is None else shifts[who]

    def adjustments(
        self, who: str, due: Sequence[PayLine], shifts: Sequence[PaidShift]
    ) -> Iterator[PayLine]:
        """Pay lines for what the person with the id `who` is `due`, less what they were paid.

        `due` and `shifts` are the person's lines and shifts for the pay period, as they are now.
        """
        paid = self._lines.get(who, [])
        if Counter(due) == Counter(paid):
            return
        due_by_key = _group_by_key(due)
        paid_by_key = _group_by_key(paid)
        for key in due_by_key | paid_by_key:
            difference = _subtract_lines(due_by_key[key], paid_by_key[key])
            if _is_real_difference(difference, paid_by_key[key]):
                why = self._explain(difference, shifts)
                yield replace(difference, adjusts=self._first_day, why=why)

    def _explain(self, difference: PayLine, shifts_now: Sequence[PaidShift]) -> str:
        """In words, what has changed to cause an adjustment."""
        if difference.made_by == STATED_SUM:
            if difference.amount and difference.amount > 0:
                return "A stated sum was added"
            return "A stated sum was taken back"
        shifts_paid = self._shifts.get(difference.payee.id, [])
        if shifts_paid is None:
            more_or_less = "more" if difference.minutes > 0 else "less"
            return f"{duration(abs(difference.minutes))} {more_or_less} at this rate"
        if changes := _describe_changed_shifts(shifts_paid, shifts_now):
            return "; ".join(changes)
        return "The rate was changed, with back pay"


def _group_by_key(lines: Sequence[PayLine]) -> defaultdict[LineKey, list[PayLine]]:
    groups = defaultdict(list)
    for line in lines:
        groups[key_of_line(line)].append(line)
    return groups


def _subtract_lines(due: Sequence[PayLine], paid: Sequence[PayLine]) -> PayLine:
    """One line for `due` less `paid`. The lines share one key, and either side may be empty."""
    total_due = total_of(due)
    total_paid = total_of(paid)
    amount = None
    if total_due is not None and total_paid is not None:
        amount = total_due - total_paid
    return replace(
        due[0] if due else paid[0],
        shifts=sum(line.shifts for line in due) - sum(line.shifts for line in paid),
        minutes=sum(line.minutes for line in due) - sum(line.minutes for line in paid),
        amount=amount,
    )


def _is_real_difference(difference: PayLine, paid: Sequence[PayLine]) -> bool:
    """Whether the difference from the `paid` lines needs adjusting. Mere rounding does not."""
    if difference.shifts or difference.minutes:
        return True
    if not difference.amount:
        return False
    # Someone who was on the staff list twice had each of their two lines rounded on its own.
    was_paid_as_several = len({line.payee.staff_id for line in paid}) > 1
    return not (was_paid_as_several and abs(difference.amount) <= CENT)


def _describe_changed_shifts(paid: Sequence[PaidShift], now: Sequence[PaidShift]) -> list[str]:
    """A phrase for each shift that is new, changed or gone since it was paid."""
    gone = _shifts_not_among(paid, now)
    phrases = []
    for new in _shifts_not_among(now, paid):
        old = next((shift for shift in gone if shift.window.overlaps(new.window)), None)
        if old is None:
            was = "not paid before"
        else:
            gone.remove(old)
            was = f"paid as {clocks(*old.window)}"
            if old.what != new.what:
                was += f" as {old.what}"
        phrases.append(f"{_day_and_place(new)}: worked {clocks(*new.window)}, {was}")
    for old in gone:
        phrases.append(f"{_day_and_place(old)}: {clocks(*old.window)} was not worked")
    return phrases


def _shifts_not_among(shifts: Sequence[PaidShift], others: Sequence[PaidShift]) -> list[PaidShift]:
    """The `shifts` whose times and work none of `others` has. A place's name changes no pay."""
    known = {(other.window, other.what) for other in others}
    return [shift for shift in shifts if (shift.window, shift.what) not in known]


def _day_and_place(shift: PaidShift) -> str:
    return f"{short_day(shift.day)}, {shift.place or shift.what}"
