"""The product's own CSV files, which it reads back unchanged."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time
from decimal import Decimal
from typing import Any

from proctor_local.domain.availability import Availability
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.files.staff.columns import CLEAN_COLUMNS, CONTACT_COLUMNS
from proctor_local.files.timetable import columns as timetable_columns

SCHEDULE_COLUMNS = ("id", "name", "date", "start", "building", "room", "role")
Table = list[Sequence[object]]
# A phone number may start with +, and can do no harm.
_FORMULA = re.compile(r"'*(?:[=@\t\r]|[+-](?![\d\s().-]*$))")


def as_csv(table: Iterable[Sequence[object]], *, for_excel: bool = False) -> bytes:
    """UTF-8, with an apostrophe before any text that a spreadsheet would run as a formula."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_as_cell, row) for row in table)
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def _as_cell(value: object) -> object:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def blank_table(kind: str, term: Term) -> Table:
    """A file to fill in. For availability it has the term's people and periods."""
    if kind == "exams":
        return [timetable_columns.CLEAN_COLUMNS]
    if kind == "proctors":
        return [(*CLEAN_COLUMNS, *CONTACT_COLUMNS)]
    if kind == "arrangements":
        return [("student", "course", "extra time", "room", "support")]
    if kind == "schedule":
        posts = ((p.day, f"{p.start:%H:%M}", p.building, p.room, p.role, "") for p in term.posts)
        return [(*SCHEDULE_COLUMNS[2:], "proctors"), *posts]
    header = availability_table([], list(term.periods))
    return [*header, *((p.staff_id, p.name, *[""] * len(term.periods)) for p in term.by_name)]


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def _with_extras(table: Table, extras: Mapping[str, Sequence[object]]) -> Table:
    """An optional column is there only if someone uses it."""
    used = [
        (name, *cells) for name, cells in extras.items() if any(c not in (None, "") for c in cells)
    ]
    return [(*row, *(column[number] for column in used)) for number, row in enumerate(table)]


def exams_table(posts: Iterable[Post]) -> Table:
    posts = list(posts)
    rows: Table = [
        (
            *(post.day, f"{post.start:%H:%M}", post.minutes, "; ".join(post.courses)),
            *(post.building, post.room, post.students, post.seats, post.role, post.min_class),
        )
        for post in posts
    ]
    departments = [dict.fromkeys(e.department for e in p.exams if e.department) for p in posts]
    extras = {"site": [post.site for post in posts], "needs": ["; ".join(p.needs) for p in posts]}
    extras["department"] = list(map("; ".join, departments))
    return _with_extras([timetable_columns.CLEAN_COLUMNS, *rows], extras)


def proctors_table(
    proctors: Sequence[Proctor], *, rates: Mapping[str, Decimal] | None = None
) -> Table:
    rows: Table = [
        (
            *(p.staff_id, p.name, p.person.email, p.proctor_class, p.carpool),
            *("; ".join(p.refused), _yes_or_no(p.head), _yes_or_no(p.sae), p.max_shifts),
        )
        for p in proctors
    ]
    ids = {proctor.id: proctor.staff_id for proctor in proctors}
    extras: dict[str, list[Any]] = {
        "max_hours_week": [
            None if p.max_hours_week is None else f"{p.max_hours_week:g}" for p in proctors
        ],
        "apart": ["; ".join(ids[who] for who in p.apart if who in ids) for p in proctors],
        "tags": ["; ".join(proctor.tags) for proctor in proctors],
    }
    extras |= {name: [getattr(p.person, name) for p in proctors] for name in CONTACT_COLUMNS}
    extras["hourly_rate"] = [(rates or {}).get(proctor.id) for proctor in proctors]
    return _with_extras([CLEAN_COLUMNS, *rows], extras)


def availability_table(
    people: Iterable[tuple[Proctor, Availability]], periods: Sequence[datetime]
) -> Table:
    return [
        ("id", "name", *(f"{period:%Y-%m-%d %H:%M}" for period in periods)),
        *(
            (proctor.staff_id, proctor.name, *(_yes_or_no(free.free_at(t)) for t in periods))
            for proctor, free in people
        ),
    ]


def schedule_table(term: Term, *, locked_only: bool = False) -> Table:
    return [
        SCHEDULE_COLUMNS,
        *(
            (
                proctor.staff_id,
                proctor.name,
                post.day,
                f"{post.start:%H:%M}",
                post.building,
                post.room,
                post.role,
            )
            for post in term.posts
            for shift in term.staff[post.id]
            for proctor in [term.proctor[shift.proctor_id]]
            if shift.locked or not locked_only
        ),
    ]
