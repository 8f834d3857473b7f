from dataclasses import replace

import pytest

from proctor_local.domain.availability import ALWAYS, Availability
from proctor_local.domain.edits import staff
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.posts import Role
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.settings import Preset
from proctor_local.domain.work.past import settled_past
from proctor_local.solver.hiring import plan_hiring
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from tests.builders import at, held, post, proctor, random_term, term, with_settings
from tests.solver.test_methods import every_valid_schedule


def disturbance(before, after):
    return sum(1 if change.now else 2 for change in shift_changes(before, after) if change.was)


@pytest.mark.parametrize("seed", range(20))
def test_a_repair_fills_the_most_seats_with_the_fewest_changes(seed):
    solved = solve(random_term(seed, people=5, days=2, posts=5, most_seats=2), generations=2).term
    busiest = max(solved.proctors, key=lambda person: len(solved.duties[person.id]))
    start = staff.without_proctors(solved, {busiest.id})
    mended = repair(start)
    least = min((each.open_seats, disturbance(start, each)) for each in every_valid_schedule(start))
    assert (mended.open_seats, disturbance(start, mended)) == least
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


def test_the_hiring_plan_counts_rookies_and_what_is_beyond_them():
    posts = [
        post(name, at(0, hour), seats=2) for name, hour in zip("abc", (9, 14, 19), strict=True)
    ]
    posts += [post("h", at(1, 9), role=Role.HEAD)]
    plan = plan_hiring(term([proctor("Ann")], posts))
    assert (plan.open_without, plan.open_with) == (5, 1)
    assert [len(windows) for windows in plan.rookies] == [2, 2]
    assert [(each.id, seats) for each, seats in plan.beyond_rookies] == [("h", 1)]


@pytest.mark.parametrize("seed", range(8))
def test_the_planned_rookies_are_enough_and_none_is_spare(seed):
    start = with_settings(random_term(seed, people=7, posts=14), preset=Preset.RECOMMENDED)
    plan = plan_hiring(start)

    def open_with(availabilities):
        hired = [
            replace(proctor(f"New{n}", "rookie"), availability=a)
            for n, a in enumerate(availabilities)
        ]
        return solve(staff.with_proctors(start, hired), generations=0).score.open_seats

    assert (
        open_with(map(Availability.of, plan.rookies)) == plan.open_with == open_with([ALWAYS] * 30)
    )
    assert not plan.rookies or open_with([ALWAYS] * (len(plan.rookies) - 1)) > plan.open_with
