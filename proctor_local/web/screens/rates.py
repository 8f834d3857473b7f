"""Setting and removing hourly rates."""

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
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.web.editing import AnswerButton, Effect, ask, change, effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, existing, fingerprint, term, term_screen
from proctor_local.web.screens import pay, pay_rules

screen = term_screen("rates")
_ANY_ROLE = "any"


def _read(form: Form) -> Rate:
    any_role, whom = form["kind"] == _ANY_ROLE, form["whom"]
    rank = ProctorClass(whom) if whom in list(ProctorClass) else None
    if whom and not rank and whom not in term().proctor:
        form.refuse("whom", "Choose one of these.")
    return Rate(
        PayKind.REGULAR if any_role else form.choice("kind", PayKind),
        form.day("starts") if form["starts"] or "whom" not in form.values else date.min,
        form.money("hourly"),
        any_role=any_role,
        proctor_class=rank,
        person_id="" if rank else whom,
    )


@screen.post("/pay/rates")
def set_rate() -> Response:
    """A program that leaves out `back_pay` isn't asked: it replaces a rate, and pays it back."""
    form = Form.posted()
    rate = _read(form)
    try:
        if "back_pay" in form.values and not form.flag("replace"):
            refuse_to_replace_rate(term(), rate)
    except RefusalError as refusal:
        form.refuse("replace", f"{refusal} Choose another day, or tick this.")
    if form.errors:
        return pay_rules.listing(form) if "whom" in form.values else pay.overview(form)

    def edited(current: Term, back_pay: bool = form["back_pay"] in ("", "yes")) -> Term:
        return with_rates(current, [replace(rate, back_pay=back_pay)])

    words = f"{rate_name(term(), rate)} to {money(rate.hourly)} {describe_start(rate.starts)}"
    if form["back_pay"] == "ask":
        kept, paid = (Effect.of(lambda t, b=b: edited(t, b)) for b in (False, True))  # type: ignore[misc]
        if kept != paid:
            return ask(
                "Is there back pay?",
                f"Setting the {words} reaches into pay that is closed.",
                "back_pay",
                AnswerButton(
                    "no", "Leave closed pay as it is", "It counts only for pay that is open.", kept
                ),
                AnswerButton(
                    "yes", "Pay the difference", "Closed pay gets an adjustment, too.", paid
                ),
            )
    change(f"Set the {words}", edited)
    return done(f"Set the {words}.{effect()}")


def _remove(rate: Rate | None) -> Response:
    if rate is None:
        return done("That rate has been removed already.")
    words = f"the {rate_name(term(), rate)} {describe_start(rate.starts)}"
    change(f"Remove {words}", lambda current: with_rates(current, without=[rate]))
    return done(f"Removed {words}.{effect()}")


@screen.post("/pay/rates/<any(regular, head, sae):kind>/<day:starts>/delete")
def delete_plain(kind: str, starts: date) -> Response:
    return _remove(rate_replaced_by(term(), Rate(PayKind(kind), starts, CENT)))


@screen.post("/pay/rates/<key>/delete")
def delete(key: str) -> Response:
    return _remove(existing({fingerprint(r): r for r in term().settings.rates}, key, "rate"))
