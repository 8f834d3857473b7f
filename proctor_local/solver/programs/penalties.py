"""The score, as costs and rows added to a window's program."""

from itertools import pairwise, product

import numpy as np

from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY
from proctor_local.solver.arrays.scoring import (
    EVENING_MORNING,
    SHIFTS,
    SPLIT,
    THREE_SHIFT_DAY,
    TWO_HOUR,
    Scorer,
)
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.programs.highs import INFINITY
from proctor_local.solver.programs.window import ScheduleWindow

# How far from its centre a count's square has a corner. In between, it is a little too high.
_CORNERS = {
    SHIFTS: (1, 2, 3, 4, 6, 8, 12),
    TWO_HOUR: (1, 2, 3, 5),
    SPLIT: (1, 2, 4),
    EVENING_MORNING: (1, 2, 4),
}
# A day's morning or evening for one person: True if worked already, or else the columns for it.
_Half = bool | list[int]


class Penalties:
    """Each count of each person is a run of steps, each dearer than the one before.

    With `sliding`, a class's centre for a count can move as well: it has a column, the class's
    level, and the steps are measured from that.
    """

    def __init__(
        self, window: ScheduleWindow, scorer: Scorer, targets: Targets, *, sliding: bool = False
    ) -> None:
        self._window, self._scorer, self._targets = window, scorer, targets
        problem = window.problem
        self._class_of: Ints = problem.in_class.argmax(axis=0)
        self._base, self._now = scorer.counts(window.rest), scorer.counts(window.schedule)
        self._floor = self._base.copy()
        self.slides: Bools = np.zeros(scorer.spread_price.shape, dtype=bool)
        """Classes by counts: which have a level."""
        if sliding:
            present = problem.in_class[:, list(window.columns_of)].any(axis=1, keepdims=True)
            self.slides = (scorer.spread_price > 0) & present
            self.slides[:, SHIFTS] &= not problem.recommended
        self._level_column = np.zeros(self.slides.shape, dtype=np.int64)
        self._level_column[self.slides] = [
            window.program.column(upper=INFINITY) for _ in range(self.slides.sum())
        ]
        self.level_columns: Ints = self._level_column[self.slides]
        self._sliding: Bools = np.zeros(self._base.shape, dtype=bool)

        working = window.rest != EMPTY
        halves = problem.morning, problem.evening
        self._worked = problem.per_day(working)
        self._worked_halves = [problem.per_day(working & half) > 0 for half in halves]
        self._in_half = [half[window.period].tolist() for half in halves]
        self._two_hour = window.post_sets.two_hour[window.post_set].tolist()
        self._steps: list[tuple[int, int, int, int, int]] = []
        self._other_costs: dict[int, float] = {}
        for proctor in window.columns_of:
            if problem.part_time[proctor]:
                self._add_part_timer(proctor)
            elif scorer.idle:
                self._add_full_timer(proctor)
        window.program.add_costs(self._other_costs, self._other_costs.values())
        table = np.array(self._steps, dtype=np.int64).reshape(-1, 5).T
        self.columns, self._who, self._which, self._start, self._width = table
        levels = scorer.membership.T @ self.levels_near(targets.centre)
        window.program.add_costs(self.columns.tolist(), self.costs(targets, levels).tolist())

    def levels_near(self, centres: Floats) -> Floats:
        """Classes by counts."""
        return np.asarray(
            np.round(self._scorer.membership @ centres / self._scorer.class_size) * self.slides
        )

    def costs(self, targets: Targets, levels: Floats) -> Floats:
        """The costs of `columns`, for targets whose centres go with these levels (by proctor)."""
        cell = self._who, self._which
        slope = 2 * (self._start + levels[cell] - targets.centre[cell]) + self._width
        return np.asarray(targets.price[cell] + targets.stiffness[cell] * slope)

    def counts(self, values: Floats) -> Floats:
        """Everyone's counts in a solution, which may be fractional."""
        levels = values[self._level_column][self._class_of] * self._sliding
        counts: Floats = self._floor + levels
        np.add.at(counts, (self._who, self._which), values[self.columns])
        return counts

    def other_costs(self, values: Floats) -> float:
        """Of a solution's new three-shift days, its trips and its idle full-timers."""
        idle = self._scorer.idle * self._scorer.idle_periods(self._window.rest)
        trips = self._scorer.trip * self._scorer.trips(self._window.rest)
        return float(
            idle + trips + sum(cost * values[column] for column, cost in self._other_costs.items())
        )

    def _add_part_timer(self, proctor: int) -> None:
        window = self._window
        days, columns = window.columns_by_day(proctor), window.columns_of[proctor]

        def half(which: int, day: int) -> _Half:
            if self._worked_halves[which][proctor, day]:
                return True
            return [column for column in days.get(day, ()) if self._in_half[which][column]]

        nights = [
            n
            for n in np.flatnonzero(window.problem.next_is_tomorrow).tolist()
            if n in days or n + 1 in days
        ]
        trips = {day: self._add_trip(proctor, day, that_day) for day, that_day in days.items()}
        pairs: dict[int, list[tuple[_Half, _Half, int | None]]] = {
            SPLIT: [(half(0, day), half(1, day), trips[day]) for day in days],
            EVENING_MORNING: [(half(1, night), half(0, night + 1), None) for night in nights],
        }
        for count, halves in pairs.items():
            exactly = self._could_pay(proctor, count)
            self._add_count(
                proctor, count, [c for pair in halves for c in self._both(*pair, exactly)]
            )
        self._add_count(proctor, TWO_HOUR, [column for column in columns if self._two_hour[column]])
        self._add_count(proctor, SHIFTS, list(columns))
        for day, that_day in days.items():
            self._add_long_day(proctor, day, that_day)

    def _add_trip(self, proctor: int, day: int, columns: list[int]) -> int | None:
        """The column that says whether they come in, if that is still open and takes one."""
        if not self._scorer.trip or self._worked[proctor, day]:
            return None
        window, program = self._window, self._window.program
        sets = list(window.exclusive_sets(columns))
        if len(sets) == 1:
            self._other_costs.update(dict.fromkeys(columns, self._scorer.trip))
            return None
        trip = program.column()
        self._other_costs[trip] = self._scorer.trip
        for exclusive in sets:
            program.at_most(exclusive, 0, [trip])
        if (most := window.most_shifts_on(proctor, columns)) < window.most_shifts_among(columns):
            program.weighted([*((column, 1) for column in columns), (trip, -most)], 0)
        return trip

    def _could_pay(self, proctor: int, count: int) -> bool:
        """Whether one more may well save more in spread than it costs, so be worth inventing."""
        spread_price = self._scorer.spread_price[self._class_of[proctor], count]
        return bool(self._targets.price[proctor, count] < 0.7 * spread_price)

    def _both(self, one: _Half, other: _Half, trip: int | None, exactly: bool) -> list[int]:
        """Columns whose sum is 1 if both halves are worked, unless that is settled already."""
        if not one or not other or one is other is True:
            return []
        window, program = self._window, self._window.program
        halves = [half for half in (one, other) if isinstance(half, list)]
        if halves[1:] and window.exclude_each_other(*halves):
            return []
        choices = [list(window.exclusive_sets(half)) for half in halves]
        if len(halves) == len(choices[0]) == 1:
            return halves[0]
        both = program.column()
        for sets in product(*choices):
            worked = [column for columns in sets for column in columns]
            # Half a trip can't hold half a morning and half an evening for nothing.
            unless = [both] if trip is None else [both, trip]
            program.at_most(worked, len(halves) - len(unless), unless)
        for half in halves if exactly else ():
            program.at_most([both], 0, half)
        return [both]

    def _add_long_day(self, proctor: int, day: int, columns: list[int]) -> None:
        window, program = self._window, self._window.program
        spare = SHIFTS_A_DAY - int(self._worked[proctor, day])
        most = window.most_shifts_on(proctor, columns)
        if 0 <= spare < most:
            long_day = program.column(whole=True)
            self._other_costs[long_day] = self._targets.price[proctor, THREE_SHIFT_DAY]
            program.row(-INFINITY, columns, [long_day], spare)
            program.factors[-1] = spare - most

    def _add_count(self, proctor: int, count: int, columns: list[int]) -> None:
        program, group = self._window.program, (self._class_of[proctor], count)
        base, centre = int(self._base[proctor, count]), round(self._targets.centre[proctor, count])
        away = int(self._now[proctor, count]) - centre
        corners = {
            0,
            *_CORNERS[count],
            *(-far for far in _CORNERS[count]),
            away - 1,
            away,
            away + 1,
        }
        level = []
        if self.slides[group]:
            reach = self._window.problem.shape[1] + 12
            edges = sorted({-reach, *corners, reach})
            level = [int(self._level_column[group])]
            program.costs[level[0]] += self._targets.price[proctor, count]
            self._sliding[proctor, count] = True
        elif columns:
            top = base + len(columns)
            edges = sorted(
                {base, *(min(top, max(base, centre + corner)) for corner in corners), top}
            )
        else:
            return
        steps = []
        for start, stop in pairwise(edges):
            steps.append(program.column(upper=stop - start))
            self._steps.append((steps[-1], proctor, count, start, stop - start))
        self._floor[proctor, count] = edges[0]
        program.row(edges[0] - base, columns, [*steps, *level], edges[0] - base)

    def _add_full_timer(self, proctor: int) -> None:
        """Shifts never overlap, so each takes its own periods off the idle ones."""
        window = self._window
        columns = window.columns_of[proctor]
        open_before = np.concatenate([[0], np.cumsum(window.problem.open_to[proctor])])
        runs_until = window.post_sets.runs_until[window.post_set[columns]]
        covered = open_before[runs_until] - open_before[window.period[columns]]
        self._other_costs.update(zip(columns, (-self._scorer.idle * covered).tolist(), strict=True))
