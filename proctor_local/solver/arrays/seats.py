"""Splits each post's seats into the ordinary ones and those kept for a need, such as a scribe."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import KeptSeats
from proctor_local.domain.score.coverage import seat_shortfall
from proctor_local.domain.term import Term


class SeatGroup(NamedTuple):
    """Seats of one post that the same people may take. The arrays treat a group as a post."""

    post: Post
    seat_count: int
    rule: KeptSeats | None = None
    """The rule that keeps these seats, or None for the post's ordinary seats."""
    needs: tuple[str, ...] = ()
    """A proctor who meets any one of these needs may take a kept seat."""

    @property
    def shortfall(self) -> int:
        """What each of the seats adds to the shortfall if it stays open."""
        return seat_shortfall(self.post, kept=self.rule is not None)

    def suits(self, proctor: Proctor) -> bool:
        """Whether the seats are ordinary, or are kept for a need that the proctor meets."""
        return self.rule is None or any(self.rule.meets(proctor, need) for need in self.needs)


def seat_groups(fixed_term: Term, rules: Sequence[KeptSeats]) -> list[SeatGroup]:
    """For each post in turn, its ordinary seats and then any groups of kept seats.

    `fixed_term` holds only the shifts that the solver may not change. Each of those shifts takes
    an ordinary seat. No seat is kept for a need that is met by the proctor of such a shift.
    """
    groups = []
    for post in fixed_term.posts:
        kept = []
        for rule in rules:
            kept += _seats_still_kept(fixed_term, post, rule)
        groups.append(SeatGroup(post, post.seats - sum(group.seat_count for group in kept)))
        groups += kept
    return groups


def _seats_still_kept(fixed_term: Term, post: Post, rule: KeptSeats) -> list[SeatGroup]:
    """The open seats of a post that are kept for needs which its fixed proctors don't meet."""
    needs = list(rule.needs(fixed_term, post))
    if not needs:
        return []
    seated = fixed_term.proctors_at(post)
    open_seats = fixed_term.open_at(post)
    if seated:
        # Someone who meets several needs is best counted towards the need that fewest can meet.
        needs.sort(key=lambda need: sum(rule.meets(p, need) for p in fixed_term.proctors))
    met = rule.holders(needs, seated)
    unmet = [need for index, need in enumerate(needs) if index not in met]
    if not unmet or not open_seats:
        return []
    if len(unmet) == 1 or open_seats == 1:
        return [SeatGroup(post, 1, rule, _needs_worth_meeting(rule, needs, seated))]
    seats_by_need = Counter(unmet[:open_seats])
    return [SeatGroup(post, number, rule, (need,)) for need, number in seats_by_need.items()]


def _needs_worth_meeting(
    rule: KeptSeats, needs: list[str], seated: Sequence[Proctor]
) -> tuple[str, ...]:
    """The needs for which one more proctor would raise the number of needs met.

    A need that is met already is among them if its holder could turn to an unmet need instead.
    """
    met_count = len(rule.holders(needs, seated))
    worth_meeting = []
    for index, need in enumerate(needs):
        other_needs = needs[:index] + needs[index + 1 :]
        if len(rule.holders(other_needs, seated)) == met_count:
            worth_meeting.append(need)
    return tuple(worth_meeting)
