"""Reading a wall chart: dates by sittings with a room in each cell, or dates by rooms with a time.

The dates may be down the side or across the top. A "label" is a heading of the other side.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from proctor_local.domain.wording.text import one_line
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.values import is_blank
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.guessing import HEADER_SEARCH_ROWS, share_of_cells
from proctor_local.files.tables.layout import is_lone_text
from proctor_local.files.timetable.columns import COURSE_CODE, is_date
from proctor_local.files.timetable.grid_cells import GridCell

_CLOCK = r"\d\d?[:.h]\d\d(?: ?[ap]m)?"
_TIMES = re.compile(rf"(?i)(?<![\w.]){_CLOCK}(?: ?[-–] ?{_CLOCK})?")
_COUNT = re.compile(r" ?\(\d{1,4}\)")
_BETWEEN_PARTS = re.compile(r"\s*(?:[\n@|(\[]|\s[-–—/]\s|[,:] |[)\]])\s*")
# What stands before a line's value, as in "Room: 12".
_LABEL = re.compile(r"^[^\d:]+: *(?=\S)")
_NUMBER_AND_WORD = re.compile(r"(\d{1,4})(?: ?[^\W\d]+\.?)?")
_PART = "part-"
_CODE = re.compile(rf"{COURSE_CODE.pattern}\w*")
# The dates may have a column or two before them, such as the weekdays.
_SIDE_COLUMNS = 3
_LEAST_SHARE_OF_EXAMS = 0.8
_SAMPLE_CELLS = 200


def cells_of_wall_chart(rows: Sequence[Sequence[str]]) -> list[GridCell]:
    """A `GridCell` for each exam of a wall chart. Empty for any other sheet."""
    for find in (_with_dates_across, _with_dates_down):
        sample = list(islice(find(rows), _SAMPLE_CELLS))
        if len({cell.column for cell in sample}) < 2 or not _mostly(
            _has_more_than_a_course, sample
        ):
            continue
        exams = [replace(cell, text=text) for cell in find(rows) for text in _each_exam(cell.text)]
        if _mostly(_TIMES.search, exams):
            return list(map(_with_time_from_text, exams))
        return [replace(exam, has_its_room=True) for exam in exams]
    return []


def with_rooms_from_texts(cells: list[GridCell], report: ReadingReport) -> list[GridCell]:
    """Asks which part of a wall chart's texts is the room, and divides each text so."""
    example = next((c.text for c in cells if c.has_its_room and len(_parts(c.text)) > 1), "")
    if not example:
        return cells
    parts = _parts(example)
    middle = [f"{_PART}{number}" for number in range(2, len(parts))]
    rooms = {_divide(example, way)[1]: way for way in ("words", "first", *middle, "last")}
    options = {way: room for room, way in rooms.items()} | {"none": "It names no room"}
    way = report.need("room-in-cell", f"Which is the room in “{one_line(example)}”?", options)
    if way == "none":
        raise FileError("its cells name no rooms, and a timetable needs them.")
    counted_part = _ask_about_count(parts, _divide(example, way)[1], report)
    divided = []
    for cell in cells:
        text, room = _divide(cell.text, way)
        divided.append(replace(cell, text=text + _count_in(cell.text, counted_part), room=room))
    return divided


def _ask_about_count(parts: list[str], room: str, report: ReadingReport) -> int | None:
    """The index of the part that has the number of students, if the user says that one has."""
    counts = {
        str(index): part
        for index, part in enumerate(parts)
        if index and part != room and _NUMBER_AND_WORD.fullmatch(part)
    }
    if not counts:
        return None
    question = "Which is the number of students?"
    answer = report.need("students-in-cell", question, counts | {"none": "None of them"})
    return None if answer == "none" else int(answer)


def _count_in(text: str, index: int | None) -> str:
    """The number in one part of a text, written as it is after a course: " (70)"."""
    parts = _parts(text)
    if index is None or index >= len(parts) or _COUNT.search(text):
        return ""
    found = _NUMBER_AND_WORD.fullmatch(parts[index])
    return f" ({found[1]})" if found else ""


def _mostly(test: Callable[[str], object], cells: Sequence[GridCell]) -> bool:
    return share_of_cells(test)([cell.text for cell in cells]) >= _LEAST_SHARE_OF_EXAMS


