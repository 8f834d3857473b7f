"""A mixed-integer program, and its solving by HiGHS.

A "column" is a variable of the program, and a "row" is a constraint. A solution is "whole" if every
column that must be an integer is one.
"""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import NamedTuple

import highspy
import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.programs import work
from proctor_local.solver.stopping import Watch

INFINITY = highspy.kHighsInf

_MOST_SIMPLEX_STEPS = 100_000
"""A relaxation that needs more simplex iterations than this is given up."""

_NEARLY_WHOLE = 1e-3
"""The numerical error that is allowed for in a sum of many columns."""

_SEEDS = 1 << 30
"""HiGHS takes a seed that fits in a 32-bit integer."""

# HiGHS's defaults suit long searches. These save time and memory in searches of a few nodes.
_BRANCHING_OPTIONS = {
    "mip_allow_restart": False,
    "mip_detect_symmetry": False,
    "mip_find_analytic_centre": False,
    "mip_heuristic_run_feasibility_jump": False,
    "mip_pool_soft_limit": 200,
    "mip_pscost_minreliable": 0,
}

# Values of HiGHS's option "simplex_strategy".
_DUAL_SIMPLEX = 1
_PRIMAL_SIMPLEX = 4


class Program:
    """A program being built: minimise the sum of each column times its cost, subject to the rows.

    A column is known by its index, and is never below 0.
    """

    def __init__(self) -> None:
        self.costs: list[float] = []
        """By column."""
        self.uppers: list[float] = []
        """By column: its greatest value."""
        self.whole: list[int] = []
        """The columns that must be whole numbers."""
        self.row_lowers: list[float] = []
        self.row_uppers: list[float] = []
        self.row_starts = [0]
        """Where each row starts in `entries` and `factors`, and then where the last row ends."""
        self.entries: list[int] = []
        """The columns of every row, one row after another."""
        self.factors: list[float] = []
        """What each of `entries` is multiplied by."""
        self.objections: Callable[[Floats], Iterable[list[int]]] = lambda _: ()
        """Checks a whole solution against rules that have no rows.

        It gives each set of columns that are 1 in the solution but may not all be 1 together.
        """

    def column(self, cost: float = 0, upper: float = 1, *, whole: bool = False) -> int:
        """Adds a column that ranges from 0 to `upper`, and gives its index."""
        index = len(self.costs)
        self.costs.append(cost)
        self.uppers.append(upper)
        if whole:
            self.whole.append(index)
        return index

    def add_costs(self, columns: Iterable[int], costs: Iterable[float]) -> None:
        """Adds each of `costs` to the cost of its column. `costs` may be endless."""
        for column, cost in zip(columns, costs, strict=False):
            self.costs[column] += cost

    def row(self, lower: float, plus: Sequence[int], minus: Sequence[int], upper: float) -> None:
        """Adds the row `lower <= sum(plus) - sum(minus) <= upper`."""
        self._add_row(lower, [*plus, *minus], [1] * len(plus) + [-1] * len(minus), upper)

    def at_most(self, plus: Sequence[int], upper: float, minus: Sequence[int] = ()) -> None:
        """Adds the row `sum(plus) <= upper + sum(minus)`. No column of `plus` may range above 1.

        If `plus` has at most `upper` columns, the row could never be broken and is left out.
        """
        if len(plus) > upper:
            self.row(-INFINITY, plus, minus, upper)

    def at_most_with_switch(
        self, columns: Sequence[int], upper: float, *, switch: int, extra: int
    ) -> None:
        """Adds the row `sum(columns) <= upper + extra * switch`, where `switch` is a column."""
        self._add_row(-INFINITY, [*columns, switch], [1] * len(columns) + [-extra], upper)

    def weighted(self, terms: Sequence[tuple[int, float]], upper: float) -> None:
        """Adds the row `sum(column * factor for column, factor in terms) <= upper`."""
        columns = [column for column, _ in terms]
        factors = [factor for _, factor in terms]
        self._add_row(-INFINITY, columns, factors, upper)

    def equal(self, terms: Mapping[int, float], value: float) -> None:
        """Adds the row `sum(column * factor for column, factor in terms.items()) == value`."""
        self._add_row(value, list(terms), list(terms.values()), value)

    def _add_row(
        self, lower: float, columns: Sequence[int], factors: Sequence[float], upper: float
    ) -> None:
        self.entries += columns
        self.factors += factors
        self.row_starts.append(len(self.entries))
        self.row_lowers.append(lower)
        self.row_uppers.append(upper)


