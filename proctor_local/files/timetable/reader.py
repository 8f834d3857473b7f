"""From an exam timetable to the posts that it needs staffed."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import time
from functools import reduce
from itertools import pairwise
from operator import or_

from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import (
    MOST_SEATS,
    Exam,
    Place,
    Post,
    PostKey,
    Role,
    SeatBasis,
    post_key,
)
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, fold, listed
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import find_date
from proctor_local.files.cells.rooms import RoomNames
from proctor_local.files.cells.several_days import each_day
from proctor_local.files.cells.values import is_blank, read_count, read_list, share_out
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.tables.layout import Layout, Row, RowFault, confirm_guess, is_remark
from proctor_local.files.timetable.columns import is_clean
from proctor_local.files.timetable.exam_times import (
    ExamTime,
    ExamTimeReader,
    LeaveOut,
    Skip,
    written_date,
)
from proctor_local.files.timetable.grid import grid_rows

_CANCELLED = re.compile(rf"\b(?:{'|'.join(words.CANCELLED)})\b")


@dataclass(frozen=True)
class _RoomBooking:
    """One exam in one room."""

    sitting: ExamTime
    place: Place
    role: Role
    course: str
    students: int | None
    proctors: int | None
    min_class: ProctorClass | None
    department: str
    site: str
    needs: tuple[str, ...]


def read_timetable(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Post]:
    rows = [row for layout in layouts for row in _exam_rows(layout, report)]
    rows = _a_row_a_day(list(_in_person(_without_repeats(rows, report), report)), report)
    sittings = ExamTimeReader(rows, term.days, report)
    known = [(post.building, post.room) for post in term.posts]
    names = RoomNames(known, map(_place, rows), report)
    bookings: list[_RoomBooking] = []
    for row in rows:
        try:
            bookings += _bookings(row, sittings, names, report)
            report.used.add(row.where)
        except Skip as reason:
            report.skip(row.where, row["course"] or row.summary, [row["course"]], str(reason))
        except LeaveOut as reason:
            report.leave_out(row.where, row["course"] or row.summary, str(reason))
        except RowFault as error:
            report.faults.append(error.fault)

    if not all(map(is_clean, layouts)):
        merged = names.merge_near_misses(booking.place for booking in bookings)
        bookings = [replace(b, place=merged[b.place]) if b.place in merged else b for b in bookings]
    shared: dict[PostKey, list[_RoomBooking]] = defaultdict(list)
    for booking in bookings:
        shared[post_key(booking.sitting.start, *booking.place, booking.role)].append(booking)
    posts = [_post(group, term.settings) for group in shared.values()]
    _note_assumptions(posts, term.settings, report)
    if 2 * sum(post.start.time() == time() for post in posts) > len(posts):
        options = {"yes": "Yes", "no": "No, the times are in another column"}
        if report.need("midnight", "Do these exams really start at midnight?", options) == "no":
            raise FileError(
                "it isn't known which column holds the start times. Say which one does."
            )
    return posts


def _a_row_a_day(rows: list[Row], report: ReadingReport) -> list[Row]:
    """Where most dates end alike, as in "Apr 26/27", that is their year and no second day."""
    cells = {row["date"] for row in rows}
    endings = Counter(found[1] for cell in cells if (found := re.search(r"[/-](\d\d)$", cell)))
    years = tuple(
        f"{mark}{end}"
        for end, count in endings.items()
        if 2 * count > len(cells) > 1
        for mark in "/-"
    )
    found_rows = []
    for row in rows:
        days = () if row["date"].endswith(years) else each_day(row.raw("date"))
        if days and re.search(r"\d ?[-–] ?\d\d?(?![\d:.h-])", row["date"]) and days[2:]:
            options = {"daily": "Staff each of those days", "skip": "Leave it out"}
            question = f"“{row['date']}” in {row.where} is a run of days. Does it need proctors?"
            if report.ask(f"date:{row['date']}", question, options) == "skip":
                report.leave_out(row.where, row["course"] or row.summary, "lasts several days")
                continue
        found_rows += [replace(row, supplied=row.supplied | {"date": day}) for day in days] or [row]
        if days:
            report.note("A cell with several days makes a post on each.")
    return found_rows


def _exam_rows(layout: Layout, report: ReadingReport) -> Iterator[Row]:
    if not layout.columns:
        yield from grid_rows(layout, report)
        return
    if (
        not layout.has("date")
        and sum(bool(find_date(h)) for row in layout.sheet.rows[:5] for h in row) > 1
        and not layout.has("start")
    ):
        raise FileError(
            "it has dates across the top, but no start times for them. "
            "A grid of rooms by sittings needs a time beside or below each date."
        )
    if not layout.has("room", "building"):
        raise FileError("no column of rooms was found. Say which column holds them.")
    if not layout.has("date", "start"):
        raise FileError("no column of dates or times was found. Say which columns hold them.")
    confirm_guess(layout, "room", "the rooms", report)
    confirm_guess(layout, "students", "the numbers of students", report, needed=False)
    confirm_guess(layout, "date", "the dates of the exams", report)
    rows, heading = [], ""
    for row in layout.rows(report):
        remark = is_remark(row.cells)
        if (
            remark
            and len(row.summary) < 40
            and (written := find_date(row.summary))
            and not written.rest
        ):
            heading = row.summary
        elif remark or (
            not re.search(r"\d", row["date"] + row["start"] + row["minutes"]) and _bare(row)
        ):
            report.leave_out(row.where, row.summary, "not an exam")
        else:
            if heading and not written_date(row):
                row.supplied["date"] = heading
            rows.append(row)
    if not is_clean(layout):
        carry_down(rows, report)
    yield from rows


def _bare(row: Row) -> bool:
    """A row of units or a footnote, rather than an exam that lacks its date."""
    if any(is_blank(row[key]) and row[key] for key in ("date", "start")):
        return False
    return not (row["course"] and (row["room"] or row["building"])) or bool(
        row["date"] + row["start"]
    )


def carry_down(rows: list[Row], report: ReadingReport) -> None:
    """Where a date stands once for its rows, so does the time, and a course over its rooms."""
    dates = [row["date"] for row in rows]
    if not dates or (
        any(earlier and earlier == later for earlier, later in pairwise(dates))
        and not any(
            "date" in row.supplied
            or (row.where.row - 1, row.columns.get("date")) in row.layout.sheet.merged
            for row in rows
        )
    ):
        return
    for above, row in pairwise(rows):
        keys = ["date"] if not row["date"] and above["date"] else []
        if not row["start"] and (keys or row["date"] == above["date"]):
            keys += [key for key in ("start", "end", "minutes", "course") if not row[key]]
        row.supplied |= {key: above[key] for key in keys if above[key]}
        if keys:
            report.note("Rows with no date or time of their own took those of the row above.")


def _without_repeats(rows: list[Row], report: ReadingReport) -> Iterator[Row]:
    first: dict[tuple[object, ...], Row] = {}
    for row in rows:
        original = first.setdefault((*row.cells, *row.supplied.values()), row)
        merged = any(
            (row.where.row - 1, c) in row.layout.sheet.merged for c in row.columns.values()
        )
        if original is row or not row["course"] or merged:
            yield row
        else:
            report.leave_out(row.where, row["course"], f"the same as {original.where}")


def _in_person(rows: Iterator[Row], report: ReadingReport) -> Iterator[Row]:
    for row in rows:
        if reason := _needs_no_room(row, report):
            report.leave_out(row.where, row["course"] or row.summary, reason)
        else:
            yield row


def _needs_no_room(row: Row, report: ReadingReport) -> str:
    name = " ".join(_place(row)).strip()
    if not name:
        return "no room"
    if is_clean(row.layout):
        return ""
    place = fold(name)
    kinds = fold(" ".join(row.cells[c] for c, key in row.layout.columns.items() if key == "kind"))
    if words.mentions(f"{kinds} {place}", words.CANCELLED) or _is_called_off(row, report):
        return "cancelled"
    if words.mentions(f"{kinds} {place}", words.TAKE_HOME):
        return "take-home"
    online = words.mentions(kinds, words.ONLINE) and not words.mentions(kinds, words.IN_PERSON)
    platform = words.mentions(place, words.PLATFORMS) and not words.mentions(
        place, words.ROOM_WORDS
    )
    if (
        online
        or (platform and not re.search(r"\d\d", place.replace("d2l", "")))
        or (words.mentions(place, words.ONLINE) and not re.search(r"\d", place))
    ):
        return "online"
    if place in words.VAGUE_PLACE:
        options = {"yes": "Yes, staff it as a room", "no": "No, leave those exams out"}
        question = f"“{name}” names no particular room. Does your office staff it?"
        return "no room" if report.ask(f"staff:{place}", question, options, "yes") == "no" else ""
    return ""


def _is_called_off(row: Row, report: ReadingReport) -> bool:
    """By a remark in any column. A long one may be about something else, such as an old room."""
    for column, cell in enumerate(row.cells):
        remark = fold(cell)
        if words.YES_OR_NO.get(remark) and fold(row.layout.name_of(column)) in words.CANCELLED:
            return True
        if _CANCELLED.search(remark):
            plain = len(remark.split()) <= 4 or _CANCELLED.match(remark)
            denied = words.mentions(remark, words.NEGATIONS)
            question = f"“{cell[:80]}” stands in {row.where}. Is that exam cancelled?"
            options = {"yes": "Yes, leave it out", "no": "No, staff it"}
            key = f"cancelled:{row.where.sheet}{row.where.row}"
            return (
                report.ask(key, question, options, "yes" if plain and not denied else "no") == "yes"
            )
    return False


def _place(row: Row) -> Place:
    building, room = ("" if is_blank(row[key]) else row.raw(key) for key in ("building", "room"))
    return (building, room) if building or is_clean(row.layout) else (room, "")


def _bookings(
    row: Row, reader: ExamTimeReader, names: RoomNames, report: ReadingReport
) -> list[_RoomBooking]:
    clean = is_clean(row.layout)
    row.insist_on_short("building", "room", "department", "site", "needs")
    sittings = reader.sittings(row, clean=clean)
    places = [names.spelled(_place(row))] if clean else names.rooms_in(_place(row))
    role, min_class = row.read("role", _role), row.read("min_class", _min_class)
    students = _shares(row, "students", len(places), 100_000)
    proctors = _shares(row, "proctors", len(places), MOST_SEATS)
    department, site = ("" if is_blank(row[key]) else row[key] for key in ("department", "site"))
    alike = min_class, department, site, read_list(row.raw("needs"))
    if len(places) > 1 and any(proctors):
        proctors = [share or 1 for share in proctors]
    return [
        _RoomBooking(sitting, place, role, row["course"], students[i], proctors[i], *alike)
        for sitting in sittings
        for i, place in enumerate(places)
    ]


def _shares(row: Row, key: str, rooms: int, most: int) -> Sequence[int | None]:
    total = row.read(key, lambda cell: read_count(cell, most))
    if total is None:
        return [None] * rooms
    index = row.where.row - 1
    # One count in a cell that is merged over several rows is for them all together.
    if spanned := row.layout.sheet.merged.get((index, row.columns.get(key, -1))):
        total = share_out(total, len(spanned))[index - spanned.start]
    return share_out(total, rooms)


def _role(cell: str) -> Role:
    role = words.meaning_in(fold(cell), words.ROLES) if not is_blank(cell) else Role.REGULAR
    if role is None:
        raise ValueFault(f"is not a role ({listed(Role, last_word='or')})")
    return role


def _min_class(cell: str) -> ProctorClass | None:
    found = words.meaning_in(fold(cell), words.CLASSES)
    if found is None and not is_blank(cell) and fold(cell) != "any":
        raise ValueFault(f"is not a class ({listed(ProctorClass, last_word='or')})")
    return found


def _post(bookings: list[_RoomBooking], settings: Settings) -> Post:
    needs = reduce(or_, (Counter(booking.needs) for booking in bookings))
    first = bookings[0]
    stated = [b.proctors for b in bookings if b.proctors is not None]
    unstated = [b.students for b in bookings if b.proctors is None and b.students is not None]
    if stated:
        seats, basis = sum(stated), SeatBasis.STATED
        if unstated:
            seats = max(seats, settings.seats_for(sum(b.students or 0 for b in bookings)))
    elif unstated:
        seats, basis = settings.seats_for(sum(unstated)), SeatBasis.ENROLMENT
    else:
        seats = settings.assumed_seats if first.role is Role.REGULAR else 1
        basis = SeatBasis.ASSUMED
    classes = [b.min_class for b in bookings if b.min_class]
    return Post(
        start=first.sitting.start,
        minutes=max(b.sitting.minutes for b in bookings),
        building=first.place[0],
        room=first.place[1],
        seats=seats,
        role=first.role,
        min_class=max(classes, key=lambda name: name.rank, default=None),
        seat_basis=basis,
        exams=tuple(
            Exam(b.course, b.sitting.minutes, b.students, department=b.department) for b in bookings
        ),
        site=next((booking.site for booking in bookings if booking.site), ""),
        needs=tuple(needs.elements()),
    )


def _note_assumptions(posts: list[Post], settings: Settings, report: ReadingReport) -> None:
    if shared := sum(len(post.exams) > 1 for post in posts):
        report.note(
            f"Exams that share a room and a start became one post: {counted(shared, 'such post')}."
        )
    if by_count := sum(post.seat_basis is SeatBasis.ENROLMENT for post in posts):
        rate = settings.students_per_proctor
        report.note(
            f"One proctor per {rate} students was suggested for {counted(by_count, 'post')}."
        )
    partly_counted = [
        str(post)
        for post in posts
        if post.seat_basis is SeatBasis.ENROLMENT and any(e.students is None for e in post.exams)
    ]
    if partly_counted:
        report.note(
            f"Check the seats where an exam has no student count: {listed(partly_counted)}."
        )
    if assumed := sum(post.seat_basis is SeatBasis.ASSUMED for post in posts):
        each = counted(settings.assumed_seats, "proctor")
        report.note(f"No student count for {counted(assumed, 'post')}: {each} a room assumed.")
