from collections.abc import Iterator

import numpy as np
from lap import lapjv

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

_MOST_DEALS = 64


def cheapest_matching(costs: Floats) -> tuple[Ints, Ints]:
    """The rows and columns of the cheapest matching. Only entries below zero are worth taking."""
    if not costs.size:
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    size = max(costs.shape)
    square = np.zeros((size, size))
    np.minimum(costs, 0, out=square[: costs.shape[0], : costs.shape[1]])
    columns = lapjv(square, return_cost=False)[0].astype(np.int64)
    rows = np.flatnonzero(square[np.arange(size), columns] < 0)
    return rows, columns[rows]


def deal_seats(
    problem: StaffingProblem, people: Ints, seats: Ints, allowed: Bools, liking: Floats
) -> Ints | None:
    """None if they can't all be seated with every pair kept apart."""

    def deals(allowed: Bools) -> Iterator[Ints | None]:
        rows, columns = cheapest_matching(-(allowed * (len(people) + 1 + liking)))
        if len(rows) < len(people):
            yield None
            return
        column = np.full(problem.shape[0], EMPTY)
        column[people] = seats[columns]
        pair = problem.pair_sharing_a_room(column)
        yield None if pair else seats[columns]
        for who in pair or ():
            elsewhere = problem.room_of[seats] != problem.room_of[column[who]]
            yield from deals(allowed & ((people != who)[:, None] | elsewhere))

    tries = zip(range(_MOST_DEALS), deals(allowed), strict=False)
    return next((posts for _, posts in tries if posts is not None), None)
