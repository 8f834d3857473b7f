"""Solving a window for several whole-number aims, each among the solutions best by those before.

The aims are added up by their weights, and the relaxation is rounded. That nearly always meets the
bounds that the relaxation gives. Where it doesn't, a small program is solved exactly, one aim after
another. A larger one is improved a day or two at a time, for a limited amount of work.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats
from proctor_local.solver.programs.highs import Aim, Solution, Solver
from proctor_local.solver.programs.rounding import round_and_refill, search_briefly
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_TOLERANCE = 1e-4
"""The numerical error that is allowed for in a bound from HiGHS."""
_WITHIN_ONE = 1 - 10 * _TOLERANCE
"""A solution this close to a bound can't be bettered by a whole unit."""
_FEW_COLUMNS = 1500
"""Up to this many shift columns, branch and bound is quick."""
_MOST_NODES = 200
"""Branch-and-bound nodes for one aim, after which the best solution so far is taken."""
_LEAST_CHANCE = 0.02
"""A day that lacks nobody is drawn this often, compared with a day that lacks one person."""
_TRIES_WITH_ONE_DAY = 4
"""After this many parts in a row have brought no gain, each part gets a second day."""
_STEPS_TO_A_SECOND_DAY = (-3, -2, -1, 1, 2, 3)
"""The second day is nearby, so that the two are likely to share a week's hours."""
_MOST_FRUITLESS_TRIES = 25
"""Improving ends after this many parts in a row have brought no gain."""


class Effort(NamedTuple):
    """The most work to spend on improving a first solution that is above its bounds."""

    in_all: float
    for_last_aim: float
    """Improving also ends after this much, if every other aim has met its bound."""


NO_EFFORT = Effort(0, 0)


class Attainment(NamedTuple):
    """The best solution found for some aims, and what is proven about them."""

    values: Floats | None
    """By column. None if no solution was found."""
    bounds: list[int]
    """By aim: no solution that meets the bounds of the earlier aims has less of this one."""
    bounds_alone: list[int]
    """By aim: no solution at all has less of it."""


def solve_in_order(
    window: ScheduleWindow, aims: Sequence[Aim], watch: Watch, effort: Effort
) -> Attainment:
    """Makes each aim in turn as low as it can be, without raising the aims before it."""
    if not window.column_count:
        starts = [aim.start for aim in aims]
        return Attainment(np.zeros(len(window.program.costs)), starts, starts)
    return _OrderedSearch(window, aims, watch).run(effort)


