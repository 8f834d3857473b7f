"""Making or repairing the schedule in the background, and deciding whether to keep the result.

A view's `kind` says which of the term's two jobs it is about: "assign" or "repair".
"""

from dataclasses import replace
from functools import partial

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook.assigning import (
    ProposedSchedule,
    compare_with_proposal,
    is_probably_a_trial,
)
from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms, rooms_to_staff
from proctor_local.domain.outlook.next_step import count_answered
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import may_ask_about_trial, settled_past, with_trial_answer
from proctor_local.solver.parameters import PAPER_METHOD_SECONDS, Method
from proctor_local.solver.stopping import Progress
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.jobs import Job, term_job_key
from proctor_local.web.pages import (
    done,
    insist_page_is_current,
    page,
    swap_only,
    term,
    term_job,
    term_screen,
)
from proctor_local.web.plot import score_plot
from proctor_local.web.state import state
from proctor_local.web.weights import WEIGHT_FIELDS, read_weights, weight_values

screen = term_screen("assign")
_LARGEST_SEED = 10**9
_MOST_SECONDS = 3600
# While the score stays the same, the plot gets about this many points over a whole run.
_PLOT_POINTS_PER_RUN = 300
# Stop waits this long for the search to end, so that the next page can usually show the result.
_STOP_WAIT_SECONDS = 0.8


def _job_key(kind: str) -> str:
    return term_job_key(term().id, kind)


def _job_context(kind: str) -> dict[str, object]:
    """A template's values for a job: a `plot` until the job has a result, then a `comparison`."""
    job = term_job(kind)
    context: dict[str, object] = {"kind": kind, "job": job, "plot": None, "comparison": None}
    if job is None:
        return context
    if job.running or job.outcome is None:
        context["plot"] = score_plot(job.trail)
    else:
        context["comparison"] = compare_with_proposal(term(), job.outcome)
    return context


@screen.get("/assign")
def controls(form: Form | None = None) -> Response:
    """The Assign page: the form that starts a search, the search's progress, or its result."""
    current = term()
    return page(
        "assign.html",
        form=form or _default_form(current),
        methods=[(method.value, method.label) for method in Method],
        weight_fields=WEIGHT_FIELDS,
        past=settled_past(current),
        may_be_trial=may_ask_about_trial(current),
        unanswered=len(current.proctors) - count_answered(current),
        has_unlocked_shifts=any(not shift.locked for shift in current.shifts),
        **_job_context("assign"),
    )


def _default_form(current: Term) -> Form:
    options = {
        "preset": current.settings.preset,
        "method": Method.BEST,
        "seed": 0,
        "trial": is_probably_a_trial(current),
    }
    return Form(options | weight_values(current.settings.weights))


@screen.post("/assign")
def start() -> Response:
    """Save the preset and the weights, and start the search for a schedule.

    If the form asked whether the term is only being tried out, that answer is saved too.
    """
    form = Form.posted()
    preset = form.choice("preset", Preset)
    weights = read_weights(form, term().settings.weights)
    method = form.choice("method", Method)
    seed = form.whole("seed", 0, _LARGEST_SEED)
    seconds = form.optional_whole("seconds", 1, _MOST_SECONDS)
    if form.errors:
        return controls(form)
    if seconds is None and method is not Method.BEST:
        seconds = PAPER_METHOD_SECONDS
    if may_ask_about_trial(term()):
        _save_trial_answer(trial=form.flag("trial"))
    current = change(
        "Change how schedules are scored",
        lambda old: old.with_settings(replace(old.settings, preset=preset, weights=weights)),
    )
    work = partial(_make_schedule, current, method, seconds, seed)
    state().jobs.start(_job_key("assign"), "Making a schedule", work)
    return done()


