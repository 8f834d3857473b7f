"""Released names of `solver` that were replaced, or whose arguments were renamed."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from proctor_local.compat.adapters.arguments import with_released_arguments
from proctor_local.compat.adapters.score import Count
from proctor_local.domain.score import book
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.settings import DayPart
from proctor_local.solver.arrays.amounts import ShiftAmounts
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.counting import counter_of
from proctor_local.solver.arrays.gaps import GapPrices
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.programs.planner import Plan
from proctor_local.solver.programs.window import ScheduleWindow

Window = with_released_arguments(
    ScheduleWindow, sittings="post_sets", tell_stayers="staying_columns"
)

COUNTS = list(Count)
THREE_SHIFT_DAY = COUNTS.index(Count.THREE_SHIFT_DAY)
SPLIT = COUNTS.index(Count.SPLIT)
TWO_HOUR = COUNTS.index(Count.TWO_HOUR)
EVENING_MORNING = COUNTS.index(Count.EVENING_MORNING)
SHIFTS = COUNTS.index(Count.SHIFTS)


class Rank(NamedTuple):
    """How good a schedule is, without regard to which of its seats are open. Less is better."""

    riders_left_behind: int
    open_seats: int
    total: float


@dataclass(frozen=True)
class Sitting:
    """A `PostSet` with the further facts that it had when released."""

    period: int
    two_hour: bool
    busy_until: int
    runs_until: int
    posts: Ints
    pool_of: Ints
    pools: Bools


class Sittings(PostSets):
    """`PostSets` whose sets are of the released kind."""

    def __init__(self, problem: StaffingProblem) -> None:
        super().__init__(problem)
        self.two_hour = _two_hour(problem)[self.post]
        self.busy_until = _busy_until(problem)[self.post]
        self.runs_until = _runs_until(problem)[self.post] * problem.recommended
        facts = zip(self.two_hour, self.busy_until.tolist(), self.runs_until.tolist(), strict=True)
        sittings: list[Any] = [
            Sitting(each.period, bool(short), busy, runs, each.posts, each.pool_of, each.pools)
            for each, (short, busy, runs) in zip(self.all, facts, strict=True)
        ]
        self.all = sittings


def deal(problem: StaffingProblem, people: Ints, seats: Ints, liking: Floats) -> Ints:
    """A post for each of `people`, who must all fit. `liking` is people by seats, from 0 to 1."""
    posts = deal_seats(problem, people, seats, problem.may_take[people][:, seats], liking)
    assert posts is not None, "These people were promised a seat each."
    return posts


def plan_from_group(scorer: Scorer, schedule: Ints, people: Bools) -> Plan:
    """A plan that holds every class to the mean counts of its members among `people`."""
    membership = scorer.membership * people
    class_size = np.maximum(1, membership.sum(axis=1))[:, None]
    means = membership @ scorer.counts(schedule) / class_size
    return replace(Plan.open_minded(scorer), means=means, loose=np.zeros(means.shape, dtype=bool))


# Members of StaffingProblem.


def _two_hour(problem: StaffingProblem) -> Bools:
    return np.array([post.two_hour for post in problem.posts] + [False])


def _runs_until(problem: StaffingProblem) -> Ints:
    return np.array([bisect_left(problem.periods, post.end) for post in problem.posts] + [0])


def _busy_until(problem: StaffingProblem) -> Ints:
    period_of_kind = np.zeros(len(problem.conflict), dtype=np.int64)
    period_of_kind[problem.kind_of] = problem.period_of
    return np.asarray((problem.conflict * (period_of_kind + 1)).max(axis=1)[problem.kind_of])


two_hour = property(_two_hour)
runs_until = property(_runs_until)
busy_until = property(_busy_until)
morning = property(lambda problem: problem.starts_in[DayPart.MORNING])
evening = property(lambda problem: problem.starts_in[DayPart.EVENING])


def room_for_more(self: StaffingProblem, schedule: Ints) -> tuple[Bools, Ints]:
    """For each cell: whether a shift could be added, and the period of its proctor's next shift."""
    periods = np.arange(self.shape[1])
    could_add = [self.may_add(schedule, period).any(axis=1) for period in periods.tolist()]
    worked_period = np.where(schedule != EMPTY, periods, len(periods))
    next_shift = np.minimum.accumulate(worked_period[:, ::-1], axis=1)[:, ::-1]
    return np.stack(could_add, axis=1), next_shift


def together(self: StaffingProblem, column: Ints) -> tuple[int, int] | None:
    return self.pair_sharing_a_room(column)


# Members of Scorer, and of the Standing that a Member has as its rank.


def rank(self: Scorer, schedule: Ints) -> Rank:
    gaps, total = self.standing(schedule)
    open_seats = int(self.open_seats(schedule)) if self.problem.recommended else 0
    return Rank(gaps.riders_left_behind, open_seats, total)


def trips(self: Scorer, schedules: Ints) -> Ints:
    counts = counter_of(self.problem, book.TRIPS).counts(schedules)
    return np.asarray(counts[..., self.problem.part_time].sum(axis=-1))


def idle_periods(self: Scorer, schedules: Ints) -> Ints:
    problem = self.problem
    amounts = ShiftAmounts.of(problem.term, problem.posts, book.IDLE_PERIODS)
    everyone = np.arange(problem.shape[0])
    counts = amounts.without_shifts + amounts.at(everyone[:, None], schedules).sum(axis=-1)
    return np.asarray(counts[..., amounts.carried].sum(axis=-1))


seat_reward = property(lambda scorer: scorer.gap_prices.seat)
owed_reward = property(lambda scorer: scorer.gap_prices.rider)
idle = property(lambda scorer: _price_of(scorer, book.IDLE_PERIODS))
trip = property(lambda scorer: _price_of(scorer, book.TRIPS))
open_seats = property(lambda standing: standing.gaps.open_seats)
riders_left_behind = property(lambda standing: standing.gaps.riders_left_behind)


def _price_of(scorer: Scorer, penalty: PenaltyRule) -> float:
    prices = [each.price.max() for each in scorer.other_counters if each.penalty is penalty]
    return float(sum(prices))


# Members of ScheduleWindow.


def reward_seats(self: ScheduleWindow, per_seat: float, per_owed: float) -> None:
    self.reward_closing_gaps(GapPrices(rider=per_owed, room=0, seat=per_seat, shortfall=0))


sittings = property(lambda window: window.post_sets)
sitting = property(lambda window: window.post_set)
same_sitting = property(lambda window: window.in_schedule)


def exclusive_sets(self: ScheduleWindow, columns: Sequence[int]) -> Iterator[list[int]]:
    return self.exclusions.exclusive_sets(columns)


def exclude_each_other(self: ScheduleWindow, some: Sequence[int], others: Sequence[int]) -> bool:
    return self.exclusions.exclude_each_other(some, others)


def most_shifts_among(self: ScheduleWindow, columns: Sequence[int]) -> int:
    return self.exclusions.most_shifts_among(columns)
