"""The term's settings, a form for each subject."""

from calendar import day_name
from collections.abc import Callable
from dataclasses import replace
from datetime import timedelta
from functools import partial
from typing import NamedTuple

from flask import abort
from werkzeug import Response

from proctor_local.domain.edits import timetable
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
from proctor_local.web.editing import change, effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    INVALID,
    done,
    filled,
    insist_form_is_current,
    page,
    term,
    term_screen,
)
from proctor_local.web.weights import WEIGHT_FIELDS, read_weights, weight_values

screen = term_screen("settings")


class _Section(NamedTuple):
    subject: str
    values: Callable[[Term], dict[str, object]]
    read: Callable[[Form, Term], Term]


def _named(*names: str) -> Callable[[Term], dict[str, object]]:
    return lambda current: {name: getattr(current.settings, name) for name in names}


def _read_office(form: Form, current: Term) -> Term:
    office = Office(
        *(form.text("institution"), form.lines("address", 200), form.text("phone", 60)),
        *(form.email("email"), form.lines("message"), form.flag("window_on_right")),
    )
    name = form.text("name", 80, required=True)
    return replace(current, name=name, settings=replace(current.settings, office=office))


def _has_been_worked(current: Term) -> bool:
    reporting = current.at(current.now + timedelta(minutes=current.settings.report_minutes))
    begun = (post for post in current.posts if reporting.has_begun(post.start))
    return bool(current.attendance) or any(current.staff[post.id] for post in begun)


def _read_staffing(form: Form, current: Term) -> Term:
    minutes = form.whole("report_minutes", 0, MOST_REPORT_MINUTES)
    # Someone who has reported already, or should have by the new time, keeps the old one.
    notice = timedelta(minutes=max(minutes, current.settings.report_minutes))
    after = current.now.replace(microsecond=0) + notice if _has_been_worked(current) else None
    settings = replace(
        current.settings.with_report_minutes(minutes, after=after),
        afternoon_starts=form.clock("afternoon_starts"),
        evening_starts=form.clock("evening_starts"),
        students_per_proctor=form.whole("students_per_proctor", 1, 1000),
        min_seats_per_room=form.whole("min_seats_per_room", 1, 50),
        assumed_seats=form.whole("assumed_seats", 0, 50),
        unanswered_are_free=form.flag("unanswered_are_free"),
    )
    if settings.evening_starts <= settings.afternoon_starts:
        form.refuse("evening_starts", "The evening must start after the afternoon.")
    return timetable.with_settings(current, settings)


def _read_rules(form: Form, current: Term) -> Term:
    rest, travel = (
        form.optional_number("rest_hours", MOST_REST_HOURS),
        form.optional_whole("travel_minutes", 0, MOST_TRAVEL_MINUTES),
    )
    return current.with_settings(
        replace(current.settings, rest_hours=rest or 0, travel_minutes=travel or 0)
    )


def _read_style(form: Form, current: Term) -> Term:
    style = Style(
        form.choice("dates", DateStyle), form.flag("twelve_hour"), form.text("currency", 5)
    )
    return current.with_settings(
        replace(current.settings, style=style, paper=form.choice("paper", Paper))
    )


def _read_pay(form: Form, current: Term) -> Term:
    form.values.setdefault("min_paid_minutes", str(current.settings.min_paid_minutes))
    least, first_day = form.whole("min_paid_minutes", 0, 720), form.whole("week_starts", 0, 6)
    return current.with_settings(
        replace(current.settings, min_paid_minutes=least, week_starts=first_day)
    )


def _read_scoring(form: Form, current: Term) -> Term:
    preset, weights = form.choice("preset", Preset), read_weights(form, current.settings.weights)
    return current.with_settings(replace(current.settings, preset=preset, weights=weights))


_SECTIONS = {
    "office": _Section(
        "the office's details", lambda t: {"name": t.name, **vars(t.settings.office)}, _read_office
    ),
    "staffing": _Section(
        "the times and staffing",
        _named(
            *("report_minutes", "afternoon_starts", "evening_starts", "students_per_proctor"),
            *("min_seats_per_room", "assumed_seats", "unanswered_are_free"),
        ),
        _read_staffing,
    ),
    "rules": _Section(
        "the rules of rest and travel",
        lambda t: {
            name: getattr(t.settings, name) or None for name in ("rest_hours", "travel_minutes")
        },
        _read_rules,
    ),
    "style": _Section(
        "the paper and styles",
        lambda t: {"paper": t.settings.paper, **vars(t.settings.style)},
        _read_style,
    ),
    "pay": _Section("the pay settings", _named("min_paid_minutes", "week_starts"), _read_pay),
    "scoring": _Section(
        "how schedules are scored",
        lambda t: {"preset": t.settings.preset, **weight_values(t.settings.weights)},
        _read_scoring,
    ),
}


@screen.get("/settings")
def show(key: str = "", posted: Form | None = None) -> Response:
    forms = {
        name: posted if posted and name == key else filled(s.values(term()))
        for name, s in _SECTIONS.items()
    }
    response = page(
        "settings.html",
        forms=forms,
        weight_fields=WEIGHT_FIELDS,
        has_been_worked=_has_been_worked(term()),
        weekdays=list(enumerate(day_name)),
    )
    response.status_code = INVALID if posted else 200
    return response


@screen.post("/settings/<key>")
def save(key: str) -> Response:
    section, form, before = _SECTIONS.get(key) or abort(404), Form.posted(), term()
    section.read(form, before)
    if form.errors:
        return show(key, form)

    def edited(current: Term) -> Term:
        insist_form_is_current(form, filled(section.values(current)), partial(show, key))
        return section.read(form, current)

    change(f"Change {section.subject}", edited)
    return done(f"Saved.{effect()}")
