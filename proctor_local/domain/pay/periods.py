"""The payroll a pay period at a time, and closing a pay period."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, timedelta
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.pay.calendar import PayPeriodDays, next_open_pay_period, period_word
from proctor_local.domain.pay.lines import EXAM_TIME, OTHER_WORK, STATED_SUM, Earned, total_of
from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.pay.pricing import Stint
from proctor_local.domain.pay_rules import RuleKind
from proctor_local.domain.records import Attendance, ClosedPayPeriod, PaidShift, PayKind, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import fold, listed

_MADE_BY_ORDER = [EXAM_TIME, OTHER_WORK, *RuleKind, STATED_SUM]
_KIND_ORDER = list(PayKind)


class PayState(StrEnum):
    """How far a pay period has come. The values are those of the file for HR."""

    FORECAST = "forecast"
    OPEN = "open"
    CLOSED = "closed"

    @property
    def label(self) -> str:
        return self.value.capitalize()


@dataclass(frozen=True)
class PayPeriod:
    """What is paid for a run of days: a week, unless the office has chosen another length."""

    first: date
    last: date
    lines: tuple[PayLine, ...]
    """The lines for its own days, and adjustments that correct closed pay, in order of name."""
    closed_at: datetime | None = None
    _: KW_ONLY
    shifts: tuple[PaidShift, ...] = field(default=(), compare=False)
    """The pay period's own shifts, and the earlier shifts behind its adjustments."""

    @property
    def total(self) -> Decimal | None:
        """The sum of the lines, or None while a rate is missing."""
        return total_of(self.lines)

    @property
    def missing_rates(self) -> list[PayKind]:
        """The kinds of shift, worked or planned, that have a line here but no rate."""
        missing = {line.kind for line in self.lines if line.amount is None}
        return [kind for kind in PayKind if kind in missing]

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last

    def state_on(self, today: date) -> PayState:
        """Closed if it has been closed; else a forecast until its last day is over, then open."""
        if self.closed_at:
            return PayState.CLOSED
        return PayState.FORECAST if today <= self.last else PayState.OPEN

    def __str__(self) -> str:
        return f"{short_day(self.first)} to {short_day(self.last)}"


class _Contribution(NamedTuple):
    """Lines and shifts that one person adds to one pay period."""

    days: PayPeriodDays
    lines: list[PayLine]
    shifts: list[PaidShift]


def pay_periods(term: Term, *, people: Collection[str] | None = None) -> list[PayPeriod]:
    """Every pay period that is closed or has something to pay, earliest first.

    With the ids of some `people`, the pay periods have only those people's lines. A closed pay
    period still has everyone's stored `shifts`.
    """
    payroll = Payroll(term)
    closed_by_days = {PayPeriodDays(each.first, each.last): each for each in term.closed_weeks}

    def contributions_of(term: Term, who: str) -> list[_Contribution]:
        return list(_contributions(term, who, payroll))

    open_lines: dict[PayPeriodDays, list[PayLine]] = defaultdict(list)
    shifts: dict[PayPeriodDays, list[PaidShift]] = defaultdict(list)
    chosen = payroll.people if people is None else payroll.people.intersection(people)
    for who in sorted(chosen):
        for contribution in remember(term, pay_periods, who, contributions_of):
            shifts[contribution.days] += contribution.shifts
            if contribution.days not in closed_by_days:
                open_lines[contribution.days] += contribution.lines

    found = []
    for days, lines in open_lines.items():
        in_order = tuple(sorted(lines, key=_line_order))
        found.append(PayPeriod(days.first, days.last, in_order, shifts=tuple(shifts[days])))
    for days, closed in closed_by_days.items():
        own_lines = tuple(
            line for line in closed.lines if payroll.owners.of(line.payee.id) in chosen
        )
        # Format 1 of the data file stored no shifts.
        own_shifts = tuple(shifts[days]) if closed.shifts is None else closed.shifts
        found.append(PayPeriod(*days, own_lines, closed.closed_at, shifts=own_shifts))
    return sorted(found, key=lambda pay_period: pay_period.first)


