"""Reading a roster's rows as entries: who works when and where, still in the file's words."""

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from proctor_local.domain.posts import Role, name_of_place
from proctor_local.domain.settings import DayPart
from proctor_local.domain.wording.text import OPEN_SEAT, fold
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.times import read_clocks, span_of, without_date
from proctor_local.files.cells.values import (
    is_blank,
    is_sign,
    is_yes_or_no,
    read_yes_or_no,
    whole_name,
)
from proctor_local.files.cells.when import Slot, read_when
from proctor_local.files.report import ReadingReport
from proctor_local.files.roster.columns import names_in
from proctor_local.files.tables.layout import Row, RowFault, is_lone_text
from proctor_local.files.tables.matching import Directory, Identity
from proctor_local.files.timetable.columns import title_date
from proctor_local.files.timetable.exam_times import date_key, in_stated_half, no_date_fault
from proctor_local.files.timetable.rows import carry_down

_POST_KEYS = ("date", "start", "half", "building", "room", "course")
_BRACKETED_ENDING = re.compile(r" ?[(\[]([^()\[\]]+)[)\]]$")


class RosterEntry(NamedTuple):
    """One person's shift as a roster writes it, before it is matched to a proctor and a post."""

    row: Row
    who: Identity
    day: WrittenDate | None
    """None if the roster names only the course."""
    slot: Slot
    """The start time or part of the day. None if the roster names neither."""
    building: str
    room: str
    role: Role | None
    course: str = ""

    @property
    def place_name(self) -> str:
        return name_of_place(self.building, self.room)


def read_entries(
    layout: AvailabilityLayout,
    known: Directory,
    is_place: Callable[[str], bool],
    report: ReadingReport,
) -> list[RosterEntry]:
    """Every entry on a roster's sheet. `is_place` tells whether a header is one of the rooms."""
    is_grid = bool(layout.whens)
    entries: list[RosterEntry] = []
    for row in layout.rows(report) if is_grid else _rows_with_dates_filled_in(layout, report):
        try:
            if is_grid:
                entries += _entries_in_grid_row(row, layout, known)
            elif found := list(_entries_in_list_row(row, layout, known, is_place)):
                entries += found
            else:
                report.leave_out(row.where, row.summary, "names nobody")
        except RowFault as error:
            report.faults.append(error.fault)
    return entries


def _entries_in_grid_row(
    row: Row, layout: AvailabilityLayout, known: Directory
) -> Iterator[RosterEntry]:
    """The entries in a person's row of places, or in a room's row of names."""
    who = Identity.of(row)
    for column in layout.columns_of("people")[:1]:
        who = Identity.of_cell(row.cells[column])._replace(email="")
    is_by_person = layout.has_any("id", "name", "surname", "email", "people")
    role = words.meaning_in(fold(row["role"]), words.ROLES)
    for column, when in layout.whens.items():
        entry = RosterEntry(row, who, when.date, when.slot, row["building"], row["room"], role)
        if is_by_person and any(who):
            yield from _entry_at_place(entry, column)
        elif not is_by_person and not is_lone_text(row.cells):
            yield from _entries_for_names(entry, row.cells[column], known)


def _entry_at_place(entry: RosterEntry, column: int) -> Iterator[RosterEntry]:
    """The entry, if a cell of its person's names a place or says yes."""
    text = entry.row.cells[column].replace("\n", " ")
    if is_sign(text):
        raise entry.row.fault_at(column, text, "is not a place, a yes or a no")
    if is_blank(text):
        return
    if not is_yes_or_no(text):
        room, role = _split_off_role(text)
        yield entry._replace(building="", room=room, role=role or entry.role)
    elif read_yes_or_no(text):
        yield entry


def _entries_for_names(entry: RosterEntry, cell: str, known: Directory) -> Iterator[RosterEntry]:
    """A copy of the entry for each name in a cell. A role after a name wins over the entry's."""
    for written in names_in(cell, known):
        name, role = _split_off_role(written)
        if name != OPEN_SEAT:
            possible_id = name if name.isalnum() else ""
            who = Identity(possible_id, whole_name(name), email="")
            yield entry._replace(who=who, role=role or entry.role)


