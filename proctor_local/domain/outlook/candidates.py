"""The moves to offer when the office changes a schedule by hand, best first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime
from typing import NamedTuple

from proctor_local.domain.edits.reassign import Move, drawbacks, warnings, warnings_together
from proctor_local.domain.edits.replies import has_declined
from proctor_local.domain.outlook.stand_ins import duties_in_the_way
from proctor_local.domain.outlook.vacancies import NO_LOSS, loss_on_leaving, share_left_open
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import WEEKLY_HOURS
from proctor_local.domain.rules.checking import Breach
from proctor_local.domain.score.coverage import Coverage
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class Candidate:
    """A move that the office could make, with what it needs to know in order to choose."""

    move: Move
    warnings: list[Breach]
    """The hard rules that the move would break."""
    drawbacks: list[str]
    """What is allowed about the move but unwelcome, in words."""
    shifts: int
    """How many shifts the proctor has before the move."""
    fair_share: float | None
    """How many shifts would be fair for the proctor. None for a full-timer."""
    _: KW_ONLY
    minutes_left: int | None = None
    """What is left of the proctor's hours that week, before the move. None if unlimited."""
    loss: Coverage = NO_LOSS
    """What giving up `move.leaving` adds to the counts of the term's coverage."""

    @property
    def possible(self) -> bool:
        """Whether the move can be made, if need be by overriding its warnings."""
        return _can_be_overridden(self.warnings)


class SwapOffer(NamedTuple):
    """Two proctors exchanging their posts."""

    move: Move
    """One proctor's half of the exchange. `move.reversed()` is the partner's half."""
    warnings: list[Breach]
    """The hard rules that the two halves would break."""


def for_seat(term: Term, post: Post, holder: Proctor | None) -> list[Candidate]:
    """A move to the post for each proctor who isn't there already, best first.

    The proctor would replace `holder`, or take an open seat if `holder` is None. A proctor who has
    an overlapping shift that day would give it up.
    """
    present = {shift.proctor_id for shift in term.staff[post.id]}
    moves = []
    for proctor in term.proctors:
        if proctor.id not in present:
            leaving = _overlapping_duty(term, proctor, post)
            moves.append(Move(proctor, post, replacing=holder, leaving=leaving))
    return _ranked(term, moves)


def for_person(
    term: Term, proctor: Proctor, period: datetime, leaving: Post | None = None
) -> list[Candidate]:
    """A move for the proctor to each post of the period at which they have no shift, best first.

    A full post is offered too, with a warning that ranks it lower. If the proctor is `leaving` a
    post, the open seats in the other periods of that day are offered as well. If not, they would
    give up a shift that overlaps the new one.
    """
    starts = term.days[period.date()] if leaving else [period]
    moves = []
    for start in starts:
        for post in term.periods[start]:
            if term.shift(proctor.id, post.id):
                continue
            if start == period or term.open_at(post):
                given_up = leaving or _overlapping_duty(term, proctor, post)
                moves.append(Move(proctor, post, leaving=given_up))
    return _ranked(term, moves)


def _overlapping_duty(term: Term, proctor: Proctor, post: Post) -> Post | None:
    """The first of the proctor's posts on the same day that overlaps `post`, if any does."""
    for duty in duties_in_the_way(term, proctor, post):
        if duty.day == post.day:
            return duty
    return None


def _ranked(term: Term, moves: list[Move]) -> list[Candidate]:
    """The moves as candidates, best first."""
    shares = fair_shares(term)
    candidates = []
    for move in moves:
        loss = loss_on_leaving(term, move.proctor, move.leaving)
        candidate = Candidate(
            move,
            warnings=warnings(term, move),
            drawbacks=_describe_drawbacks(term, move, loss),
            shifts=len(term.duties[move.proctor.id]),
            fair_share=shares.get(move.proctor.id),
            minutes_left=WEEKLY_HOURS.left(term, move.proctor, move.post.start),
            loss=loss,
        )
        candidates.append(candidate)
    return sorted(candidates, key=lambda candidate: _best_first(term, candidate))


def _describe_drawbacks(term: Term, move: Move, loss: Coverage) -> list[str]:
    """The move's `drawbacks`, and whether it empties a room or its proctor has declined."""
    phrases = drawbacks(term, move)
    if move.leaving and loss.empty_rooms:
        # This takes the place of the first phrase, which is about the seat that is left open.
        phrases = [f"leaves {move.leaving.place} with no proctor", *phrases[1:]]
    if has_declined(term, move.proctor):
        phrases = [*phrases, "has declined their schedule"]
    return phrases


