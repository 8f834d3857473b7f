"""Asking whether the PC's date is right, when the store doubts it, and taking the answer."""

from flask import Blueprint, request
from werkzeug import Response

from proctor_local.store.timekeeping import ClockError
from proctor_local.web.pages import INVALID, done, from_htmx, page, panel
from proctor_local.web.state import store

screen = Blueprint("clock", __name__)


@screen.before_app_request
def take_answer() -> None:
    """Believe the clock if a form confirms its date, before the form's own action is carried out.

    The field `date_is` holds the date that the question showed, so an old page confirms no other.
    """
    # Parsing an upload here would come before its view has set the limit on its size.
    if request.method != "POST" or request.mimetype != "application/x-www-form-urlencoded":
        return
    doubt = store().clock_doubt()
    if doubt and request.form.get("date_is") == doubt.clock.date().isoformat():
        store().accept_clock(doubt)


@screen.post("/clock")
def look_again() -> Response:
    """Show the page again, after the user has confirmed the date or has corrected the clock."""
    if store().clock_doubt():
        return done("This PC's date is still as shown.")
    return done("The date is settled. You can make changes again.")


@screen.app_errorhandler(ClockError)
def ask(error: ClockError) -> Response:
    """Put the question in place of a change. Either answer sends that change again."""
    if from_htmx():
        response = panel("clock.html", doubt=error.doubt)
    else:
        response = page("clock.html", doubt=error.doubt)
    response.status_code = INVALID
    return response
