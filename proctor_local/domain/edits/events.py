"""Events that touch many seats, each as one edit: moving whole periods, and a room's overrun."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import drop_attendance_at, mark_worked
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.pay.tariff import paid_window
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import in_register_order, unsorted_register


def move_periods(term: Term, periods: Sequence[datetime], later: timedelta) -> Term:
    """The term with every post of these periods moved by `later`, together with its proctors.

    A post that had begun counts as never having taken place, so its attendance records are dropped.
    """
    posts = dict(term.post)
    for post in _posts_in(term, periods):
        if term.has_begun(post.start):
            term = drop_attendance_at(term, post)
        posts[post.id] = replace(post, start=post.start + later)
    return with_posts(term, posts.values())


def posts_in_the_way(term: Term, periods: Sequence[datetime], later: timedelta) -> list[Post]:
    """The posts with exams whose room would be double-booked if these periods moved by `later`."""
    moved = [replace(post, start=post.start + later) for post in _posts_in(term, periods)]
    days = {post.day for post in moved}
    staying = [post for post in term.posts if post.day in days and post.start not in periods]
    return [
        post
        for post in staying
        if post.exams and any(_overlap_in_one_room(post, other) for other in moved)
    ]


def _posts_in(term: Term, periods: Sequence[datetime]) -> list[Post]:
    return [post for period in periods for post in term.periods[period]]


def _overlap_in_one_room(one: Post, other: Post) -> bool:
    return one.key.place == other.key.place and one.window.overlaps(other.window)


def attendance_in_room(term: Term, post: Post) -> list[Attendance]:
    """The attendance records of everyone who works in the post's room and period, in any role.

    Planned attendance is included, and absences are not.
    """
    post_ids = {other.id for other in term.periods[post.start] if other.key.place == post.key.place}
    return in_register_order(
        attendance
        for attendance in unsorted_register(term)
        if attendance.post_id in post_ids and attendance.day == post.day and not attendance.absent
    )


def record_overrun(term: Term, post: Post, until: datetime) -> Term:
    """The term with the people in the post's room paid for an exam that ran on to `until`.

    Paid time after an exam, if a pay rule gives any, follows `until`. Someone who left before the
    planned end, or who is paid for longer already, keeps their times.
    """
    for attendance in attendance_in_room(term, post):
        paid = paid_window(term, attendance)
        paid_as_planned = paid_window(term, replace(attendance, actual=None))
        paid_time_after_exam = paid_as_planned.end - attendance.exam.end
        new_end = until + paid_time_after_exam
        if attendance.exam.end <= paid.end < new_end:
            term = mark_worked(term, attendance, Window(paid.start, new_end))
    return term
