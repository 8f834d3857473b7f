"""What the rules on hours a week and on rest need to know of a person's other time at work.

That is their other work, such as training, and the shifts for which their own times were entered.
"""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import date, timedelta

from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, day_and_clock, duration
from proctor_local.domain.work.duties import why_away
from proctor_local.domain.work.hours import (
    WorkedTime,
    minutes_by_week_at,
    time_at_post,
    work_beyond_plan,
    worked_times,
)
from proctor_local.domain.work.worked_time import window_at_post

# Added before rounding down, as 4.1 hours times 60 is just under 246 in floating point.
_ROUNDING_MINUTES = 1e-6


def most_minutes_a_week(proctor: Proctor) -> int | None:
    """The proctor's limit on hours a week, in minutes, or None if they have none."""
    if proctor.max_hours_week is None:
        return None
    return int(proctor.max_hours_week * 60 + _ROUNDING_MINUTES)


def minutes_beyond_the_posts(term: Term, proctor: Proctor) -> Mapping[Hashable, int]:
    """By the first day of each week, the proctor's minutes less the plain lengths of their shifts.

    Other work adds minutes, and so does a late end. An early end takes minutes away, as does time
    that two shifts share. Only shifts that a solver can't take away are looked at.
    """
    recorded = work_beyond_plan(term, proctor.id).at_posts
    fixed = [
        post
        for post in term.duties[proctor.id]
        if post.id in recorded or _is_locked(term, proctor, post)
    ]
    minutes: Counter[Hashable] = Counter()
    minutes.update(minutes_by_week_at(term, proctor.id, fixed))
    for post in fixed:
        minutes[term.settings.week_of(post.day)] -= window_at_post(term, post).minutes
    return minutes


def _is_locked(term: Term, proctor: Proctor, post: Post) -> bool:
    shift = term.shift(proctor.id, post.id)
    return shift is not None and shift.locked


def has_own_times(term: Term, proctor: Proctor, post: Post) -> bool:
    """Whether a start or an end was entered for the proctor's shift at the post."""
    if not term.attendance:
        return False
    recorded = work_beyond_plan(term, proctor.id).at_posts.get(post.id)
    return recorded is not None and _were_entered(recorded)


def _were_entered(time: WorkedTime) -> bool:
    return time.attendance is not None and time.attendance.actual is not None


def why_no_rest_around_other_time(term: Term, proctor: Proctor, post: Post) -> str:
    """Why the post leaves too little rest before or after the proctor's other time at work."""
    beyond_plan = work_beyond_plan(term, proctor.id)
    others = list(beyond_plan.elsewhere)
    for post_id, time in beyond_plan.at_posts.items():
        if post_id != post.id and _were_entered(time):
            others.append(time)
    if not others:
        return ""
    return _why_no_rest(term, time_at_post(term, proctor.id, post), others)


def _why_no_rest(term: Term, time: WorkedTime, others: Sequence[WorkedTime]) -> str:
    for other in others:
        if _leaves_too_little_rest(term, time, other):
            name = "their shift"
            if other.attendance and other.attendance.other_work:
                name = other.attendance.other_work
            times = f"{day_and_clock(other.window.start)}–{clock(other.window.end)}"
            return f"{too_little_rest(term)}, with {name} of {times}"
    return ""


def too_little_rest(term: Term) -> str:
    """The words, to follow a name, with which every warning about rest begins."""
    return f"would have under {term.settings.rest_hours:g} hours' rest"


def _leaves_too_little_rest(term: Term, one: WorkedTime, other: WorkedTime) -> bool:
    """Whether the two are on different days and too close. It is too late once both have begun."""
    if one.day == other.day:
        return False
    earlier, later = sorted((one, other), key=lambda time: time.day)
    if later.window.start - earlier.window.end >= timedelta(hours=term.settings.rest_hours):
        return False
    return not term.has_begun(later.start)


def objections_to_other_work(term: Term, proctor: Proctor, work: OtherWork) -> Iterator[str]:
    """Words, to follow the proctor's name, for each rule that their coming other work breaks.

    A rule that could be kept by giving up a coming shift is left out. That shift is blamed instead.
    """
    if reason := why_away(term, proctor, work.window):
        yield reason
    if reason := _why_too_many_hours(term, proctor, work.day):
        yield reason
    if term.settings.rest_hours:
        settled = worked_times(term, proctor.id, _begun_posts(term, proctor))
        earlier = [time for time in settled if time.day < work.day]
        if reason := _why_no_rest(term, WorkedTime(work.window, work.start), earlier):
            yield reason


def _begun_posts(term: Term, proctor: Proctor) -> list[Post]:
    return [post for post in term.duties[proctor.id] if term.has_begun(post.start)]


def _why_too_many_hours(term: Term, proctor: Proctor, day: date) -> str:
    limit = most_minutes_a_week(proctor)
    if limit is None:
        return ""
    by_week = minutes_by_week_at(term, proctor.id, _begun_posts(term, proctor))
    minutes = by_week.get(term.settings.week_of(day), 0)
    if minutes <= limit:
        return ""
    return f"would go past their {duration(limit)} that week"
