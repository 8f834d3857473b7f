"""Answers such as "maybe" or "if need be", which are neither a yes nor a no."""

from collections.abc import Sequence

from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_yes_or_no
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout

_OPTIONS = {"if-needed": "As free only if needed", "no": "As not free", "yes": "As free"}


def is_maybe(cell: str) -> bool:
    """Whether a cell holds an answer between yes and no, such as "maybe" or a question mark."""
    return cell == "?" or fold(cell) in words.MAYBE


def is_answer(cell: str) -> bool:
    """Whether a cell holds a yes, a no or a maybe. An empty cell does: it is a no."""
    return is_yes_or_no(cell) or is_maybe(cell)


def replace_maybes(
    layouts: Sequence[Layout], report: ReadingReport, *, lists_absences: bool
) -> None:
    """Asks once how all maybes count, and writes "yes", "no" or "if needed" into their cells.

    If every maybe is in the words of the clean files, they count as "if needed" by default. For
    other words, `AnswerNeeded` is raised until the user answers.
    """
    maybes = [
        (row, column)
        for layout in layouts
        for row in layout.sheet.rows[layout.header_row :]
        for column in (*layout.described, *layout.columns_of("answer", "times"))
        if is_maybe(row[column])
    ]
    if not maybes:
        return
    spellings = {fold(row[column]): f"“{row[column]}”" for row, column in maybes}
    question = f"Some answers are {listed(spellings.values())}. How do they all count?"
    is_plain = all(word in words.ONLY_IF_NEEDED for word in spellings)
    option = report.need("maybe", question, _OPTIONS, "if-needed" if is_plain else None)
    for row, column in maybes:
        row[column] = _cell_for(option, lists_absences=lists_absences)


def _cell_for(option: str, *, lists_absences: bool) -> str:
    """The cell that says what one of `_OPTIONS` says. In a file of absences, "yes" is not free."""
    if option == "if-needed":
        return words.IF_NEEDED
    is_free = option == "yes"
    if lists_absences:
        return "no" if is_free else "yes"
    return "yes" if is_free else "no"
