"""The rows of a program that make sure that everyone who works in a period can be given a seat.

The program has a column for each shift, but doesn't say which room the shift is in.

- A "pool" is the posts of the period that exactly the same columns could be seated in.
- A column's "choice" is the bit set of the pools that it could be seated in.

By Hall's theorem, everyone can be seated if no set of pools has more people confined to it than it
has seats. Where few sets could be crowded like that, each gets a row. Otherwise the program gets a
flow from the choices to the pools. So it does where it matters which seats stay open.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints, distinct
from proctor_local.solver.programs.bit_sets import lowest_member, members_of, rows_as_bit_sets
from proctor_local.solver.programs.highs import INFINITY, Program
from proctor_local.solver.programs.seat_ranks import SeatRanks

_MOST_POOLS = 24
"""With more pools in a period, looking for the crowded sets takes longer than a flow costs."""
_MOST_SETS = 150
"""The sets of pools to look at before giving up for a flow, for the same reason."""


def add_room_rows(
    program: Program, columns: Ints, people: Ints, may_sit: Bools, seats: Ints
) -> None:
    """Adds rows so that whichever of one period's `columns` are worked can all be seated.

    `people` holds the proctor of each column. `may_sit` is `columns` by the period's posts, and
    `seats` holds the number of seats that the program may fill at each of those posts.
    """
    pool_of, choices = _pools_and_choices(may_sit)
    seats_by_pool = np.bincount(pool_of, weights=seats).astype(int).tolist()
    columns_by_choice = _columns_by_choice(columns, choices)
    people_by_choice: dict[int, int] = defaultdict(int)
    for proctor, choice in zip(people.tolist(), choices, strict=True):
        people_by_choice[choice] |= 1 << proctor

    crowded = _CrowdFinder(people_by_choice, seats_by_pool).crowded_sets()
    if crowded is None:
        for pool, arriving in _add_flow(program, columns_by_choice).items():
            program.row(-INFINITY, arriving, (), seats_by_pool[pool])
        return
    for pool_set, seat_count in crowded.items():
        confined = []
        for choice, own_columns in columns_by_choice.items():
            if _is_subset(choice, pool_set):
                confined += own_columns
        program.at_most(confined, seat_count)


def add_ranked_room_rows(ranks: SeatRanks, columns: Ints, may_sit: Bools, posts: Ints) -> None:
    """Like `add_room_rows`, but with columns that also say which seats of `posts` are filled."""
    pool_of, choices = _pools_and_choices(may_sit)
    arriving = _add_flow(ranks.program, _columns_by_choice(columns, choices))
    posts_by_pool = {pool: posts[pool_of == pool].tolist() for pool in arriving}
    ranks.add_period(posts_by_pool, arriving)


def _pools_and_choices(may_sit: Bools) -> tuple[Ints, list[int]]:
    """The pool of each post, and the choice of each column. `may_sit` is columns by posts."""
    pools = distinct(rows_as_bit_sets(may_sit.T))
    return pools.number_of, rows_as_bit_sets(may_sit[:, pools.firsts])


def _columns_by_choice(columns: Ints, choices: list[int]) -> dict[int, list[int]]:
    columns_by_choice = defaultdict(list)
    for column, choice in zip(columns.tolist(), choices, strict=True):
        columns_by_choice[choice].append(column)
    return columns_by_choice


def _is_subset(bit_set: int, other: int) -> bool:
    return (bit_set & other) == bit_set


class _Cluster(NamedTuple):
    """Choices that are connected to each other through the pools that they share."""

    pools: int
    """The bit set of all the choices' pools."""
    choices: list[int]


