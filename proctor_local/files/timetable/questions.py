"""What is asked about a timetable's sheets, columns and values before its rows are read."""

import re
from dataclasses import replace

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import HOUR, NOON, read_clocks, read_length
from proctor_local.files.cells.values import readable_by
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import IGNORE_COLUMN
from proctor_local.files.tables import value_types as types
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.guessing import are_codes, are_wordy, share_of_cells, variety
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.months import MONTH_BY_NUMBER
from proctor_local.files.tables.value_questions import ValueType
from proctor_local.files.timetable import columns
from proctor_local.files.timetable.grid import grid_exams
from proctor_local.files.timetable.rooms_across import ask_if_rooms_are_across

_TYPES = {
    "date": types.DATE,
    "start": types.TIME,
    "end": types.TIME,
    "half": types.DAY_PART,
    "minutes": types.LENGTH,
    "students": types.COUNT,
    "proctors": types.COUNT,
    "role": types.ROLE,
    "min_class": types.LEAST_CLASS,
}
# Headers of columns of whole numbers that are neither lengths nor counts of people.
_OTHER_NUMBERS = words.phrases(
    """capacity, seats, desks, credits, crn, section, id, no, nr, ref, code, number, ext, weight,
    marks, row, rows, week, catalog, cat"""
)
_TOP_ROWS = 5
_EARLIEST_USUAL_START = 8 * HOUR
_has_digit = re.compile(r"\d").search
_is_time = readable_by(read_clocks)


def is_usable(layout: Layout) -> bool:
    """Whether a sheet is a grid, or a list with times and places."""
    is_list = layout.has_any("date", "start") and layout.has_any("room", "building")
    return is_list or bool(layout.described)


def subjects(layout: Layout) -> list[set[str]]:
    """A sheet's courses and, for a list, its dates."""
    if layout.described:
        return [set(filter(columns.COURSE_CODE.search, grid_exams(layout)))]
    courses = {cell for column in layout.columns_of("course") for cell in layout.samples(column)}
    dates = [
        cell for column in layout.columns_of("date", "start") for cell in layout.samples(column)
    ]
    days = map(find_date, dates + columns.date_headings(layout))
    return [courses, {written.text for written in days if written}]


def ask_about_columns(layout: Layout, ask: ColumnQuestions, term: Term) -> None:
    """Asks for each column that is needed and not surely known, or that would change the result."""
    other_numbers = {
        column
        for column in ask.undecided
        if words.mentions(fold(layout.headers[column]), _OTHER_NUMBERS)
    }
    about_numbers = replace(ask, chosen=ask.chosen | other_numbers)
    if not layout.described:
        ask_about_dates(layout, ask)
        _ask_about_times(layout, ask)
        ask_if_rooms_are_across(layout, ask)
        _ask_about_lengths(layout, about_numbers)
    if layout.has(columns.ROOM_ACROSS):
        return
    if layout.described and layout.has_any("date", "start"):
        return  # The rooms are across the top, or in the cells.
    ask.require(["room", "building"], "rooms", columns.room_merit)
    _ask_about_buildings(layout, ask)
    if not layout.described and not columns.is_clean(layout):
        _ask_about_counts(layout, about_numbers)


def ask_about_dates(layout: Layout, ask: ColumnQuestions) -> None:
    """Asks which column holds the dates, unless they are beside the times or in headings."""
    if columns.mostly_holds_dates(layout, "start"):
        return
    if not layout.has("date") and columns.date_headings(layout):
        return
    if not layout.has_any("date", "start") and _has_dates_across_the_top(layout):
        raise FileError(
            "it has dates across the top, but no start times for them. "
            "A grid of rooms by sittings needs a time beside or below each date."
        )
    ask.require(["date"], "dates", _date_merit)
    if layout.has("date") and layout.share_that(layout.columns_of("date")[0], str.isdecimal) > 0.8:
        ask.offer(["month"], "months", _month_merit)
        _write_whole_dates(layout)


def _month_merit(cells: list[str]) -> float:
    return len(set(cells)) <= 2 and all(cell.isalpha() or len(cell) <= 2 for cell in cells)


def _write_whole_dates(layout: Layout) -> None:
    """Joins each day's number with the month, and any year, that stand in other columns."""
    if not layout.has("month"):
        return
    day = layout.columns_of("date")[0]
    month = layout.columns_of("month")[0]
    for row in layout.sheet.rows[layout.header_row :]:
        year = "".join(row[column] for column in layout.columns_of("year")[:1])
        if row[day].isdecimal() and row[month]:
            name = MONTH_BY_NUMBER.get(row[month].lstrip("0"), row[month])
            row[day] = f"{row[day]} {name} {year}".strip()


def value_types(layout: Layout, term: Term) -> dict[int, ValueType]:
    """The type of each column of a list. A grid's headings are asked about as it is read."""
    if layout.described:
        return {}
    types.name_numbered_sittings(layout)
    by_key = dict(_TYPES)
    if not layout.has("start") and layout.has("date"):
        dates = layout.samples(layout.columns_of("date")[0])
        if any(written and written.rest for written in map(find_date, dates)):
            by_key["date"] = types.TIME
    return {column: by_key[key] for column, key in layout.columns.items() if key in by_key}


