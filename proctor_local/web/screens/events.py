"""Events that touch many shifts: moving a day, an exam that ran over, and a chain of moves.

A chain fills an open seat by moving several proctors, each into the seat that the last one left.
Each event is saved as one step, so that one Undo takes it back.
"""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits import events, overruns
from proctor_local.domain.edits.actual_times import overrun_until
from proctor_local.domain.edits.events import PartOfDay
from proctor_local.domain.edits.stepping_in import step_in
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook.cover import Chain, chains_to_offer
from proctor_local.domain.outlook.people_affected import (
    anyone_must_be_asked,
    describe_people_made_late,
    describe_people_moved,
    describe_people_with_own_end,
)
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, day_and_clock, duration, short_day
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.overruns import overrun_end
from proctor_local.web.editing import (
    Effect,
    change,
    is_opening_form,
    saved_effect,
    show_preview,
    wants_preview,
)
from proctor_local.web.forms import WHOLE_FORM, Form
from proctor_local.web.pages import (
    done,
    existing,
    fingerprint,
    fingerprint_of_words,
    panel,
    post_in,
    term,
    term_screen,
)
from proctor_local.web.screens.cover import remaining_cover_url
from proctor_local.web.state import store

screen = term_screen("events")
# Values of the field `which`. A single period's value is its start time.
_WHOLE_DAY = "day"
_REST_OF_DAY = "rest"
_MOST_POSTS_NAMED = 4
_MOST_PERIODS_NAMED = 3


class _MovablePart(NamedTuple):
    """A part of one day that the form offers to move."""

    label: str
    part: PartOfDay


class _DayMove(NamedTuple):
    """A part of a day whose first period moves to `new_start`, and all the rest equally far."""

    part: PartOfDay
    new_start: datetime

    @property
    def periods(self) -> Sequence[datetime]:
        return self.part.periods

    @property
    def offset(self) -> timedelta:
        """How far the periods move, which is negative for a move to an earlier time."""
        return self.new_start - self.periods[0]

    def apply(self, current: Term) -> Term:
        has_periods = all(period in current.periods for period in self.periods)
        if not has_periods or not set(self.part.other_work) <= set(current.other_work):
            raise StaleError("That day has been changed meanwhile.")
        return events.move_part_of_day(current, self.part, self.offset)


@screen.route("/days/<day:day>/move", methods=["GET", "POST"])
def move_day(day: date) -> Response:
    """Show, preview or save the form that moves a day, or some of its periods, with the proctors.

    A move into rooms that are in use is saved only once the office ticks a box to share the rooms.
    """
    parts = _movable_parts(day)

    def show(form: Form, warning_fingerprint: str = "") -> Response:
        choices = [(value, part.label) for value, part in parts.items()]
        return panel(
            "move_day.html",
            day=day,
            choices=choices,
            has_begun=term().has_begun(parts[_WHOLE_DAY].part.first_start),
            form=form,
            warning_fingerprint=warning_fingerprint,
        )

    if is_opening_form():
        return show(Form())
    form = Form(request.values)
    move = _read_move(form, parts)
    if wants_preview():
        return _preview_move(form, move)
    if form.errors:
        return show(form)
    rooms_in_use = _describe_rooms_in_use(move)
    if rooms_in_use and form["sure"] != fingerprint(rooms_in_use):
        advice = "Choose another time, or tick that they share those rooms."
        form.refuse(WHOLE_FORM, f"{rooms_in_use} {advice}")
        return show(form, warning_fingerprint=fingerprint(rooms_in_use))

    from_and_to = _describe_move(form, day, move)
    after = change(f"Move {from_and_to}", move.apply)
    if anyone_must_be_asked(after):
        next_page = url_for("problems.listing")
    else:
        next_page = url_for("exams.listing", day=move.new_start.date())
    message = f"Moved {from_and_to}"
    if move.part.other_work:
        message += f", with {listed(work.name for work in move.part.other_work)}"
    return done(f"{message}.{saved_effect()}", to=next_page)


def _movable_parts(day: date) -> dict[str, _MovablePart]:
    """What the form offers to move, by the value of its field `which`. The first is the default."""
    periods_by_day = {str(each): periods for each, periods in term().days.items()}
    periods = existing(periods_by_day, str(day), "day")
    whole = events.all_of_day(term(), day)
    rest = events.rest_of_day(term(), day)
    parts = {}
    if rest.periods and rest != whole:
        parts[_REST_OF_DAY] = _MovablePart("What is still to come", rest)
    parts[_WHOLE_DAY] = _MovablePart("The whole day", whole)
    if len(periods) > 1 or whole.other_work:
        for period in periods:
            parts[f"{period:%H:%M}"] = _MovablePart(f"Only {clock(period)}", PartOfDay([period]))
    return parts


