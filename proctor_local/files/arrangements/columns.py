"""Guessing what the columns of a list of special arrangements mean."""

import re

from proctor_local.domain.edits.arrangements import main_exam_lengths
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact
from proctor_local.files.arrangements import own_rooms
from proctor_local.files.arrangements.extra_time import is_about_time
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_yes_or_no
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.guessing import (
    guess_from_cells,
    guess_layout,
    share_of_cells,
    variety,
)
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.timetable import columns as timetable_columns

SUPPORT_ROLES = words.phrases(
    "scribe, reader, prompter, amanuensis, interpreter, note taker, signer"
)
"""The helpers for whom a seat is kept, even if no proctor has the word as a tag."""

_LIKE_EXTRA_TIME = re.compile(r"\d ?(?:%|x\b|min)")
_LIKE_A_ROOM = re.compile(
    r"(?!student|candidate|year|level)(?:[^\W\d]{2,}[ .-]+)+[A-Z]?\d{1,4}\b", re.IGNORECASE
)
_SHORT_TIME = re.compile(r"[1-5]?\d ?(?:%|min)")
_TIME_IN_NOTES = re.compile(r"\b(?:extra time|rest breaks?)\b", re.IGNORECASE)
_MAY_BE_A_NAME = re.compile(r"^\w{1,8}$|\bAl(?:one|leine?)\b")

MEANINGS = (
    *(m for m in timetable_columns.MEANINGS if m.key in ("course", "building", "room")),
    Meaning(
        "extra",
        "Extra time",
        """extra time, additional time, extended time, time extension, extension, extra, multiplier,
        time allowance, allowance, time!, temps supplementaire, zeitzuschlag, tiempo adicional""",
    ),
    Meaning(
        "breaks",
        "Rest breaks",
        """rest breaks, rest break, breaks, break, rest time, rest periods, rest!, stop the clock,
        pauses, pause, pausen, descansos, descanso""",
        several=True,
    ),
    Meaning(
        "own_room",
        "Own room",
        """own room, separate room, private room, individual room, single room, room alone, alone,
        sole occupancy, salle individuelle, salle seule, einzelraum, eigener raum,
        aula individual""",
        fits=own_rooms.is_answer_about_own_room,
        several=True,
    ),
    Meaning(
        "support",
        "Support",
        """support, needs, need, assistance, accommodation, accommodations, arrangement,
        arrangements, adjustments, provision, requirements, other!, helper"""
        + ", "
        + ", ".join(SUPPORT_ROLES),
        several=True,
    ),
)


def arrangements_layout(sheet: Sheet, choices: Choices, term: Term) -> Layout:
    """The layout of a list of special arrangements: by its headers first, and then by its cells."""
    layout = guess_layout(sheet, MEANINGS, choices)
    courses = main_exam_lengths(term.posts)
    guess_from_cells(
        layout, "course", share_of_cells(lambda cell: compact(cell) in courses), choices
    )
    _find_columns_about_rooms(layout, choices)
    _find_support_in_other_columns(layout, choices)
    guess_from_cells(layout, "extra", share_of_cells(_LIKE_EXTRA_TIME.search), choices)
    return layout


def _find_columns_about_rooms(layout: Layout, choices: Choices) -> None:
    """Takes a column of yes and no whose header speaks of a room to say who needs their own."""
    for column in (*layout.columns_of("room", "building"), *layout.unused_columns):
        is_about_rooms = column in layout.columns or own_rooms.mentions_a_room(
            layout.headers[column]
        )
        if column not in choices.columns and is_about_rooms and _holds_yes_or_no(layout, column):
            layout.columns[column] = "own_room"


def _find_support_in_other_columns(layout: Layout, choices: Choices) -> None:
    """Takes a column, such as of notes, for support if it speaks of own rooms or of time."""
    for column in layout.unused_columns:
        cells = {row[column] for row in layout.sheet.rows[layout.header_row :]}
        if column not in choices.columns and any(map(_is_like_support, cells)):
            layout.columns[column] = "support"


def _is_like_support(cell: str) -> bool:
    # A word alone, such as "Rest" or "Solo", may be a student's name.
    if _TIME_IN_NOTES.search(cell):
        return True
    return own_rooms.mentions_own_room(cell) and not _MAY_BE_A_NAME.search(cell)


def _holds_yes_or_no(layout: Layout, column: int) -> bool:
    """Whether a column has only words or marks for yes and no. Rooms 1 and 0 don't count."""
    cells = layout.samples(column)
    return all(map(is_yes_or_no, cells)) and not all(map(str.isdecimal, cells))


def ask_about_columns(layout: Layout, ask: ColumnQuestions, term: Term) -> None:
    """Asks for the courses if they weren't found, and about unused columns that may matter."""
    ask.require(["course"], "courses", variety)
    if not states_time(layout) and "no-extra" not in ask.report.choices.answers:
        ask.offer(["extra"], "extra time", share_of_cells(re.compile(r"\d").search))
    ask.offer(["room", "building"], "rooms", _merit_as_rooms)
    for column in ask.undecided:
        if _holds_yes_or_no(layout, column):
            ask.what_is(column, ["own_room", "breaks", "support"], wait=False)
        elif layout.share_that(column, _is_short_time) > 1 / 2:
            ask.what_is(column, ["breaks"])


def states_time(layout: Layout) -> bool:
    """Whether a list gives extra time or rest breaks in any of its columns."""
    support = (cell for column in layout.columns_of("support") for cell in layout.samples(column))
    return layout.has_any("extra", "breaks") or any(map(is_about_time, support))


def _merit_as_rooms(cells: list[str]) -> float:
    """The share of cells that are like "Library 2", or 0 if that is less than half."""
    share = share_of_cells(_LIKE_A_ROOM.match)(cells)
    return share if share >= 1 / 2 else 0


def _is_short_time(cell: str) -> bool:
    return bool(_SHORT_TIME.match(cell))
