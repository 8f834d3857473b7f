"""From a grid, a list or a form's export to when each person is free."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from proctor_local.domain.availability import Availability, whole_day
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import long_day, short_day
from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import Calendar, choose_calendar
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.several_days import each_day
from proctor_local.files.cells.times import ClockSpan, read_clocks, read_span, span_of
from proctor_local.files.cells.values import (
    is_blank,
    is_yes_or_no,
    plain_id,
    read_yes_or_no,
    whole_name,
)
from proctor_local.files.cells.when import (
    DayPlan,
    Slot,
    When,
    read_when,
    read_whens,
    span_from,
    span_until,
    start_of,
)
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import column_letter
from proctor_local.files.report import ReadingReport, ValueFault, Where
from proctor_local.files.tables.layout import Layout, Row, RowFault, is_remark, is_units
from proctor_local.files.tables.matching import (
    Directory,
    Identity,
    ask_which_person,
    is_merged_duplicate,
)

_NOT_FREE_WORDS = words.phrases(
    """not available, unavailable, unavailability, not free, cannot, cant, can not, busy, not work,
    indisponible, indisponibilites, pas disponible, nicht verfugbar, no disponible, absence,
    absences, absent, time off, days off, abwesenheit, abwesend, ausencia, ausencias"""
)
# People give reasons for being away, seldom for being free.
_REASON_HEADERS = words.phrases("reason, leave type, type of leave, grund, motif, raison, motivo")
_HOW_TO_SAY_NO = re.compile(
    r"\b(?:blank|empty|no|n) (?:if|when|for|means) (?:\w+ ){0,2}?"
    r"(?:not \w+|unavailable|cannot|cant|busy)"
)
_COMMENT_WORDS = [*words.COMMENTS, "anything else", "other information"]


class _Mark(NamedTuple):
    date: WrittenDate
    slot: Slot
    marked: bool
    date_column: int | None
    """None if the date is in the header."""
    listed: bool = False
    """Whether the slot was named in a cell rather than in the header."""


_MarkedRow = tuple[Row, list[_Mark]]


def read_availability(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> list[Answer]:
    """With no people in the term, the file's own people stand in."""
    _settle_maybes(layouts, report)
    by_person = _marks_by_person(layouts, term, report)
    dates = dict.fromkeys(m.date for rows in by_person.values() for _, marks in rows for m in marks)
    calendar = choose_calendar(dates, term.days, layouts[0].year_in_title, report)
    inverted = _lists_when_not_free(layouts[0], report)

    marked: dict[Proctor, dict[date, set[Slot]]] = {}
    starts: dict[date, set[datetime]] = defaultdict(set)
    for proctor, rows in by_person.items():
        marked[proctor] = defaultdict(set)
        for row, marks in _latest(proctor, rows, report):
            try:
                days = [_day(row, mark, calendar) for mark in marks]
            except RowFault as error:
                report.faults.append(error.fault)
                continue
            report.used.add(row.where)
            for named_day, mark in zip(days, marks, strict=True):
                for day in _days_meant(named_day, term, weekly=layouts[0].weekly):
                    starts[day].update(_starts_named(day, mark, term))
                    marked[proctor][day].update([mark.slot] if mark.marked else [])

    # A list names only the days that someone marked, so it speaks for the whole term.
    listing = not layouts[0].people and not any(
        when.date for layout in layouts for when in layout.whens.values()
    )
    asked = (d for d in term.days if not any(p.not_asked.touches(whole_day(d)) for p in marked))
    covered = sorted({*starts, *(asked if listing else ())})
    _check_days(list(starts), covered, term, report)
    exams = [post.window for post in term.posts]
    plans = {
        d: DayPlan(d, starts[d], term.days.get(d, []), term.settings, exams=exams) for d in covered
    }
    named = tuple(sorted(start for day in covered for start in starts[day]))

    def free(said: dict[date, set[Slot]]) -> Availability:
        read = DayPlan.free_but_for if inverted else DayPlan.free_in
        return Availability.of(w for day in covered for w in read(plans[day], said[day]).windows)

    comments = _comments(by_person, report)
    answers = [
        Answer(proctor, tuple(covered), free(said), named, comment=comments.get(proctor.id, ""))
        for proctor, said in marked.items()
    ]
    always = Availability.of(map(whole_day, {*covered, *term.days}))
    return answers + [
        Answer(proctor, tuple(term.days), always, named, implied=True)
        for proctor in (_never_busy(term, answers, report) if inverted and answers else ())
    ]


