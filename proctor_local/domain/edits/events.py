"""One event that touches many seats, as one edit."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.edits.exam_edits import drop_attendance_at
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.pay.payroll import paid_window
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import in_register_order, unsorted_register


def move_periods(term: Term, periods: Sequence[datetime], later: timedelta) -> Term:
    """These sittings move, and their people with them. Any that has begun was not held."""
    moving = [post for period in periods for post in term.periods[period]]
    for post in (post for post in moving if term.has_begun(post.start)):
        term = drop_attendance_at(term, post)
    moved = {post.id: replace(post, start=post.start + later) for post in moving}
    return with_posts(term, {**term.post, **moved}.values())


def posts_in_the_way(term: Term, periods: Sequence[datetime], later: timedelta) -> list[Post]:
    """The exams that would be in the way of those that move."""
    moving = [replace(p, start=p.start + later) for start in periods for p in term.periods[start]]
    days = {post.day for post in moving}
    return [
        there
        for there in term.posts
        if there.day in days and there.start not in periods and there.exams
        if any(p.key.place == there.key.place and p.window.overlaps(there.window) for p in moving)
    ]


def attendance_in_room(term: Term, post: Post) -> list[Attendance]:
    """Everyone who works there then, in whatever role."""
    there = {other.id for other in term.periods[post.start] if other.key.place == post.key.place}
    return in_register_order(
        e
        for e in unsorted_register(term)
        if e.post_id in there and e.day == post.day and not e.absent
    )


def record_overrun(term: Term, post: Post, until: datetime) -> Term:
    """Whoever stayed to the end is paid to the new end, and for any time after an exam."""
    for entry in attendance_in_room(term, post):
        planned, paid = paid_window(term, replace(entry, actual=None)), paid_window(term, entry)
        end = until + (planned.end - entry.exam.end)
        if entry.exam.end <= paid.end < end:
            term = mark_worked(term, entry, Window(paid.start, end))
    return term
