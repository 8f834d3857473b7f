"""`best` as the app runs it, against three rivals, and against itself with parts left out."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context

import numpy as np

from benchmarks import rivals
from benchmarks.terms import SHAPES, make, print_header, print_row
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.score.penalties import score
from proctor_local.domain.term import Term
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.best.search import BestSearch
from proctor_local.solver.parameters import USUAL_SEARCH, Method
from proctor_local.solver.solve import solve
from proctor_local.solver.stopping import Watch

COMPARED = ("paper-size", "overlapping", "all-rules")
ABLATED = ("paper-size", "two-sittings", "two-sittings-short")
_UNLIMITED_GENERATIONS = 10**9
LADDER = {
    "Coverage, then each period re-solved": (USUAL_SEARCH, 0),
    "+ one plan": (USUAL_SEARCH, 1),
    "+ bred plans": (replace(USUAL_SEARCH, recombining_interval=_UNLIMITED_GENERATIONS), None),
    "+ recombining (all of `best`)": (USUAL_SEARCH, None),
}
"""The rows that `ablate` prints: for each, the parameters and the count of generations."""


def describe_schedule(term: Term) -> str:
    """A cell of a table: the score, then in brackets the coverage and any broken rules."""
    notes = ", ".join(map(str, coverage(term)))
    broken = len(list(breaches(term)))
    if broken:
        notes += f"; {broken} broken"
    return f"{score(term).total:,.1f} ({notes})"


def usual() -> None:
    """Prints a table of what `best` reaches with no time given, and how long that takes."""
    print_header("Term", "Score (coverage)", "Coverage proven", "First schedule", "End")
    for shape in SHAPES:
        result = solve(make(shape))
        assert result.bounds is not None
        proven = "yes" if result.bounds.proves(coverage(result.term)) else "no"
        first = f"{result.history[0].seconds:.1f} s"
        print_row(shape, describe_schedule(result.term), proven, first, f"{result.seconds:.0f} s")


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


def ablate() -> None:
    """Prints a table of what `best` reaches as its stages are added one by one."""
    print_header("Stages", *ABLATED)
    for name, (parameters, generations) in LADDER.items():
        cells = []
        for shape in ABLATED:
            term = make(shape)
            problem = StaffingProblem(term)
            search = BestSearch(problem, Watch(None), np.random.default_rng(0), parameters)
            solved = term.with_shifts(problem.shifts_of(search.run(generations)))
            cells.append(f"{score(solved).total:,.1f}")
        print_row(name, *cells)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["usual", "compare", "ablate"])
    parser.add_argument("--seconds", type=float, default=30, help="For each method in `compare`.")
    arguments = parser.parse_args()
    tables = {"usual": usual, "compare": partial(compare, arguments.seconds), "ablate": ablate}
    tables[arguments.table]()
