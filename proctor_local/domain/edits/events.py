"""Moving whole periods, with their proctors, as one edit."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta

from proctor_local.domain.edits.attendance import drop_attendance_at
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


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
