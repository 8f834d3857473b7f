"""Who is where: the lists that are used on the day."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, long_day
from proctor_local.domain.wording.text import counted, listed, natural_order
from proctor_local.reports.model import Column, Report, Row, Table, figure_column

Key = TypeVar("Key", bound=Hashable)
_NO_EXAMS = "There are no exams to show."
# A row can't be taller than a page.
_NAMES_A_ROW = 20


def group_posts(posts: Iterable[Post], key: Callable[[Post], Key]) -> Iterable[list[Post]]:
    groups = defaultdict(list)
    for post in posts:
        groups[key(post)].append(post)
    return groups.values()


def _sittings(term: Term) -> Iterable[list[Post]]:
    return group_posts(term.posts, lambda post: post.key[:2])


def _sitting_heading(post: Post) -> str:
    return f"{post.building}: {long_day(post.day)}, {clock(post.start)}"


def _staff(term: Term, post: Post, between: str, *, phones: bool) -> Iterator[str]:
    names = [
        f"{term.name_of(proctor)} ({proctor.person.phone})"
        if phones and proctor.person.phone
        else term.name_of(proctor)
        for proctor in term.proctors_at(post)
    ]
    names += [payee.name for payee in term.departed.get(post.id, ())]
    if open_seats := term.open_at(post):
        names.append(f"[{counted(open_seats, 'seat')} open]")
    for start in range(0, len(names) or 1, _NAMES_A_ROW):
        yield between.join(names[start : start + _NAMES_A_ROW])


def by_building_and_period(term: Term) -> Report:
    columns = (
        *(Column("Room", 2), Column("Role", 1.2), Column("Ends", 1.3), Column("Exams", 2.5)),
        *(figure_column("Students", 1.4), Column("Proctors", 5)),
    )
    tables = []
    for posts in _sittings(term):
        rows: list[Row] = [
            (p.room, p.role.label, clock(p.end), listed(p.courses, 15), p.students, staff)
            for p in posts
            for staff in _staff(term, p, "\n", phones=True)
        ]
        note = f"Proctors report at {clock(term.settings.on_duty(posts[0]).start)}."
        tables.append(Table(_sitting_heading(posts[0]), columns, rows, note=note, new_page=True))
    return Report(tables, _NO_EXAMS)


def by_building_and_day(term: Term) -> Report:
    columns = (Column("Time", 2.6), Column("Room", 2), Column("Role", 1.2), Column("Proctors", 7))
    tables, last_building = [], None
    for posts in group_posts(
        sorted(term.posts, key=lambda post: natural_order(post.building)),
        lambda post: (post.key[1], post.day),
    ):
        rows: list[Row] = [
            (clocks(*post.window), post.room, post.role.label, staff)
            for post in posts
            for staff in _staff(term, post, ", ", phones=False)
        ]
        heading, building = f"{posts[0].building}: {long_day(posts[0].day)}", posts[0].key[1]
        tables.append(Table(heading, columns, rows, new_page=building != last_building))
        last_building = building
    return Report(tables, _NO_EXAMS)


def sign_in_sheets(term: Term) -> Report:
    columns = (
        *(Column("Proctor", 3.5), Column("Room and role", 3)),
        *(Column("Time in", 1.4), Column("Time out", 1.4), Column("Signature", 3.7)),
    )
    tables = []
    for posts in _sittings(term):
        rows: list[Row] = [
            (name, ", ".join(filter(None, [post.room, post.role.label])), None, None, None)
            for post in posts
            for name in [*map(term.name_of, term.proctors_at(post)), *[""] * term.open_at(post)]
        ]
        note = f"Report at {clock(term.settings.on_duty(posts[0]).start)}."
        if rows:
            heading = _sitting_heading(posts[0])
            tables.append(
                Table(heading, columns, rows, note=note, new_page=True, for_writing_on=True)
            )
    return Report(tables, _NO_EXAMS)
