"""What every screen needs: finding its term, noticing a stale page, and answering.

A page is stale if what it showed has changed since. To reveal that, a form sends back a
fingerprint, which is a short hash of what the page showed, in the field `seen`. A form that
accepts a warning sends the warning's fingerprint likewise, usually in the field `sure`.

A panel is the dialog at the side of a page, and a toast is a short message that floats over it.
A successful POST redirects to a whole page, from which htmx takes the parts that it swaps.
"""

import hashlib
import io
from collections.abc import Callable, Iterable, Mapping
from http import HTTPStatus
from typing import Any, TypeVar

from flask import (
    Blueprint,
    abort,
    flash,
    g,
    make_response,
    redirect,
    render_template,
    request,
    send_file,
)
from werkzeug import Response

from proctor_local.domain import pay
from proctor_local.domain.errors import StaleError
from proctor_local.domain.letters.content import Letter, letters
from proctor_local.domain.outlook.problems import Problem, Trouble, posts_with, problems
from proctor_local.domain.pay.periods import PayPeriod
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import STYLE
from proctor_local.domain.wording.text import file_stem
from proctor_local.web.access import own_path
from proctor_local.web.forms import WHOLE_FORM, Form
from proctor_local.web.jobs import Job, term_job_key
from proctor_local.web.state import state, store

Record = TypeVar("Record")
INVALID = 422
"""The HTTP status of a form that has errors, and of a refusal."""
# A message travels in a cookie, whose size browsers limit.
_MOST_MESSAGE_CHARACTERS = 500
_FINGERPRINT_DIGITS = 16


# The request's term


def term_screen(name: str) -> Blueprint:
    """A blueprint whose routes lie under /terms/ID, and which loads that term for each request.

    Its views get the term from `term()` rather than as an argument, and `url_for` needs no id.
    """
    screen = Blueprint(name, __name__, url_prefix="/terms/<term_id>")

    @screen.url_value_preprocessor
    def take_term_id(_endpoint: str | None, values: dict[str, Any] | None) -> None:
        g.term_id = (values or {}).pop("term_id")

    @screen.url_defaults
    def supply_term_id(_endpoint: str, values: dict[str, Any]) -> None:
        if "term_id" not in values:
            values["term_id"] = g.term.id

    @screen.before_request
    def load_term() -> None:
        use_term(term_or_404(g.term_id))

    return screen


def term_or_404(term_id: str) -> Term:
    """The stored term with this id. If there is none, the request ends as Not Found."""
    try:
        return store().term(term_id)
    except KeyError:
        abort(HTTPStatus.NOT_FOUND, "That term is no longer here.")


def use_term(chosen: Term) -> None:
    """Make a term the request's term, and write dates and money in that term's style."""
    g.term = chosen
    STYLE.set(chosen.settings.style)


def term() -> Term:
    """The term that this request is about, with any change that the request has saved."""
    current: Term = g.term
    return current


def term_job(kind: str) -> Job[Any] | None:
    """The running or finished "assign", "repair" or "hiring" job of the request's term, if any."""
    return state().jobs.get(term_job_key(term().id, kind))


def current_problems() -> list[Problem]:
    """The problems of the request's term, worked out once for each state of the term."""
    return state().remembered("problems", term(), lambda: problems(term(), term().now))


def current_empty_rooms() -> list[Post]:
    """The rooms that the request's term lists under Problems as having no proctor."""
    return posts_with(Trouble.EMPTY, current_problems())


def count_problems() -> int:
    """The number beside Problems in the menu. Each seat that can still be filled counts as one."""
    return sum(problem.count for problem in current_problems())


def current_letters() -> list[Letter]:
    """Everyone's letter for the request's term, worked out once for each state of the term."""
    return state().remembered("letters", term(), lambda: letters(term(), term().now))


def current_pay_periods(of: Term) -> list[PayPeriod]:
    """The pay periods of any term, worked out once for each state of that term."""
    return state().remembered(f"pay periods of {of.id}", of, lambda: pay.pay_periods(of))


# Noticing that a page is out of date


def existing(records: Mapping[str, Record], key: str, what: str) -> Record:
    """`records[key]`. If that is gone, raises a `StaleError` that calls it `what`, as in "exam"."""
    if key not in records:
        raise StaleError(f"That {what} is no longer in this term.")
    return records[key]


def proctor_in(current: Term, proctor_id: str) -> Proctor:
    """The term's proctor with this id. Raises `StaleError` if there is none."""
    return existing(current.proctor, proctor_id, "person")


def post_in(current: Term, post_id: str) -> Post:
    """The term's post with this id. Raises `StaleError` if there is none."""
    return existing(current.post, post_id, "exam")