def _read_move(form: Form, parts: Mapping[str, _MovablePart]) -> _DayMove:
    if form["which"] not in parts:
        form.refuse("which", "Choose one of these.")
    part = parts.get(form["which"], parts[_WHOLE_DAY]).part
    old_start = part.periods[0]
    new_day = form.day("to")
    new_time = form.clock("start") if form["start"] else old_start.time()
    move = _DayMove(part, datetime.combine(new_day, new_time))
    if move.new_start == old_start:
        form.refuse("to", "Choose another date, or another start time.")
    elif term().has_begun(move.new_start):
        form.refuse("to", "Choose a time that is still to come.")
    elif term().has_begun(part.first_start + move.offset):
        form.refuse("to", f"{part.other_work[0].name} would be in the past. Choose a later time.")
    return move


def _preview_move(form: Form, move: _DayMove) -> Response:
    """Say what a move would do. Of a form with errors, only an error in the date is shown."""
    if form.errors:
        # A date that has not been typed yet is no reason for a warning.
        note = form.errors.get("to") if form["to"] else ""
        return show_preview(None, note=note)
    before, after = store().preview(term().id, move.apply)
    return show_preview(
        Effect.between(before, after),
        note=_describe_rooms_in_use(move),
        facts=describe_people_moved(before, after, move.part),
    )


def _describe_rooms_in_use(move: _DayMove) -> str:
    """A sentence on the exams that already use the rooms at the new time. Empty if none does."""
    posts = events.posts_in_the_way(term(), move.periods, move.offset)
    if not posts:
        return ""
    return f"There are exams then already in {listed(map(str, posts), _MOST_POSTS_NAMED)}."


def _describe_move(form: Form, day: date, move: _DayMove) -> str:
    """What moves to when, as in "Mon 14 Apr to Fri 18 Apr"."""
    if form["which"] == _WHOLE_DAY:
        old = short_day(day)
    else:
        old = listed(map(day_and_clock, move.periods), _MOST_PERIODS_NAMED)
    new = day_and_clock(move.new_start) if form["start"] else short_day(move.new_start)
    return f"{old} to {new}"


@screen.route("/exams/<post_id>/overran", methods=["GET", "POST"])
def overran(post_id: str) -> Response:
    """Show, preview or save the form that says when a post's room really ended."""
    post = post_in(term(), post_id)
    if is_opening_form():
        ended = overrun_end(term(), post.id, post.window) or post.end
        return _overrun_panel(post, Form({"until": ended.time()}))
    form = Form(request.values)
    overrun = overrun_until(post, form.clock("until"))
    if overrun is None or form.errors:
        if wants_preview():
            return show_preview(None)
        form.refuse("until", f"Give {clock(post.end)}, or a time in the four hours after it.")
        return _overrun_panel(post, form)
    ended = post.end + overrun

    def with_overrun(current: Term) -> Term:
        return overruns.record_overrun(current, post_in(current, post_id), ended)

    if wants_preview():
        return show_preview(
            Effect.of(with_overrun),
            facts=[_describe_overrun(overrun)],
            note=describe_people_made_late(term(), post, ended),
        )
    label = f"{post} ran until {clock(ended)}"
    if not overrun:
        label = f"{post} ended on time"
    after = change(label, with_overrun, ask=False)
    sentences = (
        f"{label}.{saved_effect()}",
        describe_people_with_own_end(after, post),
        describe_people_made_late(after, post, ended),
    )
    return done(" ".join(filter(None, sentences)))


def _describe_overrun(overrun: timedelta) -> str:
    if not overrun:
        return "That is the planned end."
    return f"That is {duration(overrun // timedelta(minutes=1))} longer than planned."


def _overrun_panel(post: Post, form: Form) -> Response:
    with_own_end = overruns.people_with_own_end(term(), post)
    in_room = overruns.attendance_in_room(term(), post)
    return panel(
        "overran.html",
        form=form,
        post=post,
        names=[attendance.payee.name for attendance in in_room if attendance not in with_own_end],
        own_ends=describe_people_with_own_end(term(), post),
    )


@screen.post("/exams/<post_id>/chain")
def chain(post_id: str) -> Response:
    """Fill an open seat by the chain of moves that a panel offered, if it is still the same."""
    post = post_in(term(), post_id)
    offered = _chain_that_was_seen(term(), post_id)

    def with_chain(current: Term) -> Term:
        return step_in(current, _chain_that_was_seen(current, post_id).moves)

    label = f"Cover {post} by a chain of moves"
    if len(offered.moves) == 1:
        label = str(offered.moves[0])
    change(label, with_chain)
    message = f"{post} is covered."
    if offered.left_open:
        message = f"{offered.moves[0].proctor.name} goes to {post}."
        message += f" A seat is left open in {offered.left_open}."
    return done(f"{message}{saved_effect()}", then_panel=remaining_cover_url(post))


def _chain_that_was_seen(current: Term, post_id: str) -> Chain:
    """The offered chain with the posted fingerprint. Raises `StaleError` if there is none."""
    for offered in chains_to_offer(current, post_in(current, post_id)):
        if fingerprint_of_words([offered]) == request.form.get("seen"):
            return offered
    raise StaleError("The moves that were offered are no longer possible.")
