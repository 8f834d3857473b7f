"""The Payroll and Cost pages, closing a pay period, and the export for HR.

The query argument `week` is the first day of a pay period, whatever the pay period's length.
"""

from collections.abc import Iterable
from datetime import date

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.back_pay import rates_awaiting_answer
from proctor_local.domain.edits.pay_settings import is_for_everyone_in_one_role, rate_name
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.outlook.pay_advice import (
    first_day_of_work,
    kind_of_rate_to_set,
    overpayments_in,
)
from proctor_local.domain.pay.calendar import period_word
from proctor_local.domain.pay.cost import BREAKDOWNS
from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.periods import PayPeriod, close_pay_period
from proctor_local.domain.pay.rates import first_days_without_rate
from proctor_local.domain.records import PayKind
from proctor_local.domain.term import Term
from proctor_local.files.export.clean import as_csv
from proctor_local.reports.cost import cost_table
from proctor_local.reports.payroll import hr_table, pay_period_table
from proctor_local.web.editing import change
from proctor_local.web.forms import Form, parse_day
from proctor_local.web.other_terms import current_shared_weeks
from proctor_local.web.pages import (
    attachment,
    current_pay_periods,
    done,
    insist_page_is_current,
    page,
    panel,
    term,
    term_screen,
)

screen = term_screen("pay")


@screen.get("/pay")
def overview(form: Form | None = None) -> Response:
    """List the pay periods and everyone's rates, and show one pay period's payroll.

    `form` is a refused rate, to show with its errors.
    """
    today = term().now.date()
    pay_periods = current_pay_periods(term())
    shown = _pay_period_to_show(pay_periods)
    all_rates = term().settings.rates
    general_rates = [rate for rate in all_rates if is_for_everyone_in_one_role(rate)]
    if form is None:
        form = Form({"kind": kind_of_rate_to_set(term()), "starts": first_day_of_work(term())})
    return page(
        "pay.html",
        today=today,
        pay_periods=pay_periods,
        cost=total_of(line for pay_period in pay_periods for line in pay_period.lines),
        attendance_day=_latest_exam_day(today),
        general_rates=general_rates,
        other_rate_count=len(all_rates) - len(general_rates),
        form=form,
        kinds=[(kind.value, kind.label) for kind in PayKind],
        shown=shown,
        undecided=[(rate_name(term(), rate), rate) for rate in rates_awaiting_answer(term())],
        shared_weeks=current_shared_weeks(),
        table=pay_period_table(shown, today) if shown else None,
    )


def _pay_period_to_show(pay_periods: list[PayPeriod]) -> PayPeriod | None:
    """The pay period that the request names, or else the first that isn't closed."""
    first = parse_day(request.args.get("week", ""))
    for pay_period in pay_periods:
        if pay_period.first == first:
            return pay_period
    return next((pay_period for pay_period in pay_periods if not pay_period.closed_at), None)


def _latest_exam_day(today: date) -> date | None:
    """The last day with exams up to today, or else the first. None if there are no exams."""
    so_far = [day for day in term().days if day <= today]
    if so_far:
        return max(so_far)
    return min(term().days, default=None)


@screen.get("/pay/cost")
def cost() -> Response:
    """Show the term's cost, broken down as the query argument `by` says, or else by day."""
    by = request.args.get("by", "")
    if by not in BREAKDOWNS:
        by = "day"
    table = None if first_days_without_rate(term()) else cost_table(term(), by)
    return page("cost.html", table=table, by=by, breakdowns=BREAKDOWNS)


@screen.route("/pay/<day:first>/close", methods=["GET", "POST"])
def close(first: date) -> Response:
    """Ask whether to close the pay period that starts on `first`; on POST, close it."""
    pay_period = _pay_period_starting(first)
    if request.method != "POST":
        return panel(
            "close_pay_period.html",
            pay_period=pay_period,
            pay_state=pay_period.state_on(term().now.date()),
            overpayments=overpayments_in(pay_period),
            shared_weeks=[
                week for week in current_shared_weeks() if week.touches(first, pay_period.last)
            ],
        )

    def with_pay_period_closed(current: Term) -> Term:
        insist_page_is_current()
        return close_pay_period(current, first, current.now)

    change(f"Close the {period_word(term())} of {pay_period}", with_pay_period_closed)
    message = f"The {period_word(term())} of {pay_period} is closed."
    return done(message, to=url_for("pay.overview", week=first))


@screen.get("/pay/export.<any(csv, xlsx):suffix>")
def export(suffix: str) -> Response:
    """Send the file for HR, with the pay period that the request names or else with them all."""
    today = term().now.date()
    first = parse_day(request.args.get("week", ""))
    if first:
        pay_period = _pay_period_starting(first)
        chosen = [pay_period]
        scope = f"{first} {pay_period.state_on(today)}"
    else:
        chosen = current_pay_periods(term())
        scope = "all weeks"
    insist_on_rates(chosen)
    rows = hr_table(chosen, today)
    name = f"Payroll {scope} - {term().name}"
    if suffix == "csv":
        return attachment(as_csv(rows, for_excel=True), name, suffix)
    # Imported here so that starting the app doesn't wait for the spreadsheet library.
    from proctor_local.reports.spreadsheet import workbook

    return attachment(workbook({"Payroll": rows}), name, suffix)


def insist_on_rates(chosen: Iterable[PayPeriod]) -> None:
    """Refuse to go on if a shift in any of these pay periods has no pay rate."""
    if any(pay_period.missing_rates for pay_period in chosen):
        raise RefusalError("Some shifts have no pay rate. Set the rates on the Pay page first.")


def _pay_period_starting(first: date) -> PayPeriod:
    for pay_period in current_pay_periods(term()):
        if pay_period.first == first:
            return pay_period
    raise StaleError(f"That {period_word(term())} has nothing to pay.")
