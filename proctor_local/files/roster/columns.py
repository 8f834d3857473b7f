"""Guessing what a roster's columns mean: a list of rooms with names, or people by periods."""

import re

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.columns import AvailabilityLayout, availability_layout
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_blank
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.guessing import guess_layout
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory
from proctor_local.files.timetable import columns as timetable_columns

_POST_KEYS = ("date", "start", "building", "room", "role", "course")
_BETWEEN_NAMES = re.compile(r"[;/&+|\n]| (?:and|et|und|y) ")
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
    for piece in pieces:
        parts = [part.strip() for part in piece.split(",") if not is_blank(part.strip())]
        while parts:
            pair = parts[:2]
            are_lone_words = all(" " not in part and not known.knows(part) for part in pair)
            parts_in_name = 2 if are_lone_words or known.knows(", ".join(pair)) else 1
            names.append(", ".join(parts[:parts_in_name]))
            del parts[:parts_in_name]
    return names


def columns_of_names(layout: Layout, known: Directory) -> list[int]:
    """The unused columns that list proctors: by their header, or by holding known full names."""

    def has_known_full_name(cell: str) -> bool:
        return any(" " in name and known.knows(name) for name in names_in(cell, known))

    def holds_names(column: int) -> bool:
        header = re.sub(r"\d+", " ", layout.headers[column])  # "Proctor 1", "Proctor 2"
        if words.mentions(fold(header), _NOT_PROCTORS):
            return False
        fits = _looks_like_names if _PEOPLE.named_by(header) else has_known_full_name
        return layout.share_that(column, fits) > 0.5

    return list(filter(holds_names, layout.unused_columns))


def roster_layout(sheet: Sheet, choices: Choices, term: Term) -> AvailabilityLayout:
    """The layout of a roster. Only a grid has `whens`, the dates and times in its header."""
    as_list = guess_layout(sheet, MEANINGS, choices)
    if not as_list.has_any("date", "start", "course"):
        as_grid = availability_layout(sheet, choices, term=term)
        if len(as_grid.whens) > 1:
            return as_grid
        as_list = timetable_columns.timetable_layout(sheet, choices)
    layout = AvailabilityLayout(sheet, as_list.header_row)
    # The guessed columns of people are dropped, to be found again by the stricter test below.
    for column, key in as_list.columns.items():
        if key != "people" or column in choices.columns:
            layout.columns[column] = key
    for column in columns_of_names(layout, Directory(term.proctors)):
        if column not in choices.columns:
            layout.columns[column] = "people"
    # With no id, address or surname beside it, a cell under "Name" may list several people.
    if not layout.has_any("id", "email", "surname"):
        layout.columns |= dict.fromkeys(layout.columns_of("name"), "people")
    return layout
