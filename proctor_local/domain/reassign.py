"""Changing a schedule by hand."""

from dataclasses import dataclass, replace

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules import Breach, Rule, objections, overstaffing
from proctor_local.domain.term import Term
from proctor_local.domain.text import listed
from proctor_local.domain.workload import Count, tally

_UNWELCOME = {
    Count.SPLIT: "gives them a split shift",
    Count.EVENING_MORNING: "gives them an evening before a morning",
    Count.THREE_SHIFT_DAY: "gives them three shifts that day",
}


@dataclass(frozen=True)
class Move:
    """Seat a proctor at a post, perhaps in someone's place, perhaps giving up another post."""

    proctor: Proctor
    post: Post
    replacing: Proctor | None = None
    leaving: Post | None = None

    def __str__(self) -> str:
        verb = "Move" if self.leaving else "Assign"
        instead = f" in place of {self.replacing.name}" if self.replacing else ""
        return f"{verb} {self.proctor.name} to {self.post}{instead}"


def _remaining_duties(term: Term, move: Move) -> list[Post]:
    return [post for post in term.duties[move.proctor.id] if post != move.leaving]


def warnings(term: Term, move: Move) -> list[Breach]:
    """The hard rules that a move would break."""
    staff = len(term.staff[move.post.id]) + (move.replacing is None)
    found = objections(term, move.proctor, move.post, _remaining_duties(term, move))
    return found + ([] if move.replacing else overstaffing(move.post, staff))


def drawbacks(term: Term, move: Move) -> list[str]:
    """What is allowed about a move, yet unwelcome, in words."""
    found = []
    if move.proctor.part_time:
        before = tally(term.settings, term.duties[move.proctor.id])
        after = tally(term.settings, [*_remaining_duties(term, move), move.post])
        found = [words for count, words in _UNWELCOME.items() if after[count] > before[count]]
    if move.leaving:
        found.append(f"leaves a seat open in {move.leaving.place}")
    return found


def apply_move(term: Term, move: Move, *, override: bool = False) -> Term:
    """The new shift is locked, so that the solver keeps what was decided by hand."""
    if term.shift(move.proctor.id, move.post.id):
        raise StaleError(f"{move.proctor.name} is already at {move.post}.")
    if move.replacing:
        term_after = remove_shift(term, move.replacing, move.post)
    else:
        term_after = term
    if move.leaving:
        term_after = remove_shift(term_after, move.proctor, move.leaving)
    for breach in warnings(term, move):
        if breach.rule is Rule.NOT_OVERSTAFFED and not override:
            names = listed(
                term.proctor[shift.proctor_id].name for shift in term.staff[move.post.id]
            )
            raise StaleError(f"{move.post} has no open seat. It is staffed by {names or 'nobody'}.")
        if not (override and breach.rule.overridable):
            raise RefusalError(f"{move.proctor.name} {breach.reason}.")
    return term.with_shifts(term_after.shifts | {Shift(move.proctor.id, move.post.id, locked=True)})


def remove_shift(term: Term, proctor: Proctor, post: Post) -> Term:
    return term.with_shifts(term.shifts - {_held(term, proctor, post)})


def set_lock(term: Term, proctor: Proctor, post: Post, *, locked: bool) -> Term:
    shift = _held(term, proctor, post)
    return term.with_shifts(term.shifts - {shift} | {replace(shift, locked=locked)})


def _held(term: Term, proctor: Proctor, post: Post) -> Shift:
    shift = term.shift(proctor.id, post.id)
    if shift is None:
        raise StaleError(f"{proctor.name} is no longer at {post}.")
    return shift
