"""Re-solving a large window of a schedule, or the whole term, as a linear program.

A "level" is the whole number that a class's members should each have of a count, as in "every
rookie has nine two-hour exams". With the levels held, the program's optimum with fractions allowed
is very nearly a schedule. The hard part of the problem is choosing those dozen levels, and which
spreads to drive to nothing. (A "spread" says how unevenly a class shares a count; see
`arrays.scoring`.) A `Plan` is one such choice.
"""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets, expected_squares
from proctor_local.solver.programs.highs import INFINITY, Solution, Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.rounding import round_and_refill, round_solution
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

# How far one person's count usually is from its centre in a good schedule.
_USUAL_DEVIATION = 0.4
_USUAL_SHIFTS_FROM_FAIR_SHARE = 0.6
_USUAL_SHIFTS_FROM_CLASS_MEAN = 2

_MOST_LEVEL_NOISE = 0.4
"""The most that is added to or taken from a level before rounding, so that plans vary."""

_MOST_REFINEMENTS = 7
"""The most times that a plan is "refined": aimed at its latest solution, and solved again."""
_LEAST_GAIN = 0.01
"""In points: a smaller gain is worth neither another refinement nor a new schedule."""
_QUICK_GAIN_DIVISOR = 300
"""A quick planner stops refining when it gains less than the total divided by this number."""
_FIRST_HOPELESS_MARGIN = 0.03
"""A plan is given up if its first estimate is above the total to beat by more than this share."""
_LATER_HOPELESS_MARGIN = 0.01
"""The same share for the later estimates, which refining can improve less."""

_SMALL_COST_DIVISOR = 300
"""Rounding ignores costs below `Scorer.dear` divided by this number."""


@dataclass(frozen=True)
class Plan:
    """What a schedule should aim for. Each array is classes by counts."""

    means: Floats
    """The mean that the class should have. Its level is the nearest whole number.

    The mean is ignored for a count that has no level, such as shifts under the recommended preset.
    """
    spreads: Floats
    """The spread to expect. The smaller it is, the more it costs to stray from the mean."""
    loose: Bools
    """Whether the program is to choose the level itself, in which case the mean is ignored."""

    @classmethod
    def of(cls, scorer: Scorer, schedule: Ints) -> "Plan":
        """The plan with a schedule's own means and spreads, and no level loose."""
        counts = scorer.counts(schedule)
        means = scorer.class_means(counts)
        return cls(means, scorer.spreads(counts), loose=np.zeros(means.shape, dtype=bool))

    @classmethod
    def open_minded(cls, scorer: Scorer) -> "Plan":
        """The plan with every level loose, and spreads that are usual for each class's size."""
        shape = scorer.spread_price.shape
        deviations = np.full(shape, _USUAL_DEVIATION)
        for count, counter in enumerate(scorer.counters):
            if scorer.from_fair_share[count]:
                deviations[:, count] = _USUAL_SHIFTS_FROM_FAIR_SHARE
            elif counter.penalty.from_fair_share:
                deviations[:, count] = _USUAL_SHIFTS_FROM_CLASS_MEAN
        spreads = deviations * np.sqrt(scorer.class_size)
        return cls(np.zeros(shape), spreads, loose=np.ones(shape, dtype=bool))


class _Estimate(NamedTuple):
    """What a fractional solution is expected to come to once it is whole."""

    total: float
    centres: Floats
    """Proctors by counts."""
    spreads: Floats
    """Classes by counts."""


