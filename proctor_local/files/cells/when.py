"""Reading the days and times that an availability file names, in its headers or its cells."""

import re
from contextlib import suppress
from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.availability import NIGHT_ENDS
from proctor_local.domain.settings import DayPart
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import WrittenDate, find_date, plain_letters
from proctor_local.files.cells.runs import find_run
from proctor_local.files.cells.times import DAY, HOUR, NOON, ClockSpan, at_minute, read_span
from proctor_local.files.report import ValueFault

Slot = DayPart | ClockSpan | None
"""A time within a day: a part of the day, a start time or a range. None is the whole day."""

# A time or a range of times.
_TIMES = re.compile(
    r"\d\d?(?:[:.h]\d\d|h)?(?::00)? ?(?:[ap]\.?m\b\.?)?"
    r"(?: ?(?:[-–—]|to|a|bis) ?\d\d?(?:[:.h]\d\d|h)? ?(?:[ap]\.?m\b\.?)?)?(?![\d/])"
)
_UNTIL = words.phrases("until, till, til, before, up to, avant, jusqua, bis, vor, hasta, antes")
_AFTER = words.phrases("after, onwards, onward, a partir, nach, ab, despues")
# In a header, "from 9:00" names a sitting's start. Only in an answer does it mean "after".
_FROM = words.phrases("from, des, apres, desde")
_EXCEPT = words.phrases(
    "except, excluding, apart, other than, but, cant, cannot, sauf, ausser, excepto, salvo, menos"
)
# "14-15 April". Group 1 is the word that may be a month. "Day 1 - 14 April" is only one day.
_RUN_OF_DAYS = re.compile(
    r"(?<![:.])(?<!\bday )(?<!\bsession )(?<!\bslot )"
    r"\b\d\d?(?:st|nd|rd|th|\.)? ?(?:[-–—]|to|au|bis|al) ?\d\d?\w{0,2}\.? (?:de )?([a-z]+)"
)
_BETWEEN_WHENS = re.compile(
    r"[;\n+&|]|\b(?:and|et|und|y)\b|(?<=[^\W\d])/|,(?! ?\d{4}\b(?![-/.]\d))"
)
_DAY_PART = "|".join(word for word in words.DAY_PARTS if len(word) > len("even"))
_BETWEEN_DAY_PARTS = re.compile(rf"(?i)\b({_DAY_PART}|(?<!\d )am) (?=(?:{_DAY_PART}|pm)\b)")
UNJOINED_TIMES = re.compile(r"(?i)(\d[:.h]\d\d(?: ?[ap]m)?) (?=\d\d?[:.h]\d\d)")
"""Finds a time that has only a space between it and the next, as in "9:00 13:00"."""
_DAY_BEGINS = NIGHT_ENDS.hour * HOUR
# Between which times the hours that are written beside a part of the day can plausibly start.
_STARTS_OF_PARTS = {
    DayPart.MORNING: (5 * HOUR, 12 * HOUR),
    DayPart.AFTERNOON: (10 * HOUR, 19 * HOUR),
    DayPart.EVENING: (15 * HOUR, 24 * HOUR),
}


class When(NamedTuple):
    """A date, a time within a day, or both. A `When` with neither is false."""

    date: WrittenDate | None
    slot: Slot
    hours: ClockSpan | None = None
    """The hours that are given with a part of the day, as in "Morning (8:30-12:30)"."""

    def __bool__(self) -> bool:
        return self.date is not None or self.slot is not None


