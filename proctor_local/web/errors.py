"""Turning refusals and faults into words on the page."""

import logging
from http import HTTPStatus

from flask import Flask, g, make_response, render_template, request
from jinja2 import TemplateNotFound
from werkzeug import Response
from werkzeug.exceptions import HTTPException, SecurityError

from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.wording.style import clock
from proctor_local.web.editing import UnseenEffectError
from proctor_local.web.pages import INVALID, OutdatedFormError, done, from_htmx, say, swap_only
from proctor_local.web.state import state, store

_MESSAGE_BY_STATUS: dict[int, str] = {
    HTTPStatus.BAD_REQUEST: "That request was incomplete, so nothing was done.",
    HTTPStatus.METHOD_NOT_ALLOWED: "That address can't be opened on its own.",
    HTTPStatus.REQUEST_ENTITY_TOO_LARGE: "That is too large to take in, so nothing was done.",
}
_log = logging.getLogger(__name__)


def explain_errors(app: Flask) -> None:
    """Make the app answer every exception with a message, a form or a question in plain words."""
    app.register_error_handler(OutdatedFormError, lambda error: error.show(error.form))
    app.register_error_handler(UnseenEffectError, UnseenEffectError.show)
    app.register_error_handler(StaleError, _explain_stale_page)
    app.register_error_handler(RefusalError, lambda error: _show_error(str(error), INVALID))
    app.register_error_handler(SecurityError, lambda _: ("Unknown host.", HTTPStatus.BAD_REQUEST))
    app.register_error_handler(HTTPException, _explain_http_error)
    app.register_error_handler(Exception, _explain_unexpected_error)


def _show_error(message: str, status: int) -> Response:
    """An error page; or under htmx only a toast, so that whatever was typed stays on the page."""
    try:
        if from_htmx():
            toast = render_template("parts/toast.html", messages=[("error", message)])
            return swap_only(make_response(toast, status), "toast")
        return make_response(render_template("error.html", message=message, status=status), status)
    except TemplateNotFound:
        return _show_files_lost()


def _show_files_lost() -> Response:
    """Say, without a template, that the program's own files were deleted while it was running."""
    message = "This copy has lost its files. Double-click Proctor Local again; your data is safe."
    response = make_response(f'<p id="app">{message}</p>', HTTPStatus.INTERNAL_SERVER_ERROR)
    return swap_only(response, "app")


def _explain_stale_page(error: StaleError) -> Response:
    """Say that the page was out of date, and name the step of its term that Undo would reverse.

    After a change sent by htmx, the page is also brought up to date.
    """
    message = str(error)
    latest = store().next_undo(g.term.id) if "term" in g else None
    if latest:
        message += f" The latest change, at {clock(latest.made_at)}: {latest.label}."
    if not from_htmx() or request.method == "GET":
        return _show_error(message, HTTPStatus.CONFLICT)
    say(message, "error")
    return done()


def _explain_http_error(error: HTTPException) -> Response:
    status = error.code or HTTPStatus.INTERNAL_SERVER_ERROR
    # Werkzeug's stock description is on the class. Any other was given to `abort` by a screen.
    described_by_screen = error.description != type(error).description
    if status in _MESSAGE_BY_STATUS:
        message = _MESSAGE_BY_STATUS[status]
    elif described_by_screen and error.description:
        message = error.description
    elif status == HTTPStatus.NOT_FOUND:
        message = "There is no such page."
    else:
        message = "That can't be done."
    return _show_error(message, status)


def _explain_unexpected_error(error: Exception) -> Response:
    """Log a fault, and tell the user where the log is."""
    _log.error("%s %s failed", request.method, request.path, exc_info=error)
    if isinstance(error, TemplateNotFound):
        return _show_files_lost()
    message = "Something went wrong. Everything that was confirmed before is safe."
    if state().log_file:
        message += f" The details are in {state().log_file}."
    return _show_error(message, HTTPStatus.INTERNAL_SERVER_ERROR)
