"""How much, and how unpleasant, each part-timer's work is."""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from enum import StrEnum

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import per_person


class Count(StrEnum):
    """The things counted for each part-timer."""

    THREE_SHIFT_DAY = "three_shift_day"
    SPLIT = "split"
    TWO_HOUR = "two_hour"
    EVENING_MORNING = "evening_morning"
    SHIFTS = "shifts"


def tally(settings: Settings, posts: Sequence[Post]) -> dict[Count, int]:
    parts = [(settings.day_part(post.start), post.day) for post in posts]
    mornings = {day for part, day in parts if part is DayPart.MORNING}
    evenings = {day for part, day in parts if part is DayPart.EVENING}
    per_day = Counter(day for _, day in parts)
    return {
        Count.THREE_SHIFT_DAY: sum(count > SHIFTS_A_DAY for count in per_day.values()),
        Count.SPLIT: len(mornings & evenings),
        Count.TWO_HOUR: sum(post.two_hour for post in posts),
        Count.EVENING_MORNING: sum(day + timedelta(days=1) in mornings for day in evenings),
        Count.SHIFTS: len(posts),
    }


def capacity(term: Term, proctor: Proctor) -> int:
    per_day = Counter(period.date() for period in term.open_periods[proctor.id])
    weeks: Counter[date] = Counter()
    for day, count in per_day.items():
        weeks[term.settings.week_of(day)] += min(SHIFTS_A_DAY, count)
    if proctor.max_hours_week is not None and term.usual_shift_minutes:
        fit = int(proctor.max_hours_week * 60 / term.usual_shift_minutes + 1e-9)
        weeks &= Counter(dict.fromkeys(weeks, fit))
    most = weeks.total()
    return most if proctor.max_shifts is None else min(most, proctor.max_shifts)


@per_person
def _capacity_of(term: Term, who: str) -> int:
    return capacity(term, term.proctor[who])


def fair_fractions(term: Term) -> dict[str, float]:
    """Each part-timer's due fraction of all part-time shifts: capacity times seniority."""
    seniority = term.settings.weights.seniority
    claims = {
        proctor.id: _capacity_of(term, proctor.id) * seniority[proctor.proctor_class]
        for proctor in term.proctors
        if proctor.part_time
    }
    total = sum(claims.values()) or 1
    return {proctor_id: claim / total for proctor_id, claim in claims.items()}


def fair_shares(term: Term) -> dict[str, float]:
    fractions = fair_fractions(term)
    shifts = sum(len(term.duties[proctor_id]) for proctor_id in fractions)
    return {proctor_id: fraction * shifts for proctor_id, fraction in fractions.items()}


def idle_periods(term: Term, proctor: Proctor) -> int:
    """Periods in which this proctor could hold a post and is not in an exam."""
    duties = term.duties[proctor.id]
    return sum(
        not any(post.start <= period < post.end for post in duties)
        for period in term.open_periods[proctor.id]
    )
