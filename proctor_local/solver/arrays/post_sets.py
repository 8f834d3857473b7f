"""The posts of a period, grouped so that a search need not tell like ones apart."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints, distinct
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem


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
        self.period = np.array([post_set.period for post_set in self.all])
        self.busy_until = np.array([post_set.busy_until for post_set in self.all])
        self.runs_until = np.array([post_set.runs_until for post_set in self.all])
        self.two_hour = np.array([post_set.two_hour for post_set in self.all])
        self.post = np.array([post_set.posts[0] for post_set in self.all])
        """One that stands for each post_set."""
        self.conflict: Bools = problem.conflict[np.ix_(*[problem.kind_of[self.post]] * 2)]
        self.may_take: Bools = np.stack(
            [post_set.pools.any(axis=1) for post_set in self.all], axis=1
        )
        """Proctors by post_sets."""
        self.option = np.stack([self._options(who) for who in range(problem.shape[0])])
        """Proctors by post sets: the first that is all one with it to that person."""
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
