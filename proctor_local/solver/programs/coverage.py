"""The fewest open seats that the hard rules allow, with proof."""

import math
from collections.abc import Iterator
from itertools import repeat

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.programs.diving import solve_within_gap
from proctor_local.solver.programs.highs import Solver
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

# With more columns than this, the whole term is too slow as one program.
MOST_COLUMNS = 20_000
_NODES = 2000
_ROUNDING = 1e-4
# What all the shifts that stay are worth together, in seats.
_GENTLENESS = 0.5


def fits_one_program(post_sets: PostSets) -> bool:
    return bool(post_sets.options <= MOST_COLUMNS)


def days_of(problem: StaffingProblem) -> Iterator[Bools]:
    """Each day's periods."""
    return (problem.day_of == day for day in range(len(problem.day_starts)))


def open_seats_in(problem: StaffingProblem, schedule: Ints, periods: Bools) -> int:
    seated = (schedule[:, periods] != EMPTY) & ~problem.is_fixed[:, periods]
    return int(problem.vacancies[:-1][periods[problem.period_of[:-1]]].sum() - seated.sum())


def fill_periods(
    post_sets: PostSets,
    schedule: Ints,
    periods: Bools,
    watch: Watch,
    offered: Bools | None = None,
    spare: Bools | None = None,
    *,
    gently: bool = False,
) -> tuple[Ints, int]:
    """The schedule with these periods as full as can be found, and a floor to their open seats.

    The people to `spare` get as few shifts as possible. Done `gently`, most shifts stay as they
    are. With either, the floor is of no use.
    """
    problem = post_sets.problem
    window = ScheduleWindow(post_sets, schedule, periods, offered=offered)
    vacancies = open_seats_in(problem, window.rest, periods)
    if not len(window.people):
        return window.rest, vacancies
    per_owed = len(window.people) + 1
    per_seat = 1 if spare is None else int(spare[window.people].sum()) + 1
    window.reward_seats(per_seat, per_seat * per_owed)
    slack = _GENTLENESS * gently
    staying = np.flatnonzero(window.current).tolist()
    window.program.add_costs(staying, repeat(-slack / max(1, len(staying))))
    if spare is not None:
        window.program.add_costs(np.flatnonzero(spare[window.people]).tolist(), repeat(1))
    solution = solve_within_gap(
        Solver(window.program, watch), window, 1 - 2 * _ROUNDING - slack, _NODES
    )
    if solution is None or not np.isfinite(solution.bound):
        return schedule, 0
    honoured = round(solution.values[window.owed].sum())
    most_seated = math.floor(-solution.bound + _ROUNDING) - per_owed * honoured
    found = window.schedule_from(solution.values)
    # A search that was cut short may hold less than it was given.
    cut_short = solution.cost - solution.bound >= 1
    if cut_short and open_seats_in(problem, found, periods) > open_seats_in(
        problem, schedule, periods
    ):
        found = schedule
    return found, max(0, vacancies - most_seated)


def fullest_schedule(
    post_sets: PostSets, schedule: Ints, watch: Watch, *, to_the_end: bool = True
) -> tuple[Ints, int]:
    """The fullest schedule that can be found, and a proven floor to the term's open seats.

    Going `to_the_end` means trying the whole term as one program, if days alone don't settle it.
    """
    problem = post_sets.problem
    every_period = np.ones(problem.shape[1], dtype=bool)
    days = sorted(days_of(problem), key=lambda day: -open_seats_in(problem, schedule, day))
    schedule = fill_day_by_day(post_sets, schedule, days, watch)
    # Days are tied only by limits and by nights, so a day on its own can only do better.
    floor = sum(_floor(post_sets, schedule, day, watch) for day in days)
    if fits_one_program(post_sets) and open_seats_in(problem, schedule, every_period) > floor:
        floor = max(floor, _floor(post_sets, schedule, every_period, watch))
    if open_seats_in(problem, schedule, every_period) > floor and (
        to_the_end or fits_one_program(post_sets)
    ):
        thrifty = _with_limited_people_last(post_sets, schedule, days, watch)
        schedule = min(
            schedule, thrifty, key=lambda each: open_seats_in(problem, each, every_period)
        )
    unproven = open_seats_in(problem, schedule, every_period) > floor
    if to_the_end and unproven and fits_one_program(post_sets) and not watch.over():
        schedule, whole_floor = fill_periods(post_sets, schedule, every_period, watch)
        floor = max(floor, whole_floor)
    return schedule, floor


def _floor(post_sets: PostSets, schedule: Ints, periods: Bools, watch: Watch) -> int:
    """To these periods' open seats, even with fractions of shifts and no others to work."""
    problem = post_sets.problem
    if not open_seats_in(problem, schedule, periods) or watch.over():
        return 0
    if problem.owed[:, periods].any():
        return fill_periods(post_sets, problem.fixed, periods, watch)[1]
    window = ScheduleWindow(post_sets, problem.fixed, periods)
    vacancies = open_seats_in(problem, problem.fixed, periods)
    if not len(window.people):
        return vacancies
    window.reward_seats(1, 0)
    relaxed = Solver(window.program, watch).relax()
    return vacancies - math.floor(-relaxed.cost + _ROUNDING) if relaxed else 0


def fill_day_by_day(
    post_sets: PostSets,
    schedule: Ints,
    days: list[Bools],
    watch: Watch,
    offered: Bools | None = None,
) -> Ints:
    for day in days:
        if open_seats_in(post_sets.problem, schedule, day) and not watch.over():
            schedule = fill_periods(post_sets, schedule, day, watch, offered, gently=True)[0]
    return schedule


def _with_limited_people_last(
    post_sets: PostSets, schedule: Ints, days: list[Bools], watch: Watch
) -> Ints:
    """Whoever has a limit is kept for the seats that nobody else can fill."""
    problem = post_sets.problem
    limited = problem.rationed.copy()
    for members in problem.carpools:
        limited[members] = limited[members].any()
    others = post_sets.may_take & ~limited[:, None]
    without = fill_day_by_day(
        post_sets, np.where(limited[:, None], problem.fixed, schedule), days, watch, others
    )
    for day in days:
        if open_seats_in(problem, without, day) and not watch.over():
            without = fill_periods(post_sets, without, day, watch, spare=limited)[0]
    return without
