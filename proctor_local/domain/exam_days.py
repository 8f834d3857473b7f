"""Working out, from a term's present exams, the windows of time that people's answers cover."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, datetime, time, timedelta

from proctor_local.domain.availability import NIGHT_ENDS, Availability, Offer, Window, whole_day
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.domain.statements import DaySlot, StatedTimes, Statements


class ExamDays:
    """The times of a term's exams, day by day, with the limits of the parts of a day."""

    def __init__(self, exams: Iterable[Window], settings: Settings) -> None:
        self._settings = settings
        self._exams: dict[date, list[Window]] = {}
        self._days_by_weekday: dict[int, list[date]] = defaultdict(list)
        for exam in sorted(set(exams)):
            self._exams.setdefault(exam.start.date(), []).append(exam)
        for day in self._exams:
            self._days_by_weekday[day.weekday()].append(day)
        self._windows: dict[tuple[DaySlot, date], Window] = {}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ExamDays):
            return NotImplemented
        return (self._exams, self._settings) == (other._exams, other._settings)

    __hash__ = None  # type: ignore[assignment]

    def offer(self, statements: Statements) -> Offer:
        """When someone who made these statements is free."""
        free = self._times(statements.free)
        if statements.plain_yes == statements.free:
            return Offer(free)
        return Offer(free, free.without(self._times(statements.plain_yes).windows))

    def _times(self, stated: StatedTimes) -> Availability:
        offered = stated.hours.plus(self._windows_of(stated.slots, stated.own_days))
        busy = self._windows_of(stated.busy_slots, stated.own_days)
        return offered.without([*stated.busy.windows, *busy])

    def _windows_of(self, slots: Iterable[DaySlot], own_days: Sequence[date]) -> Iterator[Window]:
        for slot in slots:
            days = [slot.day]
            if slot.weekly:
                same_weekday = self._days_by_weekday.get(slot.day.weekday(), ())
                days = [day for day in same_weekday if day not in own_days]
            for day in days:
                if (slot, day) not in self._windows:
                    self._windows[slot, day] = self._window(slot, day)
                yield self._windows[slot, day]

    def _window(self, slot: DaySlot, day: date) -> Window:
        if slot.part:
            return self._window_of_part(slot, day)
        start = datetime.combine(day, slot.start or NIGHT_ENDS)
        if slot.end is None:
            return self._window_of_period(start)
        return hours_on(day, start.time(), slot.end)

    def _window_of_part(self, slot: DaySlot, day: date) -> Window:
        """A part of the day, as far as its exams run, unless a later part's exam starts first.

        A start or an end that the slot states is kept to the minute.
        """
        start, end = self.limits_of(DayPart(slot.part), day)
        if slot.start is not None:
            start = datetime.combine(day, slot.start)
        if slot.end is None:
            return Window(start, self._end_of_exams_begun_before(end, day))
        end = datetime.combine(day, slot.end)
        if slot.part == DayPart.EVENING and slot.end <= NIGHT_ENDS:
            end += timedelta(days=1)
        return Window(start, end)

    def _window_of_period(self, start: datetime) -> Window:
        """From `start` through the period that it names, until the next period.

        If no exam starts then, it names the next period in the same part of the day.
        """
        day = start.date()
        part_ends = self.limits_of(self._settings.day_part(start), day).end
        periods = sorted({exam.start for exam in self._exams.get(day, ())})
        in_part = [period for period in periods if start <= period < part_ends]
        if len(in_part) > 1:
            return Window(start, in_part[1])
        return Window(start, self._end_of_exams_begun_before(part_ends, day))

    def _end_of_exams_begun_before(self, limit: datetime, day: date) -> datetime:
        """When the day's exams before `limit` end, between `limit` and the next exam's start."""
        exams = self._exams.get(day, [])
        last_end = max([limit, *(exam.end for exam in exams if exam.start < limit)])
        next_day = self._exams.get(day + timedelta(days=1), [])
        later_starts = [exam.start for exam in (*exams, *next_day) if exam.start >= limit]
        return min([last_end, *later_starts])

    def limits_of(self, part: DayPart, day: date) -> Window:
        """The time in which an exam must start to belong to this part of the day."""
        all_day = whole_day(day)
        afternoon = datetime.combine(day, self._settings.afternoon_starts)
        evening = datetime.combine(day, self._settings.evening_starts)
        if part is DayPart.MORNING:
            first_start = min([all_day.start, *(exam.start for exam in self._exams.get(day, ()))])
            return Window(first_start, afternoon)
        if part is DayPart.AFTERNOON:
            return Window(afternoon, evening)
        return Window(evening, all_day.end)

    def cell_hours(self, period: datetime) -> Window:
        """The hours that belong to a period alone: until the next period, within its part."""
        day = period.date()
        part_ends = self.limits_of(self._settings.day_part(period), day).end
        exams = (*self._exams.get(day, ()), *self._exams.get(day + timedelta(days=1), ()))
        later_starts = [exam.start for exam in exams if exam.start > period]
        return Window(period, min([part_ends, *later_starts]))

    def cell_reach(self, period: datetime) -> Window:
        """From a period's start to the end of its longest exam, or to the next period if sooner."""
        exams = self._exams[period.date()]
        last_end = max(exam.end for exam in exams if exam.start == period)
        later_starts = [exam.start for exam in exams if exam.start > period]
        return Window(period, min([last_end, *later_starts]))

    def cell_slot(self, period: datetime) -> DaySlot:
        """What a yes to a period says: its part of the day, less the share of any other period."""
        day = period.date()
        part = self._settings.day_part(period)
        limits = self.limits_of(part, day)
        hours = self.cell_hours(period)
        start = None
        earlier = [exam for exam in self._exams[day] if exam.start < period]
        if any(exam.end > limits.start for exam in earlier):
            start = period.time()
        end = hours.end.time() if hours.end < limits.end else None
        return DaySlot(day=day, part=part.value, start=start, end=end, painted_at=period)


def hours_on(day: date, start: time, end: time) -> Window:
    """The window between two clock times. An end that is not after the start is on the next day."""
    end_day = day if end > start else day + timedelta(days=1)
    return Window(datetime.combine(day, start), datetime.combine(end_day, end))
