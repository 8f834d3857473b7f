"""What the term costs, by day, building, role and department."""

from decimal import Decimal

from proctor_local.domain.pay.cost import BREAKDOWNS, cost_breakdown
from proctor_local.domain.pay.rates import first_days_without_rate
from proctor_local.domain.term import Term
from proctor_local.reports.model import Column, Report, Row, Table, figure_column


def cost_table(term: Term, by: str) -> Table:
    found = cost_breakdown(term, by)
    total = sum((amount for _, amount in found), Decimal("0.00"))
    rows: list[Row] = [(name, amount, float(100 * amount / (total or 1))) for name, amount in found]
    columns = (Column(by.capitalize(), 5), figure_column("Cost", 2), figure_column("Share, %", 1.5))
    return Table(f"By {by}", columns, rows, ("All", total, 100.0))


def cost_report(term: Term) -> Report:
    if first_days_without_rate(term):
        return Report([], "Some shifts have no pay rate, so the cost can't be worked out.")
    tables = [cost_table(term, by) for by in BREAKDOWNS]
    return Report(tables if tables[0].rows else [], "Nobody has a shift to be paid for yet.")
