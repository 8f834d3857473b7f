"""The columns that say which seats of a period are filled, for when not all of them can be.

People arrive in "pools": posts that exactly the same shifts could be seated in (see `room_rows`).
The seats of a pool that count alike towards the gaps share one column, which is the number filled.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.arrays.problem import StaffingProblem
from proctor_local.solver.programs.highs import Program


@dataclass
class SeatRanks:
    """Adds the columns for filled seats to a program, and keeps a list of what each is worth."""

    program: Program
    problem: StaffingProblem
    seats: Ints
    """By post: the seats that the program may fill."""
    in_empty_room: Bools
    """By post: whether it is in an exam room that has nobody unless the program sends someone."""
    rooms_staffed: dict[int, int] = field(default_factory=dict)
    """By column: the number of empty rooms that each unit of the column staffs."""
    shortfall_saved: dict[int, int] = field(default_factory=dict)
    """By column: the shortfall that each unit of the column saves."""

    def add_period(
        self, posts_by_pool: Mapping[int, list[int]], arriving: Mapping[int, list[int]]
    ) -> None:
        """Seats those who arrive in each pool. `arriving` has the columns that add up to them."""
        room_of = self.problem.room_of
        posts_in_room = Counter(room_of[post] for posts in posts_by_pool.values() for post in posts)
        columns_by_split_room = defaultdict(list)
        for pool, posts in posts_by_pool.items():
            columns = []
            # By whether a seat is the first of an empty room, and by its shortfall.
            alike: Counter[tuple[bool, int]] = Counter()
            for post in posts:
                seats = int(self.seats[post])
                shortfall = int(self.problem.shortfall[post])
                if not self.in_empty_room[post]:
                    alike[False, shortfall] += seats
                elif posts_in_room[room_of[post]] == 1:
                    alike[True, shortfall] += 1
                    alike[False, shortfall] += seats - 1
                else:
                    # The room has kept seats and ordinary ones, and either kind would staff it.
                    columns.append(self._add_seats(seats, shortfall, staffs_a_room=False))
                    columns_by_split_room[room_of[post]].append(columns[-1])
            for (is_first, shortfall), seats in alike.items():
                if seats:
                    columns.append(self._add_seats(seats, shortfall, staffs_a_room=is_first))
            self.program.row(0, arriving[pool], columns, 0)

        for columns in columns_by_split_room.values():
            is_staffed = self._add_seats(1, shortfall=0, staffs_a_room=True)
            self.program.at_most([is_staffed], 0, columns)

    def add_unranked(self, shift_columns: list[int]) -> None:
        """Takes each of these shifts to close the worst gap that an open seat can be.

        A search then moves no open seat into the shifts' period, which has no columns for seats.
        """
        self.rooms_staffed.update(dict.fromkeys(shift_columns, 1))
        worst = int(self.problem.shortfall.max())
        self.shortfall_saved.update(dict.fromkeys(shift_columns, worst))

    def _add_seats(self, seats: int, shortfall: int, *, staffs_a_room: bool) -> int:
        column = self.program.column(upper=seats)
        if staffs_a_room:
            self.rooms_staffed[column] = 1
        if shortfall:
            self.shortfall_saved[column] = shortfall
        return column
