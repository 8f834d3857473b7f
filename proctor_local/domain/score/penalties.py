"""The plain scorer: the definition that the solver's fast one is held to."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from math import dist

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.score.workload import Count, fair_shares, idle_periods, tally
from proctor_local.domain.settings import ByClass, Preset, Weights
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import per_person

PENALISED = (Count.THREE_SHIFT_DAY, Count.SPLIT, Count.TWO_HOUR, Count.EVENING_MORNING)
SPREAD_OUT = (Count.SPLIT, Count.TWO_HOUR, Count.EVENING_MORNING, Count.SHIFTS)
LABELS = {
    Count.THREE_SHIFT_DAY: "Days with three shifts",
    Count.SPLIT: "Split shifts",
    Count.TWO_HOUR: "Two-hour exams",
    Count.EVENING_MORNING: "Evenings before a morning",
    Count.SHIFTS: "Shifts",
}


def spread_label(count: Count) -> str:
    return f"Uneven share of {LABELS[count].lower()}"


def count_weight(weights: Weights, count: Count) -> ByClass:
    weight: ByClass = getattr(weights, count.value)
    return weight


def spread_weight(weights: Weights, count: Count) -> ByClass:
    weight: ByClass = getattr(weights, f"{count.value}_spread")
    return weight


@dataclass(frozen=True)
class Figures:
    """What is counted in a schedule, before any weights."""

    open_seats: int
    totals: Mapping[Count, ByClass]
    spreads: Mapping[Count, ByClass]
    idle_full_timer_periods: int | None = None
    """None under the classic preset, which doesn't count them."""
    _: KW_ONLY
    trips: int | None = None


@dataclass(frozen=True)
class Penalty:
    label: str
    amount: float
    points: float


@dataclass(frozen=True)
class Score:
    open_seats: int
    penalties: tuple[Penalty, ...]

    @property
    def total(self) -> float:
        return sum(penalty.points for penalty in self.penalties)


def score(term: Term, preset: Preset | None = None) -> Score:
    return score_figures(figures(term, preset or term.settings.preset), term.settings.weights)


def score_figures(counted: Figures, weights: Weights) -> Score:
    def by_class(label: str, amounts: ByClass, weight: ByClass) -> Penalty:
        amount = sum(amounts[name] for name in PART_TIME_CLASSES)
        return Penalty(label, amount, sum(amounts[n] * weight[n] for n in PART_TIME_CLASSES))

    penalties = [Penalty("Open seats", counted.open_seats, counted.open_seats * weights.open_seat)]
    for count in PENALISED:
        penalties.append(
            by_class(LABELS[count], counted.totals[count], count_weight(weights, count))
        )
    for count in SPREAD_OUT:
        label = spread_label(count)
        penalties.append(by_class(label, counted.spreads[count], spread_weight(weights, count)))
    if (idle := counted.idle_full_timer_periods) is not None:
        penalties.append(Penalty("Idle full-timer periods", idle, idle * weights.idle_full_timer))
    if counted.trips is not None and weights.trip:
        penalties.append(Penalty("Trips", counted.trips, counted.trips * weights.trip))
    return Score(counted.open_seats, tuple(penalties))


def figures(term: Term, preset: Preset) -> Figures:
    classes = [
        [proctor.id for proctor in term.proctors if proctor.proctor_class is name]
        for name in PART_TIME_CLASSES
    ]
    tallies = {who: _tally_of(term, who) for ids in classes for who in ids}
    counts = {count: [[tallies[who][count] for who in ids] for ids in classes] for count in Count}
    totals = {count: ByClass(*map(sum, counts[count])) for count in PENALISED}
    spreads = {count: ByClass(*map(_spread, counts[count])) for count in SPREAD_OUT}
    if preset is Preset.CLASSIC:
        return Figures(term.open_seats, totals, spreads)

    shares = fair_shares(term)
    due = [[shares[who] for who in ids] for ids in classes]
    spreads[Count.SHIFTS] = ByClass(*map(dist, counts[Count.SHIFTS], due))
    idle = sum(_idle_periods_of(term, p.id) for p in term.proctors if not p.part_time)
    return Figures(term.open_seats, totals, spreads, idle, trips=count_trips(term))


def _spread(counts: Sequence[int]) -> float:
    """The square root of the summed squared deviations from the mean."""
    mean = sum(counts) / max(len(counts), 1)
    return dist(counts, [mean] * len(counts))


def count_trips(term: Term) -> int:
    """The days on which part-timers come in."""
    return sum(_trips_of(term, proctor.id) for proctor in term.proctors if proctor.part_time)


@per_person
def _trips_of(term: Term, who: str) -> int:
    return len({post.day for post in term.duties[who]})


@per_person
def _tally_of(term: Term, who: str) -> dict[Count, int]:
    return tally(term.settings, term.duties[who])


@per_person
def _idle_periods_of(term: Term, who: str) -> int:
    return idle_periods(term, term.proctor[who])
