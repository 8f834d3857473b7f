"""What every screen does: find its term, change it, and answer.

A successful POST redirects to a whole page, from which htmx takes the parts that it swaps.
"""

import hashlib
import io
from collections.abc import Callable, Mapping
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
from proctor_local.domain.outlook.problems import Problem, problems
from proctor_local.domain.pay.payroll import PayPeriod
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import STYLE
from proctor_local.domain.wording.text import file_stem
from proctor_local.web.access import own_path
from proctor_local.web.forms import Form
from proctor_local.web.state import state, store

Record = TypeVar("Record")
INVALID = 422
# A message travels in a cookie.
_LONGEST_MESSAGE = 500


def term_screen(name: str) -> Blueprint:
    """Its routes lie under /terms/ID, and its templates get that term as `term`."""
    screen = Blueprint(name, __name__, url_prefix="/terms/<term_id>")

    @screen.url_value_preprocessor
    def take_id(_: str | None, values: dict[str, Any] | None) -> None:
        g.term_id = (values or {}).pop("term_id")

    @screen.url_defaults
    def supply_id(_: str, values: dict[str, Any]) -> None:
        if "term_id" not in values:
            values["term_id"] = g.term.id

    @screen.before_request
    def load_term() -> None:
        try:
            g.term = store().term(g.term_id)
        except KeyError:
            abort(404, "That term is no longer here.")
        STYLE.set(g.term.settings.style)

    return screen


def term() -> Term:
    current: Term = g.term
    return current


def current_problems() -> list[Problem]:
    return state().remembered("problems", term(), lambda: problems(term(), term().now))


def current_pay_periods(of: Term) -> list[PayPeriod]:
    return state().remembered(f"weeks of {of.id}", of, lambda: pay.pay_periods(of))


def existing(records: Mapping[str, Record], key: str, what: str) -> Record:
    if key not in records:
        raise StaleError(f"That {what} is no longer in this term.")
    return records[key]


def proctor_in(current: Term, proctor_id: str) -> Proctor:
    return existing(current.proctor, proctor_id, "person")


def post_in(current: Term, post_id: str) -> Post:
    return existing(current.post, post_id, "exam")


def fingerprint(*shown: object) -> str:
    """Goes into a form, so that a save from a stale page can be told from a fresh one."""
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]


def revision() -> str:
    """What a page shows is outdated by an edit, and by the start of an exam."""
    begun = sum(map(term().has_begun, term().periods)) if "term" in g else 0
    return fingerprint(state().secret, store().edits, begun)


def insist_unchanged() -> None:
    if request.form.get("seen") != revision():
        raise StaleError(
            "Something changed after that page was shown, so nothing was done. Please look again."
        )


class OutdatedFormError(Exception):
    """The record changed after its form was shown. The form comes back with what was typed."""

    def __init__(self, form: Form, show: Callable[[Form], Response]) -> None:
        self.form, self.show = form, show


def insist_form_is_current(form: Form, now: Form, show: Callable[[Form], Response]) -> None:
    """`now` is the form as it would be shown afresh. Sending the returned form again overwrites."""
    if form["seen"] != now["seen"]:
        differing = [n for n, value in now.values.items() if n != "seen" and value != form.lines(n)]
        for name in differing:
            form.refuse(
                name, f"Now saved as “{now[name]}”." if now[name] else "Now saved as empty."
            )
        form.values["seen"] = now["seen"]
        if differing:
            form.refuse(
                "",
                "This was changed elsewhere meanwhile. Save again to use what is typed here.",
            )
            raise OutdatedFormError(form, show)


def filled(values: Mapping[str, object]) -> Form:
    form = Form(values)
    form.values["seen"] = fingerprint(form.values)
    return form


def from_htmx() -> bool:
    return "HX-Request" in request.headers


def say(message: str, kind: str = "done") -> None:
    flash(message[:_LONGEST_MESSAGE], kind)


def done(message: str = "", *, to: str | None = None, then_panel: str | None = None) -> Response:
    """Back to the page that asked, or on `to` another."""
    if message:
        say(message)
    if then_panel:
        flash(then_panel, "panel")
    if to and from_htmx():
        return Response(headers={"HX-Redirect": to})
    here = request.headers.get("HX-Current-URL") or request.referrer or ""
    return redirect(to or own_path(here) or "/", 303)


def page(template: str, **context: object) -> Response:
    forms = [value for value in context.values() if isinstance(value, Form)]
    status = INVALID if any(form.errors for form in forms) else 200
    return make_response(render_template(template, **context), status)


def swapping(response: Response, element_id: str) -> Response:
    target = f"#{element_id}"
    response.headers.update(
        {"HX-Retarget": target, "HX-Reselect": target, "HX-Reswap": "outerHTML"}
    )
    return response


def panel(template: str, **context: object) -> Response:
    """The side panel, whichever form or button asked."""
    return swapping(page(f"panels/{template}", **context), "panel")


def attachment(data: bytes, name: str, suffix: str) -> Response:
    return send_file(
        io.BytesIO(data), as_attachment=True, download_name=f"{file_stem(name)}.{suffix}"
    )
