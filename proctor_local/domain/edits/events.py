"""Moving a day, or a part of it, with everyone who works then, as one edit."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime, timedelta
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import drop_attendance_at
from proctor_local.domain.edits.other_work import with_other_work
from proctor_local.domain.edits.timetable import with_posts
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import other_work_on


class PartOfDay(NamedTuple):
    """Periods of one day, and any other work on that day that is moved along with them."""

    periods: Sequence[datetime]
    other_work: Sequence[OtherWork] = ()

    @property
    def first_start(self) -> datetime:
        """When the earliest of the periods and the other work starts."""
        return min([*self.periods, *(work.start for work in self.other_work)])


def all_of_day(term: Term, day: date) -> PartOfDay:
    """All the periods and the other work of a day that has exams."""
    return PartOfDay(term.days[day], other_work_on(term, day))


def rest_of_day(term: Term, day: date) -> PartOfDay:
    """The periods and the other work of a day that haven't begun."""
    whole = all_of_day(term, day)
    return PartOfDay(
        [period for period in whole.periods if not term.has_begun(period)],
        [work for work in whole.other_work if not term.has_begun(work.start)],
    )


def move_part_of_day(term: Term, part: PartOfDay, later: timedelta) -> Term:
    """The term with these periods and this other work moved by `later`, with their people.

    A duty that had begun counts as never having taken place, so its attendance records are dropped.
    """
    for work in part.other_work:
        window = Window(work.start + later, work.window.end + later)
        term = with_other_work(term, replace(work, window=window))
    posts = dict(term.post)
    for post in _posts_in(term, part.periods):
        if term.has_begun(post.start):
            term = drop_attendance_at(term, post)
        posts[post.id] = replace(post, start=post.start + later)
    return with_posts(term, posts.values())


def posts_in_the_way(term: Term, periods: Sequence[datetime], later: timedelta) -> list[Post]:
    """The posts with exams whose room would be double-booked if these periods moved by `later`."""
    moved = [replace(post, start=post.start + later) for post in _posts_in(term, periods)]
    days = {post.day for post in moved}
    staying = [post for post in term.posts if post.day in days and post.start not in periods]
    return [
        post
        for post in staying
        if post.exams and any(_overlap_in_one_room(post, other) for other in moved)
    ]


def _posts_in(term: Term, periods: Sequence[datetime]) -> list[Post]:
    return [post for period in periods for post in term.periods[period]]


def _overlap_in_one_room(one: Post, other: Post) -> bool:
    return one.key.place == other.key.place and one.window.overlaps(other.window)
