"""Reading what a student's other arrangements ask for: helpers, time, and a room of their own."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.arrangements import extra_time, own_rooms
from proctor_local.files.arrangements.columns import SUPPORT_ROLES
from proctor_local.files.arrangements.privacy import Students
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_blank, is_yes_or_no, read_yes_or_no
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Row

_BETWEEN_NEEDS = re.compile(r"[,/]")
# These readers are devices, and need no seat.
_READING_DEVICE = re.compile(r"\b(?:screen|computer|pen|e) reader\b")


@dataclass
class Support:
    """What a row's columns of support ask for."""

    needs: list[str] = field(default_factory=list)
    """The support roles and proctors' tags for which a seat is kept."""
    is_own_room: bool = False
    about_time: list[str] = field(default_factory=list)
    """The items that speak of extra time or rest breaks."""


class SupportReader:
    """Reads the columns of support. Other words are only quoted in the report, and not stored."""

    def __init__(self, students: Students, term: Term, report: ReadingReport) -> None:
        self._students = students
        self._report = report
        self._needs = {role: role for role in SUPPORT_ROLES}
        self._needs |= {fold(tag): tag for proctor in term.proctors for tag in proctor.tags}

    def read(self, row: Row) -> Support:
        """The support that a row asks for, with each need once."""
        support = Support()
        for item in self._items(row):
            self._read_item(item, row, support)
        support.needs = list(dict.fromkeys(support.needs))
        for column in row.layout.columns_of("own_room"):
            support.is_own_room |= self._says_own_room(row, column)
        return support

    def _items(self, row: Row) -> Iterator[str]:
        for column in row.layout.columns_of("support"):
            cell = row.cells[column]
            if not is_yes_or_no(cell):
                yield from extra_time.split_items(cell)
            elif read_yes_or_no(cell):
                # A yes asks for whatever the column's header names.
                yield from extra_time.split_items(row.layout.headers[column])

    def _read_item(self, item: str, row: Row, support: Support) -> None:
        quote = partial(self._students.without_own_name, row)
        # A student may be called Reader.
        nameless = item if fold(item) in self._needs else quote(item)
        needs = [need for part in _BETWEEN_NEEDS.split(nameless) for need in self._needs_in(part)]
        support.needs += needs
        is_about_time = extra_time.is_about_time(item)
        is_about_room = own_rooms.mentions_a_room(item)
        if is_about_time:
            support.about_time.append(item)
        if is_about_room and own_rooms.means_own_room(item, self._report, quote):
            support.is_own_room = True
        if not (needs or is_about_time or is_about_room or is_blank(nameless)):
            self._report.note(f"“{nameless[:60]}” keeps no seat, as no proctor has it as a tag.")

    def _needs_in(self, text: str) -> list[str]:
        folded = _READING_DEVICE.sub("", fold(text))
        if words.mentions(folded, words.NEGATIONS_AND_IF):
            return []
        return [need for name, need in self._needs.items() if words.mentions(folded, [name])]

    def _says_own_room(self, row: Row, column: int) -> bool:
        cell = row.cells[column]
        if is_yes_or_no(cell):
            header = row.layout.name_of(column)
            is_chosen = column in self._report.choices.columns
            return read_yes_or_no(cell) and (
                is_chosen or own_rooms.means_own_room(header, self._report)
            )
        quote = partial(self._students.without_own_name, row)
        return not is_blank(cell) and own_rooms.means_own_room(cell, self._report, quote)
