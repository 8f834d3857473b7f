"""A penalty is one definition, which both scorers, the search and the candidates follow."""

from dataclasses import replace

import numpy as np
import pytest

from proctor_local.domain.availability import Availability
from proctor_local.domain.outlook.candidates import for_seat
from proctor_local.domain.score import book, score
from proctor_local.domain.score.coverage import coverage
from proctor_local.domain.score.shapes import PerBusyDay, PerPair, PerShift
from proctor_local.domain.settings import ByClass, DayPart
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.paper.heuristics import Builder, shuffled
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from tests.builders import at, held, post, proctor, random_term, term, with_settings
from tests.solver.helpers import every_valid_schedule


def test_a_new_penalty_takes_a_few_lines(monkeypatch):
    rookie_in_the_gym = PerShift(
        label="Rookies in the gym",
        amount=lambda term, proctor, post: (proctor.proctor_class, post.building) == ROOKIE_GYM,
        weight=lambda weights: 40,
        drawback="the gym",
    )
    people = [proctor("Roo", "rookie"), proctor("Vic", "veteran")]
    posts = [post("gym", at(0, 9), 120), post("hall", at(0, 9), building="Hall")]
    assert held(solve(term(people, posts)).term) == ["Roo:gym", "Vic:hall"]
    assert for_seat(term(people, posts), posts[0], None)[0].move.proctor.name == "Roo"
    score_before = score(term(people, posts, "Roo:gym")).total

    monkeypatch.setattr(book, "PENALTIES", [*book.PENALTIES, rookie_in_the_gym])
    start = term(people, posts, "Roo:gym")
    problem = StaffingProblem(start)
    assert score(start).total == pytest.approx(score_before + 40)
    assert Scorer(problem).totals(problem.schedule_of(start.shifts)) == score(start).total
    assert held(solve(start).term) == held(repair(term(people, posts))) == ["Roo:hall", "Vic:gym"]
    first, last = for_seat(term(people, posts), posts[0], None)
    assert (first.move.proctor.name, last.drawbacks) == ("Vic", ["gives them the gym"])


ROOKIE_GYM = ("rookie", "Gym")
SPREAD = {"spread_weight": lambda weights: ByClass(7, 7, 7)}
OTHER_PENALTIES = [
    PerShift(label="Hours", amount=lambda term, proctor, post: post.minutes // 60, **SPREAD),
    PerBusyDay(label="Double days", least_shifts=2, weight=lambda weights: 11),
    PerBusyDay(label="Days", least_shifts=1, **SPREAD),
    PerPair(label="Long days", first=DayPart.MORNING, second=DayPart.AFTERNOON, **SPREAD),
    PerPair(
        label="Two mornings",
        first=DayPart.MORNING,
        second=DayPart.MORNING,
        overnight=True,
        weight=lambda weights: 9,
        applies_to=lambda proctor: True,
    ),
]


@pytest.mark.parametrize("penalty", OTHER_PENALTIES, ids=lambda penalty: penalty.label)
@pytest.mark.parametrize("seed", range(5))
def test_the_fast_scorer_and_the_search_follow_a_penalty_of_any_shape(penalty, seed, monkeypatch):
    monkeypatch.setattr(book, "PENALTIES", [*book.PENALTIES, penalty])
    problem = StaffingProblem(random_term(seed))
    schedule = Builder(problem).build(shuffled, np.random.default_rng(seed), hide=False)
    plain = score(problem.term.with_shifts(problem.shifts_of(schedule)))
    assert Scorer(problem).totals(schedule) == pytest.approx(plain.total)

    def merit(staffed):
        return coverage(staffed) if problem.recommended else (), round(score(staffed).total, 2)

    tiny = with_settings(
        random_term(seed, 4, days=2, posts=5, most_seats=2), preset=problem.term.settings.preset
    )
    assert merit(solve(tiny).term) == min(map(merit, every_valid_schedule(tiny)))


def test_someone_free_only_if_needed_is_used_last_and_named_so():
    posts = [post("a", at(0, 9)), post("b", at(1, 9), seats=2)]
    always = Availability.of(each.window for each in posts)
    start = term([replace(proctor("Ann", "full-time"), if_needed=always), proctor("Bob")], posts)
    assert held(solve(start).term) == held(repair(start)) == ["Ann:b", "Bob:a", "Bob:b"]
    candidates = for_seat(start, posts[0], None)
    assert [each.drawbacks for each in candidates] == [
        [],
        ["gives them a time that they offered only if needed"],
    ]
