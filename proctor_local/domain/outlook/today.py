"""The periods of today and of the next exam day: their open seats, and who could step in."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import date, datetime, timedelta

from proctor_local.domain.edits.reassign import Move
from proctor_local.domain.edits.replies import has_declined
from proctor_local.domain.outlook.cover import CoverSearch
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.outlook.stand_ins import (
    breaks_no_rule,
    is_kept_out_by_own_shifts,
    times_and_site,
)
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.rules.book import OVERLAP
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import has_ended


@dataclass(frozen=True)
class PeriodOutlook:
    """How well one period is staffed, and whether a proctor who fell sick could be replaced."""

    start: datetime
    posts: list[Post]
    gaps: list[Post]
    """The posts that have an open seat, other than the `empty_rooms`."""
    standby: list[Proctor]
    """The proctors with no shift in the period who could take one, in the order to phone them.

    A float is not among them: a float stands by too, but has a shift.
    """
    fragile: list[Post]
    """The staffed posts at which a sick proctor couldn't be replaced, even by moving someone."""
    _: KW_ONLY
    empty_rooms: Sequence[Post] = ()
    """The rooms that have no proctor, and whose exams aren't over."""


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
    empty_rooms = rooms_to_staff(term, posts)
    gaps = [post for post in posts if term.open_at(post) and post not in empty_rooms]
    standby = people_on_standby(term, start)
    fragile = _fragile_posts(term, posts, standby)
    return PeriodOutlook(start, posts, gaps, standby, fragile, empty_rooms=empty_rooms)


def people_on_standby(term: Term, start: datetime) -> list[Proctor]:
    """The proctors without a shift in the period who could take one, in the order to phone them.

    A plain yes comes before someone free only if needed, and then fewer shifts before more.
    Whoever has declined their schedule is left out. So is anyone with a shift that overlaps the
    shortest regular post, or the shortest post if none is regular.
    """
    posts = term.periods[start]
    working_ids = {shift.proctor_id for post in posts for shift in term.staff[post.id]}
    # A short regular post is the likeliest to suit a person, so such posts are tried first.
    easiest_first = sorted(posts, key=lambda post: (post.role is not Role.REGULAR, post.minutes))
    like_posts = defaultdict(list)
    for post in easiest_first:
        like_posts[times_and_site(term, post)].append(post)
    standby = []
    for proctor in term.by_name:
        if proctor.id in working_ids or not term.availability(proctor).free_at(start):
            continue
        if OVERLAP.in_the_way(term, easiest_first[0], term.duties[proctor.id]):
            continue
        if not any(_could_take_one_of(term, proctor, like) for like in like_posts.values()):
            continue
        if not has_declined(term, proctor):
            standby.append(proctor)
    time = easiest_first[0].window
    return sorted(
        standby, key=lambda each: (term.only_if_needed(each, time), len(term.duties[each.id]))
    )


def _could_take_one_of(term: Term, proctor: Proctor, posts: Sequence[Post]) -> bool:
    """Whether the proctor could step in at any of these posts, which share their times and site."""
    first, *others = posts
    if breaks_no_rule(term, Move(proctor, first), beside=()):
        return True
    if is_kept_out_by_own_shifts(term, proctor, first):
        return False
    return any(breaks_no_rule(term, Move(proctor, post), beside=()) for post in others)


def _fragile_posts(term: Term, posts: Sequence[Post], standby: Sequence[Proctor]) -> list[Post]:
    """The posts of one period with a proctor for whom, if they fell sick, no cover is offered.

    Floats are left out, as is any post whose exams are over.
    """
    search = CoverSearch(term)

    def could_be_replaced(dropout: Proctor, post: Post) -> bool:
        staying = [other for other in term.proctors_at(post) if other is not dropout]
        # Someone on standby nearly always can, which is far quicker to find out than a chain.
        for proctor in standby:
            if not proctor.carpool and breaks_no_rule(term, Move(proctor, post), staying):
                return True
        return search.could_replace(dropout, post)

    return [
        post
        for post in posts
        if post.role is not Role.FLOAT
        and not has_ended(term, post)
        and not all(could_be_replaced(dropout, post) for dropout in term.proctors_at(post))
    ]
