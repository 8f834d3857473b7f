"""Reading where a student writes, without anything that the cell says of the student."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from proctor_local.domain.posts import Place, name_of_place
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, squash
from proctor_local.files.arrangements import own_rooms
from proctor_local.files.arrangements.privacy import Cleaned, Students
from proctor_local.files.cells import words
from proctor_local.files.cells.values import unless_blank
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Row

NO_PLACE: Place = ("Special arrangements", "")
"""Where the students go for whom the list names no room."""

_NO_NAME = ("", "room", "rm", "salle", "salle de", "raum", "aula", "aula de", "sala")
_PLACE_COLUMNS = ("building", "room")


class StatedPlace(NamedTuple):
    """What a row's building and room cells say."""

    place: Place
    is_own_room: bool
    is_one_room: bool
    """Whether the place is a room, and not only a building in which to find one."""


class Places:
    """Reads the places of a list's rows, spelled and divided as the term has them if possible."""

    def __init__(
        self, rows: Sequence[Row], students: Students, term: Term, report: ReadingReport
    ) -> None:
        self._students = students
        self._report = report
        self._buildings = {post.building for post in term.posts}
        self._of_term = {squash(post.place): (post.building, post.room) for post in term.posts}
        self._by_name = dict(self._of_term)
        self._cleaned: dict[str, str] = {}
        self._rows_by_text: dict[str, list[Row]] = defaultdict(list)
        for row in rows:
            for key in _PLACE_COLUMNS:
                self._rows_by_text[row[key]].append(row)

    def is_in_term(self, place: Place) -> bool:
        """Whether one of the term's posts is in this place."""
        return squash(name_of_place(*place)) in self._of_term

    def read(self, row: Row) -> StatedPlace:
        """A row's place. A name that is too long raises `RowFault`."""
        row.insist_on_short(*_PLACE_COLUMNS)
        known = self._of_term.get(squash(row["building"] + row["room"]))
        if known and not own_rooms.mentions_own_room(row["room"]):
            return StatedPlace(known, is_own_room=False, is_one_room=True)
        building, _ = self._read_cell(row["building"])
        room, is_own_room = self._read_cell(row["room"])
        is_one_room = bool(room) and (not is_own_room or bool(re.search(r"\d", room)))
        return StatedPlace(self._spell(building, room), is_own_room, is_one_room)

    def _read_cell(self, cell: str) -> tuple[str, bool]:
        """The name in a cell, and whether the cell asks for a room of the student's own."""
        if not unless_blank(cell):
            return "", False
        # A lone letter or digit is a room's name, and no answer.
        if len(cell) > 1 and cell.isalpha() and fold(cell) in words.YES_OR_NO:
            return "", words.YES_OR_NO[fold(cell)] and own_rooms.ask_if_own(cell, self._report)
        text = self._without_students(cell)
        if text != cell and fold(text) in _NO_NAME:
            return "", True  # "Ann's room"
        name, phrase = own_rooms.split_off_own_room(text)
        return name, bool(phrase) and own_rooms.means_own_room(phrase, self._report)

    def _without_students(self, cell: str) -> str:
        """A cell's text, cleaned alike for all the rows that have it."""
        if cell not in self._cleaned:
            rows = self._rows_by_text[cell]
            versions = {self._students.clean(cell, row) for row in rows}
            text, is_doubtful = min(versions, key=lambda version: (len(version.text), version))
            if is_doubtful and fold(text) not in _NO_NAME:
                text = self._ask_for_name(cell, text, is_shared=Cleaned(cell) in versions)
            if text != cell:
                self._report.note("Students' names and numbers were taken out of the rooms' names.")
            self._cleaned[cell] = text
        return self._cleaned[cell]

    def _ask_for_name(self, cell: str, cleaned: str, *, is_shared: bool) -> str:
        """Asks whether a room only happens to have a word of a student's name.

        That is likely if the room `is_shared` with students of other names, so nothing is assumed.
        """
        question = f"“{cell}” has a word that is in a student's name. What is the room called?"
        options = {"without": cleaned, "with": cell}
        # The key mustn't quote the cell. The length tells a row's building from its room.
        key = f"room-name:{self._rows_by_text[cell][0].key}:{len(cell)}"
        answer = self._report.ask(key, question, options, None if is_shared else "without")
        return options[answer or "without"]

    def _spell(self, building: str, room: str) -> Place:
        """The place as the term has it, or else as the first row that named it spelled it."""
        name = name_of_place(building, room)
        if not name:
            self._report.note(
                f"Students with no room were put in “{NO_PLACE[0]}”, which you can rename."
            )
            return NO_PLACE
        if squash(name) not in self._by_name:
            place = (building, room) if building and room else self._split_off_building(name)
            self._by_name[squash(name)] = place
        return self._by_name[squash(name)]

    def _split_off_building(self, name: str) -> Place:
        """Divides a name after the longest of the term's buildings that it starts with, if any."""
        leading = [b for b in self._buildings if name.casefold().startswith(f"{b.casefold()} ")]
        building = max(leading, key=len, default="")
        if not building:
            return name, ""
        return building, name[len(building) :].strip()
