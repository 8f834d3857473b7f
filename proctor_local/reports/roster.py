"""The whole roster: a list to filter, and a grid of people by periods."""

from proctor_local.domain.posts import Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, long_day
from proctor_local.reports.model import Column, Report, Row, Table

_HEADER = [
    *("Date", "Report at", "Start", "End", "Building", "Room", "Role", "Exams"),
    *("Proctor", "Id", "Class", "Phone", "E-mail"),
]
_COLUMNS = (
    Column("Time", 2),
    Column("Place", 4),
    Column("Role", 1.3),
    Column("Proctor", 4),
    Column("Phone", 2),
)
_OPEN = "[open seat]"


def _where(post: Post) -> str:
    return post.place + f" ({post.role.word})" * (post.role is not Role.REGULAR)


def _people(term: Term, post: Post) -> list[tuple[str, ...]]:
    people: list[tuple[str, ...]] = [
        (p.name, p.staff_id, p.proctor_class.label, p.person.phone, p.person.email)
        for p in term.proctors_at(post)
    ]
    people += [(payee.name, payee.staff_id, "", "", "") for payee in term.departed.get(post.id, ())]
    return people + [(_OPEN, "", "", "", "")] * term.open_at(post)


def roster(term: Term) -> Report:
    shifts: list[list[object]] = [list(_HEADER)]
    days: dict[str, list[Row]] = {}
    for post in term.posts:
        times = term.settings.on_duty(post).start, post.start, post.end
        facts = post.building, post.room, post.role.label, ", ".join(post.courses)
        for person in _people(term, post):
            shifts.append([post.day, *(moment.time() for moment in times), *facts, *person])
            row = clocks(*post.window), post.place, post.role.label, person[0], person[3]
            days.setdefault(long_day(post.day), []).append(row)
    grid: list[list[object]] = [["Proctor", "Id", "Shifts", *map(day_and_clock, term.periods)]]
    for proctor in term.by_name:
        held = {post.start: _where(post) for post in term.duties[proctor.id]}
        grid.append([proctor.name, proctor.staff_id, len(held), *map(held.get, term.periods)])
    tables = [Table(day, _COLUMNS, rows) for day, rows in days.items()]
    sheets = {"Shifts": shifts, "People by periods": grid}
    return Report(tables, "There are no exams to show.", sheets=sheets)
