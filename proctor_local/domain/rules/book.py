"""The definition of each hard rule. The warnings and the solver apply those in `HARD_RULES`.

Each rule is an instance of a shape: a class in `shapes.py`, such as `Gate` (who may hold a post),
`Gap` (the least time between shifts) or `Budget` (a limit on a total).

A rule has two sets of words. Its `reason` follows one proctor's name in a warning, as in "Ann
already has 2 shifts that day". Its `obstacle` follows a count of people in the explanation of an
open seat, as in "3 are at their daily limit".

The rules against overstaffing and against dropping a lock aren't about who may hold a post, and are
in `checking.py`.
"""

from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import TypeVar

from proctor_local.domain.eligibility import unsuited_because, unsuited_obstacle
from proctor_local.domain.needs import describe_need, meets_need
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.room_sharing import posts_shared_with_head
from proctor_local.domain.rules.shapes import (
    Apart,
    Budget,
    Case,
    Gap,
    Gate,
    HardRule,
    KeptSeats,
    Reason,
    Rule,
    Together,
)
from proctor_local.domain.rules.working_time import (
    has_own_times,
    minutes_beyond_the_posts,
    most_minutes_a_week,
    too_little_rest,
    why_no_rest_around_other_time,
)
from proctor_local.domain.settings import Preset, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term
from proctor_local.domain.wording.style import clock, day_and_clock, duration
from proctor_local.domain.wording.text import Phrase, counted, listed
from proctor_local.domain.work.duties import has_left_by, is_marked_absent
from proctor_local.domain.work.hours import minutes_by_week_at
from proctor_local.domain.work.worked_time import window_at_post

Shape = TypeVar("Shape", bound=HardRule)

SHIFTS_A_DAY = 2
"""A part-timer's most shifts in a day. The classic preset allows more, but penalises them."""


# A proctor is in one place at a time.


def _why_at_other_work(term: Term, proctor: Proctor, post: Post) -> Reason:
    work = term.other_work_during(proctor.id, post)
    if work is None:
        return ""
    return Phrase(f"is at {work.name} then", f"are at {work.name} then")


OTHER_WORK = Gate(
    rule=Rule.NO_OVERLAP,
    in_use=lambda term: term.other_work,
    reason=_why_at_other_work,
    post_key=lambda post: post.window,
)
OVERLAP = Gap(
    rule=Rule.NO_OVERLAP,
    minutes=lambda _: 0,
    reason=lambda _, posts: f"is working in {listed(post.place for post in posts)} then",
    obstacle=lambda _: Phrase("is working in another room", "are working in other rooms"),
)


# A proctor is free for the whole exam.

_HAS_LEFT = Phrase("has left", "have left")
_ABSENT = Phrase("is marked absent then", "are marked absent then")
_NOT_ASKED = Phrase("hasn't been asked about that day", "haven't been asked about that day")
_UNANSWERED = Phrase("hasn't answered yet", "haven't answered yet")
_PARTLY_FREE = Phrase("isn't free for the whole exam", "aren't free for the whole exam")
_NOT_FREE = Phrase("isn't free then", "aren't free then")


def _why_unavailable(term: Term, proctor: Proctor, post: Post) -> Reason:
    free = term.availability(proctor)
    if free.covers(post.window):
        return ""
    if has_left_by(proctor, post.day):
        return _HAS_LEFT
    if is_marked_absent(term, proctor.id, post.window):
        return _ABSENT
    if term.offered(proctor).covers(post.window):
        return ""  # Other work is in the way, which has a rule of its own.
    if proctor.not_asked.contains(post.start):
        return _NOT_ASKED
    if proctor.availability is None and not term.settings.unanswered_are_free:
        return _UNANSWERED
    return _PARTLY_FREE if free.free_at(post.start) else _NOT_FREE


AVAILABLE = Gate(rule=Rule.AVAILABLE, reason=_why_unavailable, post_key=lambda post: post.window)


