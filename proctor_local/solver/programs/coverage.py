"""Finding the fewest open seats that the hard rules allow, and proving a lower bound on them.

The score plays no part here. An argument called `periods` or `day` is a mask by period.
"""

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

MOST_COLUMNS = 20_000
"""With more shift columns than this, the whole term is too slow as one program."""

_MOST_NODES = 2000
"""Branch-and-bound nodes for one program, after which its best so far is taken."""
_TOLERANCE = 1e-4
"""In seats: the numerical error that is allowed for in a bound from HiGHS."""
_STAYING_REWARD = 0.5
"""In seats: the reward for leaving every shift as it is. Filling one more seat is worth more."""


def fits_one_program(post_sets: PostSets) -> bool:
    """Whether the whole term is small enough to be solved as one program."""
    return post_sets.options <= MOST_COLUMNS


def days_of(problem: StaffingProblem) -> Iterator[Bools]:
    """For each day in turn, the mask of its periods."""
    return (problem.day_of == day for day in range(len(problem.day_starts)))


def open_seats_in(problem: StaffingProblem, schedule: Ints, periods: Bools) -> int:
    """The number of seats that a schedule leaves open in these periods."""
    in_periods = periods[problem.period_of[:-1]]
    vacancies = problem.vacancies[:-1][in_periods].sum()
    seated = (schedule[:, periods] != EMPTY) & ~problem.is_fixed[:, periods]
    return int(vacancies - seated.sum())


def fullest_schedule(
    post_sets: PostSets, schedule: Ints, watch: Watch, *, to_the_end: bool = True
) -> tuple[Ints, int]:
    """The fullest schedule found from this one, and a proven lower bound on the term's open seats.

    Each step is slower than the one before, and is taken only if the schedule is still above the
    bound. Without `to_the_end`, the slowest step that the term's size allows is left out.
    """
    problem = post_sets.problem
    every_period = problem.every_period()
    fits = fits_one_program(post_sets)

    def open_seats(candidate: Ints) -> int:
        return open_seats_in(problem, candidate, every_period)

    days = sorted(days_of(problem), key=lambda day: -open_seats_in(problem, schedule, day))
    schedule = fill_day_by_day(post_sets, schedule, days, watch)
    # Other days can only hinder a day, through limits and rest, so the days' bounds add up.
    bound = sum(_lower_bound(post_sets, schedule, day, watch) for day in days)
    if open_seats(schedule) > bound and fits:
        bound = max(bound, _lower_bound(post_sets, schedule, every_period, watch))
    if open_seats(schedule) > bound and (fits or to_the_end):
        refilled = _fill_with_rationed_people_last(post_sets, schedule, days, watch)
        schedule = min(schedule, refilled, key=open_seats)
    if open_seats(schedule) > bound and fits and to_the_end and not watch.over():
        schedule, whole_term_bound = fill_periods(post_sets, schedule, every_period, watch)
        bound = max(bound, whole_term_bound)
    return schedule, bound


def fill_day_by_day(
    post_sets: PostSets,
    schedule: Ints,
    days: list[Bools],
    watch: Watch,
    offered: Bools | None = None,
) -> Ints:
    """The schedule with each of `days` in turn made as full as can be, moving few shifts.

    `offered` (proctors by post sets) limits the shifts that may be used.
    """
    for day in days:
        if open_seats_in(post_sets.problem, schedule, day) and not watch.over():
            schedule, _ = fill_periods(post_sets, schedule, day, watch, offered, gently=True)
    return schedule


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
    """The schedule with these periods as full as can be found, and a bound on their open seats.

    The other periods stay as they are. `offered` (proctors by post sets) limits the shifts that may
    be used. The bound is a lower bound, and holds only with those two restrictions.

    Two arguments choose among equally full schedules, and with either the bound means nothing.
    `spare` (a mask by proctor) marks people who are to get as few shifts as possible. `gently`
    favours leaving shifts as they are.

    If no solution is found, the schedule is given back as it was, with a bound of 0.
    """
    problem = post_sets.problem
    window = ScheduleWindow(post_sets, schedule, periods, offered=offered)
    vacancies = open_seats_in(problem, window.rest, periods)
    if not window.column_count:
        return window.rest, vacancies

    # The aims, most important first: joining carpool mates' fixed shifts, filling seats, giving few
    # shifts to the people in `spare`, and leaving shifts as they are.
    spared_columns = [] if spare is None else np.flatnonzero(spare[window.people]).tolist()
    per_seat = len(spared_columns) + 1
    seats_per_owed = window.column_count + 1
    window.reward_seats(per_seat, per_seat * seats_per_owed)
    staying_reward = _STAYING_REWARD if gently else 0
    staying = np.flatnonzero(window.current).tolist()
    window.program.add_costs(staying, repeat(-staying_reward / max(1, len(staying))))
    window.program.add_costs(spared_columns, repeat(1))

    # A solution within this gap of the bound can't be bettered by a whole seat.
    gap = 1 - 2 * _TOLERANCE - staying_reward
    solution = solve_within_gap(Solver(window.program, watch), window, gap, _MOST_NODES)
    if solution is None or not np.isfinite(solution.bound):
        return schedule, 0
    owed_shifts_given = round(solution.values[window.owed].sum())
    most_seated = math.floor(-solution.bound + _TOLERANCE) - seats_per_owed * owed_shifts_given
    bound = max(0, vacancies - most_seated)
    found = window.schedule_from(solution.values)
    # A search that was cut short may have filled fewer seats than the schedule that it was given.
    cut_short = solution.cost - solution.bound >= 1
    open_before = open_seats_in(problem, schedule, periods)
    if cut_short and open_seats_in(problem, found, periods) > open_before:
        return schedule, bound
    return found, bound


def _lower_bound(post_sets: PostSets, schedule: Ints, periods: Bools, watch: Watch) -> int:
    """A number of seats in these periods that must stay open; 0 if none is proven in time.

    That many stay open even if the other periods have only their fixed shifts. `schedule` serves
    only to save the work where it has no open seat in these periods.
    """
    problem = post_sets.problem
    if not open_seats_in(problem, schedule, periods) or watch.over():
        return 0
    if problem.owed[:, periods].any():
        # Shifts owed to a carpool come before seats, and the plain relaxation below ignores them.
        _, bound = fill_periods(post_sets, problem.fixed, periods, watch)
        return bound
    window = ScheduleWindow(post_sets, problem.fixed, periods)
    vacancies = open_seats_in(problem, problem.fixed, periods)
    if not window.column_count:
        return vacancies
    window.reward_seats(per_seat=1, per_owed=0)
    relaxed = Solver(window.program, watch).relax()
    if relaxed is None:
        return 0
    return vacancies - math.floor(-relaxed.cost + _TOLERANCE)


def _fill_with_rationed_people_last(
    post_sets: PostSets, schedule: Ints, days: list[Bools], watch: Watch
) -> Ints:
    """A schedule that uses people with a limit over several days only where nobody else will do.

    The other members of such a person's carpool are held back in the same way.
    """
    problem = post_sets.problem
    rationed = problem.rationed.copy()
    for members in problem.carpools:
        rationed[members] = rationed[members].any()
    schedule = np.where(rationed[:, None], problem.fixed, schedule)
    offered_to_others = post_sets.may_take & ~rationed[:, None]
    schedule = fill_day_by_day(post_sets, schedule, days, watch, offered_to_others)
    for day in days:
        if open_seats_in(problem, schedule, day) and not watch.over():
            schedule, _ = fill_periods(post_sets, schedule, day, watch, spare=rationed)
    return schedule
