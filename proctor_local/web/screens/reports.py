"""Every report: on screen, as PDF and as a spreadsheet."""

from collections.abc import Callable

from flask import abort, request
from werkzeug import Response

from proctor_local.domain.term import Term
from proctor_local.files.export.clean import as_csv
from proctor_local.reports.catalogue import REPORTS, Entry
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
    groups: dict[str, dict[str, Entry]] = {}
    for key, entry in REPORTS.items():
        groups.setdefault(entry.group, {})[key] = entry
    return page("reports.html", groups=groups)


@screen.get("/reports/<key>")
def show(key: str) -> Response:
    entry, day = REPORTS.get(key) or abort(404), parse_day(request.args.get("day", ""))
    who = request.args.get("who", "")
    shown = {
        "day": day,
        "who": who,
        "weeks": current_pay_periods(term()) if entry.by_period else [],
    }
    report = entry.report(term(), day, who=who)
    return page("report.html", key=key, entry=entry, report=report, **shown)


@screen.post("/reports/<key>/<any(pdf, xlsx, csv):suffix>")
def make(key: str, suffix: str) -> Response:
    entry, current = REPORTS.get(key) or abort(404), term()
    day, who = parse_day(request.form.get("day", "")), request.form.get("who", "")
    if suffix == "csv" and not entry.by_period:
        abort(404)
    if (key, suffix) == ("individual", "pdf") and current.shifts:
        return letters.make(suffix)
    if entry.by_period and suffix != "pdf":
        insist_on_rates(
            w for w in current_pay_periods(current) if not day or w.first <= day <= w.last
        )
    title = f"{entry.title}, {day}" if day and (entry.by_day or entry.by_period) else entry.title
    return download_report(current, title, lambda: entry.report(current, day, who=who), suffix)


def download_report(
    current: Term, title: str, build: Callable[[], Report], suffix: str
) -> Response:
    def work(job: Job[File]) -> File:
        name = f"{title} - {current.name}"
        if suffix == "csv":
            (rows,) = (build().sheets or {}).values()
            return File(as_csv(rows, for_excel=True), name, suffix)
        if suffix == "xlsx":
            from proctor_local.reports.spreadsheet import report_xlsx

            return File(report_xlsx(title, build()), name, suffix)
        from proctor_local.reports.pdf import report_pdf

        pdf = report_pdf(current, title, build(), job.advance)
        return File(pdf.data, name, suffix, pdf.warning)

    return start_download(title, work)
