"""A window of a schedule (some people, some periods, or everything) as a mixed-integer program.

The program's first columns are its "shift columns". Each is 1 if a proctor works one of their
"options": posts of one period that are all alike to that proctor (see `arrays.post_sets`). Who gets
which room is decided afterwards, and the program only makes sure that everyone can be seated.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.gaps import GapPrices, gaps_in, in_empty_rooms
from proctor_local.solver.arrays.matching import deal_seats
from proctor_local.solver.arrays.post_sets import PostSets
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem
from proctor_local.solver.programs.allowance_rows import ColumnAllowance
from proctor_local.solver.programs.exclusions import Exclusions
from proctor_local.solver.programs.highs import Aim, Program
from proctor_local.solver.programs.room_rows import add_ranked_room_rows, add_room_rows
from proctor_local.solver.programs.seat_ranks import SeatRanks


class ScheduleWindow:
    """A program that chooses the free cells of a schedule anew, within the hard rules.

    The program starts without costs. The caller adds them, solves it, and passes the solution to
    `schedule_from`.
    """

    post_sets: PostSets
    problem: StaffingProblem
    program: Program
    schedule: Ints
    """The schedule that the window was cut from."""
    free: Bools
    """Proctors by periods: the cells that the program chooses. A fixed cell is never free."""
    periods: Bools
    """By period: whether the window was asked to cover any of it."""
    rest: Ints
    """The rest of the schedule: what is left when its free cells are emptied."""
    seats: Ints
    """By post: the seats that the program may fill."""

    people: Ints
    """By shift column: its proctor. The columns are in order of proctor, and then of period."""
    post_set: Ints
    """By shift column: its option, given as the first of the option's post sets."""
    period: Ints
    """By shift column: its period."""
    in_schedule: Bools
    """By shift column: whether `schedule` has that shift, at a post that the proctor may keep."""
    current: Bools
    """By shift column: like `in_schedule`, but only the first of a pair of `staying_columns`."""
    columns_of: dict[int, range]
    """By proctor: their shift columns. A proctor who has none is left out."""
    owed: list[int]
    """The shift columns of the periods in which a carpool mate of the proctor has a fixed shift.

    No row demands these shifts, because they may be impossible. They are the first of the aims.
    """
    exclusions: Exclusions

    def __init__(
        self,
        post_sets: PostSets,
        schedule: Ints,
        free: Bools | bool = True,
        *,
        offered: Bools | None = None,
        withheld: Ints | int = 0,
        staying_columns: bool = False,
        ranked: Bools | bool = False,
    ) -> None:
        """Builds the program for the `free` cells, which are broadcast to proctors by periods.

        In each period, `free` must include all of a carpool's members or none of them.

        `offered` (proctors by post sets) limits the shifts that get a column. `withheld` (by post)
        is a number of seats that the program may not fill. With `staying_columns`, each shift of
        `schedule` gets two columns: the first to stay at its post, the second for any like post.

        In the `ranked` periods, the program knows which seats stay open. That takes more columns,
        and matters only under the recommended preset, where people are short.
        """
        problem = post_sets.problem
        self.post_sets = post_sets
        self.problem = problem
        self.schedule = schedule
        self.free = ~problem.is_fixed & free
        self.periods = np.asarray(np.broadcast_to(free, problem.shape).any(axis=0))
        self.rest = np.where(self.free, EMPTY, schedule)
        self.seats = np.maximum(0, problem.seats - problem.staffing(self.rest) - withheld)
        self._allowed = self._allowed_posts()
        self.program = Program()
        self.program.objections = self._unseatable_sets
        self._add_shift_columns(offered, staying_columns)
        self._add_exclusion_rows()
        self._add_allowance_rows()
        self._add_carpool_rows()
        self._add_room_rows(problem.every_period() & ranked & problem.recommended)

    @property
    def column_count(self) -> int:
        """The number of shift columns. With none, there is nothing to solve."""
        return len(self.people)

    def columns_by_day(self, proctor: int) -> dict[int, list[int]]:
        """A proctor's shift columns, by the index of their day."""
        by_day = defaultdict(list)
        for column in self.columns_of[proctor]:
            by_day[self._day_of_column[column]].append(column)
        return by_day

    def most_shifts_on(self, proctor: int, columns: Sequence[int]) -> int:
        """An upper bound on how many of a proctor's columns of one day they can work together.

        The bound allows both for shifts that exclude each other and for the proctor's limits.
        """
        most = self.exclusions.most_shifts_among(columns)
        for allowance in self._allowances:
            within_limit = allowance.most_shifts(proctor, columns)
            if within_limit is not None:
                most = min(most, within_limit)
        return most

    def gap_aims(self, prices: GapPrices) -> list[Aim]:
        """An aim for each field of the `Gaps` in the window's periods, with its price as weight.

        The aims for empty rooms and shortfall are the true figures only if every period is ranked,
        and even then may be too low where a pair must be kept apart.
        """
        start = gaps_in(self.problem, self.rest, self.periods)
        every_shift = dict.fromkeys(range(self.column_count), 1)
        return [
            Aim(start.riders_left_behind, dict.fromkeys(self.owed, 1), prices.rider),
            Aim(start.empty_rooms, self._ranks.rooms_staffed, prices.room),
            Aim(start.open_seats, every_shift, prices.seat),
            Aim(start.shortfall, self._ranks.shortfall_saved, prices.shortfall),
        ]

    def reward_closing_gaps(self, prices: GapPrices) -> None:
        """Takes the price of the gaps that each column closes off its cost."""
        for aim in self.gap_aims(prices):
            self.program.add_costs(aim.gains, (-aim.weight * gain for gain in aim.gains.values()))

    def schedule_from(self, values: Floats) -> Ints:
        """The complete schedule for a whole solution, with as few people moved as can be."""
        schedule = self.rest.copy()
        for columns in self._worked_columns_by_period(values):
            posts = self._deal_posts(columns)
            assert posts is not None, "These people were promised a seat each."
            schedule[self.people[columns], self.period[columns]] = posts
        return schedule

    # Building the program.

    def _allowed_posts(self) -> Bools:
        """Proctors by posts: the shifts that could be added to `rest` in a free cell."""
        problem = self.problem
        allowed = np.zeros(problem.may_take.shape, dtype=bool)
        for period in np.flatnonzero(self.free.any(axis=0)).tolist():
            posts = problem.posts_in[period]
            allowed[:, posts] = problem.may_add(self.rest, period) & (self.seats[posts] > 0)
            allowed[~self.free[:, period], posts] = False
        return allowed

    def _allowed_options(self, offered: Bools | None) -> tuple[Ints, Ints]:
        """The proctor and the option of each possible shift, in order of proctor and option."""
        post_sets = self.post_sets
        set_count = len(post_sets.all)
        posts_in_set_order = np.argsort(post_sets.of_post[:-1], kind="stable")
        set_starts = np.searchsorted(post_sets.of_post[posts_in_set_order], np.arange(set_count))
        free_people = np.flatnonzero(self.free.any(axis=1))
        allowed_posts = self._allowed[free_people][:, posts_in_set_order]
        allowed_sets = np.logical_or.reduceat(allowed_posts, set_starts, axis=1)
        if offered is not None:
            allowed_sets &= offered[free_people]
        rows, sets = np.nonzero(allowed_sets)
        people = free_people[rows]
        # Each pair is packed into one number, so that `unique` can sort them and drop the repeats.
        pairs = np.unique(people * set_count + post_sets.option[people, sets])
        return pairs // set_count, pairs % set_count

    def _add_shift_columns(self, offered: Bools | None, staying_columns: bool) -> None:
        post_sets = self.post_sets
        people, options = self._allowed_options(offered)
        present_post = self.schedule[people, post_sets.period[options]]
        present_option = post_sets.option[people, post_sets.of_post[present_post]]
        in_schedule = self._allowed[people, present_post] & (present_option == options)

        column_counts = np.where(in_schedule & staying_columns, 2, 1)
        shift_of_column = np.repeat(np.arange(len(people)), column_counts)
        is_first_of_shift = np.diff(shift_of_column, prepend=-1) > 0
        self.people = people[shift_of_column]
        self.post_set = options[shift_of_column]
        self.period = post_sets.period[self.post_set]
        self.in_schedule = in_schedule[shift_of_column]
        self.current = self.in_schedule & is_first_of_shift
        self._must_stay: Bools = self.current & staying_columns
        self._day_of_column: list[int] = self.problem.day_of[self.period].tolist()

        edges = np.searchsorted(self.people, np.arange(len(self.schedule) + 1)).tolist()
        self.columns_of = {}
        for proctor in np.unique(self.people).tolist():
            self.columns_of[proctor] = range(edges[proctor], edges[proctor + 1])
        for _ in range(self.column_count):
            self.program.column(whole=True)

    def _add_exclusion_rows(self) -> None:
        """Adds the rows that keep the rules on overlap, hours of rest and travel."""
        conflict = self.post_sets.conflict
        self.exclusions = Exclusions(self.columns_of.values(), self.post_set, conflict)
        for columns in self.columns_of.values():
            for exclusive in self.exclusions.exclusive_sets(columns):
                self.program.at_most(exclusive, 1)

    def _add_allowance_rows(self) -> None:
        """Adds the rows that keep the limits on shifts and hours."""
        posts = self.post_sets.post[self.post_set]
        self._allowances: list[ColumnAllowance] = []
        for allowance in self.problem.allowances:
            by_column = ColumnAllowance(
                weight=allowance.weight[posts].tolist(),
                span_of=allowance.span_of[self.period].tolist(),
                left=allowance.left(self.rest).tolist(),
            )
            self._allowances.append(by_column)
            for proctor, columns in self.columns_of.items():
                if allowance.limited[proctor]:
                    by_column.add_rows(self.program, self.exclusions, proctor, columns)

    def _add_carpool_rows(self) -> None:
        """Adds the rows by which all of a carpool work in a period, or none. Also sets `owed`."""
        self.owed = []
        for members in self.problem.carpools:
            for period, by_member in self._columns_by_period_and_member(members).items():
                all_columns = list(chain.from_iterable(by_member.values()))
                if self.problem.is_fixed[members, period].any():
                    self.owed += all_columns
                elif len(by_member) < len(members):
                    self.program.at_most(all_columns, 0)
                else:
                    first, *others = by_member.values()
                    for columns in others:
                        self.program.row(0, first, columns, 0)

    def _columns_by_period_and_member(self, members: Ints) -> dict[int, dict[int, list[int]]]:
        found: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for member in members.tolist():
            for column in self.columns_of.get(member, ()):
                found[int(self.period[column])][member].append(column)
        return found

    def _add_room_rows(self, ranked: Bools) -> None:
        """Adds the rows by which everyone who works can be given a seat."""
        problem = self.problem
        self._ranks = SeatRanks(
            self.program, problem, self.seats, in_empty_rooms(problem, self.rest)
        )
        for period in np.unique(self.period).tolist():
            columns = np.flatnonzero(self.period == period)
            posts = problem.post_indexes(period)
            may_sit = self._may_sit(columns, posts)
            self._add_apart_rows(columns, may_sit, posts)
            if ranked[period]:
                add_ranked_room_rows(self._ranks, columns, may_sit, posts)
                continue
            add_room_rows(self.program, columns, self.people[columns], may_sit, self.seats[posts])
            if ranked.any():
                self._ranks.add_unranked(columns.tolist())

    def _add_apart_rows(self, columns: Ints, may_sit: Bools, posts: Ints) -> None:
        """Stops a pair who are kept apart from both working shifts that must be in one room."""
        if not self.problem.apart:
            return
        rooms = self.problem.meeting_room_of[posts]
        # Posts are in order of room, so the first and the last tell whether there is only one.
        first_room = rooms[may_sit.argmax(axis=1)]
        last_room = rooms[::-1][may_sit[:, ::-1].argmax(axis=1)]
        confined: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
        for index in np.flatnonzero(first_room == last_room).tolist():
            column = int(columns[index])
            confined[int(self.people[column])][int(first_room[index])].append(column)
        for one, other in self.problem.apart:
            for room in sorted(confined[one].keys() & confined[other].keys()):
                self.program.at_most(confined[one][room] + confined[other][room], 1)

    # Dealing out the rooms.

    def _may_sit(self, columns: Ints, posts: Ints) -> Bools:
        """`columns` by `posts`, all of one period: whether the shift could be worked there."""
        post_sets = self.post_sets
        people = self.people[columns, None]
        option_of_post = post_sets.option[people, post_sets.of_post[posts]]
        in_option = option_of_post == self.post_set[columns, None]
        is_present_post = self.schedule[people, self.period[columns, None]] == posts
        may_move = ~self._must_stay[columns, None]
        return np.asarray(self._allowed[people, posts] & in_option & (is_present_post | may_move))

    def _worked_columns_by_period(self, values: Floats) -> list[Ints]:
        """The shift columns that are 1 in a solution, in an array for each period that has any."""
        worked = np.flatnonzero(values[: self.column_count] > 0.5)
        periods = self.period[worked]
        return [worked[periods == period] for period in np.unique(periods)]

    def _deal_posts(self, columns: Ints) -> Ints | None:
        """A post for each of these columns of one period, or None if they can't all be seated.

        The gaps are as few as can be, and then as many people as possible keep their post.
        """
        people = self.people[columns]
        period = self.period[columns[0]]
        posts = self.problem.post_indexes(period)
        seats = np.repeat(posts, self.seats[posts])
        is_present_post = self.schedule[people, period][:, None] == seats
        allowed = self._may_sit(columns, seats)
        liking = is_present_post.astype(float)
        return deal_seats(self.problem, people, seats, allowed, liking, self.rest[:, period])

    def _unseatable_sets(self, values: Floats) -> Iterator[list[int]]:
        """Sets of a solution's shifts that would force two people who are kept apart into a room.

        The program's rows rule out only the plainest cases, so this serves as `Program.objections`.
        """
        pairs = self.problem.apart
        if not pairs:
            return
        for columns in self._worked_columns_by_period(values):
            working = set(self.people[columns].tolist())
            has_pair = any(working.issuperset(pair) for pair in pairs)
            if has_pair and self._deal_posts(columns) is None:
                yield self._narrow_unseatable(columns)

    def _narrow_unseatable(self, columns: Ints) -> list[int]:
        """Some of `columns` that still can't all be seated, but could with any one left out."""
        needed = columns
        for column in columns.tolist():
            others = needed[needed != column]
            if self._deal_posts(others) is None:
                needed = others
        return list(needed.tolist())
