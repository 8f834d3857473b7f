"""The posts of a period, grouped so that a search need not tell like ones apart."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from lap import lapjv

from proctor_local.solver.arrays.limits import Bools, Floats, Ints, distinct
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem

_MOST_DEALS = 64


@dataclass(frozen=True)
class PostSet:
    """Posts of one period that are alike to the score and to the rules."""

    period: int
    two_hour: bool
    busy_until: int
    runs_until: int
    posts: Ints
    pool_of: Ints
    """For each of the posts, its pool: the posts that exactly the same people may take."""
    pools: Bools
    """Proctors by pools."""


class PostSets:
    def __init__(self, problem: StaffingProblem) -> None:
        self.problem = problem
        rows = distinct(row.tobytes() for row in problem.conflict)[1][problem.kind_of]
        facts = [
            problem.period_of,
            problem.two_hour,
            problem.runs_until * problem.recommended,
            rows,
        ]
        facts += [allowance.weight for allowance in problem.allowances]
        groups = defaultdict(list)
        for post, key in enumerate(np.stack(facts, axis=1)[:-1].tolist()):
            groups[tuple(key)].append(post)
        self.all: list[PostSet] = []
        self.of_post = np.full(len(problem.seats), EMPTY)
        for (period, two_hour, runs_until, *_), members in sorted(groups.items()):
            posts = np.array(members)
            self.of_post[posts] = len(self.all)
            firsts, pool_of = distinct(
                map(bytes, np.packbits(problem.may_take[:, posts].T, axis=1))
            )
            pools, until = problem.may_take[:, posts[firsts]], int(problem.busy_until[posts[0]])
            self.all.append(
                PostSet(period, bool(two_hour), until, runs_until, posts, pool_of, pools)
            )
        self.period = np.array([sitting.period for sitting in self.all])
        self.busy_until = np.array([sitting.busy_until for sitting in self.all])
        self.runs_until = np.array([sitting.runs_until for sitting in self.all])
        self.two_hour = np.array([sitting.two_hour for sitting in self.all])
        self.post = np.array([sitting.posts[0] for sitting in self.all])
        """One that stands for each sitting."""
        self.conflict: Bools = problem.conflict[np.ix_(*[problem.kind_of[self.post]] * 2)]
        self.may_take: Bools = np.stack([sitting.pools.any(axis=1) for sitting in self.all], axis=1)
        """Proctors by sittings."""
        self.option = np.stack([self._options(who) for who in range(problem.shape[0])])
        """Proctors by sittings: the first sitting that is all one with it to that person."""
        self.options = int((self.option == np.arange(len(self.all))).sum())

    def _options(self, who: int) -> Ints:
        """A length may matter only to someone with a limit, and a site to one who stays on."""
        problem, own = self.problem, np.flatnonzero(self.may_take[who])
        scored = self.two_hour if problem.part_time[who] else self.runs_until
        facts = [self.period[own], scored[own]]
        facts += [a.weight[self.post[own]] for a in problem.allowances if a.limited[who]]
        rows = map(bytes, np.packbits(self.conflict[np.ix_(own, own)], axis=1))
        option = np.full(len(self.all), EMPTY)
        if len(own):
            firsts, number_of = distinct(zip(*(fact.tolist() for fact in facts), rows, strict=True))
            option[own] = own[firsts][number_of]
        return option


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


def deal(problem: StaffingProblem, people: Ints, seats: Ints, liking: Floats) -> Ints:
    """A post for each of `people`, who must all fit. `liking` is people by seats, from 0 to 1."""
    posts = _dealt(problem, people, seats, problem.may_take[people][:, seats], liking)
    assert posts is not None, "These people were promised a seat each."
    return posts


def _dealt(
    problem: StaffingProblem, people: Ints, seats: Ints, allowed: Bools, liking: Floats
) -> Ints | None:
    """None if they can't all be seated with every pair kept apart."""

    def deals(allowed: Bools) -> Iterator[Ints | None]:
        rows, columns = match(-(allowed * (len(people) + 1 + liking)))
        if len(rows) < len(people):
            yield None
            return
        column = np.full(problem.shape[0], EMPTY)
        column[people] = seats[columns]
        pair = problem.together(column)
        yield None if pair else seats[columns]
        for who in pair or ():
            elsewhere = problem.room_of[seats] != problem.room_of[column[who]]
            yield from deals(allowed & ((people != who)[:, None] | elsewhere))

    tries = zip(range(_MOST_DEALS), deals(allowed), strict=False)
    return next((posts for _, posts in tries if posts is not None), None)
