"""The term's pay, divided up by day, building, role or department.

Every breakdown sums to the term's total, to the cent. Work that has no rate yet counts as 0.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from datetime import datetime
from decimal import Decimal
from math import floor, fsum
from typing import NamedTuple

from proctor_local.domain.pay.lines import Earned
from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.posts import Exam
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import compact, natural_order

Shares = Mapping[str, int]
"""By a row's heading, its weight. A shift's cost is divided among the rows by these weights."""

_STATED_SUMS = "Stated sums"
_OTHER_WORK = "Other work"
_NO_DEPARTMENT = "No department"
# In cents. Without it, a sum of floats that is a hair short of a whole cent would lose that cent.
_FLOAT_ERROR = 1e-6


def _shares_by_day(term: Term, attendance: Attendance) -> Shares:
    return {short_day(attendance.day): 1}


def _shares_by_role(term: Term, attendance: Attendance) -> Shares:
    return {attendance.what: 1}


def _shares_by_building(term: Term, attendance: Attendance) -> Shares:
    if attendance.other_work:
        return {_OTHER_WORK: 1}
    if post := term.post.get(attendance.post_id):
        return {post.building: 1}
    return {attendance.building or attendance.place: 1}


def _shares_by_department(term: Term, attendance: Attendance) -> Shares:
    """Each department's share is the number of its students in the exams that the shift serves.

    An exam with no count is taken to be as large as the average of those that have one. If no
    exam has any students, all have the same share.
    """
    exams = _exams_served(term, attendance)
    if not exams:
        return {_OTHER_WORK if attendance.other_work else _NO_DEPARTMENT: 1}
    counts = [exam.students for exam in exams if exam.students is not None]
    shares: Counter[str] = Counter()
    for exam in exams:
        # Shares are multiplied by the number of counts, so that the average is a whole number.
        if not any(counts):
            share = 1
        elif exam.students is None:
            share = sum(counts)
        else:
            share = exam.students * len(counts)
        shares[_department_of(term, exam)] += share
    return {department: share for department, share in shares.items() if share > 0}


def _department_of(term: Term, exam: Exam) -> str:
    """An exam's department. One that states none, as a special arrangement, has its course's."""
    if exam.department:
        return exam.department
    known = _departments_by_course(term)
    return next((known[name] for name in _course_names(exam) if name in known), _NO_DEPARTMENT)


@cached_per_term
def _departments_by_course(term: Term) -> dict[str, str]:
    """By a course's compacted name, the department of its first exam that states one.

    The imported timetables still tell of an exam that has been cancelled by hand.
    """
    posts = [*term.posts, *(post for source in term.sources for post in source.posts)]
    exams = [exam for post in posts for exam in post.exams if exam.course and exam.department]
    as_a_part = {name: exam.department for exam in reversed(exams) for name in _course_names(exam)}
    return as_a_part | {compact(exam.course): exam.department for exam in reversed(exams)}


def _course_names(exam: Exam) -> list[str]:
    """The compacted name of an exam's course, and each part of one such as "LAW 1/BUS 2"."""
    names = map(compact, [exam.course, *re.split("[;/]", exam.course)])
    return [name for name in names if name]


def _exams_served(term: Term, attendance: Attendance) -> list[Exam]:
    """The exams at the shift's post. A post with none, as a head's, serves its whole building."""
    post = term.post.get(attendance.post_id)
    if post is None:
        return []
    if post.exams:
        return list(post.exams)
    exams: list[Exam] = []
    for other in term.periods[post.start]:
        if other.key.building == post.key.building:
            exams += other.exams
    return exams


class CostBreakdown(NamedTuple):
    """One way to divide the term's cost into rows."""

    shares_of: Callable[[Term, Attendance], Shares]
    dearest_first: bool = True
    """If False, the rows come in the order of their first shifts."""


BREAKDOWNS = {
    "day": CostBreakdown(_shares_by_day, dearest_first=False),
    "building": CostBreakdown(_shares_by_building),
    "role": CostBreakdown(_shares_by_role),
    "department": CostBreakdown(_shares_by_department),
}


class _PartOfLine(NamedTuple):
    """The part of a pay line's amount that falls to one shift or item of other work, unrounded."""

    attendance: Attendance | None
    """None for a stated sum."""
    cents: float

    @property
    def start(self) -> datetime:
        """When the work starts. A stated sum comes after all work."""
        return self.attendance.exam.start if self.attendance else datetime.max


def cost_breakdown(term: Term, by: str) -> list[tuple[str, Decimal]]:
    """The heading and cost of each row of a breakdown. `by` is a key of `BREAKDOWNS`.

    Days come in order of date, and other rows dearest first.
    """
    breakdown = BREAKDOWNS[by]
    amounts: dict[str, list[float]] = defaultdict(list)
    for part in sorted(_parts_of_all_lines(term), key=lambda part: part.start):
        shares: Shares = {_STATED_SUMS: 1}
        if part.attendance:
            shares = breakdown.shares_of(term, part.attendance)
        for heading, share in shares.items():
            amounts[heading].append(part.cents * share / sum(shares.values()))
    # `fsum` gives the same in any order, and the people come in no set order.
    cents = {heading: fsum(parts) for heading, parts in amounts.items()}
    rows = [
        (heading, Decimal(whole_cents).scaleb(-2))
        for heading, whole_cents in _round_keeping_the_total(cents).items()
    ]
    if breakdown.dearest_first:
        rows.sort(key=_dearest_first)
    return rows


def _dearest_first(row: tuple[str, Decimal]) -> tuple[object, ...]:
    heading, cost = row
    return -cost, natural_order(heading)


def _parts_of_all_lines(term: Term) -> Iterator[_PartOfLine]:
    payroll = Payroll(term)
    for who in payroll.people:
        for in_one_pay_period in payroll.earnings_of(who).values():
            for earned in in_one_pay_period:
                yield from _parts_of_line(earned)


def _parts_of_line(earned: Earned) -> Iterator[_PartOfLine]:
    """A line's amount, shared among its pieces (minutes of one shift at one rate) by their pay."""
    cents = int((earned.line.amount or 0) * 100)
    weights = [float(piece.weight) for piece in earned.pieces]
    if total_weight := sum(weights):
        for piece, weight in zip(earned.pieces, weights, strict=True):
            yield _PartOfLine(piece.stint.attendance, cents * weight / total_weight)
    elif cents:
        yield _PartOfLine(None, cents)


def _round_keeping_the_total(cents: Mapping[str, float]) -> dict[str, int]:
    """Each row rounded down, with the cents that are left over given to the largest remainders."""
    whole = {heading: floor(amount + _FLOAT_ERROR) for heading, amount in cents.items()}
    left_over = round(sum(cents.values())) - sum(whole.values())
    remainders = {heading: cents[heading] - whole[heading] for heading in cents}
    largest_first = sorted(remainders, key=lambda heading: (-remainders[heading], heading))
    for heading in largest_first[:left_over]:
        whole[heading] += 1
    return whole
