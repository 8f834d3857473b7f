"""Turning refusals and faults into words on the page."""

import logging

from flask import Flask, g, make_response, render_template, request
from jinja2 import TemplateNotFound
from werkzeug import Response
from werkzeug.exceptions import HTTPException, SecurityError

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.wording.style import clock
from proctor_local.web.editing import UnseenEffectError
from proctor_local.web.pages import INVALID, OutdatedFormError, done, from_htmx, say, swapping
from proctor_local.web.state import state, store

_CONFLICT = 409
_PLAIN_WORDS = {
    400: "That request was incomplete, so nothing was done.",
    405: "That address can't be opened on its own.",
    413: "That is too large to take in, so nothing was done.",
}
_log = logging.getLogger(__name__)


def explain_errors(app: Flask) -> None:
    app.register_error_handler(OutdatedFormError, lambda error: error.show(error.form))
    app.register_error_handler(UnseenEffectError, UnseenEffectError.show)
    app.register_error_handler(StaleError, _stale)
    app.register_error_handler(RefusalError, lambda error: _told(str(error), INVALID))
    app.register_error_handler(SecurityError, lambda _: ("Unknown host.", 400))
    app.register_error_handler(HTTPException, _http_error)
    app.register_error_handler(Exception, _unexpected)


def _told(message: str, status: int) -> Response:
    """Under htmx only the message is swapped in, so that whatever was typed stays."""
    try:
        if from_htmx():
            toast = render_template("parts/toast.html", messages=[("error", message)])
            return swapping(make_response(toast, status), "toast")
        return make_response(render_template("error.html", message=message, status=status), status)
    except TemplateNotFound:
        return _lost_files()


def _lost_files() -> Response:
    words = "This copy has lost its files. Double-click Proctor Local again; your data is safe."
    return swapping(make_response(f'<p id="app">{words}</p>', 500), "app")


def _stale(error: StaleError) -> Response:
    message = str(error)
    if "term" in g and (step := store().next_undo(g.term.id)):
        message += f" The latest change, at {clock(step.made_at)}: {step.label}."
    if not from_htmx() or request.method == "GET":
        return _told(message, _CONFLICT)
    say(message, "error")
    return done()


def _http_error(error: HTTPException) -> Response:
    status, own_words = error.code or 500, error.description != type(error).description
    default = "There is no such page." if status == 404 else "That can't be done."
    return _told(_PLAIN_WORDS.get(status) or (own_words and error.description) or default, status)


def _unexpected(error: Exception) -> Response:
    _log.error("%s %s failed", request.method, request.path, exc_info=error)
    if isinstance(error, TemplateNotFound):
        return _lost_files()
    where = f" The details are in {state().log_file}." if state().log_file else ""
    return _told(f"Something went wrong. Everything that was confirmed before is safe.{where}", 500)
