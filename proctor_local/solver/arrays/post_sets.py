"""The posts of each period, grouped into sets of posts that a search need not tell apart.

A search decides which post set each proctor works. Who gets which room is decided afterwards.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints, distinct
from proctor_local.solver.arrays.problem import EMPTY, StaffingProblem


@dataclass(frozen=True)
class PostSet:
    """Posts of one period that have the same effect on the score and on a proctor's other shifts.

    The posts may still differ in who may take them.
    """

    period: int
    posts: Ints
    """The indexes of the posts."""
    pool_of: Ints
    """For each of `posts`, its pool. A pool is the posts that exactly the same people may take."""
    pools: Bools
    """Proctors by pools: whether the proctor may take the pool's posts."""


class PostSets:
    """All the post sets of a term, in order of period, and each proctor's options among them.

    Post sets that differ only in ways that don't matter to a proctor make one option for that
    proctor. An option is known by the index of the first of its post sets.
    """

    problem: StaffingProblem
    all: list[PostSet]
    of_post: Ints
    """By post: the index of its set. The extra last entry, for no post, is EMPTY."""
    period: Ints
    """By post set: its period."""
    post: Ints
    """By post set: its first post, which stands for the others."""
    conflict: Bools
    """Post sets by post sets: True if one person can't work both."""
    may_take: Bools
    """Proctors by post sets: whether the proctor may take some post of the set."""
    option: Ints
    """Proctors by post sets: the option that the set belongs to; EMPTY without `may_take`."""
    options: int
    """The number of options, summed over all proctors. This measures the size of a term."""

    def __init__(self, problem: StaffingProblem) -> None:
        self.problem = problem
        self.all = [_post_set_of(problem, posts) for posts in _group_like_posts(problem)]
        self.of_post = np.full(len(problem.seats), EMPTY)
        for index, post_set in enumerate(self.all):
            self.of_post[post_set.posts] = index
        self.period = np.array([post_set.period for post_set in self.all])
        self.post = np.array([post_set.posts[0] for post_set in self.all])
        kinds = problem.kind_of[self.post]
        self.conflict = problem.conflict[np.ix_(kinds, kinds)]
        self.may_take = np.stack([post_set.pools.any(axis=1) for post_set in self.all], axis=1)
        self.option = np.stack([self._options_of(proctor) for proctor in range(problem.shape[0])])
        self.options = int(self.is_option().sum())

    def is_option(self) -> Bools:
        """Proctors by post sets: whether the set is the first of one of the proctor's options."""
        return np.asarray(self.option == np.arange(len(self.all)))

    def _options_of(self, proctor: int) -> Ints:
        """One proctor's row of `option`.

        Sets make one option if they differ in nothing that matters to the proctor. For example,
        the exact length of an exam matters to a part-timer only if their hours are limited, and its
        site only if they could work another shift soon before or after.
        """
        problem = self.problem
        option = np.full(len(self.all), EMPTY)
        allowed = np.flatnonzero(self.may_take[proctor])
        if not len(allowed):
            return option
        facts = [self.period[allowed].tolist()]
        for amounts in problem.shift_amounts.values():
            if amounts.carried[proctor]:
                facts.append(amounts.at(proctor, self.post[allowed]).tolist())
        for allowance in problem.allowances:
            if allowance.limited[proctor]:
                facts.append(allowance.weight[self.post[allowed]].tolist())
        facts.append(_rows_as_keys(self.conflict[np.ix_(allowed, allowed)]))
        alike = distinct(zip(*facts, strict=True))
        option[allowed] = allowed[alike.firsts][alike.number_of]
        return option


def _group_like_posts(problem: StaffingProblem) -> list[Ints]:
    """The posts of each post set, in order of period."""
    conflict_pattern_of_kind = distinct(_rows_as_keys(problem.conflict)).number_of
    facts = [problem.period_of]
    for amounts in problem.shift_amounts.values():
        facts.append(distinct(map(bytes, amounts.rows_of_carriers().T.copy())).number_of)
    facts.append(conflict_pattern_of_kind[problem.kind_of])
    facts += [allowance.weight for allowance in problem.allowances]
    posts_with = defaultdict(list)
    for post, own_facts in enumerate(np.stack(facts, axis=1)[:-1].tolist()):
        posts_with[tuple(own_facts)].append(post)
    return [np.array(posts_with[key]) for key in sorted(posts_with)]


def _post_set_of(problem: StaffingProblem, posts: Ints) -> PostSet:
    first = posts[0]
    pools = distinct(_rows_as_keys(problem.may_take[:, posts].T))
    return PostSet(
        period=int(problem.period_of[first]),
        posts=posts,
        pool_of=pools.number_of,
        pools=problem.may_take[:, posts[pools.firsts]],
    )


def _rows_as_keys(rows: Bools) -> list[bytes]:
    """A hashable value for each row, which is equal for equal rows."""
    return [bytes(row) for row in np.packbits(rows, axis=1)]
