from collections.abc import Hashable, Iterable

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]


def distinct(values: Iterable[Hashable]) -> tuple[list[int], Ints]:
    """The position of the first of each distinct value, and each value's number among those."""
    numbers: dict[Hashable, int] = {}
    number_of = np.array([numbers.setdefault(value, len(numbers)) for value in values])
    return np.unique(number_of, return_index=True)[1].tolist(), number_of


def connected_groups(links: Iterable[tuple[int, int]]) -> list[Ints]:
    groups: dict[int, set[int]] = {}
    for one, other in links:
        joined = groups.get(one, {one}) | groups.get(other, {other})
        groups |= dict.fromkeys(joined, joined)
    return [np.array(members) for members in sorted({tuple(sorted(g)) for g in groups.values()})]
