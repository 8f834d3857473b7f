"""Re-solving one period at a time. With the other periods fixed, that is an assignment problem."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.matching import SeatsOnOffer
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.programs import work
from proctor_local.solver.stopping import Watch

_MOST_PEOPLE = 200
"""At most this many are re-seated at once, because a matching's time grows as the cube of them."""
_UNSEATED_ADVANTAGE = 4
"""Where a period has open seats, people without a shift are about this many times as likely
to be among those who are re-seated."""
_MOST_CARPOOL_TRIALS = 3
"""Carpools to try moving into or out of a period. Each trial takes another matching."""
_FORCING_FACTOR = 10
"""The reward for seating someone who must be seated, as a multiple of the largest other reward."""

_BARRED = 0
"""The cost of a seat that a proctor may not take. A matching takes only costs below 0."""
_NUDGE = 1e-6
"""In points: taken off every cost, so that an allowed seat never happens to cost `_BARRED`."""
_LEAST_GAIN = 1e-9
"""In points: a smaller gain is only floating-point noise."""


def drop_split_carpools(problem: StaffingProblem, schedule: Ints) -> None:
    """Removes a carpool's shifts from each period in which only some of its members work.

    A period in which a member has a fixed shift is left alone. The schedule is changed in place.
    """
    for members in problem.carpools:
        someone_is_off = (schedule[members] == EMPTY).any(axis=0)
        someone_is_fixed = problem.is_fixed[members].any(axis=0)
        periods = np.flatnonzero(someone_is_off & ~someone_is_fixed)
        schedule[np.ix_(members, periods)] = EMPTY


class _Seating(NamedTuple):
    """Who takes which seat of a period."""

    cost: float
    """Infinite if somebody who had to be seated isn't."""
    people: Ints
    seats: Ints
    """For each of `people`, the index of their seat among the seats on offer."""


