"""Every change to a term, and undoing or redoing the latest."""

from flask import request
from werkzeug import Response

from proctor_local.web.forms import Form
from proctor_local.web.pages import done, page, term, term_screen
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


@screen.post("/undo")
def undo() -> Response:
    step = store().undo(term().id, request.form.get("step", 0, type=int))
    return done(f"Undone: {step.label}.")


@screen.post("/redo")
def redo() -> Response:
    step = store().redo(term().id, request.form.get("step", 0, type=int))
    return done(f"Redone: {step.label}.")
