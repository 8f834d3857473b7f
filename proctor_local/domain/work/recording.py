"""Work records: how a shift becomes one when it begins, and how the plan is held to them.

The store calls `recorded` before every change and `upheld` after it, so an edit of the plan need
know nothing of the past. To change the past, an edit must change the records themselves.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from proctor_local.domain.availability import Window
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import (
    Duty,
    is_attendance_for,
    pair_with_duties,
    payee_of,
    planned_attendance,
    register_of,
    report_time_of,
)


def _fixed(term: Term, entry: Attendance) -> Attendance:
    return replace(entry, report=report_time_of(term, entry))


def record_begun_shifts(term: Term) -> Term:
    """With a record for every shift that has begun."""
    begun = {start for start in term.periods if term.has_begun(start)}
    known = {(m.payee.id, m.post_id, m.exam.start) for m in term.attendance if m.report}
    held = [
        (shift.proctor_id, post.id, start)
        for start in begun
        for post in term.periods[start]
        for shift in term.staff[post.id]
    ]
    held += [
        (who, work.id, work.start)
        for who, duties in term.other_duties.items()
        for work in duties
        if term.has_begun(work.start)
    ]
    people = {key[0] for key in held if key not in known}
    people |= {
        mark.payee.id
        for mark in term.attendance
        if not mark.absent and bool(mark.report) != term.has_begun(mark.exam.start)
    }
    if not people:
        return term
    marks = {mark for mark in term.attendance if mark.payee.id not in people}
    loose = drop_redundant_attendance(
        term, people, lambda mark: not term.has_begun(mark.exam.start)
    )
    for who in people:
        for (mark, _), entry in zip(
            pair_with_duties(loose, who), register_of(loose, who), strict=True
        ):
            if not entry.absent and term.has_begun(entry.exam.start):
                marks.add(_fixed(term, entry))
            elif mark:
                marks.add(mark)
    return term.with_shifts(term.shifts, marks)


def drop_redundant_attendance(
    term: Term, people: Iterable[str], which: Callable[[Attendance], bool]
) -> Term:
    """Without those records that say no more than the plan. So a wrong clock does no harm."""
    marks = set(term.attendance)
    for proctor in filter(None, map(term.proctor.get, people)):
        for mark, duty in pair_with_duties(term, proctor.id):
            if mark and duty and mark.report and which(mark):
                plain = replace(planned_attendance(proctor, duty), actual=mark.actual)
                if _fixed(term, plain) == mark:
                    marks.remove(mark)
                    marks |= {plain} if mark.actual else set()
    return term.with_shifts(term.shifts, marks)


def restore_worked_seats(before: Term, after: Term) -> Term:
    """Whoever worked a seat is in it, whatever the edit did, and records follow a new name."""
    if not after.attendance:
        return record_begun_shifts(after)
    same_frame = all(
        getattr(before, part) is getattr(after, part)
        for part in ("posts", "proctors", "other_work")
    )
    people = (
        {s.proctor_id for s in before.shifts ^ after.shifts}
        if same_frame
        else set(after.attendance_by_person)
    )
    shifts, marks = set(after.shifts), set(after.attendance)
    for who in people:
        for mark, duty in pair_with_duties(after, who):
            if mark and not mark.absent:
                home = duty or (_home(after, mark) if mark.report else None)
                marks.remove(mark)
                marks.update(_following(before, after, mark, home))
                if home and not duty and who in after.proctor and not after.shift(who, home.id):
                    shifts.add(before.shift(who, home.id) or Shift(who, home.id))
    return record_begun_shifts(after.with_shifts(shifts, marks))


def _home(term: Term, mark: Attendance) -> Post | None:
    there = [] if mark.other_work else term.periods.get(mark.exam.start, [])
    alike = (post for post in there if (post.place, post.role) == (mark.place, mark.role))
    return next((post for post in there if post.id == mark.post_id), None) or next(alike, None)


def _following(
    before: Term, after: Term, mark: Attendance, duty: Duty | None
) -> Iterator[Attendance]:
    """A record takes its names from the plan. Times entered ahead go wherever the shift goes."""
    proctor = after.proctor.get(mark.payee.id)
    if mark.report or after.has_begun(mark.exam.start):
        names: dict[str, Any] = {"payee": payee_of(proctor)} if proctor else {}
        if isinstance(duty, Post):
            names |= {"post_id": duty.id, "place": duty.place, "building": duty.building}
        changed = any(getattr(mark, name) != value for name, value in names.items())
        yield replace(mark, **names) if changed else mark
    elif proctor and duty:
        later = duty.start - mark.exam.start
        actual = mark.actual and Window(mark.actual.start + later, mark.actual.end + later)
        yield replace(planned_attendance(proctor, duty), actual=actual)
    elif (mark, None) in pair_with_duties(before, mark.payee.id):
        yield mark


def follow_hand_edit(before: Term, after: Term) -> Term:
    """A hand edit to who works where corrects the past too, and seating someone ends an absence."""
    if not after.attendance:
        return after
    marks, come = set(after.attendance), defaultdict(list)
    for shift in after.shifts - before.shifts:
        if not before.shift(shift.proctor_id, shift.post_id):
            come[shift.proctor_id].append(after.post[shift.post_id])
    for who in {shift.proctor_id for shift in before.shifts ^ after.shifts}:
        for mark, duty in pair_with_duties(before, who):
            if mark not in marks or mark.other_work or (duty and after.shift(who, duty.id)):
                continue
            instead = next((post for post in come[who] if is_attendance_for(mark, post)), None)
            if duty or instead:
                marks.remove(mark)
            if instead and mark.actual:
                marks.add(
                    replace(planned_attendance(after.proctor[who], instead), actual=mark.actual)
                )
    return after.with_shifts(after.shifts, marks)
