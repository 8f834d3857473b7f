"""Who is where: the lists for each building that are used on an exam day."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from proctor_local.domain.outlook.problems import empty_rooms
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, long_day
from proctor_local.domain.wording.text import counted, listed, natural_order
from proctor_local.reports.model import Column, Report, Row, Table, figure_column
from proctor_local.reports.phrases import NO_EXAMS, empty_room_notes, join_nonempty

Key = TypeVar("Key", bound=Hashable)
# A row can't be taller than a page, so a post with more names than this takes several rows.
_NAMES_PER_ROW = 20
_MOST_COURSES_LISTED = 15
_PERIOD_COLUMNS = (
    Column("Room", 2),
    Column("Role", 1.2),
    Column("Ends", 1.3),
    Column("Exams", 2.5),
    figure_column("Students", 1.4),
    Column("Proctors", 5),
)
_DAY_COLUMNS = (Column("Time", 2.6), Column("Room", 2), Column("Role", 1.2), Column("Proctors", 7))
_SIGN_IN_COLUMNS = (
    Column("Proctor", 3.5),
    Column("Room and role", 3),
    Column("Time in", 1.4),
    Column("Time out", 1.4),
    Column("Signature", 3.7),
)


def by_building_and_period(term: Term) -> Report:
    """A page for each building in each period, with its rooms, exams, proctors and phones."""
    tables = []
    for posts in _posts_by_period_and_building(term):
        rows: list[Row] = []
        for post in posts:
            courses = listed(post.courses, _MOST_COURSES_LISTED)
            for names in _staff_cells(term, post, "\n", phones=True):
                rows.append(
                    (post.room, post.role.label, clock(post.end), courses, post.students, names)
                )
        heading = _building_and_period(posts[0])
        note = f"Proctors report at {report_time_text(term, posts[0])}."
        tables.append(Table(heading, _PERIOD_COLUMNS, rows, note=note, new_page=True))
    return Report(tables, NO_EXAMS, empty_room_notes(empty_rooms(term)))


def by_building_and_day(term: Term) -> Report:
    """A table of proctors for each building on each day. Each building starts a new page."""
    in_building_order = sorted(term.posts, key=lambda post: natural_order(post.building))
    tables = []
    previous_building = None
    for posts in group_posts(in_building_order, lambda post: (post.key.building, post.day)):
        rows: list[Row] = [
            (clocks(*post.window), post.room, post.role.label, names)
            for post in posts
            for names in _staff_cells(term, post, ", ", phones=False)
        ]
        first = posts[0]
        heading = f"{first.building}: {long_day(first.day)}"
        is_new_building = first.key.building != previous_building
        tables.append(Table(heading, _DAY_COLUMNS, rows, new_page=is_new_building))
        previous_building = first.key.building
    return Report(tables, NO_EXAMS, empty_room_notes(empty_rooms(term)))


def sign_in_sheets(term: Term) -> Report:
    """A form for each building in each period, with a line for each proctor and each open seat."""
    tables = []
    for posts in _posts_by_period_and_building(term):
        rows: list[Row] = []
        for post in posts:
            names = [term.name_of(proctor) for proctor in term.proctors_at(post)]
            names += [""] * term.open_at(post)
            room_and_role = join_nonempty(", ", [post.room, post.role.label])
            rows += [(name, room_and_role, None, None, None) for name in names]
        if rows:
            table = Table(
                _building_and_period(posts[0]),
                _SIGN_IN_COLUMNS,
                rows,
                note=f"Report at {report_time_text(term, posts[0])}.",
                new_page=True,
                for_writing_on=True,
            )
            tables.append(table)
    return Report(tables, NO_EXAMS)


def group_posts(posts: Iterable[Post], key: Callable[[Post], Key]) -> Iterable[list[Post]]:
    """The posts in lists that share a key, in the order in which each key first appears."""
    groups = defaultdict(list)
    for post in posts:
        groups[key(post)].append(post)
    return groups.values()


def report_time_text(term: Term, post: Post) -> str:
    """The time of day at which a post's proctors must arrive, as text."""
    return clock(term.settings.on_duty(post).start)


def _posts_by_period_and_building(term: Term) -> Iterable[list[Post]]:
    return group_posts(term.posts, lambda post: (post.start, post.key.building))


def _building_and_period(post: Post) -> str:
    return f"{post.building}: {long_day(post.day)}, {clock(post.start)}"


def _staff_cells(term: Term, post: Post, separator: str, *, phones: bool) -> list[str]:
    """The text that names a post's people and counts its open seats, as one cell for each row.

    That is a single cell, which may be empty, unless the post has very many people. It includes
    those who worked there and have since been deleted.
    """
    names = []
    for proctor in term.proctors_at(post):
        name = term.name_of(proctor)
        if phones and proctor.person.phone:
            name += f" ({proctor.person.phone})"
        names.append(name)
    names += [payee.name for payee in term.departed.get(post.id, ())]
    if open_seats := term.open_at(post):
        names.append(f"[{counted(open_seats, 'seat')} open]")
    if not names:
        return [""]
    return [
        separator.join(names[start : start + _NAMES_PER_ROW])
        for start in range(0, len(names), _NAMES_PER_ROW)
    ]
