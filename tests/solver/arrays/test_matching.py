"""Matching people to seats."""

from itertools import permutations

import numpy as np
import pytest

from proctor_local.solver.arrays.matching import cheapest_matching


@pytest.mark.parametrize("seed", range(5))
def test_costs_of_many_millions_are_matched_as_well_as_small_ones(seed):
    costs = -np.random.default_rng(seed).integers(1, 10**9, (6, 6)).astype(float)
    least = min(costs[range(6), columns].sum() for columns in permutations(range(6)))
    assert costs[cheapest_matching(costs)].sum() == least
