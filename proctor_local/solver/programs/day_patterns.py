"""The columns and rows that count the patterns in a proctor's days, for a window's program.

The patterns are those of the penalties of shape `PerBusyDay` and `PerPair`. A "trip" is a day with
at least one shift.
"""

from collections.abc import Mapping
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from proctor_local.domain.score.shapes import PerBusyDay, PerPair
from proctor_local.domain.settings import DayPart
from proctor_local.solver.arrays.basics import Bools
from proctor_local.solver.arrays.problem import EMPTY
from proctor_local.solver.programs.window import ScheduleWindow

ColumnsByDay = Mapping[int, list[int]]
"""One proctor's shift columns, by the index of their day."""


class _Work(NamedTuple):
    """What one proctor does, or could do, in one part of one day."""

    certain: bool
    """Whether the proctor has a shift then that is outside the window."""
    columns: list[int]
    """The window's shift columns for that time."""

    @property
    def possible(self) -> bool:
        return self.certain or bool(self.columns)


class _PartOfDay:
    """One part of each of a window's days, such as the mornings."""

    def __init__(self, window: ScheduleWindow, periods: Bools) -> None:
        """`periods` is the mask of the periods that start in this part of the day."""
        self._worked = window.problem.per_day((window.rest != EMPTY) & periods) > 0
        self._includes_column = periods[window.period].tolist()

    def work(self, proctor: int, days: ColumnsByDay, day: int) -> _Work:
        """What a proctor does, or could do, in this part of one day."""
        columns = [column for column in days.get(day, ()) if self._includes_column[column]]
        return _Work(bool(self._worked[proctor, day]), columns)


class DayPatterns:
    """Adds to a window's program what is needed to count each pattern.

    Each `add_` method gives the columns whose sum is the number of times that one proctor has the
    pattern. Times that the proctor has it through shifts outside the window alone are left out.

    The rows force a column up to 1 where its pattern is worked. Only the column's cost holds it
    down elsewhere, unless `exactly` is asked for: then further rows do.
    """

    def __init__(self, window: ScheduleWindow) -> None:
        problem = window.problem
        self._window = window
        self._program = window.program
        self._exclusions = window.exclusions
        self._shifts_outside = problem.per_day(window.rest != EMPTY)
        """Proctors by days: the number of shifts that are outside the window."""
        self._parts = {part: _PartOfDay(window, problem.starts_in[part]) for part in DayPart}
        self._days_with_posts_tomorrow: list[int] = np.flatnonzero(
            problem.next_is_tomorrow
        ).tolist()
        self._trip_column: dict[tuple[int, int], int] = {}
        """By proctor and day, where a trip has a column of its own."""

    def add_busy_days(
        self, penalty: PerBusyDay, proctor: int, days: ColumnsByDay, *, exactly: bool
    ) -> list[int]:
        """The columns that count the days on which a proctor has so many shifts or more."""
        counting = []
        for day, columns in days.items():
            shifts_lacking = penalty.least_shifts - int(self._shifts_outside[proctor, day])
            if shifts_lacking <= 0:
                continue
            if penalty.least_shifts == 1:
                busy = self._add_trip(proctor, day, columns)
            else:
                busy = self._add_long_day(proctor, columns, shifts_lacking)
            if exactly and busy and busy != columns:
                terms = [(column, -1) for column in columns]
                self._program.weighted([(busy[0], shifts_lacking), *terms], 0)
            counting += busy
        return counting

    def _add_long_day(self, proctor: int, columns: list[int], shifts: int) -> list[int]:
        """A column that is 1 if so many of a day's columns are worked; none if they can't be."""
        most = self._window.most_shifts_on(proctor, columns)
        if most < shifts:
            return []
        long_day = self._program.column(whole=True)
        fewer = shifts - 1
        self._program.at_most_with_switch(columns, fewer, switch=long_day, extra=most - fewer)
        return [long_day]

    def _add_trip(self, proctor: int, day: int, columns: list[int]) -> list[int]:
        exclusive_sets = list(self._exclusions.exclusive_sets(columns))
        if len(exclusive_sets) == 1:
            # Only one of the day's shifts can be worked, so the shifts count the trip themselves.
            return columns
        trip = self._program.column()
        self._trip_column[proctor, day] = trip
        for exclusive in exclusive_sets:
            self._program.at_most(exclusive, 0, [trip])
        most = self._window.most_shifts_on(proctor, columns)
        if most < self._exclusions.most_shifts_among(columns):
            self._program.at_most_with_switch(columns, 0, switch=trip, extra=most)
        return [trip]

    def add_pairs(
        self, penalty: PerPair, proctor: int, days: ColumnsByDay, *, exactly: bool
    ) -> list[int]:
        """The columns that count the times that a proctor works in both of two parts of a day.

        If trips are counted too, add them first: their columns make these rows tighter.
        """
        counting = []
        first_days = self._days_with_posts_tomorrow if penalty.overnight else list(days)
        for day in first_days:
            if penalty.overnight:
                second_day = day + 1
                trip = None
            else:
                second_day = day
                trip = self._trip_column.get((proctor, day))
            first = self._parts[penalty.first].work(proctor, days, day)
            second = self._parts[penalty.second].work(proctor, days, second_day)
            counting += self._add_both(first, second, trip=trip, exactly=exactly)
        return counting

    def _add_both(self, one: _Work, other: _Work, *, trip: int | None, exactly: bool) -> list[int]:
        """Columns whose sum is 1 if the proctor works in both parts of a day, `one` and `other`.

        There are none if the window can't affect that. `trip` is the column of the trip that both
        parts belong to, if there is such a column.
        """
        if not one.possible or not other.possible:
            return []
        undecided = [work.columns for work in (one, other) if not work.certain]
        if not undecided:
            return []
        if len(undecided) == 2 and self._exclusions.exclude_each_other(*undecided):
            return []
        exclusive_sets = [list(self._exclusions.exclusive_sets(columns)) for columns in undecided]
        if len(undecided) == 1 and len(exclusive_sets[0]) == 1:
            # One part is certain to be worked, and only one shift can be worked in the other.
            return undecided[0]
        return [self._add_both_column(undecided, exclusive_sets, trip=trip, exactly=exactly)]

    def _add_both_column(
        self,
        undecided: list[list[int]],
        exclusive_sets: list[list[list[int]]],
        *,
        trip: int | None,
        exactly: bool,
    ) -> int:
        """A new column that is 1 if a shift is worked in each of one or two parts of a day.

        For each part, `undecided` holds its shift columns, and `exclusive_sets` the sets of those
        columns of which only one can be worked.
        """
        both = self._program.column()
        for one_set_of_each in product(*exclusive_sets):
            shifts = list(chain.from_iterable(one_set_of_each))
            if trip is None:
                self._program.at_most(shifts, len(undecided) - 1, [both])
            else:
                # The trip takes the place of a constant 1. Otherwise, with fractions allowed, half
                # a trip could hold half a morning and half an evening at no cost.
                self._program.at_most(shifts, len(undecided) - 2, [both, trip])
        if exactly:
            for columns in undecided:
                self._program.at_most([both], 0, columns)
        return both
