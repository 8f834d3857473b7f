"""Matching people to the seats of one period."""

import numpy as np
from lap import lapjv

from proctor_local.solver.arrays.basics import Bools, Floats, Ints
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

_MOST_DEALS = 64
"""The most matchings to try. Each kept-apart pair found in one room gives two more to try."""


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
    column_of_row = lapjv(square, return_cost=False)[0].astype(np.int64)
    rows = np.flatnonzero(square[np.arange(size), column_of_row] < 0)
    return rows, column_of_row[rows]


def deal_seats(
    problem: StaffingProblem, people: Ints, seats: Ints, allowed: Bools, liking: Floats
) -> Ints | None:
    """A post for each of `people` in one period, or None if no way is found to seat them all.

    People who are kept apart get different rooms. `seats` holds the post of each seat on offer.
    `allowed` and `liking` are people by seats. A liking is from 0 to 1, and the result has the
    greatest total liking unless a pair had to be separated.
    """
    # One more person seated outweighs all the likings together.
    worth = len(people) + 1 + liking
    to_try = [allowed]
    deals = 0
    while to_try and deals < _MOST_DEALS:
        deals += 1
        permitted = to_try.pop()
        seated, their_seats = cheapest_matching(-(permitted * worth))
        if len(seated) < len(people):
            continue
        posts = seats[their_seats]
        cells = np.full(problem.shape[0], EMPTY)
        cells[people] = posts
        pair = problem.pair_sharing_a_room(cells)
        if pair is None:
            return posts
        # One of the two must go elsewhere. The first is added last, and so is tried first.
        for proctor in reversed(pair):
            elsewhere = problem.room_of[seats] != problem.room_of[cells[proctor]]
            to_try.append(permitted & ((people != proctor)[:, None] | elsewhere))
    return None
