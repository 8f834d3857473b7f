"""How many shifts each proctor could work, and how many would be fair.

Only shifts at posts are counted here. Other work, such as training, is not.
"""

from collections import Counter
from datetime import date, datetime

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import SHIFTS_A_DAY, further_gates
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person

# Added before rounding down, so that floating point doesn't lose a shift that fits exactly.
_ROUNDING_SHIFTS = 1e-9


@cached_per_person
def plain_yes_periods(term: Term, proctor_id: str) -> list[datetime]:
    """The periods with a post that the proctor may hold and said a plain yes to, earliest first."""
    proctor = term.proctor[proctor_id]
    eligible = term.eligible_periods[proctor_id]
    gates = further_gates(term)
    if not gates and not term.offer(proctor).if_needed.windows:
        return eligible

    def is_welcome(post: Post) -> bool:
        if term.only_if_needed(proctor, post.window) or not term.may_hold(proctor, post):
            return False
        return not any(gate.reason(term, proctor, post) for gate in gates)

    return [period for period in eligible if any(map(is_welcome, term.periods[period]))]


def nominal_capacity(term: Term, proctor: Proctor) -> int:
    """The nominal number of shifts on which a part-timer's fair share is based.

    It is the number of their `plain_yes_periods`, with three caps: two a day, as many shifts of
    average length as fit in their hours each week, and their `max_shifts` in all.

    It doesn't depend on the schedule, and is no upper bound. Someone may work more, as when their
    shifts are short or the classic preset gives them three in a day.
    """
    periods_by_day = Counter(period.date() for period in plain_yes_periods(term, proctor.id))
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
