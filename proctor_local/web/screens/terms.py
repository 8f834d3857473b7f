"""The list of terms, where a term is started, opened or deleted."""

from flask import Blueprint, g, redirect, request, url_for
from werkzeug import Response

from proctor_local.domain.edits.staff import next_term
from proctor_local.domain.pay.owed import amounts_owed
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.term import Term
from proctor_local.sample import sample_term
from proctor_local.web.forms import Form
from proctor_local.web.jobs import TERM_JOB_KINDS, term_job_key
from proctor_local.web.pages import current_pay_periods, done, page, panel, term_or_404, use_term
from proctor_local.web.state import state, store

screen = Blueprint("terms", __name__)

LONGEST_TERM_NAME = 80
# The stored preference that holds the id of the term that was opened last.
_LAST_OPENED = "current term"


def use_last_term() -> None:
    """Make the term that was opened last the request's term, so that the page has its menu.

    This is for pages that belong to no term. If that term is gone, the newest is used, and if there
    are no terms, the request is left without one.
    """
    ids = [entry.id for entry in store().terms()]
    if not ids:
        return
    last_opened = store().preference(_LAST_OPENED)
    use_term(store().term(last_opened if last_opened in ids else ids[0]))


def stored_terms() -> list[Term]:
    """Every term in the data file, loaded in full."""
    return [store().term(entry.id) for entry in store().terms()]


@screen.get("/")
def start() -> Response:
    """Go to the home page of the term that was opened last, or welcome a user who has no terms."""
    use_last_term()
    if "term" in g:
        return redirect(url_for("home.overview"))
    return listing()


@screen.get("/terms/")
def listing(form: Form | None = None) -> Response:
    """List the terms. If there are none, as after damage to the data file, offer a backup."""
    use_last_term()
    terms = stored_terms()
    backup_to_offer = None if terms else store().backups.latest_good()
    return page("terms.html", terms=terms, form=form or Form(), backup_to_offer=backup_to_offer)


@screen.post("/terms/")
def create() -> Response:
    """Start an empty term."""
    form = Form.posted()
    name = _read_unused_name(form)
    if form.errors:
        return listing(form)
    return _add_and_open(Term(name), "Start the term")


@screen.post("/sample")
def sample() -> Response:
    """Open the sample term, which is added first unless a term has its name."""
    term = sample_term()
    for entry in store().terms():
        if entry.name == term.name:
            return choose(entry.id)
    return _add_and_open(term, "Open the sample term")


@screen.post("/terms/<term_id>/open")
def choose(term_id: str) -> Response:
    """Open a term, and remember it as the one to open next time."""
    store().prefer(_LAST_OPENED, term_or_404(term_id).id)
    return done(to=url_for("home.overview", term_id=term_id))


@screen.route("/terms/<term_id>/next", methods=["GET", "POST"])
def follow(term_id: str) -> Response:
    """Ask who comes back from this term, and in which class; on POST, start the next term."""
    last = term_or_404(term_id)
    use_term(last)
    if request.method != "POST":
        return page("next_term.html", form=_next_term_form(last))
    form = Form.posted()
    name = _read_unused_name(form)
    classes_of_returning = {
        proctor.id: form.choice(f"class-{proctor.id}", ProctorClass)
        for proctor in last.proctors
        if form.flag(f"back-{proctor.id}")
    }
    if form.errors:
        return page("next_term.html", form=form)
    new = next_term(last, name, classes_of_returning)
    return _add_and_open(new, f"Start the term from {last.name}")


def _next_term_form(last: Term) -> Form:
    """A form in which everyone who hasn't left comes back in the class that they had."""
    values: dict[str, object] = {}
    for proctor in last.proctors:
        values[f"back-{proctor.id}"] = proctor.left_on is None
        values[f"class-{proctor.id}"] = proctor.proctor_class
    return Form(values)


@screen.route("/terms/<term_id>/delete", methods=["GET", "POST"])
def delete(term_id: str) -> Response:
    """Ask whether to delete a term, naming any pay that is still owed; on POST, delete it."""
    term_to_delete = term_or_404(term_id)
    if request.method != "POST":
        unpaid = amounts_owed(term_to_delete, current_pay_periods(term_to_delete))
        return panel("delete_term.html", term_to_delete=term_to_delete, unpaid=unpaid)
    for kind in TERM_JOB_KINDS:
        state().jobs.discard(term_job_key(term_id, kind))
    store().remove(term_id)
    return done(
        f"{term_to_delete.name} was deleted. A backup still holds it.", to=url_for("terms.listing")
    )


def _read_unused_name(form: Form) -> str:
    """The name typed for a new term. The form refuses a name that another term has."""
    name = form.text("name", most=LONGEST_TERM_NAME, required=True)
    if any(entry.name.casefold() == name.casefold() for entry in store().terms()):
        form.refuse("name", "There is already a term with this name.")
    return name


def _add_and_open(term: Term, label: str) -> Response:
    """Store a new term, with `label` as the first step of its history, and open the term.

    The term is given the usual weights, except for any that the office chose.
    """
    store().add(term.with_settings(term.settings.for_a_term_started_here()), label)
    return choose(term.id)
