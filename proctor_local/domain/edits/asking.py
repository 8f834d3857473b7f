"""Days that come into a term after people have given their availability.

Not having been asked about a day is not a no. A shift that moves to such a day stays, and is to be
confirmed until its proctor has been asked.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


def with_new_days(before: Term, after: Term) -> Term:
    """`after`, with the exam days that it has gained over `before` noted as not asked about.

    Each proctor is made free for their own shifts on days that they weren't asked about. People
    who have given no availability at all are left alone.
    """
    answered = [proctor for proctor in after.proctors if proctor.availability is not None]
    new_days = [
        day
        for day in _gained_days(before, after)
        if not any(_form_shows_free_on(proctor, day) for proctor in answered)
    ]
    changed = {}
    for proctor in answered:
        updated = _with_days_not_asked(after, proctor, new_days)
        if updated is not proctor:
            changed[proctor.id] = updated
    if not changed:
        return after
    return replace(after, proctors=tuple(changed.get(p.id, p) for p in after.proctors))


def _gained_days(before: Term, after: Term) -> list[Window]:
    """The days with posts in `after` and none in `before`. A first timetable gains no days."""
    if not before.posts:
        return []
    return [whole_day(day) for day in after.days if day not in before.days]


def _form_shows_free_on(proctor: Proctor, day: Window) -> bool:
    """Whether a form shows the proctor as free on the day, as when it asked about a spare date.

    That shows that everyone was asked. Times that were entered by hand or assumed show nothing of
    the kind, and nor does an availability that reaches back for ever.
    """
    free = proctor.availability
    if free is None or free.free_at(datetime.min) or not free.touches(day):
        return False
    not_from_a_form = proctor.answered_by_hand.windows + proctor.not_asked.windows
    return free.without(not_from_a_form).touches(day)


def _with_days_not_asked(term: Term, proctor: Proctor, new_days: Iterable[Window]) -> Proctor:
    """The proctor, noted as not asked about each new day on which they offer no time.

    They are made free for their shifts on all such days. If nothing changes, the very same object
    is returned.
    """
    offered = term.offered(proctor)
    silent_days = [day for day in new_days if not offered.touches(day)]
    not_asked = proctor.not_asked.plus(silent_days).without(proctor.answered_by_hand.windows)
    if not not_asked.windows:
        return proctor
    assumed = [post.window for post in term.duties[proctor.id] if not_asked.free_at(post.start)]
    free = offered.plus(assumed)
    if not_asked == proctor.not_asked and free == proctor.availability:
        return proctor
    return replace(proctor, not_asked=not_asked, availability=free)


def posts_to_confirm(term: Term, proctor: Proctor) -> list[Post]:
    """The proctor's coming posts that start at a time that they haven't been asked about."""
    if not proctor.not_asked.windows:
        return []
    return [
        post
        for post in term.duties[proctor.id]
        if proctor.not_asked.free_at(post.start) and not term.has_begun(post.start)
    ]
