"""The office's rules of pay, and its rates for a class or a person."""

import re
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

from flask import request
from werkzeug import Response

from proctor_local.domain.edits.pay_settings import (
    describe_start,
    is_for_everyone_in_one_role,
    with_rule,
    without_rule,
)
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay_rules import DEFINITIONS, PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.posts import Role
from proctor_local.domain.term import Term
from proctor_local.web.editing import Effect, change, effect, shown_effect, wants_effect
from proctor_local.web.forms import Form
from proctor_local.web.pages import done, existing, fingerprint, page, panel, term, term_screen

screen = term_screen("pay_rules")
_MOST_PERCENT, _HOURS_A_WEEK, _MOST_MINUTES = 1000, 168, 720
_MOST_HOLIDAYS = 30


def _first_open_day() -> date | None:
    closed = max((week.last for week in term().closed_weeks), default=None)
    return closed and closed + timedelta(days=1)


@screen.get("/pay/rules")
def listing(form: Form | None = None) -> Response:
    settings = term().settings
    return page(
        "pay_rules.html",
        definitions=DEFINITIONS,
        rules={kind: [r for r in settings.pay_rules if r.kind is kind] for kind in DEFINITIONS},
        rates=[rate for rate in settings.rates if not is_for_everyone_in_one_role(rate)],
        form=form or Form({"kind": "any", "starts": _first_open_day()}),
    )


def _rule(key: str) -> PayRule:
    return existing({fingerprint(rule): rule for rule in term().settings.pay_rules}, key, "rule")


def _as_form(rule: PayRule) -> Form:
    return Form(
        {
            "starts": None if rule.starts == date.min else rule.starts,
            "percent": f"{rule.percent.normalize():f}",
            "minutes": rule.minutes,
            "hours": rule.minutes / 60,
            "role": rule.role,
            "after": rule.after,
            "span": rule.span,
            **{f"day-{number}": day for number, day in enumerate(rule.days)},
        }
    )


def _days(form: Form) -> tuple[date, ...]:
    filled = (name for name in form.values if re.fullmatch(r"day-\d+", name) and form[name])
    return tuple(sorted(set(map(form.day, filled))))[:_MOST_HOLIDAYS]


def _read(form: Form, kind: RuleKind) -> PayRule:
    def minutes() -> int:
        if kind is RuleKind.OVERTIME:
            return round(form.decimal("hours", _HOURS_A_WEEK) * 60)
        number = form.whole("minutes", 0, _MOST_MINUTES)
        if kind is not RuleKind.TIME_AFTER and 0 < number <= 12:
            form.refuse("minutes", f"This is in minutes. For {number} hours, write {number * 60}.")
        return number

    def percent() -> Decimal:
        form.values["percent"] = form["percent"].replace("%", "")
        if form["percent"].strip().startswith(("-", "−")):
            form.refuse("percent", "A percentage can't be negative.")
        return form.decimal("percent", _MOST_PERCENT, places=4)

    counts_days = kind is not RuleKind.PERIOD or form["span"] == PayPeriodLength.FORTNIGHT
    readers: dict[str, Any] = {
        "percent": percent,
        "minutes": minutes,
        "role": lambda: form.optional_choice("role", Role),
        "after": lambda: form.clock("after"),
        "span": lambda: form.choice("span", PayPeriodLength),
        "days": lambda: _days(form) if counts_days else (),
    }
    figures = {name: readers[name]() for name in DEFINITIONS[kind].figures}
    return PayRule(kind, form.day("starts") if form["starts"] else date.min, **figures)


@screen.route("/pay/rules/<key>", methods=["GET", "POST"])
def edit(key: str) -> Response:
    """The key is a kind of rule, for a new one, or else names the rule to change."""
    old = None if key in DEFINITIONS else _rule(key)
    kind = old.kind if old else RuleKind(key)

    def show(form: Form) -> Response:
        form.prefix = "rule"
        days = sum(bool(form[f"day-{number}"]) for number in range(_MOST_HOLIDAYS))
        return panel(
            "pay_rule.html",
            form=form,
            key=key,
            kind=kind,
            old=old,
            about=DEFINITIONS[kind],
            days=days,
        )

    if request.method != "POST" and not wants_effect():
        blank = {"starts": _first_open_day(), "after": time(18), "day-0": None}
        return show(_as_form(old) if old else Form(blank))
    form = Form(request.values)
    rule = _read(form, kind)

    def edited(current: Term) -> Term:
        return with_rule(current, rule, old)

    try:
        edited(term())
    except RefusalError as refusal:
        if not form.errors:
            form.refuse("", str(refusal))
    if wants_effect():
        return shown_effect(None if form.errors else Effect.of(edited))
    if form.errors:
        return show(form)
    change(f"Set the rule: {rule}, {describe_start(rule.starts)}", edited)
    return done(f"{rule}, {describe_start(rule.starts)}.{effect()}")


@screen.post("/pay/rules/<key>/delete")
def delete(key: str) -> Response:
    rule = _rule(key)
    change(f"Remove the rule: {rule}", lambda current: without_rule(current, rule))
    return done(f"Removed the rule.{effect()}")
