"""The fast scorer, which gives the same totals as the plain one in `domain.score`.

A "count" is one of the five things counted for each proctor, such as split shifts. A "class" is
one of the three part-time classes. A "centre" is what a proctor's count would be if it were shared
fairly. A "spread" says how unevenly a class shares a count: it is the square root of the members'
summed squared distances from their centres. A "trip" is a day on which a part-timer comes in.

A schedule is an array of proctors by periods, and each cell holds the index of a post, or EMPTY.
"""

from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.score.penalties import PENALISED, SPREAD_OUT, count_weight, spread_weight
from proctor_local.domain.score.workload import Count
from proctor_local.domain.settings import ByClass, Weights
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

COUNTS = list(Count)
"""The order of every axis of counts. The five names below are indexes into such an axis."""
THREE_SHIFT_DAY = COUNTS.index(Count.THREE_SHIFT_DAY)
SPLIT = COUNTS.index(Count.SPLIT)
TWO_HOUR = COUNTS.index(Count.TWO_HOUR)
EVENING_MORNING = COUNTS.index(Count.EVENING_MORNING)
SHIFTS = COUNTS.index(Count.SHIFTS)

_DEAR_MARGIN = 20
"""`Scorer.dear` is about this many times the heaviest weights, as a shift can add to several."""
_SEATS_PER_OWED_SHIFT = 10
"""Someone is "owed" a shift in a period in which a carpool mate has a fixed one.

Keeping a carpool together is a hard rule, so that shift is worth at least this many filled seats.
"""
_RANK_DECIMALS = 6
"""Totals are rounded to this many places, so that floating-point noise doesn't break ties."""


class Rank(NamedTuple):
    """How good a schedule is. Ranks compare field by field, and less is better."""

    riders_left_behind: int
    """How many times someone has no shift in a period in which a carpool mate has a fixed one."""
    open_seats: int
    """Always 0 under the classic preset, where open seats are only a part of the total."""
    total: float

    def without_total(self) -> tuple[int, int]:
        """The first two fields, which matter more than any difference in the total."""
        return self.riders_left_behind, self.open_seats


