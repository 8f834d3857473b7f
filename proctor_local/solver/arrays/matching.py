"""Matching people to the seats of one period."""

from heapq import heappop, heappush
from typing import NamedTuple

import numpy as np
from lap import lapjv

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.gaps import in_empty_rooms
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

_MOST_DEALS = 128
"""The most matchings to try. Each kept-apart pair found in one room gives two more to try."""
_SHORTFALL_PER_ROOM = 3
"""More than the shortfall that staffing a room can add, if the same people are only reseated."""


def cheapest_matching(costs: Floats) -> tuple[Ints, Ints]:
    """Pairs rows with columns at the least total cost, and gives the rows and their columns.

    Only entries below zero are ever taken, so some rows and columns may be left out.
    """
    if not costs.size:
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    row_count, column_count = costs.shape
    size = max(row_count, column_count)
    square = np.zeros((size, size))
    np.minimum(costs, 0, out=square[:row_count, :column_count])
    # lapjv takes a million for infinity, so the costs are scaled down to well below that.
    scaled = square / max(1, -square.min())
    column_of_row = lapjv(scaled, return_cost=False)[0].astype(np.int64)
    rows = np.flatnonzero(square[np.arange(size), column_of_row] < 0)
    return rows, column_of_row[rows]


class Seating(NamedTuple):
    """Who takes which of the seats on offer."""

    rows: Ints
    """The rows of the costs that are seated."""
    seats: Ints
    """For each of `rows`, the index of its seat among the seats on offer."""
    reward: float
    """What the seating earns for the rooms that it staffs and the shortfall that it saves."""


class SeatsOnOffer:
    """Seats of one period, with rewards for staffing empty rooms and for saving shortfall."""

    def __init__(
        self,
        problem: StaffingProblem,
        posts: Ints,
        others: Ints,
        per_room: float = 0,
        per_shortfall: float = 0,
    ) -> None:
        """`posts` has the post of each seat, and `others` the posts of those who aren't moved."""
        self._rooms = problem.room_of[posts]
        self._in_empty_room = in_empty_rooms(problem, others)[posts] & bool(per_room)
        self._per_room = per_room
        self._shortfall_rewards = per_shortfall * problem.shortfall[posts]

    def cheapest_seating(self, costs: Floats) -> Seating:
        """The seating of least cost less rewards. `costs` is people by seats, and 0 bars a seat.

        Every seat of an empty room earns the room's reward. Dummies, one fewer than the room has
        seats, earn it too. So only the first real person in the room adds anything.
        """
        room_rewards = self._per_room * self._in_empty_room
        real = np.where(costs < 0, costs - room_rewards - self._shortfall_rewards, 0)
        rooms = np.sort(self._rooms[self._in_empty_room])
        room_of_dummy = rooms[1:][rooms[1:] == rooms[:-1]]
        dummies = -room_rewards * (room_of_dummy[:, None] == self._rooms)
        rows, seats = cheapest_matching(np.vstack([real, dummies]))

        is_real = rows < len(costs)
        seats = seats[is_real]
        staffed_rooms = np.unique(self._rooms[seats][self._in_empty_room[seats]])
        reward = self._per_room * len(staffed_rooms) + self._shortfall_rewards[seats].sum()
        return Seating(rows[is_real], seats, float(reward))


def urgency_of_seats(problem: StaffingProblem, seats: Ints) -> Ints:
    """For each of `seats`, its place in the order in which to fill them, the most urgent highest.

    Filling seats in this order leaves each room short in proportion to its size. `seats` holds the
    post of each seat that no fixed shift takes, in order of post.
    """
    places_in_post = np.arange(len(seats)) - np.searchsorted(seats, seats)
    open_if_unfilled = problem.vacancies[seats] - places_in_post
    room_sizes = np.array([problem.posts[post].seats for post in seats.tolist()])
    # This is what leaving the seat open adds to the room's open seats squared, over its size.
    urgency = (2 * open_if_unfilled - 1) / room_sizes
    return np.unique(urgency, return_inverse=True)[1]


def deal_seats(
    problem: StaffingProblem,
    people: Ints,
    seats: Ints,
    allowed: Bools,
    liking: Floats,
    others: Ints | None = None,
) -> Ints | None:
    """A post for each of `people` in one period, or None if no way is found to seat them all.

    People who are kept apart get different rooms. `seats` holds the post of each seat on offer.
    `allowed` and `liking` are people by seats. A liking is from 0 to 1, and the result has the
    greatest total liking unless a pair had to be separated.

    `others` is by proctor: the posts of those who stay where they are. If it is given under the
    recommended preset, the fewest empty rooms and the least shortfall come before any liking.
    """
    is_ranked = others is not None and problem.recommended and len(seats) > len(people)
    if others is None:
        others = np.full(problem.shape[0], EMPTY)
    # Each of these rewards outweighs all that comes before it.
    per_shortfall = len(people) + 1 if is_ranked else 0
    per_room = _SHORTFALL_PER_ROOM * per_shortfall
    per_person = len(people) + 1 + 2 * per_room
    offer = SeatsOnOffer(problem, seats, others, per_room, per_shortfall)

    # A heap of the deals to look at, each with its `allowed`: the best first, and then the latest.
    deals: list[tuple[float, int, Ints, Bools]] = []
    to_try = [allowed]
    tried = 0
    while tried < _MOST_DEALS:
        for permitted in to_try:
            tried += 1
            seating = offer.cheapest_seating(-(permitted * (per_person + liking)))
            if len(seating.rows) == len(people):
                heappush(deals, (-seating.reward, -tried, seats[seating.seats], permitted))
        if not deals:
            break
        _, _, posts, permitted = heappop(deals)
        cells = others.copy()
        cells[people] = posts
        pair = problem.pair_sharing_a_room(cells)
        if pair is None:
            return posts
        # One of the two must go elsewhere.
        elsewhere = problem.meeting_room_of[seats] != problem.meeting_room_of[cells[pair[0]]]
        movable = [proctor for proctor in pair if proctor in people]
        to_try = [permitted & ((people != proctor)[:, None] | elsewhere) for proctor in movable]
    return None


def deal_again(
    problem: StaffingProblem,
    schedule: Ints,
    people: Ints,
    seats: Ints,
    liking: Floats,
    permitted: Bools | bool = True,
) -> None:
    """Deals one period's `seats` anew among `people`, who all work then, within the hard rules.

    `liking` and `permitted` are people by seats. The schedule is changed in place, or left as it
    was if no way is found to seat them all.
    """
    period = int(problem.period_of[seats[0]])
    held = schedule[people, period]
    schedule[people, period] = EMPTY
    first_post = problem.posts_in[period].start
    allowed = problem.may_add(schedule, period)[people][:, seats - first_post] & permitted
    dealt = deal_seats(problem, people, seats, allowed, liking, schedule[:, period])
    schedule[people, period] = held if dealt is None else dealt
