"""What each person's work and stated sums come to, as the term stands now.

A stated sum is a fixed amount that the office pays to one person. A tariff is a set of rates, rules
and settings to pay by. A stint is one shift or item of other work, and a piece is those minutes of
a stint that have one hourly rate.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property

from proctor_local.domain.extras import StatedSum
from proctor_local.domain.pay.adjustments import PaidSoFar
from proctor_local.domain.pay.calendar import PayPeriodDays, open_pay_period_of
from proctor_local.domain.pay.lines import Earned, earnings, total_of
from proctor_local.domain.pay.pricing import Piece, price_work
from proctor_local.domain.pay.tariff import Tariff, closed_tariff, present_tariff
from proctor_local.domain.records import Attendance, Payee
from proctor_local.domain.term import Term
from proctor_local.domain.work.identity import Owners
from proctor_local.domain.work.past import closed_pay_period_of
from proctor_local.domain.work.register import payee_of, people_in_register, register_of

StartFilter = Callable[[datetime], bool]
"""Whether to count the work that starts at this time. A stated sum starts when its day does."""

_DAY = timedelta(days=1)


def _any_start(start: datetime) -> bool:
    return True


class Payroll:
    """Works out what people earn for past and planned work, regardless of what has been paid.

    That includes the work in closed pay periods, as it is recorded now. Such work is priced by the
    rates and rules that its pay period was closed with, and any rates since set with back pay. The
    closed pay itself never changes: `adjustments` pays any difference in a later pay period.
    """

    def __init__(self, term: Term) -> None:
        self._term = term
        self._present_tariff = present_tariff(term)
        self._closed_tariffs = [
            (closed, closed_tariff(term, closed)) for closed in term.closed_weeks
        ]
        self._pay_period_by_day: dict[date, PayPeriodDays] = {}
        self.owners = Owners(term)
        named = {stated.payee.id for stated in term.sums}
        named |= {line.payee.id for closed in term.closed_weeks for line in closed.lines}
        self.people = people_in_register(term) | set(map(self.owners.of, named))
        """The ids of everyone who may have earned something, or was paid something."""

    @cached_property
    def paid(self) -> dict[PayPeriodDays, PaidSoFar]:
        """What has been paid for each closed pay period."""
        return {
            PayPeriodDays(closed.first, closed.last): PaidSoFar(self._term, closed, self.owners)
            for closed in self._term.closed_weeks
        }

    def earnings_of(
        self, who: str, only: StartFilter = _any_start
    ) -> dict[PayPeriodDays, list[Earned]]:
        """By pay period, the pay lines of the person with this id, for what `only` accepts."""
        # `exam` is the scheduled window of time, of other work as well as of an exam.
        attendances = [each for each in register_of(self._term, who) if only(each.exam.start)]
        if self.owners.merged_into(who):
            for paid in self.paid.values():
                attendances = [paid.under_record_paid(each) for each in attendances]
        sums = [
            stated
            for stated in self._term.sums
            if self.owners.of(stated.payee.id) == who and only(datetime.combine(stated.day, time()))
        ]
        if not attendances and not sums:
            return {}

        sums_in: dict[PayPeriodDays, list[StatedSum]] = defaultdict(list)
        for stated in sums:
            sums_in[self._pay_period_of(stated.day)].append(stated)
        pieces_in: dict[PayPeriodDays, list[Piece]] = defaultdict(list)
        for piece in self._price(attendances):
            pieces_in[self._pay_period_of(piece.stint.attendance.day)].append(piece)

        payee = self.payee(who)
        earned_in = {}
        for days in sums_in | pieces_in:
            earned_in[days] = earnings(payee, pieces_in[days], sums_in[days])
            if days in self.paid:
                earned_in[days] = self.paid[days].rounded_as_paid(who, earned_in[days])
        return earned_in

    def total(self, who: str, only: StartFilter = _any_start) -> Decimal | None:
        """A person's pay for the work and sums that `only` accepts; None if a rate is missing."""
        by_pay_period = self.earnings_of(who, only)
        return total_of(each.line for earned in by_pay_period.values() for each in earned)

    def payee(self, who: str) -> Payee:
        """The person under their present name or, if they were deleted, their last known name."""
        term = self._term
        if proctor := term.proctor.get(who):
            return payee_of(proctor)
        if attendances := term.attendance_by_person.get(who):
            return attendances[-1].payee
        in_order = sorted(term.closed_weeks, key=lambda closed: closed.closing_order)
        known = [stated.payee for stated in term.sums]
        known += [line.payee for closed in in_order for line in closed.lines]
        return next(payee for payee in reversed(known) if payee.id == who)

    def _pay_period_of(self, day: date) -> PayPeriodDays:
        if day not in self._pay_period_by_day:
            if closed := closed_pay_period_of(self._term, day):
                self._pay_period_by_day[day] = PayPeriodDays(closed.first, closed.last)
            else:
                self._pay_period_by_day[day] = open_pay_period_of(self._term, day)
        return self._pay_period_by_day[day]

    def _price(self, attendances: Sequence[Attendance]) -> Iterator[Piece]:
        """The pieces of one person's work, each priced by the tariff of its day."""
        open_days = {attendance.day for attendance in attendances}
        for closed, tariff in self._closed_tariffs:
            closed_days = set(filter(closed.covers, open_days))
            open_days -= closed_days
            yield from _price_days(closed_days, attendances, tariff)
        yield from _price_days(open_days, attendances, self._present_tariff)


def _price_days(days: set[date], attendances: Sequence[Attendance], tariff: Tariff) -> list[Piece]:
    """The pieces of one person's work on these days.

    The work around those days is priced along with them, because overtime looks back to the start
    of the week, and a shift may reach past midnight.
    """
    if not days:
        return []
    first = tariff.week_of(min(days)) - _DAY
    last = max(days) + _DAY
    around = [attendance for attendance in attendances if first <= attendance.day <= last]
    return [piece for piece in price_work(around, tariff) if piece.stint.attendance.day in days]
