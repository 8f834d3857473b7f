"""Reading a grid, a list or a form's export as each person's answer about when they are free.

A slot is a time within a day: the whole day, a part of it, a start time or a range. A tick is one
person's yes, no or "if needed" to one slot on one date. A yes means free, except in a file of
absences, where it means not free.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, datetime, timedelta

from proctor_local.domain.availability import (
    ALWAYS,
    Availability,
    Offer,
    Window,
    answer_windows,
    whole_day,
)
from proctor_local.domain.exam_days import ExamDays
from proctor_local.domain.people import Proctor
from proctor_local.domain.statements import Statements
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import fold, listed
from proctor_local.files.availability.absences import ask_if_lists_absences, settle_empty_times
from proctor_local.files.availability.answers import Answer
from proctor_local.files.availability.columns import AvailabilityLayout
from proctor_local.files.availability.grid import NOT_ASKED_COLUMN
from proctor_local.files.availability.latest import without_replaced_rows
from proctor_local.files.availability.maybes import replace_maybes
from proctor_local.files.availability.stating import Form, TicksByDay
from proctor_local.files.availability.ticks import Tick, TickedRow, read_ticks
from proctor_local.files.availability.weekdays import give_weekdays_dates
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import (
    Calendar,
    choose_calendar,
    insist_on_days_of_term,
)
from proctor_local.files.cells.times import ClockSpan
from proctor_local.files.cells.when import start_of
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.tables.layout import Layout, Row, RowFault
from proctor_local.files.tables.matching import Directory

_COMMENT_WORDS = [*words.COMMENTS, "anything else", "other information"]
_LONGEST_COMMENT = 1000
_LONGEST_COMMENT_QUOTED = 200

_WEEK = 7


@dataclass
class _TickedSlots:
    """A file's ticks, with their dates worked out."""

    by_person: dict[Proctor, dict[date, list[Tick]]] = field(default_factory=dict)
    starts: dict[date, set[datetime]] = field(default_factory=lambda: defaultdict(set))
    """For every day that the file names, the start times that it names, if any."""


def read_availability(
    layouts: Sequence[AvailabilityLayout], term: Term, report: ReadingReport
) -> list[Answer]:
    """An answer for each person in the file. `layouts` has a layout for each sheet.

    If the term has no people, a new proctor is created for each person whom the file names. A file
    of absences also gives an implied answer of "always free" for those whom it doesn't name; for
    any who answered before, only if the user says so.
    """
    for layout in layouts:
        # The user's answers may have turned unknown words into weekdays.
        layout.weekly |= give_weekdays_dates(layout.sheet, term.days, Directory(term.proctors))
    lists_absences = ask_if_lists_absences(layouts[0], report)
    for layout in layouts:
        settle_empty_times(layout, report, lists_absences=lists_absences)
    replace_maybes(layouts, report, lists_absences=lists_absences)
    rows_by_person = read_ticks(layouts, term, report)
    all_rows = [ticked for rows in rows_by_person.values() for ticked in rows]
    dates = dict.fromkeys(tick.date for ticked in all_rows for tick in ticked.ticks)
    calendar = choose_calendar(dates, term.days, layouts[0].year_in_title, report)
    if not layouts[0].weekly:
        insist_on_days_of_term(dates, calendar, term.days)
    slots = _collect_slots(rows_by_person, calendar, report)
    form = _form_of(layouts, slots, term, lists_absences=lists_absences)

    days = _dates_of(form.days, term, weekly=form.weekly)
    if missing := [short_day(day) for day in term.days if day not in days]:
        report.note(f"The file says nothing about {listed(missing)}.")
    starts = _starts_on(days, slots, weekly=form.weekly)
    # On a day with no exams yet, the file's own start times stand for its periods.
    expected = [Window(start, start) for start in starts if start.date() not in term.days]
    exam_days = ExamDays([*(post.window for post in term.posts), *expected], term.settings)
    comments = _comments_to_keep(rows_by_person, report)

    def answer_of(proctor: Proctor, ticks: TicksByDay) -> Answer:
        statements = form.statements(ticks)
        free, if_needed = exam_days.offer(statements)
        rows = rows_by_person.get(proctor, ())
        return Answer(
            proctor,
            tuple(days),
            free.without(form.other_days.windows) if lists_absences else free,
            starts,
            comment=comments.get(proctor.id, ""),
            if_needed=if_needed,
            statements=statements,
            other_days=form.other_days,
            weekdays=_weekdays_answered(form),
            in_export_form=_is_in_export_form(layouts) and not statements.has_slots,
            not_asked=any(row[NOT_ASKED_COLUMN] for row, _ in rows),
        )

    answers = [answer_of(proctor, ticks) for proctor, ticks in slots.by_person.items()]
    if lists_absences and answers:
        always = Availability.of(map(whole_day, {*days, *term.days}))
        for proctor in _free_throughout(term, answers, report):
            implied = Answer(proctor, tuple(term.days), always, starts, implied=True)
            answers.append(_free_on_every_day(implied))
    return answers


def _free_on_every_day(answer: Answer) -> Answer:
    statements = Statements.of_hours(Offer(ALWAYS))
    return replace(answer, statements=statements, other_days=ALWAYS, weekdays=tuple(range(_WEEK)))


def _is_in_export_form(layouts: Sequence[AvailabilityLayout]) -> bool:
    layout = layouts[0]
    return len(layouts) == 1 and layout.headers[:2] == ["id", "name"] and _is_grid(layouts)


