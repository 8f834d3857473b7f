"""Turning the slots that someone named on a day, such as "morning", into windows of time."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime, timedelta

from proctor_local.domain.availability import Availability, Window, answer_windows, whole_day
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.files.cells.times import DAY
from proctor_local.files.cells.when import Slot, start_of


class DayPlan:
    """The window of time that each slot stands for on one day."""

    def __init__(
        self,
        day: date,
        starts: Iterable[datetime],
        periods: Sequence[datetime],
        settings: Settings,
        *,
        exams: Sequence[Window] = (),
    ) -> None:
        """`starts` are the start times that the file asks about on the day.

        The window of each lasts until the next. The term's `periods` on the day, and its `exams`,
        decide how long each part of the day lasts.
        """
        self._day = day
        self._start_windows = answer_windows(starts)
        self._part_windows = _part_windows(day, periods, settings, exams)

    def free_in(self, slots: Collection[Slot]) -> Availability:
        """The day's availability of someone who is free in these slots only."""
        return Availability.of(map(self._window, slots))

    def free_but_for(self, slots: Collection[Slot]) -> Availability:
        """The day's availability of someone who is free except in these slots."""
        other_parts = self.free_in([part for part in DayPart if part not in slots])
        busy = (self._window(slot) for slot in slots if not isinstance(slot, DayPart))
        return other_parts.without(busy)

    def _window(self, slot: Slot) -> Window:
        if slot is None:
            return whole_day(self._day)
        if isinstance(slot, DayPart):
            return self._part_windows[slot]
        start = start_of(self._day, slot)
        if slot.end is None:
            return self._start_windows[start]
        # An end that is not after the start is on the next day.
        minutes = (slot.end - slot.start) % DAY or DAY
        return Window(start, start + timedelta(minutes=minutes))


def _part_windows(
    day: date, periods: Sequence[datetime], settings: Settings, exams: Sequence[Window]
) -> dict[DayPart, Window]:
    """The window of each part of the day. The windows may overlap.

    A part lasts until the first exam of a later part starts. If there is no such exam, it lasts
    until the day's exams end, and at least until the next part begins.
    """
    whole = whole_day(day)
    afternoon = datetime.combine(day, settings.afternoon_starts)
    evening = datetime.combine(day, settings.evening_starts)
    last_end = max((exam.end for exam in exams if exam.start.date() == day), default=afternoon)

    def end_of_part_before(next_part: datetime) -> datetime:
        later_starts = [start for start in periods if start >= next_part]
        return min(later_starts, default=max(next_part, last_end))

    return {
        DayPart.MORNING: Window(min([whole.start, *periods]), end_of_part_before(afternoon)),
        DayPart.AFTERNOON: Window(afternoon, end_of_part_before(evening)),
        DayPart.EVENING: Window(evening, whole.end),
    }