class PeriodSolver:
    """Gives out the seats of each period of a schedule anew, at the least cost.

    The cost is that of `Targets`, which only approximates the score. Separating a pair who are
    kept apart may even lose a seat, so the caller must check that the result is better.
    """

    def __init__(self, scorer: Scorer, watch: Watch) -> None:
        self._scorer = scorer
        self._problem = scorer.problem
        self._watch = watch

    def sweep(
        self, schedule: Ints, random: Generator, periods: Iterable[int] | None = None
    ) -> None:
        """Re-solves each of `periods` (by default, all) once, in random order, while time lasts.

        The schedule is changed in place. It must keep the hard rules to begin with.
        """
        if periods is None:
            periods = range(self._problem.shape[1])
        for period in random.permutation(list(periods)).tolist():
            if self._watch.over():
                return
            self._solve_period(schedule, period, random)
            self._watch.work += work.to_solve_a_period(schedule.size)

    def _solve_period(self, schedule: Ints, period: int, random: Generator) -> None:
        """Re-seats one period in place, or leaves it as it was if no valid seating is found."""
        problem = self._problem
        targets = Targets.around(self._scorer, self._scorer.counts(schedule))
        cells = schedule[:, period]
        cells_before = cells.copy()
        reseated = self._people_to_reseat(cells, period, random)
        cells[reseated] = EMPTY
        posts = problem.post_indexes(period)
        seats = np.repeat(posts, problem.seats_left(cells)[posts])
        offer = self._offer(seats, cells, cells_before)
        costs = self._seat_costs(schedule, period, seats, targets)
        costs[~reseated] = _BARRED
        can_sit = np.asarray((costs != _BARRED).any(axis=1))

        # A carpool works as a whole or not at all, which a matching can't express. So each carpool
        # is either forced in or left out: first as it was, and then a few are tried the other way.
        optional = can_sit & (~problem.in_carpool | problem.owed[:, period])
        forced = reseated & (cells_before != EMPTY) & ~optional
        seating = self._cheapest_seating(offer, costs, optional, forced)
        for members in self._carpools_to_try(can_sit, period, random):
            switched = forced.copy()
            switched[members] = ~forced[members]
            trial = self._cheapest_seating(offer, costs, optional, switched)
            if trial.cost < seating.cost - _LEAST_GAIN:
                seating = trial
                forced = switched

        # Nor can a matching keep pairs apart. Where a pair meets, one is barred from that room.
        while seating.cost < inf:
            cells[seating.people] = seats[seating.seats]
            pair = problem.pair_sharing_a_room(cells)
            if pair is None:
                return
            proctor = pair[random.integers(2)]
            rooms = problem.meeting_room_of
            costs[proctor, rooms[seats] == rooms[cells[proctor]]] = _BARRED
            cells[seating.people] = EMPTY
            seating = self._cheapest_seating(offer, costs, optional, forced)
        cells[:] = cells_before

    def _offer(self, seats: Ints, others: Ints, cells_before: Ints) -> SeatsOnOffer:
        """The seats on offer. They are ranked only if some were open: otherwise all are filled."""
        prices = self._scorer.gap_prices
        people_before = np.count_nonzero(cells_before != others)
        if people_before >= len(seats):
            return SeatsOnOffer(self._problem, seats, others)
        return SeatsOnOffer(self._problem, seats, others, prices.room, prices.shortfall)

    def _people_to_reseat(self, cells: Ints, period: int, random: Generator) -> Bools:
        """By proctor: everyone who could work the period and isn't fixed, or a random part of them.

        A part is drawn only if there are too many people. A carpool is drawn as a whole.
        """
        problem = self._problem
        movable: Bools = problem.open_to[:, period] & ~problem.is_fixed[:, period]
        if movable.sum() <= _MOST_PEOPLE:
            return movable
        lots = random.random(len(movable))
        if problem.seats_left(cells)[problem.posts_in[period]].any():
            lots[cells == EMPTY] /= _UNSEATED_ADVANTAGE
        for members in problem.carpools:
            lots[members] = lots[members[0]]
        first_lot_left_out = np.sort(lots[movable])[_MOST_PEOPLE]
        return np.asarray(movable & (lots < first_lot_left_out))

    def _carpools_to_try(self, can_sit: Bools, period: int, random: Generator) -> list[Ints]:
        """A few random carpools that could either work the period or not.

        `can_sit` is by proctor: whether there is a seat that they may take.
        """
        undecided = [
            members
            for members in self._problem.carpools
            if can_sit[members].all() and not self._problem.owed[members, period].any()
        ]
        drawn = random.permutation(len(undecided))[:_MOST_CARPOOL_TRIALS]
        return [undecided[index] for index in drawn.tolist()]

    def _seat_costs(self, schedule: Ints, period: int, seats: Ints, targets: Targets) -> Floats:
        """Proctors by seats: the penalties of taking the seat less its rewards, or `_BARRED`.

        `seats` holds the post of each seat on offer.
        """
        problem = self._problem
        scorer = self._scorer
        costs = self._count_costs(schedule, period, seats, targets)
        for counter in scorer.other_counters:
            costs += counter.price[:, None] * counter.added_by(schedule, period, seats)
        prices = scorer.gap_prices
        costs -= prices.seat + _NUDGE + prices.rider * problem.owed[:, period, None]
        allowed = problem.may_add(schedule, period)[:, seats - problem.posts_in[period].start]
        return np.where(allowed, costs, _BARRED)

    def _count_costs(self, schedule: Ints, period: int, seats: Ints, targets: Targets) -> Floats:
        """Proctors by seats: what taking the seat costs through the counts and their spreads."""
        before = self._scorer.counts(schedule)
        costs = np.zeros((len(schedule), len(seats)))
        for count, counter in enumerate(self._scorer.counters):
            added = counter.added_by(schedule, period, seats)
            from_centre = (before - targets.centre)[:, count, None]
            rise_of_square = added * (2 * from_centre + added)
            costs += targets.price[:, count, None] * added
            costs += targets.stiffness[:, count, None] * rise_of_square
        return costs

    def _cheapest_seating(
        self, offer: SeatsOnOffer, costs: Floats, optional: Bools, forced: Bools
    ) -> _Seating:
        """The cheapest way to seat all the `forced` people and any of the `optional` ones.

        `costs` is proctors by seats, and the two masks are by proctor.
        """
        people = np.flatnonzero(optional | forced)
        own_costs = costs[people]
        forcing_reward = _FORCING_FACTOR * self._scorer.gap_prices.rider
        is_forced_seat = forced[people, None] & (own_costs != _BARRED)
        rows, seats, reward = offer.cheapest_seating(own_costs - forcing_reward * is_forced_seat)
        seated = people[rows]
        if forced[seated].sum() < forced.sum():
            return _Seating(inf, seated, seats)
        return _Seating(float(own_costs[rows, seats].sum()) - reward, seated, seats)
