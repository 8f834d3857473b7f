"""Changing a term from a page. What would cost someone money or a shift is asked about first."""

from dataclasses import dataclass, field
from typing import NamedTuple

from flask import g, request
from werkzeug import Response

from proctor_local.domain.edits.other_work import shifts_blocked_by_other_work
from proctor_local.domain.edits.shift_changes import ShiftChange, shift_changes
from proctor_local.domain.pay.effects import PayChange, pay_changes
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import listed
from proctor_local.domain.work.recording import restore_worked_seats
from proctor_local.store import Edit
from proctor_local.web.pages import fingerprint, from_htmx, page, panel, swapping, term
from proctor_local.web.state import store


@dataclass(frozen=True)
class Effect:
    pay: list[PayChange]
    """For work that is done already."""
    lost: list[ShiftChange]
    clashing: list[tuple[Proctor, Post]] = field(default_factory=list)

    @classmethod
    def between(cls, before: Term, after: Term) -> "Effect":
        pay = [c for c in pay_changes(before, after, so_far=True) if c.before is not None]
        if before.other_work != after.other_work:
            known = shifts_blocked_by_other_work(before)
            return cls(
                pay,
                [],
                [clash for clash in shifts_blocked_by_other_work(after) if clash not in known],
            )
        if (before.posts, before.settings) == (after.posts, after.settings):
            return cls(pay, [])  # Any shift that goes is what the edit is about.
        lost = (change for change in shift_changes(before, after) if not change.now)
        return cls(pay, [c for c in lost if c.was and not before.has_begun(c.was.start)])

    @classmethod
    def of(cls, edit: Edit) -> "Effect":
        return cls.between(*store().preview(term().id, edit))

    def __bool__(self) -> bool:
        return bool(self.pay or self.lost or self.clashing)

    @property
    def seen(self) -> str:
        """A form that showed the effect sends this, and isn't asked again."""
        shifts = [(c.proctor, c.was) for c in self.lost] + self.clashing
        return fingerprint(self.pay, [(who.id, post and post.id) for who, post in shifts])

    def __str__(self) -> str:
        names = listed(dict.fromkeys(change.proctor.name for change in self.lost))
        return f" {names} lost a shift." * bool(names) + (
            f" Pay: {listed(map(str, self.pay), 4)}." if self.pay else ""
        )


class UnseenEffectError(Exception):
    def __init__(self, label: str, effect: Effect) -> None:
        self.label, self.effect = label, effect

    def show(self) -> Response:
        return panel("confirm.html", label=self.label, effect=self.effect)


def change(label: str, edit: Edit, *, ask: bool = True) -> Term:
    """Only a page is asked; a program that posts a change means it. `effect()` then tells of it."""

    def checked(old: Term) -> Term:
        new = restore_worked_seats(old, edit(old).at(old.as_of))
        g.effect = found = Effect.between(old, new)
        if ask and found and from_htmx() and request.form.get("effect_seen") != found.seen:
            raise UnseenEffectError(label, found)
        return new

    g.term = store().change(term().id, label, checked)
    return term()


def effect() -> Effect:
    latest: Effect = g.effect
    return latest


class AnswerButton(NamedTuple):
    value: str
    label: str
    words: str
    effect: Effect


def ask(
    title: str, situation: str, name: str, *answers: AnswerButton, **values: object
) -> Response:
    """The answer sends the request again, with its value in the field `name`."""
    shown = {"title": title, "situation": situation, "name": name}
    return panel("question.html", answers=answers, values=values, **shown)


def wants_effect() -> bool:
    """A form asks, as it is typed in, what saving it would do."""
    return request.method == "GET" and "effect" in request.args


def shown_effect(found: Effect | None, **context: object) -> Response:
    return swapping(page("parts/effect.html", effect=found, **context), "effect")
