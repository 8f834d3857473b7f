"""The released parts of the score, from before each penalty had one definition."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum

from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.score import book
from proctor_local.domain.score.penalties import (
    Measures,
    Score,
    counts_of,
    measure,
    total_count,
    weigh,
)
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.settings import ByClass, Preset, Settings, Weights
from proctor_local.domain.term import Term


class Count(StrEnum):
    """The things that are counted for each part-timer, each named as its field of `Weights`."""

    THREE_SHIFT_DAY = "three_shift_day"
    SPLIT = "split"
    TWO_HOUR = "two_hour"
    EVENING_MORNING = "evening_morning"
    SHIFTS = "shifts"


_PENALTY_OF: dict[Count, PenaltyRule] = {
    Count.THREE_SHIFT_DAY: book.THREE_SHIFT_DAYS,
    Count.SPLIT: book.SPLIT_SHIFTS,
    Count.TWO_HOUR: book.TWO_HOUR_EXAMS,
    Count.EVENING_MORNING: book.EVENING_MORNINGS,
    Count.SHIFTS: book.SHIFTS,
}
PENALISED = tuple(count for count in Count if _PENALTY_OF[count].weight)
SPREAD_OUT = tuple(count for count in Count if _PENALTY_OF[count].spread_weight)
LABELS = {count: penalty.label for count, penalty in _PENALTY_OF.items()}


@dataclass(frozen=True)
class Figures:
    """What is counted in a schedule. The last two fields are None under the classic preset."""

    open_seats: int
    totals: Mapping[Count, ByClass]
    spreads: Mapping[Count, ByClass]
    idle_full_timer_periods: int | None = None
    _: KW_ONLY
    trips: int | None = None


def figures(term: Term, preset: Preset) -> Figures:
    measures = measure(term, preset)
    totals = {count: measures.class_totals[_PENALTY_OF[count]] for count in PENALISED}
    spreads = {count: measures.spreads[_PENALTY_OF[count]] for count in SPREAD_OUT}
    if preset is Preset.CLASSIC:
        return Figures(term.open_seats, totals, spreads)
    idle = measures.other_totals[book.IDLE_PERIODS]
    return Figures(term.open_seats, totals, spreads, idle, trips=total_count(term, book.TRIPS))


def price(counted: Figures, weights: Weights) -> Score:
    totals = {_PENALTY_OF[count]: counted.totals[count] for count in PENALISED}
    spreads = {_PENALTY_OF[count]: counted.spreads[count] for count in SPREAD_OUT}
    others: dict[PenaltyRule, int] = {}
    if counted.idle_full_timer_periods is not None:
        others[book.IDLE_PERIODS] = counted.idle_full_timer_periods
    if counted.trips is not None and weights.trip:
        others[book.TRIPS] = counted.trips
    return weigh(Measures(counted.open_seats, totals, spreads, others), weights)


def count_weight(weights: Weights, count: Count) -> ByClass:
    weight: ByClass = getattr(weights, count.value)
    return weight


def spread_weight(weights: Weights, count: Count) -> ByClass:
    weight: ByClass = getattr(weights, f"{count.value}_spread")
    return weight


def spread_label(count: Count) -> str:
    return _PENALTY_OF[count].spread_label


def tally(settings: Settings, posts: Sequence[Post]) -> dict[Count, int]:
    term = Term("", settings=settings)
    anyone = Proctor(Person(""), "")
    return {count: penalty.count(term, anyone, posts) for count, penalty in _PENALTY_OF.items()}


def idle_periods(term: Term, proctor: Proctor) -> int:
    (idle,) = counts_of(term, book.IDLE_PERIODS, [proctor])
    return idle
