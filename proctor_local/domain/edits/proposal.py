"""Laying a solver's schedule over a term that may have been edited while the solver ran."""

from collections.abc import Iterator

from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.checking import breaches, objections
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import Past


def lay_schedule_over(started_from: Term, solved: Term, current: Term, past: Past) -> Term:
    """`current`, with the schedule that a solver made from `started_from` and gave as `solved`.

    Locked shifts, the `past`, and every edit that was made since `started_from` stay. A proposed
    shift is left out if its post is now full, if it now breaks a hard rule, or if it would now
    split a carpool.
    """
    added_by_hand = current.shifts - started_from.shifts
    fixed = current.with_shifts(current.locks | past.shifts | added_by_hand)
    gone_or_changed = _with_flags_cleared(started_from.shifts - current.shifts)
    removed_by_hand = gone_or_changed - _with_flags_cleared(current.shifts)
    proposed = [
        shift for shift in _proposed_shifts(solved, current, past) if shift not in removed_by_hand
    ]
    accepted = _shifts_that_fit(fixed, proposed)
    combined = current.with_shifts(fixed.shifts | accepted)
    newly_split = _shifts_splitting_a_carpool(combined) - _shifts_splitting_a_carpool(solved)
    return combined.with_shifts(combined.shifts - (accepted & newly_split))


def _with_flags_cleared(shifts: frozenset[Shift]) -> set[Shift]:
    """Each of the shifts as a solver would propose it: neither locked nor overridden."""
    return {Shift(shift.proctor_id, shift.post_id) for shift in shifts}


def _proposed_shifts(solved: Term, current: Term, past: Past) -> Iterator[Shift]:
    """The solver's unlocked shifts whose proctor and post still exist, outside the past."""
    for post_id, shifts in solved.staff.items():
        post = current.post.get(post_id)
        if post is None or post.start in past.periods:
            continue
        for shift in shifts:
            if shift.proctor_id in current.proctor and not shift.locked:
                yield shift


def _shifts_that_fit(fixed: Term, proposed: list[Shift]) -> set[Shift]:
    """The proposed shifts that, added one by one, find an open seat and break no hard rule.

    The carpool rule is ignored, as it can be judged only when all the shifts are in.
    """
    duties = {proctor_id: list(posts) for proctor_id, posts in fixed.duties.items()}
    staff = {post.id: fixed.proctors_at(post) for post in fixed.posts}
    accepted = set()
    for shift in proposed:
        proctor = fixed.proctor[shift.proctor_id]
        post = fixed.post[shift.post_id]
        if len(staff[post.id]) >= post.seats:
            continue
        found = objections(fixed, proctor, post, duties[proctor.id], beside=staff[post.id])
        if all(breach.rule is Rule.CARPOOL_TOGETHER for breach in found):
            duties[proctor.id].append(post)
            staff[post.id].append(proctor)
            accepted.add(shift)
    return accepted


def _shifts_splitting_a_carpool(term: Term) -> set[Shift]:
    """The shifts of people whose carpool isn't all working in that period."""
    return {
        Shift(breach.proctor.id, breach.post.id)
        for breach in breaches(term)
        if breach.rule is Rule.CARPOOL_TOGETHER and breach.proctor
    }
