"""Each period's payroll, closing a period, the export for HR, and the cost."""

from collections.abc import Iterable
from datetime import date

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.pay_settings import is_for_everyone_in_one_role
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.cost import BREAKDOWNS
from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.payroll import PayPeriod, close_pay_period
from proctor_local.domain.pay.rates import first_days_without_rate, rate_on
from proctor_local.domain.records import PayKind
from proctor_local.domain.term import Term
from proctor_local.files.export.clean import as_csv
from proctor_local.reports.cost import cost_table
from proctor_local.reports.payroll import hr_table, week_table
from proctor_local.web.editing import change
from proctor_local.web.forms import Form, parse_day
from proctor_local.web.pages import (
    attachment,
    current_pay_periods,
    done,
    insist_unchanged,
    page,
    panel,
    term,
    term_screen,
)

screen = term_screen("pay")


def _week(first: date) -> PayPeriod:
    if week := next((week for week in current_pay_periods(term()) if week.first == first), None):
        return week
    raise StaleError(f"That {period_word(term())} has nothing to pay.")


@screen.get("/pay")
def overview(form: Form | None = None) -> Response:
    found, rates = current_pay_periods(term()), term().settings.rates
    first = parse_day(request.args.get("week", ""))
    shown = next((w for w in found if w.first == first), None) or next(
        (w for w in found if not w.closed_at), None
    )
    lacking = [kind for kind in PayKind if rate_on(rates, kind, date.max) is None]
    defaults = {
        "kind": (*lacking, PayKind.REGULAR)[0],
        "starts": min(
            [*term().days, *(w.day for w in term().other_work)], default=term().now.date()
        ),
    }
    return page(
        "pay.html",
        weeks=found,
        rates=list(filter(is_for_everyone_in_one_role, rates)),
        shown=shown,
        table=shown and week_table(shown, term().now.date()),
        cost=total_of(line for week in found for line in week.lines),
        form=form or Form(defaults),
        kinds=[(kind.value, kind.label) for kind in PayKind],
    )


@screen.get("/pay/cost")
def cost() -> Response:
    by = request.args.get("by", "")
    by = by if by in BREAKDOWNS else "day"
    table = None if first_days_without_rate(term()) else cost_table(term(), by)
    shown = table if table and table.rows else None
    return page("cost.html", table=shown, by=by, breakdowns=BREAKDOWNS)


@screen.route("/pay/<day:first>/close", methods=["GET", "POST"])
def close(first: date) -> Response:
    week = _week(first)
    if request.method != "POST":
        return panel("close_week.html", week=week)

    def closed(current: Term) -> Term:
        insist_unchanged()
        return close_pay_period(current, first, current.now)

    change(f"Close the {period_word(term())} of {week}", closed)
    return done(
        f"The {period_word(term())} of {week} is closed.", to=url_for("pay.overview", week=first)
    )


def insist_on_rates(chosen: Iterable[PayPeriod]) -> None:
    if any(week.missing_rates for week in chosen):
        raise RefusalError("Some shifts have no pay rate. Set the rates on the Pay page first.")


@screen.get("/pay/export.<any(csv, xlsx):suffix>")
def export(suffix: str) -> Response:
    first = parse_day(request.args.get("week", ""))
    chosen = [_week(first)] if first else current_pay_periods(term())
    insist_on_rates(chosen)
    which = f"{first} {chosen[0].state_on(term().now.date())}" if first else "all weeks"
    rows, name = hr_table(chosen, term().now.date()), f"Payroll {which} - {term().name}"
    if suffix == "csv":
        return attachment(as_csv(rows, for_excel=True), name, suffix)
    from proctor_local.reports.spreadsheet import workbook

    return attachment(workbook({"Payroll": rows}), name, suffix)
