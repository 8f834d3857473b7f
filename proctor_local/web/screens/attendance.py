"""Recording who came, and for how long."""

from datetime import date

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.actual_times import (
    find_attendance,
    is_end_mistyped,
    is_far_from_the_plan,
    typed_window,
)
from proctor_local.domain.edits.attendance import mark_absent, mark_worked, record_own_times
from proctor_local.domain.outlook.day_rows import attendance_row
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clocks, day_and_clock, duration
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import in_register_order, unsorted_register
from proctor_local.domain.work.worked_time import worked_window
from proctor_local.store import Edit
from proctor_local.web.editing import (
    Effect,
    change,
    is_opening_form,
    saved_effect,
    show_preview,
    wants_preview,
)
from proctor_local.web.forms import WHOLE_FORM, Form, parse_day
from proctor_local.web.pages import (
    done,
    fingerprint,
    fingerprinted_form,
    insist_form_is_current,
    page,
    panel,
    term,
    term_screen,
)
from proctor_local.web.screens.cover import cover_url, follow_up_url

screen = term_screen("attendance")


@screen.get("/days/<day:day>/attendance")
def sheet(day: date) -> Response:
    """The Attendance page: everyone who works or worked on a day."""
    current = term()
    register = list(unsorted_register(current))
    days_with_work = {attendance.day for attendance in register}
    attendances = in_register_order(each for each in register if each.day == day)
    return page(
        "attendance.html",
        day=day,
        days=sorted({day, *current.days, *days_with_work}),
        rows=[attendance_row(current, attendance) for attendance in attendances],
        pay_is_closed=is_pay_closed(current, day),
    )


def _requested_attendance(current: Term, post_id: str, person_id: str) -> Attendance:
    """A person's attendance at a post. Of several, that on the query's `day` is preferred."""
    day = parse_day(request.args.get("day", ""))
    return find_attendance(current, post_id, person_id, day)


def _describe_shift(attendance: Attendance) -> str:
    place = attendance.other_work or attendance.place
    return f"{place} on {day_and_clock(attendance.exam.start)}"


def _save_and_report(label: str, edit: Edit) -> Response:
    """Save an edit without asking, as its effect on pay is its purpose, and report that effect."""
    change(label, edit, ask=False)
    return done(f"{label}.{saved_effect()}")


@screen.post("/attendance/<post_id>/<person_id>/absent")
def absent(post_id: str, person_id: str) -> Response:
    """Mark a person absent from a shift. Then ask about their other work that day, if any.

    If their room is left with no proctor, cover is offered.
    """
    attendance = _requested_attendance(term(), post_id, person_id)
    label = f"{attendance.payee.name} was absent from {_describe_shift(attendance)}"
    after = change(
        label,
        lambda current: mark_absent(current, _requested_attendance(current, post_id, person_id)),
        ask=False,
    )
    emptied = rooms_to_staff(after, [post for post in after.posts if post.id == post_id])
    next_panel = cover_url(emptied)
    if person_id in after.proctor and not attendance.other_work:
        next_panel = follow_up_url(after.proctor[person_id], attendance.exam, emptied)
    return done(f"{label}.{saved_effect()}", then_panel=next_panel)


@screen.post("/attendance/<post_id>/<person_id>/as-planned")
def as_planned(post_id: str, person_id: str) -> Response:
    """Record a shift as worked as planned, which takes back an absence or actual times."""
    attendance = _requested_attendance(term(), post_id, person_id)
    return _save_and_report(
        f"{attendance.payee.name} worked {_describe_shift(attendance)} as planned",
        lambda current: mark_worked(current, _requested_attendance(current, post_id, person_id)),
    )


@screen.route("/attendance/<post_id>/<person_id>/times", methods=["GET", "POST"])
def times(post_id: str, person_id: str) -> Response:
    """Show, preview or save the form for the times that a person really worked, and their role.

    Times far from the plan are saved only once the office ticks a box to say that they are right.
    """
    attendance = _requested_attendance(term(), post_id, person_id)

    def show(form: Form, warning_fingerprint: str = "") -> Response:
        return panel(
            "times.html", form=form, attendance=attendance, warning_fingerprint=warning_fingerprint
        )

    if is_opening_form():
        return show(_times_form(term(), attendance))
    form = Form(request.values)
    actual = _read_times(form, attendance)
    role = form.optional_choice("role", Role)

    def record_times(current: Term) -> Term:
        latest = _requested_attendance(current, post_id, person_id)
        return record_own_times(current, latest, actual, role=role)

    if wants_preview():
        return show_preview(None if form.errors else Effect.of(record_times))
    if form.errors:
        return show(form)
    if is_far_from_the_plan(term(), attendance, actual) and form["sure"] != fingerprint(actual):
        form.refuse(
            WHOLE_FORM,
            f"{clocks(*actual)} is {duration(actual.minutes)}, and far from the planned "
            f"{clocks(*attendance.exam)}. Correct the times, or tick that they are right.",
        )
        return show(form, warning_fingerprint=fingerprint(actual))

    def record_times_unless_outdated(current: Term) -> Term:
        form.values.setdefault("role", attendance.role)  # The panel doesn't always ask for a role.
        latest = _requested_attendance(current, post_id, person_id)
        insist_form_is_current(form, _times_form(current, latest), show)
        return record_times(current)

    label = f"{attendance.payee.name} worked {clocks(*actual)} in {_describe_shift(attendance)}"
    return _save_and_report(label, record_times_unless_outdated)


def _times_form(current: Term, attendance: Attendance) -> Form:
    paid = worked_window(current, attendance)
    return fingerprinted_form(
        {"start": paid.start.time(), "end": paid.end.time(), "role": attendance.role}
    )


def _read_times(form: Form, attendance: Attendance) -> Window:
    start = form.clock("start")
    end = form.clock("end")
    if is_end_mistyped(attendance, start, end):
        form.refuse("end", "The end must come after the start.")
    return typed_window(attendance, start, end)
