"""The time that counts as worked. Pay, limits on hours, rest and every page take it from here.

Each end of that time comes from the most particular thing that the office has said:

1. the person's own start or end;
2. the time until which their room ran over;
3. the plan.

A shift starts at its report time. Paid time after an exam follows the room's real end, and a
person's own end replaces both.
"""

from datetime import date, datetime, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.in_force import RulesInForce
from proctor_local.domain.pay_rules import RuleKind
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term
from proctor_local.domain.work.overruns import overrun_end
from proctor_local.domain.work.past import closed_pay_period_of
from proctor_local.domain.work.register import report_time_of


def worked_window(term: Term, attendance: Attendance) -> Window:
    """The time that a person worked at a duty, or will work. Don't call this for an absence."""
    usual = usual_window(term, attendance)
    if attendance.actual is None:
        return usual
    start = attendance.own_start or usual.start
    end = attendance.own_end or usual.end
    # A later correction of the other end may have left no time between the two.
    return Window(start, max(start, end))


def usual_window(term: Term, attendance: Attendance) -> Window:
    """The time that a person works at a duty, leaving aside their own start and end."""
    if attendance.other_work:
        return attendance.exam
    end = _end_of_work(term, attendance.post_id, attendance.exam, attendance.role)
    return Window(report_time_of(term, attendance), end)


def window_if_unusual(term: Term, attendance: Attendance) -> Window | None:
    """The time that a person worked, if they have times of their own or their room ran over."""
    if attendance.absent:
        return None
    if attendance.actual or overrun_end(term, attendance.post_id, attendance.exam):
        return worked_window(term, attendance)
    return None


def window_at_post(term: Term, post: Post) -> Window:
    """The time that anyone who is given a shift at the post works."""
    closed = closed_pay_period_of(term, post.day)
    report_time = closed.report_time if closed else term.settings.report_time
    end = _end_of_work(term, post.id, post.window, post.role)
    return Window(report_time.before(post.start), end)


def _end_of_work(term: Term, post_id: str, exam: Window, role: Role) -> datetime:
    room_end = overrun_end(term, post_id, exam) or exam.end
    return room_end + _time_after_exam(term, exam.start.date(), role)


def _time_after_exam(term: Term, day: date, role: Role) -> timedelta:
    """The paid time after an exam. A closed pay period keeps the rules that it was closed with."""
    known = _known_times_after(term)
    if (day, role) not in known:
        closed = closed_pay_period_of(term, day)
        rules = closed.rules if closed else term.settings.pay_rules
        rule = RulesInForce(rules, day).find(RuleKind.TIME_AFTER, role)
        known[day, role] = timedelta(minutes=rule.minutes if rule else 0)
    return known[day, role]


@cached_per_term
def _known_times_after(term: Term) -> dict[tuple[date, Role], timedelta]:
    """The results of `_time_after_exam`, which adds each one here when it is first asked for."""
    return {}
