"""What one generation of the best method consists of: in a usual term, and in a very large one."""

from collections.abc import Callable, Iterator
from functools import partial
from math import ceil

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.best import groups
from proctor_local.solver.best.offspring import ChildMaker
from proctor_local.solver.best.plans import breed_plan
from proctor_local.solver.best.population import Population
from proctor_local.solver.best.workers import WORKERS, Workers
from proctor_local.solver.parameters import SearchParameters
from proctor_local.solver.programs.planner import Plan

Task = Callable[[], Ints | None]
"""Work for one worker, which gives a child schedule or nothing."""


class PlanGenerations:
    """Generations in which each worker makes one child, usually by breeding the parents' plans."""

    def __init__(
        self,
        post_sets: PostSets,
        population: Population,
        workers: Workers,
        random: Generator,
        parameters: SearchParameters,
    ) -> None:
        self._population = population
        self._workers = workers
        self._random = random
        self._parameters = parameters
        self._uses_samples = not parameters.fits_one_program(post_sets.options)
        self._makers = [
            ChildMaker(post_sets, population.scorer, watch, own_random, parameters)
            for watch, own_random in zip(workers.watches, random.spawn(WORKERS), strict=True)
        ]

    def children(self, generation: int) -> Iterator[Ints | None]:
        """The children of the generation with this number, which starts at 0."""
        yield from self._workers.run([self._task(maker, generation) for maker in self._makers])

    def _task(self, maker: ChildMaker, generation: int) -> Task:
        scorer = self._population.scorer
        best = self._population.best
        if generation == 0:
            return partial(maker.follow_plan, best.schedule, Plan.open_minded(scorer))
        mother, father = self._population.parents(self._random)
        if (generation + 1) % self._parameters.recombining_interval == 0:
            return partial(maker.recombine, mother, father)
        if self._uses_samples and maker is self._makers[0]:
            # A new sample can better a schedule even by the same plan.
            plan = Plan.of(scorer, mother)
        else:
            plan = breed_plan(scorer, mother, father, self._random)
        return partial(maker.follow_plan, mother, plan, best.rank.total)


class GroupGenerations:
    """Generations in which the people are divided into new groups, and each group is re-solved."""

    def __init__(
        self,
        post_sets: PostSets,
        population: Population,
        workers: Workers,
        random: Generator,
        parameters: SearchParameters,
    ) -> None:
        self._post_sets = post_sets
        self._population = population
        self._scorer = population.scorer
        self._workers = workers
        self._random = random
        self._group_count = WORKERS * ceil(post_sets.options / parameters.most_options / WORKERS)

    def children(self, generation: int) -> Iterator[Ints | None]:
        """The best schedule with more and more of its groups re-solved.

        The groups can be re-solved side by side because they hold different seats, and only the
        first may take open ones. In generation 0 they all follow one plan.
        """
        schedule = self._population.best.schedule
        divided = groups.balanced_groups(self._scorer, schedule, self._random, self._group_count)
        plan = self._plan_from(schedule, divided[0]) if generation == 0 else None
        child = schedule
        for first in range(0, len(divided), WORKERS):
            numbers = range(first, first + WORKERS)
            tasks = [self._task(schedule, divided[each], plan, each) for each in numbers]
            for number, reseated in zip(numbers, self._workers.run(tasks), strict=True):
                if reseated is not None:
                    child = np.where(divided[number][:, None], reseated, child)
            yield child

    def _plan_from(self, schedule: Ints, people: Bools) -> Plan | None:
        watch = self._workers.watches[0]
        random = self._random.spawn(1)[0]
        planning = partial(
            groups.plan_for_all_groups,
            self._post_sets,
            self._scorer,
            watch,
            random,
            schedule,
            people,
        )
        (plan,) = self._workers.run([planning])
        return plan

    def _task(
        self, schedule: Ints, people: Bools, plan: Plan | None, number: int
    ) -> Callable[[], Ints]:
        return partial(
            groups.reseat_group,
            self._post_sets,
            self._scorer,
            self._workers.watches[number % WORKERS],
            self._random.spawn(1)[0],
            schedule,
            people,
            plan,
            may_fill=number == 0,
        )
