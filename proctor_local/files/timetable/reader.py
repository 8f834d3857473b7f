"""Reading an exam timetable as the posts that need to be staffed."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import time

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
from proctor_local.files.cells.rooms import RoomNames
from proctor_local.files.cells.values import (
    MOST_COUNTED,
    is_blank,
    read_count,
    read_list,
    share_out,
    unless_blank,
)
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault, Where
from proctor_local.files.tables.layout import Layout, Row, RowFault
from proctor_local.files.timetable.columns import is_clean
from proctor_local.files.timetable.exam_times import (
    ExamTime,
    ExamTimeReader,
    LeaveOut,
    SkippedByUser,
)
from proctor_local.files.timetable.places import rows_needing_proctors, written_place
from proctor_local.files.timetable.rows import exam_label, exam_rows, split_by_day, without_repeats


@dataclass(frozen=True)
class _RoomBooking:
    """One exam in one room. `students` and `proctors` are None where the file has no count."""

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
    where: Where


def read_timetable(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Post]:
    """The posts in a timetable's sheets. Exams with the same room, start and role share a post."""
    rows = [row for layout in layouts for row in exam_rows(layout, report)]
    rows = list(rows_needing_proctors(list(without_repeats(rows, report)), report))
    rows = split_by_day(rows, report)
    times = ExamTimeReader(rows, term.days, report)
    known_places = [(post.building, post.room) for post in term.posts]
    room_names = RoomNames(known_places, map(written_place, rows), report)

    bookings: list[_RoomBooking] = []
    for row in rows:
        try:
            bookings += _read_bookings(row, times, room_names)
            report.used.add(row.where)
        except SkippedByUser as reason:
            report.skip(row.where, exam_label(row), [row["course"]], str(reason))
        except LeaveOut as reason:
            report.leave_out(row.where, exam_label(row), str(reason))
        except RowFault as error:
            report.faults.append(error.fault)
    if not all(map(is_clean, layouts)):
        bookings = _with_room_spellings_merged(bookings, room_names)

    by_post: dict[PostKey, list[_RoomBooking]] = defaultdict(list)
    for booking in bookings:
        by_post[post_key(booking.sitting.start, *booking.place, booking.role)].append(booking)
    posts = [_make_post(group, term.settings) for group in by_post.values()]
    _note_assumptions(posts, term.settings, report)
    if not all(map(is_clean, layouts)):
        _warn_if_doubled(bookings, report)
    _confirm_midnight_starts(posts, report)
    return posts


def _read_bookings(row: Row, times: ExamTimeReader, room_names: RoomNames) -> list[_RoomBooking]:
    """A booking for each of a row's sittings in each of its rooms."""
    clean = is_clean(row.layout)
    row.insist_on_short("building", "room", "department", "site", "needs")
    sittings = times.sittings(row, clean=clean)
    written = written_place(row)
    places = [room_names.spelled(written)] if clean else room_names.rooms_in(written)
    role = row.read("role", _read_role)
    min_class = row.read("min_class", _read_min_class)
    students = _share_among_rooms(row, "students", len(places), MOST_COUNTED)
    proctors = _share_among_rooms(row, "proctors", len(places), MOST_SEATS)
    if len(places) > 1 and any(proctors):
        # Every room needs someone, even if the row states fewer proctors than rooms.
        proctors = [share or 1 for share in proctors]
    return [
        _RoomBooking(
            sitting=sitting,
            place=place,
            role=role,
            course=row["course"],
            students=students[index],
            proctors=proctors[index],
            min_class=min_class,
            department=unless_blank(row["department"]),
            site=unless_blank(row["site"]),
            needs=read_list(row.raw("needs")),
            where=row.where,
        )
        for sitting in sittings
        for index, place in enumerate(places)
    ]


def _share_among_rooms(row: Row, key: str, rooms: int, most: int) -> Sequence[int | None]:
    """Each room's share of a row's students or proctors. With no count, each share is None."""
    total = row.read(key, lambda cell: read_count(cell, most))
    if total is None:
        return [None] * rooms
    # One count in a cell that is merged over several rows is for them all together.
    if merged_rows := row.merged_rows(key):
        total = share_out(total, len(merged_rows))[row.where.row - 1 - merged_rows.start]
    return share_out(total, rooms)


def _read_role(cell: str) -> Role:
    if is_blank(cell):
        return Role.REGULAR
    role = words.meaning_in(fold(cell), words.ROLES)
    if role is None:
        raise ValueFault(f"is not a role ({listed(Role, last_word='or')})")
    return role


def _read_min_class(cell: str) -> ProctorClass | None:
    found = words.meaning_in(fold(cell), words.CLASSES)
    if found is None and not is_blank(cell) and fold(cell) != "any":
        raise ValueFault(f"is not a class ({listed(ProctorClass, last_word='or')})")
    return found


