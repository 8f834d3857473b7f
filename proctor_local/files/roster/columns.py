"""What the columns of a roster mean: a list of rooms with names, or a grid of people by periods."""

import re

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.columns import AvailabilityLayout, availability_layout
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_blank
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.layout import Layout, Meaning, guess_layout
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory
from proctor_local.files.timetable import columns as timetable_columns

_POST_KEYS = ("date", "start", "building", "room", "role", "course")
_BETWEEN = re.compile(r"[;/&+|\n]| (?:and|et|und|y) ")
_PEOPLE = Meaning(
    "people",
    "Proctors' names",
    """proctors, invigilators, proctor, invigilator, names!, staff, supervisor, supervisors, chief,
    head, assistant, assistants, inv, surveillant, surveillants, aufsicht, aufsichten, vigilante,
    vigilantes""",
    lambda cell: bool(re.search(r"[^\W\d]{2}", cell)) and "@" not in cell,
    several=True,
)
MEANINGS = (
    *IDENTITY_MEANINGS,
    _PEOPLE,
    *(m for m in timetable_columns.MEANINGS if m.key in _POST_KEYS),
)


def names_in(cell: str, known: Directory) -> list[str]:
    """A comma may part two people, or a surname from a first name."""
    names = []
    for piece in [cell] if known.knows(cell) else _BETWEEN.split(cell):
        parts = [part.strip() for part in piece.split(",") if not is_blank(part.strip())]
        while parts:
            pair = ", ".join(parts[:2])
            halves = all(" " not in part and not known.knows(part) for part in parts[:2])
            taken = 2 if halves or known.knows(pair) else 1
            names.append(", ".join(parts[:taken]))
            del parts[:taken]
    return names


def columns_of_names(layout: Layout, known: Directory) -> list[int]:
    """Among the unread columns: those that are headed as people, or that hold the term's."""

    def holds_names(column: int) -> bool:
        header = re.sub(r"\d+", " ", layout.headers[column])
        if fold(header) and words.mentions(fold(header), _NOT_PROCTORS):
            return False
        if _PEOPLE.named_by(header):
            return layout.share_that(column, _PEOPLE.fits or bool) > 0.5
        named = layout.share_that(
            column, lambda c: any(" " in n and known.knows(n) for n in names_in(c, known))
        )
        return named > 0.5

    return [c for c in range(layout.sheet.width) if c not in layout.columns and holds_names(c)]


_NOT_PROCTORS = words.phrases("lecturer, instructor, examiner, teacher, coordinator, phone, class")


def roster_layout(sheet: Sheet, choices: Choices, term: Term) -> AvailabilityLayout:
    listing = guess_layout(sheet, MEANINGS, choices)
    if not listing.has("date", "start", "course"):
        grid = availability_layout(sheet, choices, term=term)
        if len(grid.whens) > 1:
            return grid
        listing = timetable_columns.timetable_layout(sheet, choices)
    columns = {
        c: key for c, key in listing.columns.items() if key != "people" or c in choices.columns
    }
    layout = AvailabilityLayout(sheet, listing.header_row, columns)
    named = (
        c for c in columns_of_names(layout, Directory(term.proctors)) if c not in choices.columns
    )
    layout.columns |= dict.fromkeys(named, "people")
    if layout.has("name") and not layout.has("id", "email", "surname"):
        layout.columns = {
            c: "people" if key == "name" else key for c, key in layout.columns.items()
        }
    return layout
