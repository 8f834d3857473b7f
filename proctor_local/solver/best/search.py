"""The best method: heuristics seed a population, which is bred with exact re-solving.

Two worker threads make the new schedules, or "children". The children join the population in a
fixed order, so that a seed and a count of generations always give the same schedule.

- A "plan" says how many of each count, such as split shifts, each class should aim for. To "follow"
  a plan is to solve a linear program with those aims (see `programs.planner`).
- A term's size is measured in "columns": the shifts that a program of the whole term chooses among.
  A small term is planned as one program, a larger one from random "samples" of its columns, and the
  largest in "groups" of people.
- To "polish" a schedule is to re-solve its periods one at a time.
- To "cover" is to look for the fewest open seats, and for a proven lower bound on them. The "slow
  proof" is covering with its slowest step included, and is tried at most once.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from math import ceil, inf
from typing import NamedTuple, TypeVar

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Rank, Scorer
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
"""Work for one worker, which gives a child schedule or nothing."""


class _Wait(NamedTuple):
    """How long a search goes on when it is given neither a time nor a count of generations."""

    seconds_for_a_gain: float
    seconds_in_all: float


_WORKERS = 2
"""Threads. The number is fixed, so that the schedule doesn't depend on the PC's cores."""
_REPORT_SECONDS = 0.1
"""How often the search reports its progress and looks for a stop while the workers are busy."""

# Choosing an approach by the term's size.
_FEW_COLUMNS = 8000
"""Up to this many, the whole program is so quick that samples are of little use after the start."""
_MOST_PLANNED_COLUMNS = 20_000
"""Up to this many, the whole term can be planned as one program."""
_TRIP_SLOWDOWN = 3
"""Pricing trips makes a program about as slow as one with this many times the columns."""
_PLAN_SECONDS = 15
"""About how long a plan for the whole term takes when it has more than `_FEW_COLUMNS`."""
_MOST_SAMPLED_SEATS = 2500
"""A term too large to plan whole is solved in groups if it has more seats to fill than this.

A sample of such a term would be little more than the schedule itself.
"""

# Samples and groups.
_FIRST_SAMPLE_COLUMNS = 3000
"""Columns in the first sample, which is small so that there soon is a good schedule."""
_SAMPLE_COLUMNS = 5000
"""Columns in every later sample."""
_SAMPLES_BESIDE_A_SLOW_PLAN = 3
"""Later samples that one worker solves while the other follows a slow first plan."""
_MOST_GROUP_COLUMNS = 8000
"""Columns in one group's program, at which size it is still quick."""
_QUICK_GENERATIONS = 2
"""This many of the first generations in groups use a quick, rougher `Planner`."""

# The course of the generations.
_MIXING_INTERVAL = 4
"""One generation in this many mixes schedules instead of breeding plans."""
_GENERATIONS_BEFORE_PROOF = 2
"""A term too large to plan whole gets this many generations before the slow proof is tried."""

# Ending.
_LEAST_GAIN = 0.01
"""In points: a generation that gains less counts as gaining nothing."""
_MOST_FRUITLESS_GENERATIONS = 60
"""The search ends after this many generations in a row without a gain."""
_MOST_FRUITLESS_GENERATIONS_IN_GROUPS = 6
"""The same for a term in groups, where each generation re-solves everybody."""
_USUAL_PERIODS = 45
"""A term with at most this many periods, and not in groups, gets the short wait."""
_SHORT_WAIT = _Wait(seconds_for_a_gain=4, seconds_in_all=13)
_LONG_WAIT = _Wait(seconds_for_a_gain=8, seconds_in_all=60)
_MOST_SECONDS_FOR_A_SEAT = 30
"""A short wait may be stretched to this long in all, while open seats exceed the proven bound.

This happens only under the recommended preset, which ranks open seats above the score.
"""
_PERFECT = Rank(riders_left_behind=0, open_seats=0, total=0)


@dataclass(frozen=True)
class Stages:
    """The parts of the search, which can be switched off to measure what each earns.

    A term that is solved in groups heeds only `covering`.
    """

    covering: bool = True
    """Solving for the fewest open seats, and proving a bound on them."""
    crossover: bool = True
    """The paper's crossover of periods."""
    planning: bool = True
    """Following a first plan."""
    replanning: bool = True
    """Breeding further plans. This needs `planning`."""
    windows: bool = True
    """Exact solving of a few days, of a few people, or of the mix of two parents."""


