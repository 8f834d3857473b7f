"""Setting and removing rates with the office's answer about back pay, and when to ask for it.

The question is about the days of closed pay periods, and not about the work that they hold at
present. So one answer also serves for the work that is entered later.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from itertools import product

from proctor_local.domain.edits.pay_settings import with_rates
from proctor_local.domain.pay.rates import (
    NO_PERSON,
    RateCard,
    first_days_without_rate,
    rate_card_for,
)
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.records import ClosedPayPeriod, PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.work.identity import Owners


def with_rates_set(term: Term, rates: Iterable[Rate], *, back_pay: bool | None) -> Term:
    """The term with these rates, each holding the office's answer about back pay.

    `back_pay` is None if there was nothing to ask, because both answers pay the same. A person's
    rate is for all their work, under whichever of their records it was done.
    """
    owners = Owners(term)
    removed = _removed_rates(term)
    answered = []
    for rate in rates:
        rate = replace(
            rate,
            back_pay=back_pay is not False,
            awaits_answer=False,
            also_for=owners.merged_into(rate.person_id),
        )
        if back_pay:
            corrected = [old for old in removed if _is_correction(rate, old)]
            rate = _overruling(rate, corrected)
        answered.append(rate)
    return with_rates(term, answered)


def is_rate_needed(term: Term, rate: Rate) -> bool:
    """Whether the rate would pay for the earliest work of some kind that has no rate at all."""
    return first_days_without_rate(with_rates(term, [rate])) != first_days_without_rate(term)


def with_rate_awaiting_answer(term: Term, rate: Rate) -> Term:
    """The term with a rate that holds for open pay, and whose back pay is still to be decided."""
    without_back_pay = with_rates_set(term, [rate], back_pay=False)
    (stored,) = (each for each in without_back_pay.settings.rates if each.key == rate.key)
    return with_rates(without_back_pay, [replace(stored, awaits_answer=True)])


def rates_awaiting_answer(term: Term) -> list[Rate]:
    """The rates that reach closed pay, and about whose back pay the office has yet to answer."""
    return [
        rate
        for rate in term.settings.rates
        if rate.awaits_answer
        and back_pay_matters(term, with_rates_set(term, [rate], back_pay=True))
    ]


def without_rate(term: Term, removed: Rate, *, back_pay: bool) -> Term:
    """The term without a rate. With `back_pay`, closed work gets any higher rate that it hid."""
    remaining = with_rates(term, without=[removed])
    if not back_pay:
        return remaining
    uncovered = [
        _overruling(rate, [removed])
        for rate in remaining.settings.rates
        if rate.back_pay and rate.hourly > removed.hourly
    ]
    return with_rates(remaining, uncovered)


def _removed_rates(term: Term) -> list[Rate]:
    """The rates that a closed pay period keeps, and that the office has since removed."""
    present = {rate.key for rate in term.settings.rates}
    removed = {}
    for closed in sorted(term.closed_weeks, key=lambda closed: closed.closing_order):
        removed.update({rate.key: rate for rate in closed.rates if rate.key not in present})
    return list(removed.values())


def _is_correction(new: Rate, removed: Rate) -> bool:
    """Whether back pay at `new` replaces `removed`: it is for the same people, or it pays more."""
    same_people = (new.person_id, new.proctor_class) == (removed.person_id, removed.proctor_class)
    return same_people or new.hourly > removed.hourly


def _overruling(rate: Rate, removed: Iterable[Rate]) -> Rate:
    """The rate, stating that it replaces those of the removed rates that could beat it."""
    rivals = [old.key for old in removed if old.key != rate.key and _may_fit_same_work(rate, old)]
    return replace(rate, overrules=tuple(dict.fromkeys([*rate.overrules, *rivals])))


def _may_fit_same_work(rate: Rate, old: Rate) -> bool:
    if rate.person_id and old.person_id != rate.person_id:
        return False
    return rate.any_role or old.any_role or rate.kind is old.kind


def back_pay_matters(without_back_pay: Term, with_back_pay: Term) -> bool:
    """Whether any work on a closed day, entered yet or not, has another rate in the two terms."""
    for closed in with_back_pay.closed_weeks:
        card_if_no = rate_card_for(without_back_pay, closed)
        card_if_yes = rate_card_for(with_back_pay, closed)
        days = _days_to_try(closed, card_if_yes) | _days_to_try(closed, card_if_no)
        people = {NO_PERSON, *card_if_yes.people, *card_if_no.people}
        for kind, day, who, proctor_class in product(PayKind, days, people, ProctorClass):
            # Other work is paid as regular work, but may take a rate that starts later.
            look_up = RateCard.find_first if kind is PayKind.REGULAR else RateCard.find
            if_no = look_up(card_if_no, kind, day, who, proctor_class)
            if_yes = look_up(card_if_yes, kind, day, who, proctor_class)
            if (if_no and if_no.hourly) != (if_yes and if_yes.hourly):
                return True
    return False


def _days_to_try(closed: ClosedPayPeriod, card: RateCard) -> set[date]:
    """A closed pay period's first day, and each of its days on which a rate starts."""
    return {closed.first, *filter(closed.covers, card.start_days)}
