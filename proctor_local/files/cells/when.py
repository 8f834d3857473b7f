"""The pieces of time that an availability file speaks of, in its headers or its cells."""

import re
from collections.abc import Collection, Iterable, Sequence
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.availability import (
    NIGHT_ENDS,
    Availability,
    Window,
    answer_windows,
    whole_day,
)
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import WrittenDate, find_date, plain_letters
from proctor_local.files.cells.times import DAY, HOUR, ClockSpan, read_span
from proctor_local.files.cells.values import readable_by
from proctor_local.files.report import ValueFault

# A part of a day, a start time, or a range of times. None is the whole day.
Slot = DayPart | ClockSpan | None
_TIMES = re.compile(
    r"\d\d?(?:[:.h]\d\d|h)?(?::00)? ?(?:[ap]\.?m\b\.?)?"
    r"(?: ?(?:[-–—]|to|a|bis) ?\d\d?(?:[:.h]\d\d|h)? ?(?:[ap]\.?m\b\.?)?)?(?![\d/])"
)
_UNTIL = words.phrases("until, till, til, before, up to, avant, jusqua, bis, vor, hasta, antes")
_AFTER = words.phrases("after, onwards, onward, a partir, nach, ab, despues")
_FROM = words.phrases("from, des, apres, desde")
_EXCEPT = words.phrases(
    "except, excluding, apart, other than, but, cant, cannot, sauf, ausser, excepto, salvo, menos"
)
_RUN_OF_DAYS = re.compile(
    r"(?<![:.])(?<!\bday )(?<!\bsession )(?<!\bslot )"
    r"\b\d\d?(?:st|nd|rd|th|\.)? ?(?:[-–—]|to|au|bis|al) ?\d\d?\w{0,2}\.? (?:de )?([a-z]+)"
)
_DAY_BEGINS = NIGHT_ENDS.hour * HOUR


class When(NamedTuple):
    date: WrittenDate | None
    slot: Slot

    def __bool__(self) -> bool:
        return self.date is not None or self.slot is not None


@lru_cache(maxsize=4096)
def read_when(text: str) -> When:
    written = find_date(text)
    rest = written.rest if written else plain_letters(text)
    if open_ended := _open_ended(rest, _AFTER):
        return When(written, open_ended)
    times = next((found for found in _TIMES.findall(rest) if not found.strip().isdecimal()), "")
    part = words.meaning_in(fold(_TIMES.sub(" ", rest) if times else rest), words.DAY_PARTS)
    if part or not times:
        return When(written, part)
    try:
        return When(written, read_span(times))
    except ValueFault:
        # Not the whole day, which is what a date alone would mean.
        return When(None, None)


def span_until(end: int) -> ClockSpan:
    return ClockSpan(_DAY_BEGINS, end)


def span_from(start: int) -> ClockSpan:
    return ClockSpan(start, _DAY_BEGINS)


def _open_ended(text: str, starting: list[str]) -> ClockSpan | None:
    """ "Until 11", or one time with a word for `starting`."""
    times = _TIMES.findall(re.sub(r"\b(?:12 ?)?noon\b", "12:00", text))
    ends, begins = (words.mentions(fold(text), marks) for marks in (_UNTIL, starting))
    if len(times) != 1 or ends == begins or not readable_by(read_span)(times[0]):
        return None
    if words.meaning_in(fold(_TIMES.sub(" ", text)), words.DAY_PARTS):
        return None  # "Morning (until 12)" only explains the morning.
    span = read_span(times[0])
    return (
        None if span.end is not None else span_until(span.start) if ends else span_from(span.start)
    )


@lru_cache(maxsize=4096)
def _read_answer(piece: str) -> When:
    """Stricter than a header: a word that isn't understood may turn the meaning round."""
    written = find_date(piece)
    rest = written.rest if written else plain_letters(piece)
    if words.mentions(fold(rest), [*words.NEGATIONS, *_EXCEPT]):
        raise ValueFault("holds a “not” or an “except”; list the times themselves")
    days = _RUN_OF_DAYS.search(plain_letters(piece))
    if (days and days[1] in words.MONTHS) or (written and _is_whole_date(rest)):
        raise ValueFault("is a run of days; list each day")
    if span := _open_ended(rest, [*_AFTER, *_FROM]):
        return When(written, span)
    when = read_when(piece)
    bounds = re.sub("apres midi", "", fold(rest))
    if (
        when
        and not isinstance(when.slot, ClockSpan)
        and words.mentions(bounds, [*_UNTIL, *_AFTER, *_FROM])
        and not _TIMES.search(rest)
    ):
        raise ValueFault("has no clear start and end; list the times themselves")
    return when


def _is_whole_date(text: str) -> bool:
    """Not a range of times, which can look like a date without its year."""
    written = find_date(text)
    return bool(written and (written.has_year or re.search(r"[a-z]{3}|/", written.text)))


def read_whens(cell: str) -> list[When]:
    """A cell that lists several, as a form's tick boxes give them."""
    pieces = re.split(r"[;\n+&|]|\b(?:and|et|und|y)\b|(?<=[^\W\d])/|,(?! ?\d{4}\b)", cell)
    whens: list[When] = []
    for piece in filter(fold, map(str.strip, pieces)):
        when = _read_answer(piece)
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


def start_of(day: date, span: ClockSpan) -> datetime:
    return datetime.combine(day, time()) + timedelta(minutes=span.start)


class DayPlan:
    """Turns the slots that someone marked on one day into windows."""

    def __init__(
        self,
        day: date,
        starts: Iterable[datetime],
        periods: Sequence[datetime],
        settings: Settings,
        *,
        exams: Sequence[Window] = (),
    ) -> None:
        """Each of `starts` ends the answer given for the one before it."""
        self._day = day
        self._starts = answer_windows(starts)
        self._parts = _part_windows(day, periods, settings, exams)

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
    day: date, periods: Sequence[datetime], settings: Settings, exams: Sequence[Window]
) -> dict[DayPart, Window]:
    """Each part lasts until an exam starts in a later one; with none, until its exams end."""
    limits = whole_day(day)
    edges = [datetime.combine(day, t) for t in (settings.afternoon_starts, settings.evening_starts)]
    last_end = max((exam.end for exam in exams if exam.start.date() == day), default=edges[0])
    reach = [min((p for p in periods if p >= edge), default=max(edge, last_end)) for edge in edges]
    first = min([limits.start, *periods])
    spans = zip([first, *edges], [*reach, limits.end], strict=True)
    return dict(zip(DayPart, (Window(*span) for span in spans), strict=True))
