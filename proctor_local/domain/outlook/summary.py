"""A schedule in the office's words."""

from collections import Counter

from proctor_local.domain.pay.lines import total_of
from proctor_local.domain.pay.payroll import pay_periods
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.score.penalties import count_trips
from proctor_local.domain.score.workload import Count, fair_shares, tally
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import money
from proctor_local.domain.wording.text import counted


def side_by_side(*terms: Term) -> list[tuple[str, ...]]:
    """Rows of a label and each term's figure. A row with nothing to say is left out."""
    columns = [_summary(term) for term in terms]
    rows = ((label, *(column[label] for column in columns)) for label in columns[0])
    return [(label, *(cell or "–" for cell in cells)) for label, *cells in rows if any(cells)]


def _summary(term: Term) -> dict[str, str]:
    shares = {who: share for who, share in fair_shares(term).items() if share or term.duties[who]}
    shifts = {who: len(term.duties[who]) for who in shares}
    counts: Counter[Count] = Counter()
    for who in shares:
        counts.update(tally(term.settings, term.duties[who]))
    least, most = min(shifts.values(), default=0), max(shifts.values(), default=0)
    furthest = max((abs(shifts[who] - share) for who, share in shares.items()), default=0)
    cost = (
        total_of(line for week in pay_periods(term) for line in week.lines) if term.shifts else None
    )
    broken = sum(1 for _ in breaches(term))
    of_part_timers = {
        "Shifts for each part-timer": f"{least} to {most}" if least < most else f"{most}",
        "Furthest that anyone is from a fair share": counted(round(furthest), "shift"),
        "Trips: days on which a part-timer comes in": f"{count_trips(term):,}",
        "Split days: a morning and an evening": f"{counts[Count.SPLIT]:,}",
        "Late nights before a morning": f"{counts[Count.EVENING_MORNING]:,}",
    }
    return {
        "Seats filled": f"{term.seats - term.open_seats:,} of {term.seats:,}",
        **(of_part_timers if most else dict.fromkeys(of_part_timers, "")),
        "Rules broken": f"{broken:,}" * bool(broken),
        "Cost": money(cost) if cost else "",
    }