def _best_first(term: Term, candidate: Candidate) -> tuple[object, ...]:
    """A sort key. Rules count first, then the coverage, then what is best for the proctor."""
    move = candidate.move
    if candidate.fair_share is None:
        # Full-timers should work whenever they can, so they come before any part-timer.
        shifts_over_share = float("-inf")
    else:
        shifts_over_share = candidate.shifts - candidate.fair_share
    return (
        len(candidate.warnings),
        candidate.loss,
        move.leaving is not None,
        has_declined(term, move.proctor),
        term.only_if_needed(move.proctor, move.post.window),
        len(candidate.drawbacks),
        share_left_open(term, move.leaving),
        shifts_over_share,
    )


def swaps(term: Term, proctor: Proctor, post: Post) -> list[SwapOffer]:
    """The ways for the proctor to exchange `post` for someone else's post on the same day.

    Exchanges with the fewest warnings come first. An exchange that can't be made even by an
    override is left out.
    """
    offers = []
    for other_post in _posts_on(term, post.day):
        if term.shift(proctor.id, other_post.id):
            continue
        for partner in term.proctors_at(other_post):
            if term.shift(partner.id, post.id):
                continue
            move = Move(proctor, other_post, replacing=partner, leaving=post)
            broken = warnings(term, move) + warnings(term, move.reversed())
            if _can_be_overridden(broken):
                offers.append(SwapOffer(move, broken))
    return sorted(offers, key=lambda offer: len(offer.warnings))


def _posts_on(term: Term, day: date) -> Iterator[Post]:
    for period in term.days[day]:
        yield from term.periods[period]


def _can_be_overridden(broken: Sequence[Breach]) -> bool:
    return all(breach.rule.overridable for breach in broken)


def with_carpool(term: Term, move: Move) -> list[Move]:
    """The move, followed by moves that seat the rest of the proctor's carpool in the same period.

    Members who work in that period already aren't moved. The list is empty, without even `move`,
    if no other member would be seated, or if the moves together would break any hard rule.
    """
    period = move.post.start
    same_building_first = sorted(
        term.periods[period], key=lambda post: post.building != move.post.building
    )
    moves = [move]
    for mate in term.rides_with(move.proctor):
        if _duty_in_period(term, mate, period):
            continue
        # If the proctor gives up a period, the rest of the carpool gives it up too.
        leaving = None
        if move.leaving:
            leaving = _duty_in_period(term, mate, move.leaving.start)
        mates_move = _move_for_mate(term, mate, same_building_first, leaving, planned=moves)
        if mates_move:
            moves.append(mates_move)
    if len(moves) == 1 or warnings_together(term, moves):
        return []
    return moves


def _duty_in_period(term: Term, proctor: Proctor, period: datetime) -> Post | None:
    return next((duty for duty in term.duties[proctor.id] if duty.start == period), None)


def _move_for_mate(
    term: Term, mate: Proctor, posts: Sequence[Post], leaving: Post | None, planned: Sequence[Move]
) -> Move | None:
    """A move of a carpool's member to one of `posts`, to a seat that no `planned` move takes.

    The first open seat is chosen. Failing that, the member replaces the first part-timer who is
    neither locked nor in a carpool. The result is None if there is no such seat.
    """
    allowed = [post for post in posts if term.may_hold(mate, post)]
    seats_taken = Counter(move.post.id for move in planned if not move.replacing)
    for post in allowed:
        if term.open_at(post) > seats_taken[post.id]:
            return Move(mate, post, leaving=leaving)

    already_replaced = {move.replacing.id for move in planned if move.replacing}
    for post in allowed:
        for holder in _replaceable_at(term, post):
            if holder.id not in already_replaced:
                return Move(mate, post, replacing=holder, leaving=leaving)
    return None


def _replaceable_at(term: Term, post: Post) -> Iterator[Proctor]:
    """The part-timers at the post who are neither locked nor in a carpool."""
    for shift in term.staff[post.id]:
        holder = term.proctor[shift.proctor_id]
        if holder.part_time and not holder.carpool and not shift.locked:
            yield holder
