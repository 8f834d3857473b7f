"""All the paper for one day: each building's people, phones and lines to sign, then the standby."""

from collections.abc import Iterator
from datetime import date

from proctor_local.domain.outlook.today import period_outlook
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, long_day
from proctor_local.domain.wording.text import listed, natural_order
from proctor_local.reports.assignments import _NO_EXAMS, group_posts
from proctor_local.reports.model import Column, Report, Row, Table

_COLUMNS = (
    *(Column("Exam", 2.3), Column("Room", 4.2), Column("Proctor", 3.6), Column("Phone", 2.2)),
    *(Column("In", 1.1), Column("Out", 1.1), Column("Signature", 3)),
)
# A building with fewer lines shares its page with other small ones.
_OWN_PAGE, _MOST_STANDBY = 16, 8


def _lines(term: Term, post: Post) -> Iterator[Row]:
    role = "" if post.role is Role.REGULAR else post.role.label
    room = " · ".join(filter(None, [post.room, role, listed(post.courses, 2)]))
    people = [(term.name_of(p), p.person.phone) for p in term.proctors_at(post)]
    people += [(payee.name, "") for payee in term.departed.get(post.id, ())]
    for name, phone in [*people, *[("[open seat]", "")] * term.open_at(post)]:
        yield clocks(*post.window), room, name, phone, None, None, None
        room = " · ".join(filter(None, [post.room, role]))


def _tables(term: Term, day: date) -> Iterator[Table]:
    posts = sorted((p for p in term.posts if p.day == day), key=lambda p: natural_order(p.building))
    buildings = [
        (own, rows)
        for own in group_posts(posts, lambda post: post.key[1])
        if (rows := [row for post in own for row in _lines(term, post)])
    ]
    large = True
    for own, rows in sorted(buildings, key=lambda each: len(each[1]) < _OWN_PAGE):
        reports = dict.fromkeys(clock(term.settings.on_duty(post).start) for post in own)
        heading, note = f"{own[0].building}: {long_day(day)}", f"Report at {listed(reports, 12)}."
        yield Table(
            heading, _COLUMNS, rows, note=note, new_page=large, for_writing_on=True, close=True
        )
        large = len(rows) >= _OWN_PAGE
    standby: list[Row] = [
        (
            clock(start),
            "; ".join(f"{term.name_of(p)} {p.person.phone}".strip() for p in free[:_MOST_STANDBY])
            or "Nobody else is free.",
        )
        for start in term.days[day]
        for free in [period_outlook(term, start).standby]
    ]
    columns = Column("Sitting"), Column("Whom to phone, in this order", 9)
    yield Table(f"Standby: {long_day(day)}", columns, standby)


def day_pack(term: Term, day: date | None = None) -> Report:
    days = [each for each in term.days if day in (None, each)]
    return Report([table for each in days for table in _tables(term, each)], _NO_EXAMS)
