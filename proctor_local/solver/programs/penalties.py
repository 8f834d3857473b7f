"""The score, as costs and rows added to a window's program.

A program is a problem for HiGHS, in which columns are variables and rows are constraints. A window
is the part of a schedule that the program may change, and `window.rest` is the schedule outside it.
`arrays.scoring` explains count, spread and centre. "Proctors by counts" is an array's shape.

`Targets` prices each count of each part-timer, such as their split shifts, by a parabola about a
centre. A program must be linear, so the count's range is cut into "segments". Each segment is a
column whose cost is the parabola's slope across it. Later ones cost more, so they fill in order.

A "level" is the number that a class's members should each have of a count. Where a count "slides",
its level is a column, and the whole class's segments are measured from that column. Changing the
level then moves the centre for the whole class, without a new program.
"""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from proctor_local.domain.score.shapes import PenaltyRule, PerBusyDay, PerPair, PerShift
from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.counting import PenaltyCounter
from proctor_local.solver.arrays.scoring import Scorer
from proctor_local.solver.arrays.targets import Targets
from proctor_local.solver.programs.day_patterns import ColumnsByDay, DayPatterns
from proctor_local.solver.programs.highs import INFINITY
from proctor_local.solver.programs.window import ScheduleWindow

# The distances on either side of a count's centre at which two segments meet. The cost is exact at
# these corners, and a little too high in between. People differ most in their numbers of shifts.
_CORNERS_FOR_SHARES = (1, 2, 3, 4, 6, 8, 12)
_CORNERS_FOR_SHIFTS = (1, 2, 3, 5)
_CORNERS_FOR_PATTERNS = (1, 2, 4)

_LEAST_DETERRENT_PRICE = 0.7
"""The least price of a count, as a share of its spread's price, that deters overcounting.

At a lower price, one more of the count may save more in spread than it costs. A program would then
gain by counting, say, a split shift that nobody works.
"""


class _Segment(NamedTuple):
    """A column for the part of one proctor's count from `start` to `start + width`."""

    column: int
    proctor: int
    count_index: int
    start: int
    """Measured from the class's level if the count has one, and otherwise from 0."""
    width: int


