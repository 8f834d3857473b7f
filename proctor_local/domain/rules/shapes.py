"""The shapes that a hard rule can have.

A shape is a subclass of `HardRule` whose fields are small functions, and a rule is an instance of a
shape. Warnings, the causes of open seats and the solver are written for the shapes, so a new rule
needs no code in any of them.
"""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import IntEnum
from typing import Any, NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import Phrase, listed

Reason = str | Phrase
"""Why a proctor may not hold a post, as words that follow their name. "" means that they may.

A rule without an `obstacle` also uses its reason to explain an open seat, where the words may be
said of several people. Such a rule gives a `Phrase`, which has the plural too.
"""

# A shift, report time included, is taken to last less than this.
_LONGEST_SHIFT = timedelta(days=2)


class Rule(IntEnum):
    """Which hard rule is broken. The values are the rules' numbers."""

    OTHER = 0
    """A rule that has no number of its own."""
    AVAILABLE = 1
    """A proctor is free for the whole exam."""
    SUITED = 2
    """A proctor has the post's qualification and class, and hasn't refused its place."""
    NO_OVERLAP = 3
    """A proctor's shifts and other work don't overlap, report time included."""
    NOT_OVERSTAFFED = 4
    """A post has no more proctors than seats."""
    LOCKS_STAY = 5
    """Locked shifts are kept."""
    CARPOOL_TOGETHER = 6
    """The members of a carpool work exactly the same periods."""
    MAX_SHIFTS = 7
    """Nobody has more shifts than their `max_shifts`."""
    DAILY_LIMIT = 8
    """Under the recommended preset, a part-timer has at most two shifts a day."""
    WEEKLY_HOURS = 9
    """Nobody works more in a week than their `max_hours_week`."""
    REST = 10
    """`Settings.rest_hours` pass between a shift's end and the report time on a later day."""
    TRAVEL = 11
    """`Settings.travel_minutes` pass between a shift's end and the report time at another site."""
    KEPT_APART = 12
    """People who are kept apart don't share a post."""
    KEPT_SEAT = 13
    """A seat that is kept for a tag or a class goes only to someone who has it."""

    @property
    def overridable(self) -> bool:
        """Whether the office may break the rule by hand, after a warning."""
        return self is not Rule.NO_OVERLAP


class Case(NamedTuple):
    """The question that is put to a rule: may this proctor hold this post?"""

    term: Term
    proctor: Proctor
    post: Post
    others: Sequence[Post]
    """The other posts that the proctor would hold."""
    beside: Sequence[Proctor]
    """The other proctors who would be at the post."""
    nearby: Sequence[Proctor] | None = None
    """The proctors at other posts that count as this one's room. None for whoever is there now."""


@dataclass(frozen=True, kw_only=True)
class HardRule:
    """What every rule has, whatever its shape."""

    rule: Rule = Rule.OTHER
    """The number under which breaches of this rule are reported."""
    obstacle: Callable[[Case], Phrase] | None = None
    """The words for the people whom the rule keeps out of an open seat, to follow their count.

    An example is "2 are at their daily limit". If this is None, the rule's reason is used.
    """
    in_use: Callable[[Term], object] = lambda _: True
    """Gives a true value if the rule applies to the term. A rule not in use is never checked."""
    name: Callable[[Term], str] | None = None
    """Gives words to follow "Without" in a sentence, such as "the 11 hours of rest".

    Only a rule that the office could drop has a name. The solver reports how many more seats could
    be filled without each such rule.
    """

    def why_not(self, case: Case) -> Reason:
        """Why this rule forbids the case, as words that follow the proctor's name, or ""."""
        raise NotImplementedError

    def obstacle_in(self, case: Case) -> Phrase:
        """The words that explain an open seat, for a case that this rule forbids."""
        if self.obstacle:
            return self.obstacle(case)
        reason = self.why_not(case)
        if isinstance(reason, Phrase):
            return reason
        return Phrase.for_any_number(reason)


@dataclass(frozen=True, kw_only=True)
class Gate(HardRule):
    """A rule about who may hold a post, regardless of the rest of the schedule.

    The solver calls `reason` only once for each distinct pair of `person_key` and `post_key`.
    """

    reason: Callable[[Term, Proctor, Post], Reason]
    """Why the proctor may not hold the post, or "" if they may."""
    person_key: Callable[[Proctor], Hashable] = lambda proctor: proctor.id
    """A key that two proctors share only if `reason` treats them alike."""
    post_key: Callable[[Post], Hashable] = lambda post: post.id
    """A key that two posts share only if `reason` treats them alike."""

    def why_not(self, case: Case) -> Reason:
        return self.reason(case.term, case.proctor, case.post)


