"""The pieces of time that an availability file speaks of, in its headers or its cells."""

import re
from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.availability import Availability, Window, answer_windows, whole_day
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.domain.text import fold
from proctor_local.files import words
from proctor_local.files.dates import WrittenDate, find_date, plain_letters
from proctor_local.files.report import ValueFault
from proctor_local.files.times import DAY, Span, read_span

# A part of a day, a start time, or a range of times. None is the whole day.
Slot = DayPart | Span | None
_TIMES = re.compile(
    r"\d\d?(?:[:.h]\d\d|h)?(?::00)? ?(?:[ap]\.?m\b\.?)?"
    r"(?: ?(?:[-–—]|to|a|bis) ?\d\d?(?:[:.h]\d\d|h)? ?(?:[ap]\.?m\b\.?)?)?(?![\d/])"
)


class When(NamedTuple):
    date: WrittenDate | None
    slot: Slot

    def __bool__(self) -> bool:
        return self.date is not None or self.slot is not None


@lru_cache(maxsize=4096)
def read_when(text: str) -> When:
    written = find_date(text)
    rest = written.rest if written else plain_letters(text)
    times = next((found for found in _TIMES.findall(rest) if not found.strip().isdecimal()), "")
    part = words.meaning_in(fold(_TIMES.sub(" ", rest) if times else rest), words.DAY_PARTS)
    if part or not times:
        return When(written, part)
    try:
        return When(written, read_span(times))
    except ValueFault:
        # Not the whole day, which is what a date alone would mean.
        return When(None, None)


def read_whens(cell: str) -> list[When]:
    """A cell that lists several, as a form's tick boxes give them."""
    pieces = re.split(r"[;\n+&|]|\b(?:and|et|und|y)\b|(?<=[^\W\d])/|,(?! ?\d{4}\b)", cell)
    whens: list[When] = []
    for piece in filter(fold, map(str.strip, pieces)):
        when = read_when(piece)
        if not when and fold(piece) in words.WEEKDAYS:
            continue
        if not when and not words.YES_OR_NO.get(fold(piece)):
            raise ValueFault("is not a yes, a no, or a time of day")
        if when.date is None and whens and whens[-1].date:
            # "12 April, morning, evening"
            when = When(whens[-1].date, when.slot)
            if whens[-1].slot is None:
                whens.pop()
        whens.append(when)
    return whens


def start_of(day: date, span: Span) -> datetime:
    return datetime.combine(day, time()) + timedelta(minutes=span.start)


class DayPlan:
    """Turns the slots that someone marked on one day into windows."""

    def __init__(
        self, day: date, starts: Iterable[datetime], periods: Sequence[datetime], settings: Settings
    ) -> None:
        """Each of `starts` ends the answer given for the one before it."""
        self._day = day
        self._starts = answer_windows(starts)
        self._parts = _part_windows(day, periods, settings)

    def free_in(self, slots: Collection[Slot]) -> Availability:
        return Availability.of(map(self._window, slots))

    def free_but_for(self, slots: Collection[Slot]) -> Availability:
        parts = self.free_in([part for part in DayPart if part not in slots])
        return parts.without(self._window(slot) for slot in slots if not isinstance(slot, DayPart))

    def _window(self, slot: Slot) -> Window:
        if slot is None:
            return whole_day(self._day)
        if isinstance(slot, DayPart):
            return self._parts[slot]
        start = start_of(self._day, slot)
        if slot.end is None:
            return self._starts[start]
        return Window(start, start + timedelta(minutes=(slot.end - slot.start) % DAY or DAY))


def _part_windows(
    day: date, periods: Sequence[datetime], settings: Settings
) -> dict[DayPart, Window]:
    """Each part lasts until the next exam that starts in a later one, as an answer does."""
    limits = whole_day(day)
    edges = [datetime.combine(day, t) for t in (settings.afternoon_starts, settings.evening_starts)]
    reach = [min((period for period in periods if period >= edge), default=edge) for edge in edges]
    first = min([limits.start, *periods])
    spans = zip([first, *edges], [*reach, limits.end], strict=True)
    return dict(zip(DayPart, (Window(*span) for span in spans), strict=True))
