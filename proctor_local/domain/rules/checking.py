"""Which hard rules a schedule breaks, or a change would. `book.py` defines them."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.rules.shapes import Case, HardRule, Rule
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember
from proctor_local.domain.wording.text import counted


@dataclass(frozen=True)
class Breach:
    rule: Rule
    reason: str
    """Words that follow the proctor's name, or the post's when no one proctor is at fault."""
    post: Post
    proctor: Proctor | None = None
    _: KW_ONLY
    definition: HardRule | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        if self.proctor is None:
            return f"{self.post} {self.reason}."
        return f"{self.proctor.name} {self.reason}, but is down for {self.post}."


def clash(settings: Settings, one: Post, other: Post) -> bool:
    first, second = (one, other) if one.start <= other.start else (other, one)
    return settings.report_time.before(second.start) < first.end


def objections(
    term: Term,
    proctor: Proctor,
    post: Post,
    others: Sequence[Post],
    *,
    beside: Sequence[Proctor] | None = None,
) -> list[Breach]:
    """The rules broken if this proctor holds `post` as well as `others`, gravest first.

    They are `beside` the post's other people, unless others are given.
    """
    if beside is None:
        there = (shift.proctor_id for shift in term.staff.get(post.id, ()))
        beside = [term.proctor[who] for who in there if who != proctor.id]
    case = Case(term, proctor, post, others, beside)
    return [
        Breach(rule.rule, reason, post, proctor, definition=rule)
        for rule in rules_in_use(term)
        if (reason := rule.why_not(case))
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
    # A breach between two shifts depends on whether they have begun.
    begun = tuple(term.has_begun(start) for start in term.periods)
    for who in term.proctor:
        yield from remember(term, (_breaches_by, begun), who, _breaches_by)


def _breaches_by(term: Term, who: str) -> list[Breach]:
    """A breach between shifts is laid to an override, or else to an unlocked one, or the later."""
    proctor = term.proctor[who]
    found = []
    duties = term.duties[proctor.id]
    staff = {post.id: term.staff[post.id] for post in duties}
    own = {
        key: next(s for s in there if s.proctor_id == proctor.id) for key, there in staff.items()
    }
    in_turn = sorted(duties, key=lambda post: own[post.id].overridden)
    for index, post in enumerate(in_turn):
        there = staff[post.id]
        if there[1:]:
            there = sorted(there, key=lambda shift: (shift.overridden, not shift.locked))
        earlier = [term.proctor[s.proctor_id] for s in there[: there.index(own[post.id])]]
        found += objections(term, proctor, post, in_turn[:index], beside=earlier)
    return found


def dropped_locks(before: Term, after: Term) -> Iterator[Breach]:
    for lock in before.locks - after.locks:
        name = before.proctor[lock.proctor_id].name
        yield Breach(Rule.LOCKS_STAY, f"has lost its lock on {name}", before.post[lock.post_id])
