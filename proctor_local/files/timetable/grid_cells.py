"""Finding the cells of a grid of rooms by sittings, each with the headings that place it."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_clocks, without_date
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.opening.sheet import why_no_value
from proctor_local.files.tables import value_types
from proctor_local.files.tables.guessing import (
    HEADER_SEARCH_ROWS,
    are_codes,
)
from proctor_local.files.tables.layout import is_lone_text
from proctor_local.files.timetable.columns import (
    COURSE_CODE,
    MEANINGS,
    has_room_word,
    is_date,
)

_LONGEST_SITTING_NAME = 30
_can_be_read_as_time = readable_by(read_clocks)


@dataclass(frozen=True)
class GridCell:
    """A filled cell of a grid, with the texts of the headings that it stands under and beside."""

    row: int
    column: int
    date: str
    time: str
    header_row: int
    """The last row of those headings, counted from 1."""
    room: str = ""
    """The room, unless a column at the side has it."""
    side: tuple[int, str] = (0, "room")
    """The column of the headings at the side, and the key of their meaning."""
    text: str = ""
    """What to read, if that is only a part of the cell."""
    has_its_room: bool = False
    """Whether the text names the room as well as the course."""


def cells_of_grid(rows: Sequence[Sequence[str]]) -> list[GridCell]:
    """The filled cells of a grid with rooms down the side or, failing that, across the top."""
    return list(_cells_with_sittings_across(rows)) or list(_cells_with_sittings_down(rows))


def is_number(text: str) -> bool:
    """Whether a text is a whole number and nothing else."""
    return bool(re.fullmatch(r"[0-9]{1,9}", text))


def _cells_with_sittings_across(rows: Sequence[Sequence[str]]) -> Iterator[GridCell]:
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
                    yield GridCell(index, column, date, time, header_row)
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
    return {c: f"Sitting {text}" if is_number(text) else text for c, text in texts.items()}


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


def _cells_with_sittings_down(rows: Sequence[Sequence[str]]) -> Iterator[GridCell]:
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
    if all(is_number(body[i][c]) for i, c in filled) and _are_rooms(rooms[first_room:]):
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
        yield GridCell(
            first_dated + index,
            column,
            date,
            time,
            first_dated,
            one_line(rooms[column]),
            (0, "date"),
        )


def _are_names_of_sittings(cells: Sequence[str]) -> bool:
    return are_codes(cells) and not any(
        not cell or COURSE_CODE.match(cell) or is_number(cell) for cell in cells
    )
