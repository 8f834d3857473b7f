"""The payroll, a period at a time, and closing a period."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from enum import StrEnum

from proctor_local.domain.availability import Window
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.pay.adjustments import Paid
from proctor_local.domain.pay.calendar import next_open_pay_period, pay_period_days, period_word
from proctor_local.domain.pay.lines import OTHER_WORK, STATED_SUM, Earned, earnings, total_of
from proctor_local.domain.pay.pricing import Piece, Stint, Tariff, price_work
from proctor_local.domain.pay.rates import RateCard, rate_card_for
from proctor_local.domain.pay_rules import RuleKind
from proctor_local.domain.records import Attendance, ClosedPayPeriod, PaidShift, PayKind, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import remember
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import fold, listed
from proctor_local.domain.work.past import closed_pay_period_of
from proctor_local.domain.work.register import payee_of, people_in_register, register_of

Days = tuple[date, date]
Counts = Callable[[datetime], bool]
"""Whether to count the work that starts then."""
_DAY = timedelta(days=1)
_KIND_ORDER = list(PayKind)
_LINE_ORDER = ["", OTHER_WORK, *RuleKind, STATED_SUM]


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
    """A pay period: a week, unless the office has chosen another length."""

    first: date
    last: date
    lines: tuple[PayLine, ...]
    closed_at: datetime | None = None
    _: KW_ONLY
    shifts: tuple[PaidShift, ...] = field(default=(), compare=False)
    """Its own, and those behind its corrections."""

    @property
    def total(self) -> Decimal | None:
        return total_of(self.lines)

    @property
    def missing_rates(self) -> list[PayKind]:
        return [k for k in PayKind if any(n.kind is k and n.amount is None for n in self.lines)]

    def state_on(self, today: date) -> PayState:
        """A period is a forecast until its last day is over, and then open until it is closed."""
        if self.closed_at:
            return PayState.CLOSED
        return PayState.FORECAST if today <= self.last else PayState.OPEN

    def __str__(self) -> str:
        return f"{short_day(self.first)} to {short_day(self.last)}"


def _tariff(term: Term, closed: ClosedPayPeriod | None) -> Tariff:
    if closed:
        card, rules = rate_card_for(term, closed), closed.rules
    else:
        card, rules = RateCard(term.settings.rates), term.settings.pay_rules
    terms = closed or term.settings
    return Tariff(card, rules, terms.report_time, terms.min_paid_minutes, terms.week_starts)


def paid_window(term: Term, entry: Attendance) -> Window:
    return _tariff(term, closed_pay_period_of(term, entry.day)).window(entry)


def _priced_on(days: set[date], entries: Sequence[Attendance], tariff: Tariff) -> list[Piece]:
    """Overtime looks back to the start of the week, and a shift may reach past midnight."""
    if not days:
        return []
    first, last = tariff.week_of(min(days)) - _DAY, max(days) + _DAY
    near = (entry for entry in entries if first <= entry.day <= last)
    return [piece for piece in price_work(near, tariff) if piece.stint.entry.day in days]


def _anything(start: datetime) -> bool:
    return True


class Payroll:
    """What each period's work comes to now, a closed one's by its own rules."""

    def __init__(self, term: Term) -> None:
        self._term, self._open = term, _tariff(term, None)
        self._closed = [(week, _tariff(term, week)) for week in term.closed_weeks]
        self._periods: dict[date, Days] = {}
        self.people = people_in_register(term) | {each.payee.id for each in term.sums}
        self.people |= {line.payee.id for week in term.closed_weeks for line in week.lines}

    def _period(self, day: date) -> Days:
        if day not in self._periods:
            closed = closed_pay_period_of(self._term, day)
            self._periods[day] = (
                (closed.first, closed.last) if closed else pay_period_days(self._term, day)
            )
        return self._periods[day]

    def _pieces(self, entries: Sequence[Attendance]) -> Iterator[Piece]:
        open_days = {entry.day for entry in entries}
        for week, tariff in self._closed:
            own = set(filter(week.covers, open_days))
            open_days -= own
            yield from _priced_on(own, entries, tariff)
        yield from _priced_on(open_days, entries, self._open)

    def of(self, who: str, only: Counts = _anything) -> dict[Days, list[Earned]]:
        term = self._term
        entries = [entry for entry in register_of(term, who) if only(entry.exam.start)]
        sums = [s for s in term.sums if s.payee.id == who and only(datetime.combine(s.day, time()))]
        if not (entries or sums):
            return {}
        proctor = term.proctor.get(who)
        payee = payee_of(proctor) if proctor else entries[-1].payee if entries else sums[-1].payee
        pieces: dict[Days, list[Piece]] = {self._period(each.day): [] for each in sums}
        for piece in self._pieces(entries):
            pieces.setdefault(self._period(piece.stint.entry.day), []).append(piece)
        return {
            days: earnings(payee, own, (s for s in sums if self._period(s.day) == days))
            for days, own in pieces.items()
        }

    def total(self, who: str, only: Counts = _anything) -> Decimal | None:
        periods = self.of(who, only).values()
        return total_of(earned.line for period in periods for earned in period)


def _shifts(first: date, earned: Iterable[Earned]) -> list[PaidShift]:
    stints: dict[int, Stint] = {}
    minutes: dict[int, int] = defaultdict(int)
    for line, pieces in earned:
        for piece in pieces if line.made_by != RuleKind.HOLIDAY_PAY else ():
            stints[id(piece.stint)] = piece.stint
            minutes[id(piece.stint)] += piece.minutes * piece.worked
    return [
        PaidShift(e.payee.id, first, e.day, stint.window, minutes[key], e.place, e.what)
        for key, stint in sorted(stints.items(), key=lambda item: item[1].window)
        for e in [stint.entry]
    ]


def pay_periods(term: Term, *, people: Collection[str] | None = None) -> list[PayPeriod]:
    """Every period that is closed or has something to pay, earliest first."""
    payroll = Payroll(term)
    closed = {(w.first, w.last): (Paid(term, w), w) for w in term.closed_weeks}
    lines: dict[Days, list[PayLine]] = defaultdict(list)
    shifts: dict[Days, list[PaidShift]] = defaultdict(list)

    def of(term: Term, who: str) -> list[tuple[Days, list[PayLine], list[PaidShift]]]:
        earned, own = payroll.of(who), []
        for days in sorted(earned.keys() | closed.keys()):
            due = [line for line, _ in earned.get(days, ())]
            worked = _shifts(days[0], earned.get(days, ()))
            own.append((days, [] if days in closed else due, worked))
            if days in closed and (more := list(closed[days][0].adjustments(who, due, worked))):
                own.append((next_open_pay_period(term, days[1]), more, worked))
        return own

    for who in sorted(payroll.people if people is None else people):
        for days, due, worked in remember(term, pay_periods, who, of):
            shifts[days] += worked
            if days not in closed:
                lines[days] += due
    found = [
        PayPeriod(*days, tuple(sorted(own, key=_order)), shifts=tuple(shifts[days]))
        for days, own in lines.items()
    ]
    for days, (_, week) in closed.items():
        own = tuple(n for n in week.lines if people is None or n.payee.id in people)
        paid_for = tuple(shifts[days]) if week.shifts is None else week.shifts
        found.append(PayPeriod(*days, own, week.closed_at, shifts=paid_for))
    return sorted(found, key=lambda week: week.first)


def close_pay_period(term: Term, first: date, now: datetime) -> Term:
    week, word = (
        next((week for week in pay_periods(term) if week.first == first), None),
        period_word(term),
    )
    if week is None or week.closed_at:
        raise StaleError(f"That {word} is already closed, or has nothing to pay.")
    if week.missing_rates:
        kinds = listed(kind.label for kind in week.missing_rates)
        raise RefusalError(f"The {word} can't be closed until it has a pay rate for: {kinds}.")
    settings = term.settings
    closed = ClosedPayPeriod(
        *(week.first, week.last, now.replace(microsecond=0)),
        *(settings.report_time, settings.min_paid_minutes, week.lines),
        rates=settings.rates,
        rules=settings.pay_rules,
        week_starts=settings.week_starts,
        shifts=week.shifts,
    )
    return replace(term, closed_weeks=term.closed_weeks | {closed})


def _order(line: PayLine) -> tuple[object, ...]:
    who, made_by = (fold(line.payee.name), line.payee.id), _LINE_ORDER.index(line.made_by)
    kind = line.name, _KIND_ORDER.index(line.kind)
    return *who, line.adjusts or date.min, made_by, *kind, line.hourly or 0
