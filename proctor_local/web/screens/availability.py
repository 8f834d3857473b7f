"""Painting when a person is free."""

from datetime import date, datetime, time

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import NEVER, answer_windows
from proctor_local.domain.edits.staff import with_hand_answer, with_proctors
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.web.editing import change
from proctor_local.web.pages import done, existing, proctor_in, term, term_screen

screen = term_screen("availability")


def answer_grid(current: Term, proctor: Proctor) -> dict[time, dict[date, tuple[datetime, bool]]]:
    """By start time and day: the period, and whether they said yes to it."""
    said = (proctor.availability or NEVER).without(proctor.not_asked.windows)
    grid: dict[time, dict[date, tuple[datetime, bool]]] = {}
    for period in sorted(current.periods, key=datetime.time):
        grid.setdefault(period.time(), {})[period.date()] = period, said.free_at(period)
    return grid


@screen.post("/proctors/<proctor_id>/availability")
def paint(proctor_id: str) -> Response:
    """Only the painted cells are sent, so that a stale page can't put back old answers."""

    def edited(current: Term) -> Term:
        proctor = proctor_in(current, proctor_id)
        windows = {start.isoformat(): w for start, w in answer_windows(current.periods).items()}
        yes, no = (
            [existing(windows, key, "period") for key in request.form.getlist(answer)]
            for answer in ("yes", "no")
        )
        if not (yes or no):
            return current
        free = (proctor.availability or NEVER).without(no).plus(yes)
        return with_proctors(current, [with_hand_answer(proctor, free, [*yes, *no])])

    name = proctor_in(term(), proctor_id).name
    change(f"Change when {name} is free", edited)
    return done(f"Saved when {name} is free.")