@dataclass(frozen=True, kw_only=True)
class Gap(HardRule):
    """A rule that a person needs some time between the end of a post and their next report time."""

    minutes: Callable[[Term], float]
    """The least time that is needed."""
    end_of: Callable[[Term, Post], datetime] = lambda _, post: post.end
    """When that time starts to count, after a shift at the post."""
    between: Callable[[Term, Post, Post], bool] = lambda *_: True
    """Whether the time is needed between an earlier post and a later post. By default it is."""
    post_key: Callable[[Term, Post], Hashable] = lambda *_: None
    """A key that two posts with the same times share only if `end_of` and `between` agree."""
    reason: Callable[[Term, Sequence[Post]], Reason]
    """The words for a breach, given the proctor's posts that are too close."""
    around_other_time: Gate | None = None
    """The same rule between a post and the time at work that a proctor's other posts don't tell."""
    has_own_times: Callable[[Term, Proctor, Post], bool] = lambda *_: False
    """Whether a shift's times aren't those of its post, so that `around_other_time` judges it."""

    def too_close(self, term: Term, one: Post, other: Post) -> bool:
        """Whether the rule forbids one person to hold both posts, which may be in either order."""
        if one.start <= other.start:
            earlier = one
            later = other
        else:
            earlier = other
            later = one
        gap = term.settings.report_time.before(later.start) - self.end_of(term, earlier)
        return gap < timedelta(minutes=self.minutes(term)) and self.between(term, earlier, later)

    def in_the_way(self, term: Term, post: Post, others: Iterable[Post]) -> list[Post]:
        """The posts among `others` that are too close to `post` for one person to hold both.

        Two posts that have both begun don't count, because an exam that overran into the next shift
        can no longer be mended. Two posts with the same start always count.
        """
        reach = _LONGEST_SHIFT + timedelta(minutes=self.minutes(term))
        earliest = post.start - reach
        latest = post.start + reach
        found = []
        for other in others:
            if earliest < other.start < latest and self.too_close(term, post, other):
                later_start = max(other.start, post.start)
                if other.start == post.start or not term.has_begun(later_start):
                    found.append(other)
        return found

    def why_not(self, case: Case) -> Reason:
        term = case.term
        posts = [
            other
            for other in self.in_the_way(term, case.post, case.others)
            if not any(self.has_own_times(term, case.proctor, post) for post in (case.post, other))
        ]
        if posts:
            return self.reason(term, posts)
        if self.around_other_time:
            return self.around_other_time.why_not(case)
        return ""


@dataclass(frozen=True, kw_only=True)
class Budget(HardRule):
    """A rule that limits the total weight of one person's shifts in each span of time.

    For a limit on hours a week, the weight of a shift is its minutes, and the spans are weeks.
    """

    limit: Callable[[Term, Proctor], int | None]
    """The most that the proctor may use in one span, or None if they have no limit."""
    weight: Callable[[Term, Post], int] = lambda *_: 1
    """How much a shift at the post uses. By default shifts are simply counted."""
    span: Callable[[Term, datetime], Hashable] = lambda *_: None
    """A key for the span that a start time is in. By default the whole term is one span."""
    other_use: Callable[[Term, Proctor], Mapping[Hashable, int]] = lambda *_: {}
    """By span, how much the proctor uses besides the weight of their shifts as planned."""
    exact_use: Callable[[Term, Proctor, Iterable[Post]], Mapping[Any, int]] | None = None
    """By span, all that the proctor uses with some posts, if that can be less than the sum.

    Warnings go by this. The solver goes by the sum of the weights and `other_use`.
    """
    reason: Callable[[int, int], Reason]
    """The words for a breach, given how much is used already, and the limit."""

    def used(self, term: Term, proctor: Proctor, posts: Iterable[Post], start: datetime) -> int:
        """How much of their limit the proctor uses with `posts`, in the span that has `start`."""
        span = self.span(term, start)
        if self.exact_use:
            return self.exact_use(term, proctor, posts).get(span, 0)
        planned = 0
        for post in posts:
            if self.span(term, post.start) == span:
                planned += self.weight(term, post)
        return planned + self.other_use(term, proctor).get(span, 0)

    def left(self, term: Term, proctor: Proctor, start: datetime) -> int | None:
        """How much the proctor has left in the span that contains `start`; None if unlimited."""
        limit = self.limit(term, proctor)
        if limit is None:
            return None
        return max(0, limit - self.used(term, proctor, term.duties[proctor.id], start))

    def why_not(self, case: Case) -> Reason:
        limit = self.limit(case.term, case.proctor)
        if limit is None:
            return ""
        weight = self.weight(case.term, case.post)
        if not weight:
            return ""
        used = self.used(case.term, case.proctor, case.others, case.post.start)
        used_with_post = used + weight
        if self.exact_use:
            posts = [*case.others, case.post]
            used_with_post = self.used(case.term, case.proctor, posts, case.post.start)
        return self.reason(used, limit) if used_with_post > limit else ""


