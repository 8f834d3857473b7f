"""Actions on proctors: changing several at once, merging two, and recording their replies."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from flask import request
from werkzeug import Response

from proctor_local.domain.edits import replies, twins
from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.proctor_details import declare_distinct, with_tag, without_tag
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.outlook.merge_notes import merge_notes
from proctor_local.domain.outlook.previews import MergePreview, preview_merge
from proctor_local.domain.people import HOURS_IN_A_WEEK, LARGEST_SHIFT_LIMIT, Proctor, ProctorClass
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.store import Edit
from proctor_local.web.editing import change, saved_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, panel, proctor_in, term, term_screen
from proctor_local.web.screens.cover import cover_url
from proctor_local.web.state import store

screen = term_screen("staff")

_MOST_NAMES_IN_A_LABEL = 4


class BulkChange(NamedTuple):
    """A change that the list of proctors can make to everyone who is ticked."""

    label: str
    apply: Callable[[Proctor, Any], Proctor]
    """Gives a proctor with the change made. Its second argument is the value that was read."""
    read_value: Callable[[Form], Any] | None = None
    """Reads the limit or the tag from the form. None for a change that takes no value."""


def _fixed_change(label: str, **fields: Any) -> BulkChange:
    """A change that takes no value, and sets these fields of a proctor."""
    return BulkChange(label, lambda proctor, _: replace(proctor, **fields))


def _read_tag(form: Form) -> str:
    # A semicolon separates tags in forms and files, so it becomes a space.
    return form.text("value", MAX_NAME_LENGTH, required=True).replace(";", " ")


BULK_CHANGES = {
    **{c.value: _fixed_change(f"Class: {c.label}", proctor_class=c) for c in ProctorClass},
    "head": _fixed_change("Can be a head", head=True),
    "not-head": _fixed_change("Can't be a head", head=False),
    "sae": _fixed_change("Can proctor SAE", sae=True),
    "not-sae": _fixed_change("Can't proctor SAE", sae=False),
    "max_shifts": BulkChange(
        "Shift limit",
        apply=lambda proctor, limit: replace(proctor, max_shifts=limit),
        read_value=lambda form: form.optional_whole("value", 0, LARGEST_SHIFT_LIMIT),
    ),
    "max_hours_week": BulkChange(
        "Most hours a week",
        apply=lambda proctor, hours: replace(proctor, max_hours_week=hours),
        read_value=lambda form: form.optional_hours("value", HOURS_IN_A_WEEK),
    ),
    "tag": BulkChange("Add a tag", apply=with_tag, read_value=_read_tag),
    "untag": BulkChange("Remove a tag", apply=without_tag, read_value=_read_tag),
}
"""By the value of the form's field "change", in the order of the menu."""


@screen.post("/proctors/change")
def change_many() -> Response:
    """Make one change to everyone who is ticked, or offer to merge the two who are ticked."""
    form = Form.posted()
    ids = request.form.getlist("ticked")
    if ids and form["change"] == "merge":
        if len(ids) != 2:
            raise RefusalError("Tick exactly two records to make them one person.")
        return _ask_which_to_keep(proctor_in(term(), ids[0]), proctor_in(term(), ids[1]))
    if not ids or form["change"] not in BULK_CHANGES:
        raise RefusalError("Tick some people, and choose what to change.")
    return _apply_bulk_change(BULK_CHANGES[form["change"]], form, ids)


def _apply_bulk_change(bulk_change: BulkChange, form: Form, ids: list[str]) -> Response:
    value = None
    description = bulk_change.label
    if bulk_change.read_value:
        value = bulk_change.read_value(form)
        if form.errors:
            raise RefusalError(f"{bulk_change.label}: {form.errors['value']}")
        description += f": {form.text('value') or 'none'}"
    names = [proctor_in(term(), proctor_id).name for proctor_id in ids]
    label = f"{description}, for {listed(names, _MOST_NAMES_IN_A_LABEL)}"

    def edited(current: Term) -> Term:
        ticked = [proctor_in(current, proctor_id) for proctor_id in ids]
        return with_proctors(current, [bulk_change.apply(proctor, value) for proctor in ticked])

    breaches_before = len(list(breaches(term())))
    after = change(label, edited)
    added_breaches = len(list(breaches(after))) - breaches_before
    message = f"{label}."
    if added_breaches > 0:
        message += f" Problems lists {counted(added_breaches, 'shift')} that this makes invalid."
    return done(f"{message}{saved_effect()}")


class _MergeOption(NamedTuple):
    """One of the two ways to merge two proctors."""

    kept: Proctor
    gone: Proctor
    consequences: MergePreview
    notes: list[str]


