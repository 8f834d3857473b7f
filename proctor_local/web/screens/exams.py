"""The Exams page: each day's posts, and adding, changing and cancelling a post by hand.

Several exams may share one post. A request is then about the whole post, or, if it has an `exam`
argument, about the exam with that index in `post.exams`. The argument `shown` is the day that the
page behind the panel lists. An exam was "held" if it really took place.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, datetime
from functools import partial
from typing import NamedTuple

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.exam_edits import (
    cancel_exam,
    change_exam,
    must_ask_if_held,
    special_rooms_taken_along,
    was_worked,
)
from proctor_local.domain.edits.places import all_rooms
from proctor_local.domain.edits.post_details import (
    PostDetails,
    change_seats,
    has_too_many_needs,
    is_duplicate_post,
    post_from_details,
)
from proctor_local.domain.edits.proctor_details import tags_in_use
from proctor_local.domain.edits.revision.fields import describe_post
from proctor_local.domain.errors import StaleError
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import MOST_SEATS, Exam, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.duties import other_work_on
from proctor_local.store import Edit
from proctor_local.web.editing import (
    AnswerButton,
    Effect,
    change,
    is_opening_form,
    question_panel,
    saved_effect,
    show_preview,
    wants_preview,
)
from proctor_local.web.forms import WHOLE_FORM, Form, parse_day
from proctor_local.web.pages import (
    done,
    fingerprint,
    fingerprinted_form,
    from_htmx,
    insist_form_is_current,
    page,
    panel,
    post_in,
    swap_only,
    term,
    term_screen,
)
from proctor_local.web.screens.day import default_day
from proctor_local.web.screens.rooms import MINIMUM_CLASS_CHOICES
from proctor_local.web.state import store

screen = term_screen("exams")

_SHORTEST_EXAM_MINUTES = 5
_LONGEST_EXAM_MINUTES = 24 * 60
_MOST_STUDENTS = 100_000
_NEW_POST_VALUES = {"start": "09:00", "minutes": 180, "role": Role.REGULAR}


# The answers to "Was it held?", which the field `held` takes.
_HELD = "yes"
_NOT_HELD = "no"
_HELD_ONLY_IN_SPECIAL_ROOMS = "special-rooms"

_EditIfHeld = Callable[[Term, str], Term]
"""An edit whose second argument is the answer to whether the exam was held."""


class _AnswerWording(NamedTuple):
    """One answer to "Was it held?"."""

    button: str
    explanation: str


@screen.get("/exams/")
def listing(seats_form: Form | None = None) -> Response:
    """Show one day's posts. `seats_form` is a refused number of seats, to show with its error."""
    day = parse_day(request.values.get("day", ""))
    if day not in term().days:
        day = default_day()
    return page("exams.html", day=day, seats_form=seats_form or Form())


@screen.route("/exams/new", methods=["GET", "POST"])
def add() -> Response:
    """Show the form for a new post, filled in from any query arguments; on POST, add the post."""
    if request.method != "POST":
        values = {**_NEW_POST_VALUES, "day": request.args.get("shown"), **request.args.to_dict()}
        return _show_form(Form(values))
    form = Form.posted()
    post = _read_post(form)
    if is_duplicate_post(term(), post):
        form.refuse(
            WHOLE_FORM, f"{post} is in the list already. To add proctors, change its seats."
        )
    if form.errors:
        return _show_form(form)
    change(f"Add {describe_post(post)}", lambda current: timetable.with_post(current, post))
    return _back_to_listing(f"Added {describe_post(post)}.", post.day)


