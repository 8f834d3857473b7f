"""Every report: on screen, as PDF and as a spreadsheet."""

from collections.abc import Callable
from datetime import date
from http import HTTPStatus

from flask import abort, request
from werkzeug import Response

from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.term import Term
from proctor_local.files.export.clean import as_csv
from proctor_local.reports.catalogue import REPORTS, ReportKind
from proctor_local.reports.model import Report
from proctor_local.web.forms import parse_day
from proctor_local.web.jobs import Job
from proctor_local.web.pages import current_pay_periods, page, term, term_screen
from proctor_local.web.screens import letters
from proctor_local.web.screens.downloads import File, start_download
from proctor_local.web.screens.pay import insist_on_rates

screen = term_screen("reports")


@screen.get("/reports/")
def listing() -> Response:
    """The Reports page: the catalogue of reports, in its groups."""
    groups: dict[str, dict[str, ReportKind]] = {}
    for key, entry in REPORTS.items():
        groups.setdefault(entry.group, {})[key] = entry
    return page("reports.html", groups=groups)


def _catalogue_entry(key: str) -> ReportKind:
    if key not in REPORTS:
        abort(HTTPStatus.NOT_FOUND)
    return REPORTS[key]


@screen.get("/reports/<key>")
def show(key: str) -> Response:
    """One report on screen. Some can be limited to a day, a pay period or a person."""
    entry = _catalogue_entry(key)
    day = parse_day(request.args.get("day", ""))
    who = request.args.get("who", "")
    return page(
        "report.html",
        key=key,
        entry=entry,
        day=day,
        who=who,
        pay_periods=current_pay_periods(term()) if entry.by_period else [],
        report=entry.report(term(), day, who=who),
    )


@screen.post("/reports/<key>/<any(pdf, xlsx, csv):suffix>")
def make(key: str, suffix: str) -> Response:
    """Start a download of a report.

    Only a report by pay period can be a CSV file. Its CSV and XLSX are refused while a pay rate is
    missing. Once there are shifts, the PDF of the individual schedules is the letters, which then
    count as printed.
    """
    entry = _catalogue_entry(key)
    current = term()
    day = parse_day(request.form.get("day", ""))
    who = request.form.get("who", "")
    if suffix == "csv" and not entry.by_period:
        abort(HTTPStatus.NOT_FOUND)
    if key == "individual" and suffix == "pdf" and current.shifts:
        return letters.make(suffix)
    if entry.by_period and suffix != "pdf":
        insist_on_rates(_pay_periods_reported(current, day))
    title = entry.title
    if day and (entry.by_day or entry.by_period):
        title += f", {day}"
    return download_report(current, title, lambda: entry.report(current, day, who=who), suffix)


def _pay_periods_reported(current: Term, day: date | None) -> list[PayPeriod]:
    """The pay period that contains `day`, or every pay period if no day is given."""
    pay_periods = current_pay_periods(current)
    if day is None:
        return pay_periods
    return [pay_period for pay_period in pay_periods if pay_period.first <= day <= pay_period.last]


def download_report(
    current: Term, title: str, build: Callable[[], Report], suffix: str
) -> Response:
    """Start a download of the report that `build` gives, as "csv", "xlsx" or "pdf".

    `build` is called in the background. For a CSV file, its report must have exactly one sheet.
    """
    name = f"{title} - {current.name}"

    def work(job: Job[File]) -> File:
        if suffix == "csv":
            sheets = build().sheets or {}
            (rows,) = sheets.values()
            return File(as_csv(rows, for_excel=True), name, suffix)
        if suffix == "xlsx":
            from proctor_local.reports.spreadsheet import report_xlsx  # Slow to import.

            return File(report_xlsx(title, build()), name, suffix)
        from proctor_local.reports.pdf import report_pdf  # Slow to import.

        pdf = report_pdf(current, title, build(), job.advance)
        return File(pdf.data, name, suffix, pdf.warning)

    return start_download(title, work)
