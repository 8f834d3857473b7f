"""The grid on a person's page that says when the person is free.

To paint is to set cells of the grid to yes or no, by clicking or dragging (static/paint.js).
"""

from datetime import date, datetime, time
from typing import NamedTuple

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import NEVER, Window, answer_windows
from proctor_local.domain.edits.proctor_details import with_painted_answers
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.web.editing import change
from proctor_local.web.pages import done, existing, proctor_in, term, term_screen

screen = term_screen("availability")


class AnswerCell(NamedTuple):
    period: datetime
    said_yes: bool


def answer_grid(current: Term, proctor: Proctor) -> dict[time, dict[date, AnswerCell]]:
    """The proctor's answer for each period, with a row for each start time and a cell for each day.

    A period that the proctor hasn't been asked about, or hasn't answered, shows as no.
    """
    answered_yes = (proctor.availability or NEVER).without(proctor.not_asked.windows)
    grid: dict[time, dict[date, AnswerCell]] = {}
    for period in sorted(current.periods, key=datetime.time):
        row = grid.setdefault(period.time(), {})
        row[period.date()] = AnswerCell(period, answered_yes.free_at(period))
    return grid


@screen.post("/proctors/<proctor_id>/availability")
def paint(proctor_id: str) -> Response:
    """Save the periods that were painted yes or no.

    Only the painted cells are sent, so that a stale page can't put back old answers.
    """

    def painted(current: Term) -> Term:
        proctor = proctor_in(current, proctor_id)
        yes = _windows_of(current, request.form.getlist("yes"))
        no = _windows_of(current, request.form.getlist("no"))
        return with_painted_answers(current, proctor, yes=yes, no=no)

    name = proctor_in(term(), proctor_id).name
    change(f"Change when {name} is free", painted)
    return done(f"Saved when {name} is free.")


def _windows_of(current: Term, periods: list[str]) -> list[Window]:
    """The stretch of time that an answer covers, for each period written in ISO format."""
    windows = {
        period.isoformat(): window for period, window in answer_windows(current.periods).items()
    }
    return [existing(windows, period, "period") for period in periods]
