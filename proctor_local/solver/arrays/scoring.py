"""The fast scorer. It takes one schedule or a whole population, and agrees with domain.score."""

from typing import NamedTuple

import numpy as np

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.score.penalties import PENALISED, SPREAD_OUT, count_weight, spread_weight
from proctor_local.domain.score.workload import Count
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

# The order of the last axis of `Scorer.counts`.
COUNTS = list(Count)
THREE_SHIFT_DAY, SPLIT, TWO_HOUR, EVENING_MORNING, SHIFTS = range(len(COUNTS))


class Scorer:
    def __init__(self, problem: StaffingProblem) -> None:
        self.problem = problem
        weights = problem.term.settings.weights
        self.open_seat = weights.open_seat
        self.idle = weights.idle_full_timer if problem.recommended else 0.0
        self.trip = (weights.trip or 0.0) * problem.recommended
        by_class = [
            [count_weight(weights, count)[name] if count in PENALISED else 0 for count in COUNTS]
            for name in PART_TIME_CLASSES
        ]
        self.membership: Floats = problem.in_class.astype(float)
        self.class_size: Floats = np.maximum(1, self.membership.sum(axis=1))[:, None]
        self.price: Floats = self.membership.T @ np.array(by_class, dtype=float)
        """Proctors by counts."""
        self.spread_price: Floats = np.array(
            [
                [
                    spread_weight(weights, count)[name] if count in SPREAD_OUT else 0
                    for count in COUNTS
                ]
                for name in PART_TIME_CLASSES
            ],
            dtype=float,
        )
        """Classes by counts."""
        self._vacancies = int(problem.vacancies.sum()) + int(problem.is_fixed.sum())
        self.dear = 1 + 20 * float(
            self.price.max() + self.spread_price.max() + self.idle + self.trip
        )
        """More than any one shift costs in penalties."""
        self.seat_reward = self.dear if problem.recommended else self.open_seat
        self.owed_reward = 10 * (self.dear + self.open_seat)

    def counts(self, schedules: Ints) -> Floats:
        """Each proctor's tally, along a new last axis."""
        problem = self.problem
        working: Bools = schedules != EMPTY
        mornings = problem.per_day(working & problem.morning) > 0
        evenings = problem.per_day(working & problem.evening) > 0
        marks = (
            problem.per_day(working) > SHIFTS_A_DAY,
            mornings & evenings,
            problem.two_hour[schedules],
            evenings[..., :-1] & mornings[..., 1:] & problem.next_is_tomorrow,
            working,
        )
        return np.stack([mark.sum(axis=-1) for mark in marks], axis=-1).astype(float)

    def centres(self, counts: Floats) -> Floats:
        """What each count is measured from: the class mean or, for shifts, the fair share."""
        centres: Floats = self.membership.T @ (self.membership @ counts / self.class_size)
        if self.problem.recommended:
            shifts = counts[..., SHIFTS] @ self.problem.part_time
            centres[..., SHIFTS] = np.multiply.outer(shifts, self.problem.fair_fraction)
        return centres

    def spreads(self, counts: Floats) -> Floats:
        """Classes by counts."""
        return np.sqrt(self.membership @ (counts - self.centres(counts)) ** 2)

    def open_seats(self, schedules: Ints) -> Ints:
        return np.asarray(self._vacancies - (schedules != EMPTY).sum(axis=(-2, -1)))

    def idle_periods(self, schedules: Ints) -> Ints:
        full_time = ~self.problem.part_time
        in_exam_until = np.maximum.accumulate(
            self.problem.runs_until[schedules[..., full_time, :]], axis=-1
        )
        idle = (in_exam_until <= np.arange(schedules.shape[-1])) & self.problem.open_to[full_time]
        return np.asarray(idle.sum(axis=(-2, -1)))

    def trips(self, schedules: Ints) -> Ints:
        worked = self.problem.per_day(schedules[..., self.problem.part_time, :] != EMPTY)
        return np.asarray((worked > 0).sum(axis=(-2, -1)))

    def totals(self, schedules: Ints) -> Floats:
        counts = self.counts(schedules)
        total = (counts * self.price).sum(axis=(-2, -1)) + self.open_seat * self.open_seats(
            schedules
        )
        total = total + (self.spreads(counts) * self.spread_price).sum(axis=(-2, -1))
        total = total + self.trip * self.trips(schedules) if self.trip else total
        return np.asarray(total + self.idle * self.idle_periods(schedules) if self.idle else total)

    def rank(self, schedule: Ints) -> "Rank":
        open_seats = int(self.open_seats(schedule))
        unmet = int((self.problem.owed & (schedule == EMPTY)).sum())
        return Rank(
            unmet, open_seats * self.problem.recommended, round(float(self.totals(schedule)), 6)
        )


class Rank(NamedTuple):
    """Less is better, field by field."""

    riders_left_behind: int
    open_seats: int
    """0 under the classic preset, where they are only part of the total."""
    total: float