class _OrderedSearch:
    """One run of `solve_in_order`."""

    def __init__(self, window: ScheduleWindow, aims: Sequence[Aim], watch: Watch) -> None:
        self._window = window
        self._aims = aims
        self._watch = watch
        self._solver = Solver(window.program, watch)
        self._solver.set_objective(aims)
        self._least_step = _WITHIN_ONE * min(aim.weight for aim in aims)
        self._day_of_column = window.problem.day_of[window.period]

    def run(self, effort: Effort) -> Attainment:
        relaxed = self._solver.relax()
        found = None
        if relaxed is not None:
            step = self._least_step
            found = round_and_refill(self._solver, self._window, relaxed, gap=step, tolerated=step)
        if found is None:
            found = self._solver.copy().solve(gap=self._least_step, nodes=_MOST_NODES)
        if found is None:
            unknown = [0] * len(self._aims)
            return Attainment(None, unknown, unknown)
        best = found.values
        bounds_alone = self._bounds_alone(best)
        bounds = self._bounds_in_order(best, bounds_alone)
        if self._reached(best) != bounds and relaxed is not None:
            if self._window.column_count <= _FEW_COLUMNS:
                best, exact_bounds = self._solve_exactly(best, bounds_alone)
                bounds = max(bounds, exact_bounds)
            else:
                best = self._improve(best, relaxed.values, bounds, effort)
        return Attainment(best, bounds, bounds_alone)

    def _reached(self, values: Floats) -> list[int]:
        return [aim.reached_by(values) for aim in self._aims]

    def _bounds_alone(self, best: Floats) -> list[int]:
        """Each aim's bound from the relaxation, whatever becomes of the other aims."""
        solver = self._solver.copy()
        return [_relaxed_bound(solver, aim) if aim.reached_by(best) else 0 for aim in self._aims]

    def _bounds_in_order(self, best: Floats, bounds_alone: list[int]) -> list[int]:
        """Each aim's bound from the relaxation, with the earlier aims held at their bounds."""
        solver = self._solver.copy()
        bounds = []
        for aim, bound in zip(self._aims, bounds_alone, strict=True):
            if aim.reached_by(best) > bound:
                bound = max(bound, _relaxed_bound(solver, aim))
            bounds.append(bound)
            solver.hold(aim, bound)
        return bounds

    def _solve_exactly(self, best: Floats, bounds_alone: list[int]) -> tuple[Floats, list[int]]:
        """The best solution and the bounds, by branch and bound for each aim in turn."""
        solver = self._solver.copy()
        bounds = []
        for aim, bound in zip(self._aims, bounds_alone, strict=True):
            if aim.reached_by(best) > bound:
                solver.set_objective([aim._replace(weight=1)])
                found = solver.solve(best, gap=_WITHIN_ONE, nodes=_MOST_NODES)
                bound = max(bound, _whole_bound(aim, found))
                if found is not None:
                    best = min(best, found.values, key=self._reached)
            bounds.append(bound)
            solver.hold(aim, aim.reached_by(best))
        return best, bounds

    def _improve(self, best: Floats, relaxed: Floats, bounds: list[int], effort: Effort) -> Floats:
        """Re-solves one part after another. An equally good solution is taken too, for variety."""
        random = np.random.default_rng(0)
        work_before = self._watch.work
        fruitless = 0
        while fruitless < _MOST_FRUITLESS_TRIES and self._reached(best) != bounds:
            only_the_last_is_left = self._reached(best)[:-1] == bounds[:-1]
            allowed = effort.for_last_aim if only_the_last_is_left else effort.in_all
            if self._watch.work - work_before >= allowed or self._watch.over():
                break
            two_days = fruitless >= _TRIES_WITH_ONE_DAY
            held = np.flatnonzero(~self._draw_part(best, relaxed, random, two_days=two_days))
            part = self._solver.copy_with_fixed(held, np.round(best[held]))
            part.reseed(random)
            found = search_briefly(part, self._window, best, self._least_step)
            fruitless += 1
            if found is not None and self._reached(found.values) <= self._reached(best):
                if self._reached(found.values) < self._reached(best):
                    fruitless = 0
                best = found.values
        return best

    def _draw_part(
        self, best: Floats, relaxed: Floats, random: Generator, *, two_days: bool
    ) -> Bools:
        """By shift column: whether it is in the next part to be re-solved.

        A part has a whole day, likely one on which `best` seats fewer people than the relaxation.
        It also has every shift on which the two differ, so that hours can move between days.
        """
        day_of_column = self._day_of_column
        lacking = (relaxed - best)[: self._window.column_count]
        chances = np.maximum(0, np.bincount(day_of_column, weights=lacking)) + _LEAST_CHANCE
        day = random.choice(len(chances), p=chances / chances.sum())
        part: Bools = (day_of_column == day) | (abs(lacking) > _TOLERANCE)
        if two_days:
            part |= day_of_column == day + random.choice(_STEPS_TO_A_SECOND_DAY)
        return part


def _relaxed_bound(solver: Solver, aim: Aim) -> int:
    solver.set_objective([aim._replace(weight=1)])
    return _whole_bound(aim, solver.relax())


def _whole_bound(aim: Aim, solution: Solution | None) -> int:
    """The bound on an aim that follows from a solution for that aim alone."""
    if solution is None or not np.isfinite(solution.bound):
        return 0
    return max(0, math.ceil(aim.start + solution.bound - _TOLERANCE))
