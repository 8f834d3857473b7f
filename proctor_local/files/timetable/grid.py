"""Recognising a timetable that is a grid of rooms by sittings, and reading its cells as rows."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.files.opening.sheet import Sheet, why_no_value
from proctor_local.files.report import Choices, ReadingReport, Where
from proctor_local.files.tables.guessing import HEADER_SEARCH_ROWS
from proctor_local.files.tables.layout import Layout, Row, is_lone_text
from proctor_local.files.timetable.columns import (
    COURSE_CODE,
    MEANINGS,
    has_room_word,
    timetable_layout,
)

# The count of students after a course: "BIO 200 (45)".
_STUDENTS = re.compile(r"\((\d{1,4})\)")
# In a grid of numbers, the largest decides the default: proctors, students or else course codes.
_MOST_PROCTORS = 20
_MOST_STUDENTS = 999
_can_be_read_as_time = readable_by(read_clocks)


@dataclass(frozen=True)
class _GridCell:
    """A filled cell of a grid, with the texts of the headings that it stands under and beside."""

    row: int
    column: int
    room: str
    date: str
    time: str


def is_grid(sheet: Sheet) -> bool:
    """Whether a sheet can be read as a grid of rooms by sittings."""
    return bool(_grid_cells(sheet))


def list_or_grid_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of any timetable. A grid's layout has no header and no columns.

    A sheet is read as a list if the user has chosen its header or a column, or if its header is
    plainly that of a list.
    """
    layout = timetable_layout(sheet, choices)
    chosen_by_hand = bool(choices.columns) or choices.header_row is not None
    if chosen_by_hand or _has_header_of_a_list(layout) or not is_grid(sheet):
        return layout
    return Layout(sheet, header_row=0)


def _has_header_of_a_list(layout: Layout) -> bool:
    if not layout.header_row or len(layout.columns) <= 3 or not layout.has("date"):
        return False
    telltale = [meaning for meaning in MEANINGS if meaning.key in ("room", "building", "course")]
    # The first header doesn't count, because a grid has "Room" in its corner too.
    headers = layout.headers[1:]
    return any(meaning.is_named_exactly(header) for meaning in telltale for header in headers)


def grid_rows(layout: Layout, report: ReadingReport) -> Iterator[Row]:
    """A row for each exam in a grid, as if from a list. The report lists the other cells."""
    sheet = layout.sheet
    cells = _grid_cells(sheet)
    texts = {one_line(sheet.rows[cell.row][cell.column]) for cell in cells}
    mostly_codes = sum(map(_has_course_code, texts)) > len(texts) / 2
    meaning = _meaning_of_cells(texts, report)
    _list_stray_cells(sheet, cells, report)
    for cell in cells:
        where = Where(sheet.name, cell.row + 1)
        text = one_line(sheet.rows[cell.row][cell.column])
        exams = _exams_in(text) if meaning == "course" else [{meaning: text}]
        if where in report.choices.skipped:
            report.skip(where, text, [exam.get("course", "") for exam in exams])
        elif why := why_no_value(text):
            report.faults.append(Row(layout, where, [], {}).fault_at(cell.column, text, why).fault)
        elif mostly_codes and not re.search(r"\d", text) and not _ask_if_exam(text, report):
            report.leave_out(where, text, "not an exam")
        elif text == "0":
            report.leave_out(where, f"{cell.room}, {cell.time}", "nobody needed")
        else:
            sitting = {"date": cell.date, "start": cell.time, "room": cell.room}
            yield from (Row(layout, where, [text], {}, sitting | exam) for exam in exams)


def _has_course_code(text: str) -> bool:
    return bool(COURSE_CODE.search(text[:MAX_NAME_LENGTH]))


def _meaning_of_cells(texts: Collection[str], report: ReadingReport) -> str:
    """What a grid's cells hold. It is "course", unless all are numbers: then the user is asked."""
    if not texts or not all(map(_is_number, texts)):
        return "course"
    largest = max(map(int, texts))
    if largest <= _MOST_PROCTORS:
        default = "proctors"
    elif largest <= _MOST_STUDENTS:
        default = "students"
    else:
        default = "course"
    options = {"proctors": "Proctors needed", "students": "Students", "course": "Course codes"}
    return report.need("numbers", "What are the numbers in the grid?", options, default)


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,9}", text))


def _exams_in(text: str) -> list[dict[str, str]]:
    """The course and students of each exam in a cell such as "BIO 200 (45), BIO 201 (30)"."""
    # The parts alternate between a course and its count, and end with whatever text is left.
    *counted, left_over = (part.lstrip(" ,;/+&").rstrip() for part in _STUDENTS.split(text))
    exams = [
        {"course": course, "students": students}
        for course, students in zip(counted[::2], counted[1::2], strict=True)
    ]
    if not exams or _has_course_code(left_over):
        exams.append({"course": left_over})
    return exams