def sitting_merit(cells: list[str]) -> float:
    """Rates cells as start times, or failing that as the names of sittings."""
    like_sittings = (2 - variety(cells)) / (4 + len(max(cells, key=len))) if are_codes(cells) else 0
    return columns.start_merit(cells) + like_sittings


def _date_merit(cells: list[str]) -> float:
    return share_of_cells(columns.is_date)(cells) + (1 - variety(cells)) / 2


def _has_dates_across_the_top(layout: Layout) -> bool:
    return any(sum(map(columns.is_date, set(row))) > 1 for row in layout.sheet.rows[:_TOP_ROWS])


def _ask_about_times(layout: Layout, ask: ColumnQuestions) -> None:
    answers = ask.report.choices.answers
    if answers.get("midnight") == "no":
        layout.unsure.update(set(layout.columns_of("start")) - ask.chosen)
    if answers.get("midnight") == "no" or not columns.dates_have_times(layout):
        ask.offer(["start"], "start times or sittings", sitting_merit)
    if _could_be_am_or_pm(layout):
        others = {column for column in ask.undecided if not _divides_the_day(layout, column)}
        replace(ask, chosen=ask.chosen | others).offer(["half"], "AM or PM", are_codes)


def _ask_about_lengths(layout: Layout, ask: ColumnQuestions) -> None:
    starts = [cell for column in layout.columns_of("start") for cell in layout.samples(column)]
    are_ranges_to_come = not starts or not any(map(_has_digit, starts))
    is_unsure = layout.unsure.intersection(layout.columns_of("minutes", "end"))
    if is_unsure and not layout.has("minutes"):
        ask.offer(["end", "minutes"], "end times", columns.start_merit)
    elif "minutes" not in ask.report.choices.answers and not columns.holds_ranges(layout):
        merit = share_of_cells(columns.is_usual_length) if are_ranges_to_come else _length_merit
        ask.offer(["minutes", "end"], "lengths of the exams", merit)


def _could_be_am_or_pm(layout: Layout) -> bool:
    """Whether the starts are on a twelve-hour clock, and one would be early if it were AM."""
    cells = [cell for column in layout.columns_of("start") for cell in layout.samples(column)]
    starts = [read_clocks(cell) for cell in cells if _is_time(cell)]
    if any(clock.half or clock.minutes >= NOON + HOUR for clocks in starts for clock in clocks):
        return False
    earliest = min((first.minutes for first, *_ in starts), default=NOON)
    return earliest < _EARLIEST_USUAL_START


def _divides_the_day(layout: Layout, column: int) -> bool:
    """Whether a column has one word beside the starts from 9 to 11, and others beside 1 to 5."""
    (start_column, *_) = layout.columns_of("start")
    rows = [row for row in layout.sample_rows if _is_time(row[start_column])]
    hours = [(read_clocks(row[start_column])[0].minutes // HOUR, row[column]) for row in rows]
    morning = {word for hour, word in hours if hour in range(9, 12)}
    afternoon = {word for hour, word in hours if hour in range(1, 6)}
    distinct = {word for _, word in hours}
    is_consistent = len(morning) < 2 and len(afternoon) < 2 and morning.isdisjoint(afternoon)
    return is_consistent and 1 < len(distinct) <= 3 and all(map(str.isalpha, distinct))


def _length_merit(cells: list[str]) -> float:
    """Rates cells as lengths: usual ones in minutes first, and then other numbers."""
    usual = share_of_cells(columns.is_usual_length)(cells)
    in_minutes = share_of_cells(re.compile(r"[1-9]\d?[05]\b").match)(cells)
    with_a_word = share_of_cells(re.compile(r"\d[\d.,]{0,3} ?[^\W\d]+\.?").fullmatch)(cells)
    merit = usual + in_minutes + with_a_word
    return (
        merit if merit > 0.6 and (with_a_word or any(map(readable_by(read_length), cells))) else 0
    )


def _ask_about_buildings(layout: Layout, ask: ColumnQuestions) -> None:
    """Asks about rooms beside a chosen building, and about buildings beside bare room numbers."""
    if layout.has("building"):
        if not columns.MEANING["building"].named_by(
            layout.headers[layout.columns_of("building")[0]]
        ):
            ask.offer(["room"], "rooms", columns.room_merit)
        return
    for column in layout.columns_of("room"):
        is_named = columns.MEANING["room"].named_by(layout.headers[column])
        if not is_named and layout.share_that(column, lambda cell: cell[0].isdecimal()) > 0.8:
            ask.offer(
                ["building"], "buildings", lambda cells: are_wordy(cells) * (1 - variety(cells))
            )


def _ask_about_counts(layout: Layout, ask: ColumnQuestions) -> None:
    """Asks for the counts that seats come from. Small numbers alone don't hold up the import."""
    if layout.has("proctors"):
        for column in layout.unsure.intersection(layout.columns_of("students")):
            layout.assign(column, IGNORE_COLUMN)
        return
    ask.offer(["students"], "numbers of students", _students_merit)
    small_numbers = share_of_cells(re.compile("[1-9]").fullmatch)
    ask.offer(
        ["proctors"], "numbers of proctors", lambda cells: small_numbers(cells) > 0.6, wait=False
    )


def _students_merit(cells: list[str]) -> float:
    """Rates varied counts, which may have a word beside them."""
    merit = columns.students_merit([re.sub(r"(?<=\d) [^\W\d]+\.?$", "", cell) for cell in cells])
    return merit if merit >= 0.6 else 0
