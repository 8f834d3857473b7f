"""How much each part-timer works, against their fair share."""

from collections.abc import Sequence
from typing import NamedTuple

from proctor_local.domain.people import PART_TIME_CLASSES, Proctor, ProctorClass
from proctor_local.domain.score.book import UNWELCOME_PATTERNS
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term


class Load(NamedTuple):
    """One part-timer's work in a term."""

    proctor: Proctor
    shifts: int
    share: float
    """Their fair share, in shifts."""
    unfavourable: list[int]
    """How often they work each of the `UNWELCOME_PATTERNS`, such as a split shift."""


class AverageLoad(NamedTuple):
    """The mean of each figure of several loads."""

    shifts: float
    share: float
    unfavourable: list[float]


class ClassLoads(NamedTuple):
    """The loads of the part-timers in one class."""

    proctor_class: ProctorClass
    loads: list[Load]
    average: AverageLoad


def part_time_loads(term: Term) -> list[Load]:
    """Each part-timer's load, with the largest fair share first and equal shares by name."""
    loads = []
    for proctor_id, share in fair_shares(term).items():
        proctor = term.proctor[proctor_id]
        posts = term.duties[proctor_id]
        unfavourable = [pattern.count(term, proctor, posts) for pattern in UNWELCOME_PATTERNS]
        loads.append(Load(proctor, len(posts), share, unfavourable))
    return sorted(loads, key=lambda load: (-load.share, load.proctor.name))


def loads_by_class(loads: Sequence[Load]) -> list[ClassLoads]:
    """The loads grouped by the proctors' class. A class without members is left out."""
    groups = []
    for proctor_class in PART_TIME_CLASSES:
        members = [load for load in loads if load.proctor.proctor_class is proctor_class]
        if members:
            groups.append(ClassLoads(proctor_class, members, _average(members)))
    return groups


def _average(loads: Sequence[Load]) -> AverageLoad:
    people = len(loads)
    counts_by_pattern = zip(*(load.unfavourable for load in loads), strict=True)
    return AverageLoad(
        shifts=sum(load.shifts for load in loads) / people,
        share=sum(load.share for load in loads) / people,
        unfavourable=[sum(counts) / people for counts in counts_by_pattern],
    )
