"""For each person and pay period: the shifts, the pay lines and the total."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, time
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import PayState, pay_periods
from proctor_local.domain.pay.sheets import Timesheet, timesheets_of
from proctor_local.domain.records import PaidShift, PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, short_day
from proctor_local.domain.work.identity import Owners
from proctor_local.reports.decimal_hours import hours_by_person
from proctor_local.reports.model import Cell, Column, Hours, Report, Row, Table, figure_column
from proctor_local.reports.payroll import (
    amount_cell,
    hours_paid,
    pay_line_name,
    rate_cell,
)
from proctor_local.reports.phrases import NOTHING_TO_PAY

_SHIFT_COLUMNS = (
    Column("Date", 2),
    Column("Place", 4.5),
    Column("Work", 2),
    figure_column("Start", 1.4),
    figure_column("End", 1.4),
    figure_column("Hours", 1.3),
)
_LINE_COLUMNS = (
    Column("Pay line", 3),
    Column("Made by", 5),
    figure_column("Hours", 1.3),
    figure_column("Rate", 1.5),
    figure_column("Amount", 1.8),
)
_STATE_NOTES = {
    PayState.FORECAST: "A forecast: this period isn't over.",
    PayState.OPEN: "Not yet closed.",
    PayState.CLOSED: "",
}
_SIGNATURES = ("Worked as shown. Signature and date", "For the exam office")
_HR_HEADER = (
    "Period start",
    "Period end",
    "Status",
    "Id",
    "Name",
    "Row",
    "Date",
    "Place",
    "Start",
    "End",
    "Description",
    "Rule",
    "Adjusts period",
    "Hours worked",
    "Hours paid",
    "Rate",
    "Amount",
)


class _HrDetails(NamedTuple):
    """The cells under the last columns of `_HR_HEADER`, from the one titled "Row" onwards."""

    row_type: str
    day: date | None = None
    place: str | None = None
    start: time | None = None
    end: time | None = None
    description: str | None = None
    rule: str | None = None
    """The rule or rate in words. For an adjustment, what changed."""
    adjusts: date | None = None
    """For an adjustment, the first day of the closed pay period that it corrects."""
    hours_worked: Decimal | None = None
    hours_paid: Decimal | None = None
    rate: Cell = None
    amount: Cell = None


def timesheets(term: Term, day: date | None = None, who: str = "") -> Report:
    """A timesheet to sign for each person and pay period. The workbook has plain rows for HR.

    `day` limits the report to that day's pay period, and `who` to the person with that `Person.id`.
    """
    today = term.now.date()
    tables = []
    hr_rows: list[Sequence[object]] = [_HR_HEADER]
    for of_one_period in _timesheets_by_period(term, day, who):
        for timesheet in of_one_period:
            tables += _tables(timesheet, today, to_sign=True)
        hr_rows += _hr_rows(of_one_period, today)
    return Report(tables, NOTHING_TO_PAY, sheets={"Timesheets": hr_rows})


def statements(term: Term, day: date | None) -> dict[str, list[Table]]:
    """By person id, the tables of a pay statement to go out with that person's letter.

    A statement covers the pay period that holds `day`, or all pay periods if `day` is None.
    """
    tables: dict[str, list[Table]] = defaultdict(list)
    owners = Owners(term)
    for of_one_period in _timesheets_by_period(term, day):
        for timesheet in of_one_period:
            who = owners.of(timesheet.payee.id)
            tables[who] += _tables(timesheet, term.now.date(), to_sign=False)
    return dict(tables)


def _timesheets_by_period(term: Term, day: date | None, who: str = "") -> list[list[Timesheet]]:
    """Each pay period's timesheets in order of name, limited by `day` and `who` if given."""
    return [
        timesheets_of(term, pay_period)
        for pay_period in pay_periods(term, people=[who] if who else None)
        if day is None or pay_period.covers(day)
    ]


def _tables(timesheet: Timesheet, today: date, *, to_sign: bool) -> list[Table]:
    """A timesheet's table of shifts, if it has any, and its table of pay.

    The first table starts a page, and has the heading. `to_sign` adds lines for signatures.
    """
    tables = []
    if timesheet.shifts:
        tables.append(_shift_table(timesheet.shifts))
    tables.append(_pay_table(timesheet.lines, to_sign=to_sign))
    payee = timesheet.payee
    pay_period = timesheet.pay_period
    tables[0] = replace(
        tables[0],
        heading=f"{payee.name} ({payee.staff_id}): {pay_period}, {pay_period.last.year}",
        note=_STATE_NOTES[pay_period.state_on(today)],
        new_page=True,
    )
    return tables


def _shift_table(shifts: Sequence[PaidShift]) -> Table:
    rows: list[Row] = []
    for shift in shifts:
        start, end = map(clock, shift.window)
        hours = Hours(shift.minutes)
        rows.append((short_day(shift.day), shift.place, shift.what, start, end, hours))
    minutes = sum(shift.minutes for shift in shifts)
    return Table("", _SHIFT_COLUMNS, rows, total=("Worked", None, None, None, None, Hours(minutes)))


def _pay_table(lines: Sequence[PayLine], *, to_sign: bool) -> Table:
    rows: list[Row] = [
        (
            pay_line_name(line),
            line.why or "The hourly rate",
            Hours(line.minutes) if line.minutes else None,
            rate_cell(line),
            amount_cell(line.amount),
        )
        for line in lines
    ]
    total = ("Total", None, None, None, amount_cell(total_of(lines)))
    return Table("", _LINE_COLUMNS, rows, total, signatures=_SIGNATURES if to_sign else ())


def _hr_rows(of_one_period: Sequence[Timesheet], today: date) -> Iterator[Sequence[object]]:
    """A row for each shift and each pay line of a pay period's timesheets.

    Only shifts have hours worked, and only pay lines have amounts, so each column can be summed.
    """
    all_worked = hours_by_person([[s.minutes for s in sheet.shifts] for sheet in of_one_period])
    all_paid = hours_paid(sheet.lines for sheet in of_one_period)
    for timesheet, worked, paid in zip(of_one_period, all_worked, all_paid, strict=True):
        pay_period = timesheet.pay_period
        period_and_person = (
            pay_period.first,
            pay_period.last,
            pay_period.state_on(today).value,
            timesheet.payee.staff_id,
            timesheet.payee.name,
        )
        for shift, hours in zip(timesheet.shifts, worked, strict=True):
            yield period_and_person + _shift_details(shift, hours)
        for line, hours in zip(timesheet.lines, paid, strict=True):
            yield period_and_person + _pay_details(line, hours)


def _shift_details(shift: PaidShift, hours: Decimal) -> _HrDetails:
    return _HrDetails(
        row_type="shift",
        day=shift.day,
        place=shift.place,
        start=shift.window.start.time(),
        end=shift.window.end.time(),
        description=shift.what,
        hours_worked=hours,
    )


def _pay_details(line: PayLine, hours: Decimal) -> _HrDetails:
    return _HrDetails(
        row_type="adjustment" if line.adjusts else "pay",
        description=line.label,
        rule=line.why,
        adjusts=line.adjusts,
        hours_paid=hours if line.minutes else None,
        rate=rate_cell(line),
        amount=amount_cell(line.amount),
    )
