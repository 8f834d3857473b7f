"""Adjustments: what a closed pay period comes to now, less all that was paid for it, and why.

The closed pay period itself never changes. Its adjustments are lines of a later pay period.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from proctor_local.domain.pay.lines import CENT, STATED_SUM, Earned, LineKey, key_of_line, total_of
from proctor_local.domain.records import Attendance, ClosedPayPeriod, PaidShift, Payee, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, duration, short_day
from proctor_local.domain.work.identity import Owners


class PaidSoFar:
    """All that was paid for one closed pay period: its lines, and adjustments closed since."""

    def __init__(self, term: Term, closed: ClosedPayPeriod, owners: Owners) -> None:
        self._first_day = closed.first
        self._owners = owners
        self._closed = closed
        self.kept_no_shifts = closed.shifts is None
        self._payments = [(closed, [line for line in closed.lines if not line.adjusts])]
        """Each pay period that paid for this one, with the lines that did, earliest first."""
        for other in sorted(term.closed_weeks, key=lambda other: other.closing_order):
            if lines := [line for line in other.lines if line.adjusts == closed.first]:
                self._payments.append((other, lines))
        self._lines: dict[str, list[PayLine]] = defaultdict(list)
        """By person's id."""
        for _, lines in self._payments:
            for line in lines:
                self._lines[owners.of(line.payee.id)].append(line)

    @cached_property
    def _shifts(self) -> dict[str, list[PaidShift] | None]:
        """By person's id, their shifts as last paid. None if the data file's format kept none."""
        last_paid: dict[str, list[PaidShift] | None] = {}
        for paid_in, lines in self._payments:
            by_record = defaultdict(list)
            for shift in paid_in.shifts or ():
                if shift.period == self._first_day:
                    by_record[shift.payee_id].append(shift)
            for record_id in dict.fromkeys(line.payee.id for line in lines):
                who = self._owners.of(record_id)
                if paid_in.shifts is None:
                    last_paid[who] = None
                else:
                    earlier = last_paid.get(who) or []
                    last_paid[who] = _paid_again(earlier, record_id, by_record[record_id])
        return last_paid

    def records_of(self, who: str) -> set[str]:
        """The ids of the records under which the person with the id `who` was paid."""
        return {line.payee.id for line in self._lines.get(who, [])}

    def under_record_paid(self, attendance: Attendance) -> Attendance:
        """The attendance record, as worked by the merged record that was paid for its time.

        A pay period may be closed before its last shifts begin, and those keep their rates too.
        """
        if attendance.worked_as or not self._closed.covers(attendance.day):
            return attendance
        paid_to = {
            shift.payee_id
            for shift in self._closed.shifts or ()
            if self._owners.of(shift.payee_id) == attendance.payee.id
            and shift.window.overlaps(attendance.exam)
        }
        if len(paid_to) != 1 or attendance.payee.id in paid_to:
            return attendance
        return replace(attendance, worked_as=paid_to.pop())

    def rounded_as_paid(self, who: str, earned: list[Earned]) -> list[Earned]:
        """A person's earnings, with the amount paid wherever only its rounding differs.

        Someone who was on the staff list twice had each of their two lines rounded on its own.
        """
        paid_by_key = _group_by_key(self._lines.get(who, []))
        rounded = []
        for line, pieces in earned:
            paid = paid_by_key[key_of_line(line)]
            if pieces and _differs_by_rounding(line, paid):
                line = replace(line, amount=total_of(paid))
            rounded.append(Earned(line, pieces))
        return rounded

    def adjustments(
        self, payee: Payee, due: Sequence[PayLine], shifts: Sequence[PaidShift]
    ) -> Iterator[PayLine]:
        """Pay lines for what a person is `due`, less what they were paid under any name.

        `due` and `shifts` are the person's lines and shifts for the pay period, as they are now.
        """
        paid = self._lines.get(payee.id, [])
        if Counter(due) == Counter(paid):
            return
        due_by_key = _group_by_key(due)
        paid_by_key = _group_by_key(paid)
        for key in due_by_key | paid_by_key:
            difference = replace(_subtract_lines(due_by_key[key], paid_by_key[key]), payee=payee)
            if difference.shifts or difference.minutes or difference.amount:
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


def _differs_by_rounding(due: PayLine, paid: Sequence[PayLine]) -> bool:
    """Whether a line was paid under several staff ids, for the same time and to within a cent."""
    if len({line.payee.staff_id for line in paid}) < 2:
        return False
    difference = _subtract_lines([due], paid)
    if difference.shifts or difference.minutes or difference.amount is None:
        return False
    return abs(difference.amount) <= CENT


def _paid_again(
    earlier: Sequence[PaidShift], record_id: str, latest: Sequence[PaidShift]
) -> list[PaidShift]:
    """The `latest` shifts of one record, and the `earlier` ones of its person's other records."""
    of_other_records = [
        old
        for old in earlier
        if old.payee_id != record_id and not any(old.window.overlaps(new.window) for new in latest)
    ]
    return [*of_other_records, *latest]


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
