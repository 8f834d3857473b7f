"""Recognising a timetable that is a grid of rooms by sittings, and reading its cells as rows."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks, without_date
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.files.opening.sheet import Sheet, why_no_value
from proctor_local.files.report import NO_CHOICES, AnswerNeeded, Choices, ReadingReport, Where
from proctor_local.files.tables import value_types
from proctor_local.files.tables.guessing import (
    HEADER_SEARCH_ROWS,
    are_codes,
    follow_choices,
    name_columns,
)
from proctor_local.files.tables.layout import Layout, Row, is_lone_text
from proctor_local.files.tables.value_questions import SKIP, mend_texts
from proctor_local.files.timetable.columns import (
    COURSE_CODE,
    MEANINGS,
    has_room_word,
    is_date,
    timetable_layout,
)

# The count of students after a course: "BIO 200 (45)".
_STUDENTS = re.compile(r"\((\d{1,4})\)")
# In a grid of numbers, the largest decides the default: proctors, students or else course codes.
_MOST_PROCTORS = 20
_MOST_STUDENTS = 999
_LONGEST_SITTING_NAME = 30
_can_be_read_as_time = readable_by(read_clocks)


@dataclass(frozen=True)
class _GridCell:
    """A filled cell of a grid, with the texts of the headings that it stands under and beside."""

    row: int
    column: int
    date: str
    time: str
    header_row: int
    """The last row of those headings, counted from 1."""
    room: str = ""
    """The heading above the cell, if the rooms are across the top."""


def is_grid(sheet: Sheet) -> bool:
    """Whether a sheet can be read as a grid of rooms by sittings."""
    return bool(_grid_cells(sheet))


def list_or_grid_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of any timetable. Only a grid's layout has `described` columns.

    A sheet is read as a list if its header is plainly that of a list, or if the user's choices make
    sense only for a list.
    """
    guessed = timetable_layout(sheet, Choices(header_row=choices.header_row))
    cells = [] if _has_header_of_a_list(guessed) else _grid_cells(sheet)
    layout = guessed
    if cells and _suit_a_grid(choices, cells):
        layout = _grid_layout(sheet, cells, choices.header_row)
    follow_choices(layout, MEANINGS, choices)
    return layout


def _suit_a_grid(choices: Choices, cells: Sequence[_GridCell]) -> bool:
    beside = ("date", "start") if cells[0].room else ("room", "building", "site")
    in_grid = {cell.column for cell in cells}
    chosen = {column: key for column, key in choices.columns.items() if key}
    has_header = choices.header_row != 0
    return has_header and all(key in beside and c not in in_grid for c, key in chosen.items())


def _grid_layout(sheet: Sheet, cells: Sequence[_GridCell], header_row: int | None) -> Layout:
    layout = Layout(sheet, min(header_row or cells[0].header_row, len(sheet.rows)))
    for cell in cells:
        layout.described.setdefault(cell.column, cell.room or f"{cell.date} {cell.time}")
    if cells[0].room:
        layout.assign(0, "date")
        return layout
    name_columns(layout, [m for m in MEANINGS if m.key in ("building", "room", "site")], NO_CHOICES)
    if not layout.has_any("building", "room"):
        beside = [c for c in range(min(layout.described)) if _could_be_rooms(layout, c)]
        layout.assign(beside[0] if beside else 0, "room")
        layout.unsure.update(beside[:1] if len(beside) > 1 else ())
    return layout


def _could_be_rooms(layout: Layout, column: int) -> bool:
    cells = layout.samples(column)
    return bool(cells) and not all(map(_is_number, cells))


