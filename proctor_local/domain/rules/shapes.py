"""The shapes that a hard rule can have. Warnings, causes and the solver know only these."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed

Words = tuple[str, str]
"""Why a seat stays open, said of one person and of several."""


class Rule(IntEnum):
    OTHER = 0
    AVAILABLE = 1
    SUITED = 2
    NO_OVERLAP = 3
    NOT_OVERSTAFFED = 4
    LOCKS_STAY = 5
    CARPOOL_TOGETHER = 6
    MAX_SHIFTS = 7
    DAILY_LIMIT = 8
    WEEKLY_HOURS = 9
    REST = 10
    TRAVEL = 11
    KEPT_APART = 12
    KEPT_SEAT = 13

    @property
    def overridable(self) -> bool:
        return self is not Rule.NO_OVERLAP


class Case(NamedTuple):
    """May this proctor hold this post?"""

    term: Term
    proctor: Proctor
    post: Post
    others: Sequence[Post]
    """Their other posts."""
    beside: Sequence[Proctor]
    """The post's other people."""


@dataclass(frozen=True, kw_only=True)
class HardRule:
    rule: Rule = Rule.OTHER
    obstacle: Words | None = None
    """None where the reason itself is said of everyone that it stops."""
    in_use: Callable[[Term], object] = lambda _: True
    name: Callable[[Term], str] | None = None
    """As in "Without the 11 hours of rest". Only a rule that the office could drop has one."""

    def why_not(self, case: Case) -> str:
        """Words that follow the proctor's name, or nothing."""
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Gate(HardRule):
    """Who may hold a seat. The solver asks once for each distinct pair of keys."""

    reason: Callable[[Term, Proctor, Post], str]
    person_key: Callable[[Proctor], Hashable] = lambda proctor: proctor.id
    post_key: Callable[[Post], Hashable] = lambda post: post.id

    def why_not(self, case: Case) -> str:
        return self.reason(case.term, case.proctor, case.post)


@dataclass(frozen=True, kw_only=True)
class Gap(HardRule):
    """Two posts that one person can't both hold: from one's end to the next report time."""

    minutes: Callable[[Term], float]
    between: Callable[[Term, Post, Post], bool] = lambda *_: True
    post_key: Callable[[Term, Post], Hashable] = lambda *_: None
    """Whatever `between` reads of a post besides its times."""
    reason: Callable[[Term, Sequence[Post]], str]

    def too_close(self, term: Term, one: Post, other: Post) -> bool:
        first, then = (one, other) if one.start <= other.start else (other, one)
        gap = term.settings.report_time.before(then.start) - first.end
        return gap < timedelta(minutes=self.minutes(term)) and self.between(term, first, then)

    def in_the_way(self, term: Term, post: Post, others: Iterable[Post]) -> list[Post]:
        """In the past, an overrun into the next shift is a fact and no fault."""
        reach = timedelta(days=2, minutes=self.minutes(term))
        earliest, latest = post.start - reach, post.start + reach
        return [
            other
            for other in others
            if earliest < other.start < latest
            and self.too_close(term, post, other)
            and (other.start == post.start or not term.has_begun(max(other.start, post.start)))
        ]

    def why_not(self, case: Case) -> str:
        posts = self.in_the_way(case.term, case.post, case.others)
        return self.reason(case.term, posts) if posts else ""


@dataclass(frozen=True, kw_only=True)
class Budget(HardRule):
    """A weighted sum of one person's shifts has a limit, in each span of time."""

    limit: Callable[[Term, Proctor], int | None]
    weight: Callable[[Term, Post], int] = lambda *_: 1
    span: Callable[[Term, datetime], Hashable] = lambda *_: None
    """The same for all the starts that count together; by default, the whole term."""
    besides: Callable[[Term, Proctor], Mapping[Hashable, int]] = lambda *_: {}
    """What is used of each span other than by the shifts as planned."""
    reason: Callable[[int, int], str]
    """Given what is used already, and the limit."""

    def used(self, term: Term, proctor: Proctor, posts: Iterable[Post], start: datetime) -> int:
        span = self.span(term, start)
        planned = sum(self.weight(term, p) for p in posts if self.span(term, p.start) == span)
        return planned + self.besides(term, proctor).get(span, 0)

    def left(self, term: Term, proctor: Proctor, start: datetime) -> int | None:
        if (limit := self.limit(term, proctor)) is None:
            return None
        return max(0, limit - self.used(term, proctor, term.duties[proctor.id], start))

    def why_not(self, case: Case) -> str:
        term, proctor, post, others, _ = case
        if (limit := self.limit(term, proctor)) is None or not (more := self.weight(term, post)):
            return ""
        used = self.used(term, proctor, others, post.start)
        return self.reason(used, limit) if used + more > limit else ""


@dataclass(frozen=True, kw_only=True)
class Together(HardRule):
    """People who work exactly the same periods."""

    mates: Callable[[Term, Proctor], Sequence[Proctor]]
    reason: Callable[[Sequence[Proctor]], str]

    def why_not(self, case: Case) -> str:
        term, start = case.term, case.post.start
        mates = self.mates(term, case.proctor)
        off = [m for m in mates if all(duty.start != start for duty in term.duties[m.id])]
        return self.reason(off) if off else ""


@dataclass(frozen=True, kw_only=True)
class Apart(HardRule):
    """People who never share a post. It is enough that one names the other."""

    names: Callable[[Proctor], Sequence[str]]

    def why_not(self, case: Case) -> str:
        one = case.proctor
        there = [p for p in case.beside if p.id in self.names(one) or one.id in self.names(p)]
        return f"is kept apart from {listed(p.name for p in there)}" if there else ""


@dataclass(frozen=True, kw_only=True)
class KeptSeats(HardRule):
    """Each need keeps one seat for someone who meets it, and that seat is otherwise left open."""

    needs: Callable[[Term, Post], Sequence[str]]
    meets: Callable[[Proctor, str], bool]
    reason: Callable[[Sequence[str]], str]

    def holders(self, needs: Sequence[str], people: Sequence[Proctor]) -> dict[int, int]:
        """As many needs as can be met, each by another person. Both are given by their index."""
        return match_people_to_seats(
            [[self.meets(person, need) for need in needs] for person in people]
        )

    def unmet(self, term: Term, post: Post, people: Sequence[Proctor]) -> list[str]:
        needs = self.needs(term, post)
        met = self.holders(needs, people)
        return [need for index, need in enumerate(needs) if index not in met]

    def why_not(self, case: Case) -> str:
        term, proctor, post, _, beside = case
        unmet = self.unmet(term, post, [*beside, proctor])
        too_few = 0 <= post.seats - len(beside) - 1 < len(unmet)
        no_help = too_few and len(unmet) == len(self.unmet(term, post, beside))
        return self.reason(unmet) if no_help else ""


def match_people_to_seats(suits: Sequence[Sequence[bool]]) -> dict[int, int]:
    """Given people by seats, a person for as many seats as can have one."""
    holder: dict[int, int] = {}

    def seat(person: int, tried: set[int]) -> bool:
        for place, suited in enumerate(suits[person]):
            if suited and place not in tried:
                tried.add(place)
                if place not in holder or seat(holder[place], tried):
                    holder[place] = person
                    return True
        return False

    for person in range(len(suits)):
        seat(person, set())
    return holder
