"""A window of a schedule (some people, some periods, or all) as a mixed-integer program.

A column says that a proctor works a post set, or one of several that are alike to them. Rooms are
dealt out afterwards: the program only makes sure that they can be.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import repeat
from math import gcd

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Floats, Ints, distinct
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY
from proctor_local.solver.programs.bit_sets import members_of
from proctor_local.solver.programs.highs import Program
from proctor_local.solver.programs.room_rows import leave_rooms


class ScheduleWindow:
    """The hard rules, for the `free` cells of a schedule. The other cells stay as they are.

    A carpool's cells in a period must be free together, or not at all.
    """

    def __init__(
        self,
        post_sets: PostSets,
        schedule: Ints,
        free: Bools | bool = True,
        *,
        offered: Bools | None = None,
        withheld: Ints | int = 0,
        staying_columns: bool = False,
    ) -> None:
        """`offered` (proctors by post_sets) narrows the choices, and `withheld` the seats by post.

        With `staying_columns`, staying in one's room has a column of its own.
        """
        self.post_sets, self.problem, self.schedule = post_sets, post_sets.problem, schedule
        problem = self.problem
        self.free: Bools = ~problem.is_fixed & free
        self.rest: Ints = np.where(self.free, EMPTY, schedule)
        self.seats: Ints = np.maximum(0, problem.seats - problem.staffing(self.rest) - withheld)
        self._allowed = self._possible()
        people, post_set = self._options(offered)
        post = schedule[people, post_sets.period[post_set]]
        held = self._allowed[people, post] & (
            post_sets.option[people, post_sets.of_post[post]] == post_set
        )
        doubled = np.repeat(np.arange(len(people)), 1 + (held & staying_columns))
        self.people: Ints = people[doubled]
        self.post_set: Ints = post_set[doubled]
        """With `people`, what each of the program's first columns stands for."""
        self.period: Ints = post_sets.period[self.post_set]
        self.held: Bools = held[doubled]
        self.current: Bools = self.held & (np.diff(doubled, prepend=-1) > 0)
        """The columns that make up the schedule as it is."""
        self._stays: Bools = self.current & staying_columns
        self.program = Program()
        for _ in self.people:
            self.program.column(whole=True)
        self.program.objections = self._objections
        self._periods: list[int] = self.period.tolist()
        self._days: list[int] = problem.day_of[self.period].tolist()
        edges = np.searchsorted(self.people, np.arange(len(schedule) + 1)).tolist()
        self.columns_of = {
            p: range(edges[p], edges[p + 1]) for p in np.unique(self.people).tolist()
        }
        self._rivals: list[int] = []
        """For each column, the same person's columns that it excludes, as bits from their first."""
        self._first: list[int] = [edges[person] for person in self.people.tolist()]
        self._keep_gaps()
        self._keep_budgets()
        self._keep_carpools()
        for period in np.unique(self.period).tolist():
            self._leave_rooms_for(period)

    def _possible(self) -> Bools:
        """Proctors by posts: what the rest of the schedule leaves room for."""
        problem = self.problem
        allowed = np.zeros(problem.may_take.shape, dtype=bool)
        for period in np.flatnonzero(self.free.any(axis=0)).tolist():
            posts = problem.posts_in[period]
            allowed[:, posts] = problem.may_add(self.rest, period) & (self.seats[posts] > 0)
            allowed[~self.free[:, period], posts] = False
        return allowed

    def _options(self, offered: Bools | None) -> tuple[Ints, Ints]:
        post_sets = self.post_sets
        order = np.argsort(post_sets.of_post[:-1], kind="stable")
        starts = np.searchsorted(post_sets.of_post[order], np.arange(len(post_sets.all)))
        rows = np.flatnonzero(self.free.any(axis=1))
        possible = np.logical_or.reduceat(self._allowed[rows][:, order], starts, axis=1)
        people, post_set = np.nonzero(possible if offered is None else possible & offered[rows])
        options = np.unique(rows[people] * len(starts) + post_sets.option[rows[people], post_set])
        return options // len(starts), options % len(starts)

    def exclusive_sets(self, columns: Sequence[int]) -> Iterator[list[int]]:
        """The largest sets, among one person's columns, of which only one can be worked."""
        if not columns:
            return
        first, rivals = self._first[columns[0]], self._rivals

        def grown(members: list[int], able: int, tried: int) -> Iterator[list[int]]:
            if not able:
                yield from [] if tried else [members]
                return
            pivot = first + (able & -able).bit_length() - 1
            for bit in members_of(able & ~rivals[pivot]):
                own = rivals[first + bit]
                yield from grown([*members, first + bit], able & own, tried & own)
                able, tried = able ^ 1 << bit, tried | 1 << bit

        yield from grown([], sum(1 << column - first for column in columns), 0)

    def exclude_each_other(self, some: Sequence[int], others: Sequence[int]) -> bool:
        bits = sum(1 << column - self._first[column] for column in others)
        return all(self._rivals[column] & bits == bits for column in some)

    def most_shifts_among(self, columns: Sequence[int]) -> int:
        """Never too few, and exact where only overlaps are in the way."""
        sets, shared = 0, 0
        for column in sorted(columns):
            if not shared >> column - self._first[column] & 1:
                sets, shared = sets + 1, -1
            shared &= self._rivals[column]
        return sets

    def columns_by_day(self, proctor: int) -> dict[int, list[int]]:
        days = defaultdict(list)
        for column in self.columns_of[proctor]:
            days[self._days[column]].append(column)
        return days

    def most_shifts_on(self, proctor: int, columns: Sequence[int]) -> int:
        """Among some columns of one day, given their budgets too."""
        most = self.most_shifts_among(columns)
        for weight, span_of, left in self._budgets:
            spans, least = {span_of[column] for column in columns}, min(weight[c] for c in columns)
            if least and len(spans) == 1:
                most = min(most, left[proctor][spans.pop()] // least)
        return most

    def _keep_gaps(self) -> None:
        for columns in self.columns_of.values():
            own = self.post_set[columns]
            rivals = self.post_sets.conflict[np.ix_(own, own)] & ~np.eye(len(own), dtype=bool)
            self._rivals += _as_numbers(rivals)
            for exclusive in self.exclusive_sets(columns):
                self.program.at_most(exclusive, 1)

    def _keep_budgets(self) -> None:
        posts = self.post_sets.post[self.post_set]
        self._budgets: list[tuple[list[int], list[int], list[list[int]]]] = []
        for allowance in self.problem.allowances:
            weight, span_of = (
                allowance.weight[posts].tolist(),
                allowance.span_of[self.period].tolist(),
            )
            left = allowance.left(self.rest).tolist()
            self._budgets.append((weight, span_of, left))
            for proctor in (p for p in self.columns_of if allowance.limited[p]):
                spans = defaultdict(list)
                for column in filter(weight.__getitem__, self.columns_of[proctor]):
                    spans[span_of[column]].append(column)
                for span, columns in spans.items():
                    self._keep_budget(columns, [weight[c] for c in columns], left[proctor][span])

    def _keep_budget(self, columns: list[int], weights: list[int], left: int) -> None:
        """The same limit in whole shifts of each weight makes the relaxation more nearly whole."""
        if self.most_shifts_among(columns) * max(weights) <= left:
            return
        for unit in sorted({gcd(*weights), *weights}):
            heavy = [(c, w // unit) for c, w in zip(columns, weights, strict=True) if w >= unit]
            if unit == gcd(*weights) or left % unit:
                self.program.weighted(heavy, left // unit)

    def _keep_carpools(self) -> None:
        self.owed: list[int] = []
        """Columns that would join a carpool's locked member. They may be impossible to honour."""
        for members in self.problem.carpools:
            cells: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
            for member in members.tolist():
                for column in self.columns_of.get(member, ()):
                    cells[self._periods[column]][member].append(column)
            for period, riders in cells.items():
                first, *others = riders.values()
                if self.problem.is_fixed[members, period].any():
                    self.owed += [column for columns in riders.values() for column in columns]
                elif len(riders) < len(members):
                    self.program.at_most([c for columns in riders.values() for c in columns], 0)
                else:
                    for columns in others:
                        self.program.row(0, first, columns, 0)

    def _may_sit(self, columns: Ints, posts: Ints) -> Bools:
        """Columns by posts, all of one period."""
        people, post_sets = self.people[columns, None], self.post_sets
        own = post_sets.option[people, post_sets.of_post[posts]] == self.post_set[columns, None]
        stays = self.schedule[people, self.period[columns, None]] == posts
        return np.asarray(
            self._allowed[people, posts] & own & (stays | ~self._stays[columns, None])
        )

    def _leave_rooms_for(self, period: int) -> None:
        columns = np.flatnonzero(self.period == period)
        posts = np.arange(len(self.seats))[self.problem.posts_in[period]]
        may_sit = self._may_sit(columns, posts)
        pools, pool_of = distinct(_as_numbers(may_sit.T))
        seats = np.bincount(pool_of, self.seats[posts]).astype(int).tolist()
        by_choice: dict[int, list[int]] = defaultdict(list)
        people: dict[int, int] = defaultdict(int)
        choices = _as_numbers(may_sit[:, pools])
        for column, who, choice in zip(
            columns.tolist(), self.people[columns].tolist(), choices, strict=True
        ):
            by_choice[choice].append(column)
            people[choice] |= 1 << who
        leave_rooms(self.program, by_choice, people, seats)

    def reward_seats(self, per_seat: float, per_owed: float) -> None:
        self.program.add_costs(range(len(self.people)), repeat(-per_seat))
        self.program.add_costs(self.owed, repeat(-per_owed))

    def _rooms_for(self, columns: Ints) -> Ints | None:
        """For the chosen columns of one period, moving as few people as it can."""
        people, period = self.people[columns], self.period[columns[0]]
        posts = np.arange(len(self.seats))[self.problem.posts_in[period]]
        seats = np.repeat(posts, self.seats[posts])
        stays = self.schedule[people, period][:, None] == seats
        return deal_seats(self.problem, people, seats, self._may_sit(columns, seats), stays * 1.0)

    def _chosen(self, values: Floats) -> list[Ints]:
        chosen = np.flatnonzero(values[: len(self.people)] > 0.5)
        return [chosen[self.period[chosen] == period] for period in np.unique(self.period[chosen])]

    def _objections(self, values: Floats) -> Iterator[list[int]]:
        """Columns that can't all be worked, because two of their people would share a room."""
        for columns in self._chosen(values) if self.problem.apart else ():
            there = set(self.people[columns].tolist())
            if any(map(there.issuperset, self.problem.apart)) and self._rooms_for(columns) is None:
                for column in columns.tolist():
                    fewer = columns[columns != column]
                    columns = fewer if self._rooms_for(fewer) is None else columns
                yield columns.tolist()

    def schedule_from(self, values: Floats) -> Ints:
        schedule = self.rest.copy()
        for columns in self._chosen(values):
            posts = self._rooms_for(columns)
            assert posts is not None, "These people were promised a seat each."
            schedule[self.people[columns], self.period[columns]] = posts
        return schedule


def _as_numbers(rows: Bools) -> list[int]:
    """Each row as the bits of a number."""
    return [int.from_bytes(bytes(row), "little") for row in np.packbits(rows, 1, "little")]
