"""Released names of `domain` that were replaced.

The released functions took the present time as an argument, `now`. A term carries it in `as_of`.
A "trial" is a term with which the office only tries the program out, on exams that are over.
"""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime

from proctor_local.compat.adapters.arguments import with_released_arguments
from proctor_local.domain.edits import attendance as attendance_edits
from proctor_local.domain.edits.revision.pairing import (
    apply_room_renames_and_merges,
    pair_up,
    sources_of,
)
from proctor_local.domain.edits.revision.revising import TimetableIntake
from proctor_local.domain.pay import PayPeriod
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term
from proctor_local.domain.work import past, register
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.worked_time import worked_window

Check = Callable[[Term, Proctor, Post, Sequence[Post]], str]
"""A hard rule as it was released: why a proctor may not hold a post beside their others, or ""."""

as_planned = with_released_arguments(register.planned_attendance, post="duty")
mark_absent = with_released_arguments(attendance_edits.mark_absent, entry="attendance")
mark_worked = with_released_arguments(attendance_edits.mark_worked, entry="attendance")
paid_window = with_released_arguments(worked_window, entry="attendance")

# Properties of `Term`.
marks = property(lambda term: term.attendance_by_person)
open_periods = property(lambda term: term.eligible_periods)
usual_shift_minutes = property(lambda term: term.mean_shift_minutes)


def status(self: PayPeriod, today: date) -> str:
    """Serves `PayPeriod.status`: the pay period's state as a word, such as "Open"."""
    return self.state_on(today).label


def keep_worked_hours(before: Term, after: Term, now: datetime) -> Term:
    """`after`, with an attendance record for each past shift of `before` that an edit took away.

    The store does this by itself for every change.
    """
    recorded = record_begun_shifts(before.at(max(now, before.as_of)))
    lost = {
        attendance
        for attendance in register.register(recorded)
        if is_over(before, attendance.exam.start, now)
        and before.shift(attendance.payee.id, attendance.post_id)
        and not _is_accounted_for(after, attendance)
    }
    if not lost:
        return after
    return after.with_shifts(after.shifts, after.attendance | lost)


def _is_accounted_for(term: Term, attendance: Attendance) -> bool:
    """Whether the person still has the record's shift, or a stored record with the same start."""
    posts = term.duties.get(attendance.payee.id, ())
    if any(register.is_attendance_for(attendance, post) for post in posts):
        return True
    stored = term.attendance_by_person.get(attendance.payee.id, ())
    return any(other.exam.start == attendance.exam.start for other in stored)


def is_over(term: Term, period: datetime, now: datetime) -> bool:
    """Whether a period has begun by `now`, or lies in a closed pay period."""
    return term.at(now).has_begun(period) or past.is_pay_closed(term, period.date())


def could_be_a_trial(term: Term, now: datetime) -> bool:
    """Whether the term has posts, all of which start by `now` and may still be staffed."""
    all_in_the_past = bool(term.posts) and all(start <= now for start in term.periods)
    return all_in_the_past and may_staff_the_past(term, now)


def may_staff_the_past(term: Term, now: datetime) -> bool:
    """Whether the solver may fill past periods.

    It may if nothing shows that they were worked, or if the term is, or may be declared, a trial.
    """
    has_unlocked_shifts = bool(term.shifts - term.locks)
    if not (has_unlocked_shifts or term.attendance or term.closed_weeks):
        return True
    return past.is_trial(term) or past.may_ask_about_trial(term.at(now))


def periods_held(term: Term, now: datetime) -> frozenset[datetime]:
    """The periods that have begun by `now`. A term that could be a trial has none."""
    if could_be_a_trial(term, now):
        return frozenset()
    return frozenset(filter(term.at(now).has_begun, term.periods))


def posts_ended(term: Term, now: datetime) -> set[str]:
    """The ids of the posts that have ended by `now`. A term that could be a trial has none."""
    if could_be_a_trial(term, now):
        return set()
    return past.ended_post_ids(term.at(now))


def past_of(term: Term, now: datetime) -> past.Past:
    """What the solver must leave alone: nothing, if the term has no shifts and could be a trial."""
    if not term.shifts and could_be_a_trial(term, now):
        return past.NO_PAST
    return past.settled_past(term.at(now))


def revise_timetable(
    term: Term, posts: Iterable[Post], *, whole: bool, held: Collection[datetime] = ()
) -> Term:
    """The term with `posts` as its `whole` new timetable, or else added to its timetable.

    All the term's sources count as one, and whatever was changed by hand stays. Periods up to the
    last of those in `held` count as begun.
    """
    term_then = term.at(max([term.as_of, *held]))
    rows = apply_room_renames_and_merges(term, posts)
    sources = sources_of(term)
    all_sources = Source("", tuple(row for source in sources for row in source.posts))
    intake = TimetableIntake(term_then, "the timetable", decide=lambda conflict: False)
    if whole:
        revised = intake.revise(pair_up(term_then, all_sources, rows), sources)
    else:
        revised = intake.add(rows)
    if not term.sources:
        revised = replace(revised, sources=())
    return replace(revised, as_of=term.as_of)