@screen.route("/exams/<post_id>", methods=["GET", "POST"])
def edit(post_id: str) -> Response:
    """Show the form of a post or of one of its exams, preview the form's effect, or save the form.

    Before a worked exam is moved to another day or into the future, the office is asked whether it
    was held. If so, the exam stays where it is, and the form's values are added as a new post.
    """
    old = post_in(term(), post_id)
    exam_index = _requested_exam_index(old)
    show = partial(_show_form, post=old, exam_index=exam_index)
    if is_opening_form():
        return show(_as_form(old, exam_index))

    form = Form(request.values)
    form.saved = _as_form(old, exam_index).values
    new = _read_edited_post(form, old, exam_index)
    must_ask = not form.errors and must_ask_if_held(term(), old, new)
    answer = form["held"]

    def edited(current: Term, held: str = answer) -> Term:
        latest = post_in(current, post_id)
        if not wants_preview():
            insist_form_is_current(form, _as_form(latest, _requested_exam_index(latest)), show)
        return change_exam(
            current,
            latest,
            exam_index,
            new,
            held=held == _HELD,
            with_special_rooms=held != _HELD_ONLY_IN_SPECIAL_ROOMS,
        )

    if wants_preview():
        return _preview_edit(form, old, edited, must_ask=must_ask)
    if form.errors:
        return show(form)
    if must_ask and answer not in (_HELD, _NOT_HELD, _HELD_ONLY_IN_SPECIAL_ROOMS):
        return _ask_before_moving(old, new, edited)
    if must_ask and answer == _HELD:
        change(f"Add {describe_post(new)}", edited)
        return _back_to_listing(f"Added {describe_post(new)}. The first sitting stays.", new.day)
    return _save_edit(old, new, exam_index, edited)


def _preview_edit(form: Form, old: Post, edited: Edit, *, must_ask: bool) -> Response:
    """What saving would do, which is unknown while the form has errors or a question is due."""
    if form.errors:
        return show_preview(None)
    if must_ask:
        note = "It has begun or is over, so you will be asked whether it was held."
        return show_preview(None, note=note)
    facts = []
    if rooms := _special_rooms_taken_along(old, edited):
        facts.append(f"Its special arrangements in {rooms} go with it.")
    return show_preview(Effect.of(edited), facts=facts)


def _save_edit(old: Post, new: Post, exam_index: int | None, edited: Edit) -> Response:
    """Store the edit, and report it as a move if the start, the place or the role is new."""
    if new.key == old.key:
        change(f"Change {describe_post(new)}", edited)
        return _back_to_listing(f"Saved {new}.", new.day)
    change(f"Move {describe_post(_narrowed_to_exam(old, exam_index))} to {new}", edited)
    return _back_to_listing(_describe_move(old, new, exam_index), new.day)


def _ask_before_moving(old: Post, new: Post, edited: _EditIfHeld) -> Response:
    yes = _AnswerWording("It was held", f"It was held, and there is another sitting in {new}.")
    if term().has_begun(new.start):
        explanation = f"It was really held in {new}. Its hours move there."
        no = _AnswerWording("The date was wrong", explanation)
    else:
        explanation = f"It is put off to {new}, and its proctors move with it."
        no = _AnswerWording("It was not held", explanation)
    return _ask_if_held(old, edited, yes, no)


def _describe_move(old: Post, new: Post, exam_index: int | None) -> str:
    """The message after a move.

    If one of several exams moved, and the office had set the seats, it adds that the seats remain.
    """
    message = f"Moved to {new}."
    if exam_index is not None and not old.seat_basis.suggested:
        seats = counted(old.seats, "seat")
        message += f" {old.place} keeps its {seats}; lower that if it needs fewer."
    return message


@screen.post("/exams/<post_id>/seats")
def set_seats(post_id: str) -> Response:
    """Save a number of seats that was typed in the list. An empty field asks for a suggestion."""
    form = Form.posted()
    post = post_in(term(), post_id)
    seats = form.optional_whole(f"seats-{post_id}", 0, MOST_SEATS)
    if form.errors:
        return swap_only(listing(form), f"post-{post_id}")

    def edited(current: Term) -> Term:
        latest = post_in(current, post_id)
        if form["was"] != str(latest.seats):  # "was" is the number that the page showed.
            raise StaleError(f"{latest} has been given {counted(latest.seats, 'seat')} meanwhile.")
        return change_seats(current, latest, seats)

    after = change(f"Change the seats of {post}", edited)
    saved = post_in(after, post_id)
    return done(f"{post} now has {counted(saved.seats, 'seat')}.")


