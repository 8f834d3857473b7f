"""Solves a program with CP-SAT, in a process that `rivals` starts.

Standard input holds a pickle of the program's fields, a first guess and the seconds allowed.
Standard output gets a pickled list of the columns' values, which is empty if none were found.
"""

import pickle
import sys

from ortools.sat.python import cp_model

_COST_SCALE = 1000
"""CP-SAT takes only integers, so costs are counted in thousandths."""
_LARGE = 10_000
"""Stands in for an infinite bound."""
_WORKERS = 8
"""CP-SAT's full portfolio of searches needs eight workers, even on fewer cores."""


def finite(bound: float) -> int:
    return int(max(-_LARGE, min(_LARGE, bound)))


def build_model(program: dict) -> tuple[cp_model.CpModel, list[cp_model.IntVar]]:
    """The fields of a `Program` as a CP-SAT model, with the model's variable for each column."""
    model = cp_model.CpModel()
    columns = [model.new_int_var(0, finite(upper), "") for upper in program["uppers"]]
    starts = program["row_starts"]
    bounds = zip(program["row_lowers"], program["row_uppers"], strict=True)
    for row, (lower, upper) in enumerate(bounds):
        part = slice(starts[row], starts[row + 1])
        terms = [columns[index] for index in program["entries"][part]]
        factors = [int(factor) for factor in program["factors"][part]]
        total = cp_model.LinearExpr.weighted_sum(terms, factors)
        model.add_linear_constraint(total, finite(lower), finite(upper))
    costs = [round(cost * _COST_SCALE) for cost in program["costs"]]
    model.minimize(cp_model.LinearExpr.weighted_sum(columns, costs))
    return model, columns


def solve(program: dict, start: list[float], seconds: float) -> list[int]:
    """The value of each column in the best solution found, or an empty list."""
    model, columns = build_model(program)
    for column, value in zip(columns, start, strict=False):
        model.add_hint(column, int(value))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.num_workers = _WORKERS
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return []
    return [solver.value(column) for column in columns]


if __name__ == "__main__":
    program, start, seconds = pickle.load(sys.stdin.buffer)
    pickle.dump(solve(program, start, seconds), sys.stdout.buffer)
