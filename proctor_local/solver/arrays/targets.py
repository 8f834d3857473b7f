"""An approximation of the score in which each proctor's cost depends only on their own counts.

The score charges for each "spread": the square root of the summed squared distances of a class's
counts from their "centres", which are usually the class's mean (see `scoring`). The root ties the
class's members together. Holding the centres still and replacing the root by a tangent gives a sum
of squares, one for each proctor. That sum, plus a constant, is never below the spread about those
centres, and equals it where the tangent was taken. So a change that lowers the sum nearly always
lowers the true score.
"""

from dataclasses import dataclass

import numpy as np

from proctor_local.solver.arrays.basics import Floats
from proctor_local.solver.arrays.scoring import Scorer

LEAST_SPREAD = 0.5
"""The least spread at which a tangent is taken, because the tangent at 0 is vertical.

At 0.5, the tangent gives the true cost of one proctor's being off by one.
"""


@dataclass(frozen=True)
class Targets:
    """Prices a count `n` at `price * n + stiffness * (n - centre) ** 2`.

    Each array is proctors by counts.
    """

    price: Floats
    centre: Floats
    stiffness: Floats

    @classmethod
    def around(cls, scorer: Scorer, counts: Floats) -> "Targets":
        """The targets that fit the score best near a schedule with these counts."""
        return cls.at(scorer, scorer.centres(counts), scorer.spreads(counts))

    @classmethod
    def at(cls, scorer: Scorer, centres: Floats, spreads: Floats) -> "Targets":
        """The targets for these centres (proctors by counts) and spreads (classes by counts)."""
        slopes = scorer.spread_price / (2 * np.maximum(spreads, LEAST_SPREAD))
        return cls(scorer.price, centres, scorer.membership.T @ slopes)


def expected_squares(counts: Floats, centres: Floats) -> Floats:
    """The mean squared distance of each count from its centre, once a fraction is made whole.

    A count of 2.25 is taken to become 3 a quarter of the time, and otherwise 2.
    """
    fraction = counts % 1
    return np.asarray((counts - centres) ** 2 + fraction * (1 - fraction))