@screen.route("/exams/<post_id>/cancel", methods=["GET", "POST"])
def cancel(post_id: str) -> Response:
    """Ask whether to cancel a post or one of its exams; on POST, cancel it.

    If the post has been worked, the question is whether it was held, which decides its pay.
    """
    post = post_in(term(), post_id)
    exam_index = _requested_exam_index(post)
    subject = _narrowed_to_exam(post, exam_index)
    seen = _fingerprint_with_staff(term(), post)
    # A GET only previews the cancellation, so it has no form that could be stale.
    seen_by_sender = request.form.get("seen", seen if request.method == "GET" else "")
    answer = request.form.get("held", _HELD)

    def cancelled(current: Term, held: str = answer) -> Term:
        latest = post_in(current, post_id)
        if seen_by_sender != _fingerprint_with_staff(current, latest):
            raise StaleError(f"{latest} has changed meanwhile, so it was not cancelled.")
        return cancel_exam(
            current,
            latest,
            exam_index,
            held=held not in (_NOT_HELD, _HELD_ONLY_IN_SPECIAL_ROOMS),
            with_special_rooms=held != _HELD_ONLY_IN_SPECIAL_ROOMS,
        )

    # A page that was shown before the exam began posts without an answer, and is asked now.
    # A program that posts without an answer is taken to mean that the exam was held.
    may_ask = request.method != "POST" or (from_htmx() and "held" not in request.form)
    if may_ask and was_worked(term(), post):
        return _ask_before_cancelling(subject, exam_index, cancelled, seen)
    description = describe_post(subject)
    if request.method != "POST":
        return panel(
            "cancel_post.html",
            post=post,
            exam_index=exam_index,
            description=description,
            seen=seen,
            special_rooms=_special_rooms_taken_along(post, cancelled),
            effect=Effect.of(cancelled),
        )
    change(f"Cancel {description}", cancelled)
    return _back_to_listing(f"Cancelled {description}.", post.day)


def _ask_before_cancelling(
    post: Post, exam_index: int | None, cancelled: _EditIfHeld, seen: str
) -> Response:
    yes = _AnswerWording(
        "It was held", "It leaves the timetable, and the hours worked stay in the payroll."
    )
    no = _AnswerWording("It was not held", "It is cancelled, and nobody is paid for it.")
    shown_day = request.values.get("shown")
    return _ask_if_held(post, cancelled, yes, no, seen=seen, exam=exam_index, shown=shown_day)


def _fingerprint_with_staff(current: Term, post: Post) -> str:
    return fingerprint(post, current.staff[post.id])


def _ask_if_held(
    post: Post,
    edited: _EditIfHeld,
    yes: _AnswerWording,
    no: _AnswerWording,
    **hidden_fields: object,
) -> Response:
    """Ask "Was it held?", showing for each answer the effect of `edited(term, answer)`.

    If the exam has rooms for special arrangements, a third answer says that only those sat it.
    """

    def button(answer: str, label: str, explanation: str) -> AnswerButton:
        effect = Effect.of(lambda current: edited(current, answer))
        return AnswerButton(answer, label, explanation, effect)

    rooms = _special_rooms_taken_along(post, lambda current: edited(current, _NOT_HELD))
    buttons = [button(_HELD, *yes)]
    if rooms:
        too = f"{no.explanation} The same goes for its special arrangements in {rooms}."
        buttons.append(button(_NOT_HELD, no.button, too))
        only = f"{no.explanation} Its special arrangements in {rooms} stay, and are paid."
        buttons.append(button(_HELD_ONLY_IN_SPECIAL_ROOMS, f"It was held only in {rooms}", only))
    else:
        buttons.append(button(_NOT_HELD, *no))
    situation = f"{describe_post(post)} has started, or is over."
    if other_work := listed(work.name for work in other_work_on(term(), post.day)):
        situation += f" Either way, that day's other work stays and is paid: {other_work}."
    return question_panel("Was it held?", situation, "held", *buttons, **hidden_fields)


def _special_rooms_taken_along(post: Post, edit: Edit) -> str:
    """The names of the rooms for special arrangements that an edit of the post changes too."""
    before, after = store().preview(term().id, edit)
    return listed(room.place for room in special_rooms_taken_along(before, after, post))


def _back_to_listing(message: str, day: date) -> Response:
    """Report a saved change and its side effects, and return to the Exams page.

    The page stays on the day that it showed if that day still has exams, and else goes to `day`.
    """
    message += str(saved_effect())
    if parse_day(request.values.get("shown", "")) in term().days:
        return done(message)
    return done(message, to=url_for("exams.listing", day=day))


