"""What the term costs, by day, building, role and department."""

from decimal import Decimal

from proctor_local.domain.pay.cost import BREAKDOWNS, cost_breakdown
from proctor_local.domain.pay.rates import first_days_without_rate
from proctor_local.domain.term import Term
from proctor_local.reports.model import Column, Report, Row, Table, figure_column
from proctor_local.reports.phrases import NOTHING_TO_PAY


def cost_table(term: Term, by: str) -> Table:
    """The term's cost, divided `by` "day", "building", "role" or "department", also in percent."""
    amounts = cost_breakdown(term, by)
    total = sum((amount for _, amount in amounts), Decimal("0.00"))
    rows: list[Row] = []
    for name, amount in amounts:
        percent = 100 * amount / (total or 1)
        rows.append((name, amount, float(percent)))
    columns = (Column(by.capitalize(), 5), figure_column("Cost", 2), figure_column("Share, %", 1.5))
    return Table(f"By {by}", columns, rows, total=("All", total, 100.0))


def cost_report(term: Term) -> Report:
    """A table for each way of dividing the cost. It is empty while any shift has no pay rate."""
    if first_days_without_rate(term):
        return Report([], "Some shifts have no pay rate, so the cost can't be worked out.")
    tables = [cost_table(term, by) for by in BREAKDOWNS]
    return Report(tables if tables[0].rows else [], NOTHING_TO_PAY)
