"""A window of a schedule (some people, some periods, or all) as a mixed-integer program.

A column says that a proctor works a sitting. Rooms are dealt out afterwards: the program only
makes sure, with a small flow for each sitting, that they can be.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import repeat

import numpy as np

from proctor_local.solver.highs import INFINITY, Program
from proctor_local.solver.problem import EMPTY, Bools, Floats, Ints
from proctor_local.solver.sittings import Sitting, Sittings, deal


class Window:
    """The hard rules, for the `free` cells of a schedule. The other cells stay as they are.

    A carpool's cells in a period must be free together, or not at all.
    """

    def __init__(
        self,
        sittings: Sittings,
        schedule: Ints,
        free: Bools | bool = True,
        *,
        offered: Bools | None = None,
        withheld: Ints | int = 0,
        tell_stayers: bool = False,
    ) -> None:
        """`offered` (proctors by sittings) narrows the choices, and `withheld` the seats by post.

        With `tell_stayers`, staying in one's room has a column of its own.
        """
        self.sittings, self.problem, self.schedule = sittings, sittings.problem, schedule
        problem = self.problem
        self.free: Bools = ~problem.is_fixed & free
        self.rest: Ints = np.where(self.free, EMPTY, schedule)
        self.seats: Ints = np.maximum(0, problem.seats - problem.staffing(self.rest) - withheld)
        options = self._possible() if offered is None else self._possible() & offered
        people, sitting = np.nonzero(options)
        post = schedule[people, sittings.period[sitting]]
        held = (sittings.of_post[post] == sitting) & problem.may_take[people, post]
        doubled = np.repeat(np.arange(len(people)), 1 + (held & tell_stayers))
        self.people: Ints = people[doubled]
        self.sitting: Ints = sitting[doubled]
        """With `people`, what each of the program's first columns stands for."""
        self.period: Ints = sittings.period[self.sitting]
        self.same_sitting: Bools = held[doubled]
        self.current: Bools = self.same_sitting & (np.diff(doubled, prepend=-1) > 0)
        """The columns that make up the schedule as it is."""
        self._stays: Bools = self.current & tell_stayers
        self.program = Program()
        for _ in self.people:
            self.program.column(whole=True)
        self.busy_until: list[int] = sittings.busy_until[self.sitting].tolist()
        self._periods: list[int] = self.period.tolist()
        edges = np.searchsorted(self.people, np.arange(len(schedule) + 1)).tolist()
        self.columns_of = {
            p: range(edges[p], edges[p + 1]) for p in np.unique(self.people).tolist()
        }
        self._keep_limits()
        self._keep_carpools()
        for number in np.unique(self.sitting).tolist():
            self._leave_rooms_for(number)

    def _possible(self) -> Bools:
        """Proctors by sittings: what the rest of the schedule leaves room for."""
        problem, sittings = self.problem, self.sittings
        working = self.rest != EMPTY
        self.left_today = problem.day_limit - problem.per_day(working)
        self.shifts_left = problem.max_shifts - working.sum(axis=1)
        cells, next_shift = problem.room_for_more(self.rest)
        cells &= self.free
        fits = next_shift[:, sittings.period] >= sittings.busy_until
        return np.asarray(sittings.may_take & cells[:, sittings.period] & fits)

    def exclusive_sets(self, columns: Sequence[int]) -> Iterator[list[int]]:
        """The largest sets, among one person's columns, whose shifts all overlap each other."""
        active: list[int] = []
        for column in columns:
            still = [other for other in active if self.busy_until[other] > self._periods[column]]
            if len(still) < len(active):
                yield active
            active = [*still, column]
        if active:
            yield active

    def most_shifts_among(self, columns: Sequence[int]) -> int:
        shifts = free_from = 0
        for column in sorted(columns, key=self.busy_until.__getitem__):
            if self._periods[column] >= free_from:
                shifts, free_from = shifts + 1, self.busy_until[column]
        return shifts

    def by_day(self, proctor: int) -> dict[int, list[int]]:
        days = defaultdict(list)
        for column in self.columns_of[proctor]:
            days[int(self.problem.day_of[self._periods[column]])].append(column)
        return days

    def _keep_limits(self) -> None:
        for proctor, columns in self.columns_of.items():
            for overlapping in self.exclusive_sets(columns):
                self.program.at_most(overlapping, 1)
            for day, that_day in self.by_day(proctor).items():
                if self.most_shifts_among(that_day) > self.left_today[proctor, day]:
                    self.program.at_most(that_day, self.left_today[proctor, day])
            if self.most_shifts_among(columns) > self.shifts_left[proctor]:
                self.program.at_most(columns, self.shifts_left[proctor])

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

    def _leave_rooms_for(self, number: int) -> None:
        """People with the same choice of pools flow to them, by way of those with less choice."""
        sitting, program = self.sittings.all[number], self.program
        seats = np.bincount(sitting.pool_of, self.seats[sitting.posts]).tolist()
        with_seats = sum(1 << pool for pool, count in enumerate(seats) if count)
        columns = np.flatnonzero(self.sitting == number)
        inflow: dict[int, list[int]] = defaultdict(list)
        for column, choice in zip(
            columns.tolist(), _choices(sitting, self.people[columns]), strict=True
        ):
            if self._stays[column]:
                post = self.schedule[self.people[column], sitting.period]
                choice = 1 << int(sitting.pool_of[np.searchsorted(sitting.posts, post)])
            inflow[choice & with_seats].append(column)
        program.at_most(inflow.pop(0, []), 0)
        choices = sorted(inflow, key=lambda choice: (-choice.bit_count(), choice))
        for index, choice in enumerate(choices):
            if choice.bit_count() == 1:
                continue
            narrower = next((c for c in choices[index + 1 :] if c & choice == c), 0)
            pools = [1 << pool for pool in range(len(seats)) if (choice & ~narrower) >> pool & 1]
            outflow = []
            for target in filter(None, [narrower, *pools]):
                outflow.append(program.column(upper=INFINITY))
                inflow[target].append(outflow[-1])
            program.row(-INFINITY, inflow[choice], outflow, 0)
        for pool, most in enumerate(seats):
            if inflow[1 << pool]:
                program.row(-INFINITY, inflow[1 << pool], (), most)

    def reward_seats(self, per_seat: float, per_owed: float) -> None:
        self.program.add_costs(range(len(self.people)), repeat(-per_seat))
        self.program.add_costs(self.owed, repeat(-per_owed))

    def schedule_from(self, values: Floats) -> Ints:
        """Deals out the rooms, moving as few people as it can."""
        schedule = self.rest.copy()
        chosen = values[: len(self.people)] > 0.5
        for number in np.unique(self.sitting[chosen]).tolist():
            sitting = self.sittings.all[number]
            people = self.people[chosen & (self.sitting == number)]
            seats = np.repeat(sitting.posts, self.seats[sitting.posts])
            stays = self.schedule[people, sitting.period][:, None] == seats
            schedule[people, sitting.period] = deal(self.problem, people, seats, stays * 1.0)
        return schedule


def _choices(sitting: Sitting, people: Ints) -> list[int]:
    """Each person's pools, as the bits of a number."""
    rows = np.packbits(sitting.pools[people], axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]
