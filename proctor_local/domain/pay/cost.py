"""Where the money goes. Every breakdown sums to the term's total, to the cent."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from math import floor

from proctor_local.domain.pay.payroll import Payroll
from proctor_local.domain.posts import Exam
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import short_day
from proctor_local.domain.wording.text import natural_order

Shares = Mapping[str, int]
"""How a shift's cost is divided, in proportion."""
_SUMS, _OTHER_WORK, _UNKNOWN = "Stated sums", "Other work", "No department"


def _by_building(term: Term, entry: Attendance) -> Shares:
    post = term.post.get(entry.post_id)
    building = post.building if post else entry.building or entry.place
    return {_OTHER_WORK if entry.other_work else building: 1}


def _exams_served(term: Term, entry: Attendance) -> list[Exam]:
    """A head or a float serves the exams of their building."""
    if not (post := term.post.get(entry.post_id)):
        return []
    nearby = (other for other in term.periods[post.start] if other.key[1] == post.key[1])
    return [*post.exams] or [exam for other in nearby for exam in other.exams]


def _by_department(term: Term, entry: Attendance) -> Shares:
    """By students. An exam with no count is taken to be as large as the room's average."""
    exams = _exams_served(term, entry)
    counts = [exam.students for exam in exams if exam.students is not None]
    shares: Counter[str] = Counter()
    for exam in exams:
        known = exam.students is not None and any(counts)
        shares[exam.department or _UNKNOWN] += (
            (exam.students or 0) * len(counts) if known else sum(counts) or 1
        )
    return +shares or {_OTHER_WORK if entry.other_work else _UNKNOWN: 1}


BREAKDOWNS: dict[str, Callable[[Term, Attendance], Shares]] = {
    "day": lambda _, entry: {short_day(entry.day): 1},
    "building": _by_building,
    "role": lambda _, entry: {entry.what: 1},
    "department": _by_department,
}


def _costs(term: Term) -> Iterator[tuple[Attendance | None, float]]:
    """Each line's cents, shared among the shifts that earned them. A stated sum has no shift."""
    payroll = Payroll(term)
    for who in payroll.people:
        for line, pieces in (each for period in payroll.of(who).values() for each in period):
            cents = int((line.amount or 0) * 100)
            weights = [float(piece.minutes * (piece.hourly or 0)) for piece in pieces]
            if whole := sum(weights):
                for piece, weight in zip(pieces, weights, strict=True):
                    yield piece.stint.entry, cents * weight / whole
            elif cents:
                yield None, cents


def cost_breakdown(term: Term, by: str) -> list[tuple[str, Decimal]]:
    """Days come in order, and the rest dearest first."""
    cents: dict[str, float] = defaultdict(float)
    costs = sorted(_costs(term), key=lambda cost: (cost[0] is None, cost[0] and cost[0].exam.start))
    for entry, cost in costs:
        shares = BREAKDOWNS[by](term, entry) if entry else {_SUMS: 1}
        for name, share in shares.items():
            cents[name] += cost * share / sum(shares.values())
    whole = {name: floor(amount + 1e-6) for name, amount in cents.items()}
    left_over = round(sum(cents.values())) - sum(whole.values())
    for name in sorted(whole, key=lambda name: (whole[name] - cents[name], name))[:left_over]:
        whole[name] += 1
    found = [(name, Decimal(amount).scaleb(-2)) for name, amount in whole.items()]
    return found if by == "day" else sorted(found, key=lambda n: (-n[1], natural_order(n[0])))