@lru_cache(maxsize=4096)
def read_when(text: str) -> When:
    """The date and slot that a header or cell names. Words that aren't understood are ignored.

    Beside a part of the day, such as "morning", clock times are that part's `hours`. Of several
    times only the first is read, and a bare number is no time. If the time that is read is
    impossible, the `When` is empty.
    """
    written = find_date(text)
    without_date = written.rest if written else plain_letters(text)
    if open_ended := _open_ended_span(without_date, _AFTER):
        return When(written, open_ended)
    times = next(
        (found for found in _TIMES.findall(without_date) if not found.strip().isdecimal()), ""
    )
    without_times = _TIMES.sub(" ", without_date) if times else without_date
    if day_part := words.meaning_in(fold(without_times), words.DAY_PARTS):
        return When(written, day_part, _hours_of_part(day_part, without_date, _AFTER))
    if not times:
        return When(written, None)
    try:
        return When(written, read_span(times))
    except ValueFault:
        # The date is dropped too, because a date alone would mean the whole day.
        return When(None, None)


def _hours_of_part(part: DayPart, text: str, start_words: list[str]) -> ClockSpan | None:
    """The range, or the "until" or "after", that a text gives beside a part of the day."""
    # The French for "afternoon" begins with the French for "after".
    text = re.sub(r"apres[- ]midi", " ", text)
    if open_ended := _span_with_one_end(text, start_words):
        return hours_within(part, open_ended)
    for found in _TIMES.findall(_with_noon_as_a_time(text)):
        with suppress(ValueFault):
            span = read_span(found)
            if span.end is not None:
                return hours_within(part, span)
    return None


def hours_within(part: DayPart, span: ClockSpan) -> ClockSpan | None:
    """A range of times, in the half of the day that suits `part`. None if no half does."""
    start = span.start
    end = span.end or 0
    if start == _DAY_BEGINS:
        if part is DayPart.EVENING and _DAY_BEGINS < end <= NOON:
            end += NOON
        return span_until(end)
    earliest, latest = _STARTS_OF_PARTS[part]
    if not earliest <= start < latest:
        start = (start + NOON) % DAY
        # Of the two times that the end could be, it is the first after the start.
        if end != _DAY_BEGINS:
            end = (start + ((end - start) % NOON or NOON)) % DAY
    return ClockSpan(start, end) if earliest <= start < latest else None


def span_until(end: int) -> ClockSpan:
    """From the end of the night (`NIGHT_ENDS`) until a time, given in minutes since midnight."""
    return ClockSpan(_DAY_BEGINS, end)


def span_from(start: int) -> ClockSpan:
    """From a time, given in minutes since midnight, until the end of the following night.

    The span's end is a time on the next day, so it is usually less than its start.
    """
    return ClockSpan(start, _DAY_BEGINS)


def _open_ended_span(text: str, start_words: list[str]) -> ClockSpan | None:
    """The span that a text like "until 11" or "after 14:00" means. None for any other text."""
    if words.meaning_in(fold(_TIMES.sub(" ", text)), words.DAY_PARTS):
        return None  # In "Morning (until 12)", the time limits the morning.
    return _span_with_one_end(text, start_words)


def _with_noon_as_a_time(text: str) -> str:
    return re.sub(r"\b(?:12 ?)?noon\b", "12:00", text)


def _span_with_one_end(text: str, start_words: list[str]) -> ClockSpan | None:
    times = _TIMES.findall(_with_noon_as_a_time(text))
    says_until = words.mentions(fold(text), _UNTIL)
    says_from = words.mentions(fold(text), start_words)
    if len(times) != 1 or says_until == says_from:
        return None
    try:
        span = read_span(times[0])
    except ValueFault:
        return None
    if span.end is not None:
        return None
    return span_until(span.start) if says_until else span_from(span.start)