def _rows_with_dates_filled_in(layout: AvailabilityLayout, report: ReadingReport) -> list[Row]:
    """A list's rows, without headings. A row with no date takes it from a heading or row above."""
    rows: list[Row] = []
    date_heading = "" if layout.has("date") else title_date(layout)
    for row in layout.rows(report):
        if _is_subtotal(row):
            report.leave_out(row.where, row.summary, "a row of totals")
        elif not is_lone_text(row.cells) or (rows and _is_further_name(row)):
            if date_heading and not find_date(row[date_key(row)]):
                row.supplied["date"] = date_heading
            rows.append(row)
        elif find_date(row.summary):
            date_heading = row.summary
        else:
            report.leave_out(row.where, row.summary, "a heading or a footnote")
    carry_down(rows, report)
    for above, row in pairwise(rows):
        if _has_only_names(row):
            row.supplied |= {key: above.raw(key) for key in _POST_KEYS}
    return rows


def _is_further_name(row: Row) -> bool:
    """Whether a lone text is a further name. Below an empty row it is a footer or a signature."""
    return _has_only_names(row) and any(row.layout.sheet.rows[row.where.row - 2])


def _has_only_names(row: Row) -> bool:
    """Whether a row has nothing but names, and so goes on with the room of the row above."""
    names = row.layout.columns_of("people", "name")
    filled = [column for column, cell in enumerate(row.cells) if cell]
    # Where the names come first, a name alone is someone with no shift.
    return set(filled) <= set(names) and filled[0] > min(row.layout.columns)


def _is_subtotal(row: Row) -> bool:
    """Whether a row has only a label that is no date or time, and numbers."""
    label, *others = filter(None, row.cells)
    is_label = not (re.search(r"\d", label) or read_when(label)) and label != row["name"]
    names_nobody = not row["id"] and all(cell.isdecimal() for cell in others)
    in_people = any(row.cells[column] == label for column in row.layout.columns_of("people"))
    return is_label and bool(others) and names_nobody and not in_people


def _entries_in_list_row(
    row: Row, layout: AvailabilityLayout, known: Directory, is_place: Callable[[str], bool]
) -> Iterator[RosterEntry]:
    """An entry for the person that a row is about, and for each name in its columns of people.

    The row's role wins over a role in a column's header. A header may also be a room or a person.
    """
    day = find_date(row[date_key(row)])
    if day is None and ("date" in row.columns or not row["course"]):
        raise no_date_fault(row)
    entry = RosterEntry(
        row,
        Identity.of(row),
        day,
        _read_slot(row, day),
        building=row["building"],
        room=row.raw("room"),
        role=words.meaning_in(fold(row["role"]), words.ROLES),
        course=row["course"],
    )
    people_columns = layout.columns_of("people")
    if not layout.has_any("id", "email", "surname", "first_name"):
        # With nothing else about a person beside it, a cell under "Name" may list several people.
        people_columns += layout.columns_of("name")
    elif any(entry.who) and entry.who.name != OPEN_SEAT:
        yield entry
    for column in people_columns:
        header = layout.name_of(column)
        header_role = words.meaning_in(fold(header), words.ROLES)
        if header_role is Role.REGULAR:
            header_role = None  # A header like "Proctors" is over people of any role.
        in_column = entry._replace(role=entry.role or header_role)
        if not entry.place_name and is_place(header):
            in_column = entry._replace(room=header)
        yield from _entries_for_names(in_column, row.cells[column], known)
    for column, name in layout.names_in_header.items():
        yield from _entry_at_place(entry._replace(who=Identity.of_cell(name)), column)


def _read_slot(row: Row, day: WrittenDate | None) -> Slot:
    """The start time or part of the day, from the start's cell or else from beside the date."""
    key = "start"
    text = without_date(row["start"])
    if not text and day and (not row.layout.has("start") or re.search(r"\d", day.rest)):
        key = date_key(row)
        text = day.rest
    text = text or row["half"]
    if not text:
        return None
    slot = read_when(text).slot
    if isinstance(slot, DayPart):
        return slot
    start, *ends = row.read(key, lambda _: read_clocks(text))
    return span_of(in_stated_half(start, row), ends[0] if ends else None)


def _split_off_role(text: str) -> tuple[str, Role | None]:
    """Divides "Gym (head)" or "Ann Lee (chief)" into the name and the role, if it has one."""
    found = _BRACKETED_ENDING.search(text)
    if found and (role := words.ROLES.get(fold(found[1]))):
        return text[: found.start()], role
    return text, None
