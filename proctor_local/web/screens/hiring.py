"""The hiring plan. It needs the solver, so it is worked out in the background."""

from werkzeug import Response

from proctor_local.domain.errors import StaleError
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import settled_past
from proctor_local.reports.catalogue import HIRING_TITLE
from proctor_local.reports.model import Report
from proctor_local.reports.recruiting import hiring_plan
from proctor_local.web.jobs import Job
from proctor_local.web.pages import done, page, term, term_screen
from proctor_local.web.screens.reports import download_report
from proctor_local.web.state import state

screen = term_screen("hiring")


def _key() -> str:
    return f"{term().id}/hiring"


def _fresh_job() -> Job[Report] | None:
    """A job keeps the term that it is about in its trail."""
    job = state().jobs.get(_key())
    return job if job and (job.running or job.trail == [term()]) else None


@screen.get("/hiring")
def show() -> Response:
    return page("hiring.html", job=_fresh_job(), title=HIRING_TITLE)


@screen.post("/hiring")
def start() -> Response:
    current: Term = term()

    def work(job: Job[Report]) -> Report:
        job.trail.append(current)
        from proctor_local.solver.hiring import plan_hiring

        past = settled_past(current)
        plan = plan_hiring(current, past, job.stop.is_set)
        job.advance(1)
        return hiring_plan(current, plan, past.periods)

    state().jobs.start(_key(), HIRING_TITLE, work)
    return done()


@screen.post("/hiring/cancel")
def cancel() -> Response:
    if job := _fresh_job():
        job.stop.set()
        job.finished.wait(1)
    return done()


@screen.post("/hiring/<any(pdf, xlsx):suffix>")
def make(suffix: str) -> Response:
    job = _fresh_job()
    if job is None or (report := job.outcome) is None:
        raise StaleError("The term has changed, so the plan is being worked out again.")
    return download_report(term(), HIRING_TITLE, lambda: report, suffix)
