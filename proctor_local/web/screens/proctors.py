"""The list of proctors, and each person's page."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, time
from functools import partial
from typing import Any

from flask import abort, request, url_for
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff
from proctor_local.domain.edits.places import all_rooms
from proctor_local.domain.edits.twins import likely_twins
from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.people import Person, Proctor, ProctorClass
from proctor_local.domain.score.workload import fair_shares
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import counted, fold, natural_order, squash
from proctor_local.domain.work.hours import minutes_by_week
from proctor_local.domain.work.register import former_proctors, register_of, report_time_of
from proctor_local.web.editing import change
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    current_problems,
    done,
    filled,
    insist_form_is_current,
    page,
    panel,
    proctor_in,
    term,
    term_screen,
)
from proctor_local.web.screens.availability import answer_grid
from proctor_local.web.screens.cover import follow_up_url
from proctor_local.web.screens.staff_actions import CHANGES, TAKE_A_VALUE

screen = term_screen("proctors")
_ORDERS: dict[str, Callable[[Term, Proctor], Any]] = {
    "id": lambda _, proctor: natural_order(proctor.staff_id),
    "class": lambda _, proctor: -proctor.proctor_class.rank,
    "carpool": lambda _, proctor: (not proctor.carpool, natural_order(proctor.carpool)),
    "free": lambda current, p: -1 if p.availability is None else len(current.open_periods[p.id]),
    "shifts": lambda current, proctor: len(current.duties[proctor.id]),
}


@screen.get("/proctors/")
def listing() -> Response:
    sort, down = request.args.get("sort", "name"), "down" in request.args
    people = term().by_name
    if sort in _ORDERS:
        people = sorted(people, key=partial(_ORDERS[sort], term()))
    shown = {"twins": likely_twins(term()), "changes": CHANGES, "take_a_value": TAKE_A_VALUE}
    people = people[::-1] if down else people
    return page("proctors.html", people=people, sort=sort, down=down, **shown)


def _as_form(proctor: Proctor) -> Form:
    details = {
        name: getattr(proctor.person, name)
        for name in ("name", "email", "phone", "address", "notes")
    }
    for name in ("staff_id", "proctor_class", "carpool", "head", "sae", "max_shifts"):
        details[name] = getattr(proctor, name)
    details["refused"] = "\n".join(proctor.refused)
    own = {
        "max_hours_week": proctor.max_hours_week,
        "tags": "; ".join(proctor.tags) or None,
        "apart": "\n".join(map(term().name_of, staff.kept_apart_from(term(), proctor))) or None,
    }
    return filled(details | {name: value for name, value in own.items() if value is not None})


def _read(form: Form, current: Term, proctor: Proctor) -> Proctor:
    person = Person(
        form.text("name", required=True),
        form.email("email"),
        form.text("phone", 60),
        form.lines("address", 300),
        form.lines("notes"),
        proctor.id,
    )
    staff_id = form.text("staff_id", 40) or proctor.staff_id
    for other in current.proctors:
        if other.id != proctor.id and other.staff_id.casefold() == staff_id.casefold():
            form.refuse("staff_id", f"{other.name} has this id.")
    carpool = form.text("carpool", 60)
    known = current.carpools.get(squash(carpool), [])
    places = (place.strip() for place in form.lines("refused").replace(";", "\n").splitlines())
    return replace(
        _with_own_rules(form, current, proctor),
        person=person,
        staff_id=staff_id,
        proctor_class=form.choice("proctor_class", ProctorClass),
        carpool=next((mate.carpool for mate in known if mate.id != proctor.id), carpool),
        refused=tuple(dict.fromkeys(filter(None, places))),
        head=form.flag("head"),
        sae=form.flag("sae"),
        max_shifts=form.optional_whole("max_shifts", 0, 1000),
    )


def _with_own_rules(form: Form, current: Term, proctor: Proctor) -> Proctor:
    """A program written before these fields were doesn't send them."""
    if "max_hours_week" in form.values:
        proctor = replace(proctor, max_hours_week=form.optional_number("max_hours_week", 168))
    if "tags" in form.values:
        proctor = replace(proctor, tags=tuple(dict.fromkeys(form.items("tags"))))
    if "apart" not in form.values:
        return proctor
    others = [other for other in current.proctors if other.id != proctor.id]
    known = {fold(name): p.id for p in others for name in (p.staff_id, current.name_of(p))}
    typed = [name for name in form.lines("apart").splitlines() if name]
    for name in (name for name in typed if fold(name) not in known):
        form.refuse("apart", f"Nobody else here is called “{name}”.")
    return replace(proctor, apart=tuple(dict.fromkeys(known.get(fold(n), "") for n in typed)))


