"""Every report: on screen, as PDF and as a spreadsheet."""

from collections.abc import Callable

from flask import abort, request
from werkzeug import Response

from proctor_local.domain.term import Term
from proctor_local.reports.catalogue import REPORTS, Entry
from proctor_local.reports.model import Report
from proctor_local.web.forms import parse_day
from proctor_local.web.jobs import Job
from proctor_local.web.pages import page, term, term_screen
from proctor_local.web.screens import letters
from proctor_local.web.screens.downloads import File, start_download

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
    return page("report.html", key=key, entry=entry, day=day, report=entry.report(term(), day))


@screen.post("/reports/<key>/<any(pdf, xlsx):suffix>")
def make(key: str, suffix: str) -> Response:
    entry, day, current = (
        REPORTS.get(key) or abort(404),
        parse_day(request.form.get("day", "")),
        term(),
    )
    if (key, suffix) == ("individual", "pdf") and current.shifts:
        return letters.make(suffix)
    title = f"{entry.title}, {day}" if day and entry.by_day else entry.title
    return download_report(current, title, lambda: entry.report(current, day), suffix)


def download_report(
    current: Term, title: str, build: Callable[[], Report], suffix: str
) -> Response:
    def work(job: Job[File]) -> File:
        name = f"{title} - {current.name}"
        if suffix == "xlsx":
            from proctor_local.reports.spreadsheet import report_xlsx

            return File(report_xlsx(title, build()), name, suffix)
        from proctor_local.reports.pdf import report_pdf

        pdf = report_pdf(current, title, build(), job.advance)
        return File(pdf.data, name, suffix, pdf.warning)

    return start_download(title, work)
