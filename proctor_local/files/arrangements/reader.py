"""Reading a list with a row for each student and course as SAE posts.

The posts hold only counts, extra times and needs, and nothing that identifies a student.
"""

import re
from collections import defaultdict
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
from proctor_local.domain.wording.text import compact, fold, squash
from proctor_local.files.arrangements.columns import SUPPORT_ROLES
from proctor_local.files.arrangements.extra_time import ExtraTime, read_extra_time
from proctor_local.files.cells import words
from proctor_local.files.cells.values import is_blank, unless_blank
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport
from proctor_local.files.tables.layout import Layout, Row, RowFault, is_lone_text

_DEFAULT_BUILDING = "Special arrangements"
_BETWEEN_NEEDS = re.compile(r"[;,/&+\n]| and ")
# These readers are devices, and need no seat.
_READING_DEVICE = re.compile(r"\b(?:screen|computer|pen|e) reader\b")


class _StudentBooking(NamedTuple):
    """One student's arrangements for one exam."""

    course: str
    usual_minutes: int
    """The exam's length for everyone else."""
    extra_time: ExtraTime
    needs: list[str]


def read_arrangements(layouts: Sequence[Layout], term: Term, report: ReadingReport) -> list[Post]:
    """An SAE post for each room and start. A student starts when the course's main exam does."""
    _check_columns(layouts, report)
    bookings = _StudentBookings(term, report)
    for layout in layouts:
        for row in layout.rows(report):
            try:
                bookings.add_row(row)
            except RowFault as error:
                report.faults.append(error.fault)
    return list(in_known_rooms(term, bookings.make_posts()))


class _StudentBookings:
    """Collects a list's bookings row by row, grouped by start and place."""

    def __init__(self, term: Term, report: ReadingReport) -> None:
        self._term = term
        self._report = report
        # These two are by the compact form of the course's name.
        self._lengths = main_exam_lengths(term.posts)
        self._spellings = {compact(c): c for post in term.posts for c in post.courses}
        self._seen_rows: set[tuple[str, ...]] = set()
        self._places: dict[str, Place] = {}
        self._groups: dict[tuple[datetime, Place], list[_StudentBooking]] = defaultdict(list)

    def add_row(self, row: Row) -> None:
        """Adds a row's booking, or reports the row as left out. A bad row raises `RowFault`."""
        course_key = compact(row["course"])
        if is_lone_text(row.cells) or course_key not in self._lengths:
            self._report.leave_out(row.where, row["course"] or "no course", "matches no exam")
            return
        # Equal rows are one student only if a further column, such as a name, could tell two apart.
        has_further_column = len(row.columns) < len(row.cells)
        if has_further_column and tuple(row.cells) in self._seen_rows:
            self._report.leave_out(row.where, row["course"], "repeats an earlier row")
            return
        course = self._spellings.get(course_key, row["course"])
        lengths = self._lengths[course_key]
        start = _choose_sitting(course, lengths, self._report)
        if start is None:
            return
        self._seen_rows.add(tuple(row.cells))
        row.insist_on_short("building", "room")
        extra_time = read_extra_time(row, self._report)
        place = self._place_of(row)
        needs = list(dict.fromkeys(_read_needs(row, self._term, self._report)))
        booking = _StudentBooking(course, lengths[start], extra_time, needs)
        self._groups[start, place].append(booking)
        self._report.used.add(row.where)

    def make_posts(self) -> list[Post]:
        return [_make_post(start, place, group) for (start, place), group in self._groups.items()]

    def _place_of(self, row: Row) -> Place:
        """A row's place, as the first row that named it spelled it."""
        key = squash(row["building"] + row["room"])
        if key not in self._places:
            self._places[key] = _read_place(row, self._term, self._report)
        return self._places[key]


def _check_columns(layouts: Sequence[Layout], report: ReadingReport) -> None:
    if not all(layout.has("course") for layout in layouts):
        raise FileError("no column of this term's courses was found. Say which column holds them.")
    if not all(layout.has("extra") for layout in layouts):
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


def _read_place(row: Row, term: Term, report: ReadingReport) -> Place:
    """A row's building and room, spelled and divided as the term has them where possible."""
    building = unless_blank(row["building"])
    room = unless_blank(row["room"])
    name = name_of_place(building, room)
    if not name:
        report.note(
            f"Students with no room were put in “{_DEFAULT_BUILDING}”, which you can rename."
        )
        return _DEFAULT_BUILDING, ""
    for post in term.posts:
        if squash(post.place) == squash(name):
            return post.building, post.room
    if building and room:
        return building, room
    return _split_off_building(name, term)


def _split_off_building(name: str, term: Term) -> Place:
    """Divides a name after the longest of the term's buildings that it starts with, if any."""
    buildings = {post.building for post in term.posts}
    leading = [each for each in buildings if name.casefold().startswith(f"{each.casefold()} ")]
    building = max(leading, key=len, default="")
    if not building:
        return name, ""
    return building, name[len(building) :].strip()


def _read_needs(row: Row, term: Term, report: ReadingReport) -> Iterator[str]:
    """The support roles and proctors' tags that a row asks for.

    Other words are only quoted in the report. They are not stored, as they may be private.
    """
    known = {role: role for role in SUPPORT_ROLES}
    known |= {fold(tag): tag for proctor in term.proctors for tag in proctor.tags}
    for column in row.layout.columns_of("support"):
        cell = row.cells[column]
        yes_or_no = words.YES_OR_NO.get(fold(cell))
        # A yes asks for whatever the column's header names.
        wanted = row.layout.headers[column] if yes_or_no else cell
        for item in _BETWEEN_NEEDS.split(wanted):
            text = _READING_DEVICE.sub("", fold(item))
            needs = [need for name, need in known.items() if words.mentions(text, [name])]
            if needs and not words.mentions(text, words.NEGATIONS_AND_IF):
                yield from needs
            elif fold(item) and not is_blank(item) and yes_or_no is None:
                report.note(f"“{item.strip()[:60]}” keeps no seat, as no proctor has it as a tag.")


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