class Aim(NamedTuple):
    """A whole number, never below 0, to make as low as can be: `start`, less what columns gain."""

    start: int
    gains: Mapping[int, int]
    """By column: how much each unit of the column lowers the number."""
    weight: float
    """What one less is worth, where several aims are added up."""

    def reached_by(self, values: Floats) -> int:
        """The number in a whole solution."""
        gained = values[list(self.gains)] @ np.array(list(self.gains.values()), dtype=float)
        return math.ceil(self.start - float(gained) - _NEARLY_WHOLE)


@dataclass(frozen=True)
class Solution:
    """A value for each column of a program, and what those values cost."""

    values: Floats
    cost: float
    bound: float
    """It is proven that no solution of the program that was solved costs less."""


class Solver:
    """Solves one program, as often as its costs and bounds are changed.

    HiGHS keeps its basis between runs, so a run after a small change is quick. The `Program` must
    be complete before the solver is made, which copies its columns, costs and rows.
    """

    def __init__(
        self, program: Program, watch: Watch, seed: int = 0, *, interior_first: bool = False
    ) -> None:
        """Copies the program into HiGHS.

        With `interior_first`, a relaxation that has no basis to start from is solved by the
        interior point method. That is up to three times as quick if the program has the score.
        """
        self._interior_first = interior_first
        self._program = program
        watch.work += work.to_build(len(program.entries))
        self._watch = watch
        self._costs_changed = False
        self._bounds_changed = True
        self.steps = 0
        """The simplex iterations of all the relaxations solved so far."""
        self._highs = highspy.Highs()
        self._highs.setOptionValue("output_flag", False)
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("random_seed", seed)
        # Nearly all the factors are 1 and little is redundant, so these cost more than they save.
        self._highs.setOptionValue("presolve", "off")
        self._highs.setOptionValue("simplex_scale_strategy", 0)
        for option, value in _BRANCHING_OPTIONS.items():
            self._highs.setOptionValue(option, value)
        self._highs.passModel(_model_of(program))

    def copy(self) -> "Solver":
        """A solver for the program as it stands, whose changes don't affect this solver."""
        other = copy(self)
        other._highs = highspy.Highs()
        other._highs.passOptions(self._highs.getOptions())
        other._highs.passModel(self._highs.getLp())
        if self._highs.getBasis().valid:
            other._highs.setBasis(self._highs.getBasis())
        return other

    def copy_with_fixed(self, columns: Ints, values: Floats) -> "Solver":
        """A solver for the program as it stands, with these columns fixed at these values."""
        other = self.copy()
        other._highs.clearSolver()
        other._highs.setOptionValue("presolve", "on")
        other.set_bounds(columns, values, values)
        return other

    def reseed(self, random: Generator) -> None:
        """Gives HiGHS a new seed, by which it chooses among equally good solutions."""
        self._highs.setOptionValue("random_seed", int(random.integers(_SEEDS)))

    def set_objective(self, aims: Sequence[Aim]) -> None:
        """Replaces all costs by the aims times their weights. An aim's `start` isn't included."""
        costs = np.zeros(len(self._program.costs))
        for aim in aims:
            costs[list(aim.gains)] -= aim.weight * np.array(list(aim.gains.values()))
        self.set_costs(np.arange(len(costs)), costs)

    def hold(self, aim: Aim, most: int) -> None:
        """Adds a row that keeps an aim at or below `most`."""
        if aim.gains:
            columns = np.array(list(aim.gains), dtype=np.int32)
            gains = np.array(list(aim.gains.values()), dtype=float)
            self._highs.addRow(aim.start - most, INFINITY, len(columns), columns, gains)

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        """Replaces the costs of these columns."""
        self._costs_changed = True
        self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs)

    def set_bounds(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        """Replaces the ranges of these columns. A bound is one number for all, or one for each."""
        self._bounds_changed = True
        lowers = np.full(len(columns), lower, dtype=float)
        uppers = np.full(len(columns), upper, dtype=float)
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lowers, uppers)

    def relax(self) -> Solution | None:
        """The optimum when fractions are allowed. None if there is none, or it takes too long.

        Call this only before `solve`, which makes the columns whole for good.
        """
        highs = self._highs
        # New costs leave the last solution feasible, which the primal method makes use of.
        only_costs_changed = self._costs_changed and not self._bounds_changed
        strategy = _PRIMAL_SIMPLEX if only_costs_changed else _DUAL_SIMPLEX
        self._costs_changed = False
        self._bounds_changed = False
        highs.setOptionValue("simplex_strategy", strategy)
        highs.setOptionValue("simplex_iteration_limit", _MOST_SIMPLEX_STEPS)
        if self._watch.over():
            return None
        is_interior = self._interior_first and not highs.getBasis().valid
        highs.setOptionValue("solver", "ipx" if is_interior else "simplex")
        status = self._run()
        info = highs.getInfo()
        iterations = max(0, info.simplex_iteration_count)
        interior_iterations = max(0, info.ipm_iteration_count)
        self.steps += iterations
        self._watch.work += work.to_relax(highs.getNumNz(), iterations, interior_iterations)
        if status != highspy.HighsModelStatus.kOptimal:
            return None
        cost = info.objective_function_value
        return Solution(np.array(highs.getSolution().col_value), cost, bound=cost)

    def solve(self, start: Floats | None = None, *, gap: float, nodes: int) -> Solution | None:
        """The best whole solution found to which the program has no objection, if any.

        `start` holds guesses for columns 0, 1 and so on, and may stop short of the last. A search
        ends when its best solution is within `gap` of the bound, after so many branch-and-bound
        `nodes`, or when the watch is over. After an objection, another search begins.
        """
        while True:
            found = self.search(start, gap, nodes)
            if found is None or not self.rules_out(found):
                return found
            if self._watch.over():
                return None

    def rules_out(self, solution: Solution) -> bool:
        """Whether the program objects to a whole solution.

        Each objection is added as a row, so that the solution can't be found again.
        """
        objections = list(self._program.objections(solution.values))
        for columns in objections:
            self._bounds_changed = True
            count = len(columns)
            indexes = np.array(columns, np.int32)
            self._highs.addRow(-INFINITY, count - 1, count, indexes, np.ones(count))
        return bool(objections)

    def search(self, start: Floats | None, gap: float, nodes: int) -> Solution | None:
        """One run of branch and bound, without regard to the program's objections."""
        highs = self._highs
        whole = np.array(self._program.whole, dtype=np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
        highs.setOptionValue("solver", "choose")
        highs.setOptionValue("presolve", "on")
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", gap)
        highs.setOptionValue("mip_max_nodes", nodes)
        if start is not None:
            highs.setSolution(len(start), np.arange(len(start), dtype=np.int32), start)
        highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(self._watch.over()))
        self._run()
        highs.cbMipInterrupt.clear()
        info = highs.getInfo()
        self._watch.work += work.to_branch(highs.getNumNz(), max(0, info.simplex_iteration_count))
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        values = np.array(highs.getSolution().col_value)
        return Solution(values, info.objective_function_value, info.mip_dual_bound)

    def _run(self) -> highspy.HighsModelStatus:
        # HiGHS compares its time limit with the time of all its runs together.
        limit = self._highs.getRunTime() + self._watch.remaining
        self._highs.setOptionValue("time_limit", limit)
        self._highs.run()
        return self._highs.getModelStatus()


def _model_of(program: Program) -> highspy.HighsLp:
    """A program in HiGHS's own form, with fractions allowed in every column."""
    model = highspy.HighsLp()
    model.num_col_ = len(program.costs)
    model.num_row_ = len(program.row_lowers)
    model.col_cost_ = np.array(program.costs, dtype=float)
    model.col_lower_ = np.zeros(len(program.costs))
    model.col_upper_ = np.array(program.uppers, dtype=float)
    model.row_lower_ = np.array(program.row_lowers, dtype=float)
    model.row_upper_ = np.array(program.row_uppers, dtype=float)
    model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    model.a_matrix_.start_ = program.row_starts
    model.a_matrix_.index_ = program.entries
    model.a_matrix_.value_ = program.factors
    return model
