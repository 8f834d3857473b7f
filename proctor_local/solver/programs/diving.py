"""From a fractional optimum to a whole one."""

import numpy as np

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.programs.highs import INFINITY, Solution, Solver
from proctor_local.solver.programs.window import ScheduleWindow

_WHOLE = 1e-6
_NODES = 3


def round_solution(
    solver: Solver, window: ScheduleWindow, solution: Solution, gap: float
) -> Solution | None:
    """Quick: whatever is whole already stays, but for the periods where that would cost a seat."""
    values = solution.values[: len(window.people)]
    free = (values > _WHOLE) & (values < 1 - _WHOLE)
    whole = solution.values[window.program.whole]
    if abs(whole - whole.round()).max() <= _WHOLE and not solver.rules_out(solution):
        return solution
    for columns in window.program.objections(np.floor(values + _WHOLE)):
        free[columns] = True
    held = np.flatnonzero(~free)
    found = solver.copy_with_fixed(held, np.round(values[held])).solve(gap=gap, nodes=_NODES)
    if found is None:
        return None
    whole = np.round(found.values[: len(values)])
    lost = np.bincount(window.period, values - whole)
    if lost.sum() < 1 - _WHOLE:
        return found
    held = np.flatnonzero(lost[window.period] < _WHOLE)
    again = solver.copy_with_fixed(held, whole[held]).solve(found.values, gap=gap, nodes=_NODES)
    return again or found


def solve_within_gap(
    solver: Solver, window: ScheduleWindow, gap: float, nodes: int
) -> Solution | None:
    """Within `gap` of the best. Rounding nearly always is, and takes a fraction of the time."""
    relaxed = solver.relax()
    found = relaxed and round_solution(solver, window, relaxed, gap)
    if relaxed and found and found.cost - relaxed.cost <= gap:
        return Solution(found.values, found.cost, relaxed.cost)
    return solver.solve(found.values if found else None, gap=gap, nodes=nodes)


def dive(
    solver: Solver,
    window: ScheduleWindow,
    solution: Solution,
    cheap: float,
    steps: float = INFINITY,
) -> Solution | None:
    """Slower and closer: fixes a few columns and solves again, within so many `steps`.

    A fixing that costs no more than `cheap` is taken without trying its opposite. Leaves the
    solver's bounds as it found them.
    """
    riding = np.isin(
        window.people, [member for members in window.problem.carpools for member in members]
    )
    fixed: list[int] = []
    current: Solution | None = solution
    steps += solver.steps
    while current := current if solver.steps < steps else None:
        values = current.values[: len(window.people)]
        fractional = (values > _WHOLE) & (values < 1 - _WHOLE)
        if not fractional.any():
            if not solver.rules_out(current):
                break
            solver.set_bounds(np.array(fixed, dtype=np.int64), 0, 1)
            fixed, current = [], solver.relax()
            continue
        # Carpools first: the rest is nearly a flow, which has whole solutions of its own accord.
        candidates = np.flatnonzero(
            fractional & riding if (fractional & riding).any() else fractional
        )
        batch = _far_apart(window, candidates[np.argsort(-values[candidates], kind="stable")])
        fixed += batch.tolist()
        current = _fix(solver, batch, current.cost + cheap)
    touched = np.unique(np.array(fixed, dtype=np.int64))
    solver.set_bounds(touched, 0, 1)
    return current


def _far_apart(window: ScheduleWindow, columns: Ints) -> Ints:
    """The first column of each day, for as long as the people differ."""
    for keys in (window.problem.day_of[window.period], window.people):
        columns = columns[np.sort(np.unique(keys[columns], return_index=True)[1])]
    return columns[:4]


def _fix(solver: Solver, batch: Ints, cheap: float) -> Solution | None:
    solver.set_bounds(batch, 1, 1)
    taken = solver.relax()
    if taken and taken.cost <= cheap:
        return taken
    if len(batch) > 1:
        solver.set_bounds(batch[1:], 0, 1)
        return _fix(solver, batch[:1], cheap)
    solver.set_bounds(batch, 0, 0)
    refused = solver.relax()
    if taken and (not refused or taken.cost < refused.cost):
        solver.set_bounds(batch, 1, 1)
        return taken
    return refused
