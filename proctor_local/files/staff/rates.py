"""A staff list's column of hourly rates."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from proctor_local.domain.edits.pay_settings import describe_start, with_rates
from proctor_local.domain.pay.lines import to_the_cent
from proctor_local.domain.pay.rates import RateCard
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import register
from proctor_local.files.cells.values import is_blank
from proctor_local.files.report import ReadingReport, ValueFault

_CURRENCY = r"(?:[^\w\s.,%/+−()-]|[A-Z]{3}|[A-Z]{1,2}\$|kr\.?|zł)?"
_RATE = re.compile(
    rf"{_CURRENCY} ?(\d{{1,7}})(?:[.,](\d+))? ?{_CURRENCY}(?: ?(?:/|per|an?) ?(?:h|hr|hour)\.?)?"
)


def read_rate(cell: str) -> Decimal | None:
    if is_blank(cell):
        return None
    if not (found := _RATE.fullmatch(cell)):
        raise ValueFault("is not an hourly rate, such as 17.20")
    rate = Decimal(f"{found[1]}.{found[2] or 0}")
    if len(found[2] or "") == 3 or abs(rate - to_the_cent(rate)) > Decimal("0.000001"):
        raise ValueFault("has more than two decimals")
    if not rate:
        raise ValueFault("is no pay at all; leave it empty for the usual rate")
    return to_the_cent(rate)


def own_rates(term: Term) -> dict[str, Decimal]:
    """Each person's latest rate of their own for regular shifts."""
    card = RateCard(rate for rate in term.settings.rates if rate.person_id)
    found = {who: card.find(PayKind.REGULAR, date.max, who, None) for who in term.proctor}
    return {who: rate.hourly for who, rate in found.items() if rate}


def with_listed_rates(term: Term, listed: Mapping[str, Decimal], report: ReadingReport) -> Term:
    """Work already done keeps its rate unless the office says otherwise; closed pay, always."""
    known = own_rates(term)
    if not (new := {who: rate for who, rate in listed.items() if known.get(who) != rate}):
        return term
    roles = {
        "regular": "For regular and float shifts only",
        "any": "For every role, head and SAE too",
    }
    by_role = any(r.kind is not PayKind.REGULAR and not r.any_role for r in term.settings.rates)
    question = "Which shifts are the file's hourly rates for?"
    any_role = report.ask("rate-roles", question, roles, "regular" if by_role else "any") == "any"
    card = RateCard(term.settings.rates)
    priced = [e.day for e in register(term) if term.has_begun(e.exam.start) and card.of(e)]
    starts = max(term.now.date(), max(priced) + timedelta(days=1)) if priced else date.min
    options = {
        "now": "F" + describe_start(starts)[1:],
        "start": "For all work that isn't closed yet",
    }
    if priced and report.ask("rate-from", "When do they apply?", options, "now") == "start":
        starts = date.min
    superseded = [r for r in term.settings.rates if r.person_id in new and r.starts >= starts]
    rates = (
        Rate(PayKind.REGULAR, starts, hourly, any_role=any_role, person_id=who, back_pay=False)
        for who, hourly in new.items()
    )
    return with_rates(with_rates(term, without=superseded), rates)
