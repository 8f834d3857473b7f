"""Two ways from the optimum of a window's program with fractions allowed to a whole solution.

"Rounding" keeps the shifts that are whole already, and searches briefly for the others. It's quick.
"Diving" fixes a few shifts at a time and solves again after each batch. It is slower, and usually
ends closer to the fractional optimum's cost.
"""

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.programs.highs import INFINITY, Solution, Solver
from proctor_local.solver.programs.window import ScheduleWindow

_TOLERANCE = 1e-6
"""A value this near to a whole number counts as whole."""
_ROUNDING_NODES = 3
"""Branch-and-bound nodes for a rounding, which is meant to be quick rather than exact."""
_MOST_FIXED_AT_ONCE = 4
"""Columns that a dive fixes before it solves again."""


def is_within_gap(found: Solution, relaxed: Solution, gap: float) -> bool:
    """Whether a whole solution costs at most `gap` more than the fractional optimum."""
    return found.cost - relaxed.cost <= gap


def cheaper_of(first: Solution | None, second: Solution | None) -> Solution | None:
    """The solution that costs less, or the only one that there is. A tie goes to the first."""
    if first is None:
        return second
    if second is not None and second.cost < first.cost:
        return second
    return first


def solve_within_gap(
    solver: Solver, window: ScheduleWindow, gap: float, nodes: int
) -> Solution | None:
    """A whole solution within `gap` of the best, or else the best in so many `nodes`, if any.

    Rounding is tried first. It is nearly always near enough, and takes a fraction of the time.
    """
    start = None
    relaxed = solver.relax()
    if relaxed is not None:
        rounded = round_solution(solver, window, relaxed, gap)
        if rounded is not None:
            if is_within_gap(rounded, relaxed, gap):
                return Solution(rounded.values, rounded.cost, bound=relaxed.cost)
            start = rounded.values
    return solver.solve(start, gap=gap, nodes=nodes)


def round_solution(
    solver: Solver, window: ScheduleWindow, relaxed: Solution, gap: float
) -> Solution | None:
    """A whole solution that keeps the shifts which are whole in `relaxed`, and solves for the rest.

    If that fills fewer seats than `relaxed` did, the periods that lost any are solved afresh.
    The result's `bound` holds only with those shifts kept. Gives None if no solution is found.
    """
    must_be_whole = relaxed.values[window.program.whole]
    is_whole = abs(must_be_whole - must_be_whole.round()).max() <= _TOLERANCE
    if is_whole and not solver.rules_out(relaxed):
        return relaxed

    shifts = relaxed.values[: window.column_count]
    undecided = _is_fractional(shifts)
    for columns in window.program.objections(np.floor(shifts + _TOLERANCE)):
        undecided[columns] = True
    decided = np.flatnonzero(~undecided)
    remainder = solver.copy_with_fixed(decided, np.round(shifts[decided]))
    found = remainder.solve(gap=gap, nodes=_ROUNDING_NODES)
    if found is None:
        return None

    whole_shifts = np.round(found.values[: window.column_count])
    seats_lost_by_period = np.bincount(window.period, weights=shifts - whole_shifts)
    if seats_lost_by_period.sum() < 1 - _TOLERANCE:
        return found
    decided = np.flatnonzero(seats_lost_by_period[window.period] < _TOLERANCE)
    remainder = solver.copy_with_fixed(decided, whole_shifts[decided])
    return remainder.solve(found.values, gap=gap, nodes=_ROUNDING_NODES) or found


def dive(
    solver: Solver,
    window: ScheduleWindow,
    solution: Solution,
    cheap: float,
    steps: float = INFINITY,
) -> Solution | None:
    """Fixes a few fractional shifts and solves again, over and over, until all shifts are whole.

    Shifts are fixed at 1. If that adds more than `cheap` to the cost, 0 is tried as well. Gives
    None at a dead end, or after so many simplex `steps`. The solver's bounds are left as they were.
    """
    last_step = solver.steps + steps
    fixed: list[int] = []
    current: Solution | None = solution
    found = None
    while current is not None and solver.steps < last_step:
        shifts = current.values[: window.column_count]
        if _is_fractional(shifts).any():
            batch = _columns_to_fix(window, shifts)
            fixed += batch.tolist()
            current = _fix_columns(solver, batch, acceptable_cost=current.cost + cheap)
        elif solver.rules_out(current):
            # The objection is a row from here on. The dive starts again with it.
            solver.set_bounds(np.array(fixed, dtype=np.int64), 0, 1)
            fixed = []
            current = solver.relax()
        else:
            found = current
            break
    solver.set_bounds(np.unique(np.array(fixed, dtype=np.int64)), 0, 1)
    return found


def _is_fractional(shifts: Floats) -> Bools:
    return (shifts > _TOLERANCE) & (shifts < 1 - _TOLERANCE)


def _columns_to_fix(window: ScheduleWindow, shifts: Floats) -> Ints:
    """A few of the fractional shifts that are nearest to 1, no two of one day or of one proctor."""
    fractional = _is_fractional(shifts)
    # Carpools go first: the rest is nearly a flow, which has whole solutions of its own accord.
    in_carpools = fractional & window.problem.in_carpool[window.people]
    columns = np.flatnonzero(in_carpools if in_carpools.any() else fractional)
    columns = columns[np.argsort(-shifts[columns], kind="stable")]
    columns = _first_of_each(columns, window.problem.day_of[window.period[columns]])
    columns = _first_of_each(columns, window.people[columns])
    return columns[:_MOST_FIXED_AT_ONCE]


def _first_of_each(columns: Ints, keys: Ints) -> Ints:
    """The first column with each key, in their present order. `keys` has one for each column."""
    _, firsts = np.unique(keys, return_index=True)
    return columns[np.sort(firsts)]


def _fix_columns(solver: Solver, batch: Ints, acceptable_cost: float) -> Solution | None:
    """Fixes the whole batch at 1 if the cost is acceptable, and gives the new optimum.

    Otherwise only the batch's first column is fixed: at 1 if that is acceptable, and else at
    whichever of 0 and 1 costs less. Gives None if neither has a solution.
    """
    solver.set_bounds(batch, 1, 1)
    at_one = solver.relax()
    if at_one and at_one.cost <= acceptable_cost:
        return at_one
    if len(batch) > 1:
        solver.set_bounds(batch[1:], 0, 1)
        return _fix_columns(solver, batch[:1], acceptable_cost)
    solver.set_bounds(batch, 0, 0)
    at_zero = solver.relax()
    if at_one and (not at_zero or at_one.cost < at_zero.cost):
        solver.set_bounds(batch, 1, 1)
        return at_one
    return at_zero
