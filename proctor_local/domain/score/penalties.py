"""The score of a schedule: what is counted in it, and the penalty points that the counts cost.

This module is the definition. The solver has a faster scorer, which is tested against this module.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from math import dist

from proctor_local.domain.people import PART_TIME_CLASSES, ProctorClass
from proctor_local.domain.score.workload import Count, fair_shares, idle_periods, tally
from proctor_local.domain.settings import ByClass, Preset, Weights
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person

PENALISED = (Count.THREE_SHIFT_DAY, Count.SPLIT, Count.TWO_HOUR, Count.EVENING_MORNING)
"""The counts that cost points each time that they occur."""
SPREAD_OUT = (Count.SPLIT, Count.TWO_HOUR, Count.EVENING_MORNING, Count.SHIFTS)
"""The counts that cost points for their spread: how unevenly a class's members share them."""
LABELS = {
    Count.THREE_SHIFT_DAY: "Days with three shifts",
    Count.SPLIT: "Split shifts",
    Count.TWO_HOUR: "Two-hour exams",
    Count.EVENING_MORNING: "Evenings before a morning",
    Count.SHIFTS: "Shifts",
}


@dataclass(frozen=True)
class Figures:
    """What is counted in a schedule, before any weights are applied."""

    open_seats: int
    totals: Mapping[Count, ByClass]
    """For each count in `PENALISED`, its sum over the part-timers of each class."""
    spreads: Mapping[Count, ByClass]
    """For each count in `SPREAD_OUT`, how unevenly it is shared within each class.

    A spread is the square root of the summed squared deviations from the class's mean. Under the
    recommended preset, shifts are measured from each person's fair share instead of from the mean.
    """
    idle_full_timer_periods: int | None = None
    """Periods in which a full-timer could work and doesn't. None under the classic preset."""
    _: KW_ONLY
    trips: int | None = None
    """The days on which each part-timer comes in, added up. None under the classic preset."""


@dataclass(frozen=True)
class Penalty:
    """One line of a score, such as the split shifts."""

    label: str
    """The line's name, for people to read."""
    amount: float
    """How much of the flaw the schedule has."""
    points: float
    """What the flaw costs: the amount times its weight, which may differ from class to class."""


@dataclass(frozen=True)
class Score:
    """A schedule's penalties. Open seats are the first penalty, and are also given as a number."""

    open_seats: int
    penalties: tuple[Penalty, ...]

    @property
    def total(self) -> float:
        """The points of all the penalties together. Lower is better."""
        return sum(penalty.points for penalty in self.penalties)


def score(term: Term, preset: Preset | None = None) -> Score:
    """The penalties of the term's schedule, by the weights in the term's settings.

    `preset` decides which penalties count, and is by default the term's own. Broken hard rules cost
    no points: `rules.breaches` finds them.
    """
    counted = count_figures(term, preset or term.settings.preset)
    return score_figures(counted, term.settings.weights)


def score_figures(counted: Figures, weights: Weights) -> Score:
    """The score that a schedule with the `counted` figures has under these weights."""
    penalties = [Penalty("Open seats", counted.open_seats, counted.open_seats * weights.open_seat)]
    for count in PENALISED:
        weight = count_weight(weights, count)
        penalties.append(_penalty_by_class(LABELS[count], counted.totals[count], weight))
    for count in SPREAD_OUT:
        weight = spread_weight(weights, count)
        penalties.append(_penalty_by_class(spread_label(count), counted.spreads[count], weight))
    idle = counted.idle_full_timer_periods
    if idle is not None:
        penalties.append(Penalty("Idle full-timer periods", idle, idle * weights.idle_full_timer))
    if counted.trips is not None and weights.trip:
        penalties.append(Penalty("Trips", counted.trips, counted.trips * weights.trip))
    return Score(counted.open_seats, tuple(penalties))


