"""Guessing what a roster's columns mean: a list, or a grid of people or rooms by sittings."""

import re
from collections.abc import Callable

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact, fold
from proctor_local.files.availability.columns import AvailabilityLayout, availability_layout
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_blank
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import IGNORE_COLUMN, Choices
from proctor_local.files.tables.guessing import (
    are_row_numbers,
    follow_choices,
    guess_from_cells,
    guess_layout,
    name_columns,
    share_of_cells,
)
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory
from proctor_local.files.timetable import columns as timetable_columns

_POST_KEYS = ("date", "month", "year", "start", "half", "building", "room", "role", "course")
_BETWEEN_NAMES = re.compile(r"[;/&+|\n、，；،]| (?:and|et|und|y) ")
# Headers of columns that may hold the names of proctors in some other capacity.
_NOT_PROCTORS = words.phrases("lecturer, instructor, examiner, teacher, coordinator, phone, class")


def _looks_like_names(cell: str) -> bool:
    return bool(re.search(r"[^\W\d]{2}", cell)) and "@" not in cell


_PEOPLE = Meaning(
    "people",
    "Proctors' names",
    """proctors, invigilators, proctor, invigilator, names!, staff, supervisor, supervisors, chief,
    head, assistant, assistants, inv, surveillant, surveillants, aufsicht, aufsichten, vigilante,
    vigilantes""",
    _looks_like_names,
    several=True,
)
MEANINGS = (
    *IDENTITY_MEANINGS,
    _PEOPLE,
    *(m for m in timetable_columns.MEANINGS if m.key in _POST_KEYS),
)


def names_in(cell: str, known: Directory) -> list[str]:
    """The names of the people that a cell lists.

    A comma separates two people, except in "Ray, Bob": where its two sides together are a known
    name, or are each a single unknown word.
    """
    pieces = [cell] if known.knows(cell) else _BETWEEN_NAMES.split(cell)
    names = []
    for piece in (part for each in pieces for part in _split_at_a_word(each, known)):
        parts = [part.strip() for part in piece.split(",") if not is_blank(part.strip())]
        while parts:
            pair = parts[:2]
            are_lone_words = all(" " not in part and not known.knows(part) for part in pair)
            parts_in_name = 2 if are_lone_words or known.knows(", ".join(pair)) else 1
            names.append(", ".join(parts[:parts_in_name]))
            del parts[:parts_in_name]
    return names


def _split_at_a_word(text: str, known: Directory) -> list[str]:
    """Splits "Ann Lee ja Bob Ray" at a small word that has a known name on each side."""
    for word in re.finditer(r" [^\W\d]{1,3}(?= )", text):
        before = text[: word.start()]
        after = text[word.end() :]
        if known.knows(before.rpartition(",")[2].strip()) and known.knows(after.strip()):
            return [before, after]
    return [text]


def place_test(term: Term) -> Callable[[str], bool]:
    """Makes a test of whether a text is one of the term's places, buildings or rooms."""
    names = {compact(name) for p in term.posts for name in (p.place, p.building, p.room) if name}
    return lambda text: compact(text) in names


def columns_of_names(layout: Layout, known: Directory) -> list[int]:
    """The unused columns that list proctors: by their header, or by holding known full names."""

    def has_known_full_name(cell: str) -> bool:
        return any(" " in name and known.knows(name) for name in names_in(cell, known))

    def holds_names(column: int) -> bool:
        header = layout.stem(column)
        if words.mentions(header, _NOT_PROCTORS):
            return False
        fits = _looks_like_names if _PEOPLE.named_by(header) else has_known_full_name
        return layout.share_that(column, fits) > 0.5

    return list(filter(holds_names, layout.unused_columns))


def is_about_others(layout: Layout, column: int) -> bool:
    """Whether a column's header says that its people are not proctors, as "Lecturer" does."""
    return words.mentions(layout.stem(column), _NOT_PROCTORS)


