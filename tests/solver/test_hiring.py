"""The hiring plan names enough rookies, and no more."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import ALWAYS, Availability
from proctor_local.domain.edits import staff
from proctor_local.domain.posts import Role
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.settings import Preset
from proctor_local.solver import hiring
from proctor_local.solver.hiring import plan_hiring
from proctor_local.solver.solve import solve
from tests.builders import at, post, proctor, random_term, term, with_settings


def test_the_hiring_plan_counts_rookies_and_what_is_beyond_them():
    posts = [
        post(name, at(0, hour), seats=2) for name, hour in zip("abc", (9, 14, 19), strict=True)
    ]
    posts += [post("h", at(1, 9), role=Role.HEAD)]
    plan = plan_hiring(term([proctor("Ann")], posts))
    assert (plan.open_without, plan.open_with) == (5, 1)
    assert [len(windows) for windows in plan.rookies] == [2, 2]
    assert [(each.id, seats) for each, seats in plan.beyond_rookies] == [("h", 1)]


def test_day_by_day_a_rookie_frees_someone_for_another_day(monkeypatch):
    monkeypatch.setattr(hiring, "_FEW_OPTIONS", 0)
    posts = [post("room", at(0, 19)), post("head", at(1, 9), role=Role.HEAD)]
    plan = plan_hiring(term([proctor("Ann", head=True)], posts, rest_hours=11))
    assert (plan.open_without, plan.open_with) == (1, 0)
    assert plan.rookies == ((posts[0].window,),)


@pytest.mark.parametrize("seed", range(16))
def test_the_planned_rookies_are_enough_and_none_is_spare(seed):
    start = with_settings(random_term(seed, people=7, posts=14), preset=Preset.RECOMMENDED)
    plan = plan_hiring(start)

    def coverage_with(availabilities):
        hired = [
            replace(proctor(f"New{n}", "rookie"), availability=a)
            for n, a in enumerate(availabilities)
        ]
        return coverage(solve(staff.with_proctors(start, hired), generations=0).term)

    planned = coverage_with(map(Availability.of, plan.rookies))
    assert planned[:2] == (plan.empty_with, plan.open_with)
    assert coverage_with([ALWAYS] * 30) == planned
    if plan.rookies:
        assert coverage_with([ALWAYS] * (len(plan.rookies) - 1)) > planned
