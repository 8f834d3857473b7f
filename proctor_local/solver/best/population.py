"""The few best schedules that a search has found, from which it draws its parents."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.scoring import Scorer, Standing
from proctor_local.solver.parameters import USUAL_SEARCH

_CHANCE_RATIO = 0.5
"""A member's chance of being drawn, compared with that of the next better member."""


class Member(NamedTuple):
    """A schedule with its standing."""

    rank: Standing
    schedule: Ints


class Population:
    """The best few schedules, best first, no two with the same standing."""

    def __init__(self, scorer: Scorer, size: int = USUAL_SEARCH.population_size) -> None:
        self._size = size
        self.scorer = scorer
        self.members: list[Member] = []

    @property
    def best(self) -> Member:
        return self.members[0]

    def add(self, schedule: Ints) -> None:
        """Adds a schedule in place of any member that is as good. The worst may drop out."""
        rank = self.scorer.standing(schedule)
        members = [member for member in self.members if member.rank != rank]
        members.append(Member(rank, schedule))
        members.sort(key=lambda member: member.rank)
        self.members = members[: self._size]

    def parents(self, random: Generator) -> tuple[Ints, Ints]:
        """Two random schedules, the better ones being likelier. A lone member is drawn twice."""
        size = len(self.members)
        chances = _CHANCE_RATIO ** np.arange(size)
        mother, father = random.choice(size, 2, replace=size < 2, p=chances / chances.sum())
        return self.members[mother].schedule, self.members[father].schedule
