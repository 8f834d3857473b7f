"""The score of a schedule: what its open seats and the penalties in `book` cost.

This is the plain scorer. The solver has a faster one, which is tested against this module.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import dist

from proctor_local.domain.people import PART_TIME_CLASSES, Proctor, ProctorClass
from proctor_local.domain.score.book import penalties_in_use
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.score.workload import fair_fractions
from proctor_local.domain.settings import ByClass, Preset, Weights
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember


@dataclass(frozen=True)
class Measures:
    """What is counted in a schedule, before any weights are applied."""

    open_seats: int
    class_totals: Mapping[PenaltyRule, ByClass]
    """For each penalty that goes by class and has a weight, the count of each class."""
    spreads: Mapping[PenaltyRule, ByClass]
    """For each penalty that has a spread, the spread within each class."""
    other_totals: Mapping[PenaltyRule, int]
    """For each other penalty, the count of everyone who carries it."""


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
    measures = measure(term, preset or term.settings.preset)
    return weigh(measures, term.settings.weights)


def weigh(measures: Measures, weights: Weights) -> Score:
    """The score that a schedule with these measures has under these weights."""
    open_seats = measures.open_seats
    lines = [Penalty("Open seats", open_seats, open_seats * weights.open_seat)]
    for penalty, totals in measures.class_totals.items():
        assert penalty.weight is not None
        lines.append(_line_by_class(penalty.label, totals, penalty.weight(weights)))
    for penalty, spreads in measures.spreads.items():
        assert penalty.spread_weight is not None
        lines.append(_line_by_class(penalty.spread_label, spreads, penalty.spread_weight(weights)))
    for penalty, total in measures.other_totals.items():
        weight = penalty.weight(weights) if penalty.weight else 0
        assert not isinstance(weight, ByClass)
        lines.append(Penalty(penalty.label, total, total * weight))
    return Score(open_seats, tuple(lines))


def _line_by_class(label: str, amounts: ByClass, weight: ByClass | float) -> Penalty:
    """One line of a score, from an amount for each class of part-timer."""
    if not isinstance(weight, ByClass):
        weight = ByClass(weight, weight, weight)
    amount = sum(amounts[each] for each in PART_TIME_CLASSES)
    points = sum(amounts[each] * weight[each] for each in PART_TIME_CLASSES)
    return Penalty(label, amount, points)


def measure(term: Term, preset: Preset) -> Measures:
    """Everything that the preset penalises, counted in the term's schedule."""
    classes = [_members_of(term, proctor_class) for proctor_class in PART_TIME_CLASSES]
    class_totals = {}
    spreads = {}
    other_totals = {}
    for penalty in penalties_in_use(term, preset):
        if not penalty.goes_by_class(term.settings.weights):
            other_totals[penalty] = total_count(term, penalty)
            continue
        counts_by_class = [counts_of(term, penalty, members) for members in classes]
        if penalty.weight is not None:
            class_totals[penalty] = ByClass(*map(sum, counts_by_class))
        if penalty.spread_weight is None:
            continue
        if penalty.from_fair_share and preset is Preset.RECOMMENDED:
            spreads[penalty] = _spreads_from_fair_shares(term, classes, counts_by_class)
        else:
            spreads[penalty] = ByClass(*map(_spread_from_mean, counts_by_class))
    return Measures(term.open_seats, class_totals, spreads, other_totals)


def _members_of(term: Term, proctor_class: ProctorClass) -> list[Proctor]:
    return [proctor for proctor in term.proctors if proctor.proctor_class is proctor_class]


def total_count(term: Term, penalty: PenaltyRule) -> int:
    """A penalty's count in the term's schedule, added up over everyone who carries it."""
    carriers = [proctor for proctor in term.proctors if penalty.applies_to(proctor)]
    return sum(counts_of(term, penalty, carriers))


def counts_of(term: Term, penalty: PenaltyRule, proctors: Sequence[Proctor]) -> list[int]:
    """A penalty's count for each of these proctors, in the term's schedule."""

    def count(term: Term, proctor_id: str) -> int:
        return penalty.count(term, term.proctor[proctor_id], term.duties[proctor_id])

    return [remember(term, penalty, proctor.id, count) for proctor in proctors]


def _spread_from_mean(counts: Sequence[int]) -> float:
    """The square root of the summed squared deviations from the mean."""
    if not counts:
        return 0.0
    mean = sum(counts) / len(counts)
    return dist(counts, [mean] * len(counts))


def _spreads_from_fair_shares(
    term: Term, classes: Sequence[list[Proctor]], counts_by_class: Sequence[list[int]]
) -> ByClass:
    """For each class, the root of the summed squared differences of counts from fair shares."""
    fractions = fair_fractions(term)
    total = sum(map(sum, counts_by_class))
    spreads = []
    for members, counts in zip(classes, counts_by_class, strict=True):
        spreads.append(dist(counts, [fractions[member.id] * total for member in members]))
    return ByClass(*spreads)
