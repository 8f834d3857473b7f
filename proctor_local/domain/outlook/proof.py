"""Saying what is proven about a schedule's empty rooms and open seats, and no more than that."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime

from proctor_local.domain.rules.book import droppable_rules
from proctor_local.domain.score.coverage import Coverage, coverage
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted

CUT_SHORT = "The search was cut short, so a full run may find a better schedule."


@dataclass(frozen=True)
class CoverageBounds:
    """What a solver has proven of every schedule that keeps the hard rules, outside the past."""

    empty_rooms: int = 0
    """No schedule has fewer rooms with no proctor."""
    open_seats: int = 0
    """No schedule has fewer open seats."""
    open_seats_with_rooms_staffed: int = 0
    """No schedule that has only `empty_rooms` rooms with no proctor has fewer open seats."""
    open_seats_found: int | None = None
    """There is a schedule with this many open seats. None if that isn't known."""

    def proves_rooms(self, reached: Coverage) -> bool:
        """Whether no schedule can have fewer empty rooms than one with this coverage."""
        return reached.empty_rooms == self.empty_rooms

    def least_open_seats(self, reached: Coverage) -> int:
        """The fewest seats that a schedule could leave open, with no more empty rooms than this."""
        if self.proves_rooms(reached):
            return max(self.open_seats, self.open_seats_with_rooms_staffed)
        return self.open_seats

    def proves(self, reached: Coverage) -> bool:
        """Whether it is proven that no schedule betters these empty rooms and open seats."""
        return self.proves_rooms(reached) and self.least_open_seats(reached) == reached.open_seats


def coverage_to_come(term: Term, past: Collection[datetime]) -> Coverage:
    """The coverage of the posts that aren't in one of the `past` periods."""
    return coverage(term, [post for post in term.posts if post.start not in past])


def ranked_coverage(term: Term, past: Collection[datetime]) -> Coverage:
    """The part of `coverage_to_come` that the term's preset cares about.

    The classic preset counts only open seats, so its empty rooms and its shortfall are given as 0.
    """
    reached = coverage_to_come(term, past)
    if term.settings.preset is Preset.CLASSIC:
        return Coverage(empty_rooms=0, open_seats=reached.open_seats, shortfall=0)
    return reached


def describe_proof(term: Term, reached: Coverage, bounds: CoverageBounds) -> str:
    """Sentences on what `bounds` prove about the coverage that was reached, or "" for nothing.

    `reached` leaves out the past. The score is never claimed to be the lowest possible.
    """
    found = bounds.open_seats_found
    if term.settings.preset is Preset.CLASSIC and found is not None and found < reached.open_seats:
        seats = counted(reached.open_seats - found, "more seat")
        return f"{seats} could be filled, but the classic preset goes by the score alone."
    given = "these people and these rules" if droppable_rules(term) else "these people"
    claims = [_claim_on_rooms(reached, bounds, given), _claim_on_seats(reached, bounds, given)]
    if all(claims) and bounds.proves_rooms(reached) and bounds.open_seats == reached.open_seats:
        stay_open = _stay_open(reached.open_seats)
        claims = [f"{stay_open}; no schedule can fill more, or staff more rooms, with {given}."]
    if not any(claims):
        return ""
    unanswered = [p for p in term.proctors if p.availability is None and not p.left_on]
    if unanswered and not term.settings.unanswered_are_free:
        people = counted(len(unanswered), "person", "people")
        claims.append(f"That leaves out {people} with no answer.")
    return " ".join(filter(None, claims))


def _stay_open(seats: int) -> str:
    return f"{counted(seats, 'seat stays', 'seats stay')} open"


def _claim_on_rooms(reached: Coverage, bounds: CoverageBounds, given: str) -> str:
    if not 0 < bounds.empty_rooms <= reached.empty_rooms:
        return ""
    if bounds.proves_rooms(reached):
        return f"No schedule can staff more rooms with {given}."
    return f"Every schedule leaves at least {counted(bounds.empty_rooms, 'room')} with no proctor."


def _claim_on_seats(reached: Coverage, bounds: CoverageBounds, given: str) -> str:
    stay_open = _stay_open(reached.open_seats)
    if not reached.open_seats:
        return ""
    if bounds.open_seats == reached.open_seats:
        return f"{stay_open}; no schedule can fill more with {given}."
    if bounds.proves(reached):
        return f"{stay_open}; no schedule can fill more without leaving a room unstaffed."
    if not 0 < bounds.open_seats < reached.open_seats:
        return ""
    return (
        f"No schedule can leave fewer than {counted(bounds.open_seats, 'seat')} open. "
        f"It isn't known whether any leaves fewer than {reached.open_seats:,}."
    )
