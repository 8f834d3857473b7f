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
_BARE = Stages(covering=False, planning=False, replanning=False, windows=False)
LADDER = {
    "Crossover and exact periods": _BARE,
    "+ windows": replace(_BARE, windows=True),
    "+ fewest open seats first": replace(_BARE, windows=True, covering=True),
    "+ one plan": replace(ALL_STAGES, replanning=False),
    "+ bred plans (all of `best`)": ALL_STAGES,
}


def shown(term: Term) -> str:
    broken = len(list(breaches(term)))
    return f"{score(term).total:,.1f} ({term.open_seats}{f'; {broken} broken' if broken else ''})"


def compare(seconds: float) -> None:
    print_header("Term", "`best`", "Hybrid", "HiGHS", "CP-SAT")
    for shape in COMPARED:
        term = make(shape)
        best = solve(term, seconds=seconds).term
        # Each of these two can use only one core.
        with ProcessPoolExecutor(2, get_context("spawn")) as pool:
            hybrid = pool.submit(
                solve, make(shape), Method.HYBRID, seconds=seconds, generations=10**9
            )
            whole = pool.submit(rivals.solve_whole, make(shape), rivals.highs, seconds)
        solved = (
            best,
            hybrid.result().term,
            whole.result(),
            rivals.solve_whole(term, rivals.cp_sat, seconds),
        )
        print_row(shape, *map(shown, solved))


def ablate(seconds: float) -> None:
    print_header("Stages", *(f"{shape}, {preset}" for shape, preset in ABLATED))
    for name, stages in LADDER.items():
        cells = []
        for case in ABLATED:
            problem = StaffingProblem(make(*case))
            search = BestSearch(problem, Watch(seconds), np.random.default_rng(0), stages)
            cells.append(shown(problem.term.with_shifts(problem.shifts_of(search.run(None)))))
        print_row(name, *cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["compare", "ablate"])
    parser.add_argument("--seconds", type=float, default=30)
    arguments = parser.parse_args()
    (compare if arguments.table == "compare" else ablate)(arguments.seconds)