def grid_exams(layout: Layout) -> list[str]:
    """The text of each filled cell of a grid."""
    return [layout.sheet.rows[cell.row][cell.column] for cell in _grid_cells(layout.sheet)]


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
    found = _grid_cells(sheet)
    cells = [c for c in found if c.column in layout.described and c.row >= layout.header_row]
    texts = {one_line(sheet.rows[cell.row][cell.column]) for cell in cells}
    mostly_codes = sum(map(_has_course_code, texts)) > len(texts) / 2
    meaning = _meaning_of_cells(texts, report)
    times = _ask_about_times(cells, report)
    _list_stray_cells(layout, found, report)
    for cell in cells:
        where = Where(sheet.name, cell.row + 1)
        text = one_line(sheet.rows[cell.row][cell.column])
        exams = _exams_in(text) if meaning == "course" else [{meaning: text}]
        beside = {key: one_line(sheet.rows[cell.row][c]) for c, key in layout.columns.items()}
        sitting = {"room": cell.room} | beside | {"date": cell.date, "start": times[cell.time]}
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


def _ask_about_times(cells: Sequence[_GridCell], report: ReadingReport) -> dict[str, str]:
    """The time to read for each heading, such as "FN". Raises `AnswerNeeded` until answered."""
    mended = mend_texts((cell.time for cell in cells), value_types.TIME, report)
    answers = [report.record(question) for each in mended.values() for question in each.questions]
    if None in answers:
        raise AnswerNeeded
    return {heading: each.text for heading, each in mended.items()}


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


def _list_stray_cells(layout: Layout, cells: Sequence[_GridCell], report: ReadingReport) -> None:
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


def _grid_cells(sheet: Sheet) -> list[_GridCell]:
    """The filled cells of a grid with rooms down the side or, failing that, across the top."""
    return list(_cells_with_sittings_across(sheet.rows)) or list(
        _cells_with_sittings_down(sheet.rows)
    )


def _cells_with_sittings_across(rows: Sequence[Sequence[str]]) -> Iterator[_GridCell]:
    """The cells of a grid with dates and times across the top, and rooms down the side.

    The grid may come in several blocks, each below its own dates or times.
    """
    dates: dict[int, str] = {}
    sittings: dict[int, tuple[str, str]] = {}  # The date and time that head each column.
    header_row = 0
    grid_has_begun = False
    for index, row in enumerate(rows):
        grid_has_begun = grid_has_begun or bool(sittings)
        if index > HEADER_SEARCH_ROWS and not grid_has_begun:
            return
        filled = {column: one_line(text) for column, text in enumerate(row) if text and column > 0}
        times = _times_in(filled, dates, may_be_names=not sittings and header_row == index)
        if dated := _dates_in(filled, row):
            dates = dated
            sittings = _sittings_beside(dates)
        elif row[0] and not filled and find_date(row[0]):
            # A date in the first column starts a block with the same times as the block above.
            dates = {0: row[0]}
            sittings = {column: (row[0], time) for column, (_, time) in sittings.items()}
        elif times:
            # Each time belongs to the nearest date above it or to its left.
            sittings = {c: (dates[max(d for d in dates if d <= c)], t) for c, t in times.items()}
        else:
            for column, (date, time) in sittings.items() if len(sittings) > 1 else ():
                is_filled = not is_blank(row[column]) or why_no_value(row[column])
                if is_filled and not is_lone_text(row):
                    yield _GridCell(index, column, date, time, header_row)
            continue
        header_row = index + 1


def _from_column(filled: Mapping[int, str], first: int) -> dict[int, str]:
    """A row's texts without the headings, such as "Capacity", that stand before a column."""
    return {c: text for c, text in filled.items() if c >= first or re.search(r"\d", text)}


def _dates_in(filled: Mapping[int, str], row: Sequence[str]) -> dict[int, str]:
    """A row's dates by column, if it is a heading of dates."""
    dates = {column: text for column, text in filled.items() if is_date(text)}
    others = [
        text for c, text in _from_column(filled, min(dates, default=0)).items() if c not in dates
    ]
    if len(dates) == len(filled) == 1:
        return dates
    if len(others) > 1 or any(map(_as_time, others)) or is_lone_text(row):
        return {}
    return dates


