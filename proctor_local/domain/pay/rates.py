"""Which hourly rate holds for whom, and when."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from proctor_local.domain.people import ProctorClass
from proctor_local.domain.records import Attendance, ClosedPayPeriod, PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import people_in_register, register_of


class RateCard:
    """A person's rate beats a class's, which beats everyone's; among those, a role's beats any."""

    def __init__(self, rates: Iterable[Rate], otherwise: "RateCard | None" = None) -> None:
        """Of two rates for the same case and day, the later in `rates` holds."""
        self._by_person: dict[str, list[Rate]] = defaultdict(list)
        for rate in sorted(rates, key=_strength)[::-1]:
            self._by_person[rate.person_id].append(rate)
        self._otherwise = otherwise
        self._starts = sorted({r.starts for own in self._by_person.values() for r in own})

    def find(self, kind: PayKind, day: date, who: str, rank: ProctorClass | None) -> Rate | None:
        for rate in self._by_person.get(who, []) + self._by_person.get("", []):
            fits = (rate.any_role or rate.kind is kind) and rate.proctor_class in (None, rank)
            if fits and rate.starts <= day:
                return rate
        return self._otherwise.find(kind, day, who, rank) if self._otherwise else None

    def of(self, entry: Attendance) -> Rate | None:
        if entry.hourly is not None:
            return Rate(PayKind.REGULAR, entry.day, entry.hourly)
        # Training comes before the first exam, which is the day that rates are usually set from.
        later = [day for day in self._starts if day > entry.day] if entry.other_work else []
        for day in (entry.day, *later):
            if rate := self.find(PayKind.of(entry.role), day, entry.payee.id, entry.proctor_class):
                return rate
        return None


def _strength(rate: Rate) -> tuple[bool, bool, date]:
    return rate.proctor_class is not None, not rate.any_role, rate.starts


def rate_on(rates: Iterable[Rate], kind: PayKind, day: date) -> Decimal | None:
    """Everyone's rate."""
    rate = RateCard(rates).find(kind, day, "", None)
    return rate.hourly if rate else None


def rate_card_for(term: Term, closed: ClosedPayPeriod) -> RateCard:
    """The rates that it was closed with, and those since set with back pay. Removal is no news."""
    later = sorted(
        (week for week in term.closed_weeks if week.closed_at >= closed.closed_at),
        key=lambda week: (week.closed_at, week.first),
    )
    since = [rate for week in later if week is not closed for rate in week.rates]
    backdated = (rate for rate in (*since, *term.settings.rates) if rate.back_pay)
    fallback = RateCard(term.settings.rates)
    if closed.shifts is None:
        # Format 1 kept no rates but those on the lines.
        paid = [line for line in closed.lines if not line.adjusts]
        paid += [line for week in later for line in week.lines if line.adjusts == closed.first]
        on_lines = (Rate(n.kind, date.min, n.hourly) for n in paid[::-1] if n.hourly and not n.name)
        fallback = RateCard(on_lines, fallback)
    return RateCard([*closed.rates, *backdated], fallback)


def first_days_without_rate(term: Term) -> dict[PayKind, date]:
    """For each kind of shift that lacks a rate, the first day on which it does."""
    card = RateCard(term.settings.rates)
    days = [*term.days, *(work.day for work in term.other_work)]
    if all(card.find(kind, min(days, default=date.max), "", None) for kind in PayKind):
        return {}
    cards = {week: rate_card_for(term, week) for week in term.closed_weeks}.items()
    lacking = sorted(
        (entry.day, PayKind.of(entry.role))
        for who in people_in_register(term)
        for entry in register_of(term, who)
        if not entry.absent
        and not next((own for week, own in cards if week.covers(entry.day)), card).of(entry)
    )
    return {kind: day for day, kind in reversed(lacking)}
