"""How a shift gets its attendance record when it begins, and how edits keep to those records.

The store calls `record_begun_shifts` before every change and `restore_worked_seats` after it, so an
edit of the plan need know nothing of the past. To change the past, an edit must change the
attendance records themselves. Throughout, `who` is a person's id.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

from proctor_local.domain.availability import Window
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import Duty
from proctor_local.domain.work.register import (
    is_attendance_for,
    pair_with_duties,
    payee_of,
    planned_attendance,
    register_of,
    report_time_of,
)
from proctor_local.domain.work.relinking import with_overruns_relinked


def record_begun_shifts(term: Term) -> Term:
    """The term with an attendance record for every shift, and all other work, that has begun.

    If the clock has gone back, so that recorded work hasn't begun after all, its records are
    dropped again unless they differ from the plan.
    """
    people = _people_with_unrecorded_work(term)
    people |= _people_out_of_step_with_the_clock(term)
    if not people:
        return term

    def is_still_to_come(attendance: Attendance) -> bool:
        return not term.has_begun(attendance.exam.start)

    attendances = {each for each in term.attendance if each.payee.id not in people}
    without_early_records = drop_redundant_attendance(term, people, is_still_to_come)
    for who in people:
        attendances.update(_attendances_to_store(without_early_records, who))
    return term.with_shifts(term.shifts, attendances)


def _people_with_unrecorded_work(term: Term) -> set[str]:
    """The ids of the people with a duty that has begun, and no record of it with a report time."""
    recorded = {(a.payee.id, a.post_id, a.exam.start) for a in term.attendance if a.report}
    people = set()
    for start in filter(term.has_begun, term.periods):
        for post in term.periods[start]:
            for shift in term.staff[post.id]:
                if (shift.proctor_id, post.id, start) not in recorded:
                    people.add(shift.proctor_id)
    for who, other_work in term.other_duties.items():
        for work in other_work:
            if term.has_begun(work.start) and (who, work.id, work.start) not in recorded:
                people.add(who)
    return people


def _people_out_of_step_with_the_clock(term: Term) -> set[str]:
    """The ids of the people with an attendance record that is wrong about whether it has begun.

    Unless it is an absence, a record should have `report` set exactly when its work has begun.
    """
    return {
        attendance.payee.id
        for attendance in term.attendance
        if not attendance.absent
        and bool(attendance.report) != term.has_begun(attendance.exam.start)
    }


def _attendances_to_store(term: Term, who: str) -> Iterator[Attendance]:
    """A record with a report time for each begun duty of a person, and their other records."""
    pairs = pair_with_duties(term, who)
    for (stored, _), in_register in zip(pairs, register_of(term, who), strict=True):
        if not in_register.absent and term.has_begun(in_register.exam.start):
            yield _with_report_time(term, in_register)
        elif stored:
            yield stored


def _with_report_time(term: Term, attendance: Attendance) -> Attendance:
    """The attendance record with its report time set, which stops it from following the plan."""
    return replace(attendance, report=report_time_of(term, attendance))


def drop_redundant_attendance(
    term: Term, people: Iterable[str], may_drop: Callable[[Attendance], bool]
) -> Term:
    """The term without those attendance records that say no more than the plan does.

    `people` has the ids of those whose records are looked at. A record is dropped only if it has a
    report time and `may_drop` accepts it. If it adds nothing but actual times to the plan, it stays
    and only loses its report time, so that it follows the plan again.
    """
    attendances = set(term.attendance)
    for who in people:
        proctor = term.proctor.get(who)
        if proctor is None:
            continue
        for attendance, duty in pair_with_duties(term, who):
            if not (attendance and duty and attendance.report and may_drop(attendance)):
                continue
            as_planned = planned_attendance(proctor, duty).with_times_of(attendance)
            if _with_report_time(term, as_planned) == attendance:
                attendances.remove(attendance)
                if attendance.actual:
                    attendances.add(as_planned)
    return term.with_shifts(term.shifts, attendances)


def restore_worked_seats(before: Term, after: Term) -> Term:
    """The term `after` an edit, with everyone who has worked a seat put back in that seat.

    If the edit deleted the person or the post, the attendance record stays without a shift. Records
    take up the new name of a person or a room, and actual times that were entered ahead move with
    their shift. Any shift that the edit added in the past gets its record.
    """
    if not after.attendance:
        return record_begun_shifts(after)
    shifts = set(after.shifts)
    attendances = set(after.attendance)
    new_post_ids = {}
    for who in _people_an_edit_may_affect(before, after):
        for attendance, duty in pair_with_duties(after, who):
            if attendance is None or attendance.absent:
                continue
            if duty is None and attendance.report:
                duty = _post_worked(after, attendance)
                if duty and who in after.proctor and not after.shift(who, duty.id):
                    shifts.add(before.shift(who, duty.id) or Shift(who, duty.id))
            attendances.remove(attendance)
            if updated := _attendance_after_edit(before, after, attendance, duty):
                attendances.add(updated)
                if duty and attendance.post_id not in after.post:
                    new_post_ids[attendance.post_id] = duty.id
    restored = after.with_shifts(shifts, attendances)
    return record_begun_shifts(with_overruns_relinked(after, restored, new_post_ids))


def _people_an_edit_may_affect(before: Term, after: Term) -> set[str]:
    """The ids of the people whose attendance records may no longer agree with the plan."""
    if (
        before.posts is after.posts
        and before.proctors is after.proctors
        and before.other_work is after.other_work
    ):
        return _people_with_changed_shifts(before, after)
    return set(after.attendance_by_person)


def _people_with_changed_shifts(before: Term, after: Term) -> set[str]:
    return {shift.proctor_id for shift in before.shifts ^ after.shifts}


def _post_worked(term: Term, attendance: Attendance) -> Post | None:
    """Among the posts with the record's start, the one with its id, or else its place and role."""
    if attendance.other_work:
        return None
    posts = term.periods.get(attendance.exam.start, [])
    for post in posts:
        if post.id == attendance.post_id:
            return post
    for post in posts:
        if post.place == attendance.place and post.role == attendance.role:
            return post
    return None


