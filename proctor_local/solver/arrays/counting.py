"""Counting one penalty in schedules, with a class for each shape in `domain.score.shapes`."""

import numpy as np

from proctor_local.domain.score.shapes import PenaltyRule, PerBusyDay, PerPair, PerShift
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem


class PenaltyCounter:
    """Counts one penalty for each proctor, as the penalty's own `count` does."""

    def __init__(self, problem: StaffingProblem, penalty: PenaltyRule) -> None:
        weights = problem.term.settings.weights
        self._problem = problem
        self.penalty = penalty
        self.price: Floats = np.array(
            [penalty.price(weights, proctor) for proctor in problem.term.proctors], dtype=float
        )
        """By proctor: the points for each one counted."""

    def counts(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        """The count of each of `people`, in one schedule or in each of a stack of them."""
        raise NotImplementedError

    def added_by(self, schedule: Ints, period: int, posts: Ints) -> Ints:
        """Proctors by `posts`: what a shift there would add, for those who are free in `period`.

        If the post makes no difference, the result has only one column.
        """
        with_shift = schedule.copy()
        with_shift[:, period] = self._problem.posts_in[period].start
        return (self.counts(with_shift) - self.counts(schedule))[:, None]


def counter_of(problem: StaffingProblem, penalty: PenaltyRule) -> PenaltyCounter:
    """The counter for a penalty of any shape."""
    if isinstance(penalty, PerShift):
        return _ShiftCounter(problem, penalty)
    if isinstance(penalty, PerBusyDay):
        return _BusyDayCounter(problem, penalty)
    assert isinstance(penalty, PerPair)
    return _PairCounter(problem, penalty)


class _ShiftCounter(PenaltyCounter):
    penalty: PerShift

    def counts(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        amounts = self._problem.shift_amounts[self.penalty]
        cells = schedules[..., people, :]
        if len(amounts.table) == 1:  # A plain look-up is several times as quick.
            by_cell = amounts.table[0][cells]
        else:
            by_cell = amounts.table[amounts.kind_of[people, None], cells]
        return np.asarray(amounts.without_shifts[people] + by_cell.sum(axis=-1))

    def added_by(self, schedule: Ints, period: int, posts: Ints) -> Ints:
        everyone = np.arange(len(schedule))
        return self._problem.shift_amounts[self.penalty].at(everyone[:, None], posts)


class _BusyDayCounter(PenaltyCounter):
    penalty: PerBusyDay

    def counts(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        shifts_by_day = self._problem.per_day(schedules[..., people, :] != EMPTY)
        return np.asarray((shifts_by_day >= self.penalty.least_shifts).sum(axis=-1))


class _PairCounter(PenaltyCounter):
    penalty: PerPair

    def counts(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        problem = self._problem
        working: Bools = schedules[..., people, :] != EMPTY
        first = problem.per_day(working & problem.starts_in[self.penalty.first]) > 0
        second = problem.per_day(working & problem.starts_in[self.penalty.second]) > 0
        if self.penalty.overnight:
            both = first[..., :-1] & second[..., 1:] & problem.next_is_tomorrow
        else:
            both = first & second
        return np.asarray(both.sum(axis=-1))
