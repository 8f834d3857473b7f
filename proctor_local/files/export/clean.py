"""Writing the clean files: the product's own CSV files, which it reads back unchanged."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, time
from decimal import Decimal

from proctor_local.domain.availability import Availability, Offer, Willingness
from proctor_local.domain.edits.asking import days_not_asked
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import exact_number
from proctor_local.files.availability.grid import NOT_ASKED_COLUMN, Grid, term_grid
from proctor_local.files.cells import words
from proctor_local.files.cells.values import read_list
from proctor_local.files.staff import columns as staff_columns
from proctor_local.files.timetable import columns as timetable_columns

_POST_COLUMNS = ("date", "start", "building", "room", "role")
SCHEDULE_COLUMNS = ("id", "name", *_POST_COLUMNS)
_ANSWER_WORDS = {
    Willingness.YES: "yes",
    Willingness.IF_NEEDED: words.IF_NEEDED,
    Willingness.NO: "no",
}
Table = list[Sequence[object]]
"""Rows of cells, with the header first."""

# Text that a spreadsheet would run. A phone number may start with +, and can do no harm.
_FORMULA = re.compile(r"'*(?:[=@\t\r]|[+-](?![\d\s().-]*$))")


def as_csv(table: Iterable[Sequence[object]], *, for_excel: bool = False) -> bytes:
    """A table as UTF-8 CSV, with an apostrophe before text that a spreadsheet would run.

    `for_excel` adds a byte-order mark, without which Excel garbles accents.
    """
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_as_cell, row) for row in table)
    return text.getvalue().encode("utf-8-sig" if for_excel else "utf-8")


def _as_cell(value: object) -> object:
    if isinstance(value, time):
        return f"{value:%H:%M}"
    if isinstance(value, str) and _FORMULA.match(value):
        return f"'{value}"
    return value


def blank_table(kind: str, term: Term) -> Table:
    """A table for the office to fill in. `kind` is a value of `files.reading.Kind`.

    A roster ("schedule") lists the term's posts, and an availability table has its people and
    periods. The other kinds have only a header.
    """
    if kind == "exams":
        return [timetable_columns.CLEAN_COLUMNS]
    if kind == "proctors":
        return [staff_columns.CLEAN_COLUMNS + staff_columns.CONTACT_COLUMNS]
    if kind == "arrangements":
        return [("student", "course", "extra time", "room", "support")]
    if kind == "schedule":
        rows = [(*_post_cells(post), "") for post in term.posts]
        return [(*_POST_COLUMNS, "proctors"), *rows]
    return _blank_availability_table(term)


def _blank_availability_table(term: Term) -> Table:
    table = availability_table([], list(term.periods))
    unanswered = [""] * len(term.periods)
    table += [(proctor.staff_id, proctor.name, *unanswered) for proctor in term.by_name]
    return table


def exams_table(posts: Iterable[Post]) -> Table:
    """The table of `exams.csv`, with a row for each post."""
    posts = list(posts)
    optional = {
        "site": [post.site for post in posts],
        "needs": ["; ".join(post.needs) for post in posts],
        "department": [_departments(post) for post in posts],
    }
    table: Table = [timetable_columns.CLEAN_COLUMNS, *map(_exam_row, posts)]
    return _add_optional_columns(table, optional)


def _exam_row(post: Post) -> Sequence[object]:
    return (
        post.day,
        f"{post.start:%H:%M}",
        post.minutes,
        "; ".join(post.courses),
        post.building,
        post.room,
        post.students,
        post.seats,
        post.role,
        post.min_class,
    )


def _departments(post: Post) -> str:
    return "; ".join(dict.fromkeys(exam.department for exam in post.exams if exam.department))


def proctors_table(
    proctors: Sequence[Proctor], *, rates: Mapping[str, Decimal] | None = None
) -> Table:
    """The table of `proctors.csv`. `rates` holds people's own hourly rates, by proctor id."""
    rates = rates or {}
    listed_as = {proctor.id: _as_list_item(proctor) for proctor in proctors}

    def kept_apart_from(proctor: Proctor) -> str:
        return "; ".join(listed_as[other] for other in proctor.apart if other in listed_as)

    optional: dict[str, Sequence[object]] = {
        "max_hours_week": [_weekly_hours(proctor) for proctor in proctors],
        "apart": [kept_apart_from(proctor) for proctor in proctors],
        "tags": ["; ".join(proctor.tags) for proctor in proctors],
    }
    for name in staff_columns.CONTACT_COLUMNS:
        optional[name] = [getattr(proctor.person, name) for proctor in proctors]
    optional["hourly_rate"] = [rates.get(proctor.id) for proctor in proctors]
    table: Table = [staff_columns.CLEAN_COLUMNS, *map(_proctor_row, proctors)]
    return _add_optional_columns(table, optional)


