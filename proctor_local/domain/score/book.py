"""The definition of each penalty, but for that on open seats.

Each penalty is an instance of a shape: a class in `shapes.py`. The scorers, the search and the
candidates for a seat apply the penalties that are listed in `PENALTIES`.
"""

from bisect import bisect_left

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.score.shapes import PenaltyRule, PerBusyDay, PerPair, PerShift
from proctor_local.domain.score.workload import plain_yes_periods
from proctor_local.domain.settings import DayPart, Preset
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term

# The penalties of Awad and Chinneck's paper.

THREE_SHIFT_DAYS = PerBusyDay(
    label="Days with three shifts",
    least_shifts=SHIFTS_A_DAY + 1,
    weight=lambda weights: weights.three_shift_day,
    drawback="three shifts that day",
)
SPLIT_SHIFTS = PerPair(
    label="Split shifts",
    first=DayPart.MORNING,
    second=DayPart.EVENING,
    weight=lambda weights: weights.split,
    spread_weight=lambda weights: weights.split_spread,
    drawback="a split shift",
)
TWO_HOUR_EXAMS = PerShift(
    label="Two-hour exams",
    amount=lambda _term, _proctor, post: post.two_hour,
    person_key=lambda _: None,
    post_key=lambda post: post.two_hour,
    weight=lambda weights: weights.two_hour,
    spread_weight=lambda weights: weights.two_hour_spread,
)
EVENING_MORNINGS = PerPair(
    label="Evenings before a morning",
    first=DayPart.EVENING,
    second=DayPart.MORNING,
    overnight=True,
    weight=lambda weights: weights.evening_morning,
    spread_weight=lambda weights: weights.evening_morning_spread,
    drawback="an evening before a morning",
)
SHIFTS = PerShift(
    label="Shifts",
    amount=lambda *_: 1,
    person_key=lambda _: None,
    post_key=lambda _: None,
    spread_weight=lambda weights: weights.shifts_spread,
    from_fair_share=True,
)


# A full-timer is idle in each period in which they could work and are in no exam.


def _periods_kept_busy(term: Term, proctor: Proctor, post: Post) -> int:
    """How many of the periods in which the proctor could work start during the post."""
    periods = plain_yes_periods(term, proctor.id)
    return bisect_left(periods, post.end) - bisect_left(periods, post.start)


IDLE_PERIODS = PerShift(
    label="Idle full-timer periods",
    without_shifts=lambda term, proctor: len(plain_yes_periods(term, proctor.id)),
    amount=lambda term, proctor, post: -_periods_kept_busy(term, proctor, post),
    post_key=lambda post: post.window,
    weight=lambda weights: weights.idle_full_timer,
    applies_to=lambda proctor: not proctor.part_time,
    recommended_only=True,
)


# A trip is a day on which a part-timer comes in.

TRIPS = PerBusyDay(
    label="Trips",
    least_shifts=1,
    weight=lambda weights: weights.trip or 0,
    recommended_only=True,
    in_use=lambda term: term.settings.weights.trip,
)


# A proctor may offer a time only if needed.

IF_NEEDED = PerShift(
    label="Shifts in times offered only if needed",
    amount=lambda term, proctor, post: term.only_if_needed(proctor, post.window),
    person_key=lambda proctor: (proctor.if_needed, proctor.kept_statements),
    post_key=lambda post: post.window,
    weight=lambda weights: weights.if_needed,
    applies_to=lambda _: True,
    in_use=lambda term: any(term.offer(proctor).if_needed.windows for proctor in term.proctors),
    drawback="a time that they offered only if needed",
)


PENALTIES: list[PenaltyRule] = [
    THREE_SHIFT_DAYS,
    SPLIT_SHIFTS,
    TWO_HOUR_EXAMS,
    EVENING_MORNINGS,
    SHIFTS,
    IDLE_PERIODS,
    TRIPS,
    IF_NEEDED,
]
"""The penalties above, in the order of the score's lines."""

UNWELCOME_PATTERNS = (THREE_SHIFT_DAYS, SPLIT_SHIFTS, TWO_HOUR_EXAMS, EVENING_MORNINGS)
"""The counts that pages show for each part-timer, beside their shifts."""


def penalties_in_use(term: Term, preset: Preset | None = None) -> list[PenaltyRule]:
    """The penalties of the term's score under a preset, which is by default the term's own."""
    penalties = _penalties_of_either_preset(term)
    if (preset or term.settings.preset) is Preset.RECOMMENDED:
        return penalties
    return [penalty for penalty in penalties if not penalty.recommended_only]


@cached_per_term
def _penalties_of_either_preset(term: Term) -> list[PenaltyRule]:
    return [penalty for penalty in PENALTIES if penalty.in_use(term)]
