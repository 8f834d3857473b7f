"""The shapes that a penalty can have.

A shape is a subclass of `PenaltyRule`, and a penalty is an instance of a shape. Both scorers, the
search and the candidates for a seat are written for the shapes, so a new penalty needs no code in
any of them.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from datetime import timedelta

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.settings import ByClass, DayPart, Weights
from proctor_local.domain.term import Term


@dataclass(frozen=True, kw_only=True, eq=False)
class PenaltyRule:
    """What every penalty has: something that is counted for each proctor, and what that costs."""

    label: str
    """What is counted, as the name of a line of the score."""
    weight: Callable[[Weights], ByClass | float] | None = None
    """Gives the points for each one counted. None if only the spread costs points."""
    spread_weight: Callable[[Weights], ByClass] | None = None
    """Gives the points for each unit of spread: how unevenly a class's members share the count.

    A spread is the square root of the summed squared deviations from the class's mean.
    """
    from_fair_share: bool = False
    """Whether the recommended preset measures the spread from fair shares instead of the mean."""
    applies_to: Callable[[Proctor], bool] = lambda proctor: proctor.part_time
    """Whether a proctor carries the penalty. A full-timer can't carry weights that go by class."""
    recommended_only: bool = False
    """Whether the classic preset leaves the penalty out."""
    in_use: Callable[[Term], object] = lambda _: True
    """Gives a true value if the term's score has this penalty at all."""
    drawback: str = ""
    """Words to follow "gives them" beside a candidate whose count would rise, or "" for none."""

    def count(self, term: Term, proctor: Proctor, posts: Sequence[Post]) -> int:
        """The proctor's count if they hold these posts, whether or not they carry the penalty."""
        raise NotImplementedError

    def price(self, weights: Weights, proctor: Proctor) -> float:
        """The points for each one that is counted for the proctor."""
        if self.weight is None or not self.applies_to(proctor):
            return 0
        weight = self.weight(weights)
        if isinstance(weight, ByClass):
            return weight[proctor.proctor_class]
        return weight

    def goes_by_class(self, weights: Weights) -> bool:
        """Whether the penalty has a spread, or a weight for each class of part-timer."""
        if self.spread_weight is not None:
            return True
        return self.weight is not None and isinstance(self.weight(weights), ByClass)

    @property
    def spread_label(self) -> str:
        """The name of the score's line for sharing the count unevenly."""
        return f"Uneven share of {self.label.lower()}"


@dataclass(frozen=True, kw_only=True, eq=False)
class PerShift(PenaltyRule):
    """A price on a person's holding a post, regardless of their other shifts.

    The solver calls `amount` only once for each distinct pair of `person_key` and `post_key`.
    """

    amount: Callable[[Term, Proctor, Post], int]
    """What a shift at the post adds to the proctor's count. True adds 1. It may be negative."""
    without_shifts: Callable[[Term, Proctor], int] = lambda *_: 0
    """The count of a proctor who has no shift."""
    person_key: Callable[[Proctor], Hashable] = lambda proctor: proctor.id
    """A key that two proctors share only if `amount` treats them alike."""
    post_key: Callable[[Post], Hashable] = lambda post: post.id
    """A key that two posts share only if `amount` treats them alike."""

    def count(self, term: Term, proctor: Proctor, posts: Sequence[Post]) -> int:
        added = sum(self.amount(term, proctor, post) for post in posts)
        return self.without_shifts(term, proctor) + added


@dataclass(frozen=True, kw_only=True, eq=False)
class PerBusyDay(PenaltyRule):
    """A price on each day on which a person has at least so many shifts."""

    least_shifts: int

    def count(self, term: Term, proctor: Proctor, posts: Sequence[Post]) -> int:
        shifts_by_day = Counter(post.day for post in posts)
        return sum(1 for shifts in shifts_by_day.values() if shifts >= self.least_shifts)


@dataclass(frozen=True, kw_only=True, eq=False)
class PerPair(PenaltyRule):
    """A price on working in one part of a day, and in a later part of that day or of the next."""

    first: DayPart
    second: DayPart
    overnight: bool = False
    """Whether the `second` part is on the next calendar day."""

    def count(self, term: Term, proctor: Proctor, posts: Sequence[Post]) -> int:
        days_between = timedelta(days=1 if self.overnight else 0)
        days_of_first = set()
        days_of_second = set()
        for post in posts:
            day_part = term.settings.day_part(post.start)
            if day_part is self.first:
                days_of_first.add(post.day + days_between)
            if day_part is self.second:
                days_of_second.add(post.day)
        return len(days_of_first & days_of_second)
