"""The part of a term that Assign and Repair leave alone."""

from dataclasses import dataclass, replace
from datetime import date, datetime

from proctor_local.domain.posts import Shift
from proctor_local.domain.records import ClosedPayPeriod
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Past:
    periods: frozenset[datetime] = frozenset()
    shifts: frozenset[Shift] = frozenset()


NO_PAST = Past()


def closed_pay_period_of(term: Term, day: date) -> ClosedPayPeriod | None:
    return next((week for week in term.closed_weeks if week.covers(day)), None)


def is_pay_closed(term: Term, day: date) -> bool:
    return closed_pay_period_of(term, day) is not None


def settled_past(term: Term) -> Past:
    """What has begun, what has been paid, and any shift whose times were entered ahead."""
    periods = frozenset(
        start
        for start in term.periods
        if term.has_begun(start) or is_pay_closed(term, start.date())
    )
    timed = {(mark.payee.id, mark.post_id) for mark in term.attendance if mark.actual}
    kept = (
        shift
        for shift in term.shifts
        if term.post[shift.post_id].start in periods or (shift.proctor_id, shift.post_id) in timed
    )
    return Past(periods, frozenset(kept))


def ended_post_ids(term: Term) -> set[str]:
    """The ids of the posts that it is too late to staff."""
    begun = (posts for start, posts in term.periods.items() if term.has_begun(start))
    return {post.id for posts in begun for post in posts if post.end <= term.as_of}


def is_trial(term: Term) -> bool:
    return (term.settings.tried_out_until or datetime.min) > datetime.min


def may_ask_about_trial(term: Term) -> bool:
    """Only once, and never when attendance, pay or a running schedule shows the term to be real."""
    begun = [term.has_begun(start) for start in term.periods]
    marked = any(mark.absent or mark.actual for mark in term.attendance)
    if term.settings.tried_out_until or marked or term.closed_weeks or not any(begun):
        return False
    return all(begun) or term.shifts == term.locks


def with_trial_answer(term: Term, *, trial: bool) -> Term:
    until = term.as_of if trial else datetime.min
    return term.with_settings(replace(term.settings, tried_out_until=until))
