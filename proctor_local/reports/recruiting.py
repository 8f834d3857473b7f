"""Finding people: the form on which they say when they are free, and the hiring plan."""

from datetime import datetime

from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms
from proctor_local.domain.outlook.shortage import HiringPlan, PersonToPhone, people_to_phone
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, clocks, day_and_clock, long_day, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.reports.model import Column, Report, Row, Table, figure_column
from proctor_local.reports.phrases import join_nonempty

_QUESTIONS = (
    "Name",
    "Phone and e-mail",
    "Postal address",
    "Who you share a car with",
    "Buildings or rooms you can't work in",
    "The most shifts you want",
)
_MOST_BOXES_PER_ROW = 4
_MOST_PEOPLE_TO_PHONE = 30
_MOST_PERIODS_LISTED = 12
_ROOKIE_COLUMNS = (Column("New rookie", 2), figure_column("Shifts"), Column("Must be free", 6))
_SENIOR_SEAT_COLUMNS = (
    Column("Period", 3),
    Column("Room", 4),
    Column("Role", 1.5),
    Column("Least class", 2),
    figure_column("Seats"),
)
_PHONE_COLUMNS = (
    Column("Proctor", 3),
    Column("Phone", 2),
    figure_column("Periods", 1.2),
    Column("Ask about", 6),
)


def availability_form(term: Term) -> Report:
    """A blank form with questions about the person, and a box to tick for each period."""
    office = term.settings.office
    contact = join_nonempty(
        ", ", [office.institution, *office.address.splitlines(), office.phone, office.email]
    )
    notes = [f"Please return this form to {contact or 'the exam office'}."]
    tables = [_questions_table(), _tick_box_table(term)] if term.posts else []
    return Report(tables, "There are no exams yet, so there are no times to ask about.", notes)


def _questions_table() -> Table:
    columns = (Column("Question", 2), Column("Your answer", 3))
    rows = [(question, None) for question in _QUESTIONS]
    return Table("About you", columns, rows, for_writing_on=True)


def _tick_box_table(term: Term) -> Table:
    """A box for each period, in a row for each day. A day with many periods takes several rows."""
    most_periods_in_a_day = max(len(periods) for periods in term.days.values())
    boxes_per_row = min(_MOST_BOXES_PER_ROW, most_periods_in_a_day)
    rows: list[Row] = []
    for day, periods in term.days.items():
        boxes = [_tick_box(term, period) for period in periods]
        for start in range(0, len(boxes), boxes_per_row):
            cells = boxes[start : start + boxes_per_row]
            cells += [""] * (boxes_per_row - len(cells))
            rows.append((long_day(day), *cells))
    untitled_columns = [Column("")] * (boxes_per_row - 1)
    columns = (Column("Day", 1.5), Column("I am free"), *untitled_columns)
    note = (
        "Tick every time that you can work, or write a question mark for “only if needed”. "
        f"You would report {term.settings.report_minutes} minutes before the start."
    )
    return Table("When you are free", columns, rows, note=note)


def _tick_box(term: Term, period: datetime) -> str:
    """An empty box, and the times from a period's start to the end of its longest post."""
    latest_end = max(post.end for post in term.periods[period])
    return f"\N{BALLOT BOX} {clocks(period, latest_end)}"


def hiring_plan(term: Term, plan: HiringPlan, over: frozenset[datetime]) -> Report:
    """A hiring plan as a report: whom to hire, what no rookie can fill, and whom to phone first.

    `over` holds the periods that have ended, which the plan does not count.
    """
    tables = []
    if plan.rookies:
        tables.append(_rookies_table(term, plan))
    if plan.beyond_rookies:
        tables.append(_senior_seats_table(plan))
    if plan.open_without and term.shifts:
        calls = people_to_phone(term, over)[:_MOST_PEOPLE_TO_PHONE]
        if calls:
            tables.append(_phone_table(calls))
    seats = "every seat that is still to come" if over else "every seat"
    when_empty = f"Nobody needs to be hired: your people can fill {seats}."
    return Report(tables, when_empty, _hiring_notes(plan, over))


def _rookies_table(term: Term, plan: HiringPlan) -> Table:
    rows: list[Row] = []
    for number, windows in enumerate(plan.rookies, 1):
        times = [f"{short_day(window.start)}, {clocks(*window)}" for window in windows]
        rows.append((f"Rookie {number}", len(windows), "\n".join(times)))
    note = f"They would report {term.settings.report_minutes} minutes before each start."
    return Table("Whom to hire", _ROOKIE_COLUMNS, rows, note=note)


def _senior_seats_table(plan: HiringPlan) -> Table:
    rows: list[Row] = []
    for post, seats in plan.beyond_rookies:
        least_class = post.min_class.label if post.min_class else None
        rows.append((day_and_clock(post.start), post.place, post.role.label, least_class, seats))
    note = "These need someone more senior or qualified to be free."
    return Table("Seats that no rookie could fill", _SENIOR_SEAT_COLUMNS, rows, note=note)


def _phone_table(calls: list[PersonToPhone]) -> Table:
    """A row for each proctor to phone, with the periods to ask that proctor about."""
    rows: list[Row] = []
    for proctor, periods in calls:
        times = [f"{short_day(period)} at {clock(period)}" for period in periods]
        ask_about = listed(times, _MOST_PERIODS_LISTED, "or")
        rows.append((proctor.name, proctor.person.phone, len(periods), ask_about))
    note = "They haven't offered these times. A yes to any one of them would fill a seat."
    return Table("Whom to phone first", _PHONE_COLUMNS, rows, note=note)


def _hiring_notes(plan: HiringPlan, over: frozenset[datetime]) -> list[str]:
    notes = []
    if plan.empty_without:
        notes.append(f"Without hiring, {describe_empty_rooms(plan.empty_without)}.")
    if not (plan.is_proven and plan.proof):
        open_seats = counted(plan.open_without, "seat")
        notes.append(f"Without hiring, the best schedule found leaves {open_seats} open.")
    if plan.proof:
        notes.append(plan.proof)
    if plan.rookies:
        notes.append(
            f"Hire {counted(len(plan.rookies), 'new rookie')}. Solved again with them added, "
            f"the term has {counted(plan.open_with, 'open seat')}."
        )
    if plan.rookies and plan.empty_with:
        notes.append(f"Even then, {describe_empty_rooms(plan.empty_with)}.")
    notes += plan.rule_costs
    if over:
        notes.append("Periods that have begun or been paid aren't counted.")
    return notes
