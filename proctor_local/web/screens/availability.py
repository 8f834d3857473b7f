"""The grid on a person's page that says when the person is free.

To paint is to set cells of the grid to yes, no or "only if needed", by clicking or dragging
(static/paint.js).
"""

from datetime import date, datetime, time
from typing import NamedTuple

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import Willingness, Window
from proctor_local.domain.edits.proctor_details import with_painted_answers
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.web.editing import change
from proctor_local.web.pages import done, existing, proctor_in, term, term_screen

screen = term_screen("availability")


class AnswerCell(NamedTuple):
    period: datetime
    answer: Willingness


def answer_grid(current: Term, proctor: Proctor) -> dict[time, dict[date, AnswerCell]]:
    """The proctor's answer for each period, with a row for each start time and a cell for each day.

    A period that the proctor hasn't been asked about, or hasn't answered, shows as no.
    """
    grid: dict[time, dict[date, AnswerCell]] = {}
    for period in sorted(current.periods, key=datetime.time):
        row = grid.setdefault(period.time(), {})
        row[period.date()] = AnswerCell(period, _answer_in(current, period, proctor))
    return grid


def _answer_in(current: Term, period: datetime, proctor: Proctor) -> Willingness:
    """The proctor's answer for the period's shortest exam, as far as the next period."""
    if proctor.availability is None or proctor.not_asked.contains(period):
        return Willingness.NO
    shortest = min(post.end for post in current.periods[period])
    end = min(shortest, current.exam_days.cell_reach(period).end)
    return current.offer(proctor).answer_for(Window(period, end))


@screen.post("/proctors/<proctor_id>/availability")
def paint(proctor_id: str) -> Response:
    """Save the periods that were painted yes, no or "only if needed".

    Only the painted cells are sent, so that a stale page can't put back old answers.
    """

    def painted(current: Term) -> Term:
        proctor = proctor_in(current, proctor_id)
        yes = _periods_in(current, request.form.getlist("yes"))
        no = _periods_in(current, request.form.getlist("no"))
        if_needed = _periods_in(current, request.form.getlist("if_needed"))
        return with_painted_answers(current, proctor, yes=yes, no=no, if_needed=if_needed)

    name = proctor_in(term(), proctor_id).name
    change(f"Change when {name} is free", painted)
    return done(f"Saved when {name} is free.")


def _periods_in(current: Term, written: list[str]) -> list[datetime]:
    """The term's periods whose starts are written here in ISO format."""
    periods = {period.isoformat(): period for period in current.periods}
    return [existing(periods, text, "period") for text in written]
