"""Training and other paid work, and stated sums."""

from dataclasses import replace
from datetime import datetime, timedelta

from flask import request
from werkzeug import Response

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.other_work import with_other_work, without_other_work
from proctor_local.domain.extras import OtherWork, StatedSum
from proctor_local.domain.ids import new_id
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.register import payee_of
from proctor_local.web.editing import Effect, change, effect, shown_effect, wants_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import (
    done,
    existing,
    filled,
    insist_form_is_current,
    page,
    panel,
    term,
    term_screen,
)

screen = term_screen("other_work")
_FAR_OFF = timedelta(days=270)
_TICKED = "ticked"


@screen.get("/pay/other-work")
def listing(work_form: Form | None = None, sum_form: Form | None = None) -> Response:
    usual = {"name": "Training", "start": "09:00", "end": "12:00", "whom": "everyone"}
    return page(
        "other_work.html",
        work_form=work_form or Form(usual),
        sum_form=sum_form or Form({"paid_on": term().now.date()}),
    )


def _work(current: Term, work_id: str) -> OtherWork:
    return existing({work.id: work for work in current.other_work}, work_id, "work")


def _read(form: Form, old: OtherWork | None) -> OtherWork:
    day, whom = form.day("day"), form["whom"]
    window = Window(*(datetime.combine(day, form.clock(name)) for name in ("start", "end")))
    if window.end <= window.start:
        form.refuse("end", "The end must come after the start.")
    people = [
        proctor.id
        for proctor in term().proctors
        if (
            form.flag(f"person-{proctor.id}")
            if whom == _TICKED
            else whom in ("everyone", proctor.proctor_class) and (proctor.left_on or day.max) > day
        )
    ]
    if not people:
        form.refuse("whom", "Tick at least one person." if whom == _TICKED else "That is nobody.")
    deleted = (who for who in (old.people if old else ()) if who not in term().proctor)
    return OtherWork(
        form.text("name", 60, required=True),
        window,
        form.text("place"),
        tuple(sorted([*people, *deleted])),
        form.money("hourly") if form["hourly"].strip() else None,
        old.id if old else new_id(),
    )


@screen.post("/pay/other-work")
def add() -> Response:
    form = Form.posted()
    work = _read(form, None)
    if any(replace(other, id=work.id) == work for other in term().other_work):
        form.refuse("", f"{work} is in the list already.")
    if form.errors:
        return listing(work_form=form)
    label = f"{work}, for {counted(len(work.people), 'person', 'people')}"
    change(f"Add {label}", lambda current: with_other_work(current, work))
    return done(f"Added {label}.{effect()}")


def _as_form(work: OtherWork) -> Form:
    times = {"day": work.day, "start": work.start.time(), "end": work.window.end.time()}
    facts = {"name": work.name, "place": work.place, "hourly": work.hourly, "whom": _TICKED}
    return filled(times | facts | {f"person-{who}": True for who in work.people})


@screen.route("/pay/other-work/<work_id>", methods=["GET", "POST"])
def edit(work_id: str) -> Response:
    old = _work(term(), work_id)

    def show(form: Form) -> Response:
        form.prefix = "work"
        return panel("other_work.html", form=form, work=old)

    if request.method != "POST" and not wants_effect():
        return show(_as_form(old))
    form = Form(request.values)
    work = _read(form, old)
    if wants_effect():
        return shown_effect(None if form.errors else Effect.of(lambda t: with_other_work(t, work)))
    if form.errors:
        return show(form)

    def edited(current: Term) -> Term:
        insist_form_is_current(form, _as_form(_work(current, work_id)), show)
        return with_other_work(current, work)

    change(f"Change {old}", edited)
    return done(f"Saved {work}.{effect()}")


@screen.post("/pay/other-work/<work_id>/cancel")
def cancel(work_id: str) -> Response:
    work = _work(term(), work_id)
    change(f"Cancel {work}", lambda current: without_other_work(current, _work(current, work_id)))
    return done(f"Cancelled {work}.{effect()}")


@screen.post("/pay/sums")
def add_sum() -> Response:
    form = Form.posted()
    day, amount, reason = (
        form.day("paid_on"),
        form.money("amount"),
        form.text("reason", 80, required=True),
    )
    if all(abs(day - near) > _FAR_OFF for near in (term().now.date(), *term().days)):
        form.refuse("paid_on", f"{day.year} is far from this term. Check the date.")
    if (proctor := term().proctor.get(form["payee"])) is None:
        form.refuse("payee", "Choose a person.")
    if form.errors or proctor is None:
        return listing(sum_form=form)
    new, label = (
        StatedSum(payee_of(proctor), day, amount, reason),
        f"{money(amount)} for {proctor.name}: {reason}",
    )
    change(f"Add {label}", lambda current: replace(current, sums=(*current.sums, new)), ask=False)
    return done(f"Added {label}.")


@screen.post("/pay/sums/<sum_id>/delete")
def delete_sum(sum_id: str) -> Response:
    old = existing({each.id: each for each in term().sums}, sum_id, "sum")
    label = f"{money(old.amount)} for {old.payee.name}: {old.reason}"
    change(f"Remove {label}", lambda t: replace(t, sums=tuple(s for s in t.sums if s != old)))
    return done(f"Removed {label}.")
