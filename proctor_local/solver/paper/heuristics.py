"""The paper's three heuristics, and the random schedules of its basic genetic algorithm.

All four build a schedule in the same way, and differ only in the order in which they offer seats
to the proctors.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from proctor_local.domain.settings import DayPart
from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

Ordering = Callable[[StaffingProblem, Generator], list[Ints]]
"""Gives, for each period, all the proctors in the order in which they are offered seats."""


def ring(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 1: one random order, walked as a ring from a new random start in each period."""
    proctor_count, period_count = problem.shape
    order = random.permutation(proctor_count)
    starts = random.integers(proctor_count, size=period_count)
    return [np.roll(order, -start) for start in starts]


def least_available_first(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 2: those who can work the fewest periods first. Ties are broken at random."""
    proctor_count, period_count = problem.shape
    eligible_periods = problem.open_to.sum(axis=1)
    # `lexsort` sorts by its last key first.
    order = np.lexsort((random.random(proctor_count), eligible_periods))
    return [order] * period_count


def most_senior_first(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """Heuristic 3: the most senior first, then the most available. Ties are broken at random."""
    proctor_count, period_count = problem.shape
    seniority = np.array([proctor.proctor_class.rank for proctor in problem.term.proctors])
    eligible_periods = problem.open_to.sum(axis=1)
    order = np.lexsort((random.random(proctor_count), -eligible_periods, -seniority))
    return [order] * period_count


def shuffled(problem: StaffingProblem, random: Generator) -> list[Ints]:
    """A new random order in each period, for the basic genetic algorithm."""
    proctor_count, period_count = problem.shape
    return [random.permutation(proctor_count) for _ in range(period_count)]


HEURISTICS = (ring, least_available_first, most_senior_first)


@dataclass(frozen=True)
class _Building:
    """One building in one period."""

    period: int
    posts: list[int]
    """The posts that the fewest proctors may take come first."""
    vacancies: int
    allowed: Bools
    """By proctor: whether they may take any of the posts."""


class Builder:
    """Builds schedules as the paper's heuristics do. Only the rule on carpools may break."""

    def __init__(self, problem: StaffingProblem) -> None:
        self._problem = problem
        self._buildings = [_buildings_in(problem, period) for period in range(problem.shape[1])]
        self._free_all_day = _free_all_day(problem)
        self._kept_apart_from = defaultdict(list)
        for one, other in problem.apart:
            self._kept_apart_from[one].append(other)
            self._kept_apart_from[other].append(one)

    def build(self, ordering: Ordering, random: Generator, *, hide: bool = True) -> Ints:
        """A schedule filled period by period and building by building, in the given ordering.

        With `hide`, a part-timer who is free all day is passed over for one end of that day. A coin
        decides whether that is the morning or the evening. This prevents a split shift. Hiding is
        the paper's stage 1, and seating is its stage 2.
        """
        problem = self._problem
        hidden = self._hide_at_random(random) if hide else np.zeros(problem.shape, dtype=bool)
        schedule = problem.fixed.copy()
        vacancies = problem.vacancies.tolist()
        for period, order in enumerate(ordering(problem, random)):
            allowed = problem.may_add(schedule, period)
            cells = schedule[:, period]
            can_work = ~hidden[:, period] & allowed.any(axis=1)
            for building in self._buildings[period]:
                is_candidate = can_work & building.allowed & (cells == EMPTY)
                candidates = order[is_candidate[order]].tolist()
                self._staff_building(building, candidates, allowed, cells, vacancies)
        return schedule

    def _hide_at_random(self, random: Generator) -> Bools:
        """Proctors by periods: True for a random end of each day that a part-timer is all free."""
        problem = self._problem
        loses_morning = random.random(self._free_all_day.shape) < 0.5
        mornings = problem.starts_in[DayPart.MORNING]
        evenings = problem.starts_in[DayPart.EVENING]
        lost = np.where(loses_morning[:, problem.day_of], mornings, evenings)
        return np.asarray(self._free_all_day[:, problem.day_of] & lost)

    def _staff_building(
        self,
        building: _Building,
        candidates: list[int],
        allowed: Bools,
        cells: Ints,
        vacancies: list[int],
    ) -> None:
        """Seats the candidates in turn, each at the building's first open post that they may take.

        `allowed` is proctors by the period's posts. The period's `cells` (by proctor) and
        `vacancies` (by post) are updated.
        """
        open_posts = [post for post in building.posts if vacancies[post]]
        room_of = self._problem.meeting_room_of
        first_post = self._problem.posts_in[building.period].start
        for proctor in candidates:
            if not open_posts:
                return
            barred = [room_of[cells[other]] for other in self._kept_apart_from.get(proctor, ())]
            for post in open_posts:
                if not allowed[proctor, post - first_post] or (barred and room_of[post] in barred):
                    continue
                cells[proctor] = post
                vacancies[post] -= 1
                if not vacancies[post]:
                    open_posts.remove(post)
                break


def _buildings_in(problem: StaffingProblem, period: int) -> list[_Building]:
    """The buildings that are used in a period, with the most seats to fill first."""
    posts = problem.post_indexes(period)
    takers = problem.may_take[:, posts].sum(axis=0)
    posts_by_building = defaultdict(list)
    for post in posts[np.argsort(takers, kind="stable")].tolist():
        posts_by_building[problem.posts[post].building].append(post)
    buildings = []
    for own_posts in posts_by_building.values():
        vacancies = int(problem.vacancies[own_posts].sum())
        allowed = np.asarray(problem.may_take[:, own_posts].any(axis=1))
        buildings.append(_Building(period, own_posts, vacancies, allowed))
    return sorted(buildings, key=lambda building: -building.vacancies)


def _free_all_day(problem: StaffingProblem) -> Bools:
    """Proctors by days: the part-timers who can work all of a day with a morning and an evening."""
    has_morning = problem.per_day(problem.starts_in[DayPart.MORNING]) > 0
    has_evening = problem.per_day(problem.starts_in[DayPart.EVENING]) > 0
    can_work_all = problem.per_day(problem.open_to) == np.bincount(problem.day_of)
    return np.asarray(can_work_all & has_morning & has_evening & problem.part_time[:, None])