class Penalties:
    """Adds the penalties to a window's program, and reads them back from its solutions."""

    slides: Bools
    """Classes by counts: whether the count has a level."""
    level_columns: Ints
    """The column of each level, in the order of the true entries of `slides`."""
    columns: Ints
    """The column of each segment."""

    def __init__(
        self, window: ScheduleWindow, scorer: Scorer, targets: Targets, *, sliding: bool = False
    ) -> None:
        """Adds every penalty but that for open seats, which `reward_closing_gaps` stands for.

        With `sliding`, a count gets a level in each class that has members in the window, if its
        spread has a price and is measured from the class's mean.
        """
        self._window = window
        self._scorer = scorer
        self._targets = targets
        self._class_of: Ints = window.problem.in_class.argmax(axis=0)
        """By proctor. A full-timer's is meaningless."""

        # These four are proctors by counts.
        self._counts_outside = scorer.counts(window.rest)
        self._present_counts = scorer.counts(window.schedule)
        self._first_segment_start = self._counts_outside.copy()
        self._has_level: Bools = np.zeros(self._counts_outside.shape, dtype=bool)

        self._segments: list[_Segment] = []
        self._other_costs: dict[int, float] = defaultdict(float)
        """By column: the costs that have no spread, and so need no segments."""
        self._patterns = DayPatterns(window)

        self._add_levels(sliding)
        for proctor in window.columns_of:
            self._add_proctor(proctor)
        window.program.add_costs(self._other_costs.keys(), self._other_costs.values())

        table = np.array(self._segments, dtype=np.int64).reshape(-1, len(_Segment._fields))
        self.columns, people, counts, self._segment_start, self._segment_width = table.T
        self._segment_cells = (people, counts)
        """Picks each segment's entry out of an array of proctors by counts."""
        levels = scorer.membership.T @ self.levels_near(targets.centre)
        window.program.add_costs(self.columns.tolist(), self.costs(targets, levels).tolist())

    def levels_near(self, centres: Floats) -> Floats:
        """Classes by counts: the mean of the class's `centres`, rounded, or 0 for no level."""
        return np.asarray(np.round(self._scorer.class_means(centres)) * self.slides)

    def costs(self, targets: Targets, levels: Floats) -> Floats:
        """The cost of each of `columns` under these targets, if the levels have these values.

        `levels` is proctors by counts, so each proctor has their class's levels. A count of n costs
        `price * n + stiffness * (n - centre) ** 2`, and a segment costs the slope of that.
        """
        cells = self._segment_cells
        start_from_centre = self._segment_start + levels[cells] - targets.centre[cells]
        slope_of_square = 2 * start_from_centre + self._segment_width
        return np.asarray(targets.price[cells] + targets.stiffness[cells] * slope_of_square)

    def counts(self, values: Floats) -> Floats:
        """Proctors by counts, in a solution that gives each column one of `values`, whole or not.

        What the solution adds to a count with no priced spread is left out. `other_costs` has it.
        """
        levels = values[self._level_column][self._class_of] * self._has_level
        counts: Floats = self._first_segment_start + levels
        np.add.at(counts, self._segment_cells, values[self.columns])
        return counts

    def other_costs(self, values: Floats) -> float:
        """The points for a solution's penalties, as far as `counts` doesn't account for them."""
        inside = sum(cost * values[column] for column, cost in self._other_costs.items())
        return float(self._scorer.other_points(self._window.rest) + inside)

    def _add_levels(self, sliding: bool) -> None:
        window = self._window
        self.slides = np.zeros(self._scorer.spread_price.shape, dtype=bool)
        if sliding:
            members_in_window = window.problem.in_class[:, list(window.columns_of)]
            class_is_present = members_in_window.any(axis=1, keepdims=True)
            from_mean = ~self._scorer.from_fair_share
            self.slides = (self._scorer.spread_price > 0) & class_is_present & from_mean
        columns = [window.program.column(upper=INFINITY) for _ in range(self.slides.sum())]
        self.level_columns = np.array(columns, dtype=np.int64)
        self._level_column = np.zeros(self.slides.shape, dtype=np.int64)
        """Classes by counts: the column of the level, where there is one."""
        self._level_column[self.slides] = self.level_columns

    def _add_proctor(self, proctor: int) -> None:
        """Adds each penalty that costs the proctor anything."""
        scorer = self._scorer
        days = self._window.columns_by_day(proctor)
        # Trips are among the other penalties, and `DayPatterns` wants them first.
        for counter in scorer.other_counters:
            self._add_price(counter, proctor, days)
        for count, counter in enumerate(scorer.counters):
            spread_price = scorer.spread_price[self._class_of[proctor], count]
            if spread_price and scorer.problem.part_time[proctor]:
                exactly = self._might_gain_by_overcounting(proctor, count)
                terms = self._count_terms(counter.penalty, proctor, days, exactly=exactly)
                self._add_count(proctor, count, terms)
            else:
                self._add_price(counter, proctor, days)

    def _add_price(self, counter: PenaltyCounter, proctor: int, days: ColumnsByDay) -> None:
        """Adds a penalty that has no spread to pay for, as plain costs."""
        price = float(counter.price[proctor])
        if price:
            terms = self._count_terms(counter.penalty, proctor, days, exactly=False)
            for column, amount in terms.items():
                self._other_costs[column] += price * amount

    def _count_terms(
        self, penalty: PenaltyRule, proctor: int, days: ColumnsByDay, *, exactly: bool
    ) -> dict[int, int]:
        """By column: what it adds to a proctor's count of a penalty. Columns are added as needed.

        With `exactly`, further rows stop the count from exceeding what the proctor works.
        """
        if isinstance(penalty, PerShift):
            window = self._window
            columns = window.columns_of[proctor]
            posts = window.post_sets.post[window.post_set[columns.start : columns.stop]]
            amounts = window.problem.shift_amounts[penalty].at(proctor, posts).tolist()
            return {column: each for column, each in zip(columns, amounts, strict=True) if each}
        if isinstance(penalty, PerBusyDay):
            counting = self._patterns.add_busy_days(penalty, proctor, days, exactly=exactly)
        else:
            assert isinstance(penalty, PerPair)
            counting = self._patterns.add_pairs(penalty, proctor, days, exactly=exactly)
        return dict.fromkeys(counting, 1)

    def _might_gain_by_overcounting(self, proctor: int, count: int) -> bool:
        """Whether the program might gain by raising a count above what the proctor really works."""
        spread_price = self._scorer.spread_price[self._class_of[proctor], count]
        return bool(self._targets.price[proctor, count] < _LEAST_DETERRENT_PRICE * spread_price)

    def _add_count(self, proctor: int, count: int, terms: dict[int, int]) -> None:
        """Adds the segments of one proctor's count. `terms` says what each column adds to it."""
        program = self._window.program
        proctor_class = self._class_of[proctor]
        outside = int(self._counts_outside[proctor, count])
        least = outside + sum(amount for amount in terms.values() if amount < 0)
        most = outside + sum(amount for amount in terms.values() if amount > 0)
        levels = []
        if self.slides[proctor_class, count]:
            level = int(self._level_column[proctor_class, count])
            levels.append(level)
            program.costs[level] += self._targets.price[proctor, count]
            self._has_level[proctor, count] = True
            edges = self._edges_from_level(proctor, count)
        elif terms:
            edges = self._edges_between(proctor, count, least, most)
        else:
            return
        segments = []
        for start, stop in pairwise(edges):
            segment = program.column(upper=stop - start)
            segments.append(segment)
            self._segments.append(_Segment(segment, proctor, count, start, stop - start))
        self._first_segment_start[proctor, count] = edges[0]
        # The count is both `outside + sum(terms)` and `level + edges[0] + sum(segments)`.
        program.equal(terms | dict.fromkeys(segments + levels, -1), edges[0] - outside)

    def _edges_from_level(self, proctor: int, count: int) -> list[int]:
        """The ends of a count's segments, measured from its level. They span any possible count."""
        problem = self._window.problem
        penalty = self._scorer.counters[count].penalty
        most_per_shift = 1
        if isinstance(penalty, PerShift):
            most_per_shift = problem.shift_amounts[penalty].largest
        reach = most_per_shift * problem.shape[1] + max(_CORNERS_FOR_SHARES)
        return sorted({-reach, reach} | self._corners(proctor, count))

    def _edges_between(self, proctor: int, count: int, least: int, most: int) -> list[int]:
        """The ends of the segments of a count that has no level and ranges from least to most."""
        centre = self._whole_centre(proctor, count)
        corners = (centre + corner for corner in self._corners(proctor, count))
        return sorted({least, most} | {corner for corner in corners if least < corner < most})

    def _corners(self, proctor: int, count: int) -> set[int]:
        """Where a count's cost is exact, measured from its centre.

        The present count and its neighbours are included, so that small changes are priced exactly.
        """
        present = int(self._present_counts[proctor, count]) - self._whole_centre(proctor, count)
        corners = {0, present - 1, present, present + 1}
        for distance in _corner_distances(self._scorer.counters[count].penalty):
            corners.update((-distance, distance))
        return corners

    def _whole_centre(self, proctor: int, count: int) -> int:
        return round(float(self._targets.centre[proctor, count]))


def _corner_distances(penalty: PenaltyRule) -> tuple[int, ...]:
    if penalty.from_fair_share:
        return _CORNERS_FOR_SHARES
    if isinstance(penalty, PerShift):
        return _CORNERS_FOR_SHIFTS
    return _CORNERS_FOR_PATTERNS
