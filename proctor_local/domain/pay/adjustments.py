"""What a closed period comes to now, less all that has been paid for it, and why."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from proctor_local.domain.pay.lines import CENT, OTHER_WORK, STATED_SUM, total_of
from proctor_local.domain.records import ClosedPayPeriod, PaidShift, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, duration, short_day


class Paid:
    """All that has been paid for one closed period, by person."""

    def __init__(self, term: Term, closed: ClosedPayPeriod) -> None:
        self._first = closed.first
        self.lines: dict[str, list[PayLine]] = defaultdict(list)
        self._shifts: dict[str, list[PaidShift] | None] = {}
        others = (week for week in term.closed_weeks if week is not closed)
        for week in (closed, *sorted(others, key=lambda week: (week.closed_at, week.first))):
            adjusts = None if week is closed else closed.first
            for line in (line for line in week.lines if line.adjusts == adjusts):
                self.lines[line.payee.id].append(line)
                self._shifts[line.payee.id] = None if week.shifts is None else []
            for shift in week.shifts or ():
                if shift.period == closed.first:
                    (known := self._shifts[shift.payee_id] or []).append(shift)
                    self._shifts[shift.payee_id] = known

    def adjustments(
        self, who: str, due: Sequence[PayLine], shifts: Sequence[PaidShift]
    ) -> Iterator[PayLine]:
        if Counter(due) == Counter(self.lines.get(who, ())):
            return
        signed = defaultdict(list)
        for sign, lines in ((1, due), (-1, self.lines.get(who, ()))):
            for line in lines:
                typed = line.name if line.made_by in (OTHER_WORK, STATED_SUM) else ""
                signed[line.made_by, typed, line.kind, line.hourly].append((sign, line))
        for group in signed.values():
            count = sum(sign * line.shifts for sign, line in group)
            minutes = sum(sign * line.minutes for sign, line in group)
            amount = total_of(replace(n, amount=n.amount and sign * n.amount) for sign, n in group)
            # Two records that were made one had each been rounded on its own.
            several = len({line.payee.staff_id for sign, line in group if sign < 0}) > 1
            if count or minutes or (amount and not (several and abs(amount) <= CENT)):
                line = replace(group[0][1], shifts=count, minutes=minutes, amount=amount)
                yield replace(line, adjusts=self._first, why=self._what_changed(line, shifts))

    def _what_changed(self, line: PayLine, now: Sequence[PaidShift]) -> str:
        if line.made_by == STATED_SUM:
            return f"A stated sum was {'added' if (line.amount or 0) > 0 else 'taken back'}"
        before = self._shifts.get(line.payee.id, [])
        if before is None:
            more = "more" if line.minutes > 0 else "less"
            return f"{duration(abs(line.minutes))} {more} at this rate"
        # A room's new name changes no pay.
        gone = [old for old in before if _facts(old) not in map(_facts, now)]
        changes = []
        for new in (new for new in now if _facts(new) not in map(_facts, before)):
            old = next((o for o in gone if o.window.overlaps(new.window)), None)
            if old:
                gone.remove(old)
            role = f" as {old.what}" if old and old.what != new.what else ""
            was = f"paid as {clocks(*old.window)}{role}" if old else "not paid before"
            changes.append(f"{_named(new)} worked {clocks(*new.window)}, {was}")
        changes += [f"{_named(old)} {clocks(*old.window)} was not worked" for old in gone]
        return "; ".join(changes) or "The rate was changed, with back pay"


def _facts(shift: PaidShift) -> tuple[object, ...]:
    return shift.window, shift.what


def _named(shift: PaidShift) -> str:
    return f"{short_day(shift.day)}, {shift.place or shift.what}:"
