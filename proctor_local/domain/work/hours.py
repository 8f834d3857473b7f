"""How long a person works in each week."""

from collections import Counter
from datetime import date, datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import register_of, report_time_of


def minutes_by_week(term: Term, who: str) -> dict[date, int]:
    """The minutes that the person with this id works in each week, by the week's first day.

    A shift counts from its report time to its end, or by its actual times if any were entered.
    Planned shifts and other work count too. Minutes that two shifts share count once.
    """
    worked = sorted(
        (_time_on_duty(term, attendance), attendance.day)
        for attendance in register_of(term, who)
        if not attendance.absent
    )
    minutes: Counter[date] = Counter()
    counted_until = datetime.min
    for window, day in worked:
        uncounted = Window(max(window.start, counted_until), max(window.end, counted_until))
        minutes[term.settings.week_of(day)] += uncounted.minutes
        counted_until = uncounted.end
    return dict(minutes)


def _time_on_duty(term: Term, attendance: Attendance) -> Window:
    if attendance.actual:
        return attendance.actual
    return Window(report_time_of(term, attendance), attendance.exam.end)
