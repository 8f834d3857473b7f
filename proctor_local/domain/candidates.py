"""The moves to offer for a seat or for a person's free period, best first."""

from dataclasses import dataclass
from datetime import datetime

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.reassign import Move, drawbacks, warnings
from proctor_local.domain.rules import Breach, clash
from proctor_local.domain.term import Term
from proctor_local.domain.workload import fair_shares


@dataclass(frozen=True)
class Candidate:
    move: Move
    warnings: list[Breach]
    drawbacks: list[str]
    shifts: int
    fair_share: float | None
    """None for a full-timer."""

    @property
    def possible(self) -> bool:
        return all(breach.rule.overridable for breach in self.warnings)


def for_seat(term: Term, post: Post, holder: Proctor | None) -> list[Candidate]:
    """Everyone who is not at this post already."""
    present = {shift.proctor_id for shift in term.staff[post.id]}
    moves = [
        Move(proctor, post, holder, _in_the_way(term, proctor, post))
        for proctor in term.proctors
        if proctor.id not in present
    ]
    return _ranked(term, moves)


def for_person(term: Term, proctor: Proctor, period: datetime) -> list[Candidate]:
    """The period's posts that have an open seat."""
    moves = [
        Move(proctor, post, leaving=_in_the_way(term, proctor, post))
        for post in term.periods.get(period, [])
        if term.open_at(post) and not term.shift(proctor.id, post.id)
    ]
    return _ranked(term, moves)


def _in_the_way(term: Term, proctor: Proctor, post: Post) -> Post | None:
    return next((p for p in term.duties[proctor.id] if clash(term.settings, p, post)), None)


def _ranked(term: Term, moves: list[Move]) -> list[Candidate]:
    shares = fair_shares(term)
    candidates = [
        Candidate(
            move,
            warnings(term, move),
            drawbacks(term, move),
            len(term.duties[move.proctor.id]),
            shares.get(move.proctor.id),
        )
        for move in moves
    ]
    return sorted(candidates, key=_merit)


def _merit(candidate: Candidate) -> tuple[int, bool, int, float]:
    share = candidate.fair_share
    # A full-timer is paid anyway, so comes before any part-timer.
    overload = float("-inf") if share is None else candidate.shifts - share
    moved = candidate.move.leaving is not None
    return len(candidate.warnings), moved, len(candidate.drawbacks), overload