def _contributions(term: Term, who: str, payroll: Payroll) -> Iterator[_Contribution]:
    """What one person adds to each pay period.

    A closed pay period takes no more lines, so its adjustments go to the next that is open.
    """
    earned_in = payroll.earnings_of(who)
    paid = payroll.paid
    for days in sorted(earned_in.keys() | paid.keys()):
        earned = earned_in.get(days, [])
        due = [each.line for each in earned]
        shifts = _timesheet_rows(days.first, earned)
        if days not in paid:
            yield _Contribution(days, due, shifts)
            continue
        if paid[days].kept_no_shifts:
            paid_as = paid[days].records_of(who)
            yield _Contribution(days, [], _timesheet_rows(days.first, earned, paid_as))
        if adjustments := list(paid[days].adjustments(payroll.payee(who), due, shifts)):
            yield _Contribution(next_open_pay_period(term, days.last), adjustments, shifts)


def _timesheet_rows(
    first_day: date, earned: Iterable[Earned], paid_as: Collection[str] = ()
) -> list[PaidShift]:
    """The shifts behind one person's lines in the pay period from `first_day`, earliest first.

    A shift that was worked under one of the record ids in `paid_as` is listed under that id.
    """

    def payee_id(attendance: Attendance) -> str:
        return attendance.worked_as if attendance.worked_as in paid_as else attendance.payee.id

    # A stint is a shift or an item of other work. They are keyed by identity, as hashing is slow.
    stints: dict[int, Stint] = {}
    worked_minutes: dict[int, int] = defaultdict(int)
    for line, pieces in earned:
        # The pieces behind holiday pay are those of the other lines over again.
        if line.made_by == RuleKind.HOLIDAY_PAY:
            continue
        for piece in pieces:
            stints[id(piece.stint)] = piece.stint
            if piece.worked:
                worked_minutes[id(piece.stint)] += piece.minutes
    return [
        PaidShift(
            payee_id=payee_id(stint.attendance),
            period=first_day,
            day=stint.attendance.day,
            window=stint.window,
            minutes=worked_minutes[id(stint)],
            place=stint.attendance.place,
            what=stint.attendance.what,
        )
        for stint in sorted(stints.values(), key=lambda stint: stint.window)
    ]


def _line_order(line: PayLine) -> tuple[object, ...]:
    """A sort key: by person, with their adjustments after their other lines."""
    return (
        fold(line.payee.name),
        line.payee.staff_id,
        line.payee.id,
        line.adjusts or date.min,
        _MADE_BY_ORDER.index(line.made_by),
        line.name,
        _KIND_ORDER.index(line.kind),
        line.hourly or 0,
        line.amount or 0,
    )


def close_pay_period(term: Term, first: date, now: datetime) -> Term:
    """The term with the pay period that begins on `first` closed, so that its lines never change.

    Raises `StaleError` if no open pay period begins then, and `RefusalError` if it lacks a rate.
    """
    pay_period = next((each for each in pay_periods(term) if each.first == first), None)
    word = period_word(term)
    if pay_period is None or pay_period.closed_at:
        raise StaleError(f"That {word} is already closed, or has nothing to pay.")
    if pay_period.missing_rates:
        kinds = listed(kind.label for kind in pay_period.missing_rates)
        raise RefusalError(f"The {word} can't be closed until it has a pay rate for: {kinds}.")
    settings = term.settings
    closed = ClosedPayPeriod(
        first=pay_period.first,
        last=pay_period.last,
        closed_at=_closing_time(term, first, now),
        report_time=settings.report_time,
        min_paid_minutes=settings.min_paid_minutes,
        lines=pay_period.lines,
        rates=settings.rates,
        rules=settings.pay_rules,
        week_starts=settings.week_starts,
        shifts=pay_period.shifts,
    )
    return replace(term, closed_weeks=term.closed_weeks | {closed})


def _closing_time(term: Term, first: date, now: datetime) -> datetime:
    """`now` to the second, or later if that is needed to keep the order of closing true."""
    now = now.replace(microsecond=0)
    latest = max((closed.closing_order for closed in term.closed_weeks), default=(now, first))
    if (now, first) >= latest:
        return now
    latest_time, _ = latest
    return latest_time + timedelta(seconds=1)