def _penalty_by_class(label: str, amounts: ByClass, weight: ByClass) -> Penalty:
    """One line of a score, from an amount and a weight for each class of part-timer."""
    amount = sum(amounts[each] for each in PART_TIME_CLASSES)
    points = sum(amounts[each] * weight[each] for each in PART_TIME_CLASSES)
    return Penalty(label, amount, points)


def count_weight(weights: Weights, count: Count) -> ByClass:
    """The points for each occurrence of a count in `PENALISED`."""
    weight: ByClass = getattr(weights, count.value)
    return weight


def spread_weight(weights: Weights, count: Count) -> ByClass:
    """The points for each unit of the spread of a count in `SPREAD_OUT`."""
    weight: ByClass = getattr(weights, f"{count.value}_spread")
    return weight


def spread_label(count: Count) -> str:
    """The name of the penalty for sharing the count unevenly."""
    return f"Uneven share of {LABELS[count].lower()}"


def count_figures(term: Term, preset: Preset) -> Figures:
    """Everything that the preset penalises, counted in the term's schedule."""
    tallies: dict[ProctorClass, list[dict[Count, int]]] = {}
    for proctor_class in PART_TIME_CLASSES:
        members = _ids_in_class(term, proctor_class)
        tallies[proctor_class] = [_cached_tally(term, proctor_id) for proctor_id in members]
    totals = {count: _measure_each_class(tallies, count, sum) for count in PENALISED}
    spreads = {count: _measure_each_class(tallies, count, _spread) for count in SPREAD_OUT}
    if preset is Preset.CLASSIC:
        return Figures(term.open_seats, totals, spreads)

    spreads[Count.SHIFTS] = _spread_from_fair_shares(term)
    full_timers = _ids_in_class(term, ProctorClass.FULL_TIME)
    idle = sum(_cached_idle_periods(term, proctor_id) for proctor_id in full_timers)
    return Figures(term.open_seats, totals, spreads, idle, trips=count_trips(term))


def _ids_in_class(term: Term, proctor_class: ProctorClass) -> list[str]:
    return [proctor.id for proctor in term.proctors if proctor.proctor_class is proctor_class]


def _measure_each_class(
    tallies: Mapping[ProctorClass, list[dict[Count, int]]],
    count: Count,
    measure: Callable[[Sequence[int]], float],
) -> ByClass:
    """For each class, `measure` applied to the list of its members' numbers for one count."""
    results = []
    for proctor_class in PART_TIME_CLASSES:
        numbers = [of_member[count] for of_member in tallies[proctor_class]]
        results.append(measure(numbers))
    return ByClass(*results)


def _spread(numbers: Sequence[int]) -> float:
    """The square root of the summed squared deviations from the mean."""
    if not numbers:
        return 0.0
    mean = sum(numbers) / len(numbers)
    return dist(numbers, [mean] * len(numbers))


def _spread_from_fair_shares(term: Term) -> ByClass:
    """For each class, the root of the summed squared differences of shifts from fair shares."""
    shares = fair_shares(term)
    spreads = []
    for proctor_class in PART_TIME_CLASSES:
        members = _ids_in_class(term, proctor_class)
        actual_shifts = [len(term.duties[proctor_id]) for proctor_id in members]
        fair_shifts = [shares[proctor_id] for proctor_id in members]
        spreads.append(dist(actual_shifts, fair_shifts))
    return ByClass(*spreads)


def count_trips(term: Term) -> int:
    """The number of days on which each part-timer has a shift, added up over all part-timers."""
    return sum(_cached_trips(term, proctor.id) for proctor in term.proctors if proctor.part_time)


@cached_per_person
def _cached_trips(term: Term, proctor_id: str) -> int:
    return len({post.day for post in term.duties[proctor_id]})


@cached_per_person
def _cached_tally(term: Term, proctor_id: str) -> dict[Count, int]:
    return tally(term.settings, term.duties[proctor_id])


@cached_per_person
def _cached_idle_periods(term: Term, proctor_id: str) -> int:
    return idle_periods(term, term.proctor[proctor_id])