def _make_schedule(
    current: Term, method: Method, seconds: int | None, seed: int, job: Job[ProposedSchedule]
) -> ProposedSchedule:
    """Run the solver as a background job, and add the reports to be plotted to `job.trail`."""
    from proctor_local.solver.solve import solve  # Slow to import, so not at the app's start.

    seconds_between_points = (seconds or PAPER_METHOD_SECONDS) / _PLOT_POINTS_PER_RUN

    def is_worth_plotting(report: Progress) -> bool:
        if not job.trail:
            return True
        latest: Progress = job.trail[-1]
        score_changed = report.score != latest.score
        return score_changed or report.seconds - latest.seconds > seconds_between_points

    def record_progress(report: Progress) -> None:
        job.done = report.done
        if is_worth_plotting(report):
            job.trail.append(report)

    result = solve(
        current,
        method,
        seconds=seconds,
        seed=seed,
        past=settled_past(current),
        stop=job.stop.is_set,
        listener=record_progress,
    )
    return ProposedSchedule(current, result.term, result.proof, result.rule_costs, result.cut_short)


def _save_trial_answer(*, trial: bool) -> None:
    label = "Try this term out" if trial else "Take this term as real"
    change(label, lambda old: with_trial_answer(old, trial=trial))


@screen.post("/trial/end")
def end_trial() -> Response:
    """Treat a term that was being tried out as a real term."""
    _save_trial_answer(trial=False)
    return done("Shifts that have begun now count as worked.")


@screen.get("/repair")
def repair_page() -> Response:
    """The Repair page: the button that starts a repair, the repair's progress, or its changes."""
    reason_by_shift = {
        (breach.proctor.id, breach.post.id): breach.reason
        for breach in breaches(term())
        if breach.proctor
    }
    return page("repair.html", reasons=reason_by_shift, **_job_context("repair"))


@screen.post("/repair")
def start_repair() -> Response:
    """Start a repair in the background, and go to the Repair page."""
    work = partial(_repair_schedule, term())
    state().jobs.start(_job_key("repair"), "Repairing the schedule", work)
    return done(to=url_for("assign.repair_page"))


def _repair_schedule(current: Term, job: Job[ProposedSchedule]) -> ProposedSchedule:
    from proctor_local.solver.repair import repair_with_proof  # Slow to import.

    repaired = repair_with_proof(
        current, settled_past(current), job.stop.is_set, report=job.advance
    )
    return ProposedSchedule(current, repaired.term, repaired.proof)


@screen.get("/<any(assign, repair):kind>/progress")
def progress(kind: str) -> Response:
    """The progress bar and plot of a running job. Once the job has ended, the page is reloaded."""
    job = term_job(kind)
    if job is None or not job.running:
        return Response(headers={"HX-Refresh": "true"})
    response = page("parts/progress.html", job=job, kind=kind, plot=score_plot(job.trail))
    return swap_only(response, "progress")


@screen.post("/assign/stop")
def stop() -> Response:
    """End the search early. Its best schedule so far becomes the proposal."""
    job = term_job("assign")
    if job:
        job.stop.set()
        job.finished.wait(_STOP_WAIT_SECONDS)
    return done()


@screen.post("/<any(assign, repair):kind>/accept")
def accept(kind: str) -> Response:
    """Save the job's proposed schedule, unless anything has changed since the page showed it."""
    job = term_job(kind)
    if job is None or job.outcome is None or job.id != request.form.get("job"):
        raise StaleError("That schedule has already been accepted or discarded.")
    proposal: ProposedSchedule = job.outcome

    def with_proposal(current: Term) -> Term:
        insist_page_is_current()
        return proposal.over(current)

    label = "Accept a new schedule" if kind == "assign" else "Repair the schedule"
    after = change(label, with_proposal, ask=False)
    state().jobs.discard(_job_key(kind))
    message = f"The schedule is saved, with {counted(after.open_seats, 'open seat')}."
    if empty_rooms := rooms_to_staff(after, after.posts):
        message = f"{describe_empty_rooms(len(empty_rooms))}. {message}"
    return done(message, to=url_for("day.today"))


@screen.post("/<any(assign, repair):kind>/discard")
def discard(kind: str) -> Response:
    """Stop the job if it is running, and forget its proposal."""
    state().jobs.discard(_job_key(kind))
    return done("Discarded. The schedule is as it was.")
