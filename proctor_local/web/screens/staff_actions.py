"""Several people at once, two records of one person, and what people have replied."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from flask import request
from werkzeug import Response

from proctor_local.domain.edits import replies, twins
from proctor_local.domain.edits.asking import to_be_confirmed
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, fold, listed
from proctor_local.web.editing import Effect, change, effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, panel, proctor_in, term, term_screen
from proctor_local.web.screens.cover import cover_url
from proctor_local.web.state import store

screen = term_screen("staff")
Alter = Callable[[Proctor], Proctor]


def _tagged(form: Form, *, wanted: bool) -> Alter:
    tag = form.text("value", 60, required=True).replace(";", " ")

    def altered(proctor: Proctor) -> Proctor:
        others = (other for other in proctor.tags if fold(other) != fold(tag))
        return replace(proctor, tags=(*others, *[tag] * wanted))

    return altered


def _setting(**facts: object) -> Callable[[Form], Alter]:
    return lambda _: partial(replace, **facts)


CHANGES: dict[str, tuple[str, Callable[[Form], Alter]]] = {
    **{name.value: (f"Class: {name.label}", _setting(proctor_class=name)) for name in ProctorClass},
    "head": ("Can be a head", _setting(head=True)),
    "not-head": ("Can't be a head", _setting(head=False)),
    "sae": ("Can proctor SAE", _setting(sae=True)),
    "not-sae": ("Can't proctor SAE", _setting(sae=False)),
    "max_shifts": (
        "Shift limit",
        lambda f: partial(replace, max_shifts=f.optional_whole("value", 0, 1000)),
    ),
    "max_hours_week": (
        "Most hours a week",
        lambda f: partial(replace, max_hours_week=f.optional_number("value", 168)),
    ),
    "tag": ("Add a tag", partial(_tagged, wanted=True)),
    "untag": ("Remove a tag", partial(_tagged, wanted=False)),
}
TAKE_A_VALUE = ("max_shifts", "max_hours_week", "tag", "untag")


@screen.post("/proctors/change")
def change_many() -> Response:
    form, ids = Form.posted(), request.form.getlist("ticked")
    if not ids or form["change"] not in (*CHANGES, "merge"):
        raise RefusalError("Tick some people, and choose what to change.")
    if form["change"] == "merge":
        if len(ids) != 2:
            raise RefusalError("Tick exactly two records to make them one person.")
        return _compare(*ids)
    words, read = CHANGES[form["change"]]
    alter, broken = read(form), len(list(breaches(term())))
    if form.errors:
        raise RefusalError(f"{words}: {form.errors['value']}")
    value = f": {form.text('value') or 'none'}" * (form["change"] in TAKE_A_VALUE)
    label = f"{words}{value}, for {listed((proctor_in(term(), who).name for who in ids), 4)}"
    after = change(label, lambda t: with_proctors(t, [alter(proctor_in(t, who)) for who in ids]))
    more = len(list(breaches(after))) - broken
    trouble = f" Problems lists {counted(more, 'shift')} that this makes invalid." * (more > 0)
    return done(f"{label}.{trouble}{effect()}")


def _merged(kept: str, gone: str, current: Term) -> Term:
    if kept == gone:
        raise RefusalError("That is one record already.")
    return twins.merge_proctors(current, proctor_in(current, kept), proctor_in(current, gone))


def _compare(*ids: str) -> Response:
    pair = [proctor_in(term(), who) for who in ids]
    tried = [
        store().preview(term().id, partial(_merged, a.id, b.id)) for a, b in (pair, pair[::-1])
    ]
    gains = [sum(change.difference or 0 for change in Effect.between(*both).pay) for both in tried]
    known = {(breach.post.id, breach.rule) for breach in breaches(term())}
    broken = [
        [b for b in breaches(after) if (b.post.id, b.rule) not in known] for _, after in tried
    ]
    clashes = twins.clashes_between(term(), *pair)
    return panel("merge.html", pair=pair, gains=gains, broken=broken, clashes=clashes)


@screen.route("/proctors/<proctor_id>/merge", methods=["GET", "POST"])
def merge(proctor_id: str) -> Response:
    kept, gone = (proctor_in(term(), who) for who in (proctor_id, request.values.get("other", "")))
    if request.method != "POST":
        return _compare(kept.id, gone.id)
    label = f"{gone.name} ({gone.staff_id}) into {kept.name} ({kept.staff_id})"
    clashes = len(twins.clashes_between(term(), kept, gone))
    change(f"Merge {label}", partial(_merged, kept.id, gone.id), ask=False)
    return done(f"Merged {label}.{' Problems lists the shifts that clash.' * bool(clashes)}")


@screen.post("/proctors/<proctor_id>/distinct")
def distinct(proctor_id: str) -> Response:
    other = proctor_in(term(), request.form.get("other", ""))

    def edited(current: Term) -> Term:
        one = proctor_in(current, proctor_id)
        return with_proctors(current, [replace(one, distinct_from=(*one.distinct_from, other.id))])

    label = f"{proctor_in(term(), proctor_id).name} and {other.name} are two people"
    change(label, edited)
    return done(f"{label}.")


@screen.post("/proctors/<proctor_id>/asked")
def asked(proctor_id: str) -> Response:
    proctor, can_come = proctor_in(term(), proctor_id), request.form.get("answer") != "no"
    posts, verb = to_be_confirmed(term(), proctor), "can" if can_come else "can't"
    label = f"{proctor.name} {verb} come on the new date"
    change(label, lambda t: replies.with_asked(t, proctor_in(t, proctor_id), can_come=can_come))
    return done(f"{label}.", then_panel=None if can_come else cover_url(posts))


@screen.post("/proctors/<proctor_id>/reply")
def reply(proctor_id: str) -> Response:
    confirmed = {"confirmed": True, "declined": False}.get(request.form.get("reply", ""))
    words = {True: "confirmed", False: "declined", None: "not replied"}[confirmed]
    label = f"{proctor_in(term(), proctor_id).name} has {words}"

    def edited(current: Term) -> Term:
        proctor = proctor_in(current, proctor_id)
        if request.form.get("seen") not in (None, replies.schedule_key(current, proctor)):
            raise StaleError(f"The shifts of {proctor.name} have changed. Please look again.")
        return replies.with_reply(current, proctor, confirmed=confirmed)

    change(label, edited)
    hint = " They keep their shifts until you take them off, on their page." * (confirmed is False)
    return done(f"{label}.{hint}")
