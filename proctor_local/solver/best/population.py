from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from proctor_local.solver.arrays.basics import Ints
from proctor_local.solver.arrays.scoring import Rank, Scorer

_SIZE = 8


class Member(NamedTuple):
    rank: Rank
    schedule: Ints


class Population:
    """The best few schedules, best first, no two with the same score."""

    def __init__(self, scorer: Scorer) -> None:
        self._scorer = scorer
        self.members: list[Member] = []

    @property
    def best(self) -> Member:
        return self.members[0]

    def add(self, schedule: Ints) -> None:
        rank = self._scorer.rank(schedule)
        others = [member for member in self.members if member.rank != rank]
        self.members = sorted([Member(rank, schedule), *others], key=lambda m: m.rank)[:_SIZE]

    def parents(self, random: Generator) -> tuple[Ints, Ints]:
        """Two different members where there are two, by a roulette wheel on their places."""
        chances = 0.5 ** np.arange(len(self.members))
        places = random.choice(len(chances), 2, replace=len(chances) < 2, p=chances / chances.sum())
        return self.members[places[0]].schedule, self.members[places[1]].schedule
