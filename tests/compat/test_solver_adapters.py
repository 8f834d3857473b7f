"""The solver's released names that were replaced or renamed still do what they did.

Each test imports its names itself, as they are refused while the tests are being collected.
"""

import numpy as np
import pytest

from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import SHIFTS, Scorer
from proctor_local.solver.stopping import Watch
from tests.builders import at, post, proctor, term

# The periods are 0 (posts a and b), 1 (post c) and 2 (post d). Ann is row 0, and Bob is row 1.
POSTS = [post("a", at(0, 9)), post("b", at(0, 9)), post("c", at(0, 14)), post("d", at(1, 9))]
TERM = term([proctor("Ann"), proctor("Bob")], POSTS, "Ann:a Ann:d")


@pytest.fixture
def problem():
    return StaffingProblem(TERM)


@pytest.fixture
def schedule(problem):
    return problem.schedule_of(TERM.shifts)


def test_deal_gives_each_person_the_seat_that_they_like(problem):
    from proctor_local.solver.sittings import deal

    both = np.array([0, 1])
    liking = np.array([[0.0, 1.0], [1.0, 0.0]])
    assert deal(problem, people=both, seats=both, liking=liking).tolist() == [1, 0]
    with pytest.raises(AssertionError, match="promised a seat"):
        deal(problem, both, np.array([0]), np.zeros((2, 1)))


def test_a_plan_from_a_group_holds_the_means_of_that_group(problem, schedule):
    from proctor_local.solver.groups import plan_from_group

    only_ann = np.array([True, False])
    plan = plan_from_group(Scorer(problem), schedule, only_ann)
    assert plan.means[:, SHIFTS].tolist() == [0, 2, 0]
    assert not plan.loose.any()


def test_room_for_more_gives_the_free_cells_and_the_next_shifts(problem, schedule):
    could_add, next_shift = problem.room_for_more(schedule)
    assert could_add.tolist() == [[False, True, False], [True, True, True]]
    assert next_shift.tolist() == [[0, 2, 2], [3, 3, 3]]


def test_together_finds_a_pair_in_one_room():
    people = [proctor("Ann", apart=("Bob",)), proctor("Bob")]
    problem = StaffingProblem(term(people, [post("a", at(0, 9), seats=2)]))
    assert problem.together(column=np.array([0, 0])) == (0, 1)
    assert problem.together(column=np.array([0, EMPTY])) is None


def test_a_window_takes_its_released_arguments_and_has_its_released_members(problem, schedule):
    from proctor_local.solver.window import Window

    post_sets = PostSets(problem)
    window = Window(sittings=post_sets, schedule=schedule, tell_stayers=True)
    anns = window.columns_of[0]
    assert window.sittings is post_sets
    assert window.sitting[anns].tolist() == [0, 0, 1, 2, 2]
    assert window.same_sitting[anns].tolist() == [True, True, False, True, True]
    assert window.by_day(0) == {0: [0, 1, 2], 1: [3, 4]}
    assert list(window.exclusive_sets(anns)) == [[0, 1], [2], [3, 4]]
    assert window.exclude_each_other([0], [1])
    assert not window.exclude_each_other([0], [2])
    assert window.most_shifts_among(anns) == 3


def test_coverage_and_rooms_take_the_post_sets_as_sittings(problem, schedule):
    from proctor_local.solver.coverage import fill, fits_one_program, fullest, open_in
    from proctor_local.solver.rooms import settle_rooms

    given = {"sittings": PostSets(problem), "schedule": schedule}
    every_period = problem.every_period()
    assert fits_one_program(sittings=given["sittings"])
    filled, _ = fill(**given, periods=every_period, watch=Watch(None))
    assert open_in(problem, filled, every_period) == 0
    filled, _ = fullest(**given, watch=Watch(None))
    assert open_in(problem, filled, every_period) == 0
    assert settle_rooms(**given).tolist() == schedule.tolist()


def test_a_breeder_and_a_group_take_the_post_sets_as_sittings(problem, schedule):
    from proctor_local.solver.groups import resolve_group
    from proctor_local.solver.offspring import Breeder

    scorer = Scorer(problem)
    given = {
        "sittings": PostSets(problem),
        "scorer": scorer,
        "watch": Watch(None),
        "random": np.random.default_rng(0),
    }
    assert scorer.open_seats(Breeder(**given).polished(schedule)) == 0
    everyone = np.array([True, True])
    child = resolve_group(**given, schedule=schedule, people=everyone, plan=None, may_fill=True)
    assert scorer.open_seats(child) == 0