def _attendance_after_edit(
    before: Term, after: Term, attendance: Attendance, duty: Duty | None
) -> Attendance | None:
    """What an attendance record becomes after an edit, or None if it is to be dropped.

    A record of work that has begun changes only its names. A record that was entered ahead goes
    wherever its shift goes, and is dropped if this edit took the shift away.
    """
    proctor = after.proctor.get(attendance.payee.id)
    if attendance.report or after.has_begun(attendance.exam.start):
        return _with_present_names(attendance, proctor, duty)
    if proctor and duty:
        return _moved_to_duty(attendance, proctor, duty)
    had_no_duty = (attendance, None) in pair_with_duties(before, attendance.payee.id)
    return attendance if had_no_duty else None


def _with_present_names(
    attendance: Attendance, proctor: Proctor | None, duty: Duty | None
) -> Attendance:
    """The attendance record, naming its person and its post as the plan does."""
    names: dict[str, Any] = {}
    if proctor:
        names["payee"] = payee_of(proctor)
    if isinstance(duty, Post):
        names.update(post_id=duty.id, place=duty.place, building=duty.building)
    if all(getattr(attendance, field) == value for field, value in names.items()):
        return attendance
    return replace(attendance, **names)


def _moved_to_duty(attendance: Attendance, proctor: Proctor, duty: Duty) -> Attendance:
    """A record of the duty as planned, with any actual times moved as far as the start has."""
    planned = planned_attendance(proctor, duty)
    if attendance.actual is None:
        return planned
    moved_by = duty.start - attendance.exam.start
    actual = Window(attendance.actual.start + moved_by, attendance.actual.end + moved_by)
    return replace(planned, actual=actual, own_ends=attendance.own_ends)


def follow_hand_edit(before: Term, after: Term) -> Term:
    """The term `after` a hand edit of who works where, with the attendance records corrected.

    Whoever was taken out of a seat loses their attendance record for it. If they were moved to
    another room in the same period, their actual times go with them. Giving someone a seat removes
    their absence from that period.
    """
    if not after.attendance:
        return after
    attendances = set(after.attendance)
    new_posts = _posts_newly_held(before, after)
    for who in _people_with_changed_shifts(before, after):
        for attendance, duty in pair_with_duties(before, who):
            if attendance not in attendances or attendance.other_work:
                continue
            if duty and after.shift(who, duty.id):
                continue
            new_post = next((p for p in new_posts[who] if is_attendance_for(attendance, p)), None)
            if duty or new_post:
                attendances.remove(attendance)
            if new_post and (attendance.actual or attendance.report) and not attendance.absent:
                attendances.add(_moved_to_room(attendance, after.proctor[who], new_post))
    return after.with_shifts(after.shifts, attendances)


def _moved_to_room(attendance: Attendance, proctor: Proctor, post: Post) -> Attendance:
    """A record at another post of its period. Work that has begun keeps what decides its rate."""
    moved = planned_attendance(proctor, post).with_times_of(attendance)
    if attendance.report is None:
        return moved
    return replace(
        moved,
        report=attendance.report,
        proctor_class=attendance.proctor_class,
        worked_as=attendance.worked_as,
    )


def _posts_newly_held(before: Term, after: Term) -> defaultdict[str, list[Post]]:
    """By person's id, the posts that they hold only `after`. A changed lock is no new post."""
    posts = defaultdict(list)
    for shift in after.shifts - before.shifts:
        if not before.shift(shift.proctor_id, shift.post_id):
            posts[shift.proctor_id].append(after.post[shift.post_id])
    return posts
