"""Each period's pay, to read and to hand to HR."""

from collections.abc import Iterable, Sequence
from datetime import date
from decimal import Decimal
from itertools import groupby

from proctor_local.domain.pay.lines import CENT, total_of
from proctor_local.domain.pay.payroll import PayPeriod, PayState, pay_periods
from proctor_local.domain.records import PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import listed
from proctor_local.reports.model import Cell, Column, Hours, Report, Row, Table, figure_column

_COLUMNS = (
    *(
        Column("Proctor", 3.4),
        Column("Id", 1.2),
        Column("Kind of shift", 2.3),
        figure_column("Shifts", 1.15),
    ),
    *(
        figure_column("Hours", 1.45),
        figure_column("Rate", 1.3),
        figure_column("Amount", 1.7),
        figure_column("Person's total", 1.9),
    ),
)
_HR_COLUMNS = (
    *("week_start", "week_end", "status", "id", "name", "kind", "adjusts_week"),
    *("shifts", "minutes", "hours", "rate", "amount"),
)
_NO_RATE = "No rate"


def amount_cell(amount: Decimal | None) -> Cell:
    return _NO_RATE if amount is None else amount


def rate_cell(line: PayLine) -> Cell:
    return _NO_RATE if line.amount is None else line.hourly


def pay_line_name(line: PayLine, word: str = "period") -> str:
    adjustment = f": adjustment for the {word} of {short_day(line.adjusts)}" if line.adjusts else ""
    return line.label + adjustment


def week_table(week: PayPeriod, today: date) -> Table:
    rows: list[Row] = []
    overpaid, word = [], "week" if (week.last - week.first).days < 7 else "period"
    for _, group in groupby(week.lines, key=lambda line: line.payee.id):
        lines = list(group)
        if (total_of(lines) or 0) < 0:
            overpaid.append(lines[0].payee.name)
        rows += [
            (
                *(
                    line.payee.name,
                    line.payee.staff_id,
                    pay_line_name(line, word) + f"\n{line.why}" * bool(line.adjusts and line.why),
                    line.shifts if line.shifts or not line.name else None,
                    Hours(line.minutes) if line.minutes or not line.name else None,
                ),
                *(rate_cell(line), amount_cell(line.amount)),
                amount_cell(total_of(lines)) if line is lines[-1] else None,
            )
            for line in lines
        ]
    shifts, minutes = sum(n.shifts for n in week.lines), sum(n.minutes for n in week.lines)
    total = ("All", None, None, shifts, Hours(minutes), None, None, amount_cell(week.total))
    status = week.state_on(today)
    note = (
        f"This {word} isn't over, so these figures are a forecast."
        if status is PayState.FORECAST
        else ""
    )
    if week.missing_rates:
        note += f" No pay rate is set for: {listed(kind.label for kind in week.missing_rates)}."
    if overpaid:
        note += f" Overpaid earlier by more than this {word}'s pay covers: {listed(overpaid)}."
    heading = f"{week}, {week.last.year} ({status.label.lower()})"
    return Table(heading, _COLUMNS, rows, total, note.strip(), new_page=True)


def payroll(term: Term) -> Report:
    tables = [week_table(week, term.now.date()) for week in pay_periods(term)]
    return Report(tables, "Nobody has a shift to be paid for yet.")


def hr_table(chosen: Iterable[PayPeriod], today: date) -> list[Sequence[object]]:
    return [
        _HR_COLUMNS,
        *(
            (
                *(week.first, week.last, week.state_on(today).value),
                *(line.payee.staff_id, line.payee.name, line.name or line.kind.value, line.adjusts),
                *(line.shifts, line.minutes, (Decimal(line.minutes) / 60).quantize(CENT)),
                *(rate_cell(line), amount_cell(line.amount)),
            )
            for week in chosen
            for line in week.lines
        ),
    ]
