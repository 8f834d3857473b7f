"""Writing out a run of days, such as a week's leave, as a list of its days."""

import re
from collections.abc import Collection
from datetime import date

from proctor_local.domain.term import Term
from proctor_local.files.cells.calendar_reader import choose_calendar
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.runs import days_between, find_run
from proctor_local.files.cells.several_days import each_day
from proctor_local.files.report import ReadingReport, Where
from proctor_local.files.tables.layout import Layout, Row


def days_of_run(text: str, term_days: Collection[date] = ()) -> list[str]:
    """A text for each day of "14-16 April" or "14 April to 2 May". Empty for any other text."""
    if re.search(r"\d ?[-–] ?\d", text) and (days := each_day(text)):
        return list(days)
    run = find_run(text)
    return run.days(term_days) if run else []


def write_out_runs(layout: Layout, term: Term, report: ReadingReport) -> None:
    """Writes every day from a row's date to its last day into the cell of its date."""
    (first_column, *_) = layout.columns_of("date")
    (last_column, *_) = layout.columns_of("last_date")
    rows = layout.sheet.rows[layout.header_row :]
    cells = {row[column] for row in rows for column in (first_column, last_column)}
    written = {cell: found for cell in sorted(cells) if (found := find_date(cell))}
    calendar = choose_calendar(written.values(), term.days, layout.year_in_title, report)
    day = {cell: calendar.attempt(found) for cell, found in written.items()}
    for number, row in enumerate(rows, layout.header_row + 1):
        where = Where(layout.sheet.name, number)
        first = row[first_column]
        last = row[last_column] or first
        if first not in day or where in report.choices.skipped:
            continue
        days = days_between(day[first], day.get(last))
        if not days or (last != first and re.search(r"\d", written[last].rest)):
            why = "is not a whole day on or after the first"
            report.faults.append(Row(layout, where, row, {}).fault_at(last_column, last, why).fault)
        elif len(days) > 1:
            row[first_column] = ", ".join(map(date.isoformat, days))
