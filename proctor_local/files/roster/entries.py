"""Reading a roster's rows as entries: who works when and where, still in the file's words."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from proctor_local.domain.posts import Role, name_of_place
from proctor_local.domain.settings import DayPart
from proctor_local.domain.wording.text import OPEN_SEAT, fold
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.times import read_span, without_date
from proctor_local.files.cells.values import is_blank, is_yes_or_no, read_yes_or_no, whole_name
from proctor_local.files.cells.when import Slot, read_when
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport
from proctor_local.files.roster.columns import names_in
from proctor_local.files.tables.layout import Row, RowFault, is_lone_text
from proctor_local.files.tables.matching import Directory, Identity
from proctor_local.files.timetable.exam_times import date_key
from proctor_local.files.timetable.rows import carry_down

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
    layout: AvailabilityLayout, known: Directory, report: ReadingReport
) -> list[RosterEntry]:
    """Every entry on a roster's sheet. A sheet without people or dates raises `FileError`."""
    if not layout.has_any("id", "name", "surname", "email", "people"):
        raise FileError("no column of proctors' names was found. Say which columns hold them.")
    if layout.whens:  # A grid, with dates and times in its header.
        return [entry for row in layout.rows(report) for entry in _entries_in_grid_row(row, layout)]
    if not layout.has_any("date", "start", "course"):
        raise FileError("no dates were found, in the header or in a column.")
    entries: list[RosterEntry] = []
    for row in _rows_with_dates_filled_in(layout, report):
        try:
            entries += _entries_in_list_row(row, known)
        except RowFault as error:
            report.faults.append(error.fault)
    return entries


def _entries_in_grid_row(row: Row, layout: AvailabilityLayout) -> Iterator[RosterEntry]:
    """An entry for each cell of a person's row that names a place or says yes."""
    who = Identity.of(row)
    if not any(who):
        return
    for column, when in layout.whens.items():
        cell = row.cells[column].replace("\n", " ")
        if is_blank(cell):
            continue
        if not is_yes_or_no(cell):
            room, role = _split_off_role(cell)
            yield RosterEntry(row, who, when.date, when.slot, building="", room=room, role=role)
        elif read_yes_or_no(cell):
            yield RosterEntry(row, who, when.date, when.slot, building="", room="", role=None)


def _rows_with_dates_filled_in(layout: AvailabilityLayout, report: ReadingReport) -> list[Row]:
    """A list's rows, without headings. A row with no date takes it from a heading or row above."""
    rows = []
    date_heading = ""
    for row in layout.rows(report):
        if not is_lone_text(row.cells):
            if date_heading and not find_date(row[date_key(row)]):
                row.supplied["date"] = date_heading
            rows.append(row)
        elif find_date(row.summary):
            date_heading = row.summary
    carry_down(rows, report)
    return rows


def _entries_in_list_row(row: Row, known: Directory) -> Iterator[RosterEntry]:
    """An entry for the person that a row is about, and for each name in its columns of people.

    A role after a name wins over the row's role, which wins over a role in the column's header.
    """
    day = find_date(row[date_key(row)])
    if day is None and ("date" in row.columns or not row["course"]):
        raise row.fault("date", "is not a date")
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
    if any(entry.who) and entry.who.name != OPEN_SEAT:
        yield entry
    for column in row.layout.columns_of("people"):
        header_role = words.meaning_in(fold(row.layout.headers[column]), words.ROLES)
        if header_role is Role.REGULAR:
            header_role = None  # A header like "Proctors" is over people of any role.
        for written in names_in(row.cells[column], known):
            name, own_role = _split_off_role(written)
            possible_id = name if name.isalnum() else ""
            who = Identity(possible_id, whole_name(name), email="")
            yield entry._replace(who=who, role=own_role or entry.role or header_role)


def _read_slot(row: Row, day: WrittenDate | None) -> Slot:
    """The start time or part of the day, from the start's cell or else from beside the date."""
    text = without_date(row["start"])
    if not text and day:
        text = day.rest
    if not text:
        return None
    slot = read_when(text).slot
    if isinstance(slot, DayPart):
        return slot
    return row.read("start", lambda _: read_span(text))


def _split_off_role(text: str) -> tuple[str, Role | None]:
    """Divides "Gym (head)" or "Ann Lee (chief)" into the name and the role, if it has one."""
    found = _BRACKETED_ENDING.search(text)
    if found and (role := words.ROLES.get(fold(found[1]))):
        return text[: found.start()], role
    return text, None