def roster_layout(sheet: Sheet, choices: Choices, term: Term) -> AvailabilityLayout:
    """The layout of a roster. Only a grid has `whens`, the dates and times in its header."""
    header_only = Choices(header_row=choices.header_row)
    as_list = guess_layout(sheet, MEANINGS, header_only)
    layout = None
    if not as_list.has_any("date", "start", "course") and "date" not in choices.columns.values():
        layout = _grid_layout(sheet, header_only, term)
    layout = layout or _list_layout(as_list, term)
    follow_choices(layout, MEANINGS, choices)
    for column in layout.columns_of("people"):
        for other in set(layout.numbered_like(column)) - set(choices.columns):
            layout.assign(other, "people")
    return layout


def _grid_layout(sheet: Sheet, choices: Choices, term: Term) -> AvailabilityLayout | None:
    """The layout of people or rooms by sittings, or None if the sittings aren't across the top."""
    layout = availability_layout(sheet, choices, term=term)
    if len(layout.whens) < 2:
        return None
    is_place = place_test(term)
    known = Directory(term.proctors)
    beside = [column for column in range(sheet.width) if column not in layout.whens]
    if any(layout.share_that(column, known.knows) > 0.5 for column in layout.columns):
        return layout
    cells = [cell for column in layout.whens for cell in layout.samples(column)]
    with_names = sum(any(map(known.knows, names_in(cell, known))) for cell in cells)
    if 2 * with_names > len(cells) or any(layout.share_that(c, is_place) > 0.5 for c in beside):
        name_columns(
            layout, [m for m in MEANINGS if m.key in ("building", "room", "role")], choices
        )
        _guess_places(layout, term)
    return layout


def _list_layout(by_headers: Layout, term: Term) -> AvailabilityLayout:
    layout = AvailabilityLayout(by_headers.sheet, by_headers.header_row)
    # The columns of people are found again by a stricter test.
    layout.columns = {c: key for c, key in by_headers.columns.items() if key != "people"}
    for column in layout.columns_of("id"):
        if _numbers_the_rows(layout, column):
            layout.assign(column, IGNORE_COLUMN)
    courses = {compact(course) for post in term.posts for course in post.courses}
    guess_from_cells(layout, "course", share_of_cells(lambda cell: compact(cell) in courses))
    timetable_columns.guess_dates_and_starts(layout)
    guess_from_cells(layout, "start", share_of_cells(lambda cell: fold(cell) in words.DAY_PARTS))
    known = Directory(term.proctors)
    is_place = place_test(term)
    for column, header in enumerate(layout.headers):
        if column not in layout.columns and known.knows(header) and not header.isdecimal():
            layout.names_in_header[column] = header
            layout.described[column] = header
    _guess_places(layout, term)
    found = columns_of_names(layout, known)
    named = [c for c in found if _PEOPLE.named_by(layout.stem(c)) or is_place(layout.headers[c])]
    if named and not layout.has_any("id", "surname", "email"):
        # Beside a column of proctors, "Name" may be the exam's, and "Lecturer" is someone else.
        layout.columns = {c: key for c, key in layout.columns.items() if key != "name"}
    if not named and not layout.has_any("id", "name", "surname", "email"):
        # Known names under unknown headers are the proctors only if no other column could be.
        rivals = [c for c in layout.unused_columns if c not in found and has_full_names(layout, c)]
        if not rivals and len({layout.stem(column) for column in found}) == 1:
            named = found
    for column in named:
        layout.assign(column, "people")
    return layout


def _numbers_the_rows(layout: Layout, column: int) -> bool:
    """Whether a column that is headed like "No" counts the rows, and isn't the people's ids."""
    return are_row_numbers(layout.samples(column)) and fold(layout.headers[column]) != "id"


def has_full_names(layout: Layout, column: int) -> bool:
    """Whether most of a column's cells look like people's names, and its header allows proctors."""
    like_a_name = re.compile(r"[^\d@]+ [^\W\da-z][^\d@]*").fullmatch
    share = layout.share_that(column, lambda cell: bool(like_a_name(cell)))
    return share > 0.5 and not is_about_others(layout, column)


def _guess_places(layout: Layout, term: Term) -> None:
    """Finds the columns of the term's buildings and rooms that no header names."""
    buildings = {compact(post.building) for post in term.posts if post.room}
    guess_from_cells(layout, "building", share_of_cells(lambda cell: compact(cell) in buildings))
    guess_from_cells(layout, "room", share_of_cells(place_test(term)))
