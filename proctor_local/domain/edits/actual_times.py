"""Turning the clock times that the office types in into the time that was really worked."""

from datetime import date, datetime, time, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.errors import StaleError
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import register_of
from proctor_local.domain.work.worked_time import usual_window

_DAY = timedelta(days=1)
# An end before the start means work past midnight, unless the shift would exceed either limit.
_MOST_MINUTES_OVER_PLAN = 8 * 60
_MOST_MINUTES_IN_ALL = 20 * 60
# An exam that seems to have run over by more than this had its end mistyped.
_LONGEST_OVERRUN = timedelta(hours=4)
# Further from the plan than this, a time is probably mistyped.
_MOST_BEFORE_REPORT_TIME = timedelta(hours=2)
_MOST_AFTER_END = timedelta(hours=3)


def find_attendance(term: Term, post_id: str, person_id: str, day: date | None) -> Attendance:
    """A person's attendance record for a post, or their planned attendance if there is none yet.

    A post that has moved can have records on several days. The record on `day` is preferred, and
    otherwise the first is given. Raises `StaleError` if the person has no part in the post.
    """
    at_post = [each for each in register_of(term, person_id) if each.post_id == post_id]
    if not at_post:
        raise StaleError("That shift is no longer in the schedule.")
    for attendance in at_post:
        if attendance.day == day:
            return attendance
    return at_post[0]


def typed_window(attendance: Attendance, start: time, end: time) -> Window:
    """The time worked from `start` to `end`, on the dates that put it nearest to the exam.

    So the work may begin on the day before the exam's date, or end on the day after.
    """
    same_day = _window_on(attendance.day, start, end)
    day_before = Window(same_day.start - _DAY, same_day.end - _DAY)
    day_after = Window(same_day.start + _DAY, same_day.end + _DAY)

    def distance_from_exam(window: Window) -> timedelta:
        return abs(window.start - attendance.exam.start) + abs(window.end - attendance.exam.end)

    return min(same_day, day_before, day_after, key=distance_from_exam)


def is_end_mistyped(attendance: Attendance, start: time, end: time) -> bool:
    """Whether `end` is not after `start`, and work past midnight would be too long to believe."""
    if end > start:
        return False
    most_minutes = min(attendance.exam.minutes + _MOST_MINUTES_OVER_PLAN, _MOST_MINUTES_IN_ALL)
    return _window_on(attendance.day, start, end).minutes > most_minutes


def _window_on(day: date, start: time, end: time) -> Window:
    """The window that starts on `day`. It ends on the next day if `end` is not after `start`."""
    end_day = day if end > start else day + _DAY
    return Window(datetime.combine(day, start), datetime.combine(end_day, end))


def overrun_until(post: Post, ended: time) -> timedelta | None:
    """How long the post ran over if it ended at the time `ended`, which may be past midnight.

    None unless that time is the planned end, or lies in the four hours after it.
    """
    overrun = (datetime.combine(post.end, ended) - post.end) % _DAY
    if overrun <= _LONGEST_OVERRUN:
        return overrun
    return None


def is_far_from_the_plan(term: Term, attendance: Attendance, actual: Window) -> bool:
    """Whether the actual times are so far from the planned ones that they may be mistyped."""
    planned = usual_window(term, attendance)
    too_early = actual.start < planned.start - _MOST_BEFORE_REPORT_TIME
    too_late = actual.end > planned.end + _MOST_AFTER_END
    return too_early or too_late or not actual.overlaps(planned)