class Planner:
    """Finds schedules for one window. It keeps its program, so later plans are quick to follow."""

    def __init__(
        self,
        window: ScheduleWindow,
        scorer: Scorer,
        watch: Watch,
        random: Generator,
        *,
        sliding: bool = True,
        quick: bool = False,
        refill: bool = False,
    ) -> None:
        """Adds the score to the window's program.

        `sliding` gives the program its levels, which `follow` needs and `improve` doesn't. A
        `quick` planner refines less. With `refill`, a second try is made for any seats that
        rounding loses.
        """
        self._window = window
        self._scorer = scorer
        self._random = random
        self._quick = quick
        self._refill = refill
        self._targets = Targets.around(scorer, scorer.counts(window.schedule))
        self._penalties = Penalties(window, scorer, self._targets, sliding=sliding)
        window.reward_closing_gaps(scorer.gap_prices)
        self._solver = Solver(window.program, watch, interior_first=True)

    def improve(self) -> Ints | None:
        """A schedule aimed at the centres and spreads that the window's schedule already has.

        Gives None if no schedule is found in time.
        """
        solution = self._solver.relax()
        return self._make_whole(solution) if solution else None

    def fractional_counts(self, plan: Plan) -> Floats | None:
        """Proctors by counts, in a plan's optimum with fractions allowed; None if none is found."""
        solution, _ = self._relax_plan(plan, vary_levels=False)
        return self._penalties.counts(solution.values) if solution else None

    def follow(self, plan: Plan, to_beat: float = inf, *, refine: bool = True) -> Ints | None:
        """A schedule by this plan, or None if none is found.

        With `refine`, the plan's centres and spreads are adjusted to what the program achieves, and
        the plan is given up unless it promises a total below `to_beat`.
        """
        if not self._window.column_count:
            return None
        solution, levels = self._relax_plan(plan, vary_levels=to_beat < inf)
        if solution is None:
            return None
        if refine:
            solution = self._refine(solution, levels, to_beat)
            if solution is None or self._estimate(solution).total > to_beat - _LEAST_GAIN:
                return None
        return self._make_whole(solution)

    def _relax_plan(self, plan: Plan, *, vary_levels: bool) -> tuple[Solution | None, Floats]:
        """A plan's optimum with fractions allowed, and its levels (classes by counts).

        The program first chooses the loose levels. The levels are then rounded and held: to the
        nearer whole number or, with `vary_levels`, sometimes to the farther one.
        """
        to_proctors = self._scorer.membership.T
        slides = self._penalties.slides
        level_columns = self._penalties.level_columns
        means = np.where(plan.loose, 0, plan.means)
        levels: Floats = np.where(slides, np.round(means), 0.0)
        has_level = to_proctors @ slides > 0
        centres = np.where(has_level, to_proctors @ means, self._targets.centre)
        self._set_targets(centres, plan.spreads, levels)
        highest_levels = np.where(plan.loose, INFINITY, levels)
        self._solver.set_bounds(level_columns, levels[slides], highest_levels[slides])
        solution = self._solver.relax()
        if solution is None or not plan.loose[slides].any():
            return solution, levels

        chosen = solution.values[level_columns]
        if vary_levels:
            chosen += self._random.uniform(-_MOST_LEVEL_NOISE, _MOST_LEVEL_NOISE, len(chosen))
        levels[slides] = np.maximum(0, np.round(chosen))
        self._solver.set_bounds(level_columns, levels[slides], levels[slides])
        return self._solver.relax(), levels

    def _refine(self, solution: Solution, levels: Floats, to_beat: float) -> Solution | None:
        """Aims at the solution's own centres and spreads and solves again, while that gains.

        Refining also ends when `to_beat` is out of reach. Gives None if a solve finds nothing.
        """
        previous_total = inf
        margin = _FIRST_HOPELESS_MARGIN
        for _ in range(_MOST_REFINEMENTS):
            estimate = self._estimate(solution)
            hopeless = estimate.total > to_beat + margin * abs(to_beat)
            least_gain = estimate.total / _QUICK_GAIN_DIVISOR if self._quick else _LEAST_GAIN
            if hopeless or previous_total - estimate.total < least_gain:
                break
            self._set_targets(estimate.centres, estimate.spreads, levels)
            refined = self._solver.relax()
            if refined is None:
                return None
            solution = refined
            previous_total = estimate.total
            margin = _LATER_HOPELESS_MARGIN
        return solution

    def _set_targets(self, centres: Floats, spreads: Floats, levels: Floats) -> None:
        """Reprices the program. `centres` is proctors by counts, the others classes by counts."""
        self._targets = Targets.at(self._scorer, centres, spreads)
        costs = self._penalties.costs(self._targets, self._scorer.membership.T @ levels)
        self._solver.set_costs(self._penalties.columns, costs)

    def _estimate(self, solution: Solution) -> _Estimate:
        scorer = self._scorer
        counts = self._penalties.counts(solution.values)
        centres = scorer.centres(counts)
        spreads = np.sqrt(scorer.membership @ expected_squares(counts, centres))
        seated = solution.values[: self._window.column_count].sum()
        total = (counts * scorer.price).sum() + (spreads * scorer.spread_price).sum()
        total += scorer.open_seat * (scorer.open_seats(self._window.rest) - seated)
        total += self._penalties.other_costs(solution.values)
        return _Estimate(float(total), centres, spreads)

    def _make_whole(self, relaxed: Solution) -> Ints | None:
        """A schedule from a fractional solution, or None if none is found."""
        small_cost = self._scorer.dear / _SMALL_COST_DIVISOR
        if self._refill:
            tolerated = self._scorer.dear / 2
            rounded = round_and_refill(self._solver, self._window, relaxed, small_cost, tolerated)
        else:
            rounded = round_solution(self._solver, self._window, relaxed, small_cost)
        return self._window.schedule_from(rounded.values) if rounded else None