ALL_STAGES = Stages()


class BestSearch:
    """One run of the best method."""

    def __init__(
        self, problem: StaffingProblem, watch: Watch, random: Generator, stages: Stages = ALL_STAGES
    ) -> None:
        self._problem = problem
        self._watch = watch
        self._random = random
        self._stages = stages
        self._post_sets = PostSets(problem)
        self._scorer = Scorer(problem)
        self._population = Population(self._scorer)
        self._breeders = [
            Breeder(self._post_sets, self._scorer, watch, own) for own in random.spawn(_WORKERS)
        ]
        self._column_count = self._post_sets.options
        self._weighted_column_count = self._column_count * (
            _TRIP_SLOWDOWN if self._scorer.trip else 1
        )
        self._can_plan_whole = self._weighted_column_count <= _MOST_PLANNED_COLUMNS
        self._in_groups = not self._can_plan_whole and problem.vacancies.sum() > _MOST_SAMPLED_SEATS
        self._no_proof_left_to_try = not stages.covering
        self._workers = ThreadPoolExecutor(_WORKERS, "solver")
        self._share_done = 0.0
        self._quick_groups = True
        self.least_open_seats = 0
        """It is proven that no schedule leaves fewer seats open."""

    def run(self, generations: int | None) -> Ints:
        """The best schedule found in at most so many generations, or before the watch is over.

        The search ends sooner if it stops gaining. With no count and no time limit, it sets its own
        limit by the term's size.
        """
        if generations is None and self._watch.seconds is None:
            is_usual = self._problem.shape[1] <= _USUAL_PERIODS and not self._in_groups
            limits = _SHORT_WAIT if is_usual else _LONG_WAIT
            self._watch.until_settled(limits.seconds_for_a_gain, limits.seconds_in_all)
        try:
            self._seed_from_heuristics()
            if self._in_groups:
                self._start_in_groups()
            else:
                self._start_with_whole_term()
            self._evolve(generations)
        finally:
            self._workers.shutdown(wait=False, cancel_futures=True)
        return settle_rooms(self._post_sets, self._best_so_far().schedule)

    def _best_so_far(self) -> Member:
        """The best of the population and of the schedules that the workers met on their way."""
        drafts = (breeder.draft for breeder in self._breeders if breeder.draft)
        return min([self._population.best, *drafts], key=lambda member: member.rank)

    def _seed_from_heuristics(self) -> None:
        """Admits a polished schedule from each heuristic. A large term uses only heuristic 1."""
        builder = Builder(self._problem)
        breeder = self._breeders[0]
        orderings = HEURISTICS if self._column_count <= _FEW_COLUMNS else HEURISTICS[:1]
        for ordering in orderings:
            self._admit(breeder.polish(builder.build(ordering, self._random)))
            if self._watch.over():
                return

    def _start_with_whole_term(self) -> None:
        """Admits two first children: one covered and then improved by samples, one from a plan."""
        best = self._population.best.schedule
        first, second = self._breeders
        plan = Plan.open_minded(self._scorer)
        plan_is_quick = self._column_count <= _FEW_COLUMNS
        has_time = plan_is_quick or self._watch.remaining > _PLAN_SECONDS
        plan_whole = self._stages.planning and self._can_plan_whole and has_time

        def improve_by_samples(breeder: Breeder, schedule: Ints, sizes: Sequence[int]) -> Ints:
            if self._stages.planning:
                # A sample of more than two thirds of the columns would save little.
                largest = self._column_count * 2 // 3
                for size in sizes:
                    schedule = breeder.follow_plan_on_sample(schedule, min(size, largest), plan)
            return schedule

        def cover_and_improve() -> Ints:
            samples = _SAMPLES_BESIDE_A_SLOW_PLAN if plan_whole and not plan_is_quick else 1
            fullest = second.polish_and_keep_draft(self._cover(best))
            return improve_by_samples(
                second, fullest, [_FIRST_SAMPLE_COLUMNS] + [_SAMPLE_COLUMNS] * samples
            )

        follow_plan: Task
        if plan_whole:
            follow_plan = partial(first.follow_plan, best, plan)
        else:
            follow_plan = partial(
                improve_by_samples, first, best, [_SAMPLE_COLUMNS, _SAMPLE_COLUMNS]
            )
        for child in self._run_tasks([cover_and_improve, follow_plan]):
            self._admit(child)

    def _start_in_groups(self) -> None:
        """Finds a plan from one group while seats are filled, then has every group follow it."""
        schedule = self._population.best.schedule
        planning = self._workers.submit(
            groups.plan_for_all_groups,
            self._post_sets,
            self._scorer,
            self._watch,
            self._breeders[0].random,
            schedule,
            self._divide_into_groups(schedule)[0],
        )
        days = list(coverage.days_of(self._problem)) if self._stages.covering else []
        filling = partial(coverage.fill_day_by_day, self._post_sets, schedule, days, self._watch)
        # Each of these loops runs once, or not at all if the search is stopped.
        for fuller in self._run_tasks([filling]):
            self._admit(fuller)
            for plan in self._run_tasks([planning.result]):
                self._reseat_every_group(fuller, plan)
        self._cover_best_if_unproven(to_the_end=False)

    def _has_unproven_open_seats(self, schedule: Ints) -> bool:
        """Whether a schedule has more open seats than the bound, and the slow proof is untried."""
        if self._no_proof_left_to_try:
            return False
        return bool(self._scorer.open_seats(schedule) > self.least_open_seats)

    def _cover_best_if_unproven(self, *, to_the_end: bool) -> None:
        """Covers the best schedule if that could help. `to_the_end` asks for the slow proof."""
        best = self._population.best.schedule
        if self._has_unproven_open_seats(best):
            self._no_proof_left_to_try = to_the_end
            for child in self._run_tasks([partial(self._cover, best, to_the_end=to_the_end)]):
                self._admit(child)

    def _cover(self, schedule: Ints, *, to_the_end: bool = False) -> Ints:
        """The fullest schedule found from this one. Raises `least_open_seats` to what is proven."""
        if self._stages.covering:
            schedule, bound = coverage.fullest_schedule(
                self._post_sets, schedule, self._watch, to_the_end=to_the_end
            )
            self.least_open_seats = max(self.least_open_seats, bound)
        return schedule

    def _divide_into_groups(self, schedule: Ints) -> list[Bools]:
        """Groups of people small enough to solve, and equally many for each worker."""
        groups_per_worker = ceil(self._column_count / _MOST_GROUP_COLUMNS / _WORKERS)
        group_count = _WORKERS * groups_per_worker
        return groups.balanced_groups(self._scorer, schedule, self._random, group_count)

    def _group_task(
        self, schedule: Ints, people: Bools, plan: Plan | None, *, may_fill: bool
    ) -> Callable[[], Ints]:
        """The task of re-solving one group, with random numbers of its own."""
        return partial(
            groups.reseat_group,
            self._post_sets,
            self._scorer,
            self._watch,
            self._random.spawn(1)[0],
            schedule,
            people,
            plan,
            may_fill=may_fill,
            quick=self._quick_groups,
        )

    def _reseat_every_group(self, schedule: Ints, plan: Plan | None) -> None:
        """Divides the people into new groups, re-solves each, and admits the results one by one.

        The groups can be re-solved side by side because they hold different seats, and only the
        first may take open ones.
        """
        divided = self._divide_into_groups(schedule)
        tasks = [
            self._group_task(schedule, people, plan, may_fill=index == 0)
            for index, people in enumerate(divided)
        ]
        for people, child in zip(divided, self._run_tasks(tasks), strict=False):
            schedule = np.where(people[:, None], child, schedule)
            self._admit(schedule)

    def _evolve(self, generations: int | None) -> None:
        """Breeds until the count is reached, the gains cease, or the watch is over."""
        most_fruitless = _MOST_FRUITLESS_GENERATIONS
        if self._in_groups:
            most_fruitless = _MOST_FRUITLESS_GENERATIONS_IN_GROUPS
        generation = 0
        last_gain = 0
        while generation != generations:
            if generation - last_gain >= most_fruitless:
                return
            before = self._population.best.rank
            if self._watch.over() or before == _PERFECT:
                return
            if self._in_groups:
                self._quick_groups = generation < _QUICK_GENERATIONS
                self._reseat_every_group(self._population.best.schedule, plan=None)
                self._cover_best_if_unproven(to_the_end=generation == _GENERATIONS_BEFORE_PROOF)
            else:
                for child in self._run_tasks(self._tasks_of(generation)):
                    self._admit(child)
            generation += 1
            if self._population.best.rank < before._replace(total=before.total - _LEAST_GAIN):
                last_gain = generation
            self._share_done = generation / generations if generations else 0

    def _tasks_of(self, generation: int) -> list[Task]:
        """One generation's work: the slow proof once it is due, and otherwise mostly new plans."""
        best = self._population.best.schedule
        proof_is_due = self._can_plan_whole or generation >= _GENERATIONS_BEFORE_PROOF
        if proof_is_due and self._has_unproven_open_seats(best):
            self._no_proof_left_to_try = True
            first, second = self._breeders
            return [
                lambda: first.polish(self._cover(best, to_the_end=True), sweeps=2),
                partial(second.breed_plan_on_sample, *self._draw_parents(), _SAMPLE_COLUMNS),
            ]
        cycle, place_in_cycle = divmod(generation, _MIXING_INTERVAL)
        is_last_of_cycle = place_in_cycle == _MIXING_INTERVAL - 1
        if self._stages.planning and self._stages.replanning and not is_last_of_cycle:
            return [self._planning_task(breeder) for breeder in self._breeders]
        return self._mixing_tasks(prefer_recombining=is_last_of_cycle and cycle % 2 == 0)

    def _planning_task(self, breeder: Breeder) -> Task:
        """The task of breeding a plan: for the whole term where that is quick, or for a sample."""
        if self._weighted_column_count > _FEW_COLUMNS and not breeder.has_planned:
            return partial(breeder.breed_plan_on_sample, *self._draw_parents(), _SAMPLE_COLUMNS)
        best = self._population.best.rank
        # While more seats might be filled, a child is worth having whatever its total.
        to_beat = inf if best.open_seats > self.least_open_seats else best.total
        return partial(breeder.breed_plan, *self._draw_parents(), to_beat)

    def _mixing_tasks(self, *, prefer_recombining: bool) -> list[Task]:
        """The tasks of mixing two parents, and of re-solving a window of the best schedule."""
        stages = self._stages
        first, second = self._breeders
        tasks: list[Task] = []
        if stages.windows and (prefer_recombining or not stages.crossover):
            tasks.append(partial(first.recombine, *self._draw_parents()))
        elif stages.crossover:
            tasks.append(partial(first.cross_periods, *self._draw_parents()))
        if stages.windows:
            tasks.append(partial(second.solve_random_window, self._population.best.schedule))
        return tasks

    def _draw_parents(self) -> tuple[Ints, Ints]:
        return self._population.parents(self._random)

    def _run_tasks(self, tasks: Sequence[Callable[[], Outcome]]) -> Iterator[Outcome]:
        """Runs the tasks side by side and yields the outcomes in order until the watch is over."""
        if self._watch.over():
            return
        futures = [self._workers.submit(task) for task in tasks]
        for future in futures:
            while not wait([future], timeout=_REPORT_SECONDS).done:
                if self._watch.over():
                    return
                self._report_progress()
            yield future.result()

    def _admit(self, child: Ints | None) -> None:
        """Offers a child, if there is one, to the population, and reports the progress."""
        if child is not None:
            self._population.add(child)
        self._report_progress()

    def _report_progress(self) -> None:
        """Tells the watch of the best schedule, and asks for more time if seats might be filled."""
        best = self._best_so_far()
        if best.rank.open_seats > self.least_open_seats:
            self._watch.hold_on(_MOST_SECONDS_FOR_A_SEAT)
        open_seats = int(self._scorer.open_seats(best.schedule))
        self._watch.report(self._share_done, best.rank.total, open_seats)
