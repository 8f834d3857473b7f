"""Changing a schedule by hand: seating, moving, removing and locking people."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from proctor_local.domain.errors import StaleError
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.checking import Breach, objections, overstaffing
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.score.book import penalties_in_use
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.recording import follow_hand_edit


@dataclass(frozen=True)
class Move:
    """A request to seat a proctor at a post."""

    proctor: Proctor
    post: Post
    replacing: Proctor | None = None
    """Whoever gives up their seat at the post, if anyone."""
    leaving: Post | None = None
    """Another post that the proctor gives up, if any."""

    def reversed(self) -> "Move":
        """The other half of a swap: the replaced person takes the post that the proctor leaves."""
        assert self.replacing and self.leaving
        return Move(self.replacing, self.leaving, replacing=self.proctor, leaving=self.post)

    def __str__(self) -> str:
        verb = "Move" if self.leaving else "Assign"
        instead = f" in place of {self.replacing.name}" if self.replacing else ""
        return f"{verb} {self.proctor.name} to {self.post}{instead}"


def warnings(term: Term, move: Move) -> list[Breach]:
    """The hard rules that a move would break."""
    beside = [proctor for proctor in term.proctors_at(move.post) if proctor is not move.replacing]
    found = objections(term, move.proctor, move.post, _remaining_duties(term, move), beside=beside)
    if not move.replacing:
        found += overstaffing(move.post, term.taken_at(move.post) + 1)
    return found


def warnings_together(term: Term, moves: Sequence[Move]) -> list[Breach]:
    """The hard rules that would be broken once all the moves were made, without repeats.

    Raises `StaleError` if a move has been made already, or gives up a shift that is gone.
    """
    new_shifts = [Shift(move.proctor.id, move.post.id) for move in moves]
    after = term.with_shifts({*_remaining_shifts(term, moves), *new_shifts})
    # The records of shifts that are given up go, or their hours would count twice. Absences stay.
    absences = {attendance for attendance in term.attendance if attendance.absent}
    after = after.with_shifts(after.shifts, follow_hand_edit(term, after).attendance | absences)
    found = []
    for move in moves:
        others = [post for post in after.duties[move.proctor.id] if post.id != move.post.id]
        found += objections(after, move.proctor, move.post, others)
        if not move.replacing:
            found += overstaffing(move.post, after.taken_at(move.post))
    return list(dict.fromkeys(found))


def drawbacks(term: Term, move: Move) -> list[str]:
    """Phrases for what is allowed but unwelcome about a move, to be shown in order as one list.

    For example: "leaves a seat open in Gym", "gives them a split shift".
    """
    phrases = []
    if move.leaving:
        phrases.append(f"leaves a seat open in {move.leaving.place}")
    if incurred := _penalties_incurred(term, move):
        first, *rest = (penalty.drawback for penalty in incurred)
        phrases += [f"gives them {first}", *rest]
    return phrases


def _penalties_incurred(term: Term, move: Move) -> list[PenaltyRule]:
    """The penalties that have a `drawback`, and whose count the move raises for its proctor."""
    proctor = move.proctor
    posts_before = term.duties[proctor.id]
    posts_after = [*_remaining_duties(term, move), move.post]
    incurred = []
    for penalty in penalties_in_use(term):
        if penalty.drawback and penalty.applies_to(proctor):
            before = penalty.count(term, proctor, posts_before)
            if penalty.count(term, proctor, posts_after) > before:
                incurred.append(penalty)
    return incurred


def apply_moves(term: Term, moves: Sequence[Move], *, override: bool = False) -> Term:
    """The term with all the moves made at once, as a swap or a carpool needs.

    The new shifts are locked. Raises `StaleError` if a move is out of date. It does so too if a
    hard rule would be broken, unless `override` is set and the rule may be overridden.
    """
    breaches = warnings_together(term, moves)
    for breach in breaches:
        _refuse_unless_overridden(term, breach, override=override)
    warned_ids = {breach.proctor.id for breach in breaches if breach.proctor}
    new_shifts = [
        Shift(move.proctor.id, move.post.id, locked=True, overridden=move.proctor.id in warned_ids)
        for move in moves
    ]
    after = term.with_shifts({*_remaining_shifts(term, moves), *new_shifts})
    return follow_hand_edit(term, after)


def _refuse_unless_overridden(term: Term, breach: Breach, *, override: bool) -> None:
    if breach.rule is Rule.NOT_OVERSTAFFED and not override:
        names = [proctor.name for proctor in term.proctors_at(breach.post)]
        names += [payee.name for payee in term.departed.get(breach.post.id, ())]
        staff = listed(names) or "nobody"
        raise StaleError(f"{breach.post} has no open seat. It is staffed by {staff}.")
    if breach.proctor and not (override and breach.rule.overridable):
        raise StaleError(f"{breach.proctor.name} {breach.reason}.")


def remove_shift(term: Term, proctor: Proctor, post: Post) -> Term:
    """The term with the proctor taken off the post, and without their attendance record for it.

    Raises `StaleError` if the proctor has no shift there.
    """
    shift = require_shift(term, proctor, post)
    return follow_hand_edit(term, term.with_shifts(term.shifts - {shift}))


def set_lock(term: Term, proctor: Proctor, post: Post, *, locked: bool) -> Term:
    """The term with the proctor's shift at the post locked or unlocked."""
    shift = require_shift(term, proctor, post)
    return term.with_shifts((term.shifts - {shift}) | {replace(shift, locked=locked)})


def stranded_riders(term: Term, proctor: Proctor, period: datetime) -> list[tuple[Proctor, Post]]:
    """The others in the proctor's carpool who work in a period, each with their post.

    There are none if the proctor works in that period too.
    """
    if any(post.start == period for post in term.duties[proctor.id]):
        return []
    return [
        (rider, post)
        for rider in term.rides_with(proctor)
        for post in term.duties[rider.id]
        if post.start == period
    ]


def _remaining_duties(term: Term, move: Move) -> list[Post]:
    """The posts that the proctor holds, less the post that the move gives up."""
    return [post for post in term.duties[move.proctor.id] if post is not move.leaving]


def _remaining_shifts(term: Term, moves: Sequence[Move]) -> frozenset[Shift]:
    """The term's shifts, less those that the moves give up. `StaleError` for an outdated move."""
    given_up = set()
    for move in moves:
        if term.shift(move.proctor.id, move.post.id):
            raise StaleError(f"{move.proctor.name} is already at {move.post}.")
        if move.replacing:
            given_up.add(require_shift(term, move.replacing, move.post))
        if move.leaving:
            given_up.add(require_shift(term, move.proctor, move.leaving))
    return term.shifts - given_up


def require_shift(term: Term, proctor: Proctor, post: Post) -> Shift:
    """The proctor's shift at the post. Raises `StaleError` if they no longer have it."""
    shift = term.shift(proctor.id, post.id)
    if shift is None:
        raise StaleError(f"{proctor.name} is no longer at {post}.")
    return shift


def remove_shifts(term: Term, shifts: Iterable[tuple[Proctor, Post]]) -> Term:
    """Take each of these proctors off the post that is paired with them."""
    for proctor, post in shifts:
        term = remove_shift(term, proctor, post)
    return term
