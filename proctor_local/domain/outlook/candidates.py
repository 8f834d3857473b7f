"""The moves to offer for a seat or for a person's free period, best first."""

from collections import Counter
from dataclasses import KW_ONLY, dataclass
from datetime import datetime

from proctor_local.domain.edits.reassign import Move, drawbacks, warnings, warnings_together
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import OVERLAP, WEEKLY_HOURS
from proctor_local.domain.rules.checking import Breach
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Candidate:
    move: Move
    warnings: list[Breach]
    drawbacks: list[str]
    shifts: int
    fair_share: float | None
    """None for a full-timer."""
    _: KW_ONLY
    minutes_left: int | None = None
    """Of their hours that week, before this move."""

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


def for_person(
    term: Term, proctor: Proctor, period: datetime, leaving: Post | None = None
) -> list[Candidate]:
    """The period's other posts, full ones last; and for a move, the day's other open seats."""
    periods = term.days[period.date()] if leaving else [period]
    moves = [
        Move(proctor, post, leaving=leaving or _in_the_way(term, proctor, post))
        for start in periods
        for post in term.periods[start]
        if not term.shift(proctor.id, post.id) and (start == period or term.open_at(post))
    ]
    return _ranked(term, moves)


def swaps(term: Term, proctor: Proctor, post: Post) -> list[tuple[Move, list[Breach]]]:
    """Exchanges with the others who work that day, each with the rules that it would break.

    The move given is this proctor's half; `Move.reversed` is the other.
    """
    found = []
    for theirs in (other for period in term.days[post.day] for other in term.periods[period]):
        for partner in term.proctors_at(theirs):
            if not (term.shift(proctor.id, theirs.id) or term.shift(partner.id, post.id)):
                move = Move(proctor, theirs, partner, post)
                broken = warnings(term, move) + warnings(term, move.reversed())
                if all(breach.rule.overridable for breach in broken):
                    found.append((move, broken))
    return sorted(found, key=lambda swap: len(swap[1]))


def with_carpool(term: Term, move: Move) -> list[Move]:
    """The move, and seats in the same period for the riders who aren't working then.

    Open seats come first; failing that, a rider takes over from someone who is unlocked and
    rides alone. Nothing is offered unless it breaks no rule.
    """
    moves, period = [move], move.post.start
    posts = sorted(term.periods[period], key=lambda post: post.building != move.post.building)
    for mate in term.rides_with(move.proctor):
        if any(duty.start == period for duty in term.duties[mate.id]):
            continue
        leaving = next(
            (d for d in term.duties[mate.id] if move.leaving and d.start == move.leaving.start),
            None,
        )
        allowed = [post for post in posts if term.may_hold(mate, post)]
        filled = Counter(made.post.id for made in moves if not made.replacing)
        options = [Move(mate, p, None, leaving) for p in allowed if term.open_at(p) > filled[p.id]]
        replaced = {made.replacing.id for made in moves if made.replacing}
        options += [
            Move(mate, post, holder, leaving)
            for post in allowed
            for shift, holder in zip(term.staff[post.id], term.proctors_at(post), strict=True)
            if not (shift.locked or holder.carpool or holder.id in replaced) and holder.part_time
        ]
        moves += options[:1]
    return moves if len(moves) > 1 and not warnings_together(term, moves) else []


def _in_the_way(term: Term, proctor: Proctor, post: Post) -> Post | None:
    overlapping = OVERLAP.in_the_way(term, post, term.duties[proctor.id])
    return next((other for other in overlapping if other.day == post.day), None)


def _ranked(term: Term, moves: list[Move]) -> list[Candidate]:
    shares = fair_shares(term)
    candidates = [
        Candidate(
            move,
            warnings(term, move),
            drawbacks(term, move),
            len(term.duties[move.proctor.id]),
            shares.get(move.proctor.id),
            minutes_left=WEEKLY_HOURS.left(term, move.proctor, move.post.start),
        )
        for move in moves
    ]
    return sorted(candidates, key=_merit)


def _merit(candidate: Candidate) -> tuple[int, bool, int, float]:
    share = candidate.fair_share
    # Full-timers should work whenever they can, so they come before any part-timer.
    overload = float("-inf") if share is None else candidate.shifts - share
    moved = candidate.move.leaving is not None
    return len(candidate.warnings), moved, len(candidate.drawbacks), overload
