"""The filled columns that a reading doesn't use, and whether the user must look at them."""

from typing import Any, NamedTuple

from proctor_local.files.reading import Kind, Reading
from proctor_local.files.tables.column_questions import is_about_columns
from proctor_local.files.tables.guessing import are_row_numbers
from proctor_local.files.tables.layout import Layout


class SpareColumns(NamedTuple):
    """The unused columns that may hold something needed, and that the user hasn't set aside."""

    columns: list[int]
    must_be_seen: bool = False
    """Whether Confirm waits for the user to use them or set them aside."""


def spare_columns(kind: Kind, reading: Reading[Any]) -> SpareColumns:
    """The spare columns of a file whose headers aren't understood. Other files have none.

    They must be seen if the file has needed the user's help, because then the guesses are weak.
    """
    report = reading.report
    if not reading.layouts or any(map(is_about_columns, report.unanswered)):
        return SpareColumns([])
    layout = reading.layouts[0]
    if _has_known_headers(kind, layout):
        return SpareColumns([])
    columns = [
        column
        for column in layout.unused_columns
        if column not in report.choices.columns and _may_matter(layout, column)
    ]
    was_answered = any(not question.assumed for question in report.questions.values())
    needed_help = was_answered or bool(report.choices.columns or report.choices.corrections)
    return SpareColumns(columns, must_be_seen=bool(columns) and needed_help)


def _has_known_headers(kind: Kind, layout: Layout) -> bool:
    """Whether most of the columns that are read are headed by a name for their meaning."""
    meanings = {meaning.key: meaning for meaning in kind.meanings}
    headers = layout.headers
    named = [meanings[key].named_by(headers[column]) > 0 for column, key in layout.columns.items()]
    return 2 * sum(named) > len(named) or (not named and bool(layout.described))


def _may_matter(layout: Layout, column: int) -> bool:
    cells = layout.samples(column)
    return bool(cells) and not are_row_numbers(cells) and column not in layout.sheet.hidden_columns
