"""When a person is free, as windows of clock time."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from itertools import groupby, pairwise
from typing import NamedTuple

# An answer about a day holds until this time next morning, as an exam may run past midnight.
NIGHT_ENDS = time(5)


class Willingness(StrEnum):
    """The three answers that a person can give about a time."""

    YES = "yes"
    IF_NEEDED = "if_needed"
    """The person can work then, but would rather that someone else did."""
    NO = "no"


class Window(NamedTuple):
    """A stretch of time that includes its start but not its end."""

    start: datetime
    end: datetime

    def overlaps(self, other: "Window") -> bool:
        """Whether the two windows share any time. Windows that only meet end to start don't."""
        return self.start < other.end and other.start < self.end

    @property
    def minutes(self) -> int:
        """The window's length in whole minutes."""
        return (self.end - self.start) // timedelta(minutes=1)


def whole_day(day: date) -> Window:
    """The window that an answer for all of `day` covers: from 05:00 to 05:00 the next day."""
    start = datetime.combine(day, NIGHT_ENDS)
    return Window(start, start + timedelta(days=1))


def answer_windows(times: Iterable[datetime]) -> dict[datetime, Window]:
    """For each start time on an availability form, the window that a yes or no to it covers.

    An answer holds until the next start time, or until 05:00 the next day if that is sooner.
    The first answer of a day also reaches back to 05:00 on that day.
    """
    starts = sorted(set(times))
    next_start = dict(pairwise([*starts, datetime.max]))
    windows = {}
    for day, starts_that_day in groupby(starts, key=datetime.date):
        all_day = whole_day(day)
        for index, start in enumerate(starts_that_day):
            opens = min(start, all_day.start) if index == 0 else start
            closes = min(next_start[start], all_day.end)
            windows[start] = Window(opens, closes)
    return windows


@dataclass(frozen=True)
class Availability:
    """A set of times, usually those at which a person is free. Build it with `Availability.of`.

    Some sets are of other times, such as `Proctor.not_asked`. For those, read "free" in the methods
    below as "in the set".
    """

    windows: tuple[Window, ...] = ()
    """Earliest first. No two of the windows meet or overlap."""

    @classmethod
    def of(cls, windows: Iterable[Window]) -> "Availability":
        """All the time in these windows, which may be empty, overlapping or out of order."""
        merged: list[Window] = []
        for window in sorted(w for w in windows if w.start < w.end):
            if merged and window.start <= merged[-1].end:
                last = merged[-1]
                merged[-1] = Window(last.start, max(last.end, window.end))
            else:
                merged.append(window)
        return cls(tuple(merged))

    @classmethod
    def from_answers(cls, answers: Mapping[datetime, bool]) -> "Availability":
        """The free time of a person who answered yes (True) or no to each of these start times."""
        windows = answer_windows(answers)
        return cls.of(window for start, window in windows.items() if answers[start])

    def covers(self, window: Window) -> bool:
        """Whether all of `window` is free."""
        # Only the last free window to start by `window.start` can contain `window`.
        started = bisect_right(self.windows, (window.start, datetime.max))
        return started > 0 and window.end <= self.windows[started - 1].end

    def touches(self, window: Window) -> bool:
        """Whether any part of `window` is free."""
        return any(free.overlaps(window) for free in self.windows)

    def contains(self, moment: datetime) -> bool:
        """Whether the minute that begins at `moment` is in the set."""
        return self.covers(Window(moment, moment + timedelta(minutes=1)))

    def free_at(self, moment: datetime) -> bool:
        """The same test as `contains`, for a set that is a person's free time."""
        return self.contains(moment)

    def without(self, busy: Iterable[Window]) -> "Availability":
        """The free time that is left once the `busy` windows are taken out."""
        cuts = Availability.of(busy).windows
        cut_ends = [cut.end for cut in cuts]
        left = []
        for start, end in self.windows:
            index = bisect_right(cut_ends, start)
            free_from = start
            while index < len(cuts) and cuts[index].start < end:
                left.append(Window(free_from, cuts[index].start))
                free_from = cuts[index].end
                index += 1
            left.append(Window(free_from, end))
        return Availability.of(left)

    def within(self, other: "Availability") -> "Availability":
        """The time that is free both here and in `other`."""
        only_here = self.without(other.windows)
        return self.without(only_here.windows)

    def before(self, day: date) -> "Availability":
        """The free time up to the midnight at which `day` begins."""
        midnight = datetime.combine(day, time())
        return Availability.of(Window(w.start, min(w.end, midnight)) for w in self.windows)

    def plus(self, free: Iterable[Window]) -> "Availability":
        """The free time with the `free` windows added."""
        return Availability.of([*self.windows, *free])


NEVER = Availability()
ALWAYS = Availability((Window(datetime.min, datetime.max),))


class Offer(NamedTuple):
    """When a person is free, and the part of that time which they offer only if needed."""

    free: Availability
    if_needed: Availability = NEVER

    @property
    def plain_yes(self) -> Availability:
        """The free time that is offered without an "only if needed"."""
        return self.free.without(self.if_needed.windows)

    def answer_for(self, window: Window) -> Willingness:
        """The least willing answer for any part of this time."""
        if not self.free.covers(window):
            return Willingness.NO
        return Willingness.IF_NEEDED if self.if_needed.touches(window) else Willingness.YES

    def answer_at(self, moment: datetime) -> Willingness:
        """The answer for the minute that begins at `moment`."""
        return self.answer_for(Window(moment, moment + timedelta(minutes=1)))
