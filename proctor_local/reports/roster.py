"""The whole roster: a table for each day, and in a workbook a list of shifts and a grid."""

from collections import defaultdict
from datetime import date
from typing import NamedTuple

from proctor_local.domain.outlook.problems import empty_rooms
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, long_day
from proctor_local.domain.wording.text import OPEN_SEAT
from proctor_local.reports.model import Column, Report, Row, Table
from proctor_local.reports.phrases import NO_EXAMS, empty_room_notes, place_and_role

_DAY_COLUMNS = (
    Column("Time", 2),
    Column("Place", 4),
    Column("Role", 1.3),
    Column("Proctor", 4),
    Column("Phone", 2),
)
_POST_HEADER = ("Date", "Report at", "Start", "End", "Building", "Room", "Role", "Exams")
_HOLDER_HEADER = ("Proctor", "Id", "Class", "Phone", "E-mail")


class _SeatHolder(NamedTuple):
    """The cells under `_HOLDER_HEADER`, which say who is in a seat."""

    name: str
    staff_id: str = ""
    class_label: str = ""
    phone: str = ""
    email: str = ""


def roster(term: Term) -> Report:
    """Every seat of the term and who is in it, open seats included."""
    sheets = {"Shifts": _shift_list(term), "People by periods": _people_by_periods(term)}
    return Report(_day_tables(term), NO_EXAMS, empty_room_notes(empty_rooms(term)), sheets=sheets)


def _seat_holders(term: Term, post: Post) -> list[_SeatHolder]:
    """A post's proctors, then those who worked there and were deleted since, then open seats."""
    holders = [
        _SeatHolder(p.name, p.staff_id, p.proctor_class.label, p.person.phone, p.person.email)
        for p in term.proctors_at(post)
    ]
    holders += [_SeatHolder(payee.name, payee.staff_id) for payee in term.departed.get(post.id, ())]
    holders += [_SeatHolder(OPEN_SEAT)] * term.open_at(post)
    return holders


def _day_tables(term: Term) -> list[Table]:
    rows_by_day: dict[date, list[Row]] = defaultdict(list)
    for post in term.posts:
        for holder in _seat_holders(term, post):
            row = (clocks(*post.window), post.place, post.role.label, holder.name, holder.phone)
            rows_by_day[post.day].append(row)
    return [Table(long_day(day), _DAY_COLUMNS, rows) for day, rows in rows_by_day.items()]


def _shift_list(term: Term) -> list[list[object]]:
    """A sheet with a row for each seat, to sort and filter."""
    rows: list[list[object]] = [[*_POST_HEADER, *_HOLDER_HEADER]]
    for post in term.posts:
        post_cells = (
            post.day,
            term.settings.on_duty(post).start.time(),
            post.start.time(),
            post.end.time(),
            post.building,
            post.room,
            post.role.label,
            ", ".join(post.courses),
        )
        rows += [[*post_cells, *holder] for holder in _seat_holders(term, post)]
    return rows


def _people_by_periods(term: Term) -> list[list[object]]:
    """A sheet with a row for each proctor, which says where they work in each period."""
    rows: list[list[object]] = [["Proctor", "Id", "Shifts", *map(day_and_clock, term.periods)]]
    for proctor in term.by_name:
        places = {post.start: place_and_role(post) for post in term.duties[proctor.id]}
        period_cells = [places.get(period) for period in term.periods]
        rows.append([proctor.name, proctor.staff_id, len(places), *period_cells])
    return rows
