"""The page of the office's rules of pay, which also lists the rates for a class or a person.

A rule has no id, so its key in an address is its fingerprint.
"""

import re
from datetime import date, time
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from flask import request
from werkzeug import Response

from proctor_local.domain.edits.pay_settings import (
    describe_start,
    is_for_everyone_in_one_role,
    rate_name,
    with_pay_rule,
    without_pay_rule,
)
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.outlook.pay_advice import day_after_closed_pay
from proctor_local.domain.pay_rules import DEFINITIONS, PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.people import HOURS_IN_A_WEEK
from proctor_local.domain.posts import Role
from proctor_local.domain.records import Rate
from proctor_local.domain.term import Term
from proctor_local.store import Edit
from proctor_local.web.editing import (
    Effect,
    change,
    is_opening_form,
    saved_effect,
    show_preview,
    wants_preview,
)
from proctor_local.web.forms import WHOLE_FORM, Form
from proctor_local.web.pages import done, existing, fingerprint, page, panel, term, term_screen

screen = term_screen("pay_rules")

ANY_ROLE = "any"
"""The value of a rate form's field "kind" for a rate that holds in every role."""

_MOST_PERCENT = 1000
_MOST_MINUTES = 12 * 60
# A minimum paid time from 1 to this many minutes was surely meant as hours.
_MOST_MINUTES_MEANT_AS_HOURS = 12
_BLANK_HOLIDAY_FIELDS = 3
_USUAL_EVENING_START = time(18)


class _NamedRate(NamedTuple):
    name: str
    rate: Rate


@screen.get("/pay/rules")
def listing(form: Form | None = None) -> Response:
    """Show the rules by kind, and the `_special_rates`. `form` is a refused rate's form."""
    rules_by_kind = {
        kind: [rule for rule in term().settings.pay_rules if rule.kind is kind]
        for kind in DEFINITIONS
    }
    return page(
        "pay_rules.html",
        definitions=DEFINITIONS,
        rules_by_kind=rules_by_kind,
        special_rates=_special_rates(),
        form=form or Form({"kind": ANY_ROLE, "starts": day_after_closed_pay(term())}),
    )


def _special_rates() -> list[_NamedRate]:
    """The rates for a class, for one person or for any role, in the order of their names."""
    rates = [
        _NamedRate(rate_name(term(), rate), rate)
        for rate in term().settings.rates
        if not is_for_everyone_in_one_role(rate)
    ]
    return sorted(rates, key=lambda named: named.name.lower())


@screen.route("/pay/rules/<key>", methods=["GET", "POST"])
def edit(key: str) -> Response:
    """Show a rule's form, preview the form's effect, or save the form.

    The key is a kind of rule, to add a rule of that kind, or else the key of the rule to change.
    """
    old = None if key in DEFINITIONS else _rule_with_key(key)
    kind = old.kind if old else RuleKind(key)
    show = partial(_show_form, key=key, kind=kind, old=old)
    if is_opening_form():
        return show(_as_form(old) if old else _new_rule_form())
    form = Form(request.values)
    rule = _read_rule(form, kind)

    def edited(current: Term) -> Term:
        return with_pay_rule(current, rule, instead_of=old)

    if not form.errors:
        _put_refusal_in_form(form, edited)
    if wants_preview():
        return show_preview(None if form.errors else Effect.of(edited))
    if form.errors:
        return show(form)
    change(f"Set the rule: {rule}, {describe_start(rule.starts)}", edited)
    return done(f"{rule}, {describe_start(rule.starts)}.{saved_effect()}")


@screen.post("/pay/rules/<key>/delete")
def delete(key: str) -> Response:
    rule = _rule_with_key(key)
    change(f"Remove the rule: {rule}", lambda current: without_pay_rule(current, rule))
    return done(f"Removed the rule.{saved_effect()}")


