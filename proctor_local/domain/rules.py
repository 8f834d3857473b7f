"""The eight hard rules. One list feeds the problem count, the edit warnings and the tests."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from enum import IntEnum

from proctor_local.domain.eligibility import unsuited_because
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.settings import Preset, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.text import counted, listed

SHIFTS_A_DAY = 2


class Rule(IntEnum):
    AVAILABLE = 1
    SUITED = 2
    NO_OVERLAP = 3
    NOT_OVERSTAFFED = 4
    LOCKS_STAY = 5
    CARPOOL_TOGETHER = 6
    MAX_SHIFTS = 7
    DAILY_LIMIT = 8

    @property
    def overridable(self) -> bool:
        return self is not Rule.NO_OVERLAP


@dataclass(frozen=True)
class Breach:
    rule: Rule
    reason: str
    """Words that follow the proctor's name, or the post's when no one proctor is at fault."""
    post: Post
    proctor: Proctor | None = None

    def __str__(self) -> str:
        if self.proctor is None:
            return f"{self.post} {self.reason}."
        return f"{self.proctor.name} {self.reason}, but is down for {self.post}."


def daily_limit(settings: Settings, proctor: Proctor) -> int | None:
    return SHIFTS_A_DAY if proctor.part_time and settings.preset is Preset.RECOMMENDED else None


def clash(settings: Settings, one: Post, other: Post) -> bool:
    first, second = (one, other) if one.start <= other.start else (other, one)
    return settings.report_time.before(second.start) < first.end


def _double_booked(term: Term, one: Post, other: Post) -> bool:
    """In the past, an overrun into the next shift is a fact and no fault."""
    if not clash(term.settings, one, other):
        return False
    return one.start == other.start or not term.has_begun(max(one.start, other.start))


# Each check asks whether a proctor may hold `post` on top of `others`, and says why not.
Check = Callable[[Term, Proctor, Post, Sequence[Post]], str]


def _unavailable(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    free = term.availability(proctor)
    if free.covers(post.window):
        return ""
    if proctor.left_on and post.day >= proctor.left_on:
        return "has left"
    if any(m.absent and m.exam.overlaps(post.window) for m in term.marks.get(proctor.id, ())):
        return "is marked absent then"
    if term.offered(proctor).covers(post.window):
        return ""  # Other work is in the way, which is the overlap rule's to say.
    if proctor.availability is None:
        return "hasn't answered yet"
    return "isn't free for the whole exam" if free.free_at(post.start) else "isn't free then"


def _unsuited(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    return unsuited_because(proctor, post)


def _overlapping(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    if work := term.other_work_during(proctor.id, post):
        return f"is at {work.name} then"
    places = [other.place for other in others if _double_booked(term, post, other)]
    return f"is working in {listed(places)} then" if places else ""


def _apart_from_carpool(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    if not proctor.carpool:
        return ""
    absent = [
        mate.name
        for mate in term.rides_with(proctor)
        if all(duty.start != post.start for duty in term.duties[mate.id])
    ]
    verb = "isn't" if len(absent) == 1 else "aren't"
    return f"rides with {listed(absent)}, who {verb} working then" if absent else ""


def _over_max_shifts(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    if proctor.max_shifts is None or len(others) < proctor.max_shifts:
        return ""
    return f"has reached their limit of {counted(proctor.max_shifts, 'shift')}"


def _over_daily_limit(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> str:
    limit = daily_limit(term.settings, proctor)
    that_day = [other.day for other in others].count(post.day)
    if limit is None or that_day < limit:
        return ""
    return f"already has {counted(that_day, 'shift')} that day"


_CHECKS: dict[Rule, Check] = {
    Rule.NO_OVERLAP: _overlapping,
    Rule.AVAILABLE: _unavailable,
    Rule.SUITED: _unsuited,
    Rule.MAX_SHIFTS: _over_max_shifts,
    Rule.DAILY_LIMIT: _over_daily_limit,
    Rule.CARPOOL_TOGETHER: _apart_from_carpool,
}


def objections(term: Term, proctor: Proctor, post: Post, others: Sequence[Post]) -> list[Breach]:
    """The rules broken if this proctor holds `post` as well as `others`, gravest first."""
    return [
        Breach(rule, reason, post, proctor)
        for rule, check in _CHECKS.items()
        if (reason := check(term, proctor, post, others))
    ]


def overstaffing(post: Post, proctors: int) -> list[Breach]:
    if proctors <= post.seats:
        return []
    reason = f"has {counted(proctors, 'proctor')} for {counted(post.seats, 'seat')}"
    return [Breach(Rule.NOT_OVERSTAFFED, reason, post)]


def breaches(term: Term) -> Iterator[Breach]:
    """Every rule that the term's schedule breaks, but for rule 5, which needs an earlier one."""
    for post in term.posts:
        yield from overstaffing(post, term.taken_at(post))
    for proctor in term.proctors:
        duties = term.duties[proctor.id]
        for index, post in enumerate(duties):
            yield from objections(term, proctor, post, duties[:index])


def dropped_locks(before: Term, after: Term) -> Iterator[Breach]:
    for lock in before.locks - after.locks:
        name = before.proctor[lock.proctor_id].name
        yield Breach(Rule.LOCKS_STAY, f"has lost its lock on {name}", before.post[lock.post_id])