def _once_deleted(form: Form, offered_id: str) -> Proctor | None:
    """With the same name and no other id, it is the same person. Their old id is theirs alone."""
    name, typed = fold(form["name"]), form["staff_id"].strip().casefold()
    for former in former_proctors(term()):
        same_id = former.staff_id.casefold() == typed
        if fold(former.name) == name and (same_id or typed in ("", offered_id.casefold())):
            form.values["staff_id"] = former.staff_id
            return former
        if same_id:
            form.refuse("staff_id", f"{former.name} had this id. To add them again, use that name.")
    return None


@screen.route("/proctors/new", methods=["GET", "POST"])
def add() -> Response:
    staff_id = next(staff.unused_staff_ids(term()))
    show = partial(page, "new_proctor.html", rooms=all_rooms(term()))
    if request.method != "POST":
        return show(form=Form({"staff_id": staff_id, "proctor_class": ProctorClass.ROOKIE}))
    form = Form.posted()
    former = _once_deleted(form, staff_id)
    proctor = _read(form, term(), former or Proctor(Person(""), staff_id))
    if form.errors:
        return show(form=form)
    change(f"Add {proctor.name}", lambda current: staff.with_proctors(current, [proctor]))
    return done(
        f"Added {proctor.name}{' again, with their worked hours' * bool(former)}. "
        "Now mark when they are free.",
        to=url_for("proctors.person", proctor_id=proctor.id),
    )


@screen.get("/proctors/<proctor_id>")
def person(proctor_id: str, form: Form | None = None) -> Response:
    proctor = term().proctor.get(proctor_id) or abort(404, "That person is no longer in this term.")
    payroll, entries = Payroll(term()), register_of(term(), proctor_id)
    return page(
        "person.html",
        entries=[(e, report_time_of(term(), e)) for e in sorted(entries, key=lambda e: e.exam)],
        hours=minutes_by_week(term(), proctor_id),
        so_far=payroll.total(proctor_id, term().has_begun),
        forecast=payroll.total(proctor_id),
        proctor=proctor,
        form=form or _as_form(proctor),
        rooms=all_rooms(term()),
        answers=answer_grid(term(), proctor),
        share=fair_shares(term()).get(proctor_id),
        troubles=[problem for problem in current_problems() if problem.proctor is proctor],
    )


@screen.post("/proctors/<proctor_id>")
def save(proctor_id: str) -> Response:
    form, show = Form.posted(), partial(person, proctor_id)
    name = _read(form, term(), proctor_in(term(), proctor_id)).name
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        latest = proctor_in(current, proctor_id)
        insist_form_is_current(form, _as_form(latest), show)
        new = _read(form, current, latest)
        freed = staff.kept_apart_from(current, latest) if "apart" in form.values else []
        others = (
            replace(other, apart=tuple(who for who in other.apart if who != new.id))
            for other in freed
            if other.id not in new.apart
        )
        return staff.with_proctors(current, [new, *others])

    change(f"Change the details of {name}", edited)
    return done(f"Saved {name}.")


@screen.route("/proctors/<proctor_id>/leave", methods=["GET", "POST"])
def leave(proctor_id: str) -> Response:
    proctor = proctor_in(term(), proctor_id)
    form = Form.posted() if request.method == "POST" else Form({"day": term().now.date()})
    day = form.day("day")
    if form.errors or request.method != "POST":
        return panel("leave.html", proctor=proctor, form=form)
    had = term().duties[proctor_id]
    label = f"{proctor.name} leaves from {short_day(day)}"
    after = change(
        label,
        lambda current: staff.leave(current, proctor_in(current, proctor_id), day, current.now),
    )
    lost = [post for post in had if not after.shift(proctor_id, post.id)]
    # Whoever leaves today has worked what they began today.
    since = term().now if day == term().now.date() else datetime.combine(day, time())
    then = follow_up_url(proctor, Window(since, datetime.max), lost)
    return done(f"{label}, giving up {counted(len(lost), 'shift')}.", then_panel=then)


@screen.post("/proctors/<proctor_id>/return")
def come_back(proctor_id: str) -> Response:
    name = proctor_in(term(), proctor_id).name
    change(
        f"{name} comes back",
        lambda now: staff.with_proctors(now, [replace(proctor_in(now, proctor_id), left_on=None)]),
    )
    return done(f"{name} can be given shifts again.")


@screen.route("/proctors/<proctor_id>/delete", methods=["GET", "POST"])
def delete(proctor_id: str) -> Response:
    proctor = proctor_in(term(), proctor_id)
    if request.method != "POST":
        duties = term().duties[proctor_id]
        worked = sum(term().has_begun(post.start) for post in duties)
        return panel(
            "delete_proctor.html", proctor=proctor, worked=worked, to_come=len(duties) - worked
        )
    change(f"Delete {proctor.name}", lambda current: staff.without_proctors(current, {proctor_id}))
    return done(f"Deleted {proctor.name}.", to=url_for("proctors.listing"))
