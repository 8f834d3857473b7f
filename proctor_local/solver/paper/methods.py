"""The paper's five methods, run to its counts unless told otherwise."""

from collections.abc import Sequence
from itertools import cycle, islice

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.paper.breeding import cross, drop_excess, mutate, roulette
from proctor_local.solver.paper.heuristics import HEURISTICS, Builder, Ordering, shuffled
from proctor_local.solver.stopping import Watch

SCHEDULES_ALONE = 350
POPULATION = 70
BASIC_GENERATIONS = 2500
HYBRID_GENERATIONS = 200


class _Champion:
    """The best schedule so far. Under the recommended preset, open seats come first."""

    def __init__(self, problem: StaffingProblem, watch: Watch) -> None:
        self._scorer, self._watch = Scorer(problem), watch
        self._rank = (float("inf"), float("inf"))
        self._figures = (0.0, 0)
        self.schedule = problem.fixed

    def consider(self, population: Ints, done: float) -> Floats:
        totals, open_seats = self._scorer.totals(population), self._scorer.open_seats(population)
        first = open_seats * self._scorer.problem.recommended
        best = np.lexsort((totals, first))[0]
        if (first[best], totals[best]) < self._rank:
            self._rank, self.schedule = (first[best], totals[best]), population[best].copy()
            self._figures = float(totals[best]), int(open_seats[best])
        self._watch.report(done, *self._figures)
        return totals


def heuristic_alone(
    ordering: Ordering, problem: StaffingProblem, watch: Watch, random: Generator, count: int | None
) -> Ints:
    count = SCHEDULES_ALONE if count is None else max(1, count)
    builder, champion = Builder(problem), _Champion(problem, watch)
    for made in range(1, count + 1):
        champion.consider(builder.build(ordering, random)[None], made / count)
        if watch.over():
            break
    return champion.schedule


def basic_ga(
    problem: StaffingProblem, watch: Watch, random: Generator, generations: int | None
) -> Ints:
    generations = BASIC_GENERATIONS if generations is None else generations
    return _evolve([shuffled], problem, watch, random, generations)


def hybrid(
    problem: StaffingProblem, watch: Watch, random: Generator, generations: int | None
) -> Ints:
    generations = HYBRID_GENERATIONS if generations is None else generations
    return _evolve(HEURISTICS, problem, watch, random, generations)


def _evolve(
    orderings: Sequence[Ordering],
    problem: StaffingProblem,
    watch: Watch,
    random: Generator,
    generations: int,
) -> Ints:
    builder, champion = Builder(problem), _Champion(problem, watch)
    members = []
    for ordering in islice(cycle(orderings), POPULATION):
        members.append(builder.build(ordering, random, hide=ordering is not shuffled))
        champion.consider(members[-1][None], 0)
        if watch.over():
            return champion.schedule
    population = np.stack(members)
    costs = champion.consider(population, 0)
    for generation in range(1, generations + 1):
        population = population[roulette(costs, random)]
        cross(population, random)
        mutate(problem, population, random)
        drop_excess(problem, population, random)
        population[0] = champion.schedule
        costs = champion.consider(population, generation / generations)
        if watch.over():
            break
    return champion.schedule