def _parts(text: str) -> list[str]:
    """The parts of an exam's text, without any count of students."""
    text = _COUNT.sub("", text)
    if text.count("\n") > 1:
        return [_LABEL.sub("", line.strip()) for line in text.splitlines() if line.strip()]
    parts = list(filter(None, _BETWEEN_PARTS.split(text)))
    if len(parts) == 1 and (code := _CODE.match(parts[0])):
        return list(filter(None, [code[0], parts[0][code.end() :].strip()]))
    return parts


def _has_more_than_a_course(text: str) -> bool:
    has_more = len(_parts(text)) > 1 or _TIMES.search(text)
    return bool(_CODE.search(text) and has_more and not is_date(text))


def _each_exam(cell: str) -> list[str]:
    """The texts of a cell's exams: a line each, unless the lines are the parts of one exam."""
    lines = [line.strip() for line in re.split("[;\n]", cell) if line.strip()]
    if all(map(_has_more_than_a_course, lines)):
        return lines
    if len(lines) % 2 == 0 and all(map(_CODE.match, lines[::2])):
        return [f"{first}\n{second}" for first, second in zip(lines[::2], lines[1::2], strict=True)]
    return [cell]


def _divide(text: str, way: str) -> tuple[str, str]:
    """A text's course with any count, and its room: one of its parts, or its last two words."""
    first, *others = _parts(text) or [text]
    if not others:
        return text, ""
    count = "".join(_COUNT.findall(text)[:1])
    if way == "first":
        return others[0] + count, first
    if way.startswith(_PART):
        after_first = int(way.removeprefix(_PART)) - 2
        return first + count, "".join(others[after_first : after_first + 1])
    room = others[-1] if way == "last" else " ".join(others[-1].split()[-2:])
    return first + count, room


def _with_time_from_text(cell: GridCell) -> GridCell:
    """The cell of a chart whose labels are rooms."""
    found = _TIMES.search(cell.text)
    text = _TIMES.sub("", cell.text).replace("()", "").strip(" ,-–\n")
    side = (cell.side[0], "date") if cell.side[1] == "date" else (cell.side[0], "room")
    return replace(cell, room=cell.time, time=found[0] if found else "", text=text, side=side)


def _is_only_a_day(text: str) -> bool:
    written = find_date(text)
    return bool(written and is_date(text) and not re.search(r"\d", written.rest))


def _with_dates_across(rows: Sequence[Sequence[str]]) -> Iterator[GridCell]:
    """The cells below each row of distinct dates, labelled by the first column."""
    dates: dict[int, str] = {}
    header_row = 0
    label = ""
    for index, row in enumerate(rows):
        found = {column: text for column, text in enumerate(row) if column and text}
        if index > HEADER_SEARCH_ROWS and not dates:
            return
        if len(found) > 1 and all(map(_is_only_a_day, found.values())):
            days = {written.readings for written in map(find_date, found.values()) if written}
            if len(days) < len(found) or len(found) <= max(found) - min(found):
                return  # A date that spans several columns has sittings below it.
            dates = found
            header_row = index + 1
        elif dates and not (is_lone_text(row) and row[0]):
            label = one_line(row[0]) or label
            for column, date in dates.items():
                if not is_blank(row[column]):
                    yield GridCell(
                        index, column, date, label, header_row, "", (0, "start"), row[column]
                    )


def _with_dates_down(rows: Sequence[Sequence[str]]) -> Iterator[GridCell]:
    """The cells to the right of a column of dates, labelled by the row above the first date."""
    top = enumerate(rows[:HEADER_SEARCH_ROWS])
    dated = (
        (index, column)
        for index, row in top
        for column, text in enumerate(row[:_SIDE_COLUMNS])
        if index and _is_only_a_day(text) and not is_lone_text(rows[index - 1])
    )
    first, side = next(dated, (0, 0))
    labels = {c: one_line(text) for c, text in enumerate(rows[first - 1]) if c > side and text}
    date = ""
    for index, row in enumerate(rows[first:] if first else (), first):
        date = row[side] or date
        for column, label in labels.items() if _is_only_a_day(date) else ():
            if not is_blank(row[column]):
                yield GridCell(index, column, date, label, first, "", (side, "date"), row[column])
