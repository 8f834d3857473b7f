"""A timetable with a row for each sitting and a column for each room, whatever its cells hold."""

import re
from collections.abc import Iterator
from dataclasses import replace

from proctor_local.domain.wording.text import listed, one_line
from proctor_local.files.cells.values import is_blank
from proctor_local.files.report import IGNORE_COLUMN, ReadingReport
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.layout import Layout, Row
from proctor_local.files.timetable.cell_exams import exams_in
from proctor_local.files.timetable.columns import MEANINGS, ROOM_ACROSS

_WHEN_KEYS = ("date", "weekday", "start", "end", "half")
_ROOM_NUMBER = re.compile(r"\d\d")


def ask_if_rooms_are_across(layout: Layout, ask: ColumnQuestions) -> None:
    """Asks whether the columns after the dates and times are rooms, if they look so."""
    after = max(layout.columns_of(*_WHEN_KEYS), default=layout.sheet.width) + 1
    headers = layout.headers
    columns = [c for c in range(after, layout.sheet.width) if headers[c] and c not in ask.chosen]
    if not layout.has(ROOM_ACROSS) and not _look_like_rooms(layout, columns):
        return
    if columns and _are_all_rooms(layout, columns, ask.report):
        for column in columns:
            layout.assign(column, ROOM_ACROSS)
    if layout.has(ROOM_ACROSS):
        for column in set(layout.columns_of("room", "more_rooms", "course")) - ask.chosen:
            layout.assign(column, IGNORE_COLUMN)


def row_for_each_exam(row: Row, report: ReadingReport) -> Iterator[Row]:
    """A sitting's row as a row for each exam in it, as if from a list."""
    for column in row.layout.columns_of(ROOM_ACROSS):
        text = one_line(row.cells[column])
        for exam in () if is_blank(text) else exams_in(text, report):
            room = {"room": row.layout.name_of(column)}
            yield replace(row, supplied=row.supplied | room | exam)


def _look_like_rooms(layout: Layout, columns: list[int]) -> bool:
    """Whether headers name nothing known, and have rooms' numbers or stand over gappy columns."""
    headers = [layout.headers[column] for column in columns]
    if len(columns) < 2 or any(m.is_named_exactly(h) for m in MEANINGS for h in headers):
        return False
    if 2 * sum(bool(_ROOM_NUMBER.search(header)) for header in headers) > len(headers):
        return True
    return all(any(is_blank(row[column]) for row in layout.sample_rows) for column in columns)


def _are_all_rooms(layout: Layout, columns: list[int], report: ReadingReport) -> bool:
    names = listed(f"“{layout.name_of(column)}”" for column in columns)
    question = f"Are {names} rooms, with their exams below them?"
    return report.need("room-columns", question, {"yes": "Yes", "no": "No"}) == "yes"
