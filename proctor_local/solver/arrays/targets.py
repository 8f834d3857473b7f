"""The spreads, made into something that each person's marginal cost can express.

A spread is the square root of a sum over a whole class. Holding its centre still and replacing the
root by a tangent gives a sum of squares, one for each person. That sum never underestimates the
spread and, where it was taken, equals it: so whatever lowers the sum lowers the true score.
"""

from dataclasses import dataclass

import numpy as np

from proctor_local.solver.arrays.basics import Floats
from proctor_local.solver.arrays.scoring import Scorer

# The tangent at a spread of 0 is vertical. At 0.5 it prices one person's being off by one right.
LEAST_SPREAD = 0.5


@dataclass(frozen=True)
class Targets:
    """All are proctors by counts."""

    price: Floats
    centre: Floats
    stiffness: Floats

    @classmethod
    def around(cls, scorer: Scorer, counts: Floats) -> "Targets":
        return cls.at(scorer, scorer.centres(counts), scorer.spreads(counts))

    @classmethod
    def at(cls, scorer: Scorer, centres: Floats, spreads: Floats) -> "Targets":
        slopes = scorer.spread_price / (2 * np.maximum(spreads, LEAST_SPREAD))
        return cls(scorer.price, centres, scorer.membership.T @ slopes)
