"""Reading the cells of an availability file as ticks.

A tick is a yes, a no or an "if needed" to one slot on one date. A slot is a time within a day: the
whole day, a part of it, a start time or a range.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from enum import IntEnum
from typing import NamedTuple

from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.settings import DayPart
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.availability.maybes import is_answer
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.several_days import each_day
from proctor_local.files.cells.times import ClockSpan, read_clocks, read_span, span_of
from proctor_local.files.cells.values import is_blank, read_yes_or_no
from proctor_local.files.cells.when import (
    Slot,
    When,
    hours_within,
    items_of,
    read_when,
    read_whens,
    span_from,
    span_until,
    unknown_words_after_date,
)
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.report import ReadingReport, ValueFault, Where
from proctor_local.files.tables.layout import Row, RowFault, is_lone_text, is_row_of_units
from proctor_local.files.tables.matching import NOT_A_PROCTOR, Directory, Identity, identify

_NONE_OF_THESE = "Nobody in this term: leave them out"
_TIME_KEYS = ("times", "from", "until")
# A row's only text is a footnote if it is longer than this, and otherwise a name with no ticks.
_LONGEST_LONE_NAME = 40


class Mark(IntEnum):
    """What a cell says about a slot, weakest first. In a file of absences, `YES` means not free."""

    NO = 0
    IF_NEEDED = 1
    YES = 2


class Tick(NamedTuple):
    """One person's mark for one slot on one date."""

    date: WrittenDate
    slot: Slot
    mark: Mark
    date_column: int | None
    """For reporting a bad date: the column whose cell holds it, or None if the header does."""
    rules_out_other_starts: bool = False
    """Whether a slot that is only a start time also says no to the day's other start times.

    It does if the slot is written in the person's own row, and not in a header above everyone.
    """
    hours: ClockSpan | None = None
    """The hours that are given with a slot that is a part of the day."""


class TickedRow(NamedTuple):
    """A row, and the ticks that it holds for one person."""

    row: Row
    ticks: list[Tick]


