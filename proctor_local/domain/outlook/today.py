"""The sittings of today and of the next exam day, and who is in reserve for each."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from proctor_local.domain.edits.replies import has_confirmed
from proctor_local.domain.outlook.cover import could_step_in
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.rules.book import OVERLAP
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class PeriodOutlook:
    start: datetime
    posts: list[Post]
    gaps: list[Post]
    standby: list[Proctor]
    """Who could take some seat of it and break no rule, least worked first."""
    fragile: list[Post]
    """Where one sick call couldn't be covered, even by moving a colleague."""


def days_in_view(term: Term) -> list[date]:
    """Nothing until the eve of the first exam, or after the last."""
    today = term.now.date()
    if not term.days or min(term.days) > today + timedelta(days=1):
        return []
    coming = [day for day in term.days if day > today]
    return [today] * (today in term.days) + coming[:1]


def period_outlook(term: Term, start: datetime) -> PeriodOutlook:
    posts = term.periods[start]
    working = [(proctor, post) for post in posts for proctor in term.proctors_at(post)]
    busy = {proctor.id for proctor, _ in working}
    idle = (p for p in term.by_name if p.id not in busy and term.availability(p).free_at(start))
    shortest = sorted(posts, key=lambda post: (post.role is not Role.REGULAR, post.minutes))
    able = (p for p in idle if not OVERLAP.in_the_way(term, shortest[0], term.duties[p.id]))
    standby = [p for p in able if any(could_step_in(term, p, post) for post in shortest)]
    standby = [proctor for proctor in standby if has_confirmed(term, proctor) is not False]
    standby.sort(key=lambda proctor: len(term.duties[proctor.id]))

    def cover_for(gap: Post, takers: Sequence[tuple[Proctor, Post | None]]) -> bool:
        there = term.proctors_at(gap)
        # Where a seat is kept, it matters who drops out.
        left = (
            [[p for p in there if p is not gone] for gone in there]
            if gap.id in term.kept_seats
            else [[]]
        )
        return all(
            any(own is not gap and could_step_in(term, p, gap, own, beside) for p, own in takers)
            for beside in left
        )

    free = [(proctor, None) for proctor in standby]
    covered = {post.id for post in posts if post.role is Role.FLOAT or cover_for(post, free)}
    takers = [*free, *((proctor, post) for proctor, post in working if post.id in covered)]
    fragile = [
        p for p in posts if term.staff[p.id] and p.id not in covered and not cover_for(p, takers)
    ]
    return PeriodOutlook(start, posts, list(filter(term.open_at, posts)), standby, fragile)


def coming_periods(term: Term) -> dict[date, list[PeriodOutlook]]:
    """A sitting drops out when its last exam has ended."""
    return {
        day: [
            period_outlook(term, start)
            for start in term.days[day]
            if max(post.end for post in term.periods[start]) > term.now
        ]
        for day in days_in_view(term)
    }
