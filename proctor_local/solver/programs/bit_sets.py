"""Sets of small indexes held as the bits of an int, for speed. Bit `n` is 1 for a member `n`."""

from collections.abc import Iterator

import numpy as np

from proctor_local.solver.arrays.basics import Bools


def members_of(bit_set: int) -> Iterator[int]:
    """The members of a bit set, lowest first."""
    while bit_set:
        lowest_bit = bit_set & -bit_set
        yield lowest_bit.bit_length() - 1
        bit_set ^= lowest_bit


def lowest_member(bit_set: int) -> int:
    """The lowest member of a bit set that isn't empty."""
    return (bit_set & -bit_set).bit_length() - 1


def rows_as_bit_sets(rows: Bools) -> list[int]:
    """For each row of a matrix, the bit set of the positions at which the row is true."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    return [int.from_bytes(bytes(row), "little") for row in packed]
