"""The methods of the paper."""

import pytest

from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.solver.parameters import Method
from proctor_local.solver.solve import solve
from tests.builders import (
    random_term,
    with_every_rule,
)

PAPER_METHODS = [method for method in Method if method is not Method.BEST]


@pytest.mark.parametrize("method", PAPER_METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_the_papers_methods_keep_every_rule_but_carpools(method, seed):
    solved = solve(with_every_rule(random_term(seed), seed), method, generations=25, seed=seed).term
    assert solved.shifts
    assert {breach.rule for breach in breaches(solved)} <= {Rule.CARPOOL_TOGETHER}
