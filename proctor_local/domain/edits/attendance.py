"""Changing attendance records: one person's, or all those of a duty (a post or other work).

Unless it is marked otherwise, a shift counts as worked as planned. An `attendance` that is passed
in comes from the register, so it may be planned and not yet stored. Its `post_id` and `exam` are
the id and the scheduled times of its duty, even if that is other work.
"""

from dataclasses import replace
from datetime import timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.records import Attendance, Overrun, OwnEnds
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import Duty, duties_of, without_duties
from proctor_local.domain.work.register import pair_with_duties
from proctor_local.domain.work.worked_time import usual_window


def mark_absent(term: Term, attendance: Attendance) -> Term:
    """The term with the person marked absent, and taken off the shift or other work.

    The seat opens, so that whoever stood in can be given it.
    """
    absence = replace(attendance, absent=True, actual=None, own_ends=None)
    attendances = {*_attendance_except(term, attendance), absence}
    who = attendance.payee.id
    missed = [duty for duty in duties_of(term, who) if has_id_and_day_of(attendance, duty)]
    term = without_duties(term, who, missed)
    return term.with_shifts(term.shifts, attendances)


def record_own_times(
    term: Term, attendance: Attendance, times: Window, *, role: Role | None = None
) -> Term:
    """The term with the person marked as working these times, and in this `role` if one is given.

    An end that is what the person would be paid for anyway says nothing about them. It goes on
    following the room and the rules, unless it was their own already.
    """
    usual = usual_window(term, attendance)
    has_own_start = times.start != usual.start or times.start == attendance.own_start
    has_own_end = times.end != usual.end or times.end == attendance.own_end
    attendance = replace(attendance, role=role or attendance.role)
    if has_own_start and has_own_end:
        return mark_worked(term, attendance, times, own_ends=OwnEnds.BOTH)
    if has_own_start:
        return mark_worked(term, attendance, times, own_ends=OwnEnds.START)
    if has_own_end:
        return mark_worked(term, attendance, times, own_ends=OwnEnds.END)
    return mark_worked(term, attendance)


def mark_worked(
    term: Term,
    attendance: Attendance,
    actual: Window | None = None,
    *,
    own_ends: OwnEnds | None = None,
) -> Term:
    """The term with the person marked as working the `actual` times, or as planned if None.

    Someone who was marked absent is put back on the other work, or in the seat, if that still
    exists. A shift that is put back is locked, and overstaffs the post if a stand-in has the seat.
    Raises `StaleError` if that shift would break a rule that can't be overridden.
    """
    others = _attendance_except(term, attendance)
    if attendance.absent:
        term = _reinstate(term, attendance, others)
    worked = replace(attendance, absent=False, actual=actual, own_ends=own_ends)
    recorded = term.with_shifts(term.shifts, {*others, worked})
    if actual or term.has_begun(attendance.exam.start):
        return recorded
    has_no_duty = (worked, None) in pair_with_duties(recorded, attendance.payee.id)
    if has_no_duty:
        return recorded  # The plan doesn't have this work, so only the record tells of it.
    # A coming duty that is to be worked as planned needs no attendance record.
    return term.with_shifts(term.shifts, others)


def _attendance_except(term: Term, attendance: Attendance) -> set[Attendance]:
    """The term's attendance records, less any for the same person, duty and day as `attendance`."""
    superseded = set()
    for stored, duty in pair_with_duties(term, attendance.payee.id):
        if stored is None:
            continue
        duty_id = duty.id if duty else stored.post_id
        day = duty.day if duty else stored.day
        if duty_id == attendance.post_id and day == attendance.day:
            superseded.add(stored)
    return set(term.attendance - superseded)


def _post_of(term: Term, attendance: Attendance) -> Post | None:
    """The post that an attendance record is for, unless it is gone or has moved to another day."""
    post = term.post.get(attendance.post_id)
    return post if post and post.day == attendance.day else None


def _reinstate(term: Term, absence: Attendance, other_attendance: set[Attendance]) -> Term:
    """Puts an absent person back on their other work or in their seat, if that still exists."""
    if absence.other_work:
        return _back_on_other_work(term, absence)
    proctor = term.proctor.get(absence.payee.id)
    post = _post_of(term, absence)
    if proctor is None or post is None:
        return term
    no_longer_absent = term.with_shifts(term.shifts, other_attendance)
    return apply_moves(no_longer_absent, [Move(proctor, post)], override=True)


