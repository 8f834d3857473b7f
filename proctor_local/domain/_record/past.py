"""The part of a term that is over, which nothing automatic may change or erase."""

from dataclasses import dataclass
from datetime import date, datetime

from proctor_local.domain.posts import Shift
from proctor_local.domain.records import ClosedWeek
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Past:
    periods: frozenset[datetime] = frozenset()
    shifts: frozenset[Shift] = frozenset()


NO_PAST = Past()


def closed_week_of(term: Term, day: date) -> ClosedWeek | None:
    return next((week for week in term.closed_weeks if week.first <= day <= week.last), None)


def in_closed_week(term: Term, day: date) -> bool:
    return closed_week_of(term, day) is not None


def is_over(term: Term, period: datetime, now: datetime) -> bool:
    return period <= now or in_closed_week(term, period.date())


def could_be_a_trial(term: Term, now: datetime) -> bool:
    """An old timetable with no attendance or pay recorded may be only for trying things out."""
    all_over = all(period <= now for period in term.periods)
    return bool(term.posts) and all_over and not (term.attendance or term.closed_weeks)


def periods_held(term: Term, now: datetime) -> frozenset[datetime]:
    """The periods that have begun, unless the term could be a trial."""
    if could_be_a_trial(term, now):
        return frozenset()
    return frozenset(period for period in term.periods if period <= now)


def posts_ended(term: Term, now: datetime) -> set[str]:
    """The ids of the posts about which nothing can be done any more."""
    held = periods_held(term, now)
    return {post.id for period in held for post in term.periods[period] if post.end <= now}


def may_staff_the_past(term: Term, now: datetime) -> bool:
    """At the user's word, where no worked shift is known to be at stake."""
    first_schedule = not (term.shifts - term.locks or term.attendance or term.closed_weeks)
    return first_schedule or could_be_a_trial(term, now)


def past_of(term: Term, now: datetime) -> Past:
    """An old timetable with no schedule yet has no past."""
    if not term.shifts - term.locks and could_be_a_trial(term, now):
        return NO_PAST
    periods = frozenset(period for period in term.periods if is_over(term, period, now))
    marked = {(mark.payee.id, mark.post_id) for mark in term.attendance}
    worked = (
        shift
        for shift in term.shifts
        if term.post[shift.post_id].start in periods or (shift.proctor_id, shift.post_id) in marked
    )
    return Past(periods, frozenset(worked))
