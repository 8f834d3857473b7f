"""The columns and rows that count the patterns in a part-timer's days, for a window's program.

The patterns are trips (days on which the proctor comes in), split shifts (a morning and an evening
of one day), evenings followed by a morning, and days with three shifts.
"""

from collections.abc import Mapping
from itertools import chain, product
from typing import NamedTuple

import numpy as np

from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.solver.arrays.basics import Bools
from proctor_local.solver.arrays.problem import EMPTY
from proctor_local.solver.programs.window import ScheduleWindow

ColumnsByDay = Mapping[int, list[int]]
"""One proctor's shift columns, by the index of their day."""


class _Work(NamedTuple):
    """What one proctor does, or could do, in one morning or one evening."""

    certain: bool
    """Whether the proctor has a shift then that is outside the window."""
    columns: list[int]
    """The window's shift columns for that time."""

    @property
    def possible(self) -> bool:
        return self.certain or bool(self.columns)


class _PartOfDay:
    """The mornings of a window, or its evenings."""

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
        self._mornings = _PartOfDay(window, problem.morning)
        self._evenings = _PartOfDay(window, problem.evening)
        self._days_with_posts_tomorrow: list[int] = np.flatnonzero(
            problem.next_is_tomorrow
        ).tolist()
        self._trip_column: dict[tuple[int, int], int] = {}
        """By proctor and day, where a trip has a column of its own."""

    def add_trips(self, proctor: int, days: ColumnsByDay) -> list[int]:
        """The columns that count the days on which a proctor comes in."""
        counting = []
        for day, columns in days.items():
            if not self._shifts_outside[proctor, day]:
                counting += self._add_trip(proctor, day, columns)
        return counting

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

    def add_splits(self, proctor: int, days: ColumnsByDay, *, exactly: bool) -> list[int]:
        """The columns that count the days on which a proctor works the morning and the evening.

        If trips are counted too, add them first: their columns make these rows tighter.
        """
        counting = []
        for day in days:
            morning = self._mornings.work(proctor, days, day)
            evening = self._evenings.work(proctor, days, day)
            trip = self._trip_column.get((proctor, day))
            counting += self._add_both(morning, evening, trip=trip, exactly=exactly)
        return counting

    def add_evening_mornings(self, proctor: int, days: ColumnsByDay, *, exactly: bool) -> list[int]:
        """The columns that count the times that a proctor works an evening and the next morning."""
        counting = []
        for day in self._days_with_posts_tomorrow:
            if day in days or day + 1 in days:
                evening = self._evenings.work(proctor, days, day)
                morning = self._mornings.work(proctor, days, day + 1)
                counting += self._add_both(evening, morning, trip=None, exactly=exactly)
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

    def add_three_shift_days(self, proctor: int, days: ColumnsByDay) -> list[int]:
        """The columns that count the days on which a proctor works three shifts or more."""
        counting = []
        for day, columns in days.items():
            unpenalised = SHIFTS_A_DAY - int(self._shifts_outside[proctor, day])
            most = self._window.most_shifts_on(proctor, columns)
            if 0 <= unpenalised < most:
                long_day = self._program.column(whole=True)
                self._program.at_most_with_switch(
                    columns, unpenalised, switch=long_day, extra=most - unpenalised
                )
                counting.append(long_day)
        return counting
