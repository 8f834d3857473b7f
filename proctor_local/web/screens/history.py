"""Every change to a term, and undoing or redoing the latest."""

from flask import request
from werkzeug import Response

from proctor_local.domain.pay.effects import reopened_pay_periods
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.store import Step
from proctor_local.store.stepping import work_put_in_the_past
from proctor_local.web.editing import Effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, fingerprint, from_htmx, page, panel, term, term_screen
from proctor_local.web.state import store

screen = term_screen("history")
_MOST_STEPS_AT_FIRST = 300
_MOST_ID_CHARACTERS = 40
_ISO_DATE_CHARACTERS = 10


@screen.get("/history")
def listing() -> Response:
    """The History page: the latest steps or all, perhaps only those about one person or day."""
    form = Form(request.args)
    person_id = form["person"][:_MOST_ID_CHARACTERS]
    day = form["day"][:_ISO_DATE_CHARACTERS]
    subjects = [subject for subject in (person_id, day) if subject]
    limit = None if form["all"] else _MOST_STEPS_AT_FIRST
    steps = store().history(term().id, subjects, limit)
    return page("history.html", form=form, steps=steps, cut_short=len(steps) == limit)


@screen.post("/undo")
def undo() -> Response:
    """Undo the step that the page named, unless `_confirmation_panel` has a question first."""
    question = _confirmation_panel("Undo", store().next_undo(term().id))
    if question:
        return question
    step = store().undo(term().id, request.form.get("step", 0, type=int))
    return done(f"Undone: {step.label}.")


@screen.post("/redo")
def redo() -> Response:
    """Redo the step that the page named, unless `_confirmation_panel` has a question first."""
    question = _confirmation_panel("Redo", store().next_redo(term().id))
    if question:
        return question
    step = store().redo(term().id, request.form.get("step", 0, type=int))
    return done(f"Redone: {step.label}.")


def _confirmation_panel(verb: str, step: Step | None) -> Response | None:
    """The panel that asks before a step is undone or redone. None if needless or already answered.

    The panel is needed if a closed pay period would be reopened, or if work would be put at a time
    that has passed. For a request from htmx it is also needed if exams on the step's days have
    begun since, because those exams stay as they are.
    """
    if step is None or step.id != request.form.get("step", type=int):
        return None  # The page is stale, and the store will refuse the step.
    stored, stepped = store().preview_step(term().id, step)
    before = record_begun_shifts(stored)
    after = record_begun_shifts(stepped)
    reopened = reopened_pay_periods(before, after)
    effect = Effect.between(before, after)
    exams_held_since = _were_exams_held_since(step, before)
    put_in_the_past = work_put_in_the_past(before, after, step.in_force_since)
    passed_starts = sorted({attendance.exam.start for attendance in put_in_the_past})
    must_ask = bool(reopened or passed_starts) or (exams_held_since and from_htmx())
    warning_fingerprint = fingerprint(
        step.id, [str(pay_period) for pay_period in reopened], passed_starts, effect.seen
    )
    if not must_ask or request.form.get("sure") == warning_fingerprint:
        return None
    return panel(
        "step.html",
        verb=verb,
        step=step,
        reopened=reopened,
        effect=effect,
        exams_held_since=exams_held_since,
        passed_starts=passed_starts,
        warning_fingerprint=warning_fingerprint,
    )


def _were_exams_held_since(step: Step, before: Term) -> bool:
    """Whether a period has begun, on one of the step's days, since the step was last applied."""
    return any(
        start > step.in_force_since
        and before.has_begun(start)
        and str(start.date()) in step.subjects
        for start in before.periods
    )
