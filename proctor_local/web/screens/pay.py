"""Pay rates, each week's payroll, closing a week, and the export for HR."""

from dataclasses import replace
from datetime import date

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain._pay.lines import CENT, total_of
from proctor_local.domain._pay.periods import Week, close_week
from proctor_local.domain._pay.rates import rate_on
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.style import long_day, money
from proctor_local.domain.term import Term
from proctor_local.files.clean import as_csv
from proctor_local.reports.payroll import hr_table, week_table
from proctor_local.web.editing import change
from proctor_local.web.forms import Form, parse_day
from proctor_local.web.pages import (
    attachment,
    done,
    insist_unchanged,
    page,
    panel,
    pay_periods,
    term,
    term_screen,
)

screen = term_screen("pay")
_HIGHEST_RATE = 1_000_000


def _week(first: date) -> Week:
    if week := next((week for week in pay_periods(term()) if week.first == first), None):
        return week
    raise StaleError("That week has nothing to pay.")


@screen.get("/pay")
def overview(form: Form | None = None) -> Response:
    found, rates = pay_periods(term()), term().settings.rates
    first = parse_day(request.args.get("week", ""))
    shown = next((w for w in found if w.first == first), None) or next(
        (w for w in found if not w.closed_at), None
    )
    lacking = [kind for kind in PayKind if rate_on(rates, kind, date.max) is None]
    defaults = {
        "kind": (*lacking, PayKind.REGULAR)[0],
        "starts": next(iter(term().days), term().now.date()),
    }
    return page(
        "pay.html",
        weeks=found,
        shown=shown,
        table=shown and week_table(shown, term().now.date()),
        cost=total_of(line for week in found for line in week.lines),
        form=form or Form(defaults),
        kinds=[(kind.value, kind.label) for kind in PayKind],
    )


def _with_rate(current: Term, kind: str, starts: date, rate: Rate | None) -> Term:
    rates = [r for r in current.settings.rates if (r.kind, r.starts) != (kind, starts)]
    rates = sorted(
        [*rates, *filter(None, [rate])], key=lambda r: (list(PayKind).index(r.kind), r.starts)
    )
    return current.with_settings(replace(current.settings, rates=tuple(rates)))


@screen.post("/pay/rates")
def set_rate() -> Response:
    form = Form.posted()
    form.values["hourly"] = form["hourly"].replace(term().settings.style.currency, "")
    rate = Rate(
        form.choice("kind", PayKind),
        form.day("starts"),
        form.decimal("hourly", _HIGHEST_RATE).quantize(CENT),
    )
    if not rate.hourly:
        form.refuse("hourly", "A rate must be more than nothing.")
    if form.errors:
        return overview(form)
    words = f"{rate.kind.label} rate to {money(rate.hourly)} from {long_day(rate.starts)}"
    change(f"Set the {words}", lambda current: _with_rate(current, rate.kind, rate.starts, rate))
    return done(f"Set the {words}.")


@screen.post("/pay/rates/<any(regular, head, sae):kind>/<day:starts>/delete")
def delete_rate(kind: str, starts: date) -> Response:
    words = f"the {PayKind(kind).label} rate from {long_day(starts)}"
    change(f"Remove {words}", lambda current: _with_rate(current, kind, starts, None))
    return done(f"Removed {words}.")


@screen.route("/pay/<day:first>/close", methods=["GET", "POST"])
def close(first: date) -> Response:
    week = _week(first)
    if request.method != "POST":
        return panel("close_week.html", week=week)

    def closed(current: Term) -> Term:
        insist_unchanged()
        return close_week(current, first, current.now)

    change(f"Close the week of {week}", closed)
    return done(f"The week of {week} is closed.", to=url_for("pay.overview", week=first))


@screen.get("/pay/export.<any(csv, xlsx):suffix>")
def export(suffix: str) -> Response:
    first = parse_day(request.args.get("week", ""))
    chosen = [_week(first)] if first else pay_periods(term())
    if any(week.missing_rates for week in chosen):
        raise RefusalError("Some shifts have no pay rate. Set the rates on the Pay page first.")
    which = f"{first} {chosen[0].status(term().now.date()).lower()}" if first else "all weeks"
    rows, name = hr_table(chosen, term().now.date()), f"Payroll {which} - {term().name}"
    if suffix == "csv":
        return attachment(as_csv(rows, for_excel=True), name, suffix)
    from proctor_local.reports.spreadsheet import workbook

    return attachment(workbook({"Payroll": rows}), name, suffix)
