"""Who came, and for how long."""

from datetime import date, datetime, timedelta

from flask import request
from werkzeug import Response

from proctor_local.domain._pay.periods import paid_window
from proctor_local.domain._record.attendance import mark_absent, mark_worked, register
from proctor_local.domain._record.past import in_closed_week
from proctor_local.domain.availability import Window
from proctor_local.domain.errors import StaleError
from proctor_local.domain.records import Attendance
from proctor_local.domain.style import clocks, day_and_clock
from proctor_local.domain.term import Term
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    change_exactly,
    done,
    filled,
    insist_form_is_current,
    page,
    panel,
    term,
    term_screen,
)

screen = term_screen("attendance")
_DAY = timedelta(days=1)
# Longer than planned by this much, an end before the start is a slip rather than a night's work.
_MOST_OVERRUN_MINUTES = 8 * 60


@screen.get("/days/<day:day>/attendance")
def sheet(day: date) -> Response:
    everything = register(term())
    days = sorted({*term().days, day, *(entry.exam.start.date() for entry in everything)})
    entries = [entry for entry in everything if entry.exam.start.date() == day]
    closed = in_closed_week(term(), day)
    return page(
        "attendance.html",
        day=day,
        days=days,
        entries=entries,
        paid_window=paid_window,
        closed=closed,
    )


def _entry(current: Term, post_id: str, person_id: str) -> Attendance:
    found = [e for e in register(current) if (e.post_id, e.payee.id) == (post_id, person_id)]
    on_the_day = [
        entry for entry in found if str(entry.exam.start.date()) == request.args.get("day")
    ]
    if not found:
        raise StaleError("That shift is no longer in the schedule.")
    return (on_the_day or found)[0]


def _named(entry: Attendance) -> str:
    return f"{entry.place} on {day_and_clock(entry.exam.start)}"


@screen.post("/attendance/<post_id>/<person_id>/absent")
def absent(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)
    label = f"{entry.payee.name} was absent from {_named(entry)}"
    change_exactly(label, lambda current: mark_absent(current, _entry(current, post_id, person_id)))
    return done(f"{label}.")


@screen.post("/attendance/<post_id>/<person_id>/as-planned")
def as_planned(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)
    label = f"{entry.payee.name} worked {_named(entry)} as planned"
    change_exactly(label, lambda current: mark_worked(current, _entry(current, post_id, person_id)))
    return done(f"{label}.")


def _as_form(current: Term, entry: Attendance) -> Form:
    window = paid_window(current, entry)
    return filled({"start": window.start.time(), "end": window.end.time()})


def _read(form: Form, entry: Attendance) -> Window:
    """Either time may lie across midnight from the exam's start."""
    on_the_day = datetime.combine(entry.exam.start.date(), form.clock("start"))
    start = min(
        (on_the_day + step * _DAY for step in (-1, 0, 1)), key=lambda t: abs(t - entry.exam.start)
    )
    end = datetime.combine(start.date(), form.clock("end"))
    if end <= start:
        end += _DAY
        if Window(start, end).minutes > min(entry.exam.minutes + _MOST_OVERRUN_MINUTES, 20 * 60):
            form.refuse("end", "The end must come after the start.")
    return Window(start, end)


@screen.route("/attendance/<post_id>/<person_id>/times", methods=["GET", "POST"])
def times(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)

    def show(form: Form) -> Response:
        return panel("times.html", form=form, entry=entry)

    if request.method != "POST":
        return show(_as_form(term(), entry))
    form = Form.posted()
    actual = _read(form, entry)
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        latest = _entry(current, post_id, person_id)
        insist_form_is_current(form, _as_form(current, latest), show)
        return mark_worked(current, latest, actual)

    label = f"{entry.payee.name} worked {clocks(*actual)} in {_named(entry)}"
    change_exactly(label, edited)
    return done(f"{label}.")
