"""The list of proctors, and each person's page: their details, shifts and pay."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from functools import partial
from http import HTTPStatus
from typing import Any, NamedTuple

from flask import abort, request, url_for
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff
from proctor_local.domain.edits.places import all_rooms
from proctor_local.domain.edits.proctor_details import (
    carpool_spelling,
    colleague_called,
    match_former_proctor,
    other_holder_of_staff_id,
    tags_in_use,
    with_apart_as_stated,
)
from proctor_local.domain.edits.twins import likely_twins
from proctor_local.domain.outlook.problems import Problem
from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.people import (
    HOURS_IN_A_WEEK,
    LARGEST_SHIFT_LIMIT,
    Person,
    Proctor,
    ProctorClass,
)
from proctor_local.domain.posts import Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import hours_text, natural_order
from proctor_local.domain.work.hours import minutes_by_week
from proctor_local.domain.work.register import register_of, report_time_of
from proctor_local.domain.work.worked_time import window_if_unusual
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    current_problems,
    done,
    fingerprinted_form,
    insist_form_is_current,
    page,
    proctor_in,
    term,
    term_screen,
)
from proctor_local.web.screens.availability import answer_grid
from proctor_local.web.screens.staff_actions import BULK_CHANGES

screen = term_screen("proctors")


def _free_periods_sort_key(proctor: Proctor) -> int:
    """The number of periods that a proctor could work, or -1 if they haven't answered."""
    if proctor.availability is None:
        return -1
    return len(term().eligible_periods[proctor.id])


def _count_periods_if_needed(proctor: Proctor) -> int:
    """How many of the periods that a proctor could work they offered only if needed."""
    if_needed = term().offer(proctor).if_needed
    if not if_needed.windows:
        return 0
    return sum(map(if_needed.contains, term().eligible_periods[proctor.id]))


# By the value of the query argument `sort`. Any other value leaves the list in order of name.
_SORT_KEYS: dict[str, Callable[[Proctor], Any]] = {
    "id": lambda proctor: natural_order(proctor.staff_id),
    "class": lambda proctor: -proctor.proctor_class.rank,
    "carpool": lambda proctor: (not proctor.carpool, natural_order(proctor.carpool)),
    "free": _free_periods_sort_key,
    "shifts": lambda proctor: len(term().duties[proctor.id]),
}


class _WorkRow(NamedTuple):
    """A row in the table of a person's work, whether worked, missed or still planned."""

    attendance: Attendance
    report_time: datetime
    worked: Window | None
    """The time worked, if the person's own times or an overrun make it differ from the plan."""
    shift: Shift | None
    """None for an absence, for other work, and for a seat that the person no longer holds."""
    problems: list[Problem]


@screen.get("/proctors/")
def listing() -> Response:
    """List the proctors by the column in the query argument `sort`, reversed if `down` is given."""
    sort = request.args.get("sort", "name")
    descending = "down" in request.args
    people = list(term().by_name)
    if sort in _SORT_KEYS:
        people.sort(key=_SORT_KEYS[sort])
    if descending:
        people.reverse()
    return page(
        "proctors.html",
        people=people,
        if_needed={proctor.id: _count_periods_if_needed(proctor) for proctor in people},
        sort=sort,
        descending=descending,
        twins=likely_twins(term()),
        bulk_changes=BULK_CHANGES,
    )


@screen.route("/proctors/new", methods=["GET", "POST"])
def add() -> Response:
    """Show the form for a new proctor; on POST, add them.

    Someone who was deleted, and is added again under the same name, gets back their id and staff
    id, and so their worked hours. Typing a different staff id makes them a new person.
    """
    offered_id = next(staff.unused_staff_ids(term()))
    show = partial(page, "new_proctor.html", rooms=all_rooms(term()))
    if request.method != "POST":
        return show(form=Form({"staff_id": offered_id, "proctor_class": ProctorClass.ROOKIE}))
    form = Form.posted()
    former, id_holder = match_former_proctor(
        term(), form["name"], form["staff_id"], offered_id=offered_id
    )
    if id_holder:
        form.refuse("staff_id", f"{id_holder.name} had this id. To add them again, use that name.")
    if former:
        form.values["staff_id"] = former.staff_id
    proctor = _read_proctor(form, term(), former or Proctor(Person(""), offered_id))
    if form.errors:
        return show(form=form)
    change(f"Add {proctor.name}", lambda current: staff.with_proctors(current, [proctor]))
    again = " again, with their worked hours" if former else ""
    return done(
        f"Added {proctor.name}{again}. Now mark when they are free.",
        to=url_for("proctors.person", proctor_id=proctor.id),
    )


@screen.get("/proctors/<proctor_id>")
def person(proctor_id: str, form: Form | None = None) -> Response:
    """Show a person's page. `form` is their refused details, to show with the errors."""
    proctor = term().proctor.get(proctor_id)
    if proctor is None:
        abort(HTTPStatus.NOT_FOUND, "That person is no longer in this term.")
    payroll = Payroll(term())
    periods_with_shift = {post.start for post in term().duties[proctor_id]}
    return page(
        "person.html",
        proctor=proctor,
        work_rows=_work_rows(proctor),
        periods_without_shift=[
            period for period in term().periods if period not in periods_with_shift
        ],
        fair_share=fair_shares(term()).get(proctor_id),
        minutes_by_week=minutes_by_week(term(), proctor_id),
        pay_so_far=payroll.total(proctor_id, term().has_begun),
        pay_forecast=payroll.total(proctor_id),
        answers=answer_grid(term(), proctor),
        form=form or _as_form(proctor),
        rooms=all_rooms(term()),
    )


