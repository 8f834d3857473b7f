"""Turns the hard rules into arrays, with a function or class for each shape of rule.

The shapes are defined in `domain.rules.shapes`. Kept seats are dealt with in `seats`.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import Apart, Budget, Gap, Gate, Together
from proctor_local.domain.term import Term
from proctor_local.solver.arrays.basics import Bools, Ints, connected_groups, distinct

UNLIMITED = 1 << 40
"""The limit of a proctor who has none: more shifts or minutes than any term holds."""


def proctor_indexes(term: Term) -> dict[str, int]:
    """By proctor id: the proctor's index in every array."""
    return {proctor.id: index for index, proctor in enumerate(term.proctors)}


def allowed_by_gates(term: Term, posts: Sequence[Post], gates: Iterable[Gate]) -> Bools:
    """Proctors by posts: whether every gate, such as availability, lets the proctor hold the post.

    Proctors or posts that are alike to a gate share one answer, which saves most of the asking.
    """
    allowed = np.ones((len(term.proctors), len(posts)), dtype=bool)
    for gate in gates:
        post_kinds = distinct(map(gate.post_key, posts))
        proctor_kinds = distinct(map(gate.person_key, term.proctors))
        examples = [posts[first] for first in post_kinds.firsts]
        barred = []
        for first in proctor_kinds.firsts:
            proctor = term.proctors[first]
            barred.append([bool(gate.reason(term, proctor, post)) for post in examples])
        allowed &= ~np.array(barred)[proctor_kinds.number_of][:, post_kinds.number_of]
    return allowed


def conflict_matrix(term: Term, posts: Sequence[Post], gaps: Sequence[Gap]) -> Bools:
    """Posts by posts: whether the two start together or are too close for one person to hold.

    `posts` must be in order of start. An extra last row and column, all False, stand for no post.
    """
    size = len(posts) + 1
    conflict = np.zeros((size, size), dtype=bool)
    # A change of the report time may have put the report times out of order, so the search goes by
    # start times and allows for the earliest that anyone reports.
    report_time = term.settings.report_time
    longest_lead = max(post.start - report_time.before(post.start) for post in posts)
    longest_gap = timedelta(minutes=max(gap.minutes(term) for gap in gaps))
    reach = longest_lead + longest_gap
    for one, earlier in enumerate(posts):
        latest_end = max(gap.end_of(term, earlier) for gap in gaps)
        for other in range(one, len(posts)):
            later = posts[other]
            if later.start >= latest_end + reach:
                break
            same_period = later.start == earlier.start
            if same_period or any(gap.too_close(term, earlier, later) for gap in gaps):
                conflict[one, other] = True
                conflict[other, one] = True
    return conflict


@dataclass
class Allowance:
    """A `Budget` rule as arrays: a limit on the summed weights of a proctor's shifts in a span.

    A span is a set of periods that count together, such as a day, a week or the whole term.
    """

    weight: Ints
    """By post: how much of the limit a shift uses. The extra last entry, for no post, is 0."""
    span_of: Ints
    """By period: the index of its span."""
    limit: Ints
    """Proctors by spans: the limit less what `Budget.other_use` uses of it, or UNLIMITED."""

    @classmethod
    def of(cls, term: Term, posts: Sequence[Post], budget: Budget) -> "Allowance":
        """The arrays for a budget, with a weight for each of `posts`."""
        span_of_period = [budget.span(term, start) for start in term.periods]
        firsts, span_of = distinct(span_of_period)
        spans = [span_of_period[first] for first in firsts]
        limit = np.full((len(term.proctors), len(spans)), UNLIMITED)
        for index, proctor in enumerate(term.proctors):
            most = budget.limit(term, proctor)
            if most is not None:
                used_otherwise = budget.other_use(term, proctor)
                limit[index] = [most - used_otherwise.get(span, 0) for span in spans]
        weight = np.array([budget.weight(term, post) for post in posts] + [0])
        return cls(weight, span_of, limit)

    def __post_init__(self) -> None:
        span_count = self.limit.shape[1]
        self.periods_in = [np.flatnonzero(self.span_of == span) for span in range(span_count)]
        """By span: its periods."""
        self.limited: Bools = np.asarray((self.limit < UNLIMITED).any(axis=1))
        """By proctor: whether they have a limit."""
        self._in_span = np.eye(span_count, dtype=np.float32)[self.span_of]
        """Periods by spans: 1 or 0. Floats, because numpy multiplies their matrices faster."""

    def left(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        """`people` by spans: what is left of each limit, which is below 0 where it is broken.

        Given a stack of schedules, the result has a first axis for them too.
        """
        weights = self.weight.astype(np.float32)[schedules[..., people, :]]
        used = weights @ self._in_span
        return np.asarray(self.limit[people] - used.astype(np.int64))

    def left_in(self, schedule: Ints, period: int) -> Ints:
        """By proctor: what is left of their limit in the span that `period` belongs to."""
        span = self.span_of[period]
        used = self.weight[schedule[:, self.periods_in[span]]].sum(axis=1)
        return np.asarray(self.limit[:, span] - used)


def groups_together(term: Term, rules: Iterable[Together]) -> list[Ints]:
    """Each group of proctors who must work the same periods, such as a carpool."""
    index_of = proctor_indexes(term)
    links = []
    for rule in rules:
        for index, proctor in enumerate(term.proctors):
            links += [(index, index_of[mate.id]) for mate in rule.mates(term, proctor)]
    return connected_groups(links)


def shared_rooms(term: Term, posts: Sequence[Post], rules: Iterable[Apart]) -> Ints:
    """By post: a number that it shares with the posts at which a pair kept apart would meet."""
    room_ids = {post.id: post.id for post in posts}
    for rule in rules:
        for post in posts:
            for other in rule.same_room(term, post):
                room_ids[other.id] = room_ids[post.id]
    return distinct(room_ids[post.id] for post in posts).number_of


def pairs_apart(term: Term, rules: Iterable[Apart]) -> list[tuple[int, int]]:
    """Each pair of proctors who may not share a room, sorted, with the lower index first."""
    index_of = proctor_indexes(term)
    pairs = set()
    for rule in rules:
        for index, proctor in enumerate(term.proctors):
            for other_id in rule.names(proctor):
                if other_id in index_of and other_id != proctor.id:
                    other = index_of[other_id]
                    pairs.add((min(index, other), max(index, other)))
    return sorted(pairs)
