"""What a schedule leaves unstaffed, counted in arrays as `domain.score.coverage` defines it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem


class Gaps(NamedTuple):
    """What a schedule leaves unstaffed. Gaps compare field by field, and less is better.

    The classic preset doesn't rank seats, so its empty rooms and its shortfall are always 0.
    """

    riders_left_behind: int = 0
    """How many times someone has no shift in a period in which a carpool mate has a fixed one."""
    empty_rooms: int = 0
    open_seats: int = 0
    shortfall: int = 0


class GapPrices(NamedTuple):
    """What a search gains by closing one of each kind of gap."""

    rider: float
    room: float
    seat: float
    shortfall: float

    def times(self, factor: float) -> "GapPrices":
        return GapPrices(*(price * factor for price in self))


NO_GAPS = Gaps()
IN_ORDER = GapPrices(rider=512, room=64, seat=8, shortfall=1)
"""Prices that nearly always lead to the least `Gaps`, yet are close enough for exact arithmetic.

They would mislead only where closing one gap opens eight of the next kind.
"""


def gaps_in(problem: StaffingProblem, schedule: Ints, periods: Bools | None = None) -> Gaps:
    """The gaps in some periods (a mask), or by default in all. A closed period has none."""
    counted = ~problem.closed
    if periods is not None:
        counted = counted & periods
    riders = int((problem.owed & (schedule == EMPTY) & counted).sum())
    post_is_counted = np.append(counted[problem.period_of[:-1]], False)
    seats_left = problem.seats_left(schedule) * post_is_counted
    if not problem.recommended:
        return Gaps(riders, open_seats=int(seats_left.sum()))
    in_empty_room = in_empty_rooms(problem, schedule) & post_is_counted
    empty_rooms = len(np.unique(problem.room_of[in_empty_room]))
    return Gaps(riders, empty_rooms, int(seats_left.sum()), int(seats_left @ problem.shortfall))


def in_empty_rooms(problem: StaffingProblem, schedule: Ints) -> Bools:
    """By post: whether it is in an exam room that has nobody, in a schedule or in a part of one."""
    is_staffed = np.zeros(len(problem.room_of), dtype=bool)
    is_staffed[problem.room_of[schedule[schedule != EMPTY]]] = True
    return np.asarray(problem.in_exam_room & ~is_staffed[problem.room_of])


def sum_of(several: Iterable[Gaps]) -> Gaps:
    """The gaps of separate periods, added up."""
    return Gaps(*map(sum, zip(*several, strict=True)))


def on_days_with_open_seats(problem: StaffingProblem, schedule: Ints) -> Bools:
    """By period: whether the schedule leaves a seat open on its day, outside the closed periods."""
    is_short = np.zeros(problem.shape[1], dtype=bool)
    is_short[problem.period_of[problem.seats_left(schedule) > 0]] = True
    return np.asarray(problem.per_day(is_short & ~problem.closed)[problem.day_of] > 0)
