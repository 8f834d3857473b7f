"""Laying a solver's schedule over a term that may have been edited while it ran."""

from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.checking import breaches, objections
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import Past


def lay_schedule_over(started_from: Term, solved: Term, current: Term, past: Past) -> Term:
    """Every edit stays. A proposed shift that no longer fits gives way."""
    removed = {Shift(s.proctor_id, s.post_id) for s in started_from.shifts - current.shifts}
    removed -= {Shift(s.proctor_id, s.post_id) for s in current.shifts}
    edited = current.shifts - started_from.shifts
    base = current.with_shifts(current.locks | past.shifts | edited)
    duties = {who: list(posts) for who, posts in base.duties.items()}
    staff = {post.id: base.proctors_at(post) for post in base.posts}
    taken = set()
    for post_id, proposed in solved.staff.items():
        post = current.post.get(post_id)
        for shift in proposed if post and post.start not in past.periods else ():
            proctor = current.proctor.get(shift.proctor_id)
            if (
                not (post and proctor)
                or shift.locked
                or shift in removed
                or len(staff[post_id]) >= post.seats
            ):
                continue
            found = objections(base, proctor, post, duties[proctor.id], beside=staff[post_id])
            if all(breach.rule is Rule.CARPOOL_TOGETHER for breach in found):
                duties[proctor.id].append(post)
                staff[post_id].append(proctor)
                taken.add(shift)
    laid = current.with_shifts(base.shifts | taken)
    return laid.with_shifts(laid.shifts - (taken & (_stranded(laid) - _stranded(solved))))


def _stranded(term: Term) -> set[Shift]:
    """The shifts of riders whose carpool isn't working then."""
    apart = (breach for breach in breaches(term) if breach.rule is Rule.CARPOOL_TOGETHER)
    return {Shift(breach.proctor.id, breach.post.id) for breach in apart if breach.proctor}
