"""Keeping only a person's latest answer, where they have filled in a form more than once."""

import re
from datetime import datetime, time, timedelta

from proctor_local.domain.people import Proctor
from proctor_local.files.availability.ticks import TickedRow
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import hour_of_day
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout
from proctor_local.files.tables.matching import Identity, is_merged_duplicate

_TIME = re.compile(
    r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))? ?(?:(?P<half>[ap])\.? ?m)?"
)
# Timestamps are only compared with each other, so any leap year does for those with no year.
_ANY_LEAP_YEAR = 2000


def without_replaced_rows(
    proctor: Proctor, rows: list[TickedRow], report: ReadingReport
) -> list[TickedRow]:
    """A person's rows, without those that a later row replaces. The report lists the replaced.

    Later means by timestamp, or else further down. A row replaces another only on the same sheet
    and for the same date, and a merged duplicate's row doesn't replace the person's own. In a list
    of dates without timestamps, all rows count.
    """
    layout = rows[0].row.layout
    if len(rows) == 1 or (layout.has("date") and not layout.has("timestamp")):
        return rows
    order = _timestamp_order(layout)
    latest: dict[tuple[str, str, bool], TickedRow] = {}
    for ticked in sorted(rows, key=lambda each: _read_timestamp(each.row["timestamp"], order)):
        row = ticked.row
        subject = (row.where.sheet, row["date"], is_merged_duplicate(Identity.of(row), proctor))
        if subject in latest:
            earlier = latest[subject].row
            report.leave_out(earlier.where, str(Identity.of(earlier)), f"replaced by {row.where}")
        latest[subject] = ticked
    return list(latest.values())


def _timestamp_order(layout: Layout) -> str:
    """Gives "mdy" or "dmy": the one that reads more timestamps, or else puts them closer."""
    column = layout.column_of("timestamp")
    cells = [] if column is None else layout.samples(column)

    def unreadable_and_spread(order: str) -> tuple[int, timedelta]:
        stamps = [_read_timestamp(cell, order) for cell in cells]
        readable = [stamp for stamp in stamps if stamp > datetime.min]
        spread = max(readable) - min(readable) if readable else timedelta()
        return len(stamps) - len(readable), spread

    return min(("mdy", "dmy"), key=unreadable_and_spread)


def _read_timestamp(cell: str, order: str) -> datetime:
    """The moment in a cell, to the second, or `datetime.min` if the cell has no date."""
    written = find_date(cell)
    day = written.read(order, _ANY_LEAP_YEAR) if written else None
    if written is None or day is None:
        return datetime.min
    midnight = datetime.combine(day, time())
    found = _TIME.search(written.rest)
    if not found:
        return midnight
    hours = int(found["hour"])
    if found["half"]:
        hours = hour_of_day(hours, found["half"])
    seconds = int(found["second"] or 0)
    return midnight + timedelta(hours=hours, minutes=int(found["minute"]), seconds=seconds)
