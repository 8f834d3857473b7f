"""Calling off: a proctor says that they can't come, and is taken off their duties."""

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
from proctor_local.domain.work.duties import Duty, duties_of, duties_starting_during, without_duties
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
    """Make a proctor unavailable during `away`, and take them off the duties to come in that time.

    If their shift at `post` has begun, they are marked absent from it. Other duties that have
    begun stay. Raises `StaleError` if the proctor no longer has the shift at `post`.
    """
    require_shift(term, proctor, post)
    if away.end == datetime.max:
        term = without_duties(term, proctor.id, _other_work_ahead_of(term, proctor, post))
    term = cant_come(term, term.proctor[proctor.id], away)
    if term.has_begun(post.start):
        return mark_absent_from(term, proctor.id, [post])
    return term


def _other_work_ahead_of(term: Term, proctor: Proctor, post: Post) -> list[Duty]:
    """The proctor's coming other work on the post's day, unless they have an earlier shift then."""
    earlier = duties_starting_during(
        term, proctor.id, Window(whole_day(post.day).start, post.start)
    )
    if any(isinstance(duty, Post) for duty in earlier):
        return []
    return [duty for duty in earlier if not term.has_begun(duty.start)]


def duties_in_doubt(term: Term, proctor: Proctor, away: Window) -> list[Duty]:
    """The duties to ask about, after a proctor was taken off those that start during `away`.

    Those are the duties in that time which had begun. If the proctor has no other shift left on
    their first day away, that day's other work, such as a briefing, is in doubt too.
    """
    in_doubt = duties_starting_during(term, proctor.id, away)
    first_day = away.start.date()
    others = [duty for duty in duties_of(term, proctor.id) if duty not in in_doubt]
    that_day = [duty for duty in others if duty.day == first_day]
    if any(isinstance(duty, Post) for duty in that_day):
        return in_doubt
    return sorted([*that_day, *in_doubt], key=lambda duty: duty.start)


def mark_absent_from(term: Term, proctor_id: str, duties: Iterable[Duty]) -> Term:
    """Mark a proctor absent from each of these duties, all of which must be theirs."""
    for duty in duties:
        attendance = next(
            attendance
            for attendance in register_of(term, proctor_id)
            if attendance.post_id == duty.id and attendance.day == duty.day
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
