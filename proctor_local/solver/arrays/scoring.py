"""The fast scorer, which gives the same totals as the plain one in `domain.score`.

A "class" is one of the three part-time classes. A "count" is a penalty that goes by class, such as
that on split shifts. A "centre" is what a proctor's count would be if it were shared fairly. A
"spread" says how unevenly a class shares a count: it is the square root of the members' summed
squared distances from their centres.

A schedule is an array of proctors by periods, and each cell holds the index of a post, or EMPTY.
"""

from typing import NamedTuple

import numpy as np

from proctor_local.domain.people import PART_TIME_CLASSES
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.counting import PenaltyCounter, counter_of
from proctor_local.solver.arrays.gaps import IN_ORDER, GapPrices, Gaps, gaps_in
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

_DEAR_MARGIN = 20
"""`Scorer.dear` is about this many times the heaviest weights, as a shift can add to several."""
_SEATS_PER_RIDER = 10
"""Under the classic preset, keeping a carpool together is worth at least this many filled seats."""
_DECIMALS = 6
"""Totals are rounded to this many places, so that floating-point noise doesn't break ties."""


class Standing(NamedTuple):
    """How good a schedule is. Standings compare field by field, and less is better."""

    gaps: Gaps
    """Under the classic preset these have no open seats, which are only a part of the total."""
    total: float


class Scorer:
    """Scores the schedules of one problem, in points.

    A method that takes `schedules` or `counts` accepts one schedule's array or a stack of them. For
    a stack, the result has an extra first axis.
    """

    problem: StaffingProblem
    counters: list[PenaltyCounter]
    """By count: its counter. This is the order of every axis of counts."""
    other_counters: list[PenaltyCounter]
    """The counters of the penalties that don't go by class, and so have no spread."""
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
    from_fair_share: Bools
    """By count: whether its centres are the proctors' fair shares, instead of the class's mean."""
    open_seat: float
    """The points for an open seat."""
    dear: float
    """More points than any one shift can cost in penalties."""
    gap_prices: GapPrices
    """The points that a search gains by closing gaps."""

    def __init__(self, problem: StaffingProblem) -> None:
        self.problem = problem
        weights = problem.term.settings.weights
        self.counters = []
        self.other_counters = []
        for penalty in problem.penalties:
            if penalty.goes_by_class(weights):
                self.counters.append(counter_of(problem, penalty))
            else:
                self.other_counters.append(counter_of(problem, penalty))
        self.membership = problem.in_class.astype(float)
        self.class_size = np.maximum(1, self.membership.sum(axis=1))[:, None]
        self.price = np.stack([counter.price for counter in self.counters], axis=1)
        self.spread_price = self._spread_prices()
        by_fair_share = [counter.penalty.from_fair_share for counter in self.counters]
        self.from_fair_share = np.array(by_fair_share) & problem.recommended
        self.open_seat = weights.open_seat

        heaviest = self.price.max() + self.spread_price.max()
        heaviest += sum(counter.price.max() for counter in self.other_counters)
        self.dear = 1 + _DEAR_MARGIN * float(heaviest)
        if problem.recommended:
            self.gap_prices = IN_ORDER.times(self.dear)
        else:
            rider = _SEATS_PER_RIDER * (self.dear + self.open_seat)
            self.gap_prices = GapPrices(rider, room=0, seat=self.open_seat, shortfall=0)
        self._shifts_when_full = int(problem.vacancies.sum()) + int(problem.is_fixed.sum())

    def _spread_prices(self) -> Floats:
        prices = np.zeros((len(PART_TIME_CLASSES), len(self.counters)))
        for count, counter in enumerate(self.counters):
            if counter.penalty.spread_weight:
                by_class = counter.penalty.spread_weight(self.problem.term.settings.weights)
                prices[:, count] = [by_class[name] for name in PART_TIME_CLASSES]
        return prices

    def counts(self, schedules: Ints) -> Floats:
        """Proctors by counts: how many of each the proctor has."""
        by_count = [counter.counts(schedules) for counter in self.counters]
        return np.stack(by_count, axis=-1).astype(float)

    def class_means(self, by_proctor: Floats) -> Floats:
        """Classes by counts: each class's mean of an array of proctors by counts."""
        return np.asarray(self.membership @ by_proctor / self.class_size)

    def centres(self, counts: Floats) -> Floats:
        """Proctors by counts: the mean of the class, or the fair share. A full-timer's are 0."""
        centres: Floats = self.membership.T @ self.class_means(counts)
        for count in np.flatnonzero(self.from_fair_share):
            total = counts[..., count] @ self.problem.part_time
            centres[..., count] = np.multiply.outer(total, self.problem.fair_fraction)
        return centres

    def spreads(self, counts: Floats) -> Floats:
        """Classes by counts: the spread of the count within the class."""
        return np.sqrt(self.membership @ (counts - self.centres(counts)) ** 2)

    def open_seats(self, schedules: Ints) -> Ints:
        """The number of open seats in the whole term."""
        return np.asarray(self._shifts_when_full - (schedules != EMPTY).sum(axis=(-2, -1)))

    def other_points(self, schedules: Ints) -> Floats:
        """The points for the penalties that don't go by class."""
        points = np.zeros(schedules.shape[:-2])
        for counter in self.other_counters:
            carriers = np.flatnonzero(counter.price)
            points += counter.counts(schedules, carriers) @ counter.price[carriers]
        return points

    def totals(self, schedules: Ints) -> Floats:
        """The score in points, with every penalty included. Less is better."""
        counts = self.counts(schedules)
        total = (counts * self.price).sum(axis=(-2, -1))
        total += self.open_seat * self.open_seats(schedules)
        total += (self.spreads(counts) * self.spread_price).sum(axis=(-2, -1))
        return np.asarray(total + self.other_points(schedules))

    def standing(self, schedule: Ints) -> Standing:
        """The key by which one schedule is compared with others."""
        gaps = gaps_in(self.problem, schedule)
        if not self.problem.recommended:
            gaps = gaps._replace(open_seats=0)
        return Standing(gaps, round(float(self.totals(schedule)), _DECIMALS))
