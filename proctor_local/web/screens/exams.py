"""Proctors needed: the posts of each day."""

from dataclasses import replace
from datetime import date, datetime
from functools import partial

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain import timetable
from proctor_local.domain._shift_changes import shift_changes
from proctor_local.domain.errors import StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.places import all_rooms, in_known_rooms
from proctor_local.domain.posts import MOST_SEATS, Exam, Origin, Post, Role, SeatBasis
from proctor_local.domain.term import Term
from proctor_local.domain.text import counted, listed
from proctor_local.web.forms import Form, parse_day
from proctor_local.web.pages import (
    change,
    done,
    filled,
    fingerprint,
    insist_form_is_current,
    page,
    panel,
    post_in,
    swapping,
    term,
    term_screen,
)

screen = term_screen("exams")


@screen.get("/exams/")
def listing(seats_form: Form | None = None) -> Response:
    day = parse_day(request.values.get("day", ""))
    if day not in term().days:
        day = next(iter(term().days), None)
    return page("exams.html", day=day, seats_form=seats_form or Form())


def _part(post: Post) -> int | None:
    """Which of the room's several exams the request is about, if only one."""
    index = request.values.get("exam", type=int)
    if index is None:
        return None
    if len(post.exams) < 2 or not 0 <= index < len(post.exams):
        raise StaleError("That exam is no longer in this room.")
    return index


def _as_form(post: Post, part: int | None) -> Form:
    exam = post.exams[part or 0] if post.exams else Exam("", post.minutes)
    own = {"course": exam.course, "students": exam.students}
    whole = part is None
    return filled(
        {
            **({} if whole and len(post.exams) > 1 else own),
            "day": post.day,
            "start": post.start.time(),
            "building": post.building,
            "room": post.room,
            "role": post.role,
            "min_class": post.min_class,
            "minutes": post.minutes if whole else exam.minutes,
            "seats": post.seats if whole and not post.seat_basis.suggested else None,
        }
    )


def _show(form: Form, post: Post | None = None, part: int | None = None) -> Response:
    return panel("post.html", form=form, post=post, part=part, rooms=all_rooms(term()))


def _read(form: Form, current: Term, old: Post | None) -> Post:
    minutes, role = form.whole("minutes", 5, 24 * 60), form.choice("role", Role)
    course, students = form.text("course", 200), form.optional_whole("students", 0, 100_000)
    exams: tuple[Exam, ...] = (
        (Exam(course, minutes, students),) if course or students is not None else ()
    )
    if old and len(old.exams) > 1:
        exams = tuple(replace(exam, minutes=min(exam.minutes, minutes)) for exam in old.exams)
    post = Post(
        datetime.combine(form.day("day"), form.clock("start")),
        minutes,
        form.text("building", required=True),
        form.text("room"),
        role=role,
        min_class=form.optional_choice("min_class", ProctorClass),
        exams=exams,
        origin=old.origin if old and old.origin is not Origin.RULE else Origin.BY_HAND,
        id=old.id if old else new_id(),
    )
    if not old or old.place != post.place:
        post = _spelled_as_known(current, next(in_known_rooms(current, [post])))
    return _with_seats(current, post, old, form.optional_whole("seats", 0, MOST_SEATS))


def _spelled_as_known(current: Term, post: Post) -> Post:
    for room in all_rooms(current):
        if room.key[0] == post.key[1]:
            post = replace(
                post,
                building=room.building,
                room=room.room if room.key[1] == post.key[2] else post.room,
            )
    return post


def _with_seats(current: Term, post: Post, old: Post | None, seats: int | None) -> Post:
    if seats is None:
        single = post.role is not Role.REGULAR and post.students is None
        return (
            replace(post, seats=1) if single else timetable.suggested_seats(current.settings, post)
        )
    unchanged = old and old.seats == seats and not old.seat_basis.suggested
    return replace(
        post, seats=seats, seat_basis=old.seat_basis if old and unchanged else SeatBasis.BY_HAND
    )


