"""What is asked about a staff list's columns and values before its rows are read."""

from collections.abc import Callable
from dataclasses import replace

from proctor_local.domain.term import Term
from proctor_local.files.cells.values import readable_by
from proctor_local.files.staff.columns import (
    EMAIL_ADDRESS,
    NAME_KEYS,
    could_be_names,
    id_merit,
    name_merit,
)
from proctor_local.files.staff.details import read_shift_limit, read_weekly_hours
from proctor_local.files.staff.rates import read_rate
from proctor_local.files.staff.taking_part import are_yes_or_no, says_whether_active
from proctor_local.files.tables.column_questions import ColumnQuestions
from proctor_local.files.tables.guessing import are_codes, are_wordy
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.matching import IDENTITY_MEANINGS
from proctor_local.files.tables.value_questions import ValueType, words_beside
from proctor_local.files.tables.value_types import YES_OR_NO

_KEYS_OF_FEW_VALUES = ("class", "takes_part", "opted_out", "head", "sae", "carpool")
_LONGEST_YES_OR_NO = 6


def _number_type(key: str, read: Callable[[str], object], example: str, none: str) -> ValueType:
    """The type of a number that a person may not have. `none` is the label for having none."""
    is_number = readable_by(read)
    return ValueType(
        key,
        "What number is “{}”?",
        is_readable=readable_by(lambda cell: [read(cell)]),
        options={"-": none},
        example=example,
        patterns=[words_beside("number", example, is_number, {})],
    )


_TYPES = {
    "head": YES_OR_NO,
    "sae": YES_OR_NO,
    "opted_out": YES_OR_NO,
    "takes_part": replace(YES_OR_NO, key="takes-part", is_readable=says_whether_active),
    "max_shifts": _number_type("shifts", read_shift_limit, "6", "No limit"),
    "max_hours_week": _number_type("hours", read_weekly_hours, "12", "No limit"),
    "hourly_rate": _number_type("rate", read_rate, "17.20", "The usual rate"),
    "email": ValueType(
        "email",
        "Which e-mail address is “{}”?",
        lambda cell: cell == "anonymous" or bool(EMAIL_ADDRESS.fullmatch(cell)),
        {"-": "They have none"},
        example="name@example.org",
    ),
}


def is_usable(layout: Layout) -> bool:
    """Whether a sheet is a table with names."""
    is_a_table = layout.header_row > 0 or len(layout.columns) > 1
    return is_a_table and layout.has_any("name", "surname")


def ask_about_columns(layout: Layout, ask: ColumnQuestions, term: Term) -> None:
    """Asks for the names, and about unused columns that could say something about each person."""
    ask.require(NAME_KEYS, "names", lambda cells: name_merit(cells) + could_be_names(cells))
    if layout.unsure.intersection(layout.columns_of("id")):
        ask.offer(["id"], "staff ids", id_merit, wait=False)
    name_columns = layout.columns_of(*NAME_KEYS)
    if not name_columns:
        return
    if len(name_columns) == 1 and layout.share_that(name_columns[0], _is_one_word) > 0.5:
        _ask_about_rest_of_name(layout, ask)
    header = layout.headers[name_columns[0]]
    is_understood = any(meaning.named_by(header) for meaning in IDENTITY_MEANINGS)
    keys = [key for key in _KEYS_OF_FEW_VALUES if not layout.has(key)]
    for column in ask.undecided if keys else ():
        cells = layout.samples(column)
        distinct = set(cells)
        if are_yes_or_no(cells) or not (are_codes(cells) and are_wordy(cells)):
            continue
        if 1 < len(distinct) < len(cells):
            like_yes_or_no = len(distinct) == 2 and max(map(len, distinct)) <= _LONGEST_YES_OR_NO
            ask.what_is(column, keys, wait=like_yes_or_no and not is_understood)


def value_types(layout: Layout, term: Term) -> dict[int, ValueType]:
    """The type of each column. The words for classes are asked about as the rows are read."""
    return {column: _TYPES[key] for column, key in layout.columns.items() if key in _TYPES}


def _is_one_word(cell: str) -> bool:
    return " " not in cell


def _ask_about_rest_of_name(layout: Layout, ask: ColumnQuestions) -> None:
    """Asks whether a column beside names of one word holds the other part of each name."""
    (named,) = layout.columns_of(*NAME_KEYS)
    keys = [key for key in ("surname", "first_name", "prefix") if not layout.has(key)]
    for column in ask.undecided:
        if abs(column - named) == 1 and are_wordy(layout.samples(column)):
            ask.what_is(column, keys)
