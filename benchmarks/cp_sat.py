"""Solves a pickled program from standard input with CP-SAT, for `rivals`."""

import pickle
import sys

from ortools.sat.python import cp_model

_COST_SCALE, _LARGE, _WORKERS = 1000, 10_000, 8

program, start, seconds = pickle.load(sys.stdin.buffer)
model = cp_model.CpModel()
columns = [model.new_int_var(0, int(min(upper, _LARGE)), "") for upper in program["uppers"]]
edges = program["row_starts"]
for row, bounds in enumerate(zip(program["row_lowers"], program["row_uppers"], strict=True)):
    part = slice(edges[row], edges[row + 1])
    terms = [columns[index] for index in program["entries"][part]]
    total = cp_model.LinearExpr.weighted_sum(terms, list(map(int, program["factors"][part])))
    model.add_linear_constraint(total, *(int(max(-_LARGE, min(_LARGE, b))) for b in bounds))
costs = [round(cost * _COST_SCALE) for cost in program["costs"]]
model.minimize(cp_model.LinearExpr.weighted_sum(columns, costs))
for column, value in zip(columns, start, strict=False):
    model.add_hint(column, int(value))
solver = cp_model.CpSolver()
solver.parameters.max_time_in_seconds = seconds
# Its full portfolio of searches needs eight workers, even on fewer cores.
solver.parameters.num_workers = _WORKERS
found = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
pickle.dump([solver.value(column) for column in columns] if found else [], sys.stdout.buffer)
