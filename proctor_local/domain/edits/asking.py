"""Not asked is not no: a shift that moves to a new date stays, until its proctor is asked."""

from dataclasses import replace
from datetime import datetime

from proctor_local.domain.availability import Window, whole_day
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


def with_new_days(before: Term, after: Term) -> Term:
    """Someone's silence about a new day is taken for a yes to the shifts that moved there."""
    answered = [p for p in after.proctors if p.availability is not None]
    days = [whole_day(day) for day in after.days if before.posts and day not in before.days]
    days = [d for d in days if not any(_was_asked(proctor, d) for proctor in answered)]
    changed = {}
    for proctor in answered:
        known = (day for day in days if not after.offered(proctor).touches(day))
        unasked = proctor.not_asked.plus(known).without(proctor.answered_by_hand.windows)
        if unasked.windows:
            moved = (p.window for p in after.duties[proctor.id] if unasked.free_at(p.start))
            free = after.offered(proctor).plus(moved)
            if (unasked, free) != (proctor.not_asked, proctor.availability):
                changed[proctor.id] = replace(proctor, not_asked=unasked, availability=free)
    if not changed:
        return after
    return replace(after, proctors=tuple(changed.get(p.id, p) for p in after.proctors))


def _was_asked(proctor: Proctor, day: Window) -> bool:
    """As a form may have asked about a spare date. What was typed in speaks for one person."""
    if proctor.availability is None or proctor.availability.free_at(datetime.min):
        return False
    typed = (*proctor.answered_by_hand.windows, *proctor.not_asked.windows)
    return proctor.availability.touches(day) and proctor.availability.without(typed).touches(day)


def to_be_confirmed(term: Term, proctor: Proctor) -> list[Post]:
    duties = term.duties[proctor.id] if proctor.not_asked.windows else []
    return [p for p in duties if proctor.not_asked.free_at(p.start) and not term.has_begun(p.start)]