def _days_meant(day: date, term: Term, *, weekly: bool) -> list[date]:
    return [each for each in term.days if each.weekday() == day.weekday()] if weekly else [day]


def _never_busy(term: Term, answers: Sequence[Answer], report: ReadingReport) -> list[Proctor]:
    listed_ids = {answer.proctor.id for answer in answers}
    absent = [proctor for proctor in term.by_name if proctor.id not in listed_ids]
    if silent := [proctor for proctor in absent if proctor.availability is None]:
        report.note(f"Not in the list, so free throughout: {listed(p.name for p in silent)}.")
    if answered := [proctor for proctor in absent if proctor.availability is not None]:
        question = f"The list doesn't name {listed(p.name for p in answered)}, who answered before."
        options = {"keep": "Keep their answers", "free": "They are free throughout"}
        if report.ask("others-answered", question, options, "keep") == "free":
            return absent
    return silent


def _settle_maybes(layouts: Sequence[AvailabilityLayout], report: ReadingReport) -> None:
    for layout in layouts:
        answers = [c for c, key in layout.columns.items() if key in ("answer", "times")]
        for row in layout.sheet.rows[layout.header_row :]:
            for column in (*layout.described, *answers):
                if row[column] == "?" or fold(row[column]) in words.MAYBE:
                    options = {"no": "As not free", "yes": "As free"}
                    question = f"Some answers are “{row[column]}”. How do they all count?"
                    row[column] = report.need("maybe", question, options)


def _comments(by_person: dict[Proctor, list[_MarkedRow]], report: ReadingReport) -> dict[str, str]:
    """By person, if they are wanted in the notes."""
    said = {}
    for proctor, rows in by_person.items():
        cells = (row.cells[c] for row, _ in rows for c in _comment_columns(row.layout))
        if text := " ".join(dict.fromkeys(filter(None, cells)))[:1000]:
            said[proctor.id] = text
            report.note(f"{proctor.name} added “{text[:200]}”, which changes nothing here.")
    options = {"no": "Leave them out", "notes": "Add them to each person's notes"}
    return (
        said
        if said and report.ask("comments", "Some answers have comments.", options, "no") == "notes"
        else {}
    )


def _comment_columns(layout: Layout) -> list[int]:
    unused = (
        c
        for c in range(layout.sheet.width)
        if c not in layout.columns and c not in layout.described
    )
    return [c for c in unused if words.mentions(fold(layout.headers[c]), _COMMENT_WORDS)]


def _starts_named(day: date, mark: _Mark, term: Term) -> list[datetime]:
    if not isinstance(mark.slot, ClockSpan) or mark.slot.end is not None:
        return []
    # A list of start times says no to the periods that it leaves out; a grid has a column for each.
    return [start_of(day, mark.slot), *(term.days.get(day, []) if mark.listed else [])]


def _day(row: Row, mark: _Mark, calendar: Calendar) -> date:
    try:
        return calendar.read(mark.date)
    except ValueFault as why:
        if mark.date_column is None:
            raise FileError(f"“{mark.date.text}” in the header {why}.") from why
        raise row.fault_at(mark.date_column, row.cells[mark.date_column], str(why)) from why


def _check_days(named: list[date], covered: list[date], term: Term, report: ReadingReport) -> None:
    if term.days and named and not set(named) & set(term.days):
        theirs, ours = (f"{long_day(min(d))} to {long_day(max(d))}" for d in (named, term.days))
        raise FileError(f"its dates ({theirs}) are not those of this term's exams ({ours}).")
    if missing := [short_day(day) for day in term.days if day not in covered]:
        report.note(f"The file says nothing about {listed(missing)}.")


