"""The best method keeps every rule, and finds the optimum where that is known."""

import numpy as np
import pytest

from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.penalties import score
from proctor_local.domain.settings import Preset
from proctor_local.sample import sample_term
from proctor_local.solver.best import search
from proctor_local.solver.parameters import Method
from proctor_local.solver.solve import solve
from tests.builders import (
    random_term,
    with_every_rule,
    with_settings,
)
from tests.solver.helpers import every_valid_schedule, weights_from


@pytest.mark.parametrize("seed", range(18))
def test_best_keeps_every_rule_for_any_weights(seed):
    random = np.random.default_rng(seed)
    draws = [
        lambda: 0,
        lambda: random.choice([0, 0.01, 1000]),
        lambda: random.uniform(0, 20),
    ]
    draw = draws[seed % len(draws)]
    start = with_settings(random_term(seed), weights=weights_from(draw))
    start = with_every_rule(start, seed) if seed % 2 else start
    result = solve(start, generations=8, seed=seed)
    assert list(breaches(result.term)) == []
    if start.settings.preset is Preset.RECOMMENDED:
        assert result.score.open_seats == result.least_open_seats


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("most_sampled", [0, 1000])
def test_best_keeps_every_rule_in_groups_and_in_samples(seed, most_sampled, monkeypatch):
    monkeypatch.setattr(search, "_MOST_PLANNED_COLUMNS", 0)
    monkeypatch.setattr(search, "_MOST_SAMPLED_SEATS", most_sampled)
    start = with_settings(random_term(seed, people=30, posts=40), preset=Preset.RECOMMENDED)
    result = solve(with_every_rule(start, seed) if seed % 2 else start, generations=4)
    assert list(breaches(result.term)) == []
    assert result.score.open_seats == result.least_open_seats


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("ruled", [False, True])
def test_best_matches_brute_force_on_tiny_terms(seed, ruled):
    start = random_term(seed, people=4, days=2, posts=5, most_seats=2)
    start = with_every_rule(start, seed) if ruled else start
    scores = list(map(score, every_valid_schedule(start)))
    if start.settings.preset is Preset.RECOMMENDED:
        optimum = min(scores, key=lambda each: (each.open_seats, each.total))
    else:
        optimum = min(scores, key=lambda each: each.total)
    result = solve(start, generations=100)
    assert result.least_open_seats == min(each.open_seats for each in scores)
    assert result.score.total == pytest.approx(optimum.total, abs=0.01)


def test_best_far_outdoes_the_hybrid_at_the_papers_size_and_proves_its_open_seats():
    start = sample_term()
    result = solve(start, generations=0)
    hybrid = solve(start, Method.HYBRID, generations=20)
    assert result.score.total < 0.6 * hybrid.score.total
    assert "no schedule can do better" in result.proof
    assert not hybrid.proof