@dataclass(frozen=True, kw_only=True)
class Together(HardRule):
    """A rule that some people work exactly the same periods."""

    mates: Callable[[Term, Proctor], Sequence[Proctor]]
    """The other people who must work whenever the proctor does."""
    reason: Callable[[Sequence[Proctor]], Reason]
    """The words for a breach, given the mates who have no shift in the period."""

    def why_not(self, case: Case) -> Reason:
        not_working = []
        for mate in self.mates(case.term, case.proctor):
            if not any(duty.start == case.post.start for duty in case.term.duties[mate.id]):
                not_working.append(mate)
        return self.reason(not_working) if not_working else ""


@dataclass(frozen=True, kw_only=True)
class Apart(HardRule):
    """A rule that two people never share a post. It is enough that either names the other."""

    names: Callable[[Proctor], Sequence[str]]
    """The ids of the people from whom the proctor is kept apart."""
    same_room: Callable[[Term, Post], Sequence[Post]] = lambda *_: ()
    """The other posts whose proctors count as sharing this post."""

    def why_not(self, case: Case) -> Reason:
        proctor = case.proctor
        nearby = case.nearby
        if nearby is None:
            posts = self.same_room(case.term, case.post)
            nearby = [other for post in posts for other in case.term.proctors_at(post)]
        unwelcome = [
            other.name
            for other in (*case.beside, *nearby)
            if other.id in self.names(proctor) or proctor.id in self.names(other)
        ]
        return f"is kept apart from {listed(unwelcome)}" if unwelcome else ""


@dataclass(frozen=True, kw_only=True)
class KeptSeats(HardRule):
    """A rule that each need of a post keeps one seat for someone who meets the need.

    A need is a tag or a class of proctor. A kept seat stays open if nobody meets its need. One
    person fills only one kept seat.
    """

    needs: Callable[[Term, Post], Sequence[str]]
    """The post's needs, each of which keeps one seat."""
    meets: Callable[[Proctor, str], bool]
    """Whether the proctor meets the need."""
    reason: Callable[[Sequence[str]], Reason]
    """The words for a breach, given the needs that nobody at the post meets."""

    def holders(self, needs: Sequence[str], people: Sequence[Proctor]) -> dict[int, int]:
        """By the index of a need, the index of its own person. As many as possible get one."""
        suits = []
        for person in people:
            suits.append([self.meets(person, need) for need in needs])
        return match_people_to_seats(suits)

    def unmet(self, term: Term, post: Post, people: Sequence[Proctor]) -> list[str]:
        """The needs of the post that are left over when `people` fill as many as they can."""
        needs = self.needs(term, post)
        met = self.holders(needs, people)
        return [need for index, need in enumerate(needs) if index not in met]

    def why_not(self, case: Case) -> Reason:
        with_proctor = [*case.beside, case.proctor]
        seats_left = case.post.seats - len(with_proctor)
        if seats_left < 0:
            return ""  # The post is overstaffed, which breaks a rule of its own.
        unmet = self.unmet(case.term, case.post, with_proctor)
        if len(unmet) <= seats_left:
            return ""
        unmet_without_proctor = self.unmet(case.term, case.post, case.beside)
        if len(unmet) < len(unmet_without_proctor):
            return ""  # The proctor fills one of the kept seats.
        return self.reason(unmet)


def match_people_to_seats(suits: Sequence[Sequence[bool]]) -> dict[int, int]:
    """By the index of a seat, the index of its own person. As many seats as possible get one.

    `suits[person][seat]` says whether the person may take the seat. The result is a maximum
    bipartite matching, found by augmenting paths.
    """
    holder_of: dict[int, int] = {}

    def find_a_seat(person: int, tried: set[int]) -> bool:
        """Seats the person if possible, moving whoever is in the way to another seat."""
        for seat, suited in enumerate(suits[person]):
            if not suited or seat in tried:
                continue
            tried.add(seat)
            if seat not in holder_of or find_a_seat(holder_of[seat], tried):
                holder_of[seat] = person
                return True
        return False

    for person in range(len(suits)):
        find_a_seat(person, set())
    return holder_of
