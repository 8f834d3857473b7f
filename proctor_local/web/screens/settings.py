"""The Settings page. Each section is a form of its own, which is saved without the others."""

from calendar import SUNDAY, day_name
from collections.abc import Callable
from dataclasses import asdict, replace
from functools import partial
from http import HTTPStatus
from typing import NamedTuple

from flask import abort
from werkzeug import Response

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.report_minutes import (
    has_anyone_reported,
    settings_with_report_minutes,
)
from proctor_local.domain.settings import (
    MOST_REPORT_MINUTES,
    MOST_REST_HOURS,
    MOST_TRAVEL_MINUTES,
    Office,
    Paper,
    Preset,
)
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import DateStyle, Style
from proctor_local.web.editing import change, saved_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    INVALID,
    done,
    fingerprinted_form,
    insist_form_is_current,
    page,
    term,
    term_screen,
)
from proctor_local.web.screens.terms import LONGEST_TERM_NAME
from proctor_local.web.weights import WEIGHT_FIELDS, read_weights, weight_values

screen = term_screen("settings")

_MOST_STUDENTS_PER_PROCTOR = 1000
_MOST_SEATS_BY_DEFAULT = 50
_MOST_MINIMUM_PAID_MINUTES = 12 * 60


class _Section(NamedTuple):
    subject: str
    """What the history says was changed."""
    values: Callable[[Term], dict[str, object]]
    """Gives the form's fields as a term has them."""
    read: Callable[[Form, Term], Term]
    """Gives a term with the form's settings, and leaves any errors in the form."""


def _office_values(current: Term) -> dict[str, object]:
    return {"name": current.name, **asdict(current.settings.office)}


def _read_office(form: Form, current: Term) -> Term:
    name = form.text("name", most=LONGEST_TERM_NAME, required=True)
    office = Office(
        institution=form.text("institution"),
        address=form.lines("address", most=200),
        phone=form.text("phone", most=60),
        email=form.email("email"),
        message=form.lines("message"),
        window_on_right=form.flag("window_on_right"),
    )
    return replace(current, name=name, settings=replace(current.settings, office=office))


def _staffing_values(current: Term) -> dict[str, object]:
    settings = current.settings
    return {
        "report_minutes": settings.report_minutes,
        "afternoon_starts": settings.afternoon_starts,
        "evening_starts": settings.evening_starts,
        "students_per_proctor": settings.students_per_proctor,
        "min_seats_per_room": settings.min_seats_per_room,
        "assumed_seats": settings.assumed_seats,
        "unanswered_are_free": settings.unanswered_are_free,
    }


def _read_staffing(form: Form, current: Term) -> Term:
    report_minutes = form.whole("report_minutes", 0, MOST_REPORT_MINUTES)
    settings = replace(
        settings_with_report_minutes(current, report_minutes),
        afternoon_starts=form.clock("afternoon_starts"),
        evening_starts=form.clock("evening_starts"),
        students_per_proctor=form.whole("students_per_proctor", 1, _MOST_STUDENTS_PER_PROCTOR),
        min_seats_per_room=form.whole("min_seats_per_room", 1, _MOST_SEATS_BY_DEFAULT),
        assumed_seats=form.whole("assumed_seats", 0, _MOST_SEATS_BY_DEFAULT),
        unanswered_are_free=form.flag("unanswered_are_free"),
    )
    if settings.evening_starts <= settings.afternoon_starts:
        form.refuse("evening_starts", "The evening must start after the afternoon.")
    return timetable.with_settings(current, settings)


def _rest_and_travel_values(current: Term) -> dict[str, object]:
    """A rule that is off has the value 0, which is shown as an empty field."""
    return {
        "rest_hours": current.settings.rest_hours or None,
        "travel_minutes": current.settings.travel_minutes or None,
    }


def _read_rest_and_travel(form: Form, current: Term) -> Term:
    settings = replace(
        current.settings,
        rest_hours=form.optional_number("rest_hours", MOST_REST_HOURS) or 0,
        travel_minutes=form.optional_whole("travel_minutes", 0, MOST_TRAVEL_MINUTES) or 0,
    )
    return current.with_settings(settings)


def _style_values(current: Term) -> dict[str, object]:
    return {"paper": current.settings.paper, **asdict(current.settings.style)}


def _read_style(form: Form, current: Term) -> Term:
    paper = form.choice("paper", Paper)
    style = Style(
        dates=form.choice("dates", DateStyle),
        twelve_hour=form.flag("twelve_hour"),
        currency=form.text("currency", most=5),
    )
    return current.with_settings(replace(current.settings, paper=paper, style=style))


def _pay_values(current: Term) -> dict[str, object]:
    return {
        "min_paid_minutes": current.settings.min_paid_minutes,
        "week_starts": current.settings.week_starts,
    }


def _read_pay(form: Form, current: Term) -> Term:
    # The page has this field only in a term that has such a minimum already.
    form.values.setdefault("min_paid_minutes", str(current.settings.min_paid_minutes))
    settings = replace(
        current.settings,
        min_paid_minutes=form.whole("min_paid_minutes", 0, _MOST_MINIMUM_PAID_MINUTES),
        week_starts=form.whole("week_starts", 0, SUNDAY),
    )
    return current.with_settings(settings)


def _scoring_values(current: Term) -> dict[str, object]:
    return {"preset": current.settings.preset, **weight_values(current.settings.weights)}


def _read_scoring(form: Form, current: Term) -> Term:
    preset = form.choice("preset", Preset)
    weights = read_weights(form, current.settings.weights)
    return current.with_settings(replace(current.settings, preset=preset, weights=weights))


# By the key in the address that the section's form is sent to.
_SECTIONS = {
    "office": _Section("the office's details", _office_values, _read_office),
    "staffing": _Section("the times and staffing", _staffing_values, _read_staffing),
    "rules": _Section(
        "the rules of rest and travel", _rest_and_travel_values, _read_rest_and_travel
    ),
    "style": _Section("the paper and styles", _style_values, _read_style),
    "pay": _Section("the pay settings", _pay_values, _read_pay),
    "scoring": _Section("how schedules are scored", _scoring_values, _read_scoring),
}


@screen.get("/settings")
def show(key: str = "", posted: Form | None = None) -> Response:
    """Show every section. `posted` is the refused form of the section `key`, with its errors."""
    forms = {
        name: fingerprinted_form(section.values(term())) for name, section in _SECTIONS.items()
    }
    if posted:
        forms[key] = posted
    response = page(
        "settings.html",
        forms=forms,
        weight_fields=WEIGHT_FIELDS,
        has_anyone_reported=has_anyone_reported(term()),
        weekdays=list(enumerate(day_name)),
    )
    if posted:
        response.status_code = INVALID  # `page` doesn't see the errors of forms inside a dict.
    return response


@screen.post("/settings/<key>")
def save(key: str) -> Response:
    """Save the section with this key."""
    if key not in _SECTIONS:
        abort(HTTPStatus.NOT_FOUND)
    section = _SECTIONS[key]
    form = Form.posted()
    section.read(form, term())  # Only to find the form's errors.
    if form.errors:
        return show(key, form)

    def edited(current: Term) -> Term:
        insist_form_is_current(
            form, fingerprinted_form(section.values(current)), partial(show, key)
        )
        return section.read(form, current)

    change(f"Change {section.subject}", edited)
    return done(f"Saved.{saved_effect()}")