@lru_cache(maxsize=4096)
def _read_when_strictly(piece: str) -> When:
    """Like `read_when`, for one item of an answer.

    Raises `ValueFault` for a negation, "if" or "except", for a run of days, for "from" or "until"
    with no clock time, for two times that aren't joined, and for unknown words or a number beside
    a date that has no time. Other unknown words are ignored.
    """
    written = find_date(piece)
    without_date = written.rest if written else plain_letters(piece)
    if words.mentions(fold(without_date), words.NEGATIONS_AND_IF + _EXCEPT):
        raise ValueFault("holds a “not” or an “except”; list the times themselves")
    run = _RUN_OF_DAYS.search(plain_letters(piece))
    has_two_dates = written and _has_unmistakable_date(without_date)
    if (run and run[1] in words.MONTHS) or has_two_dates or find_run(piece):
        raise ValueFault("is a run of days; list each day")
    if span := _open_ended_span(without_date, _AFTER + _FROM):
        return When(written, span)
    when = read_when(piece)
    if isinstance(when.slot, DayPart):
        when = when._replace(hours=_hours_of_part(when.slot, without_date, _AFTER + _FROM))
    names_a_clock_time = isinstance(when.slot, ClockSpan) or _TIMES.search(without_date)
    if when and not names_a_clock_time and _says_from_or_until(without_date):
        raise ValueFault("has no clear start and end; list the times themselves")
    if isinstance(when.slot, ClockSpan) and UNJOINED_TIMES.search(without_date):
        raise ValueFault("could be a range or two start times")
    if unknown_words_after_date(piece):
        raise ValueFault("has words after its date that aren't a time of day")
    if has_stray_number(when):
        raise ValueFault("has a number beside its date that isn't a time of day")
    return when


def unknown_words_after_date(text: str) -> str:
    """The words after a date with no time, which may name a sitting: the "FN" of "12 April FN"."""
    when = read_when(text)
    if when.date is None or when.slot is not None:
        return ""
    after = fold(plain_letters(text).partition(when.date.text)[2])
    unknown = [word for word in after.split() if word not in (*words.WEEKDAYS, "only") and word[1:]]
    return "" if words.YES_OR_NO.get(" ".join(unknown)) else " ".join(unknown)


def has_stray_number(when: When) -> bool:
    """Whether a whole day has a number beside it, which may be another day or an hour."""
    return when.date is not None and when.slot is None and when.date.rest[:1].isdecimal()


def _names_another_weekday(piece: str, written: WrittenDate) -> bool:
    named = {words.WEEKDAYS.get(word) for word in fold(piece).split() if len(word) > 2}
    return bool(named - {None, written.weekday})


def items_of(cell: str) -> list[str]:
    """The items of an answer that lists days or times."""
    text = _BETWEEN_DAY_PARTS.sub(r"\1, ", cell)
    return [piece.strip() for piece in _BETWEEN_WHENS.split(text) if fold(piece)]


def _says_from_or_until(text: str) -> bool:
    # The French for "afternoon" begins with the French for "after".
    return words.mentions(fold(text).replace("apres midi", ""), _UNTIL + _AFTER + _FROM)


def _has_unmistakable_date(text: str) -> bool:
    """Whether a text has a date that can't be a range of times: with a year, a word or a slash."""
    written = find_date(text)
    return bool(written and (written.has_year or re.search(r"[a-z]{3}|/", written.text)))


def read_whens(cell: str) -> list[When]:
    """Each date and slot that an answer lists, as a form's check boxes give them.

    A word for yes, such as "all day", gives a `When` with no slot. An item with no date takes the
    date of the item before it. Raises `ValueFault` if such an item names another weekday, for an
    item in which nothing is understood, and for those that `_read_when_strictly` refuses.
    """
    whens: list[When] = []
    for piece in items_of(cell):
        when = _read_when_strictly(piece)
        if not when and fold(piece) in words.WEEKDAYS:
            continue  # The "Monday" of "Monday, 12 April".
        if not when and not words.YES_OR_NO.get(fold(piece)):
            raise ValueFault("is not a yes, a no, or a time of day")
        if when.date is None and whens and whens[-1].date:
            if _names_another_weekday(piece, whens[-1].date):
                raise ValueFault("has a weekday with no date")
            # In "12 April, morning, evening" the slots take the date, and replace its whole day.
            when = when._replace(date=whens[-1].date)
            if whens[-1].slot is None:
                whens.pop()
        whens.append(when)
    return whens


def start_of(day: date, span: ClockSpan) -> datetime:
    """The moment at which a span starts on a day."""
    return at_minute(day, span.start)