# A proctor is senior enough for the post, and hasn't refused its building or room. They are also
# qualified for its role, if that is head or SAE (special arrangement exam).

SUITED = Gate(
    rule=Rule.SUITED,
    reason=lambda _, proctor, post: unsuited_because(proctor, post),
    obstacle=lambda case: unsuited_obstacle(case.proctor, case.post),
    person_key=lambda proctor: (proctor.proctor_class, proctor.refused, proctor.head, proctor.sae),
    post_key=lambda post: (post.building, post.room, post.role, post.min_class),
)


# A seat that is kept for a tag or a class goes to nobody else.


def _seat_kept_for(needs: Sequence[str]) -> str:
    people = [describe_need(need) for need in needs]
    return f"the seat kept for {listed(people, most=3, last_word='or')}"


def _kept_seat_obstacle(case: Case) -> Phrase:
    unmet = KEPT_SEATS.unmet(case.term, case.post, [*case.beside, case.proctor])
    return Phrase.for_any_number(f"can't take {_seat_kept_for(unmet)}")


KEPT_SEATS = KeptSeats(
    rule=Rule.KEPT_SEAT,
    in_use=lambda term: term.kept_seats,
    needs=lambda term, post: term.kept_seats.get(post.id, ()),
    meets=meets_need,
    reason=lambda unmet: f"would take {_seat_kept_for(unmet)}",
    obstacle=_kept_seat_obstacle,
    name=lambda _: "the kept seats",
)


# A proctor's shifts are limited in the term and in a day.


def daily_limit(settings: Settings, proctor: Proctor) -> int | None:
    """The most shifts that the proctor may have in a day, or None if they have no such limit."""
    if proctor.part_time and settings.preset is Preset.RECOMMENDED:
        return SHIFTS_A_DAY
    return None


MAX_SHIFTS = Budget(
    rule=Rule.MAX_SHIFTS,
    limit=lambda _, proctor: proctor.max_shifts,
    reason=lambda _, limit: f"has reached their limit of {counted(limit, 'shift')}",
    obstacle=lambda _: Phrase("is at their shift limit", "are at their shift limit"),
)
DAILY_LIMIT = Budget(
    rule=Rule.DAILY_LIMIT,
    limit=lambda term, proctor: daily_limit(term.settings, proctor),
    span=lambda _, start: start.date(),
    reason=lambda used, _: f"already has {counted(used, 'shift')} that day",
    obstacle=lambda _: Phrase("is at their daily limit", "are at their daily limit"),
)


# A proctor's hours are limited in a week. They are the hours on their timesheet.


def _why_too_few_hours(used: int, limit: int) -> str:
    left = f"only {duration(limit - used)}" if used < limit else "nothing"
    return f"has {left} left of their {duration(limit)} that week"


WEEKLY_HOURS = Budget(
    rule=Rule.WEEKLY_HOURS,
    in_use=lambda term: any(proctor.max_hours_week is not None for proctor in term.proctors),
    limit=lambda _, proctor: most_minutes_a_week(proctor),
    weight=lambda term, post: window_at_post(term, post).minutes,
    span=lambda term, start: term.settings.week_of(start.date()),
    other_use=minutes_beyond_the_posts,
    exact_use=lambda term, proctor, posts: minutes_by_week_at(term, proctor.id, posts),
    reason=_why_too_few_hours,
    obstacle=lambda _: Phrase(
        "has too few hours left that week", "have too few hours left that week"
    ),
    name=lambda _: "the limits on hours a week",
)


# A proctor has time to rest overnight, and to travel between sites.


def _end_of_work(term: Term, post: Post) -> datetime:
    return window_at_post(term, post).end


