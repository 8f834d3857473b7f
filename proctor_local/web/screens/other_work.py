"""The page for what is paid besides exams: other work, such as training, and stated sums."""

from datetime import datetime
from functools import partial

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.other_work import (
    is_duplicate_work,
    participant_ids,
    with_other_work,
    without_other_work,
)
from proctor_local.domain.edits.stated_sums import (
    is_far_from_term,
    with_stated_sum,
    without_stated_sum,
)
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.duties import has_left_by, why_away
from proctor_local.domain.work.register import payee_of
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
    fingerprinted_form,
    insist_form_is_current,
    page,
    panel,
    term,
    term_screen,
)

screen = term_screen("other_work")

# The field "whom" holds one of these two values, or a class.
_EVERYONE = "everyone"
_THOSE_TICKED = "ticked"
_NEW_WORK_VALUES = {"name": "Training", "start": "09:00", "end": "12:00", "whom": _EVERYONE}


@screen.get("/pay/other-work")
def listing(work_form: Form | None = None, sum_form: Form | None = None) -> Response:
    """Show the other work and the stated sums. A refused form is shown with its errors."""
    return page(
        "other_work.html",
        work_form=work_form or Form(_NEW_WORK_VALUES),
        sum_form=sum_form or Form({"paid_on": term().now.date()}),
    )


@screen.post("/pay/other-work")
def add() -> Response:
    """Add an item of other work, for everyone, for one class or for the people who are ticked."""
    form = Form.posted()
    work = _read_work(form, old=None)
    if is_duplicate_work(term(), work):
        form.refuse(WHOLE_FORM, f"{work} is in the list already.")
    if form.errors:
        return listing(work_form=form)
    description = f"{work}, for {counted(len(work.people), 'person', 'people')}"
    change(f"Add {description}", lambda current: with_other_work(current, work))
    return done(f"Added {description}.{_describe_those_left_out(form, work)}{saved_effect()}")


@screen.route("/pay/other-work/<work_id>", methods=["GET", "POST"])
def edit(work_id: str) -> Response:
    """Show the form of an item of other work, preview the form's effect, or save the form."""
    old = _work_in(term(), work_id)
    show = partial(_show_form, work=old)
    if is_opening_form():
        return show(_as_form(old))
    form = Form(request.values)
    new = _read_work(form, old)
    if wants_preview():
        if form.errors:
            return show_preview(None)
        return show_preview(Effect.of(lambda current: with_other_work(current, new)))
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        insist_form_is_current(form, _as_form(_work_in(current, work_id)), show)
        return with_other_work(current, new)

    change(f"Change {old}", edited)
    return done(f"Saved {new}.{saved_effect()}")


@screen.post("/pay/other-work/<work_id>/cancel")
def cancel(work_id: str) -> Response:
    """Remove an item of other work with its attendance records, so that nobody is paid for it."""

    def cancelled(current: Term) -> Term:
        return without_other_work(current, _work_in(current, work_id))

    work = _work_in(term(), work_id)
    change(f"Cancel {work}", cancelled)
    return done(f"Cancelled {work}.{saved_effect()}")


def _work_in(current: Term, work_id: str) -> OtherWork:
    return existing({work.id: work for work in current.other_work}, work_id, "work")


def _show_form(form: Form, work: OtherWork) -> Response:
    form.prefix = "work"  # The page behind the panel has the same fields.
    return panel("other_work.html", form=form, work=work)


def _as_form(work: OtherWork) -> Form:
    values: dict[str, object] = {
        "day": work.day,
        "start": work.start.time(),
        "end": work.window.end.time(),
        "name": work.name,
        "place": work.place,
        "hourly": work.hourly,
        "whom": _THOSE_TICKED,
    }
    for person_id in work.people:
        values[f"person-{person_id}"] = True
    return fingerprinted_form(values)


def _read_work(form: Form, old: OtherWork | None) -> OtherWork:
    """The other work that the form describes: new work, or `old` as changed."""
    day = form.day("day")
    start = datetime.combine(day, form.clock("start"))
    end = datetime.combine(day, form.clock("end"))
    if end <= start:
        form.refuse("end", "The end must come after the start.")
    return OtherWork(
        name=form.text("name", most=60, required=True),
        window=Window(start, end),
        place=form.text("place"),
        people=participant_ids(term(), _read_people(form, Window(start, end), old), old),
        hourly=form.money("hourly") if form["hourly"].strip() else None,
        id=old.id if old else new_id(),
    )


def _read_people(form: Form, window: Window, old: OtherWork | None) -> list[Proctor]:
    """The people who are ticked; or everyone, or one class, less those who can't come then."""
    whom = form["whom"]
    if whom == _THOSE_TICKED:
        return _read_ticked_people(form, window, old)
    listed_before = old.people if old else ()
    people = [
        proctor
        for proctor in term().proctors
        if proctor.id in listed_before or not why_away(term(), proctor, window)
    ]
    if whom != _EVERYONE:
        people = [proctor for proctor in people if proctor.proctor_class == whom]
    if not people:
        form.refuse("whom", "That is nobody.")
    return people


def _read_ticked_people(form: Form, window: Window, old: OtherWork | None) -> list[Proctor]:
    ticked = [proctor for proctor in term().proctors if form.flag(f"person-{proctor.id}")]
    if not ticked:
        form.refuse("whom", "Tick at least one person.")
    listed_before = old.people if old else ()
    for proctor in ticked:
        if proctor.id not in listed_before and has_left_by(proctor, window.start.date()):
            form.refuse("whom", f"{proctor.name} has left by then.")
    return ticked


def _describe_those_left_out(form: Form, work: OtherWork) -> str:
    """A sentence, led by a space, on those of the chosen group who can't come. Empty if none."""
    left_out = [
        proctor.name
        for proctor in term().by_name
        if form["whom"] in (_EVERYONE, proctor.proctor_class)
        and proctor.id not in work.people
        and not has_left_by(proctor, work.day)
    ]
    if not left_out:
        return ""
    return f" Left out, as they can't come then: {listed(left_out)}."


@screen.post("/pay/sums")
def add_sum() -> Response:
    """Add a stated sum for one person, to be paid with the pay period of its date."""
    form = Form.posted()
    day = form.day("paid_on")
    amount = form.money("amount")
    reason = form.text("reason", most=80, required=True)
    proctor = term().proctor.get(form["payee"])
    if is_far_from_term(term(), day):
        form.refuse("paid_on", f"{day.year} is far from this term. Check the date.")
    if proctor is None:
        form.refuse("payee", "Choose a person.")
    if form.errors or proctor is None:
        return listing(sum_form=form)
    stated_sum = StatedSum(payee_of(proctor), day, amount, reason)
    description = _describe_sum(stated_sum)
    # The change in pay is the very amount that was typed, so there is nothing to ask.
    change(f"Add {description}", lambda current: with_stated_sum(current, stated_sum), ask=False)
    return done(f"Added {description}.")


@screen.post("/pay/sums/<sum_id>/delete")
def delete_sum(sum_id: str) -> Response:
    stated_sum = existing({each.id: each for each in term().sums}, sum_id, "sum")
    description = _describe_sum(stated_sum)
    change(f"Remove {description}", lambda current: without_stated_sum(current, stated_sum))
    return done(f"Removed {description}.")


def _describe_sum(stated_sum: StatedSum) -> str:
    return f"{money(stated_sum.amount)} for {stated_sum.payee.name}: {stated_sum.reason}"
