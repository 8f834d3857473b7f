"""The best method: heuristics seed a population, which is bred with exact re-solving.

Two workers each make one child a generation. Their children join the population in a fixed
order, so that a seed and a count of generations always give the same schedule.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from math import ceil
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from proctor_local.solver import coverage, groups
from proctor_local.solver.heuristics import HEURISTICS, Builder
from proctor_local.solver.offspring import Breeder
from proctor_local.solver.planner import Plan
from proctor_local.solver.population import Population
from proctor_local.solver.problem import Bools, Ints, Problem
from proctor_local.solver.rooms import settle_rooms
from proctor_local.solver.scoring import Scorer
from proctor_local.solver.sittings import Sittings
from proctor_local.solver.watch import Watch

Outcome = TypeVar("Outcome")
Task = Callable[[], Ints | None]
_WORKERS = 2
# Generations without a gain after which there is taken to be nothing left to gain.
_PATIENCE, _GROUP_PATIENCE = 60, 6
_LEAST_GAIN = 0.01
_MOST_GROUP_COLUMNS = 4500
# With more columns than this, groups of people gain faster than the whole term does.
_MOST_PLANNED_COLUMNS = 8000
# Up to this many, the whole term takes over once the groups gain no more.
_MOST_FINISHED_COLUMNS = 20_000


@dataclass(frozen=True)
class Stages:
    """Each can be switched off, to measure what it earns."""

    covering: bool = True
    crossover: bool = True
    planning: bool = True
    replanning: bool = True
    windows: bool = True


ALL_STAGES = Stages()


class BestSearch:
    def __init__(
        self, problem: Problem, watch: Watch, random: Generator, stages: Stages = ALL_STAGES
    ) -> None:
        self._problem, self._watch, self._random, self._stages = problem, watch, random, stages
        self._sittings, self._scorer = Sittings(problem), Scorer(problem)
        self._population = Population(self._scorer)
        self._breeders = [
            Breeder(self._sittings, self._scorer, watch, own) for own in random.spawn(_WORKERS)
        ]
        self._columns = self._sittings.options
        self._whole = self._columns <= _MOST_PLANNED_COLUMNS
        self._pool = ThreadPoolExecutor(_WORKERS, "solver")
        self._done = 0.0
        self.least_open_seats = 0
        """No schedule leaves fewer."""

    def run(self, generations: int | None) -> Ints:
        try:
            self._seed()
            if self._whole:
                self._found_whole_term()
            else:
                self._found_in_groups()
            self._evolve(generations)
        finally:
            self._pool.shutdown(wait=False, cancel_futures=True)
        return settle_rooms(self._sittings, self._population.best.schedule)

    def _seed(self) -> None:
        builder, breeder = Builder(self._problem), self._breeders[0]
        for ordering in HEURISTICS if self._whole else HEURISTICS[:1]:
            self._admit(breeder.polished(builder.build(ordering, self._random)))
            if self._watch.over():
                return

    def _found_whole_term(self) -> None:
        best, (first, second) = self._population.best.schedule, self._breeders
        tasks: list[Task] = [lambda: second.polished(self._covered(best), sweeps=2)]
        if self._stages.planning:
            tasks.append(partial(first.planned, best, Plan.open_minded(self._scorer)))
        for child in self._together(tasks):
            self._admit(child)

    def _found_in_groups(self) -> None:
        for child in self._together([partial(self._covered, self._population.best.schedule)]):
            self._admit(child)
        schedule, people = self._population.best.schedule, self._groups()[0]
        pioneer = self._group_task(0, schedule, people, Plan.open_minded(self._scorer))
        for child in self._together([pioneer]):
            self._pass_over_groups(child, groups.plan_from_group(self._scorer, child, people))

    def _covered(self, schedule: Ints) -> Ints:
        if self._stages.covering:
            schedule, self.least_open_seats = coverage.fullest(
                self._sittings, schedule, self._watch
            )
        return schedule

    def _groups(self) -> list[Bools]:
        pairs = ceil(self._columns / _MOST_GROUP_COLUMNS / _WORKERS)
        return groups.divide(self._problem, self._random, pairs * _WORKERS)

    def _group_task(
        self, worker: int, schedule: Ints, people: Bools, plan: Plan | None
    ) -> Callable[[], Ints]:
        shared = self._sittings, self._scorer, self._watch, self._breeders[worker].random
        return partial(groups.resolve_group, *shared, schedule, people, plan, may_fill=not worker)

    def _pass_over_groups(self, schedule: Ints, plan: Plan | None) -> None:
        """The groups of a pair hold different seats, so they can be re-solved side by side."""
        all_groups = self._groups()
        for first in range(0, len(all_groups), _WORKERS):
            pair = all_groups[first : first + _WORKERS]
            tasks = [self._group_task(n, schedule, people, plan) for n, people in enumerate(pair)]
            for people, child in zip(pair, self._together(tasks), strict=False):
                schedule = np.where(people[:, None], child, schedule)
            self._admit(schedule)

    def _evolve(self, generations: int | None) -> None:
        generation = last_gain = 0
        while generation != generations:
            if not self._whole and generation - last_gain >= _GROUP_PATIENCE:
                if self._columns > _MOST_FINISHED_COLUMNS:
                    return
                self._whole = True
            if generation - last_gain >= _PATIENCE:
                return
            before = self._population.best.rank
            if self._watch.over() or before == (0, 0, 0):
                return
            if self._whole:
                for child in self._together(self._children(generation)):
                    self._admit(child)
            else:
                self._pass_over_groups(self._population.best.schedule, None)
            generation += 1
            if self._population.best.rank < (*before[:2], before.total - _LEAST_GAIN):
                last_gain = generation
            self._done = generation / generations if generations else 0

    def _children(self, generation: int) -> list[Task]:
        """Mostly new plans; every fourth generation, crossover, recombination and windows."""
        stages, best, (first, second) = self._stages, self._population.best, self._breeders
        parents = partial(self._population.parents, self._random)
        short = best.rank.open_seats > self.least_open_seats
        if stages.planning and stages.replanning and generation % 4 != 3:
            to_beat = float("inf") if short else best.rank.total
            return [partial(b.replanned, *parents(), to_beat) for b in self._breeders]
        mixing = stages.windows and (generation % 8 == 3 or not stages.crossover)
        tasks: list[Task] = []
        if mixing or stages.crossover:
            tasks.append(partial(first.recombined if mixing else first.crossed, *parents()))
        if stages.windows:
            tasks.append(partial(second.in_a_window, best.schedule))
        return tasks

    def _together(self, tasks: Sequence[Callable[[], Outcome]]) -> Iterator[Outcome]:
        """Runs the tasks side by side and gives their outcomes in order, up to a stop."""
        if self._watch.over():
            return
        for future in [self._pool.submit(task) for task in tasks]:
            while not wait([future], timeout=0.1).done:
                if self._watch.over():
                    return
                self._report()
            yield future.result()

    def _admit(self, child: Ints | None) -> None:
        if child is not None:
            self._population.add(child)
        self._report()

    def _report(self) -> None:
        best = self._population.best
        self._watch.report(self._done, best.rank.total, int(self._scorer.open_seats(best.schedule)))
