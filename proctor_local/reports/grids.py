"""The whole term at a glance: people or rooms down the side, periods across."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime
from itertools import count

from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.score.workload import Count, capacity, fair_shares, tally
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, short_day
from proctor_local.domain.wording.text import natural_order
from proctor_local.reports.model import Cell, Column, Hours, Report, Row, Table, figure_column

_PERIODS_A_PAGE = 12
_NEW_LINE = "\n"
_COUNTS = (Count.SPLIT, Count.TWO_HOUR, Count.EVENING_MORNING, Count.THREE_SHIFT_DAY)
_STATISTICS = (
    *(
        figure_column("Shifts"),
        figure_column("Fair share"),
        figure_column("Could work"),
        figure_column("Hours"),
    ),
    *(
        figure_column("Split shifts"),
        figure_column("Two-hour exams"),
        figure_column("Evening, then morning", 1.5),
    ),
    figure_column("Three-shift days", 1.3),
)


def _period_columns(first: str, periods: Iterable[datetime]) -> list[Column]:
    return [
        Column(first, 2.6),
        *(
            Column(f"{short_day(p).replace(' ', _NEW_LINE, 1)}\n{clock(p)}", 1, "center")
            for p in periods
        ),
    ]


def _by_room(term: Term, heading: str, people_at: Callable[[Post], int]) -> Report:
    counts: dict[str, Counter[datetime]] = defaultdict(Counter)
    for post in term.posts:
        role = "" if post.role is Role.REGULAR else f" ({post.role.word})"
        counts[post.place + role][post.start] += people_at(post)
    rows: list[Row] = [
        [room, *map(counts[room].get, term.periods)] for room in sorted(counts, key=natural_order)
    ]
    total: Row = ["All rooms", *(sum(map(people_at, posts)) for posts in term.periods.values())]
    columns = _period_columns("Room", term.periods)
    table = Table(heading, columns, rows, total, columns_a_page=_PERIODS_A_PAGE)
    notes = [f"{sum(map(people_at, term.posts)):,} in all."]
    return Report([table] if rows else [], "There are no exams to show.", notes, landscape=True)


def proctors_needed(term: Term) -> Report:
    return _by_room(term, "Proctors needed", lambda post: post.seats)


def proctors_scheduled(term: Term) -> Report:
    return _by_room(term, "Proctors scheduled", term.taken_at)


def schedule_by_class(term: Term) -> Report:
    codes, shares = _building_codes(term), fair_shares(term)
    summary: list[Row] = []
    tables: list[Table] = []
    for name in reversed(ProctorClass):
        if not (members := [p for p in term.by_name if p.proctor_class is name]):
            continue
        rows: list[Row] = [[term.name_of(p), *_statistics(term, [p], shares)] for p in members]
        totals = _statistics(term, members, shares)
        summary.append([name.label, len(members), *totals])
        columns = (Column("Proctor", 3), *_STATISTICS)
        tables.append(
            Table(
                f"{name.label}: statistics", columns, rows, ["All", *totals], new_page=bool(tables)
            )
        )
        grid = [_term_row(term, proctor, codes) for proctor in members]
        heading, periods = f"{name.label}: schedule", _period_columns("Proctor", term.periods)
        tables.append(Table(heading, periods, grid, columns_a_page=_PERIODS_A_PAGE))
    overview = Table(
        "Each class", (Column("Class", 2), figure_column("People"), *_STATISTICS), summary
    )
    key = "; ".join(f"{code} = {building}" for building, code in codes.items())
    notes = [f"Buildings: {key}.", "Roles: (H) head, (S) SAE, (F) float. Others are regular."]
    tables = [overview, *tables] if term.shifts else []
    return Report(tables, "Nobody has a shift yet.", notes, landscape=True)


def _statistics(term: Term, people: list[Proctor], shares: dict[str, float]) -> list[Cell]:
    tallies = [tally(term.settings, term.duties[proctor.id]) for proctor in people]
    minutes = sum(term.settings.on_duty(post).minutes for p in people for post in term.duties[p.id])
    part_time = people[0].part_time
    return [
        sum(counts[Count.SHIFTS] for counts in tallies),
        float(sum(shares[proctor.id] for proctor in people)) if part_time else None,
        sum(capacity(term, p) if part_time else len(term.open_periods[p.id]) for p in people),
        Hours(minutes),
        *(sum(counts[name] for counts in tallies) for name in _COUNTS),
    ]


def _term_row(term: Term, proctor: Proctor, codes: dict[str, str]) -> Row:
    cells = {
        post.start: codes[post.building]
        + ("" if post.role is Role.REGULAR else f" ({post.role.label[0]})")
        for post in term.duties[proctor.id]
    }
    return [term.name_of(proctor), *map(cells.get, term.periods)]


def _building_codes(term: Term) -> dict[str, str]:
    """Short enough for a narrow column, and each different."""
    codes: dict[str, str] = {}
    for building in sorted(
        {post.building for post in term.posts}, key=lambda b: (natural_order(b), b)
    ):
        words = re.findall(r"\w+", building) or ["?"]
        room = words.pop()[:4] if words[1:] and re.search(r"\d", words[-1]) else ""
        initials = words[0] if len(words) == 1 else "".join(word[0] for word in words)
        stem = initials[: 2 if room else 3].upper() + room
        options = (f"{stem}-{number}" if number > 1 else stem for number in count(1))
        codes[building] = next(code for code in options if code not in codes.values())
    return codes