def _work_rows(proctor: Proctor) -> list[_WorkRow]:
    """A row for each of the proctor's attendance records and planned duties, earliest first."""
    own_problems = [problem for problem in current_problems() if problem.proctor is proctor]
    rows = []
    for attendance in sorted(register_of(term(), proctor.id), key=lambda each: each.exam):
        shift = None if attendance.absent else term().shift(proctor.id, attendance.post_id)
        problems = []
        if shift:
            problems = [p for p in own_problems if p.post and p.post.id == shift.post_id]
        report_time = report_time_of(term(), attendance)
        worked = window_if_unusual(term(), attendance)
        rows.append(_WorkRow(attendance, report_time, worked, shift, problems))
    return rows


@screen.post("/proctors/<proctor_id>")
def save(proctor_id: str) -> Response:
    """Save a person's details."""
    form = Form.posted()
    show = partial(person, proctor_id)
    shown = proctor_in(term(), proctor_id)
    form.saved = {"apart": ""} | _as_form(shown).values
    name = _read_proctor(form, term(), shown).name
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        latest = proctor_in(current, proctor_id)
        insist_form_is_current(form, _as_form(latest), show)
        changed = _read_proctor(form, current, latest)
        if _is_changed(form, "apart"):
            return with_apart_as_stated(current, changed)
        return staff.with_proctors(current, [changed])

    change(f"Change the details of {name}", edited)
    return done(f"Saved {name}.")


def _as_form(proctor: Proctor) -> Form:
    values: dict[str, object] = {
        "name": proctor.person.name,
        "email": proctor.person.email,
        "phone": proctor.person.phone,
        "address": proctor.person.address,
        "notes": proctor.person.notes,
        "staff_id": proctor.staff_id,
        "proctor_class": proctor.proctor_class,
        "carpool": proctor.carpool,
        "head": proctor.head,
        "sae": proctor.sae,
        "max_shifts": proctor.max_shifts,
        "refused": "\n".join(proctor.refused),
    }
    # The optional fields count toward the form's fingerprint only when they are set.
    if proctor.max_hours_week is not None:
        values["max_hours_week"] = hours_text(proctor.max_hours_week)
    if tags := "; ".join(proctor.tags):
        values["tags"] = tags
    if kept_apart := staff.kept_apart_from(term(), proctor):
        values["apart"] = "\n".join(term().name_of(other) for other in kept_apart)
    return fingerprinted_form(values)


def _read_proctor(form: Form, current: Term, proctor: Proctor) -> Proctor:
    """The proctor with the details in the form. An empty staff id keeps the one that they have."""
    details = Person(
        name=form.text("name", MAX_NAME_LENGTH, required=True),
        email=form.email("email"),
        phone=form.text("phone", MAX_NAME_LENGTH),
        address=form.lines("address", most=300),
        notes=form.lines("notes"),
        id=proctor.id,
    )
    proctor = replace(
        proctor,
        person=details,
        proctor_class=form.choice("proctor_class", ProctorClass),
        head=form.flag("head"),
        sae=form.flag("sae"),
        max_shifts=form.optional_whole("max_shifts", 0, LARGEST_SHIFT_LIMIT),
    )
    if not form.is_untouched("staff_id"):
        proctor = replace(proctor, staff_id=_read_staff_id(form, current, proctor))
    if not form.is_untouched("carpool"):
        carpool = form.text("carpool", MAX_NAME_LENGTH)
        proctor = replace(proctor, carpool=carpool_spelling(current, proctor, carpool))
    if not form.is_untouched("refused"):
        proctor = replace(proctor, refused=_read_refused_places(form))
    return _read_optional_fields(form, current, proctor)


def _read_staff_id(form: Form, current: Term, proctor: Proctor) -> str:
    staff_id = form.text("staff_id", MAX_NAME_LENGTH) or proctor.staff_id
    if holder := other_holder_of_staff_id(current, proctor, staff_id):
        form.refuse("staff_id", f"{holder.name} has this id.")
    return staff_id


def _read_refused_places(form: Form) -> tuple[str, ...]:
    """The places where a proctor won't work, without repeats. Lines or semicolons separate them."""
    lines = form.lines("refused").replace(";", "\n").splitlines()
    places = [line.strip() for line in lines if line.strip()]
    return tuple(dict.fromkeys(places))


def _read_optional_fields(form: Form, current: Term, proctor: Proctor) -> Proctor:
    """The proctor with the form's weekly hours, tags and people to be kept apart from."""
    if _is_changed(form, "max_hours_week"):
        hours = form.optional_hours("max_hours_week", HOURS_IN_A_WEEK)
        proctor = replace(proctor, max_hours_week=hours)
    if _is_changed(form, "tags"):
        tags = form.items("tags", tags_in_use(current))
        proctor = replace(proctor, tags=tuple(dict.fromkeys(tags)))
    if _is_changed(form, "apart"):
        proctor = replace(proctor, apart=_read_apart(form, current, proctor))
    return proctor


def _is_changed(form: Form, name: str) -> bool:
    """False also for a field that isn't sent, as by a program written for the first release."""
    return name in form.values and not form.is_untouched(name)


def _read_apart(form: Form, current: Term, proctor: Proctor) -> tuple[str, ...]:
    """The ids of the people in the field "apart", which has a name or a staff id on each line."""
    ids = []
    for name in filter(None, form.lines("apart").splitlines()):
        if other := colleague_called(current, proctor, name):
            ids.append(other.id)
        else:
            form.refuse("apart", f"Nobody else here is called “{name}”.")
    return tuple(dict.fromkeys(ids))
