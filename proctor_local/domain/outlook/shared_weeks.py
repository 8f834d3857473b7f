"""Weeks in which one person works in several terms, where a cap on hours or overtime depends on it.

Each term counts only its own hours, so the office is told where the hours together matter.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import NamedTuple

from proctor_local.domain.in_force import RulesInForce
from proctor_local.domain.pay_rules import RuleKind
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import duration, short_day
from proctor_local.domain.wording.text import fold, listed
from proctor_local.domain.work.hours import minutes_by_week
from proctor_local.domain.work.past import closed_pay_period_of
from proctor_local.domain.work.register import former_proctors

_DAYS_IN_A_WEEK = 7
_Identifier = str | tuple[str, str]
"""A person's id, or their staff id and name."""


@dataclass(frozen=True)
class SharedWeek:
    """One person's week of work in several terms."""

    proctor: Proctor
    first: date
    minutes_here: int
    elsewhere: tuple[tuple[str, int], ...]
    """The name of each other term, and the minutes worked there."""
    passed_cap: int | None
    """The person's most minutes in a week, if the hours together pass that."""
    unpaid_overtime: int
    """The minutes that are overtime only when the terms are counted together."""

    def touches(self, first: date, last: date) -> bool:
        """Whether any day of the week lies between these two days, both included."""
        return self.first <= last and first < self.first + timedelta(days=_DAYS_IN_A_WEEK)

    def __str__(self) -> str:
        parts = [f"{duration(self.minutes_here)} here"]
        parts += [f"{duration(minutes)} in “{name}”" for name, minutes in self.elsewhere]
        total = self.minutes_here + sum(minutes for _, minutes in self.elsewhere)
        text = (
            f"{self.proctor.name} works {duration(total)} in the week of {short_day(self.first)}: "
            f"{listed(parts)}."
        )
        if self.passed_cap is not None:
            text += f" That passes their limit of {duration(self.passed_cap)}."
        if self.unpaid_overtime:
            text += (
                f" That makes {duration(self.unpaid_overtime)} of overtime which no term counts."
                " Its premium can be paid as a stated sum."
            )
        return text


class _Part(NamedTuple):
    """One person's work in one term in one week."""

    term: Term
    proctor: Proctor
    minutes: int


def shared_weeks(term: Term, all_terms: Iterable[Term], who: str = "") -> list[SharedWeek]:
    """The weeks of `term` in which work in other terms passes someone's cap or makes overtime.

    They are in order of week and name. A person is the same in two terms if they have the same
    `Person.id`, or else the same staff id and name. `who` limits the weeks to one person's id.
    """
    own_weeks = _weeks_with_work(term, term)
    neighbours = [
        _with_week_of(other, term)
        for other in all_terms
        if other.id != term.id and own_weeks & _weeks_with_work(other, term)
    ]
    if not neighbours or not any(map(_limits_hours, [term, *neighbours])):
        return []
    directories = [(other, _directory(other)) for other in neighbours]
    found: list[SharedWeek] = []
    for proctor in [term.proctor[who]] if who else _people(term):
        records = [(term, proctor)]
        for other, directory in directories:
            matches = [directory[key] for key in _keys(proctor) if key in directory]
            by_staff_id = {match.staff_id: match for match in matches}
            records += [(other, by_staff_id[staff_id]) for staff_id in sorted(by_staff_id)]
        if len(records) > 1:
            found += _weeks_that_matter(records)
    return sorted(found, key=lambda week: (week.first, fold(week.proctor.name)))


def _limits_hours(term: Term) -> bool:
    """Whether a term has a cap on anyone's hours, or a rule of overtime."""
    rules = [rule for closed in term.closed_weeks for rule in closed.rules]
    if any(rule.kind is RuleKind.OVERTIME for rule in (*rules, *term.settings.pay_rules)):
        return True
    return any(proctor.max_hours_week is not None for proctor in term.proctors)


def _weeks_with_work(term: Term, counted_like: Term) -> set[date]:
    days = {*term.days, *(work.day for work in term.other_work)}
    days.update(attendance.day for attendance in term.attendance)
    return {counted_like.settings.week_of(day) for day in days}


def _with_week_of(other: Term, term: Term) -> Term:
    """The other term, with weeks that start on the same day as those of `term`."""
    if other.settings.week_starts == term.settings.week_starts:
        return other
    return other.with_settings(replace(other.settings, week_starts=term.settings.week_starts))


def _people(term: Term) -> list[Proctor]:
    return [*term.proctors, *former_proctors(term)]


def _keys(proctor: Proctor) -> set[_Identifier]:
    names = [(proctor.staff_id, proctor.name), *proctor.other_names]
    by_name = {(staff_id.casefold(), fold(name)) for staff_id, name in names}
    return {proctor.id, *proctor.other_records, *by_name}


def _directory(term: Term) -> dict[_Identifier, Proctor]:
    return {key: proctor for proctor in reversed(_people(term)) for key in _keys(proctor)}


def _weeks_that_matter(records: Sequence[tuple[Term, Proctor]]) -> Iterator[SharedWeek]:
    """One person's shared weeks. `records` has the person in each term, the term at hand first."""
    hours = [minutes_by_week(term, proctor.id) for term, proctor in records]
    for first in hours[0]:
        here, *others = [
            _Part(term, proctor, by_week.get(first, 0))
            for (term, proctor), by_week in zip(records, hours, strict=True)
        ]
        others = [part for part in others if part.minutes]
        if not here.minutes or not others:
            continue
        passed_cap = _passed_cap([here, *others])
        overtime = _unpaid_overtime([here, *others], first)
        if passed_cap is not None or overtime:
            elsewhere = tuple((part.term.name, part.minutes) for part in others)
            yield SharedWeek(here.proctor, first, here.minutes, elsewhere, passed_cap, overtime)


def _passed_cap(parts: Sequence[_Part]) -> int | None:
    """The lowest cap in minutes that any of the terms has for the person, if they pass it."""
    total = sum(part.minutes for part in parts)
    hours = [part.proctor.max_hours_week for part in parts]
    caps = [round(cap * 60) for cap in hours if cap is not None]
    return min((cap for cap in caps if cap < total), default=None)


def _unpaid_overtime(parts: Sequence[_Part], first: date) -> int:
    """The minutes of overtime in the parts together, less those that each has by itself."""
    thresholds = [minutes for part in parts for minutes in _overtime_thresholds(part.term, first)]
    if not thresholds:
        return 0
    threshold = min(thresholds)
    together = max(0, sum(part.minutes for part in parts) - threshold)
    return together - sum(max(0, part.minutes - threshold) for part in parts)


def _overtime_thresholds(term: Term, first: date) -> Iterator[int]:
    """For each day of a week that has a rule of overtime, the minutes after which that begins."""
    for offset in range(_DAYS_IN_A_WEEK):
        day = first + timedelta(days=offset)
        closed = closed_pay_period_of(term, day)
        rules = closed.rules if closed else term.settings.pay_rules
        rule = RulesInForce(rules, day).find(RuleKind.OVERTIME)
        if rule and rule.percent:
            yield rule.minutes
