"""Turning one person's ticks into statements: clock hours, and slots that follow the timetable."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime, time
from typing import NamedTuple

from proctor_local.domain.availability import NEVER, NIGHT_ENDS, Availability, Window, whole_day
from proctor_local.domain.exam_days import hours_on
from proctor_local.domain.settings import DayPart
from proctor_local.domain.statements import DaySlot, StatedTimes, Statements
from proctor_local.files.availability.ticks import Mark, Tick
from proctor_local.files.cells.times import ClockSpan, at_minute

TicksByDay = Mapping[date, Collection[Tick]]


class _Named(NamedTuple):
    """What some ticks name."""

    hours: list[Window]
    slots: list[DaySlot]


@dataclass(frozen=True)
class Form:
    """What an availability file asks of everyone in it."""

    days: Collection[date]
    """The days that the file speaks for. In a weekly file, one day for each weekday."""
    columns: Mapping[datetime, Window]
    """For each start time that heads a column or a row, the window that an answer to it covers."""
    weekly: bool
    lists_absences: bool
    other_days: Availability = NEVER
    """The time outside `days` that the file also speaks for, by not naming it."""

    def statements(self, ticks: TicksByDay) -> Statements:
        """What a person says with these ticks."""
        by_yes = self._times(ticks, {Mark.YES})
        by_either = self._times(ticks, {Mark.YES, Mark.IF_NEEDED})
        if self.lists_absences:
            return Statements(free=by_yes, plain_yes=by_either)
        return Statements(free=by_either, plain_yes=by_yes)

    def _times(self, ticks: TicksByDay, counted: set[Mark]) -> StatedTimes:
        """The times that have a `counted` mark or, in a file of absences, the other times."""
        free = _Named([], [])
        busy = _Named([], [])
        for day in self.days:
            marked = [tick for tick in ticks.get(day, ()) if tick.mark in counted]
            if self.lists_absences:
                self._add_absences(day, marked, free, busy)
            else:
                self._add(day, marked, free)
        if self.lists_absences:
            free.hours.extend(self.other_days.windows)
        return StatedTimes(
            hours=Availability.of(free.hours).without(busy.hours),
            slots=tuple(free.slots),
            busy=Availability.of(busy.hours),
            busy_slots=tuple(busy.slots),
            own_days=() if self.weekly else tuple(self.days),
        )

    def _add_absences(self, day: date, absences: list[Tick], free: _Named, busy: _Named) -> None:
        """Not being free in one part of a day is a yes to the other parts."""
        parts_away = [t.slot for t in absences if isinstance(t.slot, DayPart) and not t.hours]
        if parts_away:
            other_parts = [part for part in DayPart if part not in parts_away]
            free.slots.extend(self._slot(day, part.value) for part in other_parts)
        else:
            self._add_hours(day, whole_day(day), free)
        self._add(day, [t for t in absences if t.hours or t.slot not in parts_away], busy)

    def _add(self, day: date, ticks: Iterable[Tick], named: _Named) -> None:
        for tick in ticks:
            slot = tick.slot
            if slot is None:
                self._add_hours(day, whole_day(day), named)
            elif isinstance(slot, DayPart):
                self._add_part(day, slot, tick.hours, named)
            elif slot.end is not None:
                self._add_hours(day, hours_on(day, _clock(slot.start), _clock(slot.end)), named)
            elif tick.rules_out_other_starts:
                named.slots.append(replace(self._slot(day), start=_clock(slot.start)))
            else:
                self._add_hours(day, self.columns[at_minute(day, slot.start)], named)

    def _add_part(self, day: date, part: DayPart, hours: ClockSpan | None, named: _Named) -> None:
        """A part with both of its hours is just those hours. One of them limits the part."""
        slot = self._slot(day, part.value)
        if hours is None or hours.end is None:
            named.slots.append(slot)
            return
        start = _clock(hours.start)
        end = _clock(hours.end)
        if start == NIGHT_ENDS:
            named.slots.append(replace(slot, end=end))
        elif end == NIGHT_ENDS:
            named.slots.append(replace(slot, start=start))
        else:
            self._add_hours(day, hours_on(day, start, end), named)

    def _add_hours(self, day: date, hours: Window, named: _Named) -> None:
        if self.weekly:
            slot = replace(self._slot(day), start=hours.start.time(), end=hours.end.time())
            named.slots.append(slot)
        else:
            named.hours.append(hours)

    def _slot(self, day: date, part: str = "") -> DaySlot:
        return DaySlot(day=day, part=part, weekly=self.weekly)


def _clock(minutes: int) -> time:
    return at_minute(date.min, minutes).time()
