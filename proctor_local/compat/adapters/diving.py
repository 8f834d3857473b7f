"""The released way from a fractional solution to a whole one by fixing a few shifts at a time."""

import numpy as np

from proctor_local.solver.programs.highs import INFINITY, Solution, Solver
from proctor_local.solver.programs.window import ScheduleWindow

_TOLERANCE = 1e-6


def dive(
    solver: Solver,
    window: ScheduleWindow,
    solution: Solution,
    cheap: float,
    steps: float = INFINITY,
) -> Solution | None:
    """Fixes a fractional shift and solves again, over and over, until all shifts are whole.

    A shift is fixed at 1. If that adds more than `cheap` to the cost, 0 is tried as well. Gives
    None at a dead end, or after so many simplex `steps`. The solver's bounds are left as they were.
    """
    last_step = solver.steps + steps
    fixed: list[int] = []
    current: Solution | None = solution
    found = None
    while found is None and current is not None and solver.steps < last_step:
        shifts = current.values[: window.column_count]
        fractions = np.where(shifts < 1 - _TOLERANCE, shifts, 0)
        if fractions.max(initial=0) > _TOLERANCE:
            fixed.append(int(fractions.argmax()))
            current = _fix(solver, fixed[-1], acceptable_cost=current.cost + cheap)
        elif solver.rules_out(current):
            solver.set_bounds(np.array(fixed, dtype=np.int64), 0, 1)
            fixed = []
            current = solver.relax()
        else:
            found = current
    solver.set_bounds(np.array(fixed, dtype=np.int64), 0, 1)
    return found


def _fix(solver: Solver, column: int, acceptable_cost: float) -> Solution | None:
    """Fixes a column at 1 if the cost is acceptable, or else at whichever of 0 and 1 costs less."""
    columns = np.array([column])
    solver.set_bounds(columns, 1, 1)
    at_one = solver.relax()
    if at_one and at_one.cost <= acceptable_cost:
        return at_one
    solver.set_bounds(columns, 0, 0)
    at_zero = solver.relax()
    if at_one and (not at_zero or at_one.cost < at_zero.cost):
        solver.set_bounds(columns, 1, 1)
        return at_one
    return at_zero
