"""Reading a list with a row for each student and course as SAE posts.

The posts hold only counts, extra times and needs, and nothing that identifies a student.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from typing import NamedTuple

from proctor_local.domain.edits.arrangements import (
    main_exam_lengths,
    minutes_with_extra_time,
    post_with_exams,
)
from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.posts import Exam, Origin, Place, Post, Role, name_of_place
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import compact
from proctor_local.files.arrangements.columns import states_time
from proctor_local.files.arrangements.extra_time import ExtraTime, read_extra_time
from proctor_local.files.arrangements.own_rooms import ask_if_own
from proctor_local.files.arrangements.places import NO_PLACE, Places
from proctor_local.files.arrangements.privacy import Students
from proctor_local.files.arrangements.support import SupportReader
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout, Row, RowFault, is_lone_text


class _StudentBooking(NamedTuple):
    """One student's arrangements for one exam."""

    course: str
    usual_minutes: int
    """The exam's length for everyone else."""
    extra_time: ExtraTime
    needs: list[str]
    is_own_room: bool
    names_one_room: bool
    """Whether the row names a room, and not only a building in which to find one."""


def read_arrangements(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Post]:
    """An SAE post for each room and start. A student starts when the course's main exam does."""
    _confirm_no_extra_time(layouts, report)
    rows = [row for layout in layouts for row in layout.rows(report)]
    students = Students(layouts, {post.place for post in term.posts})
    bookings = _StudentBookings(students, Places(rows, students, term, report), term, report)
    for row in rows:
        try:
            bookings.add_row(row)
        except RowFault as error:
            report.faults.append(error.fault)
    return list(in_known_rooms(term, bookings.make_posts()))


class _StudentBookings:
    """Collects a list's bookings row by row, grouped by start and place."""

    def __init__(
        self, students: Students, places: Places, term: Term, report: ReadingReport
    ) -> None:
        self._students = students
        self._places = places
        self._support = SupportReader(students, term, report)
        self._report = report
        # These two are by the compact form of the course's name.
        self._lengths = main_exam_lengths(term.posts)
        self._spellings = {compact(c): c for post in term.posts for c in post.courses}
        self._seen_rows: set[tuple[str, ...]] = set()
        self._groups: dict[tuple[datetime, Place], list[_StudentBooking]] = defaultdict(list)

    def add_row(self, row: Row) -> None:
        """Adds a row's booking, or reports the row as left out. A bad row raises `RowFault`."""
        course_key = compact(row["course"])
        if is_lone_text(row.cells) or course_key not in self._lengths:
            self._report.leave_out(row.where, row["course"] or "no course", "matches no exam")
            return
        # Equal rows are one student only if they say who the student is.
        if tuple(row.cells) in self._seen_rows and self._students.is_identified(row):
            self._report.leave_out(row.where, row["course"], "repeats an earlier row")
            return
        course = self._spellings.get(course_key, row["course"])
        lengths = self._lengths[course_key]
        start = _choose_sitting(course, lengths, self._report)
        if start is None:
            return
        self._seen_rows.add(tuple(row.cells))
        stated = self._places.read(row)
        support = self._support.read(row)
        booking = _StudentBooking(
            course,
            lengths[start],
            read_extra_time(row, support.about_time, self._students, self._report),
            support.needs,
            is_own_room=stated.is_own_room or support.is_own_room,
            names_one_room=stated.is_one_room,
        )
        self._groups[start, stated.place].append(booking)
        self._report.used.add(row.where)

    def make_posts(self) -> Iterator[Post]:
        for (start, place), group in self._groups.items():
            if len(group) == 1 and group[0].names_one_room:
                yield _make_post(start, place, group)
                continue
            alone = [booking for booking in group if booking.is_own_room]
            sharing = [booking for booking in group if not booking.is_own_room]
            if len(sharing) > 1 and self._stands_for_own_rooms(place):
                alone = group
            elif sharing:
                yield _make_post(start, place, sharing)
            yield from _posts_in_own_rooms(start, place, alone)

    def _stands_for_own_rooms(self, place: Place) -> bool:
        """Asks about a new name without a number, which may be "own room" in other words."""
        name = name_of_place(*place)
        if place == NO_PLACE or self._places.is_in_term(place) or re.search(r"\d", name):
            return False
        return ask_if_own(name, self._report, default=False)


def _posts_in_own_rooms(
    start: datetime, place: Place, bookings: Sequence[_StudentBooking]
) -> Iterator[Post]:
    """A post for each booking, in a numbered room whose name the order of the rows doesn't change.

    The name has the course in it, so that a later list or a moved exam brings nobody else there.
    """
    building, room = place
    counts: Counter[str] = Counter()
    for booking in sorted(bookings):
        counts[booking.course] += 1
        name = f"{room} {booking.course} own room {counts[booking.course]}".strip()
        yield _make_post(start, (building, name), [booking])


def _confirm_no_extra_time(layouts: Sequence[Layout], report: ReadingReport) -> None:
    if not all(map(states_time, layouts)):
        options = {"yes": "There is no extra time"}
        report.need("no-extra", "No column of extra time was found.", options)


def _choose_sitting(
    course: str, sittings: Mapping[datetime, int], report: ReadingReport
) -> datetime | None:
    """The start of a course's exam. If it has several, the user's pick, or None until then."""
    if len(sittings) == 1:
        return next(iter(sittings))
    starts = {f"{start:%Y-%m-%d %H:%M}": start for start in sorted(sittings)}
    options = {key: day_and_clock(start) for key, start in starts.items()}
    question = f"{course} is written more than once. Which sitting are the arrangements for?"
    answer = report.ask(f"date-course:{compact(course)}", question, options)
    return starts[answer] if answer else None


def _make_post(start: datetime, place: Place, bookings: Sequence[_StudentBooking]) -> Post:
    by_course = defaultdict(list)
    for booking in bookings:
        by_course[booking.course].append(booking)
    exams = [_make_exam(course, by_course[course]) for course in sorted(by_course)]
    empty_post = Post(start, 0, *place, role=Role.SAE, origin=Origin.BY_HAND)
    return post_with_exams(empty_post, exams)


def _make_exam(course: str, bookings: Sequence[_StudentBooking]) -> Exam:
    """A course's exam in one room. Its length is the longest that any of its students gets."""
    extra_times = [booking.extra_time for booking in bookings]
    return Exam(
        course,
        minutes=minutes_with_extra_time(bookings[0].usual_minutes, extra_times),
        students=len(bookings),
        extra_time=tuple(sorted(set(extra_times))),
        needs=tuple(sorted(need for booking in bookings for need in booking.needs)),
    )
