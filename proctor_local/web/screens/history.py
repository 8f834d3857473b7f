"""Every change to a term, and undoing or redoing the latest."""

from flask import request
from werkzeug import Response

from proctor_local.domain.pay.effects import reopened_pay_periods
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.store import Step
from proctor_local.web.editing import Effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, fingerprint, from_htmx, page, panel, term, term_screen
from proctor_local.web.state import store

screen = term_screen("history")
_SHOWN = 300


@screen.get("/history")
def listing() -> Response:
    form = Form(request.args)
    about = [subject for subject in (form["person"][:40], form["day"][:10]) if subject]
    limit = None if form["all"] else _SHOWN
    steps = store().history(term().id, about, limit)
    return page("history.html", form=form, steps=steps, cut_short=len(steps) == limit)


def _question(verb: str, step: Step | None) -> Response | None:
    """Before a closed period is reopened, or where exams held since then limit what can be done."""
    if step is None or step.id != request.form.get("step", type=int):
        return None
    before, after = map(record_begun_shifts, store().preview_step(term().id, step))
    weeks, effect = reopened_pay_periods(before, after), Effect.between(before, after)
    overtaken = any(
        start > step.made_at and before.has_begun(start) and str(start.date()) in step.subjects
        for start in {*before.periods, *after.periods}
    )
    sure = fingerprint(step.id, list(map(str, weeks)), effect.seen)
    if request.form.get("sure") == sure or not (weeks or (overtaken and from_htmx())):
        return None
    return panel(
        "step.html",
        verb=verb,
        step=step,
        reopened=weeks,
        effect=effect,
        overtaken=overtaken,
        sure=sure,
    )


@screen.post("/undo")
def undo() -> Response:
    if question := _question("Undo", store().next_undo(term().id)):
        return question
    step = store().undo(term().id, request.form.get("step", 0, type=int))
    return done(f"Undone: {step.label}.")


@screen.post("/redo")
def redo() -> Response:
    if question := _question("Redo", store().next_redo(term().id)):
        return question
    step = store().redo(term().id, request.form.get("step", 0, type=int))
    return done(f"Redone: {step.label}.")
