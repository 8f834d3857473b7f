"""What `solve` promises, whichever method it uses."""

from dataclasses import replace

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.work.past import settled_past
from proctor_local.solver.parameters import Method
from proctor_local.solver.solve import solve
from tests.builders import (
    at,
    held,
    post,
    proctor,
    random_term,
    term,
)


@pytest.mark.parametrize("method", Method)
def test_a_seed_and_a_count_give_one_schedule(method):
    start = random_term(1, people=25, posts=40)
    one, again, other = (solve(start, method, generations=9, seed=s).term for s in (5, 5, 6))
    assert one == again != other


@pytest.mark.parametrize("method", Method)
def test_stopped_at_once_it_still_gives_a_schedule_and_claims_no_proof(method):
    result = solve(random_term(3), method, stop=lambda: True)
    assert result.term.shifts
    assert result.cut_short
    assert not result.proof
    allowed = set() if method is Method.BEST else {Rule.CARPOOL_TOGETHER}
    assert {breach.rule for breach in breaches(result.term)} <= allowed


@pytest.mark.parametrize("method", Method)
def test_only_a_time_limit_that_is_reached_cuts_a_run_short(method):
    assert solve(random_term(3), method, seconds=1e-9).cut_short
    assert not solve(random_term(3), method, seconds=3600, generations=2).cut_short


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