def _sittings_beside(dates: Mapping[int, str]) -> dict[int, tuple[str, str]]:
    """The date and time of each heading that has both. Where a date recurs, any word is a time."""
    written = {column: found for column, text in dates.items() if (found := find_date(text))}
    days = {found.readings for found in written.values()}
    are_named = len(set(dates.values())) > len(days)
    return {
        column: (dates[column], value_types.date_and_rest(dates[column])[-1])
        for column, found in written.items()
        if _as_time(found.rest) or found.rest.isdecimal() or (are_named and found.rest)
    }


def _times_in(
    filled: Mapping[int, str], dates: Mapping[int, str], *, may_be_names: bool
) -> dict[int, str]:
    """A row's times by column, if it is a heading of times below `dates`.

    If it `may_be_names`, it can also name sittings ("FN", "2"), as long as a day has several.
    """
    if not dates:
        return {}
    texts = _from_column(filled, min(dates))
    times = {column: time for column, text in texts.items() if (time := _as_time(text))}
    if len(times) >= max(2, len(texts) - 1) and min(times) >= min(dates):
        return times
    has_several_a_day = len(texts) > max(1, len(set(dates.values())))
    if not (may_be_names and has_several_a_day) or min(texts) < min(dates):
        return {}
    if any(COURSE_CODE.match(text) or len(text) > _LONGEST_SITTING_NAME for text in texts.values()):
        return {}
    if len(set(texts.values())) == len(texts):
        return {}
    return {c: f"Sitting {text}" if _is_number(text) else text for c, text in texts.items()}


def _as_time(text: str) -> str:
    """The time or range that a heading gives, or "".

    A spreadsheet that counts on past 24 hours gives 9:00 as "33:00", or with a date in 1900.
    """
    if not is_date(text):
        text = without_date(text)
    if past_a_day := re.fullmatch(r"(\d{2,3})(:[0-5]\d)", text):
        text = f"{int(past_a_day[1]) % 24:02}{past_a_day[2]}"
    return text if _can_be_read_as_time(text) and not text.isdecimal() else ""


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
    second_column = [row[1] for row in body if not is_lone_text(row) and any(row)]
    has_time_column = not has_room_word(rooms[1]) and (
        _can_be_read_as_time(body[0][1]) or _are_names_of_sittings(second_column)
    )
    first_room = 2 if has_time_column else 1
    filled = [
        (index, column)
        for index, row in enumerate(body)
        for column in range(first_room, len(row))
        if row[column] and rooms[column] and not is_lone_text(row)
    ]
    # The column of each cell that looks like an exam.
    columns = [column for index, column in filled if COURSE_CODE.match(body[index][column])]
    if all(_is_number(body[i][c]) for i, c in filled) and _are_rooms(rooms[first_room:]):
        columns = [column for _, column in filled]
    if len(columns) < 0.8 * len(filled) or len(set(columns)) < 2:
        return
    if any(fold(rooms[c]) in ("course", "room", "code", "venue") for c in columns):
        return
    is_full = len(filled) >= 0.9 * len(second_column) * (len(rooms) - first_room)
    if is_full and not any(has_room_word(rooms[c]) or re.search(r"\d", rooms[c]) for c in columns):
        return  # A list in another language, whose rooms look like course codes.
    for index, column in filled:
        date = next(row[0] for row in reversed(body[: index + 1]) if row[0])
        if has_time_column:
            time = body[index][1]
        else:
            written = find_date(date)
            time = written.rest if written else ""
        yield _GridCell(
            first_dated + index, column, date, time, first_dated, one_line(rooms[column])
        )


def _are_names_of_sittings(cells: Sequence[str]) -> bool:
    return are_codes(cells) and not any(
        not cell or COURSE_CODE.match(cell) or _is_number(cell) for cell in cells
    )
