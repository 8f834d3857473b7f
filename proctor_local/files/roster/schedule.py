"""Reading `locked.csv`, which must name the term's people and posts exactly."""

from collections.abc import Mapping, Sequence

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, PostKey, Role, Shift, post_key
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import Calendar, choose_calendar
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.times import at_minute, read_span, without_date
from proctor_local.files.opening.limits import FileError
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.report import Choices, ReadingReport
from proctor_local.files.tables.guessing import guess_layout
from proctor_local.files.tables.layout import Layout, Row, RowFault
from proctor_local.files.tables.matching import IDENTITY_MEANINGS, Directory, Identity
from proctor_local.files.timetable import columns as timetable_columns

_POST_KEYS = ("date", "start", "building", "room", "role")
_MEANINGS = (*IDENTITY_MEANINGS, *(m for m in timetable_columns.MEANINGS if m.key in _POST_KEYS))


def schedule_layout(sheet: Sheet, choices: Choices) -> Layout:
    """The layout of a file with the columns of `locked.csv`, by its headers alone."""
    return guess_layout(sheet, _MEANINGS, choices)


def read_locked_shifts(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Shift]:
    """A locked shift for each row. A row with an unknown person or post is a fault."""
    for layout in layouts:
        if not (layout.has_any("id", "name") and layout.has("date") and layout.has("start")):
            raise FileError("it needs the columns id, name, date, start, building, room and role.")
    rows = [row for layout in layouts for row in layout.rows(report)]
    dates = filter(None, (find_date(row["date"]) for row in rows))
    calendar = choose_calendar(dates, term.days, None, report)
    directory = Directory(term.proctors)
    posts = {post.key: post for post in term.posts}
    shifts = []
    for row in rows:
        try:
            proctor = _find_proctor(row, directory)
            post = _find_post(row, calendar, posts)
            shifts.append(Shift(proctor.id, post.id, locked=True))
        except RowFault as error:
            report.faults.append(error.fault)
    return shifts


def _find_proctor(row: Row, directory: Directory) -> Proctor:
    """The one proctor with the row's id or, if the row has no id, with its name."""
    who = Identity.of(row)
    people = directory.with_id(who) if who.staff_id else directory.with_name(who)
    if len(people) != 1:
        raise row.fault("id" if who.staff_id else "name", "is not one of the proctors")
    return people[0]


def _find_post(row: Row, calendar: Calendar, posts: Mapping[PostKey, Post]) -> Post:
    written = find_date(row["date"])
    if written is None:
        raise row.fault("date", "is not a date")
    day = row.read("date", lambda _: calendar.read(written))
    span = row.read("start", lambda cell: read_span(without_date(cell)))
    start = at_minute(day, span.start)
    role = words.meaning_in(fold(row["role"]), words.ROLES) or Role.REGULAR
    post = posts.get(post_key(start, row["building"], row["room"], role))
    if post is None:
        place = f"{row['building']} {row['room']}".strip()
        why = f"the exams have no {role} post in {place} on {day_and_clock(start)}"
        raise row.fault_at(None, "", why)
    return post
