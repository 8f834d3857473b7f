"""Which hard rules a schedule breaks, or a change would break. `book.py` defines the rules."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import TypeVar

from proctor_local.domain.extras import OtherWork
from proctor_local.domain.ordering import post_order
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.rules.book import rules_in_use, rules_of_shape
from proctor_local.domain.rules.shapes import Apart, Case, HardRule, Rule
from proctor_local.domain.rules.working_time import objections_to_other_work
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.duties import has_left_by
from proctor_local.domain.work.register import register_of

_RULES_ON_TIME = (Rule.NO_OVERLAP, Rule.WEEKLY_HOURS, Rule.REST)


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

    @property
    def key(self) -> tuple[str, str, Rule]:
        """Whose shift breaks which rule, and where."""
        proctor_id = self.proctor.id if self.proctor else ""
        return proctor_id, self.post.id, self.rule

    def __str__(self) -> str:
        if self.proctor is None:
            return f"{self.post} {self.reason}."
        return f"{self.proctor.name} {self.reason}, but is down for {self.post}."


@dataclass(frozen=True)
class OtherWorkBreach:
    """One rule that one person's coming other work breaks. `str` gives a sentence."""

    proctor: Proctor
    work: OtherWork
    reason: str
    """What is wrong, as words that follow the proctor's name."""

    @property
    def key(self) -> tuple[str, str]:
        """Whose work breaks a rule, and which work."""
        return self.proctor.id, self.work.id

    def __str__(self) -> str:
        return f"{self.proctor.name} {self.reason}, but is down for {self.work}."


def other_work_breaches(term: Term) -> Iterator[OtherWorkBreach]:
    """Each breach by coming other work that no shift can be blamed for, earliest first."""
    for work in term.other_work:
        if term.has_begun(work.start):
            continue
        for proctor in term.by_name:
            if work in term.other_duties.get(proctor.id, ()):
                for reason in objections_to_other_work(term, proctor, work):
                    yield OtherWorkBreach(proctor, work, reason)


@dataclass(frozen=True)
class WorkAfterLeaving:
    """Work that is recorded as done on or after its person's first day away."""

    proctor: Proctor
    attendance: Attendance

    @property
    def key(self) -> tuple[str, str]:
        """Whose work this is, and at which duty."""
        return self.proctor.id, self.attendance.post_id

    def __str__(self) -> str:
        duty = self.attendance.other_work or self.attendance.place
        day = short_day(self.attendance.day)
        return f"{self.proctor.name} has left, but is paid for {duty} on {day}."


def work_after_leaving(term: Term) -> Iterator[WorkAfterLeaving]:
    """Each duty that has begun, and counts as worked by someone who had left by then."""
    for proctor in term.by_name:
        for attendance in register_of(term, proctor.id) if proctor.left_on else ():
            is_worked = not attendance.absent and term.has_begun(attendance.exam.start)
            if is_worked and has_left_by(proctor, attendance.day):
                yield WorkAfterLeaving(proctor, attendance)


def time_breaches(term: Term) -> Iterator[Breach]:
    """The breaches, by coming shifts, of the rules on overlap, on hours a week and on rest."""
    for breach in breaches(term):
        if breach.rule in _RULES_ON_TIME and not term.has_begun(breach.post.start):
            yield breach


AnyBreach = TypeVar("AnyBreach", Breach, OtherWorkBreach, WorkAfterLeaving)


def new_breaches(
    find: Callable[[Term], Iterable[AnyBreach]], before: Term, after: Term
) -> list[AnyBreach]:
    """The breaches that `find` gives for the term `after` an edit, and didn't give `before` it.

    A breach is not new merely because its words have changed, as after a change of name.
    """
    known = {breach.key for breach in find(before)}
    return [breach for breach in find(after) if breach.key not in known]


def breaches(term: Term) -> Iterator[Breach]:
    """Every breach of a hard rule in the term's schedule, including the office's own overrides.

    An override is a shift that the office made in spite of a warning. Overstaffed posts come first,
    and then each proctor's breaches. An open seat is no breach. The loss of a locked shift can't be
    seen in one schedule alone, so `dropped_locks` checks for that.
    """
    for post in term.posts:
        yield from overstaffing(post, term.taken_at(post))
    # A breach between two duties depends on whether they have begun, so the cache's key says that.
    starts = [*term.periods, *(work.start for work in term.other_work)]
    cache_key = (_breaches_by, tuple(map(term.has_begun, starts)))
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
        beside = _seated_before(term, shift, [post])
        nearby = _seated_before(term, shift, _posts_in_same_room(term, post))
        found += objections(term, proctor, post, already_held, beside=beside, nearby=nearby)
        already_held.append(post)
    return found


def _own_shift(term: Term, proctor_id: str, post: Post) -> Shift:
    shift = term.shift(proctor_id, post.id)
    assert shift is not None
    return shift


def _posts_in_same_room(term: Term, post: Post) -> list[Post]:
    """The other posts that a rule on keeping people apart counts as this post."""
    rules = rules_of_shape(rules_in_use(term), Apart)
    return [other for rule in rules for other in rule.same_room(term, post)]


def _seated_before(term: Term, shift: Shift, posts: Sequence[Post]) -> list[Proctor]:
    """The proctors at these posts who count as having come before the shift's holder did.

    Locked shifts come first, then unlocked shifts, then overrides. A breach between two people in
    a room is blamed on the one who comes later.
    """
    if not posts:
        return []
    shifts = [other for post in posts for other in term.staff[post.id]]
    if shift not in shifts:
        # By post, so that both of a pair get the same order.
        own_is_first = shift.post_id == min(term.post[shift.post_id], *posts, key=post_order).id
        shifts.insert(0 if own_is_first else len(shifts), shift)
    if len(shifts) == 1:
        return []
    in_turn = sorted(shifts, key=lambda other: (other.overridden, not other.locked))
    earlier = in_turn[: in_turn.index(shift)]
    return [term.proctor[other.proctor_id] for other in earlier]


def objections(
    term: Term,
    proctor: Proctor,
    post: Post,
    others: Sequence[Post],
    *,
    beside: Sequence[Proctor] | None = None,
    nearby: Sequence[Proctor] | None = None,
) -> list[Breach]:
    """A breach for each rule that the proctor would break by holding `post` as well as `others`.

    The most serious breach comes first. `beside` are the other proctors who would be at the post;
    by default, whoever is there now. `nearby` is the same for the posts that count as in its room.
    Whether the post has an open seat is not checked.
    """
    if beside is None:
        beside = [
            term.proctor[shift.proctor_id]
            for shift in term.staff.get(post.id, ())
            if shift.proctor_id != proctor.id
        ]
    case = Case(term, proctor, post, others, beside, nearby)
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
