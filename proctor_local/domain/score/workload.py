"""How many shifts each proctor has, how unpleasant they are, and how many would be fair.

Only shifts at posts are counted here. Other work, such as training, is not.
"""

from collections import Counter
from collections.abc import Sequence
from datetime import date, timedelta
from enum import StrEnum

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.settings import DayPart, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person

# Added before rounding down, so that floating point doesn't lose a shift that fits exactly.
_ROUNDING_SHIFTS = 1e-9


class Count(StrEnum):
    """The things that are counted for each part-timer.

    A count's weights are the fields of `Weights` named by its value, alone or with "_spread".
    """

    THREE_SHIFT_DAY = "three_shift_day"
    """Days with three shifts or more."""
    SPLIT = "split"
    """Days with both a morning shift and an evening shift."""
    TWO_HOUR = "two_hour"
    """Shifts at exams of two hours or less."""
    EVENING_MORNING = "evening_morning"
    """Evenings worked that are followed by a morning shift on the next day."""
    SHIFTS = "shifts"
    """All shifts."""


def tally(settings: Settings, posts: Sequence[Post]) -> dict[Count, int]:
    """The number of shifts, and of each unpleasant pattern, for a person who holds these posts."""
    mornings = set()
    evenings = set()
    for post in posts:
        day_part = settings.day_part(post.start)
        if day_part is DayPart.MORNING:
            mornings.add(post.day)
        elif day_part is DayPart.EVENING:
            evenings.add(post.day)
    shifts_by_day = Counter(post.day for post in posts)
    days_after_an_evening = {day + timedelta(days=1) for day in evenings}
    return {
        Count.THREE_SHIFT_DAY: sum(1 for count in shifts_by_day.values() if count > SHIFTS_A_DAY),
        Count.SPLIT: len(mornings & evenings),
        Count.TWO_HOUR: sum(1 for post in posts if post.two_hour),
        Count.EVENING_MORNING: len(mornings & days_after_an_evening),
        Count.SHIFTS: len(posts),
    }


def nominal_capacity(term: Term, proctor: Proctor) -> int:
    """The nominal number of shifts on which a part-timer's fair share is based.

    It is the number of periods with a post that they may hold, with three caps: two a day, as many
    shifts of average length as fit in their hours each week, and their `max_shifts` in all.

    It doesn't depend on the schedule, and is no upper bound. Someone may work more, as when their
    shifts are short or the classic preset gives them three in a day.
    """
    periods_by_day = Counter(period.date() for period in term.eligible_periods[proctor.id])
    shifts_by_week: Counter[date] = Counter()
    for day, periods in periods_by_day.items():
        shifts_by_week[term.settings.week_of(day)] += min(SHIFTS_A_DAY, periods)

    weekly_limit = _most_shifts_a_week(term, proctor)
    if weekly_limit is None:
        total = shifts_by_week.total()
    else:
        total = sum(min(shifts, weekly_limit) for shifts in shifts_by_week.values())

    if proctor.max_shifts is None:
        return total
    return min(total, proctor.max_shifts)


def _most_shifts_a_week(term: Term, proctor: Proctor) -> int | None:
    """How many shifts of average length fit in the proctor's hours a week; None if unlimited."""
    if proctor.max_hours_week is None or not term.mean_shift_minutes:
        return None
    shifts = proctor.max_hours_week * 60 / term.mean_shift_minutes
    return max(0, int(shifts + _ROUNDING_SHIFTS))


@cached_per_person
def _cached_capacity(term: Term, proctor_id: str) -> int:
    return nominal_capacity(term, term.proctor[proctor_id])


def fair_fractions(term: Term) -> dict[str, float]:
    """By part-timer's id, the fraction of all part-time shifts that it would be fair to give them.

    The fractions are in proportion to each person's capacity times their class's seniority factor.
    They add up to 1, unless that product is 0 for everyone. Then they are all 0.
    """
    seniority = term.settings.weights.seniority
    claims = {
        proctor.id: _cached_capacity(term, proctor.id) * seniority[proctor.proctor_class]
        for proctor in term.proctors
        if proctor.part_time
    }
    total = sum(claims.values())
    if not total:
        return dict.fromkeys(claims, 0.0)
    return {proctor_id: claim / total for proctor_id, claim in claims.items()}


def fair_shares(term: Term) -> dict[str, float]:
    """By part-timer's id, their fair number of the shifts that part-timers hold at present.

    Open seats and other work are not shared out: `term.duties` has only the posts that are held.
    """
    fractions = fair_fractions(term)
    shifts = sum(len(term.duties[proctor_id]) for proctor_id in fractions)
    return {proctor_id: fraction * shifts for proctor_id, fraction in fractions.items()}


def idle_periods(term: Term, proctor: Proctor) -> int:
    """The number of periods in which the proctor could hold a post and is not in an exam.

    Only full-timers are scored on this. `term.duties` has posts only, but a period in which other
    work keeps the proctor from every post is not eligible, and so is not idle.
    """
    posts_held = term.duties[proctor.id]
    idle = 0
    for period in term.eligible_periods[proctor.id]:
        if not any(post.start <= period < post.end for post in posts_held):
            idle += 1
    return idle