def _put_refusal_in_form(form: Form, edited: Edit) -> None:
    """Try the edit without storing it. If the edit is refused, the form gets the reason."""
    try:
        edited(term())
    except RefusalError as refusal:
        form.refuse(WHOLE_FORM, str(refusal))


def _rule_with_key(key: str) -> PayRule:
    return existing({fingerprint(rule): rule for rule in term().settings.pay_rules}, key, "rule")


def _show_form(form: Form, key: str, kind: RuleKind, old: PayRule | None) -> Response:
    form.prefix = "rule"  # The page behind the panel has a field "starts" too.
    filled = [int(name.removeprefix("day-")) for name in _filled_day_fields(form)]
    return panel(
        "pay_rule.html",
        form=form,
        key=key,
        kind=kind,
        old=old,
        definition=DEFINITIONS[kind],
        holiday_fields=max(filled, default=-1) + 1 + _BLANK_HOLIDAY_FIELDS,
    )


def _new_rule_form() -> Form:
    return Form({"starts": day_after_closed_pay(term()), "after": _USUAL_EVENING_START})


def _as_form(rule: PayRule) -> Form:
    values: dict[str, object] = {
        "starts": None if rule.starts == date.min else rule.starts,
        "percent": f"{rule.percent.normalize():f}",
        "minutes": rule.minutes,
        "hours": rule.minutes / 60,
        "role": rule.role,
        "after": rule.after,
        "span": rule.span,
    }
    for number, day in enumerate(rule.days):
        values[f"day-{number}"] = day
    return Form(values)


def _read_rule(form: Form, kind: RuleKind) -> PayRule:
    """The rule that the form describes. Of a rule's fields, only those its kind uses are read."""
    used = DEFINITIONS[kind].figures
    figures: dict[str, Any] = {}
    if "percent" in used:
        figures["percent"] = _read_percent(form)
    if "minutes" in used:
        figures["minutes"] = _read_minutes(form, kind)
    if "role" in used:
        figures["role"] = form.optional_choice("role", Role)
    if "after" in used:
        figures["after"] = form.clock("after")
    if "span" in used:
        figures["span"] = form.choice("span", PayPeriodLength)
    if "days" in used:
        figures["days"] = _read_days(form, kind)
    starts = form.day("starts") if form["starts"] else date.min
    return PayRule(kind, starts, **figures)


def _read_percent(form: Form) -> Decimal:
    form.values["percent"] = form["percent"].replace("%", "")
    if form["percent"].strip().startswith(("-", "\N{MINUS SIGN}")):
        form.refuse("percent", "A percentage can't be negative.")
    return form.decimal("percent", _MOST_PERCENT, places=4)


def _read_minutes(form: Form, kind: RuleKind) -> int:
    """The rule's minutes. For overtime, they are typed as hours a week.

    A very small number is refused as probably meant in hours, except for the time after an exam.
    """
    if kind is RuleKind.OVERTIME:
        return round(form.decimal("hours", HOURS_IN_A_WEEK) * 60)
    number = form.whole("minutes", 0, _MOST_MINUTES)
    if kind is not RuleKind.TIME_AFTER and 0 < number <= _MOST_MINUTES_MEANT_AS_HOURS:
        form.refuse("minutes", f"This is in minutes. For {number} hours, write {number * 60}.")
    return number


def _read_days(form: Form, kind: RuleKind) -> tuple[date, ...]:
    """The dates in the fields "day-0", "day-1" and so on, in order.

    They are public holidays. The rule for the length of a pay period has a date only if that length
    is a fortnight: a day on which a fortnight starts.
    """
    if kind is RuleKind.PERIOD and form["span"] != PayPeriodLength.FORTNIGHT:
        return ()
    return tuple(sorted({form.day(name) for name in _filled_day_fields(form)}))


def _filled_day_fields(form: Form) -> list[str]:
    return [name for name in form.values if re.fullmatch(r"day-\d{1,4}", name) and form[name]]
