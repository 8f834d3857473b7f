"""Recognising a timetable that is a grid of rooms by sittings, and reading its cells as rows."""

import re
from collections.abc import Collection, Iterator, Sequence

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.opening.sheet import Sheet, why_no_value
from proctor_local.files.report import NO_CHOICES, AnswerNeeded, Choices, ReadingReport, Where
from proctor_local.files.tables import value_types
from proctor_local.files.tables.guessing import (
    follow_choices,
    name_columns,
)
from proctor_local.files.tables.layout import Layout, Row
from proctor_local.files.tables.value_questions import SKIP, mend_texts
from proctor_local.files.timetable.cell_exams import exams_in, has_course_code
from proctor_local.files.timetable.columns import (
    MEANINGS,
    timetable_layout,
)
from proctor_local.files.timetable.grid_cells import GridCell, cells_of_grid, is_number
from proctor_local.files.timetable.wall_chart import cells_of_wall_chart, with_rooms_from_texts

# In a grid of numbers, the largest decides the default: proctors, students or else course codes.
_MOST_PROCTORS = 20
_MOST_STUDENTS = 999
_can_be_read_as_time = readable_by(read_clocks)


def is_grid(sheet: Sheet) -> bool:
    """Whether a sheet can be read as a grid of rooms by sittings."""
    return bool(find_cells(sheet))


def list_or_grid_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of any timetable. Only a grid's layout has `described` columns.

    A sheet is read as a list if its header is plainly that of a list, or if the user's choices make
    sense only for a list.
    """
    guessed = timetable_layout(sheet, Choices(header_row=choices.header_row))
    cells = [] if _has_header_of_a_list(guessed) else find_cells(sheet)
    layout = guessed
    if cells and _suit_a_grid(choices, cells):
        layout = _grid_layout(sheet, cells, choices.header_row)
    follow_choices(layout, MEANINGS, choices)
    return layout


def _suit_a_grid(choices: Choices, cells: Sequence[GridCell]) -> bool:
    beside = ("room", "building", "site") if cells[0].side[1] == "room" else ("date", "start")
    in_grid = {cell.column for cell in cells}
    chosen = {column: key for column, key in choices.columns.items() if key}
    has_header = choices.header_row != 0
    return has_header and all(key in beside and c not in in_grid for c, key in chosen.items())


def _grid_layout(sheet: Sheet, cells: Sequence[GridCell], header_row: int | None) -> Layout:
    layout = Layout(sheet, min(header_row or cells[0].header_row, len(sheet.rows)))
    for cell in cells:
        layout.described.setdefault(cell.column, one_line(_heading_above(cell)))
    if cells[0].side[1] != "room":
        layout.assign(*cells[0].side)
        return layout
    name_columns(layout, [m for m in MEANINGS if m.key in ("building", "room", "site")], NO_CHOICES)
    if not layout.has_any("building", "room"):
        beside = [c for c in range(min(layout.described)) if _could_be_rooms(layout, c)]
        layout.assign(beside[0] if beside else 0, "room")
        layout.unsure.update(beside[:1] if len(beside) > 1 else ())
    return layout


def _heading_above(cell: GridCell) -> str:
    if cell.side[1] == "date":
        return cell.room or cell.time
    return cell.date if cell.text else f"{cell.date} {cell.time}"


def _text_of(cell: GridCell, sheet: Sheet) -> str:
    return one_line(cell.text or sheet.rows[cell.row][cell.column])


def _could_be_rooms(layout: Layout, column: int) -> bool:
    cells = layout.samples(column)
    return bool(cells) and not all(map(is_number, cells))


def grid_exams(layout: Layout) -> list[str]:
    """The text of each filled cell of a grid."""
    return [_text_of(cell, layout.sheet) for cell in find_cells(layout.sheet)]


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
    found = find_cells(sheet)
    cells = [c for c in found if c.column in layout.described and c.row >= layout.header_row]
    cells = with_rooms_from_texts(cells, report)
    texts = {_text_of(cell, sheet) for cell in cells}
    mostly_codes = sum(map(has_course_code, texts)) > len(texts) / 2
    meaning = _meaning_of_cells(texts, report)
    times = _ask_about_times(cells, report)
    _list_stray_cells(layout, found, report)
    for cell in cells:
        where = Where(sheet.name, cell.row + 1)
        text = _text_of(cell, sheet)
        exams = exams_in(text, report) if meaning == "course" else [{meaning: text}]
        beside = {key: one_line(sheet.rows[cell.row][c]) for c, key in layout.columns.items()}
        sitting = beside | {"date": cell.date, "start": times[cell.time]}
        sitting["room"] = cell.room or beside.get("room", "")
        if where in report.choices.skipped or times[cell.time] == SKIP:
            report.skip(where, text, [exam.get("course", "") for exam in exams])
        elif reason := layout.reason_if_unseen(where, report):
            report.leave_out(where, text, reason)
        elif why := why_no_value(text):
            report.faults.append(Row(layout, where, [], {}).fault_at(cell.column, text, why).fault)
        elif mostly_codes and not re.search(r"\d", text) and not _ask_if_exam(text, report):
            report.leave_out(where, text, "not an exam")
        elif text == "0":
            report.leave_out(where, f"{sitting['room']}, {cell.time}", "nobody needed")
        else:
            yield from (Row(layout, where, [text], {}, sitting | exam) for exam in exams)


def _ask_about_times(cells: Sequence[GridCell], report: ReadingReport) -> dict[str, str]:
    """The time to read for each heading, such as "FN". Raises `AnswerNeeded` until answered."""
    mended = mend_texts((cell.time for cell in cells), value_types.TIME, report)
    answers = [report.record(question) for each in mended.values() for question in each.questions]
    if None in answers:
        raise AnswerNeeded
    return {heading: each.text for heading, each in mended.items()}


def _meaning_of_cells(texts: Collection[str], report: ReadingReport) -> str:
    """What a grid's cells hold. It is "course", unless all are numbers: then the user is asked."""
    if not texts or not all(map(is_number, texts)):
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


def _list_stray_cells(layout: Layout, cells: Sequence[GridCell], report: ReadingReport) -> None:
    """Reports each cell that is neither an exam nor a heading, in case it was meant as an exam."""
    sheet = layout.sheet
    placed = {(cell.row, cell.column) for cell in cells}
    sittings = {cell.time for cell in cells}
    first_column = max(layout.columns, default=0) + 1
    for index in range(cells[0].row if cells else len(sheet.rows), len(sheet.rows)):
        row = sheet.rows[index]
        strays = (
            text
            for column, text in enumerate(row)
            if column >= first_column and (index, column) not in placed
        )
        for text in dict.fromkeys(strays):
            if not (
                is_blank(text) or text in sittings or find_date(text) or _can_be_read_as_time(text)
            ):
                report.leave_out(Where(sheet.name, index + 1), text, "outside the grid")


def _ask_if_exam(text: str, report: ReadingReport) -> bool:
    question = f"“{text}” is not a course code. Is it an exam?"
    options = {"no": "No, leave it out", "yes": "Yes, staff it"}
    return report.ask(f"exam:{fold(text)}", question, options, "no") == "yes"


def find_cells(sheet: Sheet) -> list[GridCell]:
    """The exams of a wall chart, or else the filled cells of a grid. Empty for any other sheet."""
    return cells_of_wall_chart(sheet.rows) or cells_of_grid(sheet.rows)
