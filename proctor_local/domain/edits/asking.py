"""Exam days that come into a term after people have given their availability.

Not having been asked about a day is not a no. Such days are noted in `Proctor.not_asked`. A shift
that moves to one of them stays, and is listed as "to be confirmed" until its proctor answers.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date, datetime

from proctor_local.domain.availability import Availability, Offer, Window, whole_day
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


def with_new_days(before: Term, after: Term) -> Term:
    """`after`, with the exam days that it has gained over `before` noted as not asked about.

    If even one person's availability form offers such a day, the form must have asked about it, so
    the day is noted for nobody. Each proctor is made free for their own shifts on days that they
    weren't asked about. People who have given no availability at all are left alone.
    """
    new_days = [
        day
        for day in _gained_days(before, after)
        if not any(_form_shows_free_on(after, proctor, day) for proctor in after.proctors)
    ]
    proctors = tuple(_with_days_not_asked(after, proctor, new_days) for proctor in after.proctors)
    if proctors == after.proctors:
        return after
    return replace(after, proctors=proctors)


def _gained_days(before: Term, after: Term) -> list[Window]:
    """The days with posts in `after` and none in `before`. A first timetable gains no days."""
    if not before.posts:
        return []
    return [whole_day(day) for day in after.days if day not in before.days]


def _form_shows_free_on(term: Term, proctor: Proctor, day: Window) -> bool:
    """Whether the proctor's availability form offers any part of the day.

    A form may ask about a date that has no exams yet. Times that were entered by hand, or assumed
    for a moved shift, come from no form. Nor does the time of someone who is always free.
    """
    free = term.offered(proctor)
    if proctor.availability is None or _answers_every_day(free) or not free.touches(day):
        return False
    not_from_a_form = proctor.answered_by_hand.windows + proctor.not_asked.windows
    return free.without(not_from_a_form).touches(day)


def _answers_every_day(free: Availability) -> bool:
    """Whether the person said when they are not free, and so offered all other time."""
    return free.free_at(datetime.min)


def _with_days_not_asked(term: Term, proctor: Proctor, new_days: Iterable[Window]) -> Proctor:
    """The proctor, noted as not asked about each new day on which they offer no time.

    They are made free for their shifts on every day that is so noted, by this edit or an earlier
    one. Someone who has given no availability is left alone.
    """
    if proctor.availability is None:
        return proctor
    offered = term.offered(proctor)
    not_asked = proctor.not_asked
    if not _answers_every_day(offered):
        not_asked = not_asked.plus(day for day in new_days if not offered.touches(day))
    not_asked = not_asked.without(proctor.answered_by_hand.windows)
    if not not_asked.windows:
        return proctor
    shifts = [post.window for post in term.duties[proctor.id] if not_asked.contains(post.start)]
    assumed = Availability.of(shifts).without(offered.windows)
    if assumed.windows:
        proctor = term.restated(proctor, proctor.statements.with_hours(Offer(assumed), assumed))
    return replace(proctor, not_asked=not_asked)


def days_not_asked(term: Term, proctor: Proctor) -> list[date]:
    """The exam days with a period that the proctor hasn't been asked about."""
    if not proctor.not_asked.windows:
        return []
    return [
        day for day, starts in term.days.items() if any(map(proctor.not_asked.contains, starts))
    ]


def posts_to_confirm(term: Term, proctor: Proctor) -> list[Post]:
    """The proctor's coming posts that start at a time that they haven't been asked about."""
    if not proctor.not_asked.windows:
        return []
    return [
        post
        for post in term.duties[proctor.id]
        if proctor.not_asked.contains(post.start) and not term.has_begun(post.start)
    ]
