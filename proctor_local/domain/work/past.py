"""Which part of a term is past: what has begun, has ended or is in a closed pay period.

An office may try the program out on the timetable of exams that are already over. In such a trial,
those exams don't count as begun, so they can still be staffed.
"""

from dataclasses import dataclass, replace
from datetime import date, datetime

from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import ClosedPayPeriod
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Past:
    """The part of a term that the solver leaves alone when it makes or repairs a schedule."""

    periods: frozenset[datetime] = frozenset()
    """The start times at which nobody may be added or taken away."""
    shifts: frozenset[Shift] = frozenset()
    """The shifts that must stay. Some may be outside `periods`."""


NO_PAST = Past()


def closed_pay_period_of(term: Term, day: date) -> ClosedPayPeriod | None:
    """The closed pay period that has this day, or None if the day's pay is still open."""
    for closed in term.closed_weeks:
        if closed.covers(day):
            return closed
    return None


def is_pay_closed(term: Term, day: date) -> bool:
    return closed_pay_period_of(term, day) is not None


def settled_past(term: Term) -> Past:
    """The periods that are begun or in closed pay, their shifts, and shifts with actual times."""
    periods = frozenset(
        start
        for start in term.periods
        if term.has_begun(start) or is_pay_closed(term, start.date())
    )
    with_actual_times = {(a.payee.id, a.post_id) for a in term.attendance if a.actual}
    shifts = frozenset(
        shift
        for shift in term.shifts
        if term.post[shift.post_id].start in periods
        or (shift.proctor_id, shift.post_id) in with_actual_times
    )
    return Past(periods, shifts)


def has_ended(term: Term, post: Post) -> bool:
    """Whether the post's exams are over, so that it is too late to staff it."""
    return post.end <= term.as_of and term.has_begun(post.start)


def is_under_way(term: Term, post: Post) -> bool:
    """Whether the post's exams have begun, and aren't over."""
    return post.end > term.as_of and term.has_begun(post.start)


def ended_post_ids(term: Term) -> set[str]:
    """The ids of the posts whose exams are over, so that it is too late to staff them."""
    return {post.id for post in term.posts if has_ended(term, post)}


def is_trial(term: Term) -> bool:
    """Whether the office has said that it is only trying the program out with this term."""
    until = term.settings.tried_out_until
    return until is not None and until > datetime.min


def may_ask_about_trial(term: Term) -> bool:
    """Whether to ask the office if the term is only a trial.

    That is so if an exam has begun and the office hasn't answered yet, unless the term is plainly
    real. It is real if it has an absence, actual times, an overrun or closed pay. It is also real
    if it has exams still to come and an unlocked shift, which shows that a schedule is in use.
    """
    if term.settings.tried_out_until is not None or term.closed_weeks or term.overruns:
        return False
    if any(attendance.absent or attendance.actual for attendance in term.attendance):
        return False
    begun = [term.has_begun(start) for start in term.periods]
    if not any(begun):
        return False
    return all(begun) or term.shifts == term.locks


def with_trial_answer(term: Term, *, trial: bool) -> Term:
    """The term with the office's answer. In a trial, the exams up to now don't count as begun."""
    until = term.as_of if trial else datetime.min
    return term.with_settings(replace(term.settings, tried_out_until=until))
