"""Setting and removing hourly rates.

Two forms set a rate. The one on the Payroll page is for everyone in a role. The one on the Rules
page has the further field "whom", which holds a class, a person's id, or nothing for everyone.
"""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from flask import request, url_for
from werkzeug import Response

from proctor_local.domain.edits.back_pay import (
    back_pay_matters,
    is_rate_needed,
    with_rate_awaiting_answer,
    with_rates_set,
    without_rate,
)
from proctor_local.domain.edits.pay_settings import (
    describe_start,
    rate_name,
    rate_replaced_by,
    refuse_to_replace_rate,
)
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay.lines import CENT
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.wording.style import money
from proctor_local.store import Edit
from proctor_local.web.editing import AnswerButton, Effect, change, question_panel, saved_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, existing, fingerprint, term, term_screen
from proctor_local.web.screens import pay, pay_rules

screen = term_screen("rates")

_ANSWER_IN_WORDS = {None: "", True: ", with back pay", False: ", without back pay"}


@screen.post("/pay/rates")
def set_rate() -> Response:
    """Set a rate. If it reaches the days of a closed pay period, ask about back pay first.

    A page sends "ask" in the field `back_pay`, and then any answer, "yes" or "no". It must tick
    `replace` to replace a rate for the same people, role and starting day. A program that leaves
    `back_pay` out is asked nothing: its rate replaces such a rate, and gives back pay.
    """
    form = Form.posted()
    rate = _read_rate(form)
    if "back_pay" in form.values and not form.flag("replace"):
        try:
            refuse_to_replace_rate(term(), rate)
        except RefusalError as refusal:
            form.refuse("replace", f"{refusal} Choose another day, or tick this.")
    if form.errors:
        return pay_rules.listing(form) if _is_from_rules_page(form) else pay.overview(form)

    description = _describe(rate)
    edit_for = partial(_edit_that_sets, rate)
    back_pay = None
    if _answer_matters(edit_for):
        if form["back_pay"] == "ask" and is_rate_needed(term(), rate):
            return _set_and_then_ask(rate)
        if form["back_pay"] == "ask":
            situation = f"Setting the {description} reaches into pay that is closed."
            return _ask_about_back_pay(situation, edit_for)
        back_pay = form["back_pay"] in ("", "yes")
    label = f"Set the {description}{_ANSWER_IN_WORDS[back_pay]}"
    change(label, edit_for(back_pay))
    return done(f"{label}.{saved_effect()}")


def _describe(rate: Rate) -> str:
    return f"{rate_name(term(), rate)} to {money(rate.hourly)} {describe_start(rate.starts)}"


def _edit_that_sets(rate: Rate, back_pay: bool | None) -> Edit:
    return lambda current: with_rates_set(current, [rate], back_pay=back_pay)


def _set_and_then_ask(rate: Rate) -> Response:
    """Set a rate that open pay can't do without, and open the question about its back pay."""
    label = f"Set the {_describe(rate)}"
    change(label, lambda current: with_rate_awaiting_answer(current, rate))
    question = url_for("rates.ask", rate=fingerprint(rate.key))
    return done(f"{label}. Back pay is still to be decided.{saved_effect()}", then_panel=question)


@screen.get("/pay/rates")
def ask() -> Response:
    """Ask about back pay for a rate that is set. The argument `rate` is its key's fingerprint."""
    rates = {fingerprint(rate.key): rate for rate in term().settings.rates}
    rate = existing(rates, request.args.get("rate", ""), "rate")
    return _ask_about_back_pay(
        f"You set the {_describe(rate)}, which reaches into pay that is closed.",
        partial(_edit_that_sets, rate),
        whom=rate.person_id or rate.proctor_class or "",
        kind=pay_rules.ANY_ROLE if rate.any_role else rate.kind,
        hourly=rate.hourly,
        starts="" if rate.starts == date.min else rate.starts,
    )


def _is_from_rules_page(form: Form) -> bool:
    return "whom" in form.values


def _read_rate(form: Form) -> Rate:
    any_role = form["kind"] == pay_rules.ANY_ROLE
    kind = PayKind.REGULAR if any_role else form.choice("kind", PayKind)
    # Only the Rules page lets the date be left empty, for a rate that has always held.
    has_always_held = _is_from_rules_page(form) and not form["starts"]
    starts = date.min if has_always_held else form.day("starts")
    rate = Rate(kind, starts, form.money("hourly"), any_role=any_role)
    whom = form["whom"]
    if whom in list(ProctorClass):
        return replace(rate, proctor_class=ProctorClass(whom))
    if whom and whom not in term().proctor:
        form.refuse("whom", "Choose one of these.")
    return replace(rate, person_id=whom)


def _answer_matters(edit_for: Callable[[bool], Edit]) -> bool:
    """Whether the edits for the two answers about back pay could pay closed work differently."""
    return back_pay_matters(edit_for(False)(term()), edit_for(True)(term()))


def _ask_about_back_pay(
    situation: str, edit_for: Callable[[bool], Edit], **fields: object
) -> Response:
    if_no = Effect.of(edit_for(False))
    if_yes = Effect.of(edit_for(True))
    return question_panel(
        "Is there back pay?",
        f"{situation} Your answer also holds for work on closed days that is entered later.",
        "back_pay",
        AnswerButton(
            "no", "Leave closed pay as it is", "It counts only for pay that is open.", if_no
        ),
        AnswerButton("yes", "Pay the difference", "Closed pay gets an adjustment, too.", if_yes),
        **fields,
    )


@screen.post("/pay/rates/<key>/delete")
def delete(key: str) -> Response:
    """Remove the rate whose fingerprint is `key`."""
    rates = {fingerprint(rate): rate for rate in term().settings.rates}
    return _remove(existing(rates, key, "rate"))


@screen.post("/pay/rates/<any(regular, head, sae):kind>/<day:starts>/delete")
def delete_plain(kind: str, starts: date) -> Response:
    """Remove everyone's rate for a kind of shift that starts on this day.

    No page links here. The address is kept for programs that use it.
    """
    # Any amount will do, as a rate replaces one for the same people, role and starting day.
    rate = rate_replaced_by(term(), Rate(PayKind(kind), starts, CENT))
    if rate is None:
        return done("That rate has been removed already.")
    return _remove(rate)


def _remove(rate: Rate) -> Response:
    """Remove a rate. If a higher rate then reaches closed pay, a page is asked about back pay."""
    description = f"the {rate_name(term(), rate)} {describe_start(rate.starts)}"

    def edit_for(back_pay: bool) -> Edit:
        return lambda current: without_rate(current, rate, back_pay=back_pay)

    answer = request.form.get("back_pay")
    back_pay = None
    if _answer_matters(edit_for):
        if answer == "ask":
            situation = f"Without {description}, a higher rate reaches into pay that is closed."
            return _ask_about_back_pay(situation, edit_for)
        back_pay = answer == "yes"
    description += _ANSWER_IN_WORDS[back_pay]
    change(f"Remove {description}", edit_for(bool(back_pay)))
    return done(f"Removed {description}.{saved_effect()}")
