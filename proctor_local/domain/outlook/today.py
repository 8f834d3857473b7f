"""The periods of today and of the next exam day: their open seats, and who could step in."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import NamedTuple

from proctor_local.domain.edits.replies import has_declined
from proctor_local.domain.outlook.cover import could_step_in
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.rules.book import OVERLAP
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class PeriodOutlook:
    """How well one period is staffed, and whether a proctor who fell sick could be replaced."""

    start: datetime
    posts: list[Post]
    gaps: list[Post]
    """The posts that have an open seat."""
    standby: list[Proctor]
    """The proctors with no shift in the period who could take one, fewest shifts first.

    A float is not among them: a float stands by too, but has a shift.
    """
    fragile: list[Post]
    """The staffed posts at which a sick proctor couldn't be replaced, even by moving someone."""


class _Substitute(NamedTuple):
    """A proctor who might cover a seat, and the post that they would have to leave, if any."""

    proctor: Proctor
    leaving: Post | None


def coming_periods(term: Term) -> dict[date, list[PeriodOutlook]]:
    """For today and the next exam day, the outlook of each period whose exams haven't all ended."""
    outlooks: dict[date, list[PeriodOutlook]] = {}
    for day in days_in_view(term):
        outlooks[day] = []
        for start in term.days[day]:
            last_end = max(post.end for post in term.periods[start])
            if last_end > term.now:
                outlooks[day].append(period_outlook(term, start))
    return outlooks


def days_in_view(term: Term) -> list[date]:
    """Today if it has exams, and the next day with exams if there is one.

    The list is empty until the day before the term's first exam.
    """
    today = term.now.date()
    tomorrow = today + timedelta(days=1)
    if not term.days or min(term.days) > tomorrow:
        return []
    days = []
    if today in term.days:
        days.append(today)
    later_days = [day for day in term.days if day > today]
    if later_days:
        days.append(later_days[0])
    return days


def period_outlook(term: Term, start: datetime) -> PeriodOutlook:
    """The outlook of the period that begins at `start`."""
    posts = term.periods[start]
    gaps = [post for post in posts if term.open_at(post)]
    standby = _standby(term, start)
    return PeriodOutlook(start, posts, gaps, standby, _fragile_posts(term, posts, standby))


def _standby(term: Term, start: datetime) -> list[Proctor]:
    """The proctors without a shift in the period who could take one, fewest shifts first.

    Whoever has declined their schedule is left out. So is anyone with a shift that overlaps the
    shortest regular post, or the shortest post if none is regular.
    """
    posts = term.periods[start]
    working_ids = {shift.proctor_id for post in posts for shift in term.staff[post.id]}
    # A short regular post is the likeliest to suit a person, so such posts are tried first.
    easiest_first = sorted(posts, key=lambda post: (post.role is not Role.REGULAR, post.minutes))
    standby = []
    for proctor in term.by_name:
        if proctor.id in working_ids or not term.availability(proctor).free_at(start):
            continue
        if OVERLAP.in_the_way(term, easiest_first[0], term.duties[proctor.id]):
            continue
        if not any(could_step_in(term, proctor, post) for post in easiest_first):
            continue
        if not has_declined(term, proctor):
            standby.append(proctor)
    return sorted(standby, key=lambda proctor: len(term.duties[proctor.id]))


def _fragile_posts(term: Term, posts: Sequence[Post], standby: Sequence[Proctor]) -> list[Post]:
    """The staffed posts of one period at which nobody could replace a proctor who fell sick.

    A replacement comes from the standby, or from a post that can spare a proctor. A post can spare
    a proctor if it is a float's post, or if someone on standby could take the seat in turn.
    """
    from_standby = [_Substitute(proctor, None) for proctor in standby]
    from_other_posts = []
    uncovered = []
    for post in posts:
        if post.role is Role.FLOAT or _can_cover(term, post, from_standby):
            from_other_posts += [_Substitute(proctor, post) for proctor in term.proctors_at(post)]
        elif term.staff[post.id]:
            uncovered.append(post)
    substitutes = from_standby + from_other_posts
    return [post for post in uncovered if not _can_cover(term, post, substitutes)]


def _can_cover(term: Term, post: Post, substitutes: Sequence[_Substitute]) -> bool:
    """Whether, no matter who at the post dropped out, one of the substitutes could step in.

    Unless the post keeps a seat, those who stay are ignored, even if a substitute must be kept
    apart from one of them.
    """
    if post.id not in term.kept_seats:
        return _anyone_could_step_in(term, post, substitutes, beside=[])
    # Where a seat is kept for a tag or a class, it matters who drops out.
    present = term.proctors_at(post)
    for dropout in present:
        remaining = [proctor for proctor in present if proctor is not dropout]
        if not _anyone_could_step_in(term, post, substitutes, beside=remaining):
            return False
    return True


def _anyone_could_step_in(
    term: Term, post: Post, substitutes: Sequence[_Substitute], beside: Sequence[Proctor]
) -> bool:
    """Whether some substitute could take a seat at the post, to work with those in `beside`."""
    return any(
        could_step_in(term, proctor, post, leaving, beside) for proctor, leaving in substitutes
    )
