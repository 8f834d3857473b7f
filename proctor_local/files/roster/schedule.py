"""Reading a schedule, or a list of locked shifts, against its term."""

from collections.abc import Sequence
from datetime import datetime, time, timedelta

from proctor_local.domain.posts import Role, Shift, post_key
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import choose_calendar
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import read_span, without_date
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport
from proctor_local.files.tables.layout import Layout, Row, RowFault, guess_layout
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory, Identity
from proctor_local.files.timetable import columns as timetable_columns

_POST_KEYS = ("date", "start", "building", "room", "role")
_MEANINGS = (*IDENTITY_MEANINGS, *(m for m in timetable_columns.MEANINGS if m.key in _POST_KEYS))


def schedule_layout(sheet: Sheet, choices: Choices) -> Layout:
    return guess_layout(sheet, _MEANINGS, choices)


def read_locked_shifts(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Shift]:
    if not all(o.has("id", "name") and o.has("date") and o.has("start") for o in layouts):
        raise FileError("it needs the columns id, name, date, start, building, room and role.")
    rows = [row for layout in layouts for row in layout.rows(report)]
    dates = filter(None, (find_date(row["date"]) for row in rows))
    calendar = choose_calendar(dates, term.days, None, report)
    directory, posts = Directory(term.proctors), {post.key: post for post in term.posts}

    def shift(row: Row) -> Shift:
        who = Identity.of(row)
        people = directory.with_id(who) if who.staff_id else directory.with_name(who)
        if len(people) != 1:
            raise row.fault("id" if who.staff_id else "name", "is not one of the proctors")
        if (written := find_date(row["date"])) is None:
            raise row.fault("date", "is not a date")
        day = row.read("date", lambda _: calendar.read(written))
        minutes = row.read("start", lambda cell: read_span(without_date(cell))).start
        start = datetime.combine(day, time()) + timedelta(minutes=minutes)
        role = words.meaning_in(fold(row["role"]), words.ROLES) or Role.REGULAR
        post = posts.get(post_key(start, row["building"], row["room"], role))
        if post is None:
            place = f"{row['building']} {row['room']}".strip()
            why = f"the exams have no {role} post in {place} on {day_and_clock(start)}"
            raise row.fault_at(None, "", why)
        return Shift(people[0].id, post.id, locked=True)

    shifts = []
    for row in rows:
        try:
            shifts.append(shift(row))
        except RowFault as error:
            report.faults.append(error.fault)
    return shifts