def fingerprint(*shown: object) -> str:
    """A short hash of these values, by their `repr`."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:_FINGERPRINT_DIGITS]


def fingerprint_of_words(shown: Iterable[object]) -> str:
    """The fingerprint of several things, such as moves or warnings, as the user reads them."""
    return fingerprint(*map(str, shown))


def revision() -> str:
    """A fingerprint of the state of the whole app, for a page that depends on much of a term.

    It changes at a restart, at the start of each period of the request's term, and with every edit
    of any term, except one that only records that letters were printed.
    """
    periods_begun = 0
    if "term" in g:
        periods_begun = sum(1 for period in term().periods if term().has_begun(period))
    return fingerprint(state().secret, store().edits, periods_begun)


def insist_page_is_current() -> None:
    """Raise `StaleError` unless the posted field `seen` holds the present `revision()`."""
    if request.form.get("seen") != revision():
        raise StaleError(
            "Something changed after that page was shown, so nothing was done. Please look again."
        )


def fingerprinted_form(values: Mapping[str, object]) -> Form:
    """A form that shows saved values, with their fingerprint in the field `seen`."""
    form = Form(values)
    form.values["seen"] = fingerprint(form.values)
    return form


class OutdatedFormError(Exception):
    """What a form edits was changed after the form was shown. `show(form)` shows it again."""

    def __init__(self, form: Form, show: Callable[[Form], Response]) -> None:
        self.form = form
        self.show = show


def insist_form_is_current(form: Form, now: Form, show: Callable[[Form], Response]) -> None:
    """Raise `OutdatedFormError` if saving `form` would overwrite a change made since it was shown.

    `now` is a `fingerprinted_form` of the values that are saved now. The user gets `form` back
    through `show`, with what they typed and an error beside each field that differs from the saved
    value. Sending that form again overwrites the change.
    """
    if form["seen"] == now["seen"]:
        return
    form.values["seen"] = now["seen"]
    differing = [name for name in now.values if name != "seen" and now[name] != form.lines(name)]
    if not differing:
        return
    for name in differing:
        saved = f"“{now[name]}”" if now[name] else "empty"
        form.refuse(name, f"Now saved as {saved}.")
    form.refuse(
        WHOLE_FORM, "This was changed elsewhere meanwhile. Save again to use what is typed here."
    )
    raise OutdatedFormError(form, show)


# Answering


def from_htmx() -> bool:
    """Whether htmx sent the request, as it does for the forms and buttons of an open page."""
    return "HX-Request" in request.headers


def say(message: str, kind: str = "done") -> None:
    """Show a message as a toast on the next page. A "done" message fades; an "error" stays."""
    flash(message[:_MOST_MESSAGE_CHARACTERS], kind)


def done(message: str = "", *, to: str | None = None, then_panel: str | None = None) -> Response:
    """End a POST by redirecting to the address `to`, or else to the page that sent the POST.

    The page then shows `message`, and opens the panel at the address `then_panel`.
    """
    if message:
        say(message)
    if then_panel:
        flash(then_panel, "panel")  # parts/toast.html opens a message of this kind as a panel.
    if to and from_htmx():
        return Response(headers={"HX-Redirect": to})
    return redirect(to or _sending_page(), HTTPStatus.SEE_OTHER)


def _sending_page() -> str:
    """The path of the page that sent this request, or of the home page if that is unknown."""
    address = request.headers.get("HX-Current-URL") or request.referrer or ""
    return own_path(address) or "/"


def page(template: str, **context: object) -> Response:
    """Render a template. The status is `INVALID` if a value in `context` is a form with errors."""
    forms = [value for value in context.values() if isinstance(value, Form)]
    status = INVALID if any(form.errors for form in forms) else HTTPStatus.OK
    return make_response(render_template(template, **context), status)


def swap_only(response: Response, element_id: str) -> Response:
    """Tell htmx to replace only the element with this id, by the same element of the response."""
    selector = f"#{element_id}"
    response.headers["HX-Retarget"] = selector
    response.headers["HX-Reselect"] = selector
    response.headers["HX-Reswap"] = "outerHTML"
    return response


def panel(template: str, **context: object) -> Response:
    """Render a template of panels/ into the side panel, whichever form or button asked."""
    return swap_only(page(f"panels/{template}", **context), "panel")


def attachment(data: bytes, name: str, suffix: str) -> Response:
    """A file for the browser to save, with `name` made safe as a file name."""
    file_name = f"{file_stem(name)}.{suffix}"
    return send_file(io.BytesIO(data), as_attachment=True, download_name=file_name)