def _as_list_item(proctor: Proctor) -> str:
    """The proctor's staff id, or their name if the id wouldn't read back as one item of a list."""
    if read_list(proctor.staff_id) == (proctor.staff_id,):
        return proctor.staff_id
    return proctor.name


def _proctor_row(proctor: Proctor) -> Sequence[object]:
    return (
        proctor.staff_id,
        proctor.name,
        proctor.person.email,
        proctor.proctor_class,
        proctor.carpool,
        "; ".join(proctor.refused),
        _yes_or_no(proctor.head),
        _yes_or_no(proctor.sae),
        proctor.max_shifts,
    )


def _weekly_hours(proctor: Proctor) -> str | None:
    return None if proctor.max_hours_week is None else exact_number(proctor.max_hours_week)


def availability_table(
    people: Iterable[tuple[Proctor, Availability]], periods: Sequence[datetime]
) -> Table:
    """A table like `availability.csv`, with each person's answer at each period's start.

    `people` pairs each proctor with the times at which they are free. Which of those times are
    offered only if needed is taken from the proctor.
    """
    proctors = []
    rows = []
    for proctor, free in people:
        proctors.append(proctor)
        rows.append([Offer(free, proctor.if_needed).answer_at(period) for period in periods])
    return grid_table(proctors, Grid(list(periods), rows))


def grid_table(proctors: Sequence[Proctor], grid: Grid) -> Table:
    """The table of `availability.csv`, for a grid that has a row for each of these proctors."""
    table: Table = [("id", "name", *(f"{column:%Y-%m-%d %H:%M}" for column in grid.columns))]
    for proctor, answers in zip(proctors, grid.rows, strict=True):
        table.append((proctor.staff_id, proctor.name, *(_ANSWER_WORDS[each] for each in answers)))
    return table


def term_availability_table(term: Term) -> Table:
    """The table of a term's `availability.csv`, with a row for each of its people."""
    not_asked = [_not_asked_cell(term, proctor) for proctor in term.proctors]
    table = grid_table(term.proctors, term_grid(term))
    return _add_optional_columns(table, {NOT_ASKED_COLUMN: not_asked})


def _not_asked_cell(term: Term, proctor: Proctor) -> str:
    if proctor.availability is None and not term.settings.unanswered_are_free:
        return "no answer yet"
    return "; ".join(day.isoformat() for day in days_not_asked(term, proctor))


def schedule_table(term: Term, *, locked_only: bool = False) -> Table:
    """The table of `schedule.csv`, or with `locked_only` of `locked.csv`: a row for each shift."""
    table: Table = [SCHEDULE_COLUMNS]
    for post in term.posts:
        for shift in term.staff[post.id]:
            if shift.locked or not locked_only:
                proctor = term.proctor[shift.proctor_id]
                table.append((proctor.staff_id, proctor.name, *_post_cells(post)))
    return table


def _post_cells(post: Post) -> Sequence[object]:
    return (post.day, f"{post.start:%H:%M}", post.building, post.room, post.role)


def _yes_or_no(value: bool) -> str:
    return "yes" if value else "no"


def _add_optional_columns(table: Table, columns: Mapping[str, Sequence[object]]) -> Table:
    """The table with more columns, which are given by header. Wholly empty ones are omitted."""
    for header, cells in columns.items():
        if any(cell not in (None, "") for cell in cells):
            table = [(*row, cell) for row, cell in zip(table, [header, *cells], strict=True)]
    return table
