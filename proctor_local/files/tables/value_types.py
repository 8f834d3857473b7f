"""The kinds of value that several kinds of file hold, for asking about unreadable cells."""

import re
from dataclasses import replace

from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Role
from proctor_local.domain.settings import DayPart
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, long_day
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date, plain_letters
from proctor_local.files.cells.times import read_clocks, read_length, without_date
from proctor_local.files.cells.values import is_yes_or_no, read_count, readable_by
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.shorthand import DAY_DOT_MONTH
from proctor_local.files.tables.value_questions import Pattern, ValueType, words_beside

# Under a header like "Session", whole numbers up to this one count sittings, and are not hours.
_MOST_SITTINGS_A_DAY = 6
_can_be_read_as_time = readable_by(read_clocks)
_is_length = readable_by(read_length)
_is_count = readable_by(read_count)


def _is_time(text: str) -> bool:
    """Whether a text is a time or a range of times, with or without a date."""
    written = find_date(text)
    if written is None or _can_be_read_as_time(text):
        return _can_be_read_as_time(text)
    return not written.rest or _can_be_read_as_time(without_date(written.rest))


def _is_unmistakable_time(text: str) -> bool:
    return _can_be_read_as_time(text) and not re.fullmatch(r"[\d ]+", text)


def _is_real_date(text: str) -> bool:
    written = find_date(text)
    any_leap_year = 2000
    return bool(written and any(written.read(o, any_leap_year) for o in written.orders or [""]))


def date_and_rest(text: str) -> list[str]:
    """A cell's date and whatever else it holds, or else the whole cell."""
    written = find_date(text)
    if written is None or not written.rest:
        return [text]
    start = plain_letters(text).find(written.rest)
    as_written = text[start : start + len(written.rest)]
    return [written.text, as_written if plain_letters(as_written) == written.rest else written.rest]


_DAY_AND_MONTH = Pattern(
    find=lambda text: ["14.04"] if DAY_DOT_MONTH.search(text) and not find_date(text) else [],
    question="Some dates are two numbers with a dot between them, like “{}”. What are they?",
    options={"dmy": "The day, then the month", "mdy": "The month, then the day"},
    mend=lambda text, answers: DAY_DOT_MONTH.sub(
        r"\1.\2." if "dmy" in answers.values() else r"\2.\1.", text, count=1
    ),
)
DATE = ValueType(
    "date", "Which date is “{}”?", _is_real_date, example="2027-04-12", patterns=[_DAY_AND_MONTH]
)
TIME = ValueType(
    "time",
    "When is “{}”?",
    _is_time,
    example="09:00-12:00",
    patterns=[words_beside("time", "9:00", _is_unmistakable_time, {"am": "AM", "pm": "PM"})],
    parts=date_and_rest,
)
LENGTH = ValueType(
    "length",
    "How long is “{}”?",
    _is_length,
    example="2 hours",
    patterns=[words_beside("length", "2", _is_length, {"hours": "Hours", "minutes": "Minutes"})],
)
COUNT = ValueType(
    "count",
    "How many is “{}”?",
    _is_count,
    {"-": "Not known"},
    example="40",
    patterns=[words_beside("number", "2", _is_count, {})],
)
YES_OR_NO = ValueType("yes-no", "What does “{}” mean?", is_yes_or_no, {"yes": "Yes", "no": "No"})
ROLE = ValueType(
    "role",
    "Which role is “{}”?",
    lambda text: words.meaning_in(fold(text), words.ROLES) is not None,
    {role.value: role.label for role in Role},
)
LEAST_CLASS = ValueType(
    "class",
    "Which class is “{}”?",
    lambda text: fold(text) == "any" or words.meaning_in(fold(text), words.CLASSES) is not None,
    {each.value: each.label for each in ProctorClass} | {"any": "Any class"},
)
DAY_PART = ValueType(
    "day-part",
    "Which part of the day is “{}”?",
    lambda text: fold(text) in words.DAY_PARTS,
    {part.value: part.value.capitalize() for part in DayPart},
)


def sittings_of(term: Term) -> dict[str, str]:
    """Options for a time of day: its parts or, if a part has several start times, those."""
    parts = {(start.date(), term.settings.day_part(start)) for start in term.periods}
    if len(parts) == len(term.periods):
        return dict(DAY_PART.options)
    starts = {f"{start:%H:%M}": f"The exams at {clock(start)}" for start in term.periods}
    return dict(sorted(starts.items()))


def date_in(term: Term) -> ValueType:
    """The type of a date that should be one of the term's days."""
    return replace(DATE, options={day.isoformat(): long_day(day) for day in term.days})


def name_numbered_sittings(layout: Layout) -> None:
    """Writes "Sitting 1" over each start, if the starts are 1, 2 and so on and so are not times."""
    column = layout.column_of("start")
    if column is None:
        return
    numbers = {str(number + 1) for number in range(_MOST_SITTINGS_A_DAY)}
    if set(layout.samples(column)) <= numbers:
        for row in layout.sheet.rows[layout.header_row :]:
            if row[column] in numbers:
                row[column] = f"Sitting {row[column]}"
