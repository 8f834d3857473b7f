"""Changing a schedule by hand."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from proctor_local.domain.errors import StaleError
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.checking import Breach, objections, overstaffing
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.score.workload import Count, tally
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.recording import follow_hand_edit

_UNWELCOME = {
    Count.SPLIT: "a split shift",
    Count.EVENING_MORNING: "an evening before a morning",
    Count.THREE_SHIFT_DAY: "three shifts that day",
}


@dataclass(frozen=True)
class Move:
    """Seat a proctor at a post, perhaps in someone's place, perhaps giving up another post."""

    proctor: Proctor
    post: Post
    replacing: Proctor | None = None
    leaving: Post | None = None

    def reversed(self) -> "Move":
        """The other half of a swap."""
        assert self.replacing and self.leaving
        return Move(self.replacing, self.leaving, self.proctor, self.post)

    def __str__(self) -> str:
        verb = "Move" if self.leaving else "Assign"
        instead = f" in place of {self.replacing.name}" if self.replacing else ""
        return f"{verb} {self.proctor.name} to {self.post}{instead}"


def _remaining_duties(term: Term, move: Move) -> list[Post]:
    return [post for post in term.duties[move.proctor.id] if post is not move.leaving]


def warnings(term: Term, move: Move) -> list[Breach]:
    """The hard rules that a move would break."""
    staff = term.taken_at(move.post) + (move.replacing is None)
    beside = [proctor for proctor in term.proctors_at(move.post) if proctor is not move.replacing]
    found = objections(term, move.proctor, move.post, _remaining_duties(term, move), beside=beside)
    return found + ([] if move.replacing else overstaffing(move.post, staff))


def drawbacks(term: Term, move: Move) -> list[str]:
    """What is allowed about a move, yet unwelcome: an entry each, to be read as one list."""
    found = [f"leaves a seat open in {move.leaving.place}"] if move.leaving else []
    if move.proctor.part_time:
        before = tally(term.settings, term.duties[move.proctor.id])
        after = tally(term.settings, [*_remaining_duties(term, move), move.post])
        if gained := [words for count, words in _UNWELCOME.items() if after[count] > before[count]]:
            found += [f"gives them {gained[0]}", *gained[1:]]
    return found


def apply_moves(term: Term, moves: Sequence[Move], *, override: bool = False) -> Term:
    """The moves are made together, as a swap or a carpool needs, and the new shifts are locked."""
    found = warnings_together(term, moves)
    for breach in found:
        if breach.rule is Rule.NOT_OVERSTAFFED and not override:
            there = [p.name for p in term.proctors_at(breach.post)]
            names = listed(there + [p.name for p in term.departed.get(breach.post.id, ())])
            raise StaleError(
                f"{breach.post} has no open seat. It is staffed by {names or 'nobody'}."
            )
        if breach.proctor and not (override and breach.rule.overridable):
            raise StaleError(f"{breach.proctor.name} {breach.reason}.")
    warned = {breach.proctor.id for breach in found if breach.proctor}
    new = (Shift(m.proctor.id, m.post.id, True, m.proctor.id in warned) for m in moves)
    return follow_hand_edit(term, term.with_shifts({*_vacated(term, moves), *new}))


def warnings_together(term: Term, moves: Sequence[Move]) -> list[Breach]:
    after = term.with_shifts(
        {*_vacated(term, moves), *(Shift(m.proctor.id, m.post.id) for m in moves)}
    )
    found = []
    for move in moves:
        others = [post for post in after.duties[move.proctor.id] if post.id != move.post.id]
        found += objections(after, move.proctor, move.post, others)
        if not move.replacing:
            found += overstaffing(move.post, after.taken_at(move.post))
    return list(dict.fromkeys(found))


def _vacated(term: Term, moves: Sequence[Move]) -> frozenset[Shift]:
    given_up = set()
    for move in moves:
        if term.shift(move.proctor.id, move.post.id):
            raise StaleError(f"{move.proctor.name} is already at {move.post}.")
        if move.replacing:
            given_up.add(_held(term, move.replacing, move.post))
        if move.leaving:
            given_up.add(_held(term, move.proctor, move.leaving))
    return term.shifts - given_up


def remove_shift(term: Term, proctor: Proctor, post: Post) -> Term:
    return follow_hand_edit(term, term.with_shifts(term.shifts - {_held(term, proctor, post)}))


def stranded_riders(term: Term, proctor: Proctor, period: datetime) -> list[tuple[Proctor, Post]]:
    """The riders who still work a period that this proctor doesn't."""
    if any(post.start == period for post in term.duties[proctor.id]):
        return []
    mates = term.rides_with(proctor)
    return [(m, post) for m in mates for post in term.duties[m.id] if post.start == period]


def set_lock(term: Term, proctor: Proctor, post: Post, *, locked: bool) -> Term:
    shift = _held(term, proctor, post)
    return term.with_shifts(term.shifts - {shift} | {replace(shift, locked=locked)})


def _held(term: Term, proctor: Proctor, post: Post) -> Shift:
    shift = term.shift(proctor.id, post.id)
    if shift is None:
        raise StaleError(f"{proctor.name} is no longer at {post}.")
    return shift
