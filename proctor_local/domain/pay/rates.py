"""Which hourly rate holds for whom, and when."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal

from proctor_local.domain.people import ProctorClass
from proctor_local.domain.records import Attendance, ClosedPayPeriod, PayKind, Rate, RateKey
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import people_in_register, register_of

NO_PERSON = ""
"""The `person_id` of a rate that is for a class, or for everyone."""


class RateCard:
    """A set of rates, in which to look up the rate for a shift.

    A person's rate beats a class's, which beats everyone's. Among those, a role's rate beats a rate
    for any role. After that, the rate with the latest start wins.
    """

    def __init__(
        self,
        rates: Iterable[Rate],
        fallback: "RateCard | None" = None,
        overruled: Mapping[RateKey, Sequence[Rate]] | None = None,
    ) -> None:
        """Of two rates for the same person, class, role and day, the later in `rates` holds.

        The card `fallback` is asked when none of the rates fits. A rate whose key is in `overruled`
        is passed over for the work that any of the rates listed there fits.
        """
        strongest_first = sorted(rates, key=_strength)[::-1]
        self._by_person: dict[str, list[Rate]] = defaultdict(list)
        # A rate that was set after a merge beats the rates of the record that was merged away.
        for rate in strongest_first:
            for record_id in rate.also_for:
                self._by_person[record_id].append(rate)
        for rate in strongest_first:
            self._by_person[rate.person_id].append(rate)
        self._fallback = fallback
        self._overruled = overruled or {}
        self.people = set(self._by_person)
        """The ids that have rates of their own."""
        self.start_days = sorted({rate.starts for rate in strongest_first})

    def find(
        self, kind: PayKind, day: date, who: str, proctor_class: ProctorClass | None
    ) -> Rate | None:
        """The rate for a kind of shift on a day, for the person of this class with the id `who`."""

        def fits(rate: Rate) -> bool:
            fits_role = rate.any_role or rate.kind is kind
            if not fits_role or rate.starts > day:
                return False
            fits_person = rate.person_id in (NO_PERSON, who) or who in rate.also_for
            return fits_person and rate.proctor_class in (None, proctor_class)

        for rate in filter(fits, self._by_person.get(who, []) + self._by_person.get(NO_PERSON, [])):
            if not self._overruled or not any(map(fits, self._overruled.get(rate.key, ()))):
                return rate
        if self._fallback is None:
            return None
        return self._fallback.find(kind, day, who, proctor_class)

    def find_first(
        self, kind: PayKind, day: date, who: str, proctor_class: ProctorClass | None
    ) -> Rate | None:
        """Like `find`, but a day with no rate takes the first rate that starts later."""
        for each_day in (day, *(later for later in self.start_days if later > day)):
            if rate := self.find(kind, each_day, who, proctor_class):
                return rate
        return None

    def of(self, attendance: Attendance) -> Rate | None:
        """The rate that pays for an attendance record, or None if no rate is set for it."""
        if attendance.hourly is not None:
            return Rate(PayKind.REGULAR, attendance.day, attendance.hourly)
        # Rates are usually set from the first exam, and training comes before it.
        look_up = self.find_first if attendance.other_work else self.find
        who = attendance.worked_as or attendance.payee.id
        return look_up(PayKind.of(attendance.role), attendance.day, who, attendance.proctor_class)


def _strength(rate: Rate) -> tuple[bool, bool, date]:
    """A sort key under which a rate comes after the rates that it beats."""
    return rate.proctor_class is not None, not rate.any_role, rate.starts


def rate_on(rates: Iterable[Rate], kind: PayKind, day: date) -> Decimal | None:
    """Everyone's hourly rate for a kind of shift on a day, ignoring a class's or person's own."""
    rate = RateCard(rates).find(kind, day, NO_PERSON, None)
    return rate.hourly if rate else None


def rate_card_for(term: Term, closed: ClosedPayPeriod) -> RateCard:
    """The rates of a closed pay period: those it was closed with, and any since set with back pay.

    Removing a rate takes back nothing that was paid, because each pay period keeps the rates that
    it was closed with. Work that none of these rates fits is paid at the office's present rates.
    """
    closed_since = [each for each in term.closed_weeks if each.closing_order > closed.closing_order]
    closed_since.sort(key=lambda other: other.closing_order)
    editions = [list(closed.rates)]
    for rates in (*(other.rates for other in closed_since), term.settings.rates):
        editions.append([rate for rate in rates if rate.back_pay])

    fallback = RateCard(term.settings.rates)
    if closed.shifts is None:  # It was closed in format 1 of the data file, so it kept no rates.
        fallback = RateCard(_rates_on_lines(closed, closed_since), fallback)
    all_rates = [rate for edition in editions for rate in edition]
    return RateCard(all_rates, fallback, _overruled_rates(editions))


def _overruled_rates(editions: Iterable[Sequence[Rate]]) -> dict[RateKey, list[Rate]]:
    """By the key of a removed rate, the rates that give back pay in its place.

    `editions` are the office's rates at different times, earliest first. A rate that is set again
    is no longer overruled.
    """
    overruled = defaultdict(list)
    for edition in editions:
        for rate in edition:
            for key in rate.overrules:
                overruled[key].append(rate)
        for rate in edition:
            overruled.pop(rate.key, None)
    return dict(overruled)


def _rates_on_lines(closed: ClosedPayPeriod, closed_since: Sequence[ClosedPayPeriod]) -> list[Rate]:
    """The rates of a pay period closed in format 1, which kept none but those on its pay lines.

    Only lines for an exam's time at the plain rate count, which are those with no `made_by`. The
    first line's rate comes last, so that it wins in a `RateCard`.
    """
    paid = [line for line in closed.lines if not line.adjusts]
    for other in closed_since:
        paid += [line for line in other.lines if line.adjusts == closed.first]
    return [
        Rate(line.kind, date.min, line.hourly)
        for line in reversed(paid)
        if line.hourly and not line.made_by
    ]


def first_days_without_rate(term: Term) -> dict[PayKind, date]:
    """For each kind of shift that is worked or planned without a rate, the first such day."""
    present_card = RateCard(term.settings.rates)
    first_day = min([*term.days, *(work.day for work in term.other_work)], default=date.max)
    if all(present_card.find(kind, first_day, NO_PERSON, None) for kind in PayKind):
        return {}
    closed_cards = [(closed, rate_card_for(term, closed)) for closed in term.closed_weeks]

    def card_on(day: date) -> RateCard:
        for closed, card in closed_cards:
            if closed.covers(day):
                return card
        return present_card

    lacking = []
    for who in people_in_register(term):
        for attendance in register_of(term, who):
            if not attendance.absent and card_on(attendance.day).of(attendance) is None:
                lacking.append((attendance.day, PayKind.of(attendance.role)))
    # Latest first, so that each kind is left with its earliest day.
    return {kind: day for day, kind in sorted(lacking, reverse=True)}
