"""Minutes as hours with two decimals, rounded so that a column of them adds up to its total."""

from collections.abc import Sequence
from decimal import Decimal


def hours_by_person(minutes: Sequence[Sequence[int]]) -> list[list[Decimal]]:
    """The hours of each person's rows, given the minutes of each person's rows.

    All rows sum to the whole time, rounded. A person's rows sum to their own time: exactly if two
    decimals can state it, and otherwise to within 0.01, as each row does.
    """
    own_totals = [sum(rows) for rows in minutes]
    whole = round(Decimal(sum(own_totals)) * 100 / 60)
    return [
        [Decimal(hundredths).scaleb(-2) for hundredths in _share_hundredths(rows, own_total)]
        for rows, own_total in zip(minutes, _share_hundredths(own_totals, whole), strict=True)
    ]


def _share_hundredths(minutes: Sequence[int], total: int) -> list[int]:
    """Hundredths of an hour that sum to `total`. The largest remainders are rounded up."""
    hundredths = [each * 100 // 60 for each in minutes]
    largest_first = sorted(range(len(minutes)), key=lambda index: -(minutes[index] * 100 % 60))
    for index in largest_first[: total - sum(hundredths)]:
        hundredths[index] += 1
    return hundredths
