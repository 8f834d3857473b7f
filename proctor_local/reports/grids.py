"""The whole term at a glance: people or rooms down the side, and periods across."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from datetime import datetime

from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.score import book
from proctor_local.domain.score.penalties import counts_of
from proctor_local.domain.score.shapes import PenaltyRule
from proctor_local.domain.score.workload import fair_shares, nominal_capacity
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, short_day
from proctor_local.domain.wording.text import natural_order
from proctor_local.reports.model import Cell, Column, Hours, Report, Row, Table, figure_column
from proctor_local.reports.phrases import NO_EXAMS, NO_SHIFTS, place_and_role

_PERIODS_PER_PAGE = 12
_IF_NEEDED_MARK = "*"
_STATISTICS_COLUMNS = (
    figure_column("Shifts"),
    figure_column("Fair share"),
    figure_column("Could work"),
    figure_column("Hours"),
    figure_column("Split shifts"),
    figure_column("Two-hour exams"),
    figure_column("Evening, then morning", 1.5),
    figure_column("Three-shift days", 1.3),
)


def proctors_needed(term: Term) -> Report:
    """A grid of the number of seats in each room in each period."""
    return _room_grid(term, "Proctors needed", lambda post: post.seats)


def proctors_scheduled(term: Term) -> Report:
    """A grid of the number of people who are in each room in each period."""
    return _room_grid(term, "Proctors scheduled", term.taken_at)


def _room_grid(term: Term, heading: str, count_at: Callable[[Post], int]) -> Report:
    """A grid of rooms by periods, in which each cell adds up `count_at` for the posts there."""
    counts: dict[str, Counter[datetime]] = defaultdict(Counter)
    for post in term.posts:
        counts[place_and_role(post)][post.start] += count_at(post)
    rows: list[Row] = []
    for room in sorted(counts, key=natural_order):
        rows.append([room, *(counts[room].get(period) for period in term.periods)])
    period_totals = [sum(map(count_at, posts)) for posts in term.periods.values()]
    table = Table(
        heading,
        _period_columns("Room", term.periods),
        rows,
        total=["All rooms", *period_totals],
        columns_a_page=_PERIODS_PER_PAGE,
    )
    notes = [f"{sum(period_totals):,} in all."]
    return Report([table] if rows else [], NO_EXAMS, notes, landscape=True)


def _period_columns(first_title: str, periods: Iterable[datetime]) -> list[Column]:
    """A column for the rows' names, and then a narrow column for each period."""
    columns = [Column(first_title, 2.6)]
    for period in periods:
        weekday_over_date = short_day(period).replace(" ", "\n", 1)
        columns.append(Column(f"{weekday_over_date}\n{clock(period)}", 1, "center"))
    return columns


def schedule_by_class(term: Term) -> Report:
    """An overview of the proctor classes, then statistics and a grid for each, seniors first."""
    codes = _building_codes(term)
    shares = fair_shares(term)
    overview_rows: list[Row] = []
    class_tables: list[Table] = []
    for proctor_class in reversed(ProctorClass):
        members = [proctor for proctor in term.by_name if proctor.proctor_class is proctor_class]
        if not members:
            continue
        totals = _statistics(term, members, shares)
        overview_rows.append([proctor_class.label, len(members), *totals])
        statistics = Table(
            f"{proctor_class.label}: statistics",
            (Column("Proctor", 3), *_STATISTICS_COLUMNS),
            [[term.name_of(member), *_statistics(term, [member], shares)] for member in members],
            total=["All", *totals],
            new_page=bool(class_tables),  # The first class shares its page with the overview.
        )
        schedule = Table(
            f"{proctor_class.label}: schedule",
            _period_columns("Proctor", term.periods),
            [_schedule_row(term, member, codes) for member in members],
            columns_a_page=_PERIODS_PER_PAGE,
        )
        class_tables += [statistics, schedule]
    overview_columns = (Column("Class", 2), figure_column("People"), *_STATISTICS_COLUMNS)
    overview = Table("Each class", overview_columns, overview_rows)
    legend = "; ".join(f"{code} = {building}" for building, code in codes.items())
    notes = [f"Buildings: {legend}.", "Roles: (H) head, (S) SAE, (F) float. Others are regular."]
    if any(
        term.only_if_needed(p, post.window) for p in term.proctors for post in term.duties[p.id]
    ):
        notes.append(f"{_IF_NEEDED_MARK} The proctor offered this time only if needed.")
    tables = [overview, *class_tables] if term.shifts else []
    return Report(tables, NO_SHIFTS, notes, landscape=True)


def _statistics(term: Term, proctors: list[Proctor], shares: dict[str, float]) -> list[Cell]:
    """The cells under `_STATISTICS_COLUMNS`, added up over proctors who are all of one class.

    `shares` holds each part-timer's fair number of shifts, by id. Full-timers have none.
    """

    def total(penalty: PenaltyRule) -> int:
        return sum(counts_of(term, penalty, proctors))

    posts = [post for proctor in proctors for post in term.duties[proctor.id]]
    minutes = sum(term.settings.on_duty(post).minutes for post in posts)
    if proctors[0].part_time:
        fair_share = float(sum(shares[proctor.id] for proctor in proctors))
        could_work = sum(nominal_capacity(term, proctor) for proctor in proctors)
    else:
        fair_share = None
        could_work = sum(len(term.eligible_periods[proctor.id]) for proctor in proctors)
    return [
        len(posts),
        fair_share,
        could_work,
        Hours(minutes),
        total(book.SPLIT_SHIFTS),
        total(book.TWO_HOUR_EXAMS),
        total(book.EVENING_MORNINGS),
        total(book.THREE_SHIFT_DAYS),
    ]


def _schedule_row(term: Term, proctor: Proctor, codes: dict[str, str]) -> Row:
    """A proctor's name, then for each period None or a building's code and role: "GYM (H)"."""
    cells = {}
    for post in term.duties[proctor.id]:
        cell = codes[post.building]
        if post.role is not Role.REGULAR:
            cell += f" ({post.role.label[0]})"
        if term.only_if_needed(proctor, post.window):
            cell += _IF_NEEDED_MARK
        cells[post.start] = cell
    return [term.name_of(proctor), *(cells.get(period) for period in term.periods)]


def _building_codes(term: Term) -> dict[str, str]:
    """By building, a code that fits a narrow column. Codes that would clash get -2, -3, etc."""
    buildings = {post.building for post in term.posts}
    codes: dict[str, str] = {}
    for building in sorted(buildings, key=lambda name: (natural_order(name), name)):
        abbreviation = _abbreviate(building)
        code = abbreviation
        number = 1
        while code in codes.values():
            number += 1
            code = f"{abbreviation}-{number}"
        codes[building] = code
    return codes


def _abbreviate(building: str) -> str:
    """A short form of a building's name: GYM for "Gym", DH for "Drill Hall".

    A name that ends in a room's number keeps up to four characters of it: AR101 for "Arts 101".
    """
    words = re.findall(r"\w+", building) or ["?"]
    room = ""
    if len(words) > 1 and re.search(r"\d", words[-1]):
        room = words.pop()[:4]
    letters = words[0] if len(words) == 1 else "".join(word[0] for word in words)
    length = 2 if room else 3
    return letters[:length].upper() + room
