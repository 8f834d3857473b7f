"""The posts of a period, grouped so that a search need not tell like ones apart."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from lap import lapjv

from proctor_local.solver.problem import EMPTY, Bools, Floats, Ints, Problem


@dataclass(frozen=True)
class Sitting:
    """Posts of one period that are alike to the score and to the clock."""

    period: int
    two_hour: bool
    busy_until: int
    runs_until: int
    posts: Ints
    pool_of: Ints
    """For each of the posts, its pool: the posts that exactly the same people may take."""
    pools: Bools
    """Proctors by pools."""


class Sittings:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        groups = defaultdict(list)
        for post in range(len(problem.term.posts)):
            runs_until = problem.runs_until[post] if problem.recommended else 0
            key = (
                problem.period_of[post],
                problem.two_hour[post],
                problem.busy_until[post],
                runs_until,
            )
            groups[tuple(map(int, key))].append(post)
        self.all: list[Sitting] = []
        self.of_post = np.full(len(problem.seats), EMPTY)
        for (period, two_hour, busy_until, runs_until), members in sorted(groups.items()):
            posts = np.array(members)
            self.of_post[posts] = len(self.all)
            numbers: dict[bytes, int] = {}
            columns = np.packbits(problem.may_take[:, posts].T, axis=1)
            pool_of = np.array([numbers.setdefault(c.tobytes(), len(numbers)) for c in columns])
            pools = problem.may_take[:, posts[np.unique(pool_of, return_index=True)[1]]]
            self.all.append(
                Sitting(period, bool(two_hour), busy_until, runs_until, posts, pool_of, pools)
            )
        self.period = np.array([sitting.period for sitting in self.all])
        self.busy_until = np.array([sitting.busy_until for sitting in self.all])
        self.runs_until = np.array([sitting.runs_until for sitting in self.all])
        self.two_hour = np.array([sitting.two_hour for sitting in self.all])
        self.may_take: Bools = np.stack([sitting.pools.any(axis=1) for sitting in self.all], axis=1)
        """Proctors by sittings."""


def match(costs: Floats) -> tuple[Ints, Ints]:
    """The rows and columns of the cheapest matching. Only entries below zero are worth taking."""
    if not costs.size:
        return np.zeros(0, dtype=np.int64), np.zeros(0, dtype=np.int64)
    size = max(costs.shape)
    square = np.zeros((size, size))
    np.minimum(costs, 0, out=square[: costs.shape[0], : costs.shape[1]])
    columns = lapjv(square, return_cost=False)[0].astype(np.int64)
    rows = np.flatnonzero(square[np.arange(size), columns] < 0)
    return rows, columns[rows]


def deal(problem: Problem, people: Ints, seats: Ints, liking: Floats) -> Ints:
    """A post for each of `people`, who must all fit. `liking` is people by seats, from 0 to 1."""
    allowed = problem.may_take[people][:, seats]
    rows, columns = match(-(allowed * (len(people) + 1 + liking)))
    assert len(rows) == len(people), "These people were promised a seat each."
    return np.asarray(seats[columns])