def _back_on_other_work(term: Term, absence: Attendance) -> Term:
    """Adds the person to the people of the work that they were absent from."""
    other_work = []
    for work in term.other_work:
        if has_id_and_day_of(absence, work):
            work = replace(work, people=tuple(sorted({*work.people, absence.payee.id})))
        other_work.append(work)
    return replace(term, other_work=tuple(other_work))


def attendance_at(term: Term, duty: Duty) -> set[Attendance]:
    """The stored attendance records for a duty, absences included."""
    person_ids = {a.payee.id for a in term.attendance if a.post_id == duty.id}
    found = set()
    for person_id in person_ids:
        for attendance, paired_duty in pair_with_duties(term, person_id):
            if attendance is None:
                continue
            if paired_duty:
                belongs = paired_duty.id == duty.id
            else:
                belongs = has_id_and_day_of(attendance, duty)
            if belongs:
                found.add(attendance)
    return found


def has_id_and_day_of(attendance: Attendance, duty: Duty) -> bool:
    return attendance.post_id == duty.id and attendance.day == duty.day


def drop_attendance_at(term: Term, duty: Duty) -> Term:
    """The term without the attendance records for a duty, and without any overrun there."""
    if overruns := _overruns_at(term, duty):
        term = replace(term, overruns=term.overruns - overruns)
    return term.with_shifts(term.shifts, term.attendance - attendance_at(term, duty))


def _overruns_at(term: Term, duty: Duty) -> set[Overrun]:
    return {each for each in term.overruns if each.post_id == duty.id and each.start == duty.start}


def with_attendance_moved(term: Term, old: Duty, new: Window) -> Term:
    """The term with a duty's records and overrun moved to new times. The duty itself is unchanged.

    An absence moves only if the duty has begun.
    """
    moving = attendance_at(term, old)
    if not term.has_begun(old.start):
        # Someone who can't come at one time has said nothing of another, so an absence stays put.
        moving = {attendance for attendance in moving if not attendance.absent}
    stated_later = _move_of_stated_times(term, old.window, new)
    moved = {_move_attendance(each, old.window, new, stated_later) for each in moving}
    if overruns := _overruns_at(term, old):
        moved_overruns = {
            Overrun(old.id, new.start, each.until + stated_later) for each in overruns
        }
        term = replace(term, overruns=(term.overruns - overruns) | moved_overruns)
    return term.with_shifts(term.shifts, (term.attendance - moving) | moved)


def _move_of_stated_times(term: Term, old: Window, new: Window) -> timedelta:
    """How far people's own times and an overrun move, when their duty moves from `old` to `new`.

    Times that were stated for work done were read from a clock, so they keep their time of day.
    They move with the start if they were entered ahead, or the duty goes to quite another time.
    """
    whole_days = new.start.date() - old.start.date()
    if term.has_begun(old.start) and _move_window(old, whole_days).overlaps(new):
        return whole_days
    return new.start - old.start


def _move_attendance(
    attendance: Attendance, old: Window, new: Window, stated_later: timedelta
) -> Attendance:
    """An attendance record as it is once its duty has moved from the `old` times to the `new`."""
    later = new.start - old.start
    exam = new
    if new.minutes == old.minutes:
        exam = _move_window(attendance.exam, later)
    moved = replace(attendance, exam=exam)
    if attendance.report:
        moved = replace(moved, report=attendance.report + later)
    if attendance.actual is None:
        return moved
    if attendance.own_ends:
        return replace(moved, actual=_move_window(attendance.actual, stated_later))
    # Formats 1 and 2 stored planned times along with stated ones, so both follow the plan.
    actual = _move_window(attendance.actual, later)
    if attendance.actual.end == attendance.exam.end and actual.start < exam.end:
        actual = Window(actual.start, exam.end)
    return replace(moved, actual=actual)


def _move_window(window: Window, later: timedelta) -> Window:
    return Window(window.start + later, window.end + later)
