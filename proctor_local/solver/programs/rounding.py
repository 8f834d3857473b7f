"""Quick ways to a whole solution of a window's program, which needn't be the best one."""

import numpy as np

from proctor_local.solver.arrays.basics import Floats, Ints
from proctor_local.solver.programs.highs import Solution, Solver
from proctor_local.solver.programs.window import ScheduleWindow

_TOLERANCE = 1e-6
"""A value this near to a whole number counts as whole."""
_NODES = 1
"""Branch-and-bound nodes for a rounding. HiGHS's heuristics do nearly all the good at the first."""


def _cheaper_of(first: Solution | None, second: Solution | None) -> Solution | None:
    """The solution that costs less, or the only one that there is. A tie goes to the first."""
    if first is None:
        return second
    if second is not None and second.cost < first.cost:
        return second
    return first


def search_briefly(
    solver: Solver, window: ScheduleWindow, start: Floats | None, gap: float, nodes: int = _NODES
) -> Solution | None:
    """Like `Solver.solve`, but after an objection only the periods concerned are solved again.

    That is many times as quick as a new search, but the result's `bound` means nothing.
    """
    found = solver.search(start, gap, nodes)
    while found is not None:
        objections = list(window.program.objections(found.values))
        if not objections:
            return found
        periods = [window.period[columns[0]] for columns in objections]
        is_concerned = np.isin(window.period, periods)
        others = np.flatnonzero(~is_concerned)
        solver.rules_out(found)
        solver = solver.copy_with_fixed(others, np.round(found.values[others]))
        solver.set_bounds(np.flatnonzero(is_concerned), 0, 1)
        found = solver.search(None, gap, nodes)
    return None


def round_solution(
    solver: Solver, window: ScheduleWindow, relaxed: Solution, gap: float
) -> Solution | None:
    """A whole solution that keeps the shift columns which are whole in `relaxed`, or None.

    The other columns are solved for, to within `gap`. That often leaves a few more seats open.
    """
    must_be_whole = relaxed.values[window.program.whole]
    is_whole = abs(must_be_whole - must_be_whole.round()).max() <= _TOLERANCE
    if is_whole and not solver.rules_out(relaxed):
        return relaxed
    shifts = relaxed.values[: window.column_count]
    decided = _decided_columns(window, shifts)
    remainder = solver.copy_with_fixed(decided, np.round(shifts[decided]))
    return search_briefly(remainder, window, None, gap)


def round_and_refill(
    solver: Solver, window: ScheduleWindow, relaxed: Solution, gap: float, tolerated: float
) -> Solution | None:
    """Like `round_solution`, with a slower second try if that loses more than `tolerated`.

    The second try keeps only the shifts that are worked in `relaxed`, so that anyone may take the
    other seats.
    """
    found = round_solution(solver, window, relaxed, gap)
    if found is not None and found.cost - relaxed.cost <= tolerated:
        return found
    shifts = relaxed.values[: window.column_count]
    decided = _decided_columns(window, shifts)
    worked = decided[shifts[decided] > 0.5]
    remainder = solver.copy_with_fixed(worked, np.ones(len(worked)))
    start = found.values if found else None
    return _cheaper_of(found, search_briefly(remainder, window, start, gap))


def _decided_columns(window: ScheduleWindow, shifts: Floats) -> Ints:
    """The shift columns that are whole, less any that the program objects to."""
    undecided = abs(shifts - shifts.round()) > _TOLERANCE
    for columns in window.program.objections(np.floor(shifts + _TOLERANCE)):
        undecided[columns] = True
    return np.flatnonzero(~undecided)
