"""The reports that list faults in a schedule, and so should be empty."""

from collections.abc import Iterator
from datetime import date

from proctor_local.domain.outlook.problems import empty_rooms, three_shift_days
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, long_day
from proctor_local.domain.wording.text import natural_order
from proctor_local.reports.model import Column, Report, Row, Table, figure_column
from proctor_local.reports.phrases import empty_room_notes

_CARPOOL_COLUMNS = (
    Column("Carpool", 2),
    Column("Period", 3),
    Column("Working", 4),
    Column("Not working", 4),
)
_MISMATCH_COLUMNS = (
    Column("Period", 2.8),
    Column("Room", 3.5),
    Column("Role", 1.2),
    figure_column("Needed", 1.2),
    figure_column("Scheduled", 1.5),
    figure_column("Short"),
    figure_column("Over"),
)
_THREE_SHIFT_COLUMNS = (
    Column("Proctor", 3),
    Column("Class", 1.7),
    Column("Day", 3.3),
    Column("Shifts", 5),
)


def carpool_errors(term: Term) -> Report:
    """The periods in which some members of a carpool work and others don't."""
    carpools = sorted(term.carpools.values(), key=lambda members: natural_order(members[0].carpool))
    rows = [row for members in carpools for row in _carpool_error_rows(term, members)]
    tables = [Table("", _CARPOOL_COLUMNS, rows)] if rows else []
    return Report(tables, "There are no carpool errors: every carpool works the same periods.")


def _carpool_error_rows(term: Term, members: list[Proctor]) -> Iterator[Row]:
    periods_of = {member.id: {post.start for post in term.duties[member.id]} for member in members}
    worked_by_any = set.union(*periods_of.values())
    worked_by_all = set.intersection(*periods_of.values())
    for period in sorted(worked_by_any - worked_by_all):
        working = [term.name_of(m) for m in members if period in periods_of[m.id]]
        not_working = [term.name_of(m) for m in members if period not in periods_of[m.id]]
        yield members[0].carpool, day_and_clock(period), ", ".join(working), ", ".join(not_working)


def mismatches(term: Term, day: date | None = None) -> Report:
    """The posts of `day`, or of every day, that have fewer or more proctors than seats.

    Rooms with no proctor come first.
    """
    rooms = [post for post in empty_rooms(term) if day in (None, post.day)]
    room_ids = {post.id for post in rooms}
    others = [post for post in term.posts if day in (None, post.day) and post.id not in room_ids]
    rows: list[Row] = []
    figures = []
    for post in [*rooms, *others]:
        scheduled = term.taken_at(post)
        if scheduled == post.seats:
            continue
        short = term.open_at(post)
        over = max(0, scheduled - post.seats)
        figures.append((post.seats, scheduled, short, over))
        which_post = (day_and_clock(post.start), post.place, post.role.label)
        rows.append((*which_post, post.seats, scheduled, short or None, over or None))
    column_sums = [sum(column) for column in zip(*figures, strict=True)]
    total: Row = ("All", None, None, *column_sums)
    tables = [Table("", _MISMATCH_COLUMNS, rows, total)] if rows else []
    when_empty = "There are no mismatches: every post has just the proctors it needs."
    return Report(tables, when_empty, empty_room_notes(rooms))


def three_shifts(term: Term) -> Report:
    """The days on which a part-timer has three or more shifts."""
    rows: list[Row] = []
    for proctor, posts in three_shift_days(term):
        day = long_day(posts[0].day)
        shifts = "\n".join(f"{clocks(*post.window)} {post.place}" for post in posts)
        rows.append((term.name_of(proctor), proctor.proctor_class.label, day, shifts))
    tables = [Table("", _THREE_SHIFT_COLUMNS, rows)] if rows else []
    return Report(tables, "No part-timer has three shifts in a day.")
