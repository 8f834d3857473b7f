"""Asking when a grid's columns are, where their headings have words that aren't understood."""

import re
from collections import defaultdict

from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.availability.weekdays import weekday_options, with_dates
from proctor_local.files.cells.when import When, read_when
from proctor_local.files.report import IGNORE_COLUMN, FreeText, ReadingReport
from proctor_local.files.tables import value_types
from proctor_local.files.tables.value_questions import IGNORE, SKIP

# A word, with its number if it has one: "FN", "S1" or "Day 2".
_LABEL = re.compile(r"[^\s()\[\],]+(?: \d(?![\d:.]))?")
# A grid's answers come in at most this many different words.
_MOST_MARKS = 5


def find_undated_grid(layout: AvailabilityLayout, undecided: list[int]) -> None:
    """Adds to the grid the columns of answers whose headings name no date or time.

    Those stand between columns of the grid or, in a sheet with no dates, share a few answers.
    """
    columns = [column for column in undecided if layout.headers[column]]
    if layout.whens:
        columns = [column for column in columns if min(layout.whens) < column < max(layout.whens)]
        known = {cell for column in layout.whens for cell in layout.samples(column)}
        columns = [column for column in columns if known.issuperset(layout.samples(column))]
    elif layout.has_any("date", "times") or layout.names_in_header:
        return
    else:
        marks = {column: set(layout.samples(column)) for column in columns}
        columns = [
            column
            for column in columns
            if len(marks[column]) <= _MOST_MARKS
            and any(marks[column] & marks[other] for other in columns if other != column)
        ]
    for column in columns:
        layout.whens[column] = When(None, None)
        layout.described[column] = layout.headers[column]


def ask_about_headings(layout: AvailabilityLayout, term: Term, report: ReadingReport) -> None:
    """Asks once about each word that tells columns apart, and completes their `whens` from it."""
    labels = {column: _labels_in(layout.described[column]) for column in layout.whens}
    answers = {}
    for columns in _unclear_groups(layout):
        shared = set.intersection(*(set(labels[column]) for column in columns))
        needs_date = layout.whens[columns[0]].date is None
        if not needs_date and all(shared == set(labels[column]) for column in columns):
            for number, column in enumerate(columns, 1):
                labels[column] = [f"column {number} of a day"]
        for column in columns:
            for label in labels[column]:
                if label not in shared or len(columns) == 1:
                    answers[label] = _ask_when(label, term, report, needs_date=needs_date)
    for column, own_labels in labels.items():
        said = [answers.get(label) or IGNORE for label in own_labels]
        if SKIP in said:
            layout.assign(column, IGNORE_COLUMN)
            continue
        for answer in said:
            dated = with_dates(answer, term.days) if answer in weekday_options(term) else answer
            layout.weekly = layout.weekly or dated != answer
            old = layout.whens[column]
            new = read_when(dated)
            layout.whens[column] = (old if old.slot else new)._replace(date=old.date or new.date)


def _labels_in(heading: str) -> list[str]:
    """The words of a heading that are neither its date nor its time."""
    when = read_when(heading)
    parts = value_types.date_and_rest(heading)
    rest = " ".join(parts[1:] if when.date else parts)
    spellings = {fold(label): label for label in _LABEL.findall(heading)}
    labels = [label for label in _LABEL.findall(rest) if fold(label) and not read_when(label)]
    return [spellings.get(fold(label), label) for label in labels]


def _unclear_groups(layout: AvailabilityLayout) -> list[list[int]]:
    """The columns that have no date, and each set of columns that have one date and no time."""
    undated = []
    by_date = defaultdict(list)
    for column, when in layout.whens.items():
        if when.date is None and not layout.has("date"):
            undated.append(column)
        elif when.date and when.slot is None:
            by_date[when.date.readings].append(column)
    groups = [columns for columns in by_date.values() if len(columns) > 1]
    return [undated, *groups] if undated else groups


def _ask_when(label: str, term: Term, report: ReadingReport, *, needs_date: bool) -> str | None:
    options = value_types.sittings_of(term)
    if needs_date:
        options = weekday_options(term) | dict(value_types.date_in(term).options) | options
    options |= {IGNORE: "It says nothing about when", SKIP: "Don't use those columns"}
    typed = FreeText("09:00-12:00", lambda text: bool(read_when(text)))
    question = f"When is “{label}”, in the header?"
    return report.record(report.pose(f"value:heading:{label}", question, options, typed=typed))
