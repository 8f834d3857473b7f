"""The paper's three heuristics, and the random schedules of its basic genetic algorithm."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

# Gives the order in which to walk the proctors, for each period.
Ordering = Callable[[StaffingProblem, Generator], list[Ints]]


def ring(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 1: one random order, walked from a new random start in each period."""
    people, periods = problem.shape
    order = random.permutation(people)
    return [np.roll(order, -start) for start in random.integers(people, size=periods)]


def least_available_first(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 2: fewest possible assignments first."""
    people, periods = problem.shape
    return [np.lexsort((random.random(people), problem.open_to.sum(axis=1)))] * periods


def most_senior_first(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 3: most senior first, then most available."""
    people, periods = problem.shape
    rank = np.array([proctor.proctor_class.rank for proctor in problem.term.proctors])
    return [np.lexsort((random.random(people), -problem.open_to.sum(axis=1), -rank))] * periods


def shuffled(problem: StaffingProblem, random: Generator) -> list[Ints]:
    people, periods = problem.shape
    return [random.permutation(people) for _ in range(periods)]


HEURISTICS = (ring, least_available_first, most_senior_first)


@dataclass(frozen=True)
class _Building:
    """The posts of one building in one period, the hardest to staff first."""

    posts: list[int]
    need: int
    allowed: Bools


class Builder:
    """Stages 1 and 2 of the heuristics."""

    def __init__(self, problem: StaffingProblem) -> None:
        self._problem = problem
        self._buildings = [self._buildings_in(posts) for posts in problem.posts_in]
        self._apart = defaultdict(list)
        for one, other in problem.apart:
            self._apart[one].append(other)
            self._apart[other].append(one)
        periods_a_day = np.bincount(problem.day_of)
        has_both_ends = (problem.per_day(problem.morning) > 0) & (
            problem.per_day(problem.evening) > 0
        )
        all_day = problem.per_day(problem.open_to) == periods_a_day
        self._free_all_day: Bools = all_day & has_both_ends & problem.part_time[:, None]

    def _buildings_in(self, posts: slice) -> list[_Building]:
        problem, by_name = self._problem, defaultdict(list)
        takers = problem.may_take[:, posts].sum(axis=0)
        for post in (posts.start + np.argsort(takers, kind="stable")).tolist():
            by_name[problem.posts[post].building].append(post)
        buildings = [
            _Building(
                group, int(problem.vacancies[group].sum()), problem.may_take[:, group].max(axis=1)
            )
            for group in by_name.values()
        ]
        return sorted(buildings, key=lambda building: -building.need)

    def build(self, ordering: Ordering, random: Generator, *, hide: bool = True) -> Ints:
        problem = self._problem
        hidden = self._hidden(random) if hide else np.zeros(problem.shape, dtype=bool)
        schedule = problem.fixed.copy()
        vacancies = problem.vacancies.tolist()
        for period, order in enumerate(ordering(problem, random)):
            allowed, column = problem.may_add(schedule, period), schedule[:, period]
            free = ~hidden[:, period] & allowed.any(axis=1)
            for building in self._buildings[period]:
                walk = order[(free & building.allowed & (column == EMPTY))[order]]
                self._deal_out(building, walk.tolist(), vacancies, column, allowed)
        return schedule

    def _hidden(self, random: Generator) -> Bools:
        """Stage 1: whoever is free all day loses its morning or its evening."""
        problem = self._problem
        lose_morning = (random.random(self._free_all_day.shape) < 0.5)[:, problem.day_of]
        lost = np.where(lose_morning, problem.morning, problem.evening)
        return np.asarray(self._free_all_day[:, problem.day_of] & lost)

    def _deal_out(
        self,
        building: _Building,
        walk: list[int],
        vacancies: list[int],
        column: Ints,
        allowed: Bools,
    ) -> None:
        """Stage 2: seat people in turn, each in the hardest room to staff that they may hold."""
        rooms = [post for post in building.posts if vacancies[post]]
        room_of = self._problem.room_of
        first = self._problem.posts_in[self._problem.period_of[building.posts[0]]].start
        for proctor in walk:
            if not rooms:
                return
            barred = [room_of[column[other]] for other in self._apart.get(proctor, ())]
            for post in rooms:
                if allowed[proctor, post - first] and not (barred and room_of[post] in barred):
                    column[proctor] = post
                    vacancies[post] -= 1
                    if not vacancies[post]:
                        rooms.remove(post)
                    break
