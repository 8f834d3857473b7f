"""The fast scorer is held to the plain one."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.score.penalties import score
from proctor_local.solver.arrays.gaps import gaps_in
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.paper.heuristics import Builder, shuffled
from tests.builders import (
    random_term,
    with_settings,
)
from tests.solver.helpers import tiny_short_term, weights_from, with_if_needed


@given(st.integers(0, 10**6))
@settings(max_examples=60)
def test_the_fast_scorer_agrees_with_the_plain_one(seed):
    random = np.random.default_rng(seed)
    start = with_settings(random_term(seed), weights=weights_from(lambda: random.uniform(0, 9)))
    if seed % 2:
        start = with_if_needed(start, seed)
    problem = StaffingProblem(start)
    schedule = Builder(problem).build(shuffled, random, hide=False)
    plain = score(start.with_shifts(problem.shifts_of(schedule)))
    assert Scorer(problem).totals(schedule) == pytest.approx(plain.total)


@given(st.integers(0, 10**6))
@settings(max_examples=60)
def test_the_gaps_agree_with_the_plain_coverage(seed):
    start = tiny_short_term(seed)
    problem = StaffingProblem(start)
    built = Builder(problem).build(shuffled, np.random.default_rng(seed), hide=False)
    shifts = problem.shifts_of(built)
    assert gaps_in(problem, problem.schedule_of(shifts))[1:] == coverage(start.with_shifts(shifts))
