from dataclasses import fields, replace
from itertools import chain, combinations, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.posts import Shift
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.score.penalties import score
from proctor_local.domain.settings import ByClass, Preset, Weights
from proctor_local.domain.work.past import settled_past
from proctor_local.sample import sample_term
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.best import search
from proctor_local.solver.paper.heuristics import Builder, shuffled
from proctor_local.solver.parameters import Method
from proctor_local.solver.solve import solve
from tests.builders import (
    at,
    held,
    post,
    proctor,
    random_term,
    term,
    with_every_rule,
    with_settings,
)

PAPER_METHODS = [method for method in Method if method is not Method.BEST]


def weights_from(draw):
    def one(field):
        return ByClass(draw(), draw(), draw()) if field.type is ByClass else draw()

    return Weights(**{field.name: one(field) for field in fields(Weights)})


@given(st.integers(0, 10**6))
@settings(max_examples=60)
def test_the_fast_scorer_agrees_with_the_plain_one(seed):
    random = np.random.default_rng(seed)
    start = with_settings(random_term(seed), weights=weights_from(lambda: random.uniform(0, 9)))
    problem = StaffingProblem(start)
    schedule = Builder(problem).build(shuffled, random, hide=False)
    plain = score(start.with_shifts(problem.shifts_of(schedule)))
    assert Scorer(problem).totals(schedule) == pytest.approx(plain.total)


@pytest.mark.parametrize("method", PAPER_METHODS)
@pytest.mark.parametrize("seed", range(4))
def test_the_papers_methods_keep_every_rule_but_carpools(method, seed):
    solved = solve(with_every_rule(random_term(seed), seed), method, generations=25, seed=seed).term
    assert solved.shifts
    assert {breach.rule for breach in breaches(solved)} <= {Rule.CARPOOL_TOGETHER}


@pytest.mark.parametrize("seed", range(18))
def test_best_keeps_every_rule_for_any_weights(seed):
    random = np.random.default_rng(seed)
    draw = (lambda: 0, lambda: random.choice([0, 0.01, 1000]), lambda: random.uniform(0, 20))[
        seed % 3
    ]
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


def every_valid_schedule(start):
    def rounds(person):
        allowed = [Shift(person.id, p.id) for p in start.posts if start.may_hold(person, p)]
        for size in range(len(allowed) + 1):
            for chosen in combinations(allowed, size):
                if all(
                    b.rule is Rule.CARPOOL_TOGETHER for b in breaches(start.with_shifts(chosen))
                ):
                    yield chosen

    schedules = (start.with_shifts(chain(*c)) for c in product(*map(rounds, start.proctors)))
    return [schedule for schedule in schedules if not any(breaches(schedule))]


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("ruled", [False, True])
def test_best_matches_brute_force_on_tiny_terms(seed, ruled):
    start = random_term(seed, people=4, days=2, posts=5, most_seats=2)
    start = with_every_rule(start, seed) if ruled else start
    first = start.settings.preset is Preset.RECOMMENDED
    scores = list(map(score, every_valid_schedule(start)))
    optimum = min(scores, key=lambda each: (each.open_seats * first, each.total))
    result = solve(start, generations=100)
    assert result.least_open_seats == min(each.open_seats for each in scores)
    assert result.score.total == pytest.approx(optimum.total, abs=0.01)


def test_best_far_outdoes_the_hybrid_at_the_papers_size_and_proves_its_open_seats():
    start = sample_term()
    result, hybrid = solve(start, generations=0), solve(start, Method.HYBRID, generations=20)
    assert result.score.total < 0.6 * hybrid.score.total
    assert "no schedule can do better" in result.proof
    assert not hybrid.proof


@pytest.mark.parametrize("method", Method)
def test_a_seed_and_a_count_give_one_schedule(method):
    start = random_term(1, people=25, posts=40)
    one, again, other = (solve(start, method, generations=9, seed=s).term for s in (5, 5, 6))
    assert one == again != other


@pytest.mark.parametrize("method", Method)
def test_stopped_at_once_it_still_gives_a_schedule_and_claims_no_proof(method):
    result = solve(random_term(3), method, stop=lambda: True)
    assert result.term.shifts
    assert not result.proof
    allowed = set() if method is Method.BEST else {Rule.CARPOOL_TOGETHER}
    assert {breach.rule for breach in breaches(result.term)} <= allowed


@pytest.mark.parametrize("method", Method)
def test_an_override_stays_and_is_worked_around(method):
    people = [proctor("Ann", refused=("Gym",), max_shifts=0), proctor("Bob")]
    start = term(people, [post("a", at(0, 9)), post("b", at(1, 9), building="Hall")], "Ann:a!")
    assert held(solve(start, method, generations=3).term) == ["Ann:a!", "Bob:b"]


def test_a_locked_riders_carpool_is_seated_too():
    people = [proctor("Ann", carpool="x"), proctor("Bob", carpool="x"), proctor("Fay", "full-time")]
    start = term(people, [post("a", at(0, 9), seats=2)], "Ann:a!")
    assert held(solve(start, generations=3).term) == ["Ann:a!", "Bob:a"]


def test_the_past_is_left_alone_gaps_and_all():
    posts = [post("a", at(0, 9), seats=2), post("b", at(1, 9))]
    start = term([proctor("Ann"), proctor("Fay", "full-time")], posts, "Ann:a Ann:b")
    solved = solve(start, generations=3, past=settled_past(start.at(at(0, 20)))).term
    assert held(solved) == ["Ann:a", "Fay:b"]


def test_what_cannot_be_solved_is_named():
    start = term([proctor("Ann")], [post("a", at(0, 9)), post("b", at(0, 10))], "Ann:a! Ann:b!")
    with pytest.raises(RefusalError, match=r"Ann is locked to both Gym a .* and Gym b"):
        solve(start)
    with pytest.raises(RefusalError, match="April has no proctors"):
        solve(replace(start, proctors=(), shifts=frozenset()))
    with pytest.raises(RefusalError, match="April has no exams"):
        solve(replace(start, posts=(), shifts=frozenset()))
