"""Each pay period's pay: as a table to read, and as plain rows to hand to HR."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import PayPeriod, PayState, pay_periods
from proctor_local.domain.pay.sheets import lines_by_payee
from proctor_local.domain.records import PayLine
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import listed
from proctor_local.reports.decimal_hours import hours_by_person
from proctor_local.reports.model import Cell, Column, Hours, Report, Row, Table, figure_column
from proctor_local.reports.phrases import NOTHING_TO_PAY

_COLUMNS = (
    Column("Proctor", 3.4),
    Column("Id", 1.2),
    Column("Kind of shift", 2.3),
    figure_column("Shifts", 1.15),
    figure_column("Hours", 1.45),
    figure_column("Rate", 1.3),
    figure_column("Amount", 1.7),
    figure_column("Person's total", 1.9),
)
_HR_HEADER = (
    "week_start",
    "week_end",
    "status",
    "id",
    "name",
    "kind",
    "adjusts_week",
    "shifts",
    "minutes",
    "hours",
    "rate",
    "amount",
)
_NO_RATE = "No rate"
_DAYS_IN_A_WEEK = 7


def payroll(term: Term) -> Report:
    """A table of pay for each of a term's pay periods."""
    today = term.now.date()
    tables = [pay_period_table(pay_period, today) for pay_period in pay_periods(term)]
    return Report(tables, NOTHING_TO_PAY)


def pay_period_table(pay_period: PayPeriod, today: date) -> Table:
    """A pay period's pay lines, person by person, with totals.

    `today` decides whether the table is labelled as a forecast.
    """
    rows: list[Row] = []
    for lines in lines_by_payee(pay_period):
        rows += _person_rows(lines, _week_or_period(pay_period))
    shifts = sum(line.shifts for line in pay_period.lines)
    minutes = sum(line.minutes for line in pay_period.lines)
    total = ("All", None, None, shifts, Hours(minutes), None, None, amount_cell(pay_period.total))
    state = pay_period.state_on(today)
    heading = f"{pay_period}, {pay_period.last.year} ({state.label.lower()})"
    return Table(heading, _COLUMNS, rows, total, _warning_text(pay_period, state), new_page=True)


def _week_or_period(pay_period: PayPeriod) -> str:
    """The word "week" for a pay period of seven days or fewer, or else the word "period"."""
    days = (pay_period.last - pay_period.first).days + 1
    return "week" if days <= _DAYS_IN_A_WEEK else "period"


def _person_rows(lines: list[PayLine], period_word: str) -> Iterator[Row]:
    """A row for each of one person's pay lines. The last row also has the person's total."""
    for line in lines:
        description = pay_line_name(line, period_word)
        if line.adjusts and line.why:
            description += f"\n{line.why}"
        # A line with a name of its own, such as a premium, shows a blank in place of a zero.
        shows_zero = not line.name
        yield (
            line.payee.name,
            line.payee.staff_id,
            description,
            line.shifts if line.shifts or shows_zero else None,
            Hours(line.minutes) if line.minutes or shows_zero else None,
            rate_cell(line),
            amount_cell(line.amount),
            amount_cell(total_of(lines)) if line is lines[-1] else None,
        )


def _warning_text(pay_period: PayPeriod, state: PayState) -> str:
    """The sentences that warn of a forecast, of missing rates and of totals below zero."""
    word = _week_or_period(pay_period)
    sentences = []
    if state is PayState.FORECAST:
        sentences.append(f"This {word} isn't over, so these figures are a forecast.")
    if pay_period.missing_rates:
        kinds = listed(kind.label for kind in pay_period.missing_rates)
        sentences.append(f"No pay rate is set for: {kinds}.")
    overpaid = []
    for lines in lines_by_payee(pay_period):
        total = total_of(lines)
        if total is not None and total < 0:
            overpaid.append(lines[0].payee.name)
    if overpaid:
        names = listed(overpaid)
        sentences.append(f"Overpaid earlier by more than this {word}'s pay covers: {names}.")
    return " ".join(sentences)


def hr_table(chosen: Iterable[PayPeriod], today: date) -> list[Sequence[object]]:
    """The rows of the file for HR: a header, and a row for each line of the chosen pay periods."""
    rows: list[Sequence[object]] = [_HR_HEADER]
    for pay_period in chosen:
        all_lines = lines_by_payee(pay_period)
        for lines, hours in zip(all_lines, hours_paid(all_lines), strict=True):
            for line, line_hours in zip(lines, hours, strict=True):
                rows.append(_hr_row(pay_period, line, line_hours, today))
    return rows


def hours_paid(lines_of_each: Iterable[Sequence[PayLine]]) -> list[list[Decimal]]:
    """The hours of each person's pay lines in one pay period, which sum to the period's hours."""
    return hours_by_person([[line.minutes for line in lines] for lines in lines_of_each])


def _hr_row(pay_period: PayPeriod, line: PayLine, hours: Decimal, today: date) -> Sequence[object]:
    return (
        pay_period.first,
        pay_period.last,
        pay_period.state_on(today).value,
        line.payee.staff_id,
        line.payee.name,
        line.name or line.kind.value,
        line.adjusts,
        line.shifts,
        line.minutes,
        hours,
        rate_cell(line),
        amount_cell(line.amount),
    )


def pay_line_name(line: PayLine, period_word: str = "period") -> str:
    """A pay line's label and, for an adjustment, the pay period that it corrects."""
    if not line.adjusts:
        return line.label
    return f"{line.label}: adjustment for the {period_word} of {short_day(line.adjusts)}"


def amount_cell(amount: Decimal | None) -> Cell:
    """An amount of money, or "No rate" if the amount is unknown for lack of a rate."""
    return _NO_RATE if amount is None else amount


def rate_cell(line: PayLine) -> Cell:
    """A pay line's hourly rate: "No rate" if that is missing, blank if the line isn't hourly."""
    return _NO_RATE if line.amount is None else line.hourly
