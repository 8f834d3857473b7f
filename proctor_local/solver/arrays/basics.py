"""The solver's array types, and two ways of grouping things by index."""

from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]


class Distinct(NamedTuple):
    """The distinct values of a sequence, numbered in the order in which they first appear."""

    firsts: list[int]
    """By number: the position in the sequence where that value first appears."""
    number_of: Ints
    """By position in the sequence: the number of the value there."""


def distinct(values: Iterable[Hashable]) -> Distinct:
    """Numbers the distinct values. "aaba" gives firsts [0, 2] and number_of [0, 0, 1, 0]."""
    numbers: dict[Hashable, int] = {}
    number_of = np.array([numbers.setdefault(value, len(numbers)) for value in values])
    _, firsts = np.unique(number_of, return_index=True)
    return Distinct(firsts.tolist(), number_of)


def connected_groups(links: Iterable[tuple[int, int]]) -> list[Ints]:
    """The groups of indexes that are linked, directly or through others.

    The groups are sorted, and so are the indexes in each. An index with no link is in no group.
    """
    group_of: dict[int, set[int]] = {}
    for one, other in links:
        joined = group_of.get(one, {one}) | group_of.get(other, {other})
        for member in joined:
            group_of[member] = joined
    groups = {tuple(sorted(group)) for group in group_of.values()}
    return [np.array(members) for members in sorted(groups)]
