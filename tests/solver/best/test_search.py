"""The best method keeps every rule, and finds the optimum where that is known."""

from itertools import count

import numpy as np
import pytest

from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.score.penalties import score
from proctor_local.domain.settings import Preset
from proctor_local.sample import sample_term
from proctor_local.solver import stopping
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.best.search import BestSearch
from proctor_local.solver.parameters import Method, SearchParameters
from proctor_local.solver.solve import solve
from proctor_local.solver.stopping import Watch
from tests.builders import (
    random_term,
    with_every_rule,
    with_settings,
)
from tests.solver.helpers import every_valid_schedule, tiny_short_term, weights_from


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
        assert result.bounds.proves(coverage(result.term))


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("most_seats", [0, 1000])
def test_best_keeps_every_rule_in_groups_and_in_samples(seed, most_seats):
    start = with_settings(random_term(seed, people=30, posts=40), preset=Preset.RECOMMENDED)
    problem = StaffingProblem(with_every_rule(start, seed) if seed % 2 else start)
    parameters = SearchParameters(most_options=120, most_seats_for_samples=most_seats)
    assert PostSets(problem).options > parameters.most_options
    watch = Watch(None)
    search = BestSearch(problem, watch, np.random.default_rng(0), parameters)
    solved = problem.term.with_shifts(problem.shifts_of(search.run(generations=4)))
    assert list(breaches(solved)) == []
    assert coverage(solved) == search.bounds.gaps[1:]
    assert score(solved).total == pytest.approx(watch.history[-1].score)


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("ruled", [False, True])
def test_best_matches_brute_force_on_tiny_terms(seed, ruled):
    start = random_term(seed, people=4, days=2, posts=5, most_seats=2)
    start = with_every_rule(start, seed) if ruled else start
    assert_matches_brute_force(start)


@pytest.mark.parametrize("seed", range(60))
def test_best_matches_brute_force_where_people_are_short(seed):
    assert_matches_brute_force(tiny_short_term(seed))


def assert_matches_brute_force(start):
    schedules = every_valid_schedule(start)
    result = solve(start)
    if start.settings.preset is Preset.RECOMMENDED:
        optimum = min(schedules, key=lambda each: (coverage(each), score(each).total))
        assert coverage(result.term) == coverage(optimum)
        assert result.bounds.proves(coverage(optimum))
    else:
        optimum = min(schedules, key=lambda each: score(each).total)
    assert result.least_open_seats == min(each.open_seats for each in schedules)
    assert result.score.total == pytest.approx(score(optimum).total, abs=0.01)


def test_a_slow_pc_gives_the_same_schedule_and_progress_only_rises(monkeypatch):
    problem = StaffingProblem(with_every_rule(random_term(1, people=30, posts=40), 1))

    def run(work):
        reports = []
        watch = Watch(None, listener=reports.append)
        parameters = SearchParameters(least_work=work)
        schedule = BestSearch(problem, watch, np.random.default_rng(0), parameters).run(None)
        return schedule.tolist(), [report.done for report in reports]

    on_a_fast_pc, shares_done = run(work=300)
    assert shares_done == sorted(shares_done)
    assert shares_done[0] < 0.2
    assert shares_done[-1] == 1
    assert run(work=1)[0] != on_a_fast_pc

    an_hour_a_look = count(step=3600)
    monkeypatch.setattr(stopping, "monotonic", lambda: next(an_hour_a_look))
    assert run(work=300)[0] == on_a_fast_pc


def test_best_far_outdoes_the_hybrid_at_the_papers_size_and_proves_its_open_seats():
    start = sample_term()
    result = solve(start, generations=1)
    hybrid = solve(start, Method.HYBRID, generations=20)
    assert result.score.total < 0.75 * hybrid.score.total
    assert "no schedule can fill more" in result.proof
    assert not hybrid.proof
