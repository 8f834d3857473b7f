"""Setting and removing rates and rules. One that makes no sense is refused."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.pay_rules import PayPeriodLength, PayRule, RuleKind
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import long_day, money
from proctor_local.domain.work.register import former_proctors


def describe_start(starts: date) -> str:
    return "from the start" if starts == date.min else f"from {long_day(starts)}"


def is_for_everyone_in_one_role(rate: Rate) -> bool:
    return not (rate.any_role or rate.proctor_class or rate.person_id)


def rate_name(term: Term, rate: Rate) -> str:
    if is_for_everyone_in_one_role(rate):
        return f"{rate.kind.label} rate"
    whom = f"{rate.proctor_class} proctors" if rate.proctor_class else "everyone"
    if rate.person_id:
        people = (p for p in (*term.proctors, *former_proctors(term)) if p.id == rate.person_id)
        whom = next(map(term.name_of, people), "someone who was deleted")
    return f"{'hourly' if rate.any_role else rate.kind.label} rate for {whom}"


def rate_replaced_by(term: Term, rate: Rate) -> Rate | None:
    alike = (r for r in term.settings.rates if (r.case, r.starts) == (rate.case, rate.starts))
    return next(alike, None)


def refuse_to_replace_rate(term: Term, rate: Rate) -> None:
    if (rival := rate_replaced_by(term, rate)) and rival.hourly != rate.hourly:
        name = rate_name(term, rate)
        raise RefusalError(
            f"The {name} is already {money(rival.hourly)} {describe_start(rate.starts)}."
        )


def with_rates(term: Term, new: Iterable[Rate] = (), without: Iterable[Rate | None] = ()) -> Term:
    """A new rate replaces one for the same case and day."""
    gone = set(without)
    kept = {(r.case, r.starts): r for r in (*term.settings.rates, *new) if r not in gone}
    rates = sorted(kept.values(), key=_rate_order)
    return term.with_settings(replace(term.settings, rates=tuple(rates)))


def _rate_order(rate: Rate) -> tuple[object, ...]:
    whose = rate.person_id, rate.proctor_class.rank if rate.proctor_class else -1
    return *whose, not rate.any_role, list(PayKind).index(rate.kind), rate.starts


def with_rule(term: Term, rule: PayRule, instead_of: PayRule | None = None) -> Term:
    others = [other for other in term.settings.pay_rules if other != instead_of]
    if rule.percent < 0 or rule.minutes < 0:
        raise RefusalError("A rule can't take pay away, so its figures can't be negative.")
    if rule.kind is RuleKind.HOLIDAY and rule.percent and not rule.days:
        raise RefusalError("Name at least one public holiday.")
    if rule.kind is RuleKind.OVERTIME and rule.percent and not rule.minutes:
        raise RefusalError("Say after how many hours a week overtime starts.")
    if rule.kind is RuleKind.PERIOD and rule.span is PayPeriodLength.FORTNIGHT and not rule.days:
        raise RefusalError("Name a day on which a fortnight starts.")
    if rival := next((o for o in others if (o.case, o.starts) == (rule.case, rule.starts)), None):
        raise RefusalError(
            f"There is already a rule for this {describe_start(rule.starts)}: {rival}. "
            "Change that one, or give this one a later date."
        )
    return _with_rules(term, [*others, rule])


def without_rule(term: Term, rule: PayRule) -> Term:
    return _with_rules(term, (other for other in term.settings.pay_rules if other != rule))


def _with_rules(term: Term, rules: Iterable[PayRule]) -> Term:
    in_order = sorted(rules, key=lambda r: (list(RuleKind).index(r.kind), r.role or "", r.starts))
    return term.with_settings(replace(term.settings, pay_rules=tuple(in_order)))
