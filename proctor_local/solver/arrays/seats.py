"""A term's posts, with each kept seat made a post of its own."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import KeptSeats
from proctor_local.domain.term import Term


class Seats(NamedTuple):
    post: Post
    number: int
    rule: KeptSeats | None = None
    needs: tuple[str, ...] = ()
    """Whoever meets any of these may take one."""

    def suit(self, proctor: Proctor) -> bool:
        return self.rule is None or any(self.rule.meets(proctor, need) for need in self.needs)


def seats_of(fixed: Term, rules: Sequence[KeptSeats]) -> list[Seats]:
    """A post's unkept seats come first. Whoever is fixed there has one, whatever they meet."""
    found = []
    for post in fixed.posts:
        kept = [seats for rule in rules for seats in _still_kept(fixed, post, rule)]
        found += [Seats(post, post.seats - sum(seats.number for seats in kept)), *kept]
    return found


def _still_kept(fixed: Term, post: Post, rule: KeptSeats) -> Iterable[Seats]:
    if not (needs := list(rule.needs(fixed, post))):
        return []
    people, room = fixed.proctors_at(post), fixed.open_at(post)
    if people:
        # Someone who meets several needs is best spent on the rarest.
        needs.sort(key=lambda need: sum(rule.meets(proctor, need) for proctor in fixed.proctors))
    met = rule.holders(needs, people)
    unmet = [need for index, need in enumerate(needs) if index not in met]
    if unmet and room and (len(unmet) == 1 or room == 1):
        either = (
            need
            for index, need in enumerate(needs)
            if len(rule.holders(needs[:index] + needs[index + 1 :], people)) == len(met)
        )
        return [Seats(post, 1, rule, tuple(either))]
    return [Seats(post, count, rule, (need,)) for need, count in Counter(unmet[:room]).items()]
