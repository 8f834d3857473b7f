"""Reading a staff list's column of hourly rates, and giving those rates to a term."""

import re
from collections.abc import Mapping
from datetime import date, timedelta
from decimal import Decimal

from proctor_local.domain.edits.back_pay import with_rates_set
from proctor_local.domain.edits.pay_settings import with_rates
from proctor_local.domain.pay.lines import to_the_cent
from proctor_local.domain.pay.rates import RateCard
from proctor_local.domain.records import PayKind, Rate
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import long_day
from proctor_local.domain.work.past import is_pay_closed
from proctor_local.domain.work.register import register
from proctor_local.files.cells.values import is_blank
from proctor_local.files.report import ReadingReport, ValueFault

_CURRENCY = r"(?:[^\w\s.,%/+−()-]|[A-Z]{3}|[A-Z]{1,2}\$|kr\.?|zł)?"
_PER_HOUR = r"(?: ?(?:/|per|an?) ?(?:h|hr|hour)\.?)?"
_RATE = re.compile(
    rf"{_CURRENCY} ?(?P<units>\d{{1,7}})(?:[.,](?P<decimals>\d+))? ?{_CURRENCY}{_PER_HOUR}"
)
# A spreadsheet may store 17.20 as 17.199999999.
_ROUNDING_ERROR = Decimal("0.000001")


def read_rate(cell: str) -> Decimal | None:
    """The hourly rate in a cell such as "$17.20/h", or None for a blank.

    Any other text, and a rate of 0, raises `ValueFault`.
    """
    if is_blank(cell):
        return None
    found = _RATE.fullmatch(cell)
    if not found:
        raise ValueFault("is not an hourly rate, such as 17.20")
    decimals = found["decimals"] or "0"
    rate = Decimal(f"{found['units']}.{decimals}")
    # Three digits after the separator could be thousands, as in "17,200".
    if len(decimals) == 3 or abs(rate - to_the_cent(rate)) > _ROUNDING_ERROR:
        raise ValueFault("has more than two decimals")
    if not rate:
        raise ValueFault("is no pay at all; leave it empty for the usual rate")
    return to_the_cent(rate)


def own_rates(term: Term) -> dict[str, Decimal]:
    """By proctor id: the latest personal rate for regular shifts, for those who have one."""
    card = RateCard(rate for rate in term.settings.rates if rate.person_id)
    found = {who: card.find(PayKind.REGULAR, date.max, who, None) for who in term.proctor}
    return {who: rate.hourly for who, rate in found.items() if rate}


def with_listed_rates(term: Term, listed: Mapping[str, Decimal], report: ReadingReport) -> Term:
    """The term with the hourly rates of a staff list, given by proctor id, as personal rates.

    Work already done keeps its rate, and closed pay gets no back pay, unless the user says so.
    """
    known = own_rates(term)
    changed = {who: rate for who, rate in listed.items() if known.get(who) != rate}
    if not changed:
        return term
    any_role = _ask_if_for_every_role(term, report)
    starts, back_pay = _ask_from_when(term, report)
    superseded = [r for r in term.settings.rates if r.person_id in changed and r.starts >= starts]
    rates = (
        Rate(PayKind.REGULAR, starts, hourly, any_role=any_role, person_id=who)
        for who, hourly in changed.items()
    )
    return with_rates_set(with_rates(term, without=superseded), rates, back_pay=back_pay)


def _ask_if_for_every_role(term: Term, report: ReadingReport) -> bool:
    """Asks whether the rates cover every role. The default is yes, unless pay differs by role."""
    options = {
        "regular": "For regular and float shifts only",
        "any": "For every role, head and SAE too",
    }
    differs_by_role = any(
        rate.kind is not PayKind.REGULAR and not rate.any_role for rate in term.settings.rates
    )
    default = "regular" if differs_by_role else "any"
    question = "Which shifts are the file's hourly rates for?"
    return report.ask("rate-roles", question, options, default) == "any"


def _ask_from_when(term: Term, report: ReadingReport) -> tuple[date, bool]:
    """The day from which the rates apply, or `date.min` for all work, and whether with back pay.

    The user is asked only if some pay is closed, or work that has begun already has a rate.
    """
    card = RateCard(term.settings.rates)
    priced_days = [
        attendance.day
        for attendance in register(term)
        if term.has_begun(attendance.exam.start) and card.of(attendance)
    ]
    if not priced_days and not term.closed_weeks:
        return date.min, False
    first_day = max([term.now.date(), *(day + timedelta(days=1) for day in priced_days)])
    while is_pay_closed(term, first_day):
        first_day += timedelta(days=1)
    options = {"now": f"From {long_day(first_day)}", "start": "For all work that isn't closed yet"}
    question = "When do they apply?"
    if term.closed_weeks:
        options["all"] = "For all work, with back pay for what is closed"
        question = "When do they apply, and is there back pay?"
    answer = report.ask("rate-from", question, options, "now")
    if answer == "now":
        return first_day, False
    return date.min, answer == "all"
