from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from proctor_local.domain.score import Score, score
from proctor_local.domain.term import Term
from proctor_local.solver import heuristics, paper
from proctor_local.solver.methods import Method
from proctor_local.solver.problem import Ints, Problem
from proctor_local.solver.watch import Progress, Stop, Watch, never

_SEARCHES: dict[Method, Callable[[Problem, Watch, Generator, int | None], Ints]] = {
    Method.HYBRID: paper.hybrid,
    Method.BASIC_GA: paper.basic_ga,
    Method.HEURISTIC_1: partial(paper.heuristic_alone, heuristics.ring),
    Method.HEURISTIC_2: partial(paper.heuristic_alone, heuristics.least_available_first),
    Method.HEURISTIC_3: partial(paper.heuristic_alone, heuristics.most_senior_first),
}


@dataclass(frozen=True)
class Result:
    term: Term
    """The term that was given, with the new schedule."""
    score: Score
    history: tuple[Progress, ...]
    seconds: float


def solve(
    term: Term,
    method: Method = Method.HYBRID,
    *,
    seconds: float | None = None,
    generations: int | None = None,
    seed: int = 0,
    stop: Stop = never,
    listener: Callable[[Progress], None] | None = None,
) -> Result:
    """A new schedule around the term's locked shifts. Stopped early, it gives the best so far."""
    watch = Watch(seconds, stop, listener)
    problem = Problem(term)
    schedule = _SEARCHES[method](problem, watch, np.random.default_rng(seed), generations)
    solved = term.with_shifts(problem.shifts_of(schedule))
    return Result(solved, score(solved), tuple(watch.history), watch.elapsed)
