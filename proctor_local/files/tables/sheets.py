"""Choosing which of a workbook's sheets to read."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

from proctor_local.domain.wording.text import counted, fold, listed
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport
from proctor_local.files.tables.layout import Layout

AnyLayout = TypeVar("AnyLayout", bound=Layout)
_ALL_SHEETS = "*"
# Sheets are parts of one table only if they share no more than this part of their subjects.
_MOST_SHARED = 0.2


def choose_sheets(
    layouts: Sequence[AnyLayout],
    is_usable: Callable[[AnyLayout], bool],
    subjects: Callable[[AnyLayout], Sequence[set[str]]],
    report: ReadingReport,
) -> list[str]:
    """Asks which of several sheets to read, and gives their names. Until then, the likeliest.

    The question has a default if only one visible sheet seems to hold this kind of table, or if
    those that do are plainly parts of one table. `subjects` gives what a sheet is about, such as
    its courses and its days. Parts of one table differ in each of those.
    """
    visible = [layout for layout in layouts if not layout.sheet.hidden] or list(layouts)
    usable = list(filter(is_usable, visible))
    tables = [layout for layout in visible if len(layout.sample_rows) > 1]
    headers = [layout.headers for layout in usable if any(layout.headers)]
    likely = [layout for layout in visible if layout in usable or layout.headers in headers]
    likely = likely or tables or visible[:1]
    names = [layout.sheet.name for layout in likely]
    options = {layout.sheet.name: _describe(layout.sheet) for layout in layouts}
    default: str | None = names[0]
    if len(likely) > 1:
        options = {_ALL_SHEETS: f"Together: {listed(names)}", **options}
        default = _ALL_SHEETS if _are_parts_of_one_table(likely, subjects) else None
    answer = report.ask("sheet", "Which sheet should be read?", options, default)
    return names if answer == _ALL_SHEETS else [answer or names[0]]


def choices_for(layout: Layout, first: Layout, choices: Choices) -> Choices:
    """The choices for a sheet that is read together with the `first`, whose columns they name.

    A chosen column is found again by its header, wherever the sheet has it.
    """
    headers = list(map(fold, layout.headers))
    columns = {}
    for column, key in choices.columns.items():
        header = fold(first.headers[column]) if 0 <= column < first.sheet.width else ""
        is_elsewhere = header and headers.count(header) == 1
        columns[headers.index(header) if is_elsewhere else column] = key
    return replace(choices, columns=columns)


def _describe(sheet: Sheet) -> str:
    size = counted(sum(map(any, sheet.rows)), "row")
    return f"{sheet.name} (hidden, {size})" if sheet.hidden else f"{sheet.name} ({size})"


def _are_parts_of_one_table(
    layouts: Sequence[AnyLayout], subjects: Callable[[AnyLayout], Sequence[set[str]]]
) -> bool:
    if len({bool(layout.described) for layout in layouts}) > 1:
        return False  # A list and a grid are two views of the same thing.
    all_subjects = list(map(subjects, layouts))
    if not all(map(any, all_subjects)):
        return False
    return all(
        len(ours & theirs) <= _MOST_SHARED * min(len(ours), len(theirs))
        for one, other in combinations(all_subjects, 2)
        for ours, theirs in zip(one, other, strict=True)
    )
