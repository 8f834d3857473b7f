"""Re-solving one period exactly. With the other periods fixed, it is an assignment problem."""

from collections.abc import Iterable

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.matching import cheapest_matching
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import SHIFTS, TWO_HOUR, Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.stopping import Watch

# Beyond this many, a random part of the people is freed: the matching's time grows as the cube.
_MOST_PEOPLE = 200


def drop_split_carpools(problem: StaffingProblem, schedule: Ints) -> None:
    for members in problem.carpools:
        split = (schedule[members] == EMPTY).any(axis=0) & ~problem.is_fixed[members].any(axis=0)
        schedule[np.ix_(members, np.flatnonzero(split))] = EMPTY


class PeriodSolver:
    def __init__(self, scorer: Scorer, watch: Watch) -> None:
        self._scorer, self._problem, self._watch = scorer, scorer.problem, watch
        self._riding = np.zeros(self._problem.shape[0], dtype=bool)
        for members in self._problem.carpools:
            self._riding[members] = True

    def sweep(
        self, schedule: Ints, random: Generator, periods: Iterable[int] | None = None
    ) -> None:
        """Re-solves each period once, in random order. The schedule must keep the hard rules."""
        chosen = range(self._problem.shape[1]) if periods is None else periods
        for period in random.permutation(list(chosen)).tolist():
            if self._watch.over():
                return
            self._resolve(schedule, period, random)

    def _resolve(self, schedule: Ints, period: int, random: Generator) -> None:
        problem, scorer = self._problem, self._scorer
        column = schedule[:, period]
        targets = Targets.around(scorer, scorer.counts(schedule))
        free = self._freed(column, period, random)
        before = column.copy()
        was_in = free & (column != EMPTY)
        column[free] = EMPTY
        posts = np.arange(len(problem.seats))[problem.posts_in[period]]
        seats = np.repeat(posts, np.maximum(0, problem.seats - problem.staffing(column))[posts])
        costs = self._seat_costs(schedule, period, seats, targets)
        costs[~free] = 0
        able = np.asarray((costs != 0).any(axis=1))

        # A carpool is in or out as a whole. Each that could go either way is tried the other way.
        alone = able & (~self._riding | problem.owed[:, period])
        pools = [m for m in problem.carpools if able[m].all() and not problem.owed[m, period].any()]
        forced = was_in & ~alone
        best = self._assign(costs, alone, forced)
        for index in random.permutation(len(pools))[:3].tolist():
            other = forced.copy()
            other[pools[index]] ^= True
            if (trial := self._assign(costs, alone, other))[0] < best[0] - 1e-9:
                best, forced = trial, other
        total, people, chosen = best
        column[people] = seats[chosen]
        while total < float("inf") and (pair := problem.pair_sharing_a_room(column)):
            who = pair[random.integers(2)]
            costs[who, problem.room_of[seats] == problem.room_of[column[who]]] = 0
            column[people] = EMPTY
            total, people, chosen = self._assign(costs, alone, forced)
            column[people] = seats[chosen]
        if total == float("inf"):
            column[:] = before

    def _freed(self, column: Ints, period: int, random: Generator) -> Bools:
        problem = self._problem
        free: Bools = problem.open_to[:, period] & ~problem.is_fixed[:, period]
        if free.sum() > _MOST_PEOPLE:
            lots = random.random(len(free))
            if (problem.staffing(column) < problem.seats)[problem.posts_in[period]].any():
                lots[column == EMPTY] /= 4
            for members in problem.carpools:
                lots[members] = lots[members[0]]
            free &= lots < np.sort(lots[free])[_MOST_PEOPLE]
        return free

    def _seat_costs(self, schedule: Ints, period: int, seats: Ints, targets: Targets) -> Floats:
        """Proctors by seats: what taking the seat adds to the score, or exactly 0 if barred."""
        problem, scorer = self._problem, self._scorer
        with_shift = schedule.copy()
        with_shift[:, period] = 0
        before = scorer.counts(schedule)
        added = scorer.counts(with_shift) - before
        added[:, [TWO_HOUR, SHIFTS]] = 1
        rises = added * (targets.price + targets.stiffness * (2 * (before - targets.centre) + 1))
        costs = (rises.sum(axis=1) - rises[:, TWO_HOUR])[:, None] + np.outer(
            rises[:, TWO_HOUR], problem.two_hour[seats]
        )
        if scorer.idle:
            open_before = np.cumsum(
                problem.open_to[:, period:] & ~problem.part_time[:, None], axis=1
            )
            costs -= scorer.idle * open_before[:, problem.runs_until[seats] - period - 1]
        costs -= scorer.seat_reward + 1e-6 + scorer.owed_reward * problem.owed[:, period, None]
        if scorer.trip:
            today = schedule[:, problem.day_of == problem.day_of[period]]
            costs += scorer.trip * (problem.part_time & (today == EMPTY).all(axis=1))[:, None]
        allowed = problem.may_add(schedule, period)[:, seats - problem.posts_in[period].start]
        return np.asarray(costs * allowed)

    def _assign(self, costs: Floats, optional: Bools, forced: Bools) -> tuple[float, Ints, Ints]:
        """The total, people and seats. The total is infinite if the forced can't all be seated."""
        people = np.flatnonzero(optional | forced)
        own = costs[people]
        must = 10 * self._scorer.owed_reward
        rows, seats = cheapest_matching(own - must * (forced[people, None] & (own != 0)))
        complete = forced[people[rows]].sum() == forced.sum()
        return float(own[rows, seats].sum()) if complete else float("inf"), people[rows], seats