class Scorer:
    """Scores the schedules of one problem, in points.

    A method that takes `schedules` or `counts` accepts one schedule's array or a stack of them. For
    a stack, the result has an extra first axis.
    """

    problem: StaffingProblem
    membership: Floats
    """Classes by proctors: 1 for a member, or else 0.

    `membership @ x` sums the proctors of each class, and `membership.T @ x` gives each proctor
    their class's row. A full-timer is in no class, and gets zeros.
    """
    class_size: Floats
    """Classes by 1: the number of members, but at least 1 so that it can be divided by."""
    price: Floats
    """Proctors by counts: the points for each unit of the count. A full-timer's are 0."""
    spread_price: Floats
    """Classes by counts: the points for each unit of spread."""
    open_seat: float
    """The points for an open seat."""
    idle: float
    """The points for each period in which a full-timer is idle; 0 under the classic preset."""
    trip: float
    """The points for each trip; 0 under the classic preset, or if trips have no weight."""
    dear: float
    """More points than any one shift can cost in penalties."""
    seat_reward: float
    """The points that a search gains by filling a seat."""
    owed_reward: float
    """The further points that a search gains by seating someone whose carpool has a fixed shift."""

    def __init__(self, problem: StaffingProblem) -> None:
        self.problem = problem
        weights = problem.term.settings.weights
        self.membership = problem.in_class.astype(float)
        self.class_size = np.maximum(1, self.membership.sum(axis=1))[:, None]
        self.price = self.membership.T @ _weight_table(weights, count_weight, PENALISED)
        self.spread_price = _weight_table(weights, spread_weight, SPREAD_OUT)
        self.open_seat = weights.open_seat
        self.idle = 0.0
        self.trip = 0.0
        if problem.recommended:
            self.idle = weights.idle_full_timer
            self.trip = weights.trip or 0.0
        heaviest = float(self.price.max() + self.spread_price.max() + self.idle + self.trip)
        self.dear = 1 + _DEAR_MARGIN * heaviest
        self.seat_reward = self.dear if problem.recommended else self.open_seat
        self.owed_reward = _SEATS_PER_OWED_SHIFT * (self.dear + self.open_seat)
        self._shifts_when_full = int(problem.vacancies.sum()) + int(problem.is_fixed.sum())

    def counts(self, schedules: Ints) -> Floats:
        """Proctors by counts: how many of each the proctor has."""
        problem = self.problem
        working: Bools = schedules != EMPTY
        mornings = problem.per_day(working & problem.morning) > 0
        evenings = problem.per_day(working & problem.evening) > 0
        occurrences = {
            Count.THREE_SHIFT_DAY: problem.per_day(working) > SHIFTS_A_DAY,
            Count.SPLIT: mornings & evenings,
            Count.TWO_HOUR: problem.two_hour[schedules],
            Count.EVENING_MORNING: evenings[..., :-1]
            & mornings[..., 1:]
            & problem.next_is_tomorrow,
            Count.SHIFTS: working,
        }
        sums = [occurrences[count].sum(axis=-1) for count in COUNTS]
        return np.stack(sums, axis=-1).astype(float)

    def class_means(self, by_proctor: Floats) -> Floats:
        """Classes by counts: each class's mean of an array of proctors by counts."""
        return np.asarray(self.membership @ by_proctor / self.class_size)

    def centres(self, counts: Floats) -> Floats:
        """Proctors by counts: what the count is measured from, which is the mean of the class.

        Under the recommended preset, shifts are measured from the proctor's fair share instead. A
        full-timer's centres are 0.
        """
        centres: Floats = self.membership.T @ self.class_means(counts)
        if self.problem.recommended:
            part_time_shifts = counts[..., SHIFTS] @ self.problem.part_time
            centres[..., SHIFTS] = np.multiply.outer(part_time_shifts, self.problem.fair_fraction)
        return centres

    def spreads(self, counts: Floats) -> Floats:
        """Classes by counts: the spread of the count within the class."""
        return np.sqrt(self.membership @ (counts - self.centres(counts)) ** 2)

    def open_seats(self, schedules: Ints) -> Ints:
        """The number of open seats in the whole term."""
        return np.asarray(self._shifts_when_full - (schedules != EMPTY).sum(axis=(-2, -1)))

    def idle_periods(self, schedules: Ints) -> Ints:
        """The number of periods in which a full-timer could work but is in no exam, summed."""
        full_time = ~self.problem.part_time
        first_period_after_exam = self.problem.runs_until[schedules[..., full_time, :]]
        in_exam_until = np.maximum.accumulate(first_period_after_exam, axis=-1)
        in_no_exam = in_exam_until <= np.arange(schedules.shape[-1])
        return np.asarray((in_no_exam & self.problem.open_to[full_time]).sum(axis=(-2, -1)))

    def trips(self, schedules: Ints) -> Ints:
        """The number of days on which a part-timer comes in, summed over the part-timers."""
        shifts_by_day = self.problem.per_day(schedules[..., self.problem.part_time, :] != EMPTY)
        return np.asarray((shifts_by_day > 0).sum(axis=(-2, -1)))

    def totals(self, schedules: Ints) -> Floats:
        """The score in points, with every penalty included. Less is better."""
        counts = self.counts(schedules)
        total = (counts * self.price).sum(axis=(-2, -1))
        total += self.open_seat * self.open_seats(schedules)
        total += (self.spreads(counts) * self.spread_price).sum(axis=(-2, -1))
        if self.trip:
            total += self.trip * self.trips(schedules)
        if self.idle:
            total += self.idle * self.idle_periods(schedules)
        return np.asarray(total)

    def rank(self, schedule: Ints) -> Rank:
        """The key by which one schedule is compared with others."""
        return Rank(
            riders_left_behind=int((self.problem.owed & (schedule == EMPTY)).sum()),
            open_seats=int(self.open_seats(schedule)) if self.problem.recommended else 0,
            total=round(float(self.totals(schedule)), _RANK_DECIMALS),
        )


def _weight_table(
    weights: Weights, weight_of: Callable[[Weights, Count], ByClass], weighted: Collection[Count]
) -> Floats:
    """Classes by counts: the weights of the `weighted` counts, and 0 for the other counts."""
    table = np.zeros((len(PART_TIME_CLASSES), len(COUNTS)))
    for count in weighted:
        by_class = weight_of(weights, count)
        table[:, COUNTS.index(count)] = [by_class[name] for name in PART_TIME_CLASSES]
    return table
