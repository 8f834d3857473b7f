"""Released names of `domain` that were replaced."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from datetime import date, datetime

from proctor_local.domain.edits.revision.pairing import in_todays_rooms, pair_up, sources_of
from proctor_local.domain.edits.revision.revising import TimetableIntake
from proctor_local.domain.pay import PayPeriod
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term
from proctor_local.domain.work import past, register
from proctor_local.domain.work.recording import record_begun_shifts

Check = Callable[[Term, Proctor, Post, Sequence[Post]], str]
marks = property(lambda term: term.attendance_by_person)


def status(self: PayPeriod, today: date) -> str:
    return self.state_on(today).label


def keep_worked_hours(before: Term, after: Term, now: datetime) -> Term:
    """The store now does this for every change."""
    worked = record_begun_shifts(before.at(max(now, before.as_of)))
    kept = {
        mark
        for mark in register.register(worked)
        if is_over(before, mark.exam.start, now)
        and before.shift(mark.payee.id, mark.post_id)
        and not any(
            register.is_attendance_for(mark, post) for post in after.duties.get(mark.payee.id, ())
        )
        and all(
            old.exam.start != mark.exam.start
            for old in after.attendance_by_person.get(mark.payee.id, ())
        )
    }
    return after.with_shifts(after.shifts, after.attendance | kept) if kept else after


def is_over(term: Term, period: datetime, now: datetime) -> bool:
    return term.at(now).has_begun(period) or past.is_pay_closed(term, period.date())


def could_be_a_trial(term: Term, now: datetime) -> bool:
    return (
        all(start <= now for start in term.periods)
        and may_staff_the_past(term, now)
        and bool(term.posts)
    )


def may_staff_the_past(term: Term, now: datetime) -> bool:
    unmarked = not (term.shifts - term.locks or term.attendance or term.closed_weeks)
    return unmarked or past.is_trial(term) or past.may_ask_about_trial(term.at(now))


def periods_held(term: Term, now: datetime) -> frozenset[datetime]:
    if could_be_a_trial(term, now):
        return frozenset()
    return frozenset(filter(term.at(now).has_begun, term.periods))


def posts_ended(term: Term, now: datetime) -> set[str]:
    return set() if could_be_a_trial(term, now) else past.ended_post_ids(term.at(now))


def past_of(term: Term, now: datetime) -> past.Past:
    unscheduled = not term.shifts and could_be_a_trial(term, now)
    return past.NO_PAST if unscheduled else past.settled_past(term.at(now))


def revise_timetable(
    term: Term, posts: Iterable[Post], *, whole: bool, held: Collection[datetime] = ()
) -> Term:
    """All the term's sources count as one, and whatever was changed by hand stays."""
    term_then = term.at(max([term.as_of, *held]))
    rows, sources = in_todays_rooms(term, posts), sources_of(term)
    intake = TimetableIntake(term_then, "the timetable", lambda _: False)
    everything = Source("", tuple(post for source in sources for post in source.posts))
    new = (
        intake.revise(pair_up(term_then, everything, rows), sources) if whole else intake.add(rows)
    )
    return replace(new, sources=new.sources if term.sources else (), as_of=term.as_of)
