"""One exam day as rows of a table: by room, by person, or by attendance record."""

from collections.abc import Collection
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import PlaceKey, Post, Role
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import natural_order
from proctor_local.domain.work.overruns import overrun_end
from proctor_local.domain.work.worked_time import worked_window


class RoomRow(NamedTuple):
    """The posts of one room and role on one day."""

    first_post: Post
    """The earliest post, whose place and role name the row."""
    post_by_period: dict[datetime, Post]


def room_rows(term: Term, day: date) -> list[RoomRow]:
    """A row for each room and role in use on a day, by building and with heads first."""
    rows: dict[tuple[PlaceKey, Role], RoomRow] = {}
    for period in term.days[day]:
        for post in term.periods[period]:
            key = (post.key.place, post.role)
            if key not in rows:
                rows[key] = RoomRow(post, {})
            rows[key].post_by_period[period] = post
    return sorted(rows.values(), key=_room_order)


def _room_order(row: RoomRow) -> tuple[object, ...]:
    post = row.first_post
    return natural_order(post.building), post.role is not Role.HEAD, natural_order(post.room)


class PeriodLack(NamedTuple):
    """What is unstaffed in one period."""

    empty_rooms: int
    other_open_seats: int
    """The open seats at every other post."""


def period_lack(term: Term, period: datetime, empty_room_ids: Collection[str]) -> PeriodLack:
    """What a period lacks, given the ids of the posts to count as rooms with no proctor."""
    posts = term.periods[period]
    others = [post for post in posts if post.id not in empty_room_ids]
    return PeriodLack(len(posts) - len(others), sum(map(term.open_at, others)))


class Whereabouts(StrEnum):
    """Where a proctor is at the start of a period."""

    WORKING = "working"
    """They have a shift that starts then."""
    IN_EARLIER_EXAM = "in-earlier-exam"
    FREE = "free"
    """They have no shift under way, and are available."""
    NOT_FREE = "not-free"


class PersonInPeriod(NamedTuple):
    """What one proctor is doing when one period starts."""

    period: datetime
    whereabouts: Whereabouts
    posts: list[Post]
    """The proctor's posts that start in the period."""


class ProctorDayRow(NamedTuple):
    """What one proctor is doing in each period of a day."""

    proctor: Proctor
    cells: list[PersonInPeriod]


def person_rows(term: Term, day: date) -> list[ProctorDayRow]:
    """A row for each proctor in order of name, with a cell for each period of the day."""
    rows = []
    for proctor in term.by_name:
        availability = term.availability(proctor)
        posts = [post for post in term.duties[proctor.id] if post.day == day]
        cells = [_person_in_period(period, posts, availability) for period in term.days[day]]
        rows.append(ProctorDayRow(proctor, cells))
    return rows


def _person_in_period(
    period: datetime, posts_that_day: list[Post], availability: Availability
) -> PersonInPeriod:
    starting = [post for post in posts_that_day if post.start == period]
    if starting:
        whereabouts = Whereabouts.WORKING
    elif any(post.start < period < post.end for post in posts_that_day):
        whereabouts = Whereabouts.IN_EARLIER_EXAM
    elif availability.free_at(period):
        whereabouts = Whereabouts.FREE
    else:
        whereabouts = Whereabouts.NOT_FREE
    return PersonInPeriod(period, whereabouts, starting)


class AttendanceRow(NamedTuple):
    """An attendance record, with what the office needs to know in order to correct it."""

    attendance: Attendance
    paid: Window | None
    """The time that is paid, or None for an absence."""
    off_the_schedule: bool
    """Whether the person is recorded as working at an exam at which they have no shift."""
    may_have_overrun: bool
    """Whether an overrun can be entered: the post is still on that day, and this is no absence."""
    ran_until: datetime | None = None
    """When the room ended, if it ran over."""


def attendance_row(term: Term, attendance: Attendance) -> AttendanceRow:
    """An attendance record's row, which sets the record against the term's present schedule."""
    if attendance.absent:
        return AttendanceRow(attendance, paid=None, off_the_schedule=False, may_have_overrun=False)
    shift = term.shift(attendance.payee.id, attendance.post_id)
    post = term.post.get(attendance.post_id)
    return AttendanceRow(
        attendance,
        paid=worked_window(term, attendance),
        off_the_schedule=shift is None and not attendance.other_work,
        may_have_overrun=post is not None and post.day == attendance.day,
        ran_until=overrun_end(term, attendance.post_id, attendance.exam),
    )
