"""The hiring plan. It needs the solver, so it is worked out in the background."""

from functools import partial

from werkzeug import Response

from proctor_local.domain.errors import StaleError
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import settled_past
from proctor_local.reports.catalogue import HIRING_TITLE
from proctor_local.reports.model import Report
from proctor_local.reports.recruiting import hiring_plan
from proctor_local.web.jobs import Job, term_job_key
from proctor_local.web.pages import done, page, term, term_job, term_screen
from proctor_local.web.screens.reports import download_report
from proctor_local.web.state import state

screen = term_screen("hiring")
# Cancel waits this long for the job to end, so that the next page can say that it has.
_CANCEL_WAIT_SECONDS = 1


def _up_to_date_job() -> Job[Report] | None:
    """The term's hiring job if it is running, or if the term hasn't changed since it started."""
    job = term_job("hiring")
    if job is None:
        return None
    if job.running or job.trail == [term()]:  # `_make_plan` puts its term in the trail.
        return job
    return None


def _make_plan(current: Term, job: Job[Report]) -> Report:
    """Work out the hiring plan as a background job, and note in `job.trail` the term it is for."""
    job.trail.append(current)
    from proctor_local.solver.hiring import plan_hiring  # Slow to import.

    past = settled_past(current)
    plan = plan_hiring(current, past, job.stop.is_set, report=job.advance)
    job.advance(1)  # Raises if the job was cancelled, so that half a plan is never shown.
    return hiring_plan(current, plan, past.periods)


@screen.get("/hiring")
def show() -> Response:
    """The plan or its progress. Without an up-to-date job, the page itself posts to `start`."""
    return page("hiring.html", job=_up_to_date_job(), title=HIRING_TITLE)


@screen.post("/hiring")
def start() -> Response:
    """Start working out the plan in the background."""
    key = term_job_key(term().id, "hiring")
    state().jobs.start(key, HIRING_TITLE, partial(_make_plan, term()))
    return done()


@screen.post("/hiring/cancel")
def cancel() -> Response:
    """Stop working out the plan."""
    job = _up_to_date_job()
    if job:
        job.stop.set()
        job.finished.wait(_CANCEL_WAIT_SECONDS)
    return done()


@screen.post("/hiring/<any(pdf, xlsx):suffix>")
def make(suffix: str) -> Response:
    """Start a download of the finished plan."""
    job = _up_to_date_job()
    if job is None or job.outcome is None:
        raise StaleError("The term has changed, so the plan is being worked out again.")
    report = job.outcome
    return download_report(term(), HIRING_TITLE, lambda: report, suffix)
