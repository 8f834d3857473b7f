"""Breeding plans: the genetic algorithm's crossover and mutation.

A `Plan` gives each part-time class an aim for each count, such as its split shifts. An aim is a
mean, whose nearest whole number is the "level", and a "spread", which says how unevenly the class
may share the count. A "loose" level is left for the program to choose.
"""

from enum import IntEnum

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.programs.planner import Plan


class _Mutation(IntEnum):
    """A change to a plan. All but the last change the aim of one class for one count."""

    STEP = 0
    """Raise or lower the level by one, with a tight or a usual spread."""
    TIGHTEN = 1
    """Aim for every member to have the same whole number."""
    LOOSEN = 2
    """Allow at least twice the spread, and let the program choose the level."""
    RETHINK = 3
    """Let the program choose most of the levels, with random spreads."""


_MUTATION_CHANCES = {
    _Mutation.STEP: 0.4,
    _Mutation.TIGHTEN: 0.2,
    _Mutation.LOOSEN: 0.2,
    _Mutation.RETHINK: 0.2,
}
_FATHERS_COUNT_CHANCE = 0.2
"""The chance that a bred plan takes the aims for one count from the father."""
_STEP_SPREAD_SHARES = (0.3, 1)
"""After a step, the spread is one of these shares of the usual spread: tight or usual."""
_RETHINK_LOOSE_CHANCE = 0.7
"""In a rethink, each level's chance of being left to the program."""
_RETHINK_SIGMA = 0.5
"""In a rethink, the standard deviation of the logarithm of the factor on each loose spread."""


def breed_plan(scorer: Scorer, mother: Ints, father: Ints, random: Generator) -> Plan:
    """The plan of the mother, perhaps with the father's aims for one count, mutated once."""
    plan = Plan.of(scorer, mother)
    if random.random() < _FATHERS_COUNT_CHANCE:
        fathers_plan = Plan.of(scorer, father)
        inherited = random.integers(plan.means.shape[1])
        plan.means[:, inherited] = fathers_plan.means[:, inherited]
        plan.spreads[:, inherited] = fathers_plan.spreads[:, inherited]
    _mutate(scorer, plan, random)
    return plan


def _mutate(scorer: Scorer, plan: Plan, random: Generator) -> None:
    """Makes one random change to the plan's arrays."""
    means = plan.means
    spreads = plan.spreads
    loose = plan.loose
    usual_spreads = Plan.open_minded(scorer).spreads
    proctor_class, count = random.choice(_priced_spreads(scorer))
    aim = (proctor_class, count)
    match random.choice(list(_MUTATION_CHANCES), p=list(_MUTATION_CHANCES.values())):
        case _Mutation.STEP:
            can_fall = means[aim] >= 0.5
            step = random.choice([-1, 1]) if can_fall else 1
            means[aim] = np.round(means[aim]) + step
            spreads[aim] = usual_spreads[aim] * random.choice(_STEP_SPREAD_SHARES)
            if random.random() < 0.5:
                # The other classes are left to make up for the step.
                loose[:, count] = True
                loose[aim] = False
        case _Mutation.TIGHTEN:
            means[aim] = np.floor(means[aim] + random.random())
            spreads[aim] = 0
        case _Mutation.LOOSEN:
            spreads[aim] = 2 * max(spreads[aim], usual_spreads[aim])
            loose[aim] = True
        case _Mutation.RETHINK:
            loose[:] = random.random(loose.shape) < _RETHINK_LOOSE_CHANCE
            factors = random.lognormal(0, _RETHINK_SIGMA, loose.shape)
            spreads[:] = np.where(loose, np.maximum(spreads, usual_spreads) * factors, spreads)


def _priced_spreads(scorer: Scorer) -> Ints:
    """A row (class, count) for each spread that costs anything, or just (0, 0) if none does."""
    has_members = scorer.problem.in_class.any(axis=1, keepdims=True)
    priced = np.argwhere((scorer.spread_price > 0) & has_members)
    return priced if len(priced) else np.zeros((1, 2), dtype=np.int64)
