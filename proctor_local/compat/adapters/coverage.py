"""The released functions for filling seats, which count open seats and don't rank them."""

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.gaps import IN_ORDER
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.programs.aims import solve_in_order
from proctor_local.solver.programs.coverage import EFFORT
from proctor_local.solver.programs.highs import Aim
from proctor_local.solver.programs.window import ScheduleWindow
from proctor_local.solver.stopping import Watch

MOST_COLUMNS = 20_000
_LESSER_AIMS_PER_SEAT = 50


def fits_one_program(sittings: PostSets) -> bool:
    return sittings.options <= MOST_COLUMNS


def open_in(problem: StaffingProblem, schedule: Ints, periods: Bools) -> int:
    """The number of seats that a schedule leaves open in these periods, closed ones included."""
    vacancies = problem.vacancies[:-1][periods[problem.period_of[:-1]]].sum()
    seated = (schedule[:, periods] != EMPTY) & ~problem.is_fixed[:, periods]
    return int(vacancies - seated.sum())


def fullest(
    sittings: PostSets, schedule: Ints, watch: Watch, *, to_the_end: bool = True
) -> tuple[Ints, int]:
    """The fullest schedule found, and a proven lower bound on the term's open seats."""
    return fill(sittings, schedule, sittings.problem.every_period(), watch)


def fill(
    sittings: PostSets,
    schedule: Ints,
    periods: Bools,
    watch: Watch,
    offered: Bools | None = None,
    spare: Bools | None = None,
    *,
    gently: bool = False,
) -> tuple[Ints, int]:
    """The schedule with these periods as full as can be found, and a bound on their open seats.

    Among equally full schedules, the people in `spare` get few shifts, and `gently` moves few.
    """
    problem = sittings.problem
    window = ScheduleWindow(sittings, schedule, periods, offered=offered)
    riders, _, seats, _ = window.gap_aims(IN_ORDER.times(_LESSER_AIMS_PER_SEAT))
    aims = [riders, seats._replace(start=open_in(problem, window.rest, periods))]
    if spare is not None:
        spared = np.flatnonzero(spare[window.people]).tolist()
        aims.append(Aim(0, dict.fromkeys(spared, -1), weight=IN_ORDER.seat))
    if gently:
        staying = np.flatnonzero(window.current).tolist()
        aims.append(Aim(len(staying), dict.fromkeys(staying, 1), weight=1))
    attained = solve_in_order(window, aims, watch, EFFORT)
    if attained.values is None:
        return schedule, 0
    return window.schedule_from(attained.values), attained.bounds[1]
