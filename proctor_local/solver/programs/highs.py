"""A small mixed-integer program, and HiGHS to solve it."""

from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass

import highspy
import numpy as np

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.stopping import Watch

INFINITY = highspy.kHighsInf
_MOST_STEPS = 100_000
# What is left once most columns are held takes a moment, unless many rules interlock.
_MOST_HELD_SECONDS = 3
_DUAL, _PRIMAL = 1, 4


class Program:
    """Minimise the columns' costs. Every column is at least 0."""

    def __init__(self) -> None:
        self.costs: list[float] = []
        self.uppers: list[float] = []
        self.whole: list[int] = []
        """The columns that must be whole numbers."""
        self.row_lowers: list[float] = []
        self.row_uppers: list[float] = []
        self.row_starts = [0]
        self.entries: list[int] = []
        self.factors: list[float] = []
        self.objections: Callable[[Floats], Iterable[list[int]]] = lambda _: ()
        """Given a whole solution, any sets of its columns that can't all be 1 after all."""

    def column(self, cost: float = 0, upper: float = 1, *, whole: bool = False) -> int:
        if whole:
            self.whole.append(len(self.costs))
        self.costs.append(cost)
        self.uppers.append(upper)
        return len(self.costs) - 1

    def row(self, lower: float, plus: Sequence[int], minus: Sequence[int], upper: float) -> None:
        """lower <= sum(plus) - sum(minus) <= upper."""
        self.entries += [*plus, *minus]
        self.factors += [1] * len(plus) + [-1] * len(minus)
        self.row_starts.append(len(self.entries))
        self.row_lowers.append(lower)
        self.row_uppers.append(upper)

    def weighted(self, terms: Sequence[tuple[int, float]], upper: float) -> None:
        """The sum of these columns, each times its factor, is at most `upper`."""
        self.row(-INFINITY, [column for column, _ in terms], (), upper)
        self.factors[len(self.factors) - len(terms) :] = [factor for _, factor in terms]

    def add_costs(self, columns: Iterable[int], costs: Iterable[float]) -> None:
        for column, cost in zip(columns, costs, strict=False):
            self.costs[column] += cost

    def at_most(self, plus: Sequence[int], upper: float, minus: Sequence[int] = ()) -> None:
        if len(plus) > upper:
            self.row(-INFINITY, plus, minus, upper)


@dataclass(frozen=True)
class Solution:
    values: Floats
    cost: float
    bound: float
    """No solution costs less."""


class Solver:
    """Keeps its basis between runs, so that a run after a small change is quick."""

    def __init__(self, program: Program, watch: Watch, seed: int = 0) -> None:
        self._program, self._watch = program, watch
        self._costs_changed, self._bounds_changed = False, True
        self._highs = highs = highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("threads", 1)
        highs.setOptionValue("random_seed", seed)
        self.steps = 0
        """Of the simplex method, so far."""
        model = highspy.HighsLp()
        model.num_col_, model.num_row_ = len(program.costs), len(program.row_lowers)
        model.col_cost_ = np.array(program.costs, dtype=float)
        model.col_lower_ = np.zeros(len(program.costs))
        model.col_upper_ = np.array(program.uppers, dtype=float)
        model.row_lower_ = np.array(program.row_lowers, dtype=float)
        model.row_upper_ = np.array(program.row_uppers, dtype=float)
        model.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
        model.a_matrix_.start_ = program.row_starts
        model.a_matrix_.index_ = program.entries
        model.a_matrix_.value_ = program.factors
        highs.passModel(model)

    def copy_with_fixed(self, columns: Ints, values: Floats) -> "Solver":
        """Another solver for the program as it now stands, with these columns held still."""
        other = copy(self)
        other._watch = Watch(min(_MOST_HELD_SECONDS, self._watch.remaining), self._watch.cancelled)
        other._highs = highspy.Highs()
        other._highs.passOptions(self._highs.getOptions())
        other._highs.passModel(self._highs.getLp())
        other.set_bounds(columns, values, values)
        return other

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._costs_changed = True
        self._highs.changeColsCost(len(columns), columns.astype(np.int32), costs)

    def set_bounds(self, columns: Ints, lower: Floats | float, upper: Floats | float) -> None:
        self._bounds_changed = True
        lowers, uppers = (np.full(len(columns), bound, dtype=float) for bound in (lower, upper))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), lowers, uppers)

    def relax(self) -> Solution | None:
        """The optimum when fractions are allowed, or None if there is none or time is up."""
        highs = self._highs
        # New costs leave the last solution feasible, which the primal method makes use of.
        highs.setOptionValue(
            "simplex_strategy",
            _PRIMAL if self._costs_changed and not self._bounds_changed else _DUAL,
        )
        self._costs_changed = self._bounds_changed = False
        highs.setOptionValue("simplex_iteration_limit", _MOST_STEPS)
        # Nearly all the factors are 1 and little is redundant, so these cost more than they save.
        highs.setOptionValue("presolve", "off")
        highs.setOptionValue("simplex_scale_strategy", 0)
        if self._watch.over() or self._run() != highspy.HighsModelStatus.kOptimal:
            return None
        cost = highs.getInfo().objective_function_value
        self.steps += highs.getInfo().simplex_iteration_count
        return Solution(np.array(highs.getSolution().col_value), cost, cost)

    def solve(self, start: Floats | None = None, *, gap: float, nodes: int) -> Solution | None:
        """The best whole solution found within a count of nodes."""
        while (found := self._solved(start, gap, nodes)) and self.rules_out(found):
            if self._watch.over():
                return None
        return found

    def rules_out(self, solution: Solution) -> bool:
        """Whether the program objects to a whole solution, which then can't be found again."""
        sets = list(self._program.objections(solution.values))
        for columns in sets:
            count, self._bounds_changed = len(columns), True
            self._highs.addRow(
                -INFINITY, count - 1, count, np.array(columns, np.int32), np.ones(count)
            )
        return bool(sets)

    def _solved(self, start: Floats | None, gap: float, nodes: int) -> Solution | None:
        highs, whole = self._highs, np.array(self._program.whole, dtype=np.int32)
        highs.changeColsIntegrality(len(whole), whole, np.ones(len(whole), dtype=np.uint8))
        highs.setOptionValue("simplex_iteration_limit", highspy.kHighsIInf)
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
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return None
        values = np.array(highs.getSolution().col_value)
        return Solution(values, info.objective_function_value, info.mip_dual_bound)

    def _run(self) -> highspy.HighsModelStatus:
        limit = self._highs.getRunTime() + self._watch.remaining
        self._highs.setOptionValue("time_limit", limit)
        self._highs.run()
        return self._highs.getModelStatus()
