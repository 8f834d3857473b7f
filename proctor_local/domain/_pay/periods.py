"""From attendance to money, a week at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import ROUND_HALF_UP, Decimal
from functools import cache
from operator import itemgetter

from proctor_local.domain._record.attendance import register
from proctor_local.domain._record.past import closed_week_of, in_closed_week
from proctor_local.domain.availability import Window
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Attendance, ClosedWeek, PayKind, PayLine, Rate
from proctor_local.domain.report_time import ReportTime
from proctor_local.domain.style import short_day
from proctor_local.domain.term import Term
from proctor_local.domain.text import fold, listed

CENT = Decimal("0.01")
_DAY = timedelta(days=1)
_KIND_ORDER = list(PayKind)


@dataclass(frozen=True)
class Week:
    first: date
    last: date
    lines: tuple[PayLine, ...]
    closed_at: datetime | None = None

    @property
    def total(self) -> Decimal | None:
        return total_of(self.lines)

    @property
    def missing_rates(self) -> list[PayKind]:
        return [k for k in PayKind if any(n.kind is k and n.hourly is None for n in self.lines)]

    def status(self, today: date) -> str:
        return "Closed" if self.closed_at else "Forecast" if today <= self.last else "Open"

    def __str__(self) -> str:
        return f"{short_day(self.first)} to {short_day(self.last)}"


def total_of(lines: Iterable[PayLine]) -> Decimal | None:
    """None, never a smaller sum, while a rate is missing."""
    amounts = [line.amount for line in lines]
    return None if None in amounts else sum(filter(None, amounts), Decimal("0.00"))


def rate_on(rates: Iterable[Rate], kind: PayKind, day: date) -> Decimal | None:
    begun = [rate for rate in rates if rate.kind is kind and rate.starts <= day]
    return max(begun, key=lambda rate: rate.starts).hourly if begun else None


def paid_window(term: Term, entry: Attendance) -> Window:
    closed = closed_week_of(term, entry.exam.start.date())
    return _window(entry, (closed or term.settings).report_time)


def _window(entry: Attendance, report_time: ReportTime) -> Window:
    return entry.actual or Window(report_time.before(entry.exam.start), entry.exam.end)


def weeks(term: Term) -> list[Week]:
    """Every week that is closed or has something to pay, earliest first."""
    worked = [entry for entry in register(term) if not entry.absent]
    settings = term.settings
    open_weeks: dict[tuple[date, date], list[PayLine]] = {}
    timed = _paid_minutes(worked, settings.report_time, settings.min_paid_minutes)
    for day in sorted({entry.exam.start.date() for entry in worked}):
        if not in_closed_week(term, day) and (span := _open_week_of(term, day)) not in open_weeks:
            open_weeks[span] = _lines(timed, *span, settings.rates)
    for closed in sorted(term.closed_weeks, key=lambda week: week.first):
        if adjustments := list(_adjustments(term, closed, worked)):
            day = closed.last + _DAY
            while in_closed_week(term, day):
                day += _DAY
            open_weeks.setdefault(_open_week_of(term, day), []).extend(adjustments)
    found = [Week(*span, tuple(sorted(lines, key=_order))) for span, lines in open_weeks.items()]
    found += [Week(week.first, week.last, week.lines, week.closed_at) for week in term.closed_weeks]
    return sorted(found, key=lambda week: week.first)


def close_week(term: Term, first: date, now: datetime) -> Term:
    week = next((week for week in weeks(term) if week.first == first), None)
    if week is None or week.closed_at:
        raise StaleError("That week is already closed, or has nothing to pay.")
    if week.missing_rates:
        kinds = listed(kind.label for kind in week.missing_rates)
        raise RefusalError(f"The week can't be closed until it has a pay rate for: {kinds}.")
    report, least = term.settings.report_time, term.settings.min_paid_minutes
    closed = ClosedWeek(
        week.first, week.last, now.replace(microsecond=0), report, least, week.lines
    )
    return replace(term, closed_weeks=term.closed_weeks | {closed})


def _open_week_of(term: Term, day: date) -> tuple[date, date]:
    """Cut short by any closed week, which may have begun on another weekday."""
    first = day - timedelta(days=(day.weekday() - term.settings.week_starts) % 7)
    last = first + timedelta(days=6)
    for closed in term.closed_weeks:
        if closed.last < day:
            first = max(first, closed.last + _DAY)
        else:
            last = min(last, closed.first - _DAY)
    return first, last


def _paid_minutes(
    worked: Sequence[Attendance], report_time: ReportTime, least: int
) -> list[tuple[Attendance, int]]:
    """Minutes that two shifts share are paid to the one that began first."""
    paid_until: dict[str, datetime] = {}
    timed = []
    windows = [_window(entry, report_time) for entry in worked]
    for window, entry in sorted(zip(windows, worked, strict=True), key=itemgetter(0)):
        who = entry.payee.id
        start = max(window.start, paid_until.get(who, window.start))
        paid_until[who] = max(start, window.end)
        minutes = Window(start, paid_until[who]).minutes
        timed.append((entry, minutes and max(minutes, least)))
    return timed


def _lines(
    timed: Iterable[tuple[Attendance, int]], first: date, last: date, rates: Sequence[Rate]
) -> list[PayLine]:
    @cache
    def rate_for(role: Role, day: date) -> tuple[PayKind, Decimal | None]:
        return PayKind.of(role), rate_on(rates, PayKind.of(role), day)

    payees, minutes = {}, defaultdict(list)
    for entry, paid in timed:
        if first <= (day := entry.exam.start.date()) <= last:
            payees[entry.payee.id] = entry.payee
            minutes[entry.payee.id, *rate_for(entry.role, day)].append(paid)
    return [
        PayLine(payees[who], kind, hourly, len(each), sum(each), _amount(hourly, sum(each)))
        for (who, kind, hourly), each in minutes.items()
    ]


def _amount(hourly: Decimal | None, minutes: int) -> Decimal | None:
    return None if hourly is None else (hourly * minutes / 60).quantize(CENT, ROUND_HALF_UP)


def _adjustments(term: Term, closed: ClosedWeek, worked: Sequence[Attendance]) -> Iterator[PayLine]:
    """What the week comes to now, less all that has been paid for it."""
    paid = [line for line in closed.lines if not line.adjusts]
    paid += [n for week in term.closed_weeks for n in week.lines if n.adjusts == closed.first]
    # A rate that has since been deleted is no correction, so the one that was paid still stands.
    standing = [Rate(n.kind, date.min, n.hourly) for n in paid if n.hourly is not None]
    timed = _paid_minutes(worked, closed.report_time, closed.min_paid_minutes)
    due = _lines(timed, closed.first, closed.last, [*term.settings.rates, *standing])
    signed = defaultdict(list)
    for sign, lines in ((1, due), (-1, paid)):
        for line in lines:
            signed[line.payee.id, line.kind, line.hourly].append((sign, line))
    for entries in signed.values():
        shifts = sum(sign * line.shifts for sign, line in entries)
        minutes = sum(sign * line.minutes for sign, line in entries)
        amount = total_of(replace(n, amount=n.amount and sign * n.amount) for sign, n in entries)
        if shifts or minutes or amount:
            like = entries[0][1]
            yield PayLine(like.payee, like.kind, like.hourly, shifts, minutes, amount, closed.first)


def _order(line: PayLine) -> tuple[object, ...]:
    who = fold(line.payee.name), line.payee.id
    return *who, line.adjusts or date.min, _KIND_ORDER.index(line.kind), line.hourly or 0