def _collect_slots(
    rows_by_person: Mapping[Proctor, list[TickedRow]], calendar: Calendar, report: ReadingReport
) -> _TickedSlots:
    """Sorts the ticks by person and day, without the rows that a later answer replaces."""
    slots = _TickedSlots()
    for proctor, rows in rows_by_person.items():
        own_ticks: dict[date, list[Tick]] = defaultdict(list)
        slots.by_person[proctor] = own_ticks
        for row, ticks in without_replaced_rows(proctor, rows, report):
            try:
                named_days = [_read_day(row, tick, calendar) for tick in ticks]
            except RowFault as error:
                report.faults.append(error.fault)
                continue
            report.used.add(row.where)
            for day, tick in zip(named_days, ticks, strict=True):
                slots.starts[day].update(_start_named(day, tick))
                own_ticks[day].append(tick)
    return slots


def _read_day(row: Row, tick: Tick, calendar: Calendar) -> date:
    try:
        return calendar.read(tick.date)
    except ValueFault as why:
        if tick.date_column is None:
            raise FileError(f"“{tick.date.text}” in the header {why}.") from why
        raise row.fault_at(tick.date_column, row.cells[tick.date_column], str(why)) from why


def _start_named(day: date, tick: Tick) -> list[datetime]:
    """The tick's start time, if its slot is a start with no end."""
    if isinstance(tick.slot, ClockSpan) and tick.slot.end is None:
        return [start_of(day, tick.slot)]
    return []


def _is_grid(layouts: Sequence[AvailabilityLayout]) -> bool:
    in_headers = (when for layout in layouts for when in layout.whens.values())
    return bool(layouts[0].names_in_header) or any(when.date for when in in_headers)


def _form_of(
    layouts: Sequence[AvailabilityLayout], slots: _TickedSlots, term: Term, *, lists_absences: bool
) -> Form:
    """What the file asks about.

    A grid speaks for the days that it names. A list names only the days that someone chose, so it
    also speaks for all other days, except those that one of its people hasn't been asked about.
    """
    weekly = layouts[0].weekly
    days = set(slots.starts)
    columns = answer_windows(start for starts in slots.starts.values() for start in starts)
    if _is_grid(layouts):
        return Form(sorted(days), columns, weekly, lists_absences)
    if weekly:
        days.update(min(term.days) + timedelta(days=later) for later in range(_WEEK))
        return Form(sorted(days), columns, weekly, lists_absences)
    not_asked = {
        day
        for day in term.days
        if any(proctor.not_asked.touches(whole_day(day)) for proctor in slots.by_person)
    }
    days.update(term.days.keys() - not_asked)
    other_days = ALWAYS.without(map(whole_day, days | not_asked))
    return Form(sorted(days), columns, weekly, lists_absences, other_days)


def _weekdays_answered(form: Form) -> tuple[int, ...]:
    """The weekdays for which the file takes the place of an earlier answer by weekday."""
    if form.weekly:
        return tuple(day.weekday() for day in form.days)
    return tuple(range(_WEEK)) if form.other_days.windows else ()


def _dates_of(days: Collection[date], term: Term, *, weekly: bool) -> list[date]:
    """The days or, in a `weekly` file, the term's days that have their weekdays."""
    if not weekly:
        return list(days)
    weekdays = {day.weekday() for day in days}
    return [day for day in term.days if day.weekday() in weekdays]


def _starts_on(days: Iterable[date], slots: _TickedSlots, *, weekly: bool) -> tuple[datetime, ...]:
    """The start times that the file names, on each of the days that it names them for."""
    named = sorted(start for starts in slots.starts.values() for start in starts)
    if not weekly:
        return tuple(named)
    return tuple(
        datetime.combine(day, start.time())
        for day in days
        for start in named
        if start.weekday() == day.weekday()
    )


def _comments_to_keep(
    rows_by_person: Mapping[Proctor, list[TickedRow]], report: ReadingReport
) -> dict[str, str]:
    """By proctor id: the comments to add to people's own notes. Empty unless the user says so.

    Either way, each comment is quoted in the report.
    """
    comments = {}
    for proctor, rows in rows_by_person.items():
        cells = (row.cells[column] for row, _ in rows for column in _comment_columns(row.layout))
        comment = " ".join(dict.fromkeys(filter(None, cells)))[:_LONGEST_COMMENT]
        if comment:
            comments[proctor.id] = comment
            quoted = comment[:_LONGEST_COMMENT_QUOTED]
            report.note(f"{proctor.name} added “{quoted}”, which changes nothing here.")
    options = {"no": "Leave them out", "notes": "Add them to each person's notes"}
    if comments and report.ask("comments", "Some answers have comments.", options, "no") == "notes":
        return comments
    return {}


def _comment_columns(layout: Layout) -> list[int]:
    return [
        column
        for column in layout.unused_columns
        if words.mentions(fold(layout.headers[column]), _COMMENT_WORDS)
    ]


def _free_throughout(term: Term, answers: Sequence[Answer], report: ReadingReport) -> list[Proctor]:
    """The people whom a list of absences doesn't name, and who are therefore always free.

    Those who have answered before are included only if the user says so.
    """
    named_ids = {answer.proctor.id for answer in answers}
    unnamed = [proctor for proctor in term.by_name if proctor.id not in named_ids]
    never_answered = [proctor for proctor in unnamed if proctor.availability is None]
    answered = [proctor for proctor in unnamed if proctor.availability is not None]
    if never_answered:
        names = listed(proctor.name for proctor in never_answered)
        report.note(f"Not in the list, so free throughout: {names}.")
    if answered:
        names = listed(proctor.name for proctor in answered)
        question = f"The list doesn't name {names}, who answered before."
        options = {"keep": "Keep their answers", "free": "They are free throughout"}
        if report.ask("others-answered", question, options, "keep") == "free":
            return unnamed
    return never_answered