def _saved(before: Term, message: str, day: date) -> Response:
    if lost := [c.proctor.name for c in shift_changes(before, term()) if not c.now]:
        message += f" {listed(lost)} lost a shift."
    return done(
        message,
        to=url_for("exams.listing", day=day)
        if day != parse_day(request.values.get("shown", ""))
        else None,
    )


@screen.route("/exams/new", methods=["GET", "POST"])
def add() -> Response:
    if request.method != "POST":
        defaults = {
            "start": "09:00",
            "minutes": 180,
            "role": Role.REGULAR,
            "day": request.args.get("shown"),
        }
        return _show(Form(defaults | request.args.to_dict()))
    form, before = Form.posted(), term()
    post = _read(form, before, None)
    if any(other.key == post.key and other.exams == post.exams for other in before.posts):
        form.refuse("", f"{post} is in the list already. To add proctors, change its seats.")
    if form.errors:
        return _show(form)
    change(f"Add {_named(post)}", lambda current: timetable.with_post(current, post))
    return _saved(before, f"Added {_named(post)}.", post.day)


def _named(post: Post) -> str:
    return f"{listed(post.courses, 3)} in {post}" if post.courses else str(post)


@screen.route("/exams/<post_id>", methods=["GET", "POST"])
def edit(post_id: str) -> Response:
    before = term()
    old = post_in(before, post_id)
    part = _part(old)
    show = partial(_show, post=old, part=part)
    if request.method != "POST":
        return show(_as_form(old, part))
    form = Form.posted()
    post = _read(form, before, old if part is None else None)
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        latest = post_in(current, post_id)
        insist_form_is_current(form, _as_form(latest, _part(latest)), show)
        if part is None:
            return timetable.with_post(current, post)
        if post.key == latest.key:
            return timetable.with_exams(current, latest, part, post.exams)
        rest = timetable.with_exams(current, latest, part, ())
        return timetable.with_post(rest, replace(post, origin=latest.origin))

    moved = post.key != old.key
    change(f"Move {_named(old)} to {post}" if moved else f"Change {_named(post)}", edited)
    message = f"Moved to {post}." if moved else f"Saved {post}."
    if moved and part is not None and not old.seat_basis.suggested:
        message += (
            f" {old.place} keeps its {counted(old.seats, 'seat')}; lower that if it needs fewer."
        )
    return _saved(before, message, post.day)


@screen.post("/exams/<post_id>/seats")
def set_seats(post_id: str) -> Response:
    form, field, post = Form.posted(), f"seats-{post_id}", post_in(term(), post_id)
    seats = form.optional_whole(field, 0, MOST_SEATS)
    if form.errors:
        return swapping(listing(form), f"post-{post_id}")

    def edited(current: Term) -> Term:
        latest = post_in(current, post_id)
        if form["was"] != str(latest.seats):
            raise StaleError(f"{latest} has been given {counted(latest.seats, 'seat')} meanwhile.")
        return timetable.with_post(current, _with_seats(current, latest, latest, seats))

    now = post_in(change(f"Change the seats of {post}", edited), post_id)
    return done(f"{post} now has {counted(now.seats, 'seat')}.")


@screen.route("/exams/<post_id>/cancel", methods=["GET", "POST"])
def cancel(post_id: str) -> Response:
    before = term()
    post = post_in(before, post_id)
    part = _part(post)
    what = _named(post if part is None else replace(post, exams=(post.exams[part],)))
    if request.method != "POST":
        return panel(
            "cancel_post.html",
            post=post,
            part=part,
            what=what,
            seen=fingerprint(post, before.staff[post_id]),
        )

    def cancelled(current: Term) -> Term:
        latest = post_in(current, post_id)
        if request.form.get("seen") != fingerprint(latest, current.staff[post_id]):
            raise StaleError(f"{latest} has changed meanwhile, so it was not cancelled.")
        if part is not None:
            return timetable.with_exams(current, latest, part, ())
        return timetable.without_post(current, latest)

    change(f"Cancel {what}", cancelled)
    return _saved(before, f"Cancelled {what}.", post.day)