class _CrowdFinder:
    """Finds the sets of pools to which more people could be confined than there are seats."""

    def __init__(self, people_by_choice: Mapping[int, int], seats_by_pool: Sequence[int]) -> None:
        """`people_by_choice` holds the bit set of the proctors whose columns have each choice."""
        self._people_by_choice = people_by_choice
        self._seats_by_pool = seats_by_pool
        self._seats_by_choice = {choice: self._seats_in(choice) for choice in people_by_choice}

    def crowded_sets(self) -> dict[int, int] | None:
        """By crowded bit set of pools: its number of seats. None if the search is too long."""
        if len(self._seats_by_pool) > _MOST_POOLS:
            return None
        seen = set()
        crowded = {}
        waiting = list(self._tight_clusters(list(self._people_by_choice)))
        while waiting:
            cluster = waiting.pop()
            if cluster.pools in seen:
                continue
            seen.add(cluster.pools)
            if len(seen) > _MOST_SETS:
                return None
            seats = self._seats_in(cluster.pools)
            if self._count_people(cluster.choices) > seats:
                crowded[cluster.pools] = seats
            for choices in _without_each_pool(cluster):
                waiting += self._tight_clusters(list(choices))
        return crowded

    def _tight_clusters(self, choices: list[int]) -> Iterator[_Cluster]:
        """The choices' clusters, once each choice with seats for its whole cluster is dropped."""
        for cluster in _clusters_of(choices):
            people = self._count_people(cluster.choices)
            tight = [choice for choice in cluster.choices if self._seats_by_choice[choice] < people]
            if tight == cluster.choices:
                yield cluster
            else:
                yield from self._tight_clusters(tight)

    def _seats_in(self, pools: int) -> int:
        return sum(self._seats_by_pool[pool] for pool in members_of(pools))

    def _count_people(self, choices: Sequence[int]) -> int:
        everyone = 0
        for choice in choices:
            everyone |= self._people_by_choice[choice]
        return everyone.bit_count()


def _clusters_of(choices: list[int]) -> list[_Cluster]:
    """Groups the choices so that no two groups share a pool."""
    clusters: list[_Cluster] = []
    for choice in choices:
        pools = choice
        joined = [choice]
        separate = []
        for cluster in clusters:
            if cluster.pools & pools:
                pools |= cluster.pools
                joined += cluster.choices
            else:
                separate.append(cluster)
        clusters = [*separate, _Cluster(pools, joined)]
    return clusters


def _without_each_pool(cluster: _Cluster) -> set[tuple[int, ...]]:
    """For each pool of a cluster, the cluster's choices that don't include that pool."""
    remainders = set()
    for pool in members_of(cluster.pools):
        bit = 1 << pool
        remainders.add(tuple(choice for choice in cluster.choices if not choice & bit))
    return remainders


def _add_flow(program: Program, columns_by_choice: Mapping[int, list[int]]) -> dict[int, list[int]]:
    """Adds columns and rows by which the people with each choice flow on to single pools.

    Gives, by pool, the columns whose sum is the people who arrive there. People flow by way of
    narrower choices where they can, which takes fewer columns.
    """
    inflow: dict[int, list[int]] = defaultdict(list)
    for choice, columns in columns_by_choice.items():
        inflow[choice] += columns
    widest_first = sorted(inflow, key=lambda choice: (-choice.bit_count(), choice))
    for index, choice in enumerate(widest_first):
        if choice.bit_count() == 1:
            continue
        outflow = []
        for part in _split_choice(choice, widest_first[index + 1 :]):
            flow = program.column(upper=INFINITY)
            outflow.append(flow)
            inflow[part].append(flow)
        program.row(0, inflow[choice], outflow, 0)
    single_pools = sorted(choice for choice in inflow if choice.bit_count() == 1)
    return {lowest_member(choice): inflow[choice] for choice in single_pools}


def _split_choice(choice: int, narrower_choices: Sequence[int]) -> list[int]:
    """Bit sets whose union is `choice`: some of the narrower choices, then single pools."""
    parts = []
    uncovered = choice
    for narrower in narrower_choices:
        if _is_subset(narrower, choice) and (narrower & uncovered).bit_count() > 1:
            parts.append(narrower)
            uncovered &= ~narrower
    return parts + [1 << pool for pool in members_of(uncovered)]
