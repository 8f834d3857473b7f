"""How long a person works in each week. This is the figure on their timesheet."""

from collections import Counter
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person
from proctor_local.domain.work.register import pair_with_duties, register_of
from proctor_local.domain.work.worked_time import window_at_post, worked_window


class WorkedTime(NamedTuple):
    """The time that one duty takes a person."""

    window: Window
    start: datetime
    """The duty's scheduled start."""
    attendance: Attendance | None = None
    """None for a shift that has no stored attendance record."""

    @property
    def day(self) -> date:
        """The day of the duty, in whose week all of its minutes count."""
        return self.start.date()


class WorkBeyondPlan(NamedTuple):
    """What the posts that a person holds don't tell of their working time."""

    at_posts: Mapping[str, WorkedTime]
    """By post id, the time of each of their shifts that has an attendance record."""
    elsewhere: list[WorkedTime]
    """Their other work, and any shift that they worked and that is no longer in the plan."""


def minutes_by_week(term: Term, who: str) -> dict[date, int]:
    """The minutes that the person with this id works in each week, by the week's first day.

    Past and planned shifts and other work all count. Minutes that two duties share count once.
    """
    return minutes_by_week_at(term, who, term.duties.get(who, ()))


def minutes_by_week_at(term: Term, who: str, posts: Iterable[Post]) -> dict[date, int]:
    """`minutes_by_week` as it would be if the person held these posts, and no others."""
    minutes: Counter[date] = Counter()
    counted_until = datetime.min
    for time in sorted(worked_times(term, who, posts), key=lambda time: time.window):
        start, end = time.window
        uncounted = Window(max(start, counted_until), max(end, counted_until))
        minutes[term.settings.week_of(time.day)] += uncounted.minutes
        counted_until = uncounted.end
    return dict(minutes)


def worked_times(term: Term, who: str, posts: Iterable[Post]) -> list[WorkedTime]:
    """All of a person's time at work, in no set order, if they held these posts and no others."""
    elsewhere = work_beyond_plan(term, who).elsewhere
    return [*elsewhere, *(time_at_post(term, who, post) for post in posts)]


def time_at_post(term: Term, who: str, post: Post) -> WorkedTime:
    """The time that a shift at the post takes this person, whether or not they hold it."""
    recorded = work_beyond_plan(term, who).at_posts.get(post.id)
    return recorded or WorkedTime(window_at_post(term, post), post.start)


@cached_per_person
def work_beyond_plan(term: Term, who: str) -> WorkBeyondPlan:
    """The other work and the recorded shifts of the person with this id."""
    at_posts = {}
    elsewhere = []
    pairs = pair_with_duties(term, who)
    for (stored, duty), attendance in zip(pairs, register_of(term, who), strict=True):
        if attendance.absent or (stored is None and isinstance(duty, Post)):
            continue
        time = WorkedTime(worked_window(term, attendance), attendance.exam.start, attendance)
        if isinstance(duty, Post):
            at_posts[duty.id] = time
        else:
            elsewhere.append(time)
    return WorkBeyondPlan(at_posts, elsewhere)
