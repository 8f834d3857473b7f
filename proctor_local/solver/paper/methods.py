"""The paper's five methods. Each gives the best schedule that it made, even if it is stopped."""

from collections.abc import Sequence
from itertools import cycle, islice
from math import inf

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.paper.breeding import cross, drop_excess, mutate, roulette
from proctor_local.solver.paper.heuristics import HEURISTICS, Builder, Ordering, shuffled
from proctor_local.solver.stopping import Watch

# These four numbers are the paper's.
SCHEDULES_ALONE = 350
"""The schedules that a heuristic makes when it is used as a method of its own."""
POPULATION = 70
"""The schedules in each generation of a genetic algorithm."""
BASIC_GENERATIONS = 2500
HYBRID_GENERATIONS = 200


def heuristic_alone(
    ordering: Ordering, problem: StaffingProblem, watch: Watch, random: Generator, count: int | None
) -> Ints:
    """The best of `count` schedules from one heuristic: at least 1, or SCHEDULES_ALONE for None."""
    count = SCHEDULES_ALONE if count is None else max(1, count)
    builder = Builder(problem)
    best = _BestSoFar(problem, watch)
    for made in range(1, count + 1):
        schedule = builder.build(ordering, random)
        best.consider(schedule[np.newaxis], done=made / count)
        if watch.over():
            break
    return best.schedule


def basic_ga(
    problem: StaffingProblem, watch: Watch, random: Generator, generations: int | None
) -> Ints:
    """The best schedule that the genetic algorithm breeds from random schedules."""
    if generations is None:
        generations = BASIC_GENERATIONS
    return _evolve([shuffled], problem, watch, random, generations)


def hybrid(
    problem: StaffingProblem, watch: Watch, random: Generator, generations: int | None
) -> Ints:
    """The best schedule that the genetic algorithm breeds from the three heuristics' schedules."""
    if generations is None:
        generations = HYBRID_GENERATIONS
    return _evolve(HEURISTICS, problem, watch, random, generations)


def _evolve(
    orderings: Sequence[Ordering],
    problem: StaffingProblem,
    watch: Watch,
    random: Generator,
    generations: int,
) -> Ints:
    """The best schedule bred from one population, whose members the orderings build by turns."""
    builder = Builder(problem)
    best = _BestSoFar(problem, watch)
    members = []
    for ordering in islice(cycle(orderings), POPULATION):
        schedule = builder.build(ordering, random, hide=ordering is not shuffled)
        members.append(schedule)
        best.consider(schedule[np.newaxis], done=0)
        if watch.over():
            return best.schedule
    population = np.stack(members)
    costs = best.consider(population, done=0)
    for generation in range(1, generations + 1):
        population = population[roulette(costs, random)]
        cross(population, random)
        mutate(problem, population, random)
        drop_excess(problem, population, random)
        population[0] = best.schedule
        costs = best.consider(population, done=generation / generations)
        if watch.over():
            break
    return best.schedule


class _BestSoFar:
    """Keeps the best schedule that it is shown, which is the one with the lowest total.

    Under the recommended preset, the fewest open seats come first, and the total breaks ties.
    """

    def __init__(self, problem: StaffingProblem, watch: Watch) -> None:
        self._scorer = Scorer(problem)
        self._watch = watch
        self._rank = (inf, inf)
        self._total = 0.0
        self._open_seats = 0
        self.schedule = problem.fixed

    def consider(self, population: Ints, done: float) -> Floats:
        """Scores a stack of schedules, keeps any new best, and gives each schedule's total.

        `done` is the share of the work that is finished, which is reported to the watch.
        """
        totals = self._scorer.totals(population)
        open_seats = self._scorer.open_seats(population)
        ranked_seats = open_seats if self._scorer.problem.recommended else np.zeros_like(open_seats)
        best = np.lexsort((totals, ranked_seats))[0]
        rank = (ranked_seats[best], totals[best])
        if rank < self._rank:
            self._rank = rank
            self._total = float(totals[best])
            self._open_seats = int(open_seats[best])
            self.schedule = population[best].copy()
        self._watch.report(done, self._total, self._open_seats)
        return totals
