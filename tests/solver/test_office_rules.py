"""The rules that an office may set for itself, from the grid to the solver and back."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.edits.staff import next_term
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.outlook.candidates import for_seat
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.domain.pay_rules import PayRule, RuleKind
from proctor_local.domain.posts import Role
from proctor_local.domain.rules import book
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.rules.shapes import Budget, Rule
from proctor_local.domain.settings import DayPart, Weights
from proctor_local.domain.work.past import NO_PAST
from proctor_local.files.folder import read_folder, term_files
from proctor_local.files.report import Choices
from proctor_local.solver.hiring import plan_hiring
from proctor_local.solver.parameters import Method
from proctor_local.solver.programs.coverage import OpenSeats
from proctor_local.solver.repair import repair
from proctor_local.solver.rule_costs import rule_costs
from proctor_local.solver.solve import solve
from proctor_local.solver.stopping import Watch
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


def test_a_new_rule_takes_a_few_lines(monkeypatch):
    three_evenings = Budget(
        limit=lambda term, proctor: 3,
        weight=lambda term, post: term.settings.day_part(post.start) is DayPart.EVENING,
        reason=lambda used, limit: f"has had {used} evenings",
    )
    monkeypatch.setattr(book, "HARD_RULES", [*book.HARD_RULES, three_evenings])
    posts = [post(f"e{day}", at(day, 19)) for day in range(4)] + [post("m", at(5, 9))]
    start = term([proctor("Ann")], posts)
    for method in Method:
        assert solve(start, method, generations=3).score.open_seats == 1
    solved = repair(start)
    (gap,) = filter(solved.open_at, solved.posts)
    assert [b.reason for b in for_seat(solved, gap, None)[0].warnings] == ["has had 3 evenings"]
    assert why_open(solved, gap) == "Of those free then, 1 has had 3 evenings."


ANN = proctor("Ann")
BOB = proctor("Bob")
# By the name of a rule: a term in which the rule costs one seat, and the cause given for that seat.
CASES = {
    "the limits on hours a week": (
        term([proctor("Ann", max_hours_week=6.9)], [post("a", at(0, 9)), post("b", at(6, 9))]),
        "too few hours left that week",
    ),
    "the 11 hours of rest": (
        term([ANN], [post("a", at(0, 19)), post("b", at(1, 9))], rest_hours=11),
        "too short a night's rest",
    ),
    "the 91 minutes to travel": (
        term(
            [ANN],
            [post("a", at(0, 9), site="N"), post("b", at(0, 14), building="B", site="S")],
            travel_minutes=91,
        ),
        "no time to travel",
    ),
    "keeping people apart": (
        term([proctor("Ann", apart=("Bob",)), BOB], [post("a", at(0, 9), seats=2)]),
        "kept apart from someone there",
    ),
    "the kept seats": (
        term([ANN, BOB], [post("a", at(0, 9), seats=2)], need_rules=(NeedRule("veteran"),)),
        "the seat kept for someone veteran or above",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_rule_that_costs_a_seat_is_kept_proven_and_named(name):
    start, cause = CASES[name]
    result = solve(start, generations=2)
    assert result.proof.startswith("1 seat stays open")
    assert result.rule_costs == (f"Without {name}, 1 more seat could be filled.",)
    assert plan_hiring(start).rule_costs == result.rule_costs
    assert repair(start).open_seats == 1
    (gap,) = filter(result.term.open_at, start.posts)
    assert cause in why_open(result.term, gap)


def test_a_rules_cost_that_was_not_worked_out_is_said_to_be_unknown():
    start, _ = CASES["the 11 hours of rest"]
    assert solve(start, stop=lambda: True).rule_costs == (
        "It is unknown whether more seats could be filled without the 11 hours of rest.",
    )


def test_a_rule_that_is_proven_to_cost_nothing_is_not_named():
    start = term([ANN], [post("a", at(0, 9), seats=2)], rest_hours=11)
    assert solve(start).rule_costs == ()


def test_a_rules_cost_is_a_least_figure_if_the_open_seats_are_unproven():
    start, _ = CASES["the 11 hours of rest"]
    costs = rule_costs(start, NO_PAST, OpenSeats(proven=1, found=2), Watch(None), lambda _: None)
    assert costs == ("Without the 11 hours of rest, at least 1 more seat could be filled.",)


def test_a_limit_that_is_met_exactly_is_kept():
    posts = [post("a", at(0, 19), site="N"), post("b", at(1, 9), building="B", site="S")]
    start = term([proctor("Ann", max_hours_week=7)], posts, rest_hours=10.5, travel_minutes=630)
    assert solve(start, generations=1).score.open_seats == 0


def test_training_counts_towards_the_hours_of_its_week():
    start = term([proctor("Ann", max_hours_week=5)], [post("a", at(1, 9)), post("b", at(7, 9))])
    training = OtherWork("Training", Window(at(0, 9), at(0, 11)), people=("Ann",))
    assert held(repair(replace(start, other_work=(training,)))) == ["Ann:b"]


def test_trips_bring_people_in_on_fewer_days():
    posts = [post(f"{day}{hour}", at(day, hour)) for day in (0, 2) for hour in (9, 14)]
    solved = solve(term([ANN, BOB], posts, weights=Weights(trip=3)), generations=4).term
    assert [len({duty.day for duty in duties}) for duties in solved.duties.values()] == [1, 1]


@pytest.mark.parametrize("seed", range(8))
def test_repair_and_hiring_keep_every_rule(seed):
    plain = solve(random_term(seed), generations=0).term
    ruled = with_every_rule(plain, seed)
    assert {breach.rule for breach in breaches(ruled)} - {Rule.CARPOOL_TOGETHER}
    mended = repair(ruled)
    assert list(breaches(mended)) == []
    assert lay_schedule_over(ruled, mended, ruled, NO_PAST) == mended
    plan = plan_hiring(ruled)
    assert plan.open_with <= plan.open_without == mended.open_seats


def test_the_rules_survive_export_and_reach_the_next_term(tmp_path):
    start = with_every_rule(random_term(2), 2)
    for name, data in term_files(start).items():
        (tmp_path / name).write_bytes(data)
    read = read_folder(tmp_path, Choices(), print)
    assert term_files(read) == term_files(start)
    assert (read.settings.rest_hours, read.settings.weights.trip) == (11, 3)
    following = next_term(start, "June", {p.id: p.proctor_class for p in start.proctors})
    assert following.sites == {"gym": "Gym", "hall": "Hall"}
    assert [(p.tags, p.apart, p.max_hours_week) for p in following.proctors] == [
        (p.tags, p.apart, p.max_hours_week) for p in start.proctors
    ]


@pytest.mark.parametrize("method", Method)
@pytest.mark.parametrize(("rooms", "open_seats"), [([""], 1), (["1"], 1), (["1", "2"], 0)])
def test_the_head_of_a_one_room_building_is_kept_apart_from_its_room(method, rooms, open_seats):
    posts = [post(f"r{day}", at(day, 9), room=room) for day, room in enumerate(rooms)]
    posts.append(post("head", at(0, 9), room="", role=Role.HEAD))
    start = term([proctor("Ann", head=True, apart=("Bob",)), BOB], posts)
    together = term(start.proctors, posts, "Ann:head Bob:r0")
    assert [breach.rule for breach in breaches(together)] == [Rule.KEPT_APART] * open_seats
    for solved in (solve(start, method, generations=3).term, repair(together)):
        assert (solved.open_seats, list(breaches(solved))) == (open_seats, [])


@pytest.mark.parametrize("seed", range(6))
def test_the_solver_counts_other_work_and_time_after_exams_as_the_warnings_do(seed):
    start = with_every_rule(random_term(seed), seed)
    people = tuple(person.id for person in start.proctors[::2])
    marking = OtherWork("Marking", Window(at(0, 21), at(0, 23)), people=people)
    time_after = PayRule(RuleKind.TIME_AFTER, minutes=45)
    start = with_settings(replace(start, other_work=(marking,)), pay_rules=(time_after,))
    solved = solve(start, generations=2).term
    assert solved.shifts
    assert list(breaches(solved)) == []
