"""Which hard rules a schedule breaks, or a change would break. `book.py` defines the rules."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.rules.book import rules_in_use
from proctor_local.domain.rules.shapes import Case, HardRule, Rule
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember
from proctor_local.domain.wording.text import counted


@dataclass(frozen=True)
class Breach:
    """One hard rule broken at one post. `str(breach)` is a sentence for the office to read."""

    rule: Rule
    reason: str
    """What is wrong, as words that follow the proctor's name, or else the post's name."""
    post: Post
    proctor: Proctor | None = None
    """Whose shift breaks the rule. None for an overstaffed post or a dropped lock."""
    _: KW_ONLY
    definition: HardRule | None = field(default=None, compare=False, repr=False)
    """The broken rule as `book.py` defines it. None for an overstaffed post or a dropped lock."""

    def __str__(self) -> str:
        if self.proctor is None:
            return f"{self.post} {self.reason}."
        return f"{self.proctor.name} {self.reason}, but is down for {self.post}."


def breaches(term: Term) -> Iterator[Breach]:
    """Every breach of a hard rule in the term's schedule, including the office's own overrides.

    An override is a shift that the office made in spite of a warning. Overstaffed posts come first,
    and then each proctor's breaches. An open seat is no breach. The loss of a locked shift can't be
    seen in one schedule alone, so `dropped_locks` checks for that.
    """
    for post in term.posts:
        yield from overstaffing(post, term.taken_at(post))
    # A breach between two shifts depends on whether they have begun, so the cache's key says that.
    periods_begun = tuple(term.has_begun(start) for start in term.periods)
    cache_key = (_breaches_by, periods_begun)
    for proctor_id in term.proctor:
        yield from remember(term, cache_key, proctor_id, _breaches_by)


def _breaches_by(term: Term, proctor_id: str) -> list[Breach]:
    """The breaches for which one proctor's shifts are blamed.

    The shifts are checked as if they were added one by one, in order of time but with overrides
    last. So a breach between two of them is reported once, for the override or else the later.
    """
    proctor = term.proctor[proctor_id]
    shifts = [_own_shift(term, proctor_id, post) for post in term.duties[proctor_id]]
    shifts.sort(key=lambda shift: shift.overridden)
    found = []
    already_held: list[Post] = []
    for shift in shifts:
        post = term.post[shift.post_id]
        beside = _seated_before(term, shift)
        found += objections(term, proctor, post, already_held, beside=beside)
        already_held.append(post)
    return found


def _own_shift(term: Term, proctor_id: str, post: Post) -> Shift:
    shift = term.shift(proctor_id, post.id)
    assert shift is not None
    return shift


def _seated_before(term: Term, shift: Shift) -> list[Proctor]:
    """The proctors who count as having come to the shift's post before its holder did.

    Locked shifts come first, then unlocked shifts, then overrides. A breach between two people at
    a post is blamed on the one who comes later.
    """
    at_post = term.staff[shift.post_id]
    if len(at_post) == 1:
        return []
    in_turn = sorted(at_post, key=lambda other: (other.overridden, not other.locked))
    earlier = in_turn[: in_turn.index(shift)]
    return [term.proctor[other.proctor_id] for other in earlier]


def objections(
    term: Term,
    proctor: Proctor,
    post: Post,
    others: Sequence[Post],
    *,
    beside: Sequence[Proctor] | None = None,
) -> list[Breach]:
    """A breach for each rule that the proctor would break by holding `post` as well as `others`.

    The most serious breach comes first. `beside` are the other proctors who would be at the post;
    by default, whoever is there now. Whether the post has an open seat is not checked.
    """
    if beside is None:
        beside = [
            term.proctor[shift.proctor_id]
            for shift in term.staff.get(post.id, ())
            if shift.proctor_id != proctor.id
        ]
    case = Case(term, proctor, post, others, beside)
    found = []
    for definition in rules_in_use(term):
        reason = definition.why_not(case)
        if reason:
            found.append(Breach(definition.rule, str(reason), post, proctor, definition=definition))
    return found


def overstaffing(post: Post, proctors: int) -> list[Breach]:
    """A list of one breach if the post has too few seats for this many proctors; else empty."""
    if proctors <= post.seats:
        return []
    reason = f"has {counted(proctors, 'proctor')} for {counted(post.seats, 'seat')}"
    return [Breach(Rule.NOT_OVERSTAFFED, reason, post)]


def dropped_locks(before: Term, after: Term) -> Iterator[Breach]:
    """A breach for each locked shift of `before` that is gone or changed in `after`."""
    for lock in before.locks - after.locks:
        name = before.proctor[lock.proctor_id].name
        yield Breach(Rule.LOCKS_STAY, f"has lost its lock on {name}", before.post[lock.post_id])


def shifts_would_overlap(settings: Settings, one: Post, other: Post) -> bool:
    """Whether shifts at the two posts would overlap, report time included."""
    if one.start <= other.start:
        return settings.report_time.before(other.start) < one.end
    return settings.report_time.before(one.start) < other.end