def _lists_when_not_free(layout: AvailabilityLayout, report: ReadingReport) -> bool:
    heading = fold(" ".join(cell for row in layout.sheet.rows[: layout.header_row] for cell in row))
    default: str | None = "free"
    if words.mentions(_HOW_TO_SAY_NO.sub("", heading), _NOT_FREE_WORDS):
        default = "not-free"
    elif (
        not layout.has("answer")
        and layout.has("date")
        and any(fold(h) in _REASON_HEADERS for h in layout.headers)
    ):
        default = None
    options = {"free": "When people are free", "not-free": "When people are not free"}
    return report.ask("marks", "What does the file show?", options, default) == "not-free"


def _marks_by_person(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> dict[Proctor, list[_MarkedRow]]:
    directory = Directory(term.proctors)
    by_person: dict[Proctor, list[_MarkedRow]] = defaultdict(list)
    people: dict[Identity, Proctor | None] = {}
    for layout in layouts:
        for listed_across, marked in _marks_across(layout, directory, report):
            by_person[listed_across].append(marked)
    for layout in (layout for layout in layouts if not layout.people):
        _insist_on_people_and_dates(layout)
        _note_unread_answers(layout, report)
        for row in layout.rows(report):
            who = Identity.of(row)
            if not any(who) or is_units(row.cells) or (is_remark(row.cells) and len(who.name) > 40):
                report.leave_out(row.where, row.summary, "names nobody")
                continue
            if who not in people:
                people[who] = (
                    _who_is(row, who, directory, report) if term.proctors else _stand_in(who)
                )
            if (proctor := people[who]) is None:
                report.leave_out(row.where, str(who), "not one of this term's proctors")
                continue
            try:
                marks = list(_marks(row, layout))
                by_person[proctor].append((row, marks))
            except RowFault as error:
                report.faults.append(error.fault)
    return by_person


def _insist_on_people_and_dates(layout: AvailabilityLayout) -> None:
    if not layout.has("id", "name", "surname", "first_name", "email"):
        raise FileError("no column of names, ids or e-mail addresses was found.")
    if not (layout.has("date", "times") or layout.whens):
        raise FileError("no dates were found, in the header or in a column.")


def _marks_across(
    layout: AvailabilityLayout, directory: Directory, report: ReadingReport
) -> Iterator[tuple[Proctor, _MarkedRow]]:
    header, people = Row(layout, Where(layout.sheet.name, layout.header_row), [], {}), {}
    for column, name in layout.people.items():
        who = Identity(plain_id(name), whole_name(name), name)
        if proctor := _who_is(header, who, directory, report, key=name):
            people[column] = proctor
        else:
            report.leave_out(header.where, name, "not one of this term's proctors")
    day = None
    for row in layout.rows(report) if layout.people else ():
        when = read_when(" ".join(row.cells[column] for column in layout.columns))
        day = when.date or day
        try:
            if not (when and day) and any(row.cells[column] for column in people):
                raise row.fault("date", "is not a date or a time")
            for column, proctor in people.items():
                yield proctor, (row, list(_cell_marks(row, column, When(day, when.slot))))
        except RowFault as error:
            report.faults.append(error.fault)


def _note_unread_answers(layout: AvailabilityLayout, report: ReadingReport) -> None:
    for column in range(layout.sheet.width):
        unread = not (column in layout.columns or column in layout.whens)
        if unread and layout.share_that(column, is_yes_or_no) > 0.5:
            name = layout.name_of(column)
            report.note(f"The answers under {name} were not used: it names no date and time.")


def _stand_in(who: Identity) -> Proctor:
    return Proctor(Person(who.name, who.email), who.staff_id)


def _who_is(
    row: Row, who: Identity, directory: Directory, report: ReadingReport, key: str = ""
) -> Proctor | None:
    by_id, by_email = directory.with_id(who), directory.with_email(who)
    by_name = directory.with_name(who) or directory.with_initials(who)
    found = by_id or by_email or by_name
    # An id that belongs to one person, beside the name of another, is a slip in one of them.
    rivals = by_name if by_id and by_id[0] not in by_name else []
    if len(found) == 1 and not rivals:
        return found[0]
    among = found + rivals or directory.resembling(who)
    return (
        ask_which_person(row, who, among, "None of these: leave them out", report, key=key)
        if among
        else None
    )


def _marks(row: Row, layout: AvailabilityLayout) -> Iterator[_Mark]:
    date_column = row.columns.get("date")
    in_row = read_when(row["date"])
    if date_column is not None and in_row.date is None:
        raise row.fault("date", "is not a date")
    if in_row.date and (each_day(row["date"]) or find_date(in_row.date.rest)):
        raise row.fault("date", "names several days; give each a row")
    for column, in_header in layout.whens.items():
        yield from _cell_marks(row, column, When(in_header.date or in_row.date, in_header.slot))
    if layout.whens and not layout.has("times"):
        return
    yes = row.read("answer", read_yes_or_no) if layout.has("answer") else True
    if layout.has("times"):
        marks = _cell_marks(row, row.columns["times"], in_row, blank=layout.has("answer"))
        yield from (mark._replace(marked=mark.marked and yes) for mark in marks)
    elif in_row.date:
        yield _Mark(in_row.date, _range_in(row) or in_row.slot, yes, date_column, listed=True)


def _range_in(row: Row) -> ClockSpan | None:
    if is_blank(row["from"]):
        return None if is_blank(row["until"]) else span_until(row.read("until", read_span).start)
    start = row.read("from", read_clocks)
    end = start[1:] if is_blank(row["until"]) else row.read("until", read_clocks)
    span = span_of(start[0], end[0] if end else None)
    return span_from(span.start) if span.end is None and row.layout.has("until") else span


def _cell_marks(row: Row, column: int, context: When, *, blank: bool = False) -> Iterator[_Mark]:
    """A cell says yes or no to its context, or lists the days or times within it."""
    cell, date_column = row.cells[column], row.columns.get("date")
    if is_yes_or_no(cell):
        if context.date:
            yield _Mark(
                context.date, context.slot, read_yes_or_no(cell) if cell else blank, date_column
            )
        elif column in row.layout.described and cell:
            letter, header = column_letter(column), row.layout.described[column]
            raise FileError(f"column {letter} ({header}) has answers, but no date above it.")
        return
    try:
        whens = read_whens(cell)
        if not whens or not all(when.date or context.date for when in whens):
            raise ValueFault("is not a yes or a no" if context.date else "names no date")
    except ValueFault as why:
        raise row.fault_at(column, cell, str(why)) from why
    for when in whens:
        written, slot = when.date or context.date, when.slot or context.slot
        assert written
        yield _Mark(written, slot, True, column if when.date else date_column, bool(when.slot))


def _latest(proctor: Proctor, rows: list[_MarkedRow], report: ReadingReport) -> list[_MarkedRow]:
    """Where a row is a whole answer, a later one replaces it."""
    first = rows[0][0]
    if len(rows) == 1 or (first.layout.has("date") and not first.layout.has("timestamp")):
        return rows
    newest: dict[tuple[str, str, bool], _MarkedRow] = {}
    order = _stamp_order(first.layout)
    for row, marks in sorted(rows, key=lambda entry: _stamp(entry[0]["timestamp"], order)):
        subject = (row.where.sheet, row["date"], is_merged_duplicate(Identity.of(row), proctor))
        if subject in newest:
            earlier = newest[subject][0]
            report.leave_out(earlier.where, str(Identity.of(earlier)), f"replaced by {row.where}")
        newest[subject] = (row, marks)
    return list(newest.values())


def _stamp_order(layout: Layout) -> str:
    """Of day first and month first, the one that reads more answers, and closer together."""
    column = layout.column_of("timestamp")
    cells = [] if column is None else layout.samples(column)

    def badness(order: str) -> tuple[int, timedelta]:
        stamps = [stamp for cell in cells if (stamp := _stamp(cell, order)) > datetime.min]
        return -len(stamps), max(stamps, default=datetime.min) - min(stamps, default=datetime.min)

    return min(("mdy", "dmy"), key=badness)


def _stamp(cell: str, order: str) -> datetime:
    written = find_date(cell)
    day = written and written.read(order, 2000)
    if not written or not day:
        return datetime.min
    found = re.search(r"(\d\d?):(\d\d)(?::(\d\d))? ?(?:([ap])\.? ?m)?", written.rest)
    hour, minute, second = (int(found[i] or 0) if found else 0 for i in (1, 2, 3))
    if found and found[4]:
        hour = hour % 12 + 12 * (found[4] == "p")
    return datetime.combine(day, time()) + timedelta(hours=hour, minutes=minute, seconds=second)
