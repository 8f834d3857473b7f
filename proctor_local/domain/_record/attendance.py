"""Who worked. A shift counts as worked as planned unless a record says otherwise."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from proctor_local.domain._record.past import is_over
from proctor_local.domain.availability import Window
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.reassign import Move, apply_moves
from proctor_local.domain.records import Attendance, Payee
from proctor_local.domain.term import Term


def _payee(proctor: Proctor) -> Payee:
    return Payee(proctor.id, proctor.staff_id, proctor.name)


def as_planned(proctor: Proctor, post: Post) -> Attendance:
    return Attendance(_payee(proctor), post.id, post.window, post.place, post.role)


def register(term: Term) -> list[Attendance]:
    """Every shift as planned or as marked, and every record that has no shift. Earliest first."""
    marks: dict[str, list[Attendance]] = defaultdict(list)
    for mark in term.attendance:
        marks[mark.payee.id].append(mark)
    entries = []
    for proctor in term.proctors:
        own, payee = marks.pop(proctor.id, []), _payee(proctor)
        for post in term.duties[proctor.id]:
            times = (
                next((m for m in own if not m.absent and _is_about(m, post)), None) if own else None
            )
            if times:
                own.remove(times)
            actual = times.actual if times else None
            entries.append(
                Attendance(payee, post.id, post.window, post.place, post.role, actual=actual)
            )
        entries += [replace(mark, payee=payee) for mark in own]
    entries += [mark for orphans in marks.values() for mark in orphans]
    return sorted(entries, key=lambda e: (e.exam.start, e.place, e.payee.name, e.payee.id))


def _is_about(mark: Attendance, post: Post) -> bool:
    """A move to another room in the same period keeps the times; a move to another day doesn't."""
    same_exam = mark.post_id == post.id and mark.exam.start.date() == post.day
    return same_exam or mark.exam.start == post.start


def _other_marks(term: Term, entry: Attendance) -> set[Attendance]:
    return {
        mark
        for mark in term.attendance
        if mark.payee.id != entry.payee.id
        or (mark.post_id != entry.post_id and mark.exam.start != entry.exam.start)
    }


def mark_absent(term: Term, entry: Attendance) -> Term:
    """The seat opens, so that whoever stood in can be given it."""
    shifts = term.shifts - {term.shift(entry.payee.id, entry.post_id)}
    absence = replace(entry, absent=True, actual=None)
    return term.with_shifts(filter(None, shifts), {*_other_marks(term, entry), absence})


def mark_worked(term: Term, entry: Attendance, actual: Window | None = None) -> Term:
    """With no actual times, as planned."""
    marks = _other_marks(term, entry)
    proctor, post = term.proctor.get(entry.payee.id), term.post.get(entry.post_id)
    if entry.absent and proctor and post:
        term = apply_moves(term, [Move(proctor, post)], override=True)
    if actual or not term.shift(entry.payee.id, entry.post_id):
        marks.add(replace(entry, absent=False, actual=actual))
    return term.with_shifts(term.shifts, marks)


def follow_hand_edit(before: Term, after: Term) -> Term:
    """Taking someone off a shift takes its times too; putting them on one ends their absence."""
    if not after.attendance:
        return after

    def periods(term: Term, shifts: Iterable[Shift]) -> set[tuple[str, datetime]]:
        return {(shift.proctor_id, term.post[shift.post_id].start) for shift in shifts}

    gone, come = (
        periods(before, before.shifts - after.shifts),
        periods(after, after.shifts - before.shifts),
    )
    kept = (
        mark
        for mark in after.attendance
        if (mark.payee.id, mark.exam.start) not in (come - gone if mark.absent else gone - come)
    )
    return after.with_shifts(after.shifts, kept)


def keep_worked_hours(before: Term, after: Term, now: datetime) -> Term:
    """Adds a record for each worked shift that an edit to the exams or the people has dropped."""
    marked = {(mark.payee.id, mark.exam.start) for mark in after.attendance}
    kept = []
    for shift in before.shifts - after.shifts:
        proctor, post = before.proctor[shift.proctor_id], before.post[shift.post_id]
        still_there = any(
            _is_about(as_planned(proctor, post), duty) for duty in after.duties.get(proctor.id, ())
        )
        if (
            is_over(before, post.start, now)
            and not still_there
            and (proctor.id, post.start) not in marked
        ):
            kept.append(as_planned(proctor, post))
    return after.with_shifts(after.shifts, after.attendance | set(kept)) if kept else after
