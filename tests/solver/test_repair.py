"""A repair fills the most seats by the fewest changes."""

from random import Random

import pytest

from proctor_local.domain.edits import staff
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.posts import Role
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.settings import Preset
from proctor_local.domain.work.past import settled_past
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from tests.builders import at, held, post, proctor, random_term, term
from tests.solver.helpers import every_valid_schedule, tiny_short_term


def disturbance(before, after):
    """The changes to existing shifts: one for each that is moved, and two for each that is lost."""
    changed = [change for change in shift_changes(before, after) if change.was]
    return sum(1 if change.now else 2 for change in changed)


@pytest.mark.parametrize("seed", range(20))
def test_a_repair_has_the_best_coverage_with_the_fewest_changes(seed):
    solved = solve(random_term(seed, people=5, days=2, posts=5, most_seats=2), generations=2).term
    busiest = max(solved.proctors, key=lambda person: len(solved.duties[person.id]))
    assert_matches_brute_force(staff.without_proctors(solved, {busiest.id}))


@pytest.mark.parametrize("seed", range(40))
def test_a_repair_matches_brute_force_from_any_schedule_where_people_are_short(seed):
    assert_matches_brute_force(Random(seed).choice(every_valid_schedule(tiny_short_term(seed))))


def assert_matches_brute_force(start):
    def merit(after):
        is_classic = start.settings.preset is Preset.CLASSIC
        return after.open_seats if is_classic else coverage(after), disturbance(start, after)

    mended = repair(start)
    assert merit(mended) == min(map(merit, every_valid_schedule(start)))
    assert not list(breaches(mended))


def test_a_repair_moves_a_head_proctor_only_if_they_are_not_locked_or_past():
    people = [proctor("Ann", head=True), proctor("Bob")]
    posts = [post("a", at(0, 9)), post("h", at(0, 9), role=Role.HEAD)]
    start = term(people, posts, "Ann:a")
    assert held(repair(start)) == ["Ann:h", "Bob:a"]
    assert held(repair(term(people, posts, "Ann:a!"))) == ["Ann:a!"]
    assert held(repair(start, settled_past(start.at(at(0, 10))))) == ["Ann:a"]


def test_a_repair_replaces_a_shift_that_has_become_invalid():
    start = term(
        [proctor("Ann", free={at(0, 9): False}), proctor("Bob")], [post("a", at(0, 9))], "Ann:a"
    )
    assert held(repair(start)) == ["Bob:a"]


def test_sharing_out_new_shifts_loses_no_seat_to_a_pair_kept_apart():
    posts = [
        post("a", at(0, 9), seats=2),
        post("f", at(0, 9), building="Hall", seats=2, role=Role.FLOAT),
    ]
    for first, second in (("Ann", "Bob"), ("Bob", "Ann")):
        people = [
            proctor(first, "veteran", apart=(second,)),
            proctor(second, "rookie", refused=("Hall",)),
        ]
        assert held(repair(term(people, posts))) == sorted([f"{first}:f", f"{second}:a"])


def test_a_valid_schedule_whose_coverage_cannot_be_bettered_is_left_alone():
    # In this term, a pair who are kept apart seem to be able to fill one room together.
    schedules = every_valid_schedule(tiny_short_term(161))
    best = min(map(coverage, schedules))
    for start in schedules:
        if coverage(start) == best:
            assert repair(start) == start
