"""The lists that should be empty."""

from proctor_local.domain.outlook.problems import three_shift_days
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, long_day
from proctor_local.domain.wording.text import natural_order
from proctor_local.reports.model import Column, Report, Row, Table, figure_column


def carpool_errors(term: Term) -> Report:
    rows: list[Row] = []
    for members in sorted(term.carpools.values(), key=lambda m: natural_order(m[0].carpool)):
        periods = [{post.start for post in term.duties[member.id]} for member in members]
        for period in sorted(periods[0].union(*periods) - periods[0].intersection(*periods)):
            riders = list(zip(members, periods, strict=True))
            working = ", ".join(term.name_of(m) for m, own in riders if period in own)
            at_home = ", ".join(term.name_of(m) for m, own in riders if period not in own)
            rows.append((members[0].carpool, day_and_clock(period), working, at_home))
    columns = (
        Column("Carpool", 2),
        Column("Period", 3),
        Column("Working", 4),
        Column("Not working", 4),
    )
    tables = [Table("", columns, rows)] if rows else []
    return Report(tables, "There are no carpool errors: every carpool works the same periods.")


def mismatches(term: Term) -> Report:
    posts = [post for post in term.posts if term.taken_at(post) != post.seats]
    staffed = [term.taken_at(post) for post in posts]
    figures = [
        (post.seats, count, term.open_at(post), max(0, count - post.seats))
        for post, count in zip(posts, staffed, strict=True)
    ]
    rows: list[Row] = [
        (
            day_and_clock(post.start),
            post.place,
            post.role.label,
            needed,
            count,
            short or None,
            over or None,
        )
        for post, (needed, count, short, over) in zip(posts, figures, strict=True)
    ]
    columns = (
        *(Column("Period", 2.8), Column("Room", 3.5), Column("Role", 1.2)),
        *(
            figure_column("Needed", 1.2),
            figure_column("Scheduled", 1.5),
            figure_column("Short"),
            figure_column("Over"),
        ),
    )
    total: Row = ("All", None, None, *map(sum, zip(*figures, strict=True)))
    tables = [Table("", columns, rows, total)] if rows else []
    return Report(tables, "There are no mismatches: every post has just the proctors it needs.")


def three_shifts(term: Term) -> Report:
    rows: list[Row] = [
        (
            *(term.name_of(proctor), proctor.proctor_class.label, long_day(posts[0].day)),
            "\n".join(f"{clocks(*post.window)} {post.place}" for post in posts),
        )
        for proctor, posts in three_shift_days(term)
    ]
    columns = (Column("Proctor", 3), Column("Class", 1.7), Column("Day", 3.3), Column("Shifts", 5))
    tables = [Table("", columns, rows)] if rows else []
    return Report(tables, "No part-timer has three shifts in a day.")
