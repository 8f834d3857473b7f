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

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.best import groups
from proctor_local.solver.best.offspring import Breeder
from proctor_local.solver.best.population import Member, Population
from proctor_local.solver.best.rooms import settle_rooms
from proctor_local.solver.paper.heuristics import HEURISTICS, Builder
from proctor_local.solver.programs import coverage
from proctor_local.solver.programs.planner import Plan
from proctor_local.solver.stopping import Watch

Outcome = TypeVar("Outcome")
Task = Callable[[], Ints | None]
_WORKERS = 2
# Generations without a gain after which there is taken to be nothing left to gain.
_PATIENCE, _GROUP_PATIENCE = 60, 6
_LEAST_GAIN = 0.01
# Generations in which samples may reach the days' floor, before a slow proof of a higher one.
_PROOF_WAITS = 2
_MOST_GROUP_COLUMNS, _QUICK_PASSES = 8000, 2
# Up to this many columns, the whole term is one program. With trips, each counts as three.
_MOST_PLANNED_COLUMNS, _TRIP_COLUMNS = 20_000, 3
# Up to this many, it is so quick that a sample of them is of use only for a first schedule.
_FEW_COLUMNS = 8000
# With more, a plan for the whole term needs about this long.
_PLAN_SECONDS = 15
_FIRST_SAMPLE, _SAMPLE = 3000, 5000
# With more seats, a sample would be little more than the schedule itself.
_MOST_SAMPLED_SEATS = 2500
# Where no time is given: the seconds to wait for a gain, and in all, for a usual term and for more.
_USUAL_PERIODS, _SHORT_WAIT, _LONG_WAIT = 45, (4, 13), (8, 60)
_MOST_SECONDS_FOR_A_SEAT = 30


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
        self, problem: StaffingProblem, watch: Watch, random: Generator, stages: Stages = ALL_STAGES
    ) -> None:
        self._problem, self._watch, self._random, self._stages = problem, watch, random, stages
        self._post_sets, self._scorer = PostSets(problem), Scorer(problem)
        self._population = Population(self._scorer)
        self._breeders = [
            Breeder(self._post_sets, self._scorer, watch, own) for own in random.spawn(_WORKERS)
        ]
        self._columns = self._post_sets.options
        self._weight = self._columns * (_TRIP_COLUMNS if self._scorer.trip else 1)
        self._whole = self._weight <= _MOST_PLANNED_COLUMNS
        self._in_groups = not self._whole and problem.vacancies.sum() > _MOST_SAMPLED_SEATS
        self._floor_is_final = not stages.covering
        self._pool = ThreadPoolExecutor(_WORKERS, "solver")
        self._done, self._quick = 0.0, True
        self.least_open_seats = 0
        """No schedule leaves fewer."""

    def run(self, generations: int | None) -> Ints:
        if generations is None and self._watch.seconds is None:
            usual = self._problem.shape[1] <= _USUAL_PERIODS and not self._in_groups
            self._watch.until_settled(*_SHORT_WAIT if usual else _LONG_WAIT)
        try:
            self._seed()
            if self._in_groups:
                self._found_in_groups()
            else:
                self._found_whole_term()
            self._evolve(generations)
        finally:
            self._pool.shutdown(wait=False, cancel_futures=True)
        return settle_rooms(self._post_sets, self._best_in_hand().schedule)

    def _best_in_hand(self) -> Member:
        drafts = (breeder.draft for breeder in self._breeders if breeder.draft)
        return min([self._population.best, *drafts], key=lambda member: member.rank)

    def _seed(self) -> None:
        builder, breeder = Builder(self._problem), self._breeders[0]
        for ordering in HEURISTICS if self._columns <= _FEW_COLUMNS else HEURISTICS[:1]:
            self._admit(breeder.polish(builder.build(ordering, self._random)))
            if self._watch.over():
                return

    def _found_whole_term(self) -> None:
        best, (first, second) = self._population.best.schedule, self._breeders
        plan, planning = Plan.open_minded(self._scorer), self._stages.planning
        few = self._columns <= _FEW_COLUMNS
        at_once = planning and self._whole and (few or self._watch.remaining > _PLAN_SECONDS)

        def by_samples(breeder: Breeder, schedule: Ints, sizes: Sequence[int]) -> Ints:
            for size in sizes if planning else ():
                schedule = breeder.follow_plan_on_sample(
                    schedule, min(size, self._columns * 2 // 3), plan
                )
            return schedule

        def covered() -> Ints:
            sizes = [_FIRST_SAMPLE] + [_SAMPLE] * (3 if at_once and not few else 1)
            return by_samples(second, second.polish_and_keep_draft(self._covered(best)), sizes)

        planned: Task = partial(first.follow_plan, best, plan)
        sampled: Task = partial(by_samples, first, best, [_SAMPLE, _SAMPLE])
        for child in self._together([covered, planned if at_once else sampled]):
            self._admit(child)

    def _found_in_groups(self) -> None:
        schedule = self._population.best.schedule
        shared = self._post_sets, self._scorer, self._watch, self._breeders[0].random
        planning = self._pool.submit(
            groups.plan_for_all_groups, *shared, schedule, self._groups(schedule)[0]
        )
        days = list(coverage.days_of(self._problem)) * self._stages.covering
        filling = partial(coverage.fill_day_by_day, self._post_sets, schedule, days, self._watch)
        for fuller in self._together([filling]):
            self._admit(fuller)
            for plan in self._together([planning.result]):
                self._pass_over_groups(fuller, plan)
        self._cover(to_the_end=False)

    def _cover(self, *, to_the_end: bool) -> None:
        best = self._population.best.schedule
        if not self._floor_is_final and self._scorer.open_seats(best) > self.least_open_seats:
            self._floor_is_final = to_the_end
            for child in self._together([partial(self._covered, best, to_the_end=to_the_end)]):
                self._admit(child)

    def _covered(self, schedule: Ints, *, to_the_end: bool = False) -> Ints:
        if self._stages.covering:
            schedule, floor = coverage.fullest_schedule(
                self._post_sets, schedule, self._watch, to_the_end=to_the_end
            )
            self.least_open_seats = max(self.least_open_seats, floor)
        return schedule

    def _groups(self, schedule: Ints) -> list[Bools]:
        return groups.balanced_groups(
            self._scorer,
            schedule,
            self._random,
            _WORKERS * ceil(self._columns / _MOST_GROUP_COLUMNS / _WORKERS),
        )

    def _group_task(
        self, schedule: Ints, people: Bools, plan: Plan | None, *, may_fill: bool
    ) -> Callable[[], Ints]:
        shared = self._post_sets, self._scorer, self._watch, self._random.spawn(1)[0]
        task = partial(groups.resolve_group, *shared, schedule, people, plan)
        return partial(task, may_fill=may_fill, quick=self._quick)

    def _pass_over_groups(self, schedule: Ints, plan: Plan | None) -> None:
        """The groups hold different seats, so they can be re-solved side by side."""
        divided = self._groups(schedule)
        tasks = [self._group_task(schedule, g, plan, may_fill=g is divided[0]) for g in divided]
        for people, child in zip(divided, self._together(tasks), strict=False):
            schedule = np.where(people[:, None], child, schedule)
            self._admit(schedule)

    def _evolve(self, generations: int | None) -> None:
        generation = last_gain = 0
        while generation != generations:
            if generation - last_gain >= (_GROUP_PATIENCE if self._in_groups else _PATIENCE):
                return
            before = self._population.best.rank
            if self._watch.over() or before == (0, 0, 0):
                return
            if self._in_groups:
                self._quick = generation < _QUICK_PASSES
                self._pass_over_groups(self._population.best.schedule, None)
                self._cover(to_the_end=generation == _PROOF_WAITS)
            else:
                for child in self._together(self._children(generation)):
                    self._admit(child)
            generation += 1
            if self._population.best.rank < (*before[:2], before.total - _LEAST_GAIN):
                last_gain = generation
            self._done = generation / generations if generations else 0

    def _children(self, generation: int) -> list[Task]:
        """Mostly new plans; every fourth generation, crossover, recombination and windows."""
        stages, best, (first, second) = self._stages, self._population.best, self._breeders
        parents = partial(self._population.parents, self._random)
        short = best.rank.open_seats > self.least_open_seats
        unproven = self._scorer.open_seats(best.schedule) > self.least_open_seats
        if unproven and not self._floor_is_final and (self._whole or generation >= _PROOF_WAITS):
            self._floor_is_final = True
            return [
                lambda: first.polish(self._covered(best.schedule, to_the_end=True), sweeps=2),
                partial(second.breed_plan_on_sample, *parents(), _SAMPLE),
            ]
        if stages.planning and stages.replanning and generation % 4 != 3:
            to_beat = float("inf") if short else best.rank.total
            return [
                partial(breeder.breed_plan, *parents(), to_beat)
                if self._weight <= _FEW_COLUMNS or breeder.has_planned
                else partial(breeder.breed_plan_on_sample, *parents(), _SAMPLE)
                for breeder in self._breeders
            ]
        mixing = stages.windows and (generation % 8 == 3 or not stages.crossover)
        tasks: list[Task] = []
        if mixing or stages.crossover:
            tasks.append(partial(first.recombine if mixing else first.cross_periods, *parents()))
        if stages.windows:
            tasks.append(partial(second.solve_random_window, best.schedule))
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
        best = self._best_in_hand()
        if best.rank.open_seats > self.least_open_seats:
            self._watch.hold_on(_MOST_SECONDS_FOR_A_SEAT)
        self._watch.report(self._done, best.rank.total, int(self._scorer.open_seats(best.schedule)))
