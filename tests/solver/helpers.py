"""Random weights, and every schedule of a tiny term for the solver to be compared with."""

from dataclasses import fields
from itertools import chain, combinations, product

from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.settings import ByClass, Weights


def weights_from(draw):
    """Weights in which every number comes from a call of `draw`."""
    weights = {}
    for field in fields(Weights):
        if field.type is ByClass:
            weights[field.name] = ByClass(draw(), draw(), draw())
        else:
            weights[field.name] = draw()
    return Weights(**weights)


def every_valid_schedule(start):
    """The term with each schedule that keeps the hard rules, found by brute force."""
    workloads = [_valid_workloads(start, person) for person in start.proctors]
    schedules = (start.with_shifts(chain(*one_each)) for one_each in product(*workloads))
    return [schedule for schedule in schedules if not any(breaches(schedule))]


def _valid_workloads(start, person):
    """Each set of shifts that one person could work, if their carpool came too."""
    allowed = [Shift(person.id, post.id) for post in start.posts if start.may_hold(person, post)]
    for size in range(len(allowed) + 1):
        for chosen in combinations(allowed, size):
            broken = breaches(start.with_shifts(chosen))
            if all(breach.rule is Rule.CARPOOL_TOGETHER for breach in broken):
                yield chosen
