"""The shapes of the hard rules, as arrays."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import Apart, Budget, Gap, Gate, Together
from proctor_local.domain.term import Term
from proctor_local.solver.arrays.basics import Bools, Ints, connected_groups, distinct

UNLIMITED = 1 << 40


def through_gates(term: Term, posts: Sequence[Post], gates: Iterable[Gate]) -> Bools:
    """Proctors by posts."""
    allowed = np.ones((len(term.proctors), len(posts)), dtype=bool)
    for gate in gates:
        cases, case_of = distinct(map(gate.post_key, posts))
        kinds, kind_of = distinct(map(gate.person_key, term.proctors))
        barred = [
            [bool(gate.reason(term, term.proctors[k], posts[c])) for c in cases] for k in kinds
        ]
        allowed &= ~np.array(barred)[kind_of][:, case_of]
    return allowed


def conflicts(term: Term, posts: Sequence[Post], gaps: Sequence[Gap]) -> Bools:
    """Which of these posts, in order of time, one person can't both hold. A last row is none."""
    found = np.zeros((len(posts) + 1,) * 2, dtype=bool)
    # A change of the report time may have put the report times out of order.
    early = max(post.start - term.settings.report_time.before(post.start) for post in posts)
    reach = early + timedelta(minutes=max(gap.minutes(term) for gap in gaps))
    for one, first in enumerate(posts):
        for other in range(one, len(posts)):
            then = posts[other]
            if then.start >= first.end + reach:
                break
            if then.start == first.start or any(gap.too_close(term, first, then) for gap in gaps):
                found[one, other] = found[other, one] = True
    return found


@dataclass
class Allowance:
    """A budget."""

    weight: Ints
    """By post, and 0 for no post."""
    span_of: Ints
    """By period."""
    limit: Ints
    """Proctors by spans."""

    @classmethod
    def of(cls, term: Term, posts: Sequence[Post], budget: Budget) -> "Allowance":
        spans = [budget.span(term, start) for start in term.periods]
        firsts, span_of = distinct(spans)
        limit = np.full((len(term.proctors), len(firsts)), UNLIMITED)
        for row, proctor in enumerate(term.proctors):
            if (most := budget.limit(term, proctor)) is not None:
                besides = budget.besides(term, proctor)
                limit[row] = [most - besides.get(spans[first], 0) for first in firsts]
        return cls(np.array([budget.weight(term, post) for post in posts] + [0]), span_of, limit)

    def __post_init__(self) -> None:
        self.periods_in = [np.flatnonzero(self.span_of == n) for n in range(self.limit.shape[1])]
        self.limited: Bools = np.asarray((self.limit < UNLIMITED).any(axis=1))
        self._sums = np.eye(self.limit.shape[1], dtype=np.float32)[self.span_of]

    def left(self, schedules: Ints, people: Ints | slice = slice(None)) -> Ints:
        """Proctors by spans, for one schedule or several."""
        used = self.weight.astype(np.float32)[schedules[..., people, :]] @ self._sums
        return np.asarray(self.limit[people] - used.astype(np.int64))

    def left_in(self, schedule: Ints, period: int) -> Ints:
        span = self.span_of[period]
        used = self.weight[schedule[:, self.periods_in[span]]].sum(axis=1)
        return np.asarray(self.limit[:, span] - used)


def tied_groups(term: Term, ties: Iterable[Together]) -> list[Ints]:
    row = {proctor.id: index for index, proctor in enumerate(term.proctors)}
    links = ((row[p.id], row[m.id]) for t in ties for p in term.proctors for m in t.mates(term, p))
    return connected_groups(links)


def pairs_apart(term: Term, rules: Iterable[Apart]) -> list[tuple[int, int]]:
    row = {proctor.id: index for index, proctor in enumerate(term.proctors)}
    named = (
        (row[proctor.id], row[other])
        for rule in rules
        for proctor in term.proctors
        for other in rule.names(proctor)
        if other in row and other != proctor.id
    )
    return sorted({(min(pair), max(pair)) for pair in named})