REST = Gap(
    rule=Rule.REST,
    in_use=lambda term: term.settings.rest_hours != 0,
    minutes=lambda term: term.settings.rest_hours * 60,
    end_of=_end_of_work,
    between=lambda _, earlier, later: earlier.day < later.day,
    post_key=_end_of_work,
    around_other_time=Gate(
        in_use=lambda term: term.other_work or term.attendance,
        reason=why_no_rest_around_other_time,
        post_key=lambda post: (post.window, post.role),
    ),
    has_own_times=has_own_times,
    reason=lambda term, posts: (
        f"{too_little_rest(term)}, "
        f"with their shift of {day_and_clock(posts[0].start)}–{clock(_end_of_work(term, posts[0]))}"
    ),
    obstacle=lambda _: Phrase.for_any_number("would have too short a night's rest"),
    name=lambda term: f"the {term.settings.rest_hours:g} hours of rest",
)
TRAVEL = Gap(
    rule=Rule.TRAVEL,
    in_use=lambda term: term.settings.travel_minutes != 0,
    minutes=lambda term: term.settings.travel_minutes,
    between=lambda term, earlier, later: term.site_of(earlier) != term.site_of(later),
    post_key=lambda term, post: term.site_of(post),
    reason=lambda term, posts: (
        f"would have under {term.settings.travel_minutes} minutes to travel "
        f"between here and {posts[0].place}"
    ),
    obstacle=lambda _: Phrase.for_any_number("would have no time to travel"),
    name=lambda term: f"the {term.settings.travel_minutes} minutes to travel",
)


# People who are kept apart never share a post, or a one-room building with its head.

KEPT_APART = Apart(
    rule=Rule.KEPT_APART,
    in_use=lambda term: any(proctor.apart for proctor in term.proctors),
    names=lambda proctor: proctor.apart,
    same_room=posts_shared_with_head,
    obstacle=lambda _: Phrase(
        "is kept apart from someone there", "are kept apart from someone there"
    ),
    name=lambda _: "keeping people apart",
)


# The members of a carpool work the same periods.


def _why_carpool_is_split(not_working: Sequence[Proctor]) -> str:
    names = listed(mate.name for mate in not_working)
    verb = "aren't" if len(not_working) > 1 else "isn't"
    return f"rides with {names}, who {verb} working then"


def _carpool_obstacle(case: Case) -> Phrase:
    mates = case.term.rides_with(case.proctor)
    if all(case.post.start in case.term.eligible_periods[mate.id] for mate in mates):
        someone = "someone who has no seat then"
    else:
        someone = "someone who isn't free"
    return Phrase(f"rides with {someone}", f"ride with {someone}")


CARPOOLS = Together(
    rule=Rule.CARPOOL_TOGETHER,
    mates=lambda term, proctor: term.rides_with(proctor) if proctor.carpool else (),
    reason=_why_carpool_is_split,
    obstacle=_carpool_obstacle,
)


HARD_RULES: list[HardRule] = [
    OTHER_WORK,
    OVERLAP,
    AVAILABLE,
    SUITED,
    KEPT_SEATS,
    MAX_SHIFTS,
    DAILY_LIMIT,
    WEEKLY_HOURS,
    REST,
    TRAVEL,
    KEPT_APART,
    CARPOOLS,
]
"""The rules above, the most serious first. Warnings are given in this order."""


@cached_per_term
def rules_in_use(term: Term) -> list[HardRule]:
    """The hard rules that apply to this term, the most serious first."""
    return [rule for rule in HARD_RULES if rule.in_use(term)]


def droppable_rules(term: Term) -> list[HardRule]:
    """The office's own rules: those in use that it could drop, such as the hours of rest."""
    return [rule for rule in rules_in_use(term) if rule.name]


@cached_per_term
def further_gates(term: Term) -> list[Gate]:
    """The gates in use besides those that `Term.may_hold` stands for."""
    gates = rules_of_shape(rules_in_use(term), Gate)
    return [gate for gate in gates if gate not in (OTHER_WORK, AVAILABLE, SUITED)]


def rules_of_shape(rules: Iterable[HardRule], shape: type[Shape]) -> list[Shape]:
    """The rules among `rules` that have one shape, such as `Gap` or `Budget`."""
    return [rule for rule in rules if isinstance(rule, shape)]
