"""`best` against the paper's hybrid and two general solvers, and against itself with parts off."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from multiprocessing import get_context

import numpy as np

from benchmarks import rivals
from benchmarks.terms import make, print_header, print_row
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.penalties import score
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.best.search import ALL_STAGES, BestSearch, Stages
from proctor_local.solver.parameters import Method
from proctor_local.solver.solve import solve
from proctor_local.solver.stopping import Watch

COMPARED = ("paper-size", "overlapping", "all-rules")
ABLATED = [
    ("paper-size", Preset.RECOMMENDED),
    ("paper-size", Preset.CLASSIC),
    ("short-staffed", Preset.RECOMMENDED),
]
_UNLIMITED_GENERATIONS = 10**9
_BARE = Stages(covering=False, planning=False, replanning=False, windows=False)
LADDER = {
    "Crossover and exact periods": _BARE,
    "+ windows": replace(_BARE, windows=True),
    "+ fewest open seats first": replace(_BARE, windows=True, covering=True),
    "+ one plan": replace(ALL_STAGES, replanning=False),
    "+ bred plans (all of `best`)": ALL_STAGES,
}
"""The rows of the table that `ablate` prints. Each adds a stage to the row before."""


def describe_schedule(term: Term) -> str:
    """A cell of a table: the score, then in brackets the open seats and any broken rules."""
    notes = str(term.open_seats)
    broken = len(list(breaches(term)))
    if broken:
        notes += f"; {broken} broken"
    return f"{score(term).total:,.1f} ({notes})"


def compare(seconds: float) -> None:
    """Prints a table of what `best` and each of its rivals reach in the same time."""
    print_header("Term", "`best`", "Hybrid", "HiGHS", "CP-SAT")
    for shape in COMPARED:
        term = make(shape)
        by_best = solve(term, seconds=seconds).term
        # Each of these two can use only one core, so they run side by side.
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            hybrid = pool.submit(
                solve,
                make(shape),
                Method.HYBRID,
                seconds=seconds,
                generations=_UNLIMITED_GENERATIONS,
            )
            highs = pool.submit(rivals.solve_whole, make(shape), rivals.highs, seconds)
        by_cp_sat = rivals.solve_whole(term, rivals.cp_sat, seconds)
        solved = (by_best, hybrid.result().term, highs.result(), by_cp_sat)
        print_row(shape, *map(describe_schedule, solved))


def ablate(seconds: float) -> None:
    """Prints a table of what `best` reaches as its stages are added one by one."""
    print_header("Stages", *(f"{shape}, {preset}" for shape, preset in ABLATED))
    for name, stages in LADDER.items():
        cells = []
        for shape, preset in ABLATED:
            term = make(shape, preset)
            problem = StaffingProblem(term)
            search = BestSearch(problem, Watch(seconds), np.random.default_rng(0), stages)
            schedule = search.run(generations=None)
            cells.append(describe_schedule(term.with_shifts(problem.shifts_of(schedule))))
        print_row(name, *cells)


if __name__ == "__main__":
    tables = {"compare": compare, "ablate": ablate}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=list(tables))
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    tables[arguments.table](arguments.seconds)
