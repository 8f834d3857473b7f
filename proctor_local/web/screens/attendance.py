"""Who came, and for how long."""

from dataclasses import replace
from datetime import date, datetime, timedelta

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import far_from_the_exam, mark_absent, mark_worked
from proctor_local.domain.errors import StaleError
from proctor_local.domain.pay.payroll import paid_window
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, duration
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import in_register_order, register_of, unsorted_register
from proctor_local.web.editing import Effect, change, effect, shown_effect, wants_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    done,
    filled,
    fingerprint,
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
    everything = list(unsorted_register(term()))
    days = sorted({*term().days, day, *(entry.exam.start.date() for entry in everything)})
    entries = in_register_order(entry for entry in everything if entry.day == day)
    closed = is_pay_closed(term(), day)
    return page(
        "attendance.html",
        day=day,
        days=days,
        entries=entries,
        paid_window=paid_window,
        closed=closed,
    )


def _entry(current: Term, post_id: str, person_id: str) -> Attendance:
    found = [entry for entry in register_of(current, person_id) if entry.post_id == post_id]
    on_the_day = [
        entry for entry in found if str(entry.exam.start.date()) == request.args.get("day")
    ]
    if not found:
        raise StaleError("That shift is no longer in the schedule.")
    return (on_the_day or found)[0]


def _named(entry: Attendance) -> str:
    return f"{entry.other_work or entry.place} on {day_and_clock(entry.exam.start)}"


@screen.post("/attendance/<post_id>/<person_id>/absent")
def absent(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)
    label = f"{entry.payee.name} was absent from {_named(entry)}"
    change(
        label, lambda current: mark_absent(current, _entry(current, post_id, person_id)), ask=False
    )
    return done(f"{label}.{effect()}")


@screen.post("/attendance/<post_id>/<person_id>/as-planned")
def as_planned(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)
    label = f"{entry.payee.name} worked {_named(entry)} as planned"
    change(
        label, lambda current: mark_worked(current, _entry(current, post_id, person_id)), ask=False
    )
    return done(f"{label}.{effect()}")


def _as_form(current: Term, entry: Attendance) -> Form:
    window = paid_window(current, entry)
    return filled({"start": window.start.time(), "end": window.end.time(), "role": entry.role})


def _read(form: Form, entry: Attendance) -> Window:
    """Either time may lie across midnight from the exam's start."""
    start = datetime.combine(entry.day, form.clock("start"))
    end = datetime.combine(entry.day, form.clock("end"))
    if end <= start:
        end += _DAY
        if Window(start, end).minutes > min(entry.exam.minutes + _MOST_OVERRUN_MINUTES, 20 * 60):
            form.refuse("end", "The end must come after the start.")
    return min(
        (Window(start + step * _DAY, end + step * _DAY) for step in (0, -1, 1)),
        key=lambda window: abs(window.start - entry.exam.start) + abs(window.end - entry.exam.end),
    )


@screen.route("/attendance/<post_id>/<person_id>/times", methods=["GET", "POST"])
def times(post_id: str, person_id: str) -> Response:
    entry = _entry(term(), post_id, person_id)

    def show(form: Form, doubt: str = "") -> Response:
        return panel("times.html", form=form, entry=entry, doubt=doubt)

    if request.method != "POST" and not wants_effect():
        return show(_as_form(term(), entry))
    form = Form(request.values)
    actual, role = _read(form, entry), form.optional_choice("role", Role)

    def marked(current: Term) -> Term:
        latest = _entry(current, post_id, person_id)
        return mark_worked(current, replace(latest, role=role or latest.role), actual)

    if wants_effect():
        return shown_effect(None if form.errors else Effect.of(marked))
    if form.errors:
        return show(form)
    if far_from_the_exam(term(), entry, actual) and form["sure"] != fingerprint(actual):
        form.refuse(
            "",
            f"{clocks(*actual)} is {duration(actual.minutes)}, and far from the planned "
            f"{clocks(*entry.exam)}. Correct the times, or tick that they are right.",
        )
        return show(form, fingerprint(actual))

    def edited(current: Term) -> Term:
        form.values.setdefault("role", entry.role)
        insist_form_is_current(form, _as_form(current, _entry(current, post_id, person_id)), show)
        return marked(current)

    label = f"{entry.payee.name} worked {clocks(*actual)} in {_named(entry)}"
    change(label, edited, ask=False)
    return done(f"{label}.{effect()}")
