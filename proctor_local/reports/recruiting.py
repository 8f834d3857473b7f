"""Finding people: the form on which they say when they are free, and the hiring plan."""

from datetime import datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.outlook.shortage import HiringPlan, phone_first
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, day_and_clock, long_day, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.model import Column, Report, Row, Table, figure_column

_BOX = "\N{BALLOT BOX}"
_STARTS_A_ROW = 4
_MOST_CALLS = 30


def availability_form(term: Term) -> Report:
    details = Table(
        "About you",
        (Column("Question", 2), Column("Your answer", 3)),
        [
            (question, None)
            for question in (
                *("Name", "Phone and e-mail", "Postal address", "Who you share a car with"),
                *("Buildings or rooms you can't work in", "The most shifts you want"),
            )
        ],
        for_writing_on=True,
    )
    across = min(_STARTS_A_ROW, max(map(len, term.days.values()), default=1))
    rows: list[Row] = []
    for day, periods in term.days.items():
        boxes = [f"{_BOX} {clocks(p, max(post.end for post in term.periods[p]))}" for p in periods]
        for start in range(0, len(boxes), across):
            rows.append((long_day(day), *(boxes[start:] + [""] * across)[:across]))
    columns = (Column("Day", 1.5), Column("I am free"), *[Column("")] * (across - 1))
    early = term.settings.report_minutes
    note = f"Tick every time that you can work. You would report {early} minutes before the start."
    office = term.settings.office
    contact = ", ".join(
        filter(None, [office.institution, *office.address.splitlines(), office.phone, office.email])
    )
    tables = [details, Table("When you are free", columns, rows, note=note)] if rows else []
    notes = [f"Please return this form to {contact or 'the exam office'}."]
    return Report(tables, "There are no exams yet, so there are no times to ask about.", notes)


def _when(window: Window) -> str:
    return f"{short_day(window.start)}, {clocks(*window)}"


def hiring_plan(term: Term, plan: HiringPlan, over: frozenset[datetime]) -> Report:
    tables = []
    if plan.rookies:
        rows: list[Row] = [
            (f"Rookie {number}", len(windows), "\n".join(map(_when, windows)))
            for number, windows in enumerate(plan.rookies, 1)
        ]
        columns = (Column("New rookie", 2), figure_column("Shifts"), Column("Must be free", 6))
        note = f"They would report {term.settings.report_minutes} minutes before each start."
        tables.append(Table("Whom to hire", columns, rows, note=note))
    if plan.beyond_rookies:
        rows = [
            (
                day_and_clock(post.start),
                post.place,
                post.role.label,
                post.min_class and post.min_class.label,
                seats,
            )
            for post, seats in plan.beyond_rookies
        ]
        titles = (
            Column("Period", 3),
            Column("Room", 4),
            Column("Role", 1.5),
            Column("Least class", 2),
        )
        note = "These need someone more senior or qualified to be free."
        tables.append(
            Table(
                "Seats that no rookie could fill",
                (*titles, figure_column("Seats")),
                rows,
                note=note,
            )
        )
    if plan.open_without and term.shifts and (calls := phone_first(term, over)[:_MOST_CALLS]):
        rows = [
            (
                p.name,
                p.person.phone,
                len(periods),
                listed((f"{short_day(t)} at {clock(t)}" for t in periods), 12, "or"),
            )
            for p, periods in calls
        ]
        titles = (
            Column("Proctor", 3),
            Column("Phone", 2),
            figure_column("Periods", 1.2),
            Column("Ask about", 6),
        )
        note = "They haven't offered these times. A yes to any one of them would fill a seat."
        tables.append(Table("Whom to phone first", titles, rows, note=note))
    notes = [
        f"Without hiring, the fullest schedule leaves {counted(plan.open_without, 'seat')} open."
    ]
    if plan.rookies:
        notes.append(
            f"Hire {counted(len(plan.rookies), 'new rookie')}. Solved again with them added, "
            f"the term has {counted(plan.open_with, 'open seat')}."
        )
    notes += plan.rule_costs
    if over:
        notes.append("Periods that are over aren't counted.")
    seats = "every seat that is still to come" if over else "every seat"
    return Report(tables, f"Nobody needs to be hired: your people can fill {seats}.", notes)
