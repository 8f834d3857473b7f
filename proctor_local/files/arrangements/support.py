"""Reading what a student's other arrangements ask for: helpers, time, and a room of their own."""

import re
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
_NOTHING = "nothing"
_OWN_ROOM = "own-room"
# A column of free remarks has a new text in every row. The later ones don't hold up the import.
_MOST_WORDS_AWAITED = 8


@dataclass
class Support:
    """What a row's columns of support ask for."""

    needs: list[str] = field(default_factory=list)
    """The support roles and proctors' tags for which a seat is kept."""
    is_own_room: bool = False
    about_time: list[str] = field(default_factory=list)
    """The items that speak of extra time or rest breaks."""


class SupportReader:
    """Reads the columns of support. Other words are only quoted, and not stored."""

    def __init__(self, students: Students, term: Term, report: ReadingReport) -> None:
        self._students = students
        self._report = report
        self._unknown_words: set[str] = set()
        self._needs = {role: role for role in SUPPORT_ROLES}
        self._needs |= {fold(tag): tag for proctor in term.proctors for tag in proctor.tags}

    def read(self, row: Row) -> Support:
        """The support that a row asks for, with each need once."""
        support = Support()
        for column in row.layout.columns_of("support"):
            is_chosen = column in self._report.choices.columns
            for item in _items(row, column):
                if unknown := self._read_item(item, row, support):
                    self._read_unknown(unknown, support, ask=is_chosen)
        support.needs = list(dict.fromkeys(support.needs))
        for column in row.layout.columns_of("own_room"):
            support.is_own_room |= self._says_own_room(row, column)
        return support

    def _read_item(self, item: str, row: Row, support: Support) -> str:
        """Adds what an item asks for. Gives its words, less any name, if they aren't understood."""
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
        return "" if needs or is_about_time or is_about_room or is_blank(nameless) else nameless

    def _read_unknown(self, text: str, support: Support, *, ask: bool) -> None:
        """Asks about words in a column that the user chose, whose language may be unknown."""
        if not ask:
            self._report.note(f"“{text[:60]}” keeps no seat, as no proctor has it as a tag.")
            return
        options = {_NOTHING: "Nothing that changes the staffing", _OWN_ROOM: "A room of their own"}
        options |= {need: f"A seat for: {need}" for need in self._needs.values()}
        self._unknown_words.add(fold(text))
        default = _NOTHING if len(self._unknown_words) > _MOST_WORDS_AWAITED else None
        question = f"What does “{text[:60]}” ask for?"
        answer = self._report.ask(f"support:{fold(text)}", question, options, default)
        if answer == _OWN_ROOM:
            support.is_own_room = True
        elif answer and answer != _NOTHING:
            support.needs.append(answer)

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


def _items(row: Row, column: int) -> list[str]:
    cell = row.cells[column]
    if not is_yes_or_no(cell):
        return extra_time.split_items(cell)
    # A yes asks for whatever the column's header names.
    return extra_time.split_items(row.layout.headers[column]) if read_yes_or_no(cell) else []
