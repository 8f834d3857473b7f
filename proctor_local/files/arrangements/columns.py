"""Guessing what the columns of a list of special arrangements mean."""

import re

from proctor_local.domain.edits.arrangements import main_exam_lengths
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact
from proctor_local.files.cells import words
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices
from proctor_local.files.tables.guessing import guess_from_cells, guess_layout, share_of_cells
from proctor_local.files.tables.layout import Layout, Meaning
from proctor_local.files.timetable import columns as timetable_columns

SUPPORT_ROLES = words.phrases(
    "scribe, reader, prompter, amanuensis, interpreter, note taker, signer"
)
"""The helpers for whom a seat is kept, even if no proctor has the word as a tag."""

_LIKE_EXTRA_TIME = re.compile(r"\d ?(?:%|x\b|min)")

MEANINGS = (
    *(m for m in timetable_columns.MEANINGS if m.key in ("course", "building", "room")),
    Meaning(
        "extra",
        "Extra time",
        """extra time, additional time, extended time, time extension, extension, extra, multiplier,
        time allowance, allowance, time!, temps supplementaire, zeitzuschlag, tiempo adicional""",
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
    guess_from_cells(layout, "extra", share_of_cells(_LIKE_EXTRA_TIME.search), choices)
    return layout
