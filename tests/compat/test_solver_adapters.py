"""The solver's released names that were replaced or renamed still do what they did.

Each test imports its names itself, as they are refused while the tests are being collected.
"""

import numpy as np
import pytest

from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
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
    from proctor_local.solver.scoring import SHIFTS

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


def test_a_breeder_makes_a_full_schedule_in_each_released_way(problem, schedule):
    from proctor_local.solver.offspring import Breeder
    from proctor_local.solver.planner import Plan
    from proctor_local.solver.sittings import Sittings

    scorer = Scorer(problem)
    breeder = Breeder(Sittings(problem), scorer, Watch(None), np.random.default_rng(0))
    plan = Plan.open_minded(scorer)
    assert not breeder.has_planned
    children = [
        breeder.kept(schedule),
        breeder.crossed(schedule, schedule),
        breeder.planned(schedule, plan),
        breeder.sampled(schedule, 3, plan),
        breeder.replanned(schedule, schedule, 1000),
        breeder.resampled(schedule, schedule, 3),
        breeder.recombined(schedule, schedule),
        breeder.in_a_window(schedule),
    ]
    assert [scorer.open_seats(child) for child in children] == [0] * 8
    assert breeder.has_planned
    assert breeder.draft.rank.open_seats == 0


def test_a_search_takes_stages_and_a_settling_watch():
    from proctor_local.solver.watch import Watch

    from proctor_local.solver.best import BestSearch, Stages

    problem = StaffingProblem(term([proctor("Ann")], POSTS), closed=[at(1, 9)])
    watch = Watch(None)
    watch.until_settled(patience=100, most=200)
    watch.hold_on(most=500)
    search = BestSearch(problem, watch, np.random.default_rng(0), Stages(planning=False))
    assert Scorer(problem).open_seats(search.run(2)) == search.least_open_seats == 2
    assert watch.seconds == 200


def test_a_scorer_ranks_and_counts_as_released():
    from proctor_local.solver.scoring import COUNTS, Rank

    staffed = term([proctor("Ann"), proctor("Fay", "full-time")], POSTS, "Ann:a Ann:d Fay:c")
    problem = StaffingProblem(staffed)
    schedule = problem.schedule_of(staffed.shifts)
    scorer = Scorer(problem)
    assert scorer.rank(schedule) == Rank(0, 1, 20)
    assert scorer.counts(schedule).shape == (2, len(COUNTS))
    assert (scorer.trips(schedule), scorer.idle_periods(schedule)) == (2, 2)
    assert (scorer.trip, scorer.idle) == (0, 5)
    assert problem.runs_until.tolist() == problem.busy_until.tolist() == [1, 1, 2, 3, 0]


def test_a_dive_makes_a_fractional_solution_whole():
    from proctor_local.solver.diving import dive
    from proctor_local.solver.highs import Solver
    from proctor_local.solver.window import Window

    riders = [proctor("Ann", carpool="x"), proctor("Bob", carpool="x")]
    problem = StaffingProblem(term(riders, [post("a", at(0, 9)), post("b", at(1, 9), seats=2)]))
    window = Window(PostSets(problem), problem.fixed)
    window.reward_seats(per_seat=1, per_owed=0)
    solver = Solver(window.program, Watch(None))
    relaxed = solver.relax()
    assert (relaxed.cost, dive(solver, window, relaxed, cheap=0).cost) == (-3, -2)