def read_ticks(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> dict[Proctor, list[TickedRow]]:
    """Each person's rows, with their ticks.

    If the term has no people, a new proctor is created for each person whom the file names.
    That happens only with a row for each person: people in a header are recognised by known names.
    """
    directory = Directory(term.proctors)
    by_person: dict[Proctor, list[TickedRow]] = defaultdict(list)
    for layout in layouts:
        if layout.names_in_header:
            for proctor, ticked in _read_people_across(layout, directory, report):
                by_person[proctor].append(ticked)

    identified: dict[Identity, Proctor | None] = {}

    def find_proctor(row: Row, who: Identity) -> Proctor | None:
        """Identifies each person only once, however many rows they have."""
        if who not in identified:
            if term.proctors:
                identified[who] = identify(row, who, directory, _NONE_OF_THESE, report)
            else:
                identified[who] = Proctor(Person(who.name, who.email), who.staff_id)
        return identified[who]

    for layout in layouts:
        if not layout.names_in_header:
            for proctor, ticked in _read_people_down(layout, find_proctor, report):
                by_person[proctor].append(ticked)
    return by_person


def _read_people_across(
    layout: AvailabilityLayout, directory: Directory, report: ReadingReport
) -> Iterator[tuple[Proctor, TickedRow]]:
    """Reads a sheet with a column for each person, and a row for each date or time."""
    header = Row(layout, Where(layout.sheet.name, layout.header_row), [], {})
    proctors_by_column = {}
    for column, name in layout.names_in_header.items():
        who = Identity.of_cell(name)
        if proctor := identify(header, who, directory, _NONE_OF_THESE, report, key=name):
            proctors_by_column[column] = proctor
        else:
            report.leave_out(header.where, name, NOT_A_PROCTOR)
    day = None
    for row in layout.rows(report):
        # In this layout, the only columns with a meaning are those of the date and the time.
        times = "-".join(filter(None, (row.cells[c] for c in layout.columns_of(*_TIME_KEYS))))
        when = read_when(f"{row['date']} {times}")
        day = when.date or day  # A date holds for the rows below it that have only a time.
        try:
            has_answers = any(row.cells[column] for column in proctors_by_column)
            if has_answers:
                _check_day_and_time(row, is_placed=bool(when and day))
            for column, proctor in proctors_by_column.items():
                yield proctor, TickedRow(row, _ticks_in_cell(row, column, when._replace(date=day)))
        except RowFault as error:
            report.faults.append(error.fault)


def _check_day_and_time(row: Row, *, is_placed: bool) -> None:
    """Raises `RowFault` unless all that stands beside a row of answers is understood."""
    if row["times"] and not read_when(row["times"]) and not words.YES_OR_NO.get(fold(row["times"])):
        raise row.fault("times", "is not a time of day")
    is_unread = row["date"] and (
        not read_when(row["date"]) or unknown_words_after_date(row["date"])
    )
    if is_unread or not is_placed:
        raise row.fault("date", "is not a date or a time")


def _read_people_down(
    layout: AvailabilityLayout,
    find_proctor: Callable[[Row, Identity], Proctor | None],
    report: ReadingReport,
) -> Iterator[tuple[Proctor, TickedRow]]:
    """Reads a sheet in which each row is about one person."""
    _note_unread_answers(layout, report)
    for row in layout.rows(report):
        who = Identity.of(row)
        is_footnote = len(who.name) > _LONGEST_LONE_NAME and is_lone_text(row.cells)
        if not any(who) or is_row_of_units(row.cells) or is_footnote:
            report.leave_out(row.where, row.summary, "names nobody")
            continue
        proctor = find_proctor(row, who)
        if proctor is None:
            report.leave_out(row.where, str(who), NOT_A_PROCTOR)
            continue
        try:
            yield proctor, TickedRow(row, _ticks_in_row(row, layout))
        except RowFault as error:
            report.faults.append(error.fault)


def _note_unread_answers(layout: AvailabilityLayout, report: ReadingReport) -> None:
    for column in layout.unused_columns:
        if layout.share_that(column, is_answer) > 0.5:
            name = layout.name_of(column)
            report.note(f"The answers under {name} were not used: it names no date and time.")


def _ticks_in_row(row: Row, layout: AvailabilityLayout) -> list[Tick]:
    """The ticks of one person's row.

    They come from the cells under dated or timed headers (`layout.whens`), together with any list
    of times. A row with neither gives a tick for each date in its date cell.
    """
    days = items_of(row["date"])
    if sum(find_date(day) is not None for day in days) == len(days) > 1:
        copies = (replace(row, supplied={"date": day}) for day in days)
        return [tick for copy in copies for tick in _ticks_in_row(copy, layout)]
    row_when = _read_date_cell(row)
    ticks = []
    for column, in_header in layout.whens.items():
        ticks += _ticks_in_cell(
            row, column, in_header._replace(date=in_header.date or row_when.date)
        )
    if layout.whens and not layout.has("times"):
        return ticks

    has_answer = layout.has("answer")
    row_mark = row.read("answer", _read_mark) if has_answer else Mark.YES
    if layout.has("times") and (layout.has("from") or not row["until"]):
        # Beside a column of yes or no, an empty list of times stands for the whole day.
        if_empty = Mark.YES if has_answer else Mark.NO
        listed = _ticks_in_cell(row, row.columns["times"], row_when, if_empty=if_empty)
        ticks += [tick._replace(mark=min(tick.mark, row_mark)) for tick in listed]
    elif row_when.date:
        slot = _span_in_row(row) or row_when.slot
        date_column = row.columns.get("date")
        tick = Tick(row_when.date, slot, row_mark, date_column, rules_out_other_starts=True)
        ticks.append(tick._replace(hours=row_when.hours))
    return ticks


def _read_mark(cell: str) -> Mark:
    """Reads a yes, a no, or the "if needed" that `replace_maybes` wrote in place of a maybe."""
    if cell == words.IF_NEEDED:
        return Mark.IF_NEEDED
    return Mark.YES if read_yes_or_no(cell) else Mark.NO


def _read_date_cell(row: Row) -> When:
    """The one date, and any slot, in a row's date cell. Empty if the table has no such column."""
    when = read_when(row["date"])
    if "date" in row.columns and when.date is None:
        raise row.fault("date", "is not a date")
    if when.date and (each_day(row["date"]) or find_date(when.date.rest)):
        raise row.fault("date", "names several days; give each a row")
    if unknown_words_after_date(row["date"]) and not row.layout.has_any(*_TIME_KEYS):
        raise row.fault("date", "has words after its date that aren't a time of day")
    return when


def _span_in_row(row: Row) -> ClockSpan | None:
    """The span in a row's "from" and "until" cells, or None if both are empty.

    One empty cell stands for that end of the day. In a table with no "until" column, the span may
    be only a start.
    """
    has_until = not is_blank(row["until"])
    from_key = "from" if "from" in row.columns else "times"
    if is_blank(row[from_key]):
        return span_until(row.read("until", read_span).start) if has_until else None
    start, *ends = row.read(from_key, read_clocks)
    if has_until:
        ends = list(row.read("until", read_clocks))
    span = span_of(start, ends[0] if ends else None)
    if span.end is None and row.layout.has("until"):
        return span_from(span.start)
    return span


def _ticks_in_cell(row: Row, column: int, context: When, *, if_empty: Mark = Mark.NO) -> list[Tick]:
    """The ticks of one cell. `context` is the date and slot that its header and its row name.

    The cell either holds a mark for its context, or lists days or times, each of which is a yes.
    An empty cell has the mark `if_empty`.
    """
    cell = row.cells[column]
    if not is_answer(cell):
        return _listed_ticks(row, column, context)
    if context.date:
        mark = _read_mark(cell) if cell else if_empty
        return [
            Tick(context.date, context.slot, mark, row.columns.get("date"), hours=context.hours)
        ]
    grid_headers = row.layout.described
    if cell and column in grid_headers:
        name = f"column {column_letter(column)} ({grid_headers[column]})"
        raise FileError(f"{name} has answers, but no date above it.")
    return []


def _listed_ticks(row: Row, column: int, context: When) -> list[Tick]:
    cell = row.cells[column]
    if words.mentions(fold(cell), words.MAYBE):
        why_not = "mixes a “maybe” or an “if needed” with other words; give it a cell of its own"
        raise row.fault_at(column, cell, why_not)
    try:
        whens = read_whens(cell)
    except ValueFault as why:
        raise row.fault_at(column, cell, str(why)) from why
    if not whens:
        why_not = "is not a yes or a no" if context.date else "names no date"
        raise row.fault_at(column, cell, why_not)
    ticks = []
    for when in whens:
        written = when.date or context.date
        if written is None:
            raise row.fault_at(column, cell, "names no date")
        date_column = column if when.date else row.columns.get("date")
        _, slot, hours = _within_heading(when, context)
        ticks.append(
            Tick(
                written,
                slot,
                Mark.YES,
                date_column=date_column,
                rules_out_other_starts=bool(when.slot),
                hours=hours,
            )
        )
    return ticks


def _within_heading(when: When, heading: When) -> When:
    """What a cell says, given its heading: "until 15:00" under "Afternoon" is no yes to 09:00."""
    span = when.slot
    if span is None:
        return heading
    if not isinstance(span, ClockSpan) or span.end is None:
        return when
    has_no_start = span == span_until(span.end)
    has_no_end = span == span_from(span.start)
    limits = heading.hours or heading.slot
    if isinstance(limits, DayPart) and (has_no_start or has_no_end):
        if hours := hours_within(limits, span):
            return When(when.date, limits, hours)
    elif isinstance(limits, ClockSpan) and has_no_start and limits.start < span.end:
        return When(when.date, ClockSpan(limits.start, span.end))
    elif isinstance(limits, ClockSpan) and has_no_end and span.start < (limits.end or 0):
        return When(when.date, ClockSpan(span.start, limits.end))
    return when
