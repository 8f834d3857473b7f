"""What is asked about a roster's columns and values before its rows are read."""

from dataclasses import replace
from functools import partial

from proctor_local.domain.settings import DayPart
from proctor_local.domain.term import Term
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.availability.headings import ask_about_headings
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.values import is_blank, is_sign
from proctor_local.files.cells.when import read_when
from proctor_local.files.opening.limits import FileError
from proctor_local.files.roster.columns import has_full_names, is_about_others, names_in, place_test
from proctor_local.files.tables import value_types as types
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.guessing import are_wordy, share_of_cells
from proctor_local.files.tables.matching import Directory
from proctor_local.files.tables.value_questions import ValueType
from proctor_local.files.timetable.columns import dates_have_times, room_merit
from proctor_local.files.timetable.questions import ask_about_dates, sitting_merit

_PEOPLE_KEYS = ("people", "id", "name", "surname", "email")


def is_usable(layout: AvailabilityLayout) -> bool:
    """Whether a sheet says who works when."""
    if layout.whens:
        return layout.has_any(*_PEOPLE_KEYS, "room", "building")
    says_who = layout.has_any(*_PEOPLE_KEYS) or bool(layout.names_in_header)
    return says_who and layout.has_any("date", "start", "course")


def ask_about_columns(layout: AvailabilityLayout, ask: ColumnQuestions, term: Term) -> None:
    """Asks for each column that is needed and not surely known, or that would change the result."""
    if not term.posts:
        raise FileError("the term has no exams yet. Import the timetable first.")
    known = Directory(term.proctors)
    if layout.whens:
        ask_about_headings(layout, term, ask.report)
        if not layout.has_any("room", "building"):
            ask.require(("name", *_PEOPLE_KEYS), "proctors' names", partial(_names_merit, known))
        return
    if not layout.has("course") or layout.has("date"):
        ask_about_dates(layout, ask)
    if layout.has_any(*_PEOPLE_KEYS):
        _ask_about_more_names(layout, ask, known)
    elif not layout.names_in_header:
        ask.require(_PEOPLE_KEYS, "proctors' names", partial(_names_merit, known))
    has_several_a_day = any(len(starts) > 1 for starts in term.days.values())
    if has_several_a_day and not layout.has("course") and not dates_have_times(layout):
        ask.offer(["start"], "start times or sittings", sitting_merit)
    _ask_about_rooms(layout, ask, term)


def _share_known(known: Directory, cells: list[str]) -> float:
    filled = [cell for cell in cells if not is_blank(cell)] or cells
    return share_of_cells(lambda cell: any(map(known.knows, names_in(cell, known))))(filled)


def _names_merit(known: Directory, cells: list[str]) -> float:
    return _share_known(known, cells) + are_wordy(cells) / 2


def _ask_about_more_names(
    layout: AvailabilityLayout, ask: ColumnQuestions, known: Directory
) -> None:
    """Asks about each unused column of proctors' names, or of any names if the user chose one."""
    needed_choosing = bool(ask.chosen.intersection(layout.columns_of("people")))
    for column in ask.undecided:
        are_proctors = _share_known(known, layout.samples(column)) > 0.5
        may_be_new = needed_choosing and has_full_names(layout, column)
        if (are_proctors or may_be_new) and not is_about_others(layout, column):
            ask.what_is(column, ["people"])


def _ask_about_rooms(layout: AvailabilityLayout, ask: ColumnQuestions, term: Term) -> None:
    if layout.has("course") or layout.names_in_header or any(map(place_test(term), layout.headers)):
        return
    if any(len({post.place for post in posts}) > 1 for posts in term.periods.values()):
        ask.offer(["room", "building"], "rooms", room_merit)


def value_types(layout: AvailabilityLayout, term: Term) -> dict[int, ValueType]:
    """The type of each column of dates, times or marks."""
    types.name_numbered_sittings(layout)
    time = replace(types.TIME, is_readable=_is_time_or_part, options=types.sittings_of(term))
    by_key = {"date": types.date_in(term), "start": time, "half": types.DAY_PART}
    for column in () if layout.has("start") else layout.columns_of("date"):
        if any(written and written.rest for written in map(find_date, layout.samples(column))):
            by_key["date"] = time
    mark = replace(types.YES_OR_NO, key="sign", is_readable=lambda cell: not is_sign(cell))
    listed = {column: by_key[key] for column, key in layout.columns.items() if key in by_key}
    return listed | dict.fromkeys(layout.described, mark)


def _is_time_or_part(text: str) -> bool:
    return isinstance(read_when(text).slot, DayPart) or types.TIME.is_readable(text)
