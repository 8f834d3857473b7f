"""Calling off: a proctor says that they can't come, and is taken off their shifts."""

from collections.abc import Iterable
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.edits.attendance import mark_absent
from proctor_local.domain.edits.reassign import require_shift, stranded_riders
from proctor_local.domain.edits.staff import cant_come
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock, short_day
from proctor_local.domain.work.register import register_of


class AwayFor(StrEnum):
    """How long a proctor who can't come to a shift will be away."""

    SHIFT = "shift"
    DAY = "day"
    REST_OF_TERM = "term"


class TimeAway(NamedTuple):
    """The time for which a proctor has called off."""

    window: Window
    words: str
    """The time as it reads after "can't come", such as "on Mon 14 Apr"."""


def time_away(term: Term, post: Post, away_for: AwayFor) -> TimeAway:
    """The time that a proctor will be away, if the first shift that they miss is at `post`."""
    if away_for is AwayFor.REST_OF_TERM:
        return TimeAway(Window(post.start, datetime.max), f"from {day_and_clock(post.start)} on")
    if away_for is AwayFor.DAY:
        return TimeAway(_rest_of_the_day(term, post), f"on {short_day(post.day)}")
    return TimeAway(post.window, f"on {day_and_clock(post.start)}")


def _rest_of_the_day(term: Term, post: Post) -> Window:
    """The part of the post's day that is still to come, widened to include the whole post.

    An earlier shift that has begun lies outside this window, since it may have been worked.
    """
    day = whole_day(post.day)
    still_to_come_from = max(day.start, term.now.replace(microsecond=0))
    return Window(min(post.start, still_to_come_from), max(day.end, post.end))


def call_off_shift(term: Term, proctor: Proctor, post: Post, away: Window) -> Term:
    """Make a proctor unavailable during `away`, and take them off the shifts to come in that time.

    If their shift at `post` has begun, they are marked absent from it. Other shifts that have
    begun stay. Raises `StaleError` if the proctor no longer has the shift at `post`.
    """
    require_shift(term, proctor, post)
    term = cant_come(term, term.proctor[proctor.id], away)
    if term.has_begun(post.start):
        return mark_absent_from(term, proctor.id, [post])
    return term


def mark_absent_from(term: Term, proctor_id: str, posts: Iterable[Post]) -> Term:
    """Mark a proctor absent from each of these posts, at all of which they must have a shift."""
    for post in posts:
        attendance = next(
            attendance
            for attendance in register_of(term, proctor_id)
            if attendance.post_id == post.id and attendance.day == post.day
        )
        term = mark_absent(term, attendance)
    return term


def posts_given_up(before: Term, after: Term, proctor: Proctor) -> list[Post]:
    """The posts at which a proctor had a shift before an edit, and has none after the edit."""
    return [post for post in before.duties[proctor.id] if not after.shift(proctor.id, post.id)]


def riders_left_behind(term: Term, proctor: Proctor, given_up: Iterable[Post]) -> list[Proctor]:
    """The members of a proctor's carpool who still work in a period that the proctor gave up.

    `term` is the term after the proctor was taken off the posts in `given_up`.
    """
    riders = {}
    for post in given_up:
        for rider, _ in stranded_riders(term, proctor, post.start):
            riders[rider.id] = rider
    return list(riders.values())
