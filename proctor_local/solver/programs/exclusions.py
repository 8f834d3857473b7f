"""Which of a proctor's shifts exclude each other, because of overlap, rest or travel.

Each shift is a column of a program. The columns given to any one call must be of one proctor.
"""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from proctor_local.solver.arrays.basics import Bools, Ints
from proctor_local.solver.programs.bit_sets import lowest_member, members_of, rows_as_bit_sets


class Exclusions:
    """For each shift column, the same proctor's columns that can't be worked as well."""

    def __init__(
        self, columns_by_proctor: Iterable[range], post_set: Ints, conflict: Bools
    ) -> None:
        """The ranges in `columns_by_proctor` must follow each other, starting from column 0.

        `post_set` is by column, and `conflict` is post sets by post sets.
        """
        self._first: list[int] = []
        """By column: its proctor's first column, which is bit 0 in that proctor's bit sets."""
        self._excluded: list[int] = []
        """By column: the bit set of the columns that it excludes."""
        for columns in columns_by_proctor:
            own = post_set[columns]
            excludes = conflict[np.ix_(own, own)] & ~np.eye(len(own), dtype=bool)
            self._excluded += rows_as_bit_sets(excludes)
            self._first += [columns.start] * len(columns)

    def exclusive_sets(self, columns: Sequence[int]) -> Iterator[list[int]]:
        """Each set of these columns that all exclude each other, and to which none can be added.

        At most one column of each set can be worked. Every column is in at least one set.
        """
        if columns:
            first = self._first[columns[0]]
            yield from self._grow(first, [], candidates=self._bit_set(columns), tried=0)

    def _grow(
        self, first: int, members: list[int], candidates: int, tried: int
    ) -> Iterator[list[int]]:
        """The exclusive sets that contain `members`, by Bron and Kerbosch's search for cliques.

        `candidates` and `tried` are bit sets of the columns that exclude every member. The sets
        that contain a column of `tried` have been found already.
        """
        if not candidates:
            if not tried:
                yield members
            return
        pivot = first + lowest_member(candidates)
        for bit in members_of(candidates & ~self._excluded[pivot]):
            column = first + bit
            excluded = self._excluded[column]
            yield from self._grow(
                first, [*members, column], candidates & excluded, tried & excluded
            )
            candidates ^= 1 << bit
            tried |= 1 << bit

    def exclude_each_other(self, some: Sequence[int], others: Sequence[int]) -> bool:
        """Whether every column of `some` excludes every column of `others`."""
        other_bits = self._bit_set(others)
        return all((self._excluded[column] & other_bits) == other_bits for column in some)

    def most_shifts_among(self, columns: Sequence[int]) -> int:
        """An upper bound on how many of these columns can be worked together.

        The columns are cut, in order of time, into runs whose members all exclude each other, and
        the runs are counted. The bound is exact where only overlaps are in the way.
        """
        runs = 0
        excluded_by_whole_run = 0
        for column in sorted(columns):
            bit = 1 << (column - self._first[column])
            if excluded_by_whole_run & bit:
                excluded_by_whole_run &= self._excluded[column]
            else:
                runs += 1
                excluded_by_whole_run = self._excluded[column]
        return runs

    def _bit_set(self, columns: Sequence[int]) -> int:
        return sum(1 << (column - self._first[column]) for column in columns)
