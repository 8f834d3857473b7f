"""Setting and removing hourly rates.

Two forms set a rate. The one on the Payroll page is for everyone in a role. The one on the Rules
page has the further field "whom", which holds a class, a person's id, or nothing for everyone.
"""

from dataclasses import replace
from datetime import date

from werkzeug import Response

from proctor_local.domain.edits.pay_settings import (
    describe_start,
    rate_name,
    rate_replaced_by,
    refuse_to_replace_rate,
    with_rates,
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


@screen.post("/pay/rates")
def set_rate() -> Response:
    """Set a rate. If back pay for closed pay periods would make a difference, ask first.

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

    description = f"{rate_name(term(), rate)} to {money(rate.hourly)} {describe_start(rate.starts)}"
    if form["back_pay"] == "ask":
        without_back_pay = Effect.of(_edit_that_sets(rate, back_pay=False))
        with_back_pay = Effect.of(_edit_that_sets(rate, back_pay=True))
        if without_back_pay != with_back_pay:
            return _ask_about_back_pay(description, without_back_pay, with_back_pay)
    back_pay = form["back_pay"] in ("", "yes")
    change(f"Set the {description}", _edit_that_sets(rate, back_pay=back_pay))
    return done(f"Set the {description}.{saved_effect()}")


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


def _edit_that_sets(rate: Rate, *, back_pay: bool) -> Edit:
    return lambda current: with_rates(current, [replace(rate, back_pay=back_pay)])


def _ask_about_back_pay(description: str, if_no: Effect, if_yes: Effect) -> Response:
    return question_panel(
        "Is there back pay?",
        f"Setting the {description} reaches into pay that is closed.",
        "back_pay",
        AnswerButton(
            "no", "Leave closed pay as it is", "It counts only for pay that is open.", if_no
        ),
        AnswerButton("yes", "Pay the difference", "Closed pay gets an adjustment, too.", if_yes),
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
    description = f"the {rate_name(term(), rate)} {describe_start(rate.starts)}"
    change(f"Remove {description}", lambda current: with_rates(current, without=[rate]))
    return done(f"Removed {description}.{saved_effect()}")
