"""Making or repairing the schedule in the background, and deciding whether to keep the result."""

from dataclasses import replace

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook.assigning import ProposedSchedule
from proctor_local.domain.outlook.summary import side_by_side
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.penalties import score
from proctor_local.domain.settings import Preset
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import may_ask_about_trial, settled_past, with_trial_answer
from proctor_local.solver.parameters import BEST_SECONDS, Method
from proctor_local.solver.stopping import Progress
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.jobs import Job
from proctor_local.web.pages import done, insist_unchanged, page, swapping, term, term_screen
from proctor_local.web.plot import score_plot
from proctor_local.web.state import state
from proctor_local.web.weights import WEIGHT_FIELDS, read_weights, weight_values

screen = term_screen("assign")
_STOP_SECONDS = 0.8


def _key(kind: str) -> str:
    return f"{term().id}/{kind}"


def _comparison(job: Job[ProposedSchedule] | None) -> dict[str, object]:
    if job is None or job.running or job.outcome is None:
        return {"job": job, "new": None, "plot": job and score_plot(job.trail)}
    proposal, current = job.outcome, term()
    new, edited = proposal.over(current), proposal.started_from != current
    return {
        "job": job,
        "new": new,
        "scores": (score(current), score(new)),
        "summary": side_by_side(current, new),
        "rule_costs": () if edited else proposal.rule_costs,
        "changes": shift_changes(current, new),
        "edited": edited,
        "gave_way": len(proposal.solved.shifts - new.shifts),
        "proof": "" if edited else proposal.proof,
    }


@screen.get("/assign")
def controls(form: Form | None = None) -> Response:
    settings = term().settings
    defaults = {
        "preset": settings.preset,
        "method": Method.BEST,
        "seed": 0,
    }
    # An old timetable with no schedule at all is far more often a trial than a term to catch up on.
    nothing_yet = not term().shifts and all(map(term().has_begun, term().periods))
    return page(
        "assign.html",
        form=form or Form(defaults | {"trial": nothing_yet} | weight_values(settings.weights)),
        methods=[(method.value, method.label) for method in Method],
        weight_fields=WEIGHT_FIELDS,
        past=settled_past(term()),
        may_be_trial=may_ask_about_trial(term()),
        **_comparison(state().jobs.get(_key("assign"))),
    )


@screen.post("/assign")
def start() -> Response:
    form = Form.posted()
    preset, weights = form.choice("preset", Preset), read_weights(form, term().settings.weights)
    method, seed = form.choice("method", Method), form.whole("seed", 0, 10**9)
    seconds, trial = form.optional_whole("seconds", 1, 3600), form.flag("trial")
    if method is not Method.BEST:
        seconds = seconds or BEST_SECONDS
    if form.errors:
        return controls(form)
    if may_ask_about_trial(term()):
        label = "Try this term out" if trial else "Take this term as real"
        change(label, lambda old: with_trial_answer(old, trial=trial))
    current = change(
        "Change how schedules are scored",
        lambda old: old.with_settings(replace(old.settings, preset=preset, weights=weights)),
    )

    def work(job: Job[ProposedSchedule]) -> ProposedSchedule:
        from proctor_local.solver.solve import solve

        def follow(progress: Progress) -> None:
            job.done = progress.done
            if (
                not job.trail
                or progress.seconds - job.trail[-1].seconds > (seconds or BEST_SECONDS) / 300
                or progress.score != job.trail[-1].score
            ):
                job.trail.append(progress)

        result = solve(
            current,
            method,
            seconds=seconds,
            seed=seed,
            past=settled_past(current),
            stop=job.stop.is_set,
            listener=follow,
        )
        return ProposedSchedule(current, result.term, result.proof, result.rule_costs)

    state().jobs.start(_key("assign"), "Making a schedule", work)
    return done()


@screen.post("/trial/end")
def end_trial() -> Response:
    change("Take this term as real", lambda old: with_trial_answer(old, trial=False))
    return done("Shifts that have begun now count as worked.")


@screen.get("/repair")
def repair_page() -> Response:
    reasons = {(b.proctor.id, b.post.id): b.reason for b in breaches(term()) if b.proctor}
    return page("repair.html", reasons=reasons, **_comparison(state().jobs.get(_key("repair"))))


@screen.post("/repair")
def start_repair() -> Response:
    current = term()

    def work(job: Job[ProposedSchedule]) -> ProposedSchedule:
        from proctor_local.solver.repair import repair

        return ProposedSchedule(current, repair(current, settled_past(current), job.stop.is_set))

    state().jobs.start(_key("repair"), "Repairing the schedule", work)
    return done(to=url_for("assign.repair_page"))


@screen.get("/<any(assign, repair):kind>/progress")
def progress(kind: str) -> Response:
    job = state().jobs.get(_key(kind))
    if job is None or not job.running:
        return Response(headers={"HX-Refresh": "true"})
    return swapping(
        page("parts/progress.html", job=job, kind=kind, plot=score_plot(job.trail)), "progress"
    )


@screen.post("/assign/stop")
def stop() -> Response:
    if job := state().jobs.get(_key("assign")):
        job.stop.set()
        job.finished.wait(_STOP_SECONDS)
    return done()


@screen.post("/<any(assign, repair):kind>/accept")
def accept(kind: str) -> Response:
    job = state().jobs.get(_key(kind))
    if job is None or job.outcome is None or job.id != request.form.get("job"):
        raise StaleError("That schedule has already been accepted or discarded.")
    proposal: ProposedSchedule = job.outcome

    def accepted(current: Term) -> Term:
        insist_unchanged()
        return proposal.over(current)

    after = change(
        "Accept a new schedule" if kind == "assign" else "Repair the schedule", accepted, ask=False
    )
    state().jobs.discard(_key(kind))
    message = f"The schedule is saved, with {counted(after.open_seats, 'open seat')}."
    return done(message, to=url_for("day.today"))


@screen.post("/<any(assign, repair):kind>/discard")
def discard(kind: str) -> Response:
    state().jobs.discard(_key(kind))
    return done("Discarded. The schedule is as it was.")
