"""Naming, setting and removing a term's hourly rates and pay rules.

The `case` of a rate or rule is what it applies to. A term has at most one rate, and one rule, for
each case and starting day.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import long_day, money
from proctor_local.domain.work.identity import Owners
from proctor_local.domain.work.register import former_proctors


def describe_start(starts: date) -> str:
    """When a rate or rule starts, as words that begin with "from". `date.min` is "the start"."""
    return "from the start" if starts == date.min else f"from {long_day(starts)}"


def is_for_everyone_in_one_role(rate: Rate) -> bool:
    """Whether a rate is for a single role, and not limited to a class or a person."""
    return not (rate.any_role or rate.proctor_class or rate.person_id)


def rate_name(term: Term, rate: Rate) -> str:
    """What to call a rate in a sentence, such as "Head rate" or "hourly rate for Ann"."""
    if is_for_everyone_in_one_role(rate):
        return f"{rate.kind.label} rate"
    kind = "hourly" if rate.any_role else rate.kind.label
    return f"{kind} rate for {_describe_recipients(term, rate)}"


def _describe_recipients(term: Term, rate: Rate) -> str:
    if rate.person_id:
        if proctor := term.proctor.get(rate.person_id):
            return term.name_of(proctor)
        if owner := term.proctor.get(Owners(term).of(rate.person_id)):
            return f"the work that {term.name_of(owner)} did under a merged record"
        for former in former_proctors(term):
            if former.id == rate.person_id:
                return term.name_of(former)
        return "someone who was deleted"
    if rate.proctor_class:
        return f"{rate.proctor_class} proctors"
    return "everyone"


def rate_replaced_by(term: Term, rate: Rate) -> Rate | None:
    """The term's rate for the same case and starting day as `rate`, if there is one."""
    for existing in term.settings.rates:
        if existing.case == rate.case and existing.starts == rate.starts:
            return existing
    return None


def refuse_to_replace_rate(term: Term, rate: Rate) -> None:
    """Raises `RefusalError` if `rate` would replace a rate with a different amount."""
    existing = rate_replaced_by(term, rate)
    if existing and existing.hourly != rate.hourly:
        name = rate_name(term, rate)
        raise RefusalError(
            f"The {name} is already {money(existing.hourly)} {describe_start(rate.starts)}."
        )


def with_rates(term: Term, new: Iterable[Rate] = (), without: Iterable[Rate] = ()) -> Term:
    """The term with the `new` rates, and with none of the rates in `without`.

    A new rate replaces any rate for the same case and starting day.
    """
    removed = set(without)
    by_case_and_start = {
        (rate.case, rate.starts): rate
        for rate in (*term.settings.rates, *new)
        if rate not in removed
    }
    rates = sorted(by_case_and_start.values(), key=_rate_order)
    return term.with_settings(replace(term.settings, rates=tuple(rates)))


def _rate_order(rate: Rate) -> tuple[object, ...]:
    """A sort key: rates for everyone, then for a class, then for a person; each by role and day."""
    class_rank = rate.proctor_class.rank if rate.proctor_class else -1
    kind_rank = list(PayKind).index(rate.kind)
    return rate.person_id, class_rank, not rate.any_role, kind_rank, rate.starts


def with_pay_rule(term: Term, rule: PayRule, instead_of: PayRule | None = None) -> Term:
    """The term with a pay rule added, or put in place of the rule `instead_of`.

    Raises `RefusalError` if the rule has a negative figure, lacks a day or a number of hours that
    it needs, or has the case and starting day of another rule.
    """
    _refuse_senseless_rule(rule)
    others = [other for other in term.settings.pay_rules if other != instead_of]
    for other in others:
        if other.case == rule.case and other.starts == rule.starts:
            raise RefusalError(
                f"There is already a rule for this {describe_start(rule.starts)}: {other}. "
                "Change that one, or give this one a later date."
            )
    return _with_rules(term, [*others, rule])


def _refuse_senseless_rule(rule: PayRule) -> None:
    if rule.percent < 0 or rule.minutes < 0:
        raise RefusalError("A rule can't take pay away, so its figures can't be negative.")
    if rule.kind is RuleKind.HOLIDAY and rule.percent and not rule.days:
        raise RefusalError("Name at least one public holiday.")
    if rule.kind is RuleKind.OVERTIME and rule.percent and not rule.minutes:
        raise RefusalError("Say after how many hours a week overtime starts.")
    if rule.kind is RuleKind.PERIOD and rule.span is PayPeriodLength.FORTNIGHT and not rule.days:
        raise RefusalError("Name a day on which a fortnight starts.")


def without_pay_rule(term: Term, rule: PayRule) -> Term:
    """The term without this pay rule."""
    return _with_rules(term, (other for other in term.settings.pay_rules if other != rule))


def _with_rules(term: Term, rules: Iterable[PayRule]) -> Term:
    in_order = tuple(sorted(rules, key=_rule_order))
    return term.with_settings(replace(term.settings, pay_rules=in_order))


def _rule_order(rule: PayRule) -> tuple[object, ...]:
    return list(RuleKind).index(rule.kind), rule.role or "", rule.starts
