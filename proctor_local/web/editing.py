"""Changing a term from a page, and showing the change's side effects first.

A side effect is a change to the pay for work already done, a shift that is lost, or a rule that
other work or a pay rule comes to break. The office sees side effects in one of two ways: in a
preview that a form fetches as it is filled in, or in a panel that asks before the change is saved.
"""

from typing import NamedTuple

from flask import g, request
from werkzeug import Response

from proctor_local.domain.edits.side_effects import SideEffects
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import restore_worked_seats
from proctor_local.store import Edit
from proctor_local.web.pages import fingerprint, from_htmx, page, panel, swap_only, term
from proctor_local.web.state import store


class Effect(SideEffects):
    """An edit's side effects on pay and shifts, as a page shows them and a form confirms them."""

    @classmethod
    def of(cls, edit: Edit) -> "Effect":
        """The side effects that an edit would have on the request's term. Nothing is saved."""
        before, after = store().preview(term().id, edit)
        return cls.between(before, after)

    @property
    def seen(self) -> str:
        """A fingerprint of these effects. A form that showed them sends it as `effect_seen`."""
        lost_ids = [(proctor.id, duty.id) for proctor, duty in self.lost]
        return fingerprint(self.pay, lost_ids, self.broken_rules)


class UnseenEffectError(Exception):
    """An edit was held back, because it has side effects that the page has not shown."""

    def __init__(self, label: str, effect: Effect) -> None:
        self.label = label
        self.effect = effect

    def show(self) -> Response:
        """The panel that shows the side effects and asks whether to go ahead."""
        return panel("confirm.html", label=self.label, effect=self.effect)


def change(label: str, edit: Edit, *, ask: bool = True) -> Term:
    """Apply an edit to the request's term, save it as the history step `label`, and give the term.

    If `ask` is true and the edit has side effects that the page has not shown, nothing is saved
    and `UnseenEffectError` is raised. Only requests from htmx are held back in that way: a program
    that posts a change is taken to mean it. Afterwards `saved_effect()` gives the side effects.
    """

    def checked_edit(old: Term) -> Term:
        new = restore_worked_seats(old, edit(old).at(old.as_of))
        side_effects = Effect.between(old, new)
        g.effect = side_effects
        if ask and _needs_confirming(side_effects):
            raise UnseenEffectError(label, side_effects)
        return new

    g.term = store().change(term().id, label, checked_edit)
    return term()


def _needs_confirming(side_effects: Effect) -> bool:
    if not side_effects or not from_htmx():
        return False
    return request.form.get("effect_seen") != side_effects.seen


def saved_effect() -> Effect:
    """The side effects of this request's latest `change`. As text, they can end a message."""
    latest: Effect = g.effect
    return latest


class AnswerButton(NamedTuple):
    """One of the answers that a `question_panel` offers."""

    value: str
    """What the button sends."""
    label: str
    words: str
    """The explanation that stands above the button."""
    effect: Effect
    """The side effects of giving this answer."""


def question_panel(
    title: str, situation: str, name: str, *answers: AnswerButton, **values: object
) -> Response:
    """A panel that describes a situation and offers a button for each answer.

    A button sends the current request's form again, with the button's value in the field `name`
    and with `values` as further fields.
    """
    return panel(
        "question.html", title=title, situation=situation, name=name, answers=answers, values=values
    )


def wants_preview() -> bool:
    """Whether this request is a form asking, as it is filled in, what saving would do."""
    return request.method == "GET" and "effect" in request.args


def is_opening_form() -> bool:
    """Whether this request asks for a form to fill in, rather than to preview or to save it."""
    return request.method != "POST" and not wants_preview()


def show_preview(found: Effect | None, **context: object) -> Response:
    """Answer a request that `wants_preview` with the part of the form that shows side effects.

    `found` is None if the effects can't be worked out, as when the form has errors. `context` may
    hold a `note`, which is shown as a warning, and `facts`, a list of sentences.
    """
    return swap_only(page("parts/effect.html", effect=found, **context), "effect")
