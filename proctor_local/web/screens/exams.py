"""Proctors needed: the posts of each day."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from functools import partial

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.exam_edits import (
    cancel_exam,
    change_exam,
    must_ask_if_held,
    was_worked,
)
from proctor_local.domain.edits.places import all_rooms, in_known_rooms
from proctor_local.domain.edits.revision.fields import describe_post
from proctor_local.domain.errors import StaleError
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import MOST_SEATS, Exam, Origin, Post, Role, SeatBasis
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.web.editing import (
    AnswerButton,
    Effect,
    ask,
    change,
    effect,
    shown_effect,
    wants_effect,
)
from proctor_local.web.forms import Form, parse_day
from proctor_local.web.pages import (
    done,
    filled,
    fingerprint,
    from_htmx,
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
        days = list(term().days)
        day = next((d for d in days if d >= term().now.date()), days[0] if days else None)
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
    own = {"course": exam.course, "students": exam.students, "department": exam.department}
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
            **({"needs": "; ".join(post.needs)} if post.needs else {}),
            "minutes": post.minutes if whole else exam.minutes,
            "seats": post.seats if whole and not post.seat_basis.suggested else None,
        }
    )


def _show(form: Form, post: Post | None = None, part: int | None = None) -> Response:
    departments = sorted({exam.department for p in term().posts for exam in p.exams} - {""})
    shown = {"post": post, "part": part, "rooms": all_rooms(term()), "departments": departments}
    return panel("post.html", form=form, **shown)


def _read(form: Form, current: Term, old: Post | None, department: str = "") -> Post:
    minutes, role = form.whole("minutes", 5, 24 * 60), form.choice("role", Role)
    course, students = form.text("course", 200), form.optional_whole("students", 0, 100_000)
    department = form.text("department") if "department" in form.values else department
    exams: tuple[Exam, ...] = (
        (Exam(course, minutes, students, department=department),)
        if course or students is not None
        else ()
    )
    if old and exams and old.courses == (course,):
        exams = (replace(old.exams[0], minutes=minutes, students=students, department=department),)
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
    needs = form.items("needs") if "needs" in form.values or not old else old.needs
    post = replace(post, needs=needs, site=old.site if old and old.key[1] == post.key[1] else "")
    if not old or old.place != post.place:
        post = _spelled_as_known(current, next(in_known_rooms(current, [post])))
    post = _with_seats(current, post, old, form.optional_whole("seats", 0, MOST_SEATS))
    if len(needs) > post.seats and needs != (old and old.needs):
        form.refuse("needs", f"Each takes a seat, and it has only {post.seats}.")
    return post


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
            replace(post, seats=1)
            if single
            else timetable.with_suggested_seats(current.settings, post)
        )
    unchanged = old and old.seats == seats and not old.seat_basis.suggested
    return replace(
        post, seats=seats, seat_basis=old.seat_basis if old and unchanged else SeatBasis.BY_HAND
    )


def _saved(message: str, day: date) -> Response:
    message += str(effect())
    stays = parse_day(request.values.get("shown", "")) in term().days
    return done(message, to=None if stays else url_for("exams.listing", day=day))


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
    change(f"Add {describe_post(post)}", lambda current: timetable.with_post(current, post))
    return _saved(f"Added {describe_post(post)}.", post.day)


@screen.route("/exams/<post_id>", methods=["GET", "POST"])
def edit(post_id: str) -> Response:
    before = term()
    old = post_in(before, post_id)
    part = _part(old)
    show = partial(_show, post=old, part=part)
    if request.method != "POST" and not wants_effect():
        return show(_as_form(old, part))
    form = Form(request.values)
    department = old.exams[part or 0].department if old.exams else ""
    post = _read(form, before, old if part is None else None, department)
    asking = not form.errors and must_ask_if_held(before, old, post)

    def edited(current: Term, held: bool = form["held"] == "yes") -> Term:
        latest = post_in(current, post_id)
        if not wants_effect():
            insist_form_is_current(form, _as_form(latest, _part(latest)), show)
        return change_exam(current, latest, part, post, held=held)

    if wants_effect():
        note = "It has begun or is over, so you will be asked whether it was held." * asking
        return shown_effect(None if form.errors or asking else Effect.of(edited), note=note)
    if form.errors:
        return show(form)
    if asking and form["held"] not in ("yes", "no"):
        wrong_date = before.has_begun(post.start)
        return _ask_if_held(
            old,
            edited,
            ("It was held", f"It was held, and there is another sitting in {post}."),
            ("The date was wrong", f"It was really held in {post}. Its hours move there.")
            if wrong_date
            else ("It was not held", f"It is put off to {post}, and its proctors move with it."),
        )
    if asking and form["held"] == "yes":
        change(f"Add {describe_post(post)}", edited)
        return _saved(f"Added {describe_post(post)}. The first sitting stays.", post.day)
    moved = post.key != old.key
    what = describe_post(old if part is None else replace(old, exams=(old.exams[part],)))
    change(f"Move {what} to {post}" if moved else f"Change {describe_post(post)}", edited)
    message = f"Moved to {post}." if moved else f"Saved {post}."
    if moved and part is not None and not old.seat_basis.suggested:
        message += (
            f" {old.place} keeps its {counted(old.seats, 'seat')}; lower that if it needs fewer."
        )
    return _saved(message, post.day)


def _ask_if_held(
    post: Post,
    edit: Callable[[Term, bool], Term],
    yes: tuple[str, str],
    no: tuple[str, str],
    **values: object,
) -> Response:
    return ask(
        "Was it held?",
        f"{describe_post(post)} has started, or is over.",
        "held",
        AnswerButton("yes", *yes, Effect.of(lambda current: edit(current, True))),
        AnswerButton("no", *no, Effect.of(lambda current: edit(current, False))),
        **values,
    )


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
    what = describe_post(post if part is None else replace(post, exams=(post.exams[part],)))
    seen = fingerprint(post, before.staff[post_id])

    def cancelled(current: Term, held: bool = request.form.get("held") != "no") -> Term:
        latest = post_in(current, post_id)
        shown = request.form.get("seen", seen if request.method == "GET" else "")
        if shown != fingerprint(latest, current.staff[post_id]):
            raise StaleError(f"{latest} has changed meanwhile, so it was not cancelled.")
        return cancel_exam(current, latest, part, held=held)

    # A page that was shown before the exam began hasn't asked.
    unasked = request.method != "POST" or (from_htmx() and "held" not in request.form)
    if unasked and was_worked(before, post):
        return _ask_if_held(
            post if part is None else replace(post, exams=(post.exams[part],)),
            cancelled,
            ("It was held", "It leaves the timetable, and the hours worked stay in the payroll."),
            ("It was not held", "It is cancelled, and nobody is paid for it."),
            seen=seen,
            exam=part,
            shown=request.values.get("shown"),
        )
    if request.method != "POST":
        shown = {"post": post, "part": part, "what": what, "seen": seen}
        return panel("cancel_post.html", effect=Effect.of(cancelled), **shown)
    change(f"Cancel {what}", cancelled)
    return _saved(f"Cancelled {what}.", post.day)