def _requested_exam_index(post: Post) -> int | None:
    """Which of the post's several exams the request is about, or None for the whole post.

    Raises `StaleError` if the post no longer has several exams, or has none with that index.
    """
    index = request.values.get("exam", type=int)
    if index is None:
        return None
    if len(post.exams) < 2 or not 0 <= index < len(post.exams):
        raise StaleError("That exam is no longer in this room.")
    return index


def _narrowed_to_exam(post: Post, exam_index: int | None) -> Post:
    """The post as if it had only the exam with this index, or the whole post for None."""
    if exam_index is None:
        return post
    return replace(post, exams=(post.exams[exam_index],))


def _is_shared_room(post: Post, exam_index: int | None) -> bool:
    """Whether the form is about a whole post with several exams, and so has no single course."""
    return exam_index is None and len(post.exams) > 1


def _exam_in_form(post: Post, exam_index: int | None) -> Exam:
    """The exam with this index, or else the post's first exam, or else a blank exam."""
    if not post.exams:
        return Exam("", post.minutes)
    return post.exams[exam_index or 0]


def _as_form(post: Post, exam_index: int | None) -> Form:
    """The form of a post or one of its exams. An empty number of seats means the suggestion."""
    exam = _exam_in_form(post, exam_index)
    values: dict[str, object] = {}
    if not _is_shared_room(post, exam_index):
        values |= {"course": exam.course, "students": exam.students, "department": exam.department}
    values |= {
        "day": post.day,
        "start": post.start.time(),
        "building": post.building,
        "room": post.room,
        "role": post.role,
        "min_class": post.min_class,
    }
    if post.needs:
        values["needs"] = "; ".join(post.needs)
    if exam_index is None:
        values["minutes"] = post.minutes
        values["seats"] = None if post.seat_basis.suggested else post.seats
    else:
        values["minutes"] = exam.minutes
        values["seats"] = None
    return fingerprinted_form(values)


def _show_form(form: Form, post: Post | None = None, exam_index: int | None = None) -> Response:
    """The panel for adding a post, or, given a `post`, for changing that post or one exam of it."""
    departments = {exam.department for each in term().posts for exam in each.exams}
    uses_needs = bool(term().kept_seats) or any(proctor.tags for proctor in term().proctors)
    return panel(
        "post.html",
        form=form,
        post=post,
        exam_index=exam_index,
        is_shared_room=post is not None and _is_shared_room(post, exam_index),
        rooms=all_rooms(term()),
        departments=sorted(departments - {""}),
        uses_needs=uses_needs,
        minimum_classes=_minimum_class_choices(post),
    )


def _minimum_class_choices(post: Post | None) -> list[tuple[str, str]]:
    """The usual choices, and the post's own minimum class if a file gave it another."""
    choices = dict(MINIMUM_CLASS_CHOICES)
    if post and post.min_class:
        choices.setdefault(post.min_class.value, post.min_class.label)
    return list(choices.items())


def _read_edited_post(form: Form, old: Post, exam_index: int | None) -> Post:
    """What the form makes of a post. One exam out of several is read as a new post of its own."""
    return _read_post(form, old if exam_index is None else None, _exam_in_form(old, exam_index))


def _read_post(form: Form, old: Post | None = None, old_exam: Exam | None = None) -> Post:
    """The post that the form describes: a new post, or `old` as changed.

    The form doesn't always have fields for the department and the needs. Without those fields,
    the department of `old_exam` and the needs of `old` are kept.
    """
    department = old_exam.department if old_exam else ""
    if "department" in form.values:
        department = form.text("department")
    needs = old.needs if old else ()
    if "needs" in form.values:
        needs = form.items("needs", tags_in_use(term()))
    details = PostDetails(
        start=datetime.combine(form.day("day"), form.clock("start")),
        minutes=form.whole("minutes", _SHORTEST_EXAM_MINUTES, _LONGEST_EXAM_MINUTES),
        building=form.text("building", required=True),
        room=form.text("room"),
        role=form.choice("role", Role),
        min_class=form.optional_choice("min_class", ProctorClass),
        needs=needs,
        seats=form.optional_whole("seats", 0, MOST_SEATS),
        course=form.text("course", most=200),
        students=form.optional_whole("students", 0, _MOST_STUDENTS),
        department=department,
    )
    post = post_from_details(term(), details, old, old_exam=old_exam)
    if has_too_many_needs(post, old):
        form.refuse("needs", f"Each takes a seat, and it has only {post.seats}.")
    return post
