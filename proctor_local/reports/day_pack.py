"""All the paper for an exam day: a sign-in form for each building, and then the standby list."""

from collections.abc import Iterator
from datetime import date, datetime

from proctor_local.domain.outlook.problems import empty_rooms
from proctor_local.domain.outlook.today import people_on_standby
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, long_day
from proctor_local.domain.wording.text import OPEN_SEAT, listed, natural_order
from proctor_local.reports.assignments import group_posts, report_time_text
from proctor_local.reports.model import Column, Report, Row, Table
from proctor_local.reports.phrases import NO_EXAMS, empty_room_notes, join_nonempty

_BUILDING_COLUMNS = (
    Column("Exam", 2.3),
    Column("Room", 4.2),
    Column("Proctor", 3.6),
    Column("Phone", 2.2),
    Column("In", 1.1),
    Column("Out", 1.1),
    Column("Signature", 3),
)
_STANDBY_COLUMNS = (Column("Sitting"), Column("Whom to phone, in this order", 9))
# A building with fewer rows than this shares its page with other small buildings.
_ROWS_FOR_OWN_PAGE = 16
_MOST_STANDBY_LISTED = 8
_MOST_COURSES_LISTED = 2
_MOST_REPORT_TIMES_LISTED = 12


def day_pack(term: Term, day: date | None = None) -> Report:
    """The building forms and the standby list for `day`, or for every exam day if it is None."""
    tables = []
    for exam_day in term.days:
        if day is None or exam_day == day:
            tables += _building_tables(term, exam_day)
            tables.append(_standby_table(term, exam_day))
    rooms = [post for post in empty_rooms(term) if day in (None, post.day)]
    return Report(tables, NO_EXAMS, empty_room_notes(rooms))


def _building_tables(term: Term, day: date) -> list[Table]:
    """A form for each building in use. Each long one starts a page; the short ones come after."""
    posts = [post for post in term.posts if post.day == day]
    posts.sort(key=lambda post: natural_order(post.building))
    large: list[Table] = []
    small: list[Table] = []
    for building_posts in group_posts(posts, lambda post: post.key.building):
        rows = [row for post in building_posts for row in _seat_rows(term, post)]
        if len(rows) >= _ROWS_FOR_OWN_PAGE:
            large.append(_building_table(term, building_posts, rows, new_page=True))
        elif rows:
            small.append(_building_table(term, building_posts, rows, new_page=not small))
    return large + small


def _building_table(term: Term, posts: list[Post], rows: list[Row], *, new_page: bool) -> Table:
    """The form for `posts`, which are those of one building on one day."""
    report_times = dict.fromkeys(report_time_text(term, post) for post in posts)
    return Table(
        f"{posts[0].building}: {long_day(posts[0].day)}",
        _BUILDING_COLUMNS,
        rows,
        note=f"Report at {listed(report_times, _MOST_REPORT_TIMES_LISTED)}.",
        new_page=new_page,
        for_writing_on=True,
        close=True,
    )


def _seat_rows(term: Term, post: Post) -> Iterator[Row]:
    """A row for each person and each open seat at a post. Only the first lists the courses."""
    names_and_phones = [(term.name_of(p), p.person.phone) for p in term.proctors_at(post)]
    names_and_phones += [(payee.name, "") for payee in term.departed.get(post.id, ())]
    names_and_phones += [(OPEN_SEAT, "")] * term.open_at(post)
    role = "" if post.role is Role.REGULAR else post.role.label
    for index, (name, phone) in enumerate(names_and_phones):
        courses = listed(post.courses, _MOST_COURSES_LISTED) if index == 0 else ""
        room = join_nonempty(" · ", [post.room, role, courses])
        yield clocks(*post.window), room, name, phone, None, None, None


def _standby_table(term: Term, day: date) -> Table:
    """For each period of a day, the first few people to phone if a proctor doesn't come."""
    rows: list[Row] = []
    for period in term.days[day]:
        standby = people_on_standby(term, period)[:_MOST_STANDBY_LISTED]
        people = "; ".join(_standby_entry(term, proctor, period) for proctor in standby)
        rows.append((clock(period), people or "Nobody else is free."))
    return Table(f"Standby: {long_day(day)}", _STANDBY_COLUMNS, rows)


def _standby_entry(term: Term, proctor: Proctor, period: datetime) -> str:
    remark = "(only if needed)" if term.offer(proctor).if_needed.contains(period) else ""
    return join_nonempty(" ", [term.name_of(proctor), proctor.person.phone, remark])
