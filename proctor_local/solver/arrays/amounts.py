"""A penalty on single shifts, as an array."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from proctor_local.domain.posts import Post
from proctor_local.domain.score.shapes import PerShift
from proctor_local.domain.term import Term
from proctor_local.solver.arrays.basics import Bools, Ints, distinct

_NOT_COUNTED = object()
"""The key of all the proctors whose amounts are never needed."""


@dataclass(frozen=True)
class ShiftAmounts:
    """What each shift adds to a proctor's count of one `PerShift` penalty."""

    table: Ints
    """Kinds of proctor by posts: the amount. The extra last entry, for no post, is 0."""
    kind_of: Ints
    """By proctor: their row of `table`. Proctors whom the penalty treats alike share a row."""
    without_shifts: Ints
    """By proctor: their count if they have no shift."""
    carried: Bools
    """By proctor: whether they carry the penalty."""

    @classmethod
    def of(cls, term: Term, posts: Sequence[Post], penalty: PerShift) -> "ShiftAmounts":
        """The arrays for a penalty, with an entry for each of `posts`."""
        proctors = term.proctors
        post_kinds = distinct(map(penalty.post_key, posts))
        examples = [posts[first] for first in post_kinds.firsts]
        carried = np.array([penalty.applies_to(proctor) for proctor in proctors])
        # A penalty that goes by class is in `Scorer.counts`, which has a row for everybody.
        is_counted = carried | penalty.goes_by_class(term.settings.weights)
        keys = []
        for proctor, counted in zip(proctors, is_counted, strict=True):
            keys.append(penalty.person_key(proctor) if counted else _NOT_COUNTED)
        proctor_kinds = distinct(keys)
        by_kinds = np.zeros((len(proctor_kinds.firsts), len(examples) + 1), dtype=np.int16)
        for kind, first in enumerate(proctor_kinds.firsts):
            if is_counted[first]:
                by_kinds[kind, :-1] = [
                    penalty.amount(term, proctors[first], post) for post in examples
                ]
        kind_of_post = np.append(post_kinds.number_of, len(examples))
        return cls(
            table=by_kinds[:, kind_of_post],  # type: ignore[arg-type]
            kind_of=proctor_kinds.number_of,
            without_shifts=np.array([penalty.without_shifts(term, each) for each in proctors]),
            carried=carried,
        )

    @cached_property
    def largest(self) -> int:
        """The most that one shift adds to a count or takes from it."""
        return int(abs(self.table).max())

    def at(self, people: Ints | int, posts: Ints) -> Ints:
        """The amounts for these proctors at these posts. The two arrays are broadcast together."""
        return np.asarray(self.table[self.kind_of[people], posts])

    def rows_of_carriers(self) -> Ints:
        """The rows of `table` that belong to somebody who carries the penalty."""
        return np.asarray(self.table[np.unique(self.kind_of[self.carried])])
