"""The whole term as one mixed-integer program, for HiGHS and for CP-SAT.

Both get the program that `best` uses to recombine, with like posts merged, and the same start:
a heuristic schedule with its periods re-solved once. Each spread is a sum of squares about the
centres of the latest schedule, so the time is spent in three rounds that each re-centre it.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np

from proctor_local.domain.term import Term
from proctor_local.solver.arrays.basics import Floats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.best.offspring import polish
from proctor_local.solver.paper.heuristics import Builder, ring
from proctor_local.solver.programs.highs import Program, Solver
from proctor_local.solver.programs.penalties import Penalties
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

_ROUNDS = 3
_GAP = 0.01
"""In points: HiGHS ends early only when no more than this could still be gained."""
_UNLIMITED_NODES = 10**9

Engine = Callable[[Program, Floats, float], Floats | None]
"""Solves a program from a first guess within so many seconds, and gives the values or None."""


def highs(program: Program, start: Floats, seconds: float) -> Floats | None:
    """The engine that uses HiGHS."""
    solution = Solver(program, Watch(seconds)).solve(start, gap=_GAP, nodes=_UNLIMITED_NODES)
    return solution.values if solution else None


def cp_sat(program: Program, start: Floats, seconds: float) -> Floats | None:
    """The engine that uses CP-SAT.

    It runs in a process of its own, because OR-Tools brings another HiGHS. The time that the
    process takes to start isn't counted.
    """
    # The objections are a method of the window, and are checked here instead of in that process.
    fields = vars(program) | {"objections": None}
    task = pickle.dumps((fields, start.tolist(), seconds))
    script = Path(__file__).with_name("cp_sat.py")
    values = pickle.loads(subprocess.check_output([sys.executable, script], input=task))
    return np.array(values) if values else None


def solve_whole(term: Term, engine: Engine, seconds: float) -> Term:
    """The term with the best schedule that an engine finds in so many seconds."""
    problem = StaffingProblem(term)
    random = np.random.default_rng(0)
    post_sets = PostSets(problem)
    scorer = Scorer(problem)
    schedule = polish(scorer, Builder(problem).build(ring, random), Watch(None), random, sweeps=1)
    for _ in range(_ROUNDS):
        window = ScheduleWindow(post_sets, schedule, ranked=True)
        # Making the `Penalties` adds them to the window's program.
        Penalties(window, scorer, Targets.around(scorer, scorer.counts(schedule)))
        window.reward_closing_gaps(scorer.gap_prices)
        values = engine(window.program, window.current.astype(float), seconds / _ROUNDS)
        if values is not None and not any(window.program.objections(values)):
            schedule = min(schedule, window.schedule_from(values), key=scorer.standing)
    return term.with_shifts(problem.shifts_of(schedule))
