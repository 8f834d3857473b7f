"""Recording until when a room ran over."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import record_own_times
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance, Overrun
from proctor_local.domain.room_sharing import posts_in_room_of
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import in_register_order, unsorted_register
from proctor_local.domain.work.worked_time import usual_window


def attendance_in_room(term: Term, post: Post) -> list[Attendance]:
    """The attendance records of everyone who works in the post's room and period, in any role.

    Planned attendance is included, and absences are not.
    """
    post_ids = {other.id for other in posts_in_room_of(term, post)}
    return in_register_order(
        attendance
        for attendance in unsorted_register(term)
        if attendance.post_id in post_ids and attendance.day == post.day and not attendance.absent
    )


def record_overrun(term: Term, post: Post, until: datetime) -> Term:
    """The term in which the post's room ended at `until`, whatever was said of the room before.

    An `until` that is the post's planned end takes an overrun back. Someone who has an end of their
    own keeps that end.
    """
    term = _without_ends_copied_from_room(term, attendance_in_room(term, post))
    post_ids = {other.id for other in posts_in_room_of(term, post)}
    overruns = {
        overrun
        for overrun in term.overruns
        if overrun.post_id not in post_ids or overrun.start != post.start
    }
    if until > post.end:
        # By post and not by name, so that no later change of rooms can reach the hours worked.
        overruns.update(Overrun(post_id, post.start, until) for post_id in post_ids)
    return replace(term, overruns=frozenset(overruns))


def people_with_own_end(term: Term, post: Post) -> list[Attendance]:
    """The attendance records in the post's room whose end an overrun would not change."""
    in_room = attendance_in_room(term, post)
    return [each for each in in_room if each.own_end and not _is_end_of_room(term, each, in_room)]


def _without_ends_copied_from_room(term: Term, in_room: Sequence[Attendance]) -> Term:
    """The term in which each record whose end only repeats the room's follows the room."""
    copied = [each for each in in_room if _is_end_of_room(term, each, in_room)]
    for attendance in copied:
        assert attendance.actual
        without_times = replace(attendance, actual=None)
        times = Window(attendance.actual.start, usual_window(term, attendance).end)
        term = record_own_times(term, without_times, times)
    return term


def _is_end_of_room(term: Term, attendance: Attendance, in_room: Sequence[Attendance]) -> bool:
    """Whether a record that doesn't say which of its times are the person's has the room's end.

    Formats 1 and 2 stored both times for a late start, and copied an overrun into every record. So
    an end is taken as the room's if it is as planned, or is later and everyone there has it.
    """
    if attendance.actual is None or attendance.own_ends is not None:
        return False
    end = attendance.actual.end
    usual_end = usual_window(term, attendance).end
    if end <= usual_end:
        return end == usual_end
    stayed_on = [other for other in in_room if not _left_early(other)]
    overruns = {_time_past_usual_end(term, other) for other in stayed_on}
    return len(overruns) == 1


def _left_early(attendance: Attendance) -> bool:
    return attendance.own_end is not None and attendance.own_end < attendance.exam.end


def _time_past_usual_end(term: Term, attendance: Attendance) -> timedelta:
    if attendance.own_end is None:
        return timedelta()
    return attendance.own_end - usual_window(term, attendance).end
