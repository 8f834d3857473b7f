"""For each person and period: the shifts, the pay lines and the total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from proctor_local.domain.pay.lines import to_the_cent, total_of
from proctor_local.domain.pay.payroll import PayPeriod, PayState, pay_periods
from proctor_local.domain.records import PaidShift, Payee, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, short_day
from proctor_local.domain.wording.text import fold
from proctor_local.reports.model import Column, Hours, Report, Row, Table, figure_column
from proctor_local.reports.payroll import amount_cell, pay_line_name, rate_cell

_SHIFT_COLUMNS = (
    *(Column("Date", 2), Column("Place", 4.5), Column("Work", 2)),
    *(figure_column("Start", 1.4), figure_column("End", 1.4), figure_column("Hours", 1.3)),
)
_LINE_COLUMNS = (
    *(Column("Pay line", 3), Column("Made by", 5)),
    *(figure_column("Hours", 1.3), figure_column("Rate", 1.5), figure_column("Amount", 1.8)),
)
_HR_COLUMNS = (
    *("Period start", "Period end", "Status", "Id", "Name", "Row", "Date", "Place", "Start", "End"),
    *("Description", "Rule", "Adjusts period", "Hours worked", "Hours paid", "Rate", "Amount"),
)
_SIGNATURES = ("Worked as shown. Signature and date", "For the exam office")


class Timesheet(NamedTuple):
    payee: Payee
    week: PayPeriod
    shifts: Sequence[PaidShift]
    lines: Sequence[PayLine]


def sheets(term: Term, day: date | None = None, who: str = "") -> list[Timesheet]:
    """Of the period with that day in it, or of all."""
    found = []
    for week in pay_periods(term, people=[who] if who else None):
        if day and not week.first <= day <= week.last:
            continue
        shifts = defaultdict(list)
        for shift in (shift for shift in week.shifts if shift.period == week.first):
            shifts[shift.payee_id].append(shift)
        for payee_id, group in groupby(week.lines, key=lambda line: line.payee.id):
            lines = list(group)
            found.append(Timesheet(lines[0].payee, week, shifts[payee_id], lines))
    return sorted(found, key=lambda sheet: (sheet.week.first, fold(sheet.payee.name)))


def tables_of(sheet: Timesheet, today: date, *, to_sign: bool) -> list[Table]:
    payee, week, shifts, lines = sheet
    status = week.state_on(today)
    heading = f"{payee.name} ({payee.staff_id}): {week}, {week.last.year}"
    note = {
        PayState.FORECAST: "A forecast: this period isn't over.",
        PayState.OPEN: "Not yet closed.",
    }.get(status)
    worked: list[Row] = [
        (short_day(s.day), s.place, s.what, *map(clock, s.window), Hours(s.minutes)) for s in shifts
    ]
    hours = ("Worked", None, None, None, None, Hours(sum(shift.minutes for shift in shifts)))
    paid: list[Row] = [
        (
            *(pay_line_name(line), line.why or "The hourly rate"),
            *(
                Hours(line.minutes) if line.minutes else None,
                rate_cell(line),
                amount_cell(line.amount),
            ),
        )
        for line in lines
    ]
    total = ("Total", None, None, None, amount_cell(total_of(lines)))
    signatures = _SIGNATURES if to_sign else ()
    if not worked:
        return [Table(heading, _LINE_COLUMNS, paid, total, note or "", True, signatures=signatures)]
    return [
        Table(heading, _SHIFT_COLUMNS, worked, hours, note or "", new_page=True),
        Table("", _LINE_COLUMNS, paid, total, signatures=signatures),
    ]


def _hours(minutes: int) -> Decimal:
    return to_the_cent(Decimal(minutes) / 60)


def _hr_rows(sheet: Timesheet, today: date) -> Iterator[Sequence[object]]:
    """Only pay lines have amounts, and only shifts hours worked, so each column can be summed."""
    week, payee = sheet.week, sheet.payee
    whose = week.first, week.last, week.state_on(today).value, payee.staff_id, payee.name
    for shift in sheet.shifts:
        times = (moment.time() for moment in shift.window)
        worked = shift.what, None, None, _hours(shift.minutes), None, None, None
        yield *whose, "shift", shift.day, shift.place, *times, *worked
    for line in sheet.lines:
        hours = _hours(line.minutes) if line.minutes else None
        paid = (
            line.label,
            line.why,
            line.adjusts,
            None,
            hours,
            rate_cell(line),
            amount_cell(line.amount),
        )
        yield *whose, "adjustment" if line.adjusts else "pay", None, None, None, None, *paid


def timesheets(term: Term, day: date | None = None, who: str = "") -> Report:
    found, today = sheets(term, day, who), term.now.date()
    return Report(
        [table for sheet in found for table in tables_of(sheet, today, to_sign=True)],
        "Nobody has a shift to be paid for yet.",
        sheets={
            "Timesheets": [_HR_COLUMNS, *(r for sheet in found for r in _hr_rows(sheet, today))]
        },
    )


def statements(term: Term, day: date | None) -> dict[str, list[Table]]:
    """By person, to go out with their letter."""
    found: dict[str, list[Table]] = defaultdict(list)
    for sheet in sheets(term, day):
        found[sheet.payee.id] += tables_of(sheet, term.now.date(), to_sign=False)
    return dict(found)
