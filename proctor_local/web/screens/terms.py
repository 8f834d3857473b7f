"""The list of terms: starting one, opening one, deleting one."""

from flask import Blueprint, abort, g, redirect, request, url_for
from werkzeug import Response

from proctor_local.domain.edits.staff import next_term
from proctor_local.domain.pay.effects import amounts_owed
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import STYLE
from proctor_local.sample import sample_term
from proctor_local.web.forms import Form
from proctor_local.web.pages import current_pay_periods, done, page, panel
from proctor_local.web.state import state, store

screen = Blueprint("terms", __name__)
_CURRENT = "current term"


def use_last_term() -> None:
    """For pages that belong to no term, so that the menu stays."""
    ids = [entry.id for entry in store().terms()]
    if ids:
        preferred = store().preference(_CURRENT)
        g.term = store().term(preferred if preferred and preferred in ids else ids[0])
        STYLE.set(g.term.settings.style)


def _term(term_id: str) -> Term:
    try:
        return store().term(term_id)
    except KeyError:
        abort(404, "That term is no longer here.")


@screen.get("/")
def start() -> Response:
    use_last_term()
    return redirect(url_for("home.overview")) if "term" in g else listing()


@screen.get("/terms/")
def listing(form: Form | None = None) -> Response:
    use_last_term()
    terms = [store().term(entry.id) for entry in store().terms()]
    rescue = None if terms else store().backups.latest_good()
    return page("terms.html", terms=terms, form=form or Form(), rescue=rescue)


def _name(form: Form) -> str:
    name = form.text("name", 80, required=True)
    if any(entry.name.casefold() == name.casefold() for entry in store().terms()):
        form.refuse("name", "There is already a term with this name.")
    return name


def _started(term: Term, label: str) -> Response:
    store().add(term.with_settings(term.settings.for_a_term_started_here()), label)
    return choose(term.id)


@screen.post("/terms/")
def create() -> Response:
    form = Form.posted()
    name = _name(form)
    return listing(form) if form.errors else _started(Term(name), "Start the term")


@screen.post("/sample")
def sample() -> Response:
    term = sample_term()
    for entry in store().terms():
        if entry.name == term.name:
            return choose(entry.id)
    return _started(term, "Open the sample term")


@screen.post("/terms/<term_id>/open")
def choose(term_id: str) -> Response:
    store().prefer(_CURRENT, _term(term_id).id)
    return done(to=url_for("home.overview", term_id=term_id))


@screen.route("/terms/<term_id>/next", methods=["GET", "POST"])
def follow(term_id: str) -> Response:
    g.term = last = _term(term_id)
    if request.method != "POST":
        values: dict[str, object] = {f"class-{p.id}": p.proctor_class for p in last.proctors}
        form = Form(values | {f"back-{p.id}": not p.left_on for p in last.proctors})
        return page("next_term.html", form=form)
    form = Form.posted()
    name = _name(form)
    returning = [proctor.id for proctor in last.proctors if form.flag(f"back-{proctor.id}")]
    classes = {who: form.choice(f"class-{who}", ProctorClass) for who in returning}
    if form.errors:
        return page("next_term.html", form=form)
    return _started(next_term(last, name, classes), f"Start the term from {last.name}")


@screen.route("/terms/<term_id>/delete", methods=["GET", "POST"])
def delete(term_id: str) -> Response:
    doomed = _term(term_id)
    if request.method != "POST":
        return panel(
            "delete_term.html",
            doomed=doomed,
            unpaid=amounts_owed(doomed, current_pay_periods(doomed)),
        )
    for kind in ("assign", "repair", "hiring"):
        state().jobs.discard(f"{term_id}/{kind}")
    store().remove(term_id)
    return done(f"{doomed.name} was deleted. A backup still holds it.", to=url_for("terms.listing"))
