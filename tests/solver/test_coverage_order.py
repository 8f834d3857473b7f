"""Which seats stay open when people are short, in Assign, Repair and the hiring plan."""

from dataclasses import replace

import pytest

from proctor_local.domain.posts import Role
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.settings import Preset
from proctor_local.domain.work.past import settled_past
from proctor_local.solver import repair as repairing
from proctor_local.solver.hiring import plan_hiring
from proctor_local.solver.programs.coverage import Bounds
from proctor_local.solver.repair import repair, repair_with_proof
from proctor_local.solver.solve import solve
from tests.builders import at, held, post, proctor, term
from tests.solver.helpers import every_valid_schedule, tiny_short_term

either_way = pytest.mark.parametrize("staff", [lambda start: solve(start).term, repair])
NINE = at(0, 9)


def people(count):
    return [proctor(f"P{number}", head=True) for number in range(count)]


def staffing(staffed):
    return {each.id: staffed.taken_at(each) for each in staffed.posts}


@either_way
@pytest.mark.parametrize(
    ("count", "expected"),
    [(2, (1, 1, 0, 0)), (3, (1, 1, 1, 0)), (4, (2, 1, 1, 0)), (5, (2, 1, 1, 1))],
)
def test_rooms_are_staffed_first_then_heads_then_other_seats_then_floats(staff, count, expected):
    posts = [
        post("big", NINE, seats=2),
        post("short", NINE, 120),
        post("head", NINE, role=Role.HEAD),
        post("float", NINE, role=Role.FLOAT),
    ]
    staffed = staff(term(people(count), posts))
    assert tuple(staffed.taken_at(each) for each in posts) == expected


@either_way
def test_a_rookie_is_not_left_alone_beside_a_kept_seat(staff):
    posts = [post("a", NINE, seats=2, needs=("experienced",)), post("b", NINE)]
    start = term([proctor("Eve"), proctor("Roo", "rookie")], posts, "Eve:b Roo:a")
    assert held(staff(start)) == ["Eve:a", "Roo:b"]


@either_way
def test_open_seats_are_spread_over_the_rooms_in_proportion(staff):
    posts = [post("a", NINE, seats=3), post("b", NINE, seats=6), post("c", NINE, 150, seats=9)]
    assert staffing(staff(term(people(12), posts))) == {"a": 2, "b": 4, "c": 6}


def test_a_repair_takes_from_the_room_that_can_best_spare_someone():
    posts = [post("a", NINE, seats=2), post("b", NINE, 120, seats=4), post("c", NINE)]
    for shifts in ("P0:a P1:a P2:b P3:b P4:b P5:b", "P5:a P4:a P3:b P2:b P1:b P0:b"):
        assert staffing(repair(term(people(6), posts, shifts))) == {"a": 2, "b": 3, "c": 1}


def test_a_repair_moves_nobody_only_to_spread_the_open_seats():
    posts = [post("a", NINE, seats=3), post("b", NINE, seats=3)]
    start = term(people(4), posts, "P0:a P1:a P2:a P3:b")
    assert repair(start) == start


def test_the_classic_preset_still_leaves_the_dearest_seat_open():
    posts = [post("long", NINE, seats=2), post("short", NINE, 120)]
    result = solve(term(people(2), posts, preset=Preset.CLASSIC))
    assert staffing(result.term) == {"long": 2, "short": 0}
    assert result.empty_rooms == 1
    assert "room" not in result.proof


def test_the_classic_preset_says_why_it_fills_fewer_seats_than_a_repair():
    posts = [post("a", NINE, 120), post("b", at(0, 19), 120)]
    start = term([proctor("Vic", "veteran")], posts, preset=Preset.CLASSIC)
    assert repair(start).open_seats == 0
    assert solve(start).proof == (
        "1 more seat could be filled, but the classic preset goes by the score alone."
    )


def test_the_proof_says_when_a_seat_is_given_up_for_a_room():
    floats = [post(f"float{hour}", at(0, hour), 120, role=Role.FLOAT) for hour in (9, 14)]
    start = term(people(1), [post("all day", NINE, 480), *floats])
    result = solve(start)
    assert held(result.term) == ["P0:all day"]
    assert result.least_open_seats == 1
    proof = "2 seats stay open; no schedule can fill more without leaving a room unstaffed."
    assert result.proof == repair_with_proof(start).proof == plan_hiring(start).proof == proof


def test_rooms_that_must_be_empty_are_proven_and_the_past_is_set_apart():
    posts = [post("gone", NINE), post("a", at(1, 9)), post("b", at(1, 9))]
    start = term(people(1), posts)
    past = settled_past(start.at(at(0, 10)))
    result = solve(start, past=past)
    assert result.empty_rooms == 1
    assert result.proof == (
        "1 open seat is in a period already begun or paid. Of the rest, 1 seat stays open; "
        "no schedule can fill more, or staff more rooms, with these people."
    )
    plan = plan_hiring(start, past)
    assert (plan.empty_without, plan.empty_with) == (1, 0)


def test_an_unproven_count_is_not_called_the_fewest():
    result = solve(term(people(1), [post("a", NINE, seats=4)]))
    unproven = replace(result, bounds=None, least_open_seats=2)
    assert unproven.proof == (
        "No schedule can leave fewer than 2 seats open. "
        "It isn't known whether any leaves fewer than 3."
    )


def test_a_repair_that_proves_nothing_says_why_assign_may_differ(monkeypatch):
    start = term(people(1), [post("a", NINE, seats=2)])
    assert "Assign" not in repair_with_proof(start).proof
    monkeypatch.setattr(repairing.Bounds, "of", lambda _: Bounds())
    assert "Assign looks for longer and may fill more" in repair_with_proof(start).proof


@pytest.mark.parametrize("seed", range(20))
def test_the_hiring_plan_starts_from_the_best_coverage(seed):
    start = tiny_short_term(seed)
    best = min(map(coverage, every_valid_schedule(start)))
    plan = plan_hiring(start)
    assert (plan.empty_without, plan.open_without) == best[:2]
