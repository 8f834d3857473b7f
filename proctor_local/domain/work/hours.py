"""How long a person works in each week."""

from collections import Counter
from datetime import date, datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import register_of, report_time_of


def minutes_by_week(term: Term, who: str) -> dict[date, int]:
    """From report time to end, other work included; as worked where that is known."""
    minutes: Counter[date] = Counter()
    until = datetime.min
    worked = (entry for entry in register_of(term, who) if not entry.absent)
    windows = ((e.actual or Window(report_time_of(term, e), e.exam.end), e.day) for e in worked)
    for window, day in sorted(windows):
        start, until = max(window.start, until), max(window.end, until)
        minutes[term.settings.week_of(day)] += Window(start, until).minutes
    return dict(minutes)
