"""Released names of `solver` that were replaced, or whose arguments were renamed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from proctor_local.compat.adapters.arguments import with_released_arguments
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.best import groups, offspring, rooms
from proctor_local.solver.programs import coverage
from proctor_local.solver.programs.planner import Plan
from proctor_local.solver.programs.window import ScheduleWindow

Breeder = with_released_arguments(offspring.Breeder, sittings="post_sets")
Window = with_released_arguments(
    ScheduleWindow, sittings="post_sets", tell_stayers="staying_columns"
)
fill = with_released_arguments(coverage.fill_periods, sittings="post_sets")
fits_one_program = with_released_arguments(coverage.fits_one_program, sittings="post_sets")
fullest = with_released_arguments(coverage.fullest_schedule, sittings="post_sets")
resolve_group = with_released_arguments(groups.reseat_group, sittings="post_sets")
settle_rooms = with_released_arguments(rooms.settle_rooms, sittings="post_sets")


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


def room_for_more(self: StaffingProblem, schedule: Ints) -> tuple[Bools, Ints]:
    """For each cell: whether a shift could be added, and the period of its proctor's next shift."""
    periods = np.arange(self.shape[1])
    could_add = [self.may_add(schedule, period).any(axis=1) for period in periods.tolist()]
    worked_period = np.where(schedule != EMPTY, periods, len(periods))
    next_shift = np.minimum.accumulate(worked_period[:, ::-1], axis=1)[:, ::-1]
    return np.stack(could_add, axis=1), next_shift


def together(self: StaffingProblem, column: Ints) -> tuple[int, int] | None:
    return self.pair_sharing_a_room(column)


# Members of ScheduleWindow.

sittings = property(lambda window: window.post_sets)
sitting = property(lambda window: window.post_set)
same_sitting = property(lambda window: window.in_schedule)


def exclusive_sets(self: ScheduleWindow, columns: Sequence[int]) -> Iterator[list[int]]:
    return self.exclusions.exclusive_sets(columns)


def exclude_each_other(self: ScheduleWindow, some: Sequence[int], others: Sequence[int]) -> bool:
    return self.exclusions.exclude_each_other(some, others)


def most_shifts_among(self: ScheduleWindow, columns: Sequence[int]) -> int:
    return self.exclusions.most_shifts_among(columns)