@screen.route("/proctors/<proctor_id>/merge", methods=["GET", "POST"])
def merge(proctor_id: str) -> Response:
    """Compare this proctor with the one that `other` names; on POST, merge the two.

    This proctor is kept, and gets the other's shifts and hours.
    """
    kept = proctor_in(term(), proctor_id)
    gone = proctor_in(term(), request.values.get("other", ""))
    if request.method != "POST":
        return _ask_which_to_keep(kept, gone)
    description = f"{gone.name} ({gone.staff_id}) into {kept.name} ({kept.staff_id})"
    clashes = twins.clashes_between(term(), kept, gone)
    # The comparison has shown the effect on pay already.
    change(f"Merge {description}", _edit_that_merges(kept, gone), ask=False)
    if clashes:
        return done(f"Merged {description}. Problems lists the shifts that clash.")
    return done(f"Merged {description}.")


def _ask_which_to_keep(one: Proctor, other: Proctor) -> Response:
    """The panel that shows what merging two proctors would do, with either of them kept."""
    return panel(
        "merge.html",
        one=one,
        other=other,
        options=[_merge_option(kept=one, gone=other), _merge_option(kept=other, gone=one)],
        clashes=twins.clashes_between(term(), one, other),
    )


def _merge_option(kept: Proctor, gone: Proctor) -> _MergeOption:
    before, after = store().preview(term().id, _edit_that_merges(kept, gone))
    return _MergeOption(
        kept, gone, preview_merge(before, after), merge_notes(before, after, kept, gone)
    )


def _edit_that_merges(kept: Proctor, gone: Proctor) -> Edit:
    def merged(current: Term) -> Term:
        if kept.id == gone.id:
            raise RefusalError("That is one record already.")
        latest_kept = proctor_in(current, kept.id)
        latest_gone = proctor_in(current, gone.id)
        return twins.merge_proctors(current, latest_kept, latest_gone)

    return merged


@screen.post("/proctors/<proctor_id>/distinct")
def distinct(proctor_id: str) -> Response:
    """Record that this proctor and the one that `other` names are not the same person."""
    other = proctor_in(term(), request.form.get("other", ""))
    label = f"{proctor_in(term(), proctor_id).name} and {other.name} are two people"
    change(label, lambda current: declare_distinct(current, proctor_in(current, proctor_id), other))
    return done(f"{label}.")


@screen.post("/proctors/<proctor_id>/asked")
def asked(proctor_id: str) -> Response:
    """Record whether a proctor can work their coming shifts at times they hadn't been asked about.

    If they can't, they are taken off those shifts, and cover is offered.
    """
    proctor = proctor_in(term(), proctor_id)
    can_come = request.form.get("answer") != "no"
    moved_posts = posts_to_confirm(term(), proctor)

    def answered(current: Term) -> Term:
        return replies.with_answer_about_new_days(
            current, proctor_in(current, proctor_id), can_come=can_come
        )

    verb = "can" if can_come else "can't"
    label = f"{proctor.name} {verb} come on the new date"
    change(label, answered)
    return done(f"{label}.", then_panel=None if can_come else cover_url(moved_posts))


@screen.post("/proctors/<proctor_id>/reply")
def reply(proctor_id: str) -> Response:
    """Record that a proctor has confirmed or declined their letter, or clear their reply."""
    confirmed: bool | None
    match request.form.get("reply"):
        case "confirmed":
            confirmed = True
            verb = "confirmed"
        case "declined":
            confirmed = False
            verb = "declined"
        case _:
            confirmed = None
            verb = "not replied"

    def replied(current: Term) -> Term:
        proctor = proctor_in(current, proctor_id)
        seen = request.form.get("seen")
        if seen is not None and seen != replies.schedule_key(current, proctor):
            raise StaleError(f"The shifts of {proctor.name} have changed. Please look again.")
        return replies.with_reply(current, proctor, confirmed=confirmed)

    label = f"{proctor_in(term(), proctor_id).name} has {verb}"
    after = change(label, replied)
    return done(label + _describe_reply(after, after.proctor[proctor_id]))


def _describe_reply(after: Term, proctor: Proctor) -> str:
    """The end of the message about a reply, which says what is left for the office to do."""
    if replies.has_declined(after, proctor):
        return ". They keep their work until you take them off."
    if proctor.reply and not replies.has_confirmed(after, proctor):
        return " their last letter. Their work has changed since, so tell them and ask again."
    return "."


@screen.post("/proctors/<proctor_id>/take-off")
def take_off(proctor_id: str) -> Response:
    """Take a proctor off all the shifts and other work that they declined, and offer cover."""
    proctor = proctor_in(term(), proctor_id)
    declined = replies.declined_duties(term(), proctor)
    if not declined:
        raise StaleError(f"{proctor.name} has no work left that they declined.")

    def taken_off(current: Term) -> Term:
        return replies.without_declined_duties(current, proctor_in(current, proctor_id))

    change(f"Take {proctor.name} off what they declined", taken_off)
    duties = listed(map(str, declined), _MOST_NAMES_IN_A_LABEL)
    posts = [duty for duty in declined if isinstance(duty, Post)]
    return done(f"Took {proctor.name} off {duties}.", then_panel=cover_url(posts))
