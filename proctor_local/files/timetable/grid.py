"""Timetables laid out as a grid of rooms by sittings, read as if they were lists."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.files.opening.sheet import Sheet, why_no_value
from proctor_local.files.report import ReadingReport, Where
from proctor_local.files.tables.layout import Layout, Row, is_remark
from proctor_local.files.timetable.columns import COURSE_CODE, MEANINGS

_STUDENTS = re.compile(r"\((\d{1,4})\)")
_MOST_PROCTORS, _MOST_STUDENTS = 20, 999
_is_clock = readable_by(read_clocks)


@dataclass(frozen=True)
class _Cell:
    row: int
    column: int
    room: str
    date: str
    time: str


def is_grid(sheet: Sheet) -> bool:
    return bool(_cells(sheet))


def grid_rows(layout: Layout, report: ReadingReport) -> Iterator[Row]:
    sheet = layout.sheet
    cells = _cells(sheet)
    texts = {one_line(sheet.rows[cell.row][cell.column]) for cell in cells}
    coded = sum(bool(COURSE_CODE.search(text[:MAX_NAME_LENGTH])) for text in texts) > len(texts) / 2
    numbers_are = _what_numbers_are(texts, report)
    _account_for_the_rest(sheet, cells, report)
    for cell in cells:
        where, text = Where(sheet.name, cell.row + 1), one_line(sheet.rows[cell.row][cell.column])
        exams = _exams_in(text) if numbers_are == "course" else [{numbers_are: text}]
        if where in report.choices.skipped:
            report.skip(where, text, [exam.get("course", "") for exam in exams])
        elif why := why_no_value(text):
            report.faults.append(Row(layout, where, [], {}).fault_at(cell.column, text, why).fault)
        elif coded and not re.search(r"\d", text) and not _is_exam(text, report):
            report.leave_out(where, text, "not an exam")
        elif text == "0":
            report.leave_out(where, f"{cell.room}, {cell.time}", "nobody needed")
        else:
            sitting = {"date": cell.date, "start": cell.time, "room": cell.room}
            yield from (Row(layout, where, [text], {}, sitting | exam) for exam in exams)


def _what_numbers_are(texts: Collection[str], report: ReadingReport) -> str:
    if not texts or not all(map(_is_number, texts)):
        return "course"
    most = max(map(int, texts))
    default = (
        "proctors" if most <= _MOST_PROCTORS else "students" if most <= _MOST_STUDENTS else "course"
    )
    options = {"proctors": "Proctors needed", "students": "Students", "course": "Course codes"}
    return report.need("numbers", "What are the numbers in the grid?", options, default)


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,9}", text))


def _exams_in(text: str) -> list[dict[str, str]]:
    """A cell may hold several, each with its students: "BIO 200 (45), BIO 201 (30)"."""
    *counted, last = (part.lstrip(" ,;/+&").rstrip() for part in _STUDENTS.split(text))
    exams = [
        {"course": course, "students": students}
        for course, students in zip(counted[::2], counted[1::2], strict=True)
    ]
    return (
        [*exams, {"course": last}]
        if not exams or COURSE_CODE.search(last[:MAX_NAME_LENGTH])
        else exams
    )


def _account_for_the_rest(sheet: Sheet, cells: Sequence[_Cell], report: ReadingReport) -> None:
    """Whatever is neither an exam nor a heading is listed, in case it was meant as one."""
    placed = {(cell.row, cell.column) for cell in cells}
    for index in range(cells[0].row if cells else len(sheet.rows), len(sheet.rows)):
        row = sheet.rows[index]
        strays = (
            text for column, text in enumerate(row) if column and (index, column) not in placed
        )
        for text in dict.fromkeys(strays):
            if not (is_blank(text) or find_date(text) or _is_clock(text)):
                report.leave_out(Where(sheet.name, index + 1), text, "outside the grid")


def _is_exam(text: str, report: ReadingReport) -> bool:
    question = f"“{text}” is not a course code. Is it an exam?"
    options = {"no": "No, leave it out", "yes": "Yes, staff it"}
    return report.ask(f"exam:{fold(text)}", question, options, "no") == "yes"


def _cells(sheet: Sheet) -> list[_Cell]:
    """The filled cells of a grid with rooms down the side or, failing that, across the top."""
    return list(_sittings_across(sheet.rows)) or list(_sittings_down(sheet.rows))


def _sittings_across(rows: Sequence[Sequence[str]]) -> Iterator[_Cell]:
    dates: dict[int, str] = {}
    sittings: dict[int, tuple[str, str]] = {}
    begun = False
    for index, row in enumerate(rows):
        begun = begun or bool(sittings)
        if index > 30 and not begun:
            return
        filled = {column: one_line(text) for column, text in enumerate(row) if text and column}
        dated = {column: found for column, text in filled.items() if (found := find_date(text))}
        timed = {c: text for c, text in filled.items() if _is_clock(text) and not text.isdecimal()}
        if (dated and len(dated) >= len(filled) - 1 and not timed and not is_remark(row)) or (
            len(dated) == len(filled) == 1
        ):
            dates = {column: filled[column] for column in dated}
            sittings = {
                c: (filled[c], found.rest) for c, found in dated.items() if _is_clock(found.rest)
            }
        elif row[0] and not filled and find_date(row[0]):
            dates = {0: row[0]}
            sittings = {column: (row[0], time) for column, (_, time) in sittings.items()}
        elif dates and len(timed) >= max(2, len(filled) - 1) and min(timed) >= min(dates):
            sittings = {
                c: (dates[max(d for d in dates if d <= c)], text) for c, text in timed.items()
            }
        elif len(sittings) > 1:
            room = one_line(row[0])
            for column, (date, time) in sittings.items():
                if (not is_blank(row[column]) or why_no_value(row[column])) and not is_remark(row):
                    yield _Cell(index, column, room, date, time)


def _names_a_room(header: str) -> bool:
    return words.mentions(fold(header), words.ROOM_WORDS)


def _are_rooms(headers: Sequence[str]) -> bool:
    """Unlike a list's "Room" and "Students", which may hold nothing but numbers too."""
    named = any(meaning.named_by(header) > 2 for meaning in MEANINGS for header in headers)
    return not named and 2 * sum(map(_names_a_room, headers)) > len(headers)


def _sittings_down(rows: Sequence[Sequence[str]]) -> Iterator[_Cell]:
    """Rooms across the top: the header names none of a list's columns, and the cells are alike."""
    first = next(
        (i for i, row in enumerate(rows[:30]) if find_date(row[0]) and not is_remark(row)), 0
    )
    if not first or len(rows[0]) < 4:
        return
    body, rooms = rows[first:], rows[first - 1]
    left = 2 if _is_clock(body[0][1]) and not _names_a_room(rooms[1]) else 1
    filled = [
        (i, c)
        for i, row in enumerate(body)
        for c in range(left, len(row))
        if row[c] and not is_remark(row)
    ]
    coded = [c for i, c in filled if COURSE_CODE.match(body[i][c])]
    if all(_is_number(body[i][c]) for i, c in filled) and _are_rooms(rooms[left:]):
        coded = [c for _, c in filled]
    if len(coded) < 0.8 * len(filled) or len(set(coded)) < 2 or not all(rooms[c] for c in coded):
        return
    if any(fold(rooms[c]) in ("course", "room", "code", "venue") for c in coded):
        return
    for index, column in filled:
        date = next(row[0] for row in reversed(body[: index + 1]) if row[0])
        written = find_date(date)
        time = body[index][1] if left == 2 else written.rest if written else ""
        yield _Cell(first + index, column, one_line(rooms[column]), date, time)