def _list_stray_cells(sheet: Sheet, cells: Sequence[_GridCell], report: ReadingReport) -> None:
    """Reports each cell that is neither an exam nor a heading, in case it was meant as an exam."""
    placed = {(cell.row, cell.column) for cell in cells}
    for index in range(cells[0].row if cells else len(sheet.rows), len(sheet.rows)):
        row = sheet.rows[index]
        strays = (
            text for column, text in enumerate(row) if column and (index, column) not in placed
        )
        for text in dict.fromkeys(strays):
            if not (is_blank(text) or find_date(text) or _can_be_read_as_time(text)):
                report.leave_out(Where(sheet.name, index + 1), text, "outside the grid")


def _ask_if_exam(text: str, report: ReadingReport) -> bool:
    question = f"“{text}” is not a course code. Is it an exam?"
    options = {"no": "No, leave it out", "yes": "Yes, staff it"}
    return report.ask(f"exam:{fold(text)}", question, options, "no") == "yes"


def _grid_cells(sheet: Sheet) -> list[_GridCell]:
    """The filled cells of a grid with rooms down the side or, failing that, across the top."""
    return list(_cells_with_sittings_across(sheet.rows)) or list(
        _cells_with_sittings_down(sheet.rows)
    )


def _cells_with_sittings_across(rows: Sequence[Sequence[str]]) -> Iterator[_GridCell]:
    """The cells of a grid with dates and times across the top, and rooms in the first column.

    The grid may come in several blocks, each below its own dates or times.
    """
    dates: dict[int, str] = {}
    sittings: dict[int, tuple[str, str]] = {}  # The date and time that head each column.
    grid_has_begun = False
    for index, row in enumerate(rows):
        grid_has_begun = grid_has_begun or bool(sittings)
        if index > HEADER_SEARCH_ROWS and not grid_has_begun:
            return
        filled = {column: one_line(text) for column, text in enumerate(row) if text and column > 0}
        dated = {column: found for column, text in filled.items() if (found := find_date(text))}
        timed = {
            c: text
            for c, text in filled.items()
            if _can_be_read_as_time(text) and not text.isdecimal()
        }
        holds_dates = (
            dated and len(dated) >= len(filled) - 1 and not timed and not is_lone_text(row)
        )
        holds_one_date = len(dated) == len(filled) == 1
        holds_times = len(timed) >= max(2, len(filled) - 1)
        if holds_dates or holds_one_date:
            dates = {column: filled[column] for column in dated}
            sittings = {
                c: (filled[c], found.rest)
                for c, found in dated.items()
                if _can_be_read_as_time(found.rest)
            }
        elif row[0] and not filled and find_date(row[0]):
            # A date in the first column starts a block with the same times as the block above.
            dates = {0: row[0]}
            sittings = {column: (row[0], time) for column, (_, time) in sittings.items()}
        elif dates and holds_times and min(timed) >= min(dates):
            # Each time belongs to the nearest date above it or to its left.
            sittings = {
                c: (dates[max(d for d in dates if d <= c)], text) for c, text in timed.items()
            }
        elif len(sittings) > 1:
            room = one_line(row[0])
            for column, (date, time) in sittings.items():
                if (not is_blank(row[column]) or why_no_value(row[column])) and not is_lone_text(
                    row
                ):
                    yield _GridCell(index, column, room, date, time)


def _are_rooms(headers: Sequence[str]) -> bool:
    """Whether most headers are rooms' names, and none is a list's "Room" or "Students"."""
    named = any(meaning.is_named_exactly(header) for meaning in MEANINGS for header in headers)
    return not named and 2 * sum(map(has_room_word, headers)) > len(headers)


def _cells_with_sittings_down(rows: Sequence[Sequence[str]]) -> Iterator[_GridCell]:
    """The cells of a grid with rooms across the top, and dates and times down the side.

    It is told from a list by holding course codes in several columns, or only numbers under rooms.
    """
    top = enumerate(rows[:HEADER_SEARCH_ROWS])
    first_dated = next(
        (index for index, row in top if find_date(row[0]) and not is_lone_text(row)), 0
    )
    if not first_dated or len(rows[0]) < 4:
        return
    rooms = rows[first_dated - 1]
    body = rows[first_dated:]
    has_time_column = _can_be_read_as_time(body[0][1]) and not has_room_word(rooms[1])
    first_room = 2 if has_time_column else 1
    filled = [
        (index, column)
        for index, row in enumerate(body)
        for column in range(first_room, len(row))
        if row[column] and not is_lone_text(row)
    ]
    # The column of each cell that looks like an exam.
    columns = [column for index, column in filled if COURSE_CODE.match(body[index][column])]
    if all(_is_number(body[i][c]) for i, c in filled) and _are_rooms(rooms[first_room:]):
        columns = [column for _, column in filled]
    if len(columns) < 0.8 * len(filled) or len(set(columns)) < 2:
        return
    if any(not rooms[c] or fold(rooms[c]) in ("course", "room", "code", "venue") for c in columns):
        return
    for index, column in filled:
        date = next(row[0] for row in reversed(body[: index + 1]) if row[0])
        if has_time_column:
            time = body[index][1]
        else:
            written = find_date(date)
            time = written.rest if written else ""
        yield _GridCell(first_dated + index, column, one_line(rooms[column]), date, time)
