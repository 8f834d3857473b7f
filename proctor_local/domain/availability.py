"""When a person is free, as windows of clock time."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from itertools import groupby
from typing import NamedTuple

# A day's answers reach into the night, so that an evening exam may run past midnight.
NIGHT_ENDS = time(5)


class Window(NamedTuple):
    start: datetime
    end: datetime

    def overlaps(self, other: "Window") -> bool:
        return self.start < other.end and other.start < self.end

    @property
    def minutes(self) -> int:
        return (self.end - self.start) // timedelta(minutes=1)


def whole_day(day: date) -> Window:
    start = datetime.combine(day, NIGHT_ENDS)
    return Window(start, start + timedelta(days=1))


def answer_windows(times: Iterable[datetime]) -> dict[datetime, Window]:
    """The stretch that an answer for each start time speaks for.

    An answer holds until that day's next one. The first and last reach the ends of the day.
    """
    ordered = sorted(set(times))
    following = dict(zip(ordered, [*ordered[1:], datetime.max], strict=False))
    windows = {}
    for day, group in groupby(ordered, key=datetime.date):
        starts, limits = list(group), whole_day(day)
        for start in starts:
            opens = min(start, limits.start) if start == starts[0] else start
            windows[start] = Window(opens, min(following[start], limits.end))
    return windows


@dataclass(frozen=True)
class Availability:
    """Sorted windows that neither touch nor overlap. Build one with `of`."""

    windows: tuple[Window, ...] = ()

    @classmethod
    def of(cls, windows: Iterable[Window]) -> "Availability":
        merged: list[Window] = []
        for window in sorted(w for w in windows if w.start < w.end):
            if merged and window.start <= merged[-1].end:
                merged[-1] = Window(merged[-1].start, max(merged[-1].end, window.end))
            else:
                merged.append(window)
        return cls(tuple(merged))

    @classmethod
    def from_answers(cls, answers: Mapping[datetime, bool]) -> "Availability":
        return cls.of(window for start, window in answer_windows(answers).items() if answers[start])

    def covers(self, window: Window) -> bool:
        after = bisect_right(self.windows, (window.start, datetime.max))
        return after > 0 and window.end <= self.windows[after - 1].end

    def touches(self, window: Window) -> bool:
        return any(own.overlaps(window) for own in self.windows)

    def free_at(self, moment: datetime) -> bool:
        return self.covers(Window(moment, moment + timedelta(minutes=1)))

    def without(self, busy: Iterable[Window]) -> "Availability":
        free = list(self.windows)
        for cut in Availability.of(busy).windows:
            before = [Window(w.start, min(w.end, cut.start)) for w in free if w.start < cut.start]
            free = before + [Window(max(w.start, cut.end), w.end) for w in free if w.end > cut.end]
        return Availability.of(free)

    def within(self, other: "Availability") -> "Availability":
        return self.without(self.without(other.windows).windows)

    def before(self, day: date) -> "Availability":
        limit = datetime.combine(day, time())
        return Availability.of(Window(w.start, min(w.end, limit)) for w in self.windows)

    def plus(self, free: Iterable[Window]) -> "Availability":
        return Availability.of([*self.windows, *free])


NEVER = Availability()
ALWAYS = Availability((Window(datetime.min, datetime.max),))
