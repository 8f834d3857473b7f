"""Adding and removing stated sums: amounts for one person that aren't paid by the hour."""

from dataclasses import replace
from datetime import date, timedelta

from proctor_local.domain.extras import StatedSum
from proctor_local.domain.term import Term

# A date this far away most likely has the wrong year.
_FAR_AWAY = timedelta(days=270)


def is_far_from_term(term: Term, day: date) -> bool:
    """Whether the day is more than nine months from today and from every day with exams."""
    near_days = [term.now.date(), *term.days]
    return all(abs(day - near) > _FAR_AWAY for near in near_days)


def with_stated_sum(term: Term, stated_sum: StatedSum) -> Term:
    return replace(term, sums=(*term.sums, stated_sum))


def without_stated_sum(term: Term, stated_sum: StatedSum) -> Term:
    return replace(term, sums=tuple(other for other in term.sums if other != stated_sum))