def _with_room_spellings_merged(
    bookings: list[_RoomBooking], room_names: RoomNames
) -> list[_RoomBooking]:
    merged = room_names.merge_near_misses(booking.place for booking in bookings)
    return [replace(b, place=merged[b.place]) if b.place in merged else b for b in bookings]


def _make_post(bookings: list[_RoomBooking], settings: Settings) -> Post:
    """The one post for bookings that share a room, a start and a role."""
    first = bookings[0]
    building, room = first.place
    seats, seat_basis = _count_seats(bookings, settings)
    classes = [booking.min_class for booking in bookings if booking.min_class]
    needs: Counter[str] = Counter()
    for booking in bookings:
        needs |= Counter(booking.needs)  # The most that any one exam needs, not the sum.
    exams = (
        Exam(b.course, b.sitting.minutes, b.students, department=b.department) for b in bookings
    )
    return Post(
        start=first.sitting.start,
        minutes=max(booking.sitting.minutes for booking in bookings),
        building=building,
        room=room,
        seats=seats,
        role=first.role,
        min_class=max(classes, key=lambda each: each.rank, default=None),
        seat_basis=seat_basis,
        exams=tuple(exams),
        site=next((booking.site for booking in bookings if booking.site), ""),
        needs=tuple(needs.elements()),
    )


def _count_seats(bookings: list[_RoomBooking], settings: Settings) -> tuple[int, SeatBasis]:
    """A post's seats: as stated, or else from the students, or else assumed.

    If only some exams state their proctors, the seats are at least what all the students call for.
    """
    stated = [booking.proctors for booking in bookings if booking.proctors is not None]
    some_have_only_students = any(b.proctors is None and b.students is not None for b in bookings)
    if some_have_only_students:
        for_students = settings.seats_for(sum(booking.students or 0 for booking in bookings))
        if stated:
            return max(sum(stated), for_students), SeatBasis.STATED
        return for_students, SeatBasis.ENROLMENT
    if stated:
        return sum(stated), SeatBasis.STATED
    assumed = settings.assumed_seats if bookings[0].role is Role.REGULAR else 1
    return assumed, SeatBasis.ASSUMED


def _note_assumptions(posts: list[Post], settings: Settings, report: ReadingReport) -> None:
    if shared := sum(len(post.exams) > 1 for post in posts):
        report.note(
            f"Exams that share a room and a start became one post: {counted(shared, 'such post')}."
        )
    if by_students := [post for post in posts if post.seat_basis is SeatBasis.ENROLMENT]:
        ratio = settings.students_per_proctor
        how_many = counted(len(by_students), "post")
        report.note(f"One proctor per {ratio} students was suggested for {how_many}.")
    partly_counted = [
        str(post) for post in by_students if any(exam.students is None for exam in post.exams)
    ]
    if partly_counted:
        report.note(
            f"Check the seats where an exam has no student count: {listed(partly_counted)}."
        )
    if assumed := sum(post.seat_basis is SeatBasis.ASSUMED for post in posts):
        each = counted(settings.assumed_seats, "proctor")
        report.note(f"No student count for {counted(assumed, 'post')}: {each} a room assumed.")


def _warn_if_doubled(bookings: list[_RoomBooking], report: ReadingReport) -> None:
    """Warns if most courses come a second time: on another sheet, or after most others have come.

    A course in several rooms is no sign of that, as long as its rows are together.
    """
    rows_by_course: dict[str, set[Where]] = defaultdict(set)
    for booking in bookings:
        if booking.course and booking.role is Role.REGULAR:
            rows_by_course[fold(booking.course)].add(booking.where)
    far = max(2, len(rows_by_course) / 2)
    doubled = sum(
        min(rows).sheet != max(rows).sheet or max(rows).row - min(rows).row >= max(far, len(rows))
        for rows in rows_by_course.values()
    )
    if doubled > max(1, len(rows_by_course) / 2):
        report.warnings.append(
            f"{doubled:,} of the {counted(len(rows_by_course), 'course')} are in the file twice or "
            "more. Check that it doesn't hold two copies of the timetable."
        )


def _confirm_midnight_starts(posts: list[Post], report: ReadingReport) -> None:
    """If most posts start at midnight, asks whether that is right. A no raises `FileError`.

    Posts start at midnight when a column of dates was taken for the start times.
    """
    at_midnight = sum(post.start.time() == time(0) for post in posts)
    if at_midnight <= len(posts) / 2:
        return
    options = {"yes": "Yes", "no": "No, the times are in another column"}
    if report.need("midnight", "Do these exams really start at midnight?", options) == "no":
        raise FileError("it isn't known which column holds the start times. Say which one does.")
