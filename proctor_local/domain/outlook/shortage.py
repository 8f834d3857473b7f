"""Why seats are open, and what would fill them."""

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.eligibility import refuses, unsuited_because
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.rules.book import CARPOOLS, OVERLAP, SUITED
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.rules.shapes import Gate, Rule, Words
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, fold, listed


@dataclass(frozen=True)
class HiringPlan:
    open_without: int
    """The fewest seats open with the people there are."""
    rookies: tuple[tuple[Window, ...], ...]
    """For each new rookie, when they must be free."""
    beyond_rookies: tuple[tuple[Post, int], ...]
    """The seats still open when the term was solved with those rookies in it."""
    _: KW_ONLY
    rule_costs: tuple[str, ...] = ()

    @property
    def open_with(self) -> int:
        return sum(seats for _, seats in self.beyond_rookies)


def why_open(term: Term, post: Post) -> str:
    free = [
        proctor
        for proctor in term.proctors
        if term.availability(proctor).free_at(post.start) and not term.shift(proctor.id, post.id)
    ]
    unasked = sum(
        p.not_asked.free_at(post.start) and not term.offered(p).free_at(post.start)
        for p in term.proctors
        if not p.left_on
    )
    more = f" {counted(unasked, 'person has', 'people have')} not been asked about that day."
    return _why_none_of(term, post, free) + more * bool(unasked)


def _why_none_of(term: Term, post: Post, free: Sequence[Proctor]) -> str:
    if not free:
        return "Nobody else is free then."
    obstacles = Counter(_obstacle(term, proctor, post) for proctor in free)
    if willing := obstacles.pop(None, 0):
        return f"{willing} {'person is' if willing == 1 else 'people are'} free and could take it."
    if set(obstacles) == {OVERLAP.obstacle}:
        return "Nobody else is free then: everyone who offered is working in another room."
    parts = [f"{count} {words[count > 1]}" for words, count in obstacles.most_common() if words]
    return f"Of those free then, {listed(parts, most=20)}."


def _obstacle(term: Term, proctor: Proctor, post: Post) -> Words | None:
    if not (found := objections(term, proctor, post, term.duties[proctor.id])):
        return None
    # Someone who works in another room and couldn't take this seat anyway is no loss to it.
    first = next((b for b in found if isinstance(b.definition, Gate)), found[0])
    rule, reason = first.definition, first.reason.replace("would take", "can't take")
    if rule is CARPOOLS:
        if all(post.start in term.open_periods[mate.id] for mate in term.rides_with(proctor)):
            return (
                "rides with someone who has no seat then",
                "ride with someone who has no seat then",
            )
        return "rides with someone who isn't free", "ride with someone who isn't free"
    if rule is SUITED:
        return _unsuited(proctor, post)
    return (rule and rule.obstacle) or (reason, _of_several(reason))


def _of_several(reason: str) -> str:
    verb, _, rest = reason.partition(" ")
    plurals = {"is": "are", "isn't": "aren't", "has": "have", "hasn't": "haven't"}
    return f"{plurals.get(verb, verb)} {rest}"


def _unsuited(proctor: Proctor, post: Post) -> Words:
    if post.role is Role.HEAD and not proctor.head:
        return "isn't a head proctor", "aren't head proctors"
    if post.role is Role.SAE and not proctor.sae:
        return "isn't an SAE proctor", "aren't SAE proctors"
    if place := refuses(proctor, post):
        return f"refuses {place}", f"refuse {place}"
    reason = unsuited_because(proctor, post)
    return reason, _of_several(reason)


def phone_first(
    term: Term, over: Collection[datetime] = ()
) -> list[tuple[Proctor, list[datetime]]]:
    """People for whom one more "yes" would fill a seat, and when. The most useful come first."""
    asks = defaultdict(list)
    for period, posts in term.periods.items():
        if period in over or not (reachable := _within_reach(term, posts)):
            continue
        for proctor in term.proctors:
            if proctor.left_on or term.availability(proctor).covers(max(p.window for p in posts)):
                continue
            if any(_only_unavailable(term, proctor, post) for post in reachable):
                asks[proctor.id].append(period)
    found = [(term.proctor[who], periods) for who, periods in asks.items()]
    return sorted(found, key=lambda entry: (-len(entry[1]), fold(entry[0].name)))


def _only_unavailable(term: Term, proctor: Proctor, post: Post) -> bool:
    found = objections(term, proctor, post, term.duties[proctor.id])
    return [breach.rule for breach in found] == [Rule.AVAILABLE]


def _within_reach(term: Term, posts: Sequence[Post]) -> list[Post]:
    """The open posts, and those whose proctors could change rooms to make way."""
    reached = [post for post in posts if term.open_at(post)]
    others = [post for post in posts if not term.open_at(post)]
    for target in reached:
        for post in [post for post in others if _could_send(term, post, target)]:
            others.remove(post)
            reached.append(post)
    return reached


def _could_send(term: Term, post: Post, target: Post) -> bool:
    movable = (term.proctor[s.proctor_id] for s in term.staff[post.id] if not s.locked)
    return any(
        term.may_hold(proctor, target)
        and not objections(
            term, proctor, target, [p for p in term.duties[proctor.id] if p is not post]
        )
        for proctor in movable
    )
