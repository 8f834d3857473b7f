"""The hard rules, gravest first. A rule that is added here holds everywhere."""

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from proctor_local.domain.availability import Window
from proctor_local.domain.eligibility import unsuited_because
from proctor_local.domain.needs import describe_need, meets_need
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.shapes import (
    Apart,
    Budget,
    Gap,
    Gate,
    HardRule,
    KeptSeats,
    Rule,
    Together,
)
from proctor_local.domain.settings import Preset, Settings
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import per_term
from proctor_local.domain.wording.style import clock, day_and_clock, duration
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.register import pair_with_duties, report_time_of

Shape = TypeVar("Shape", bound=HardRule)
SHIFTS_A_DAY = 2


def daily_limit(settings: Settings, proctor: Proctor) -> int | None:
    return SHIFTS_A_DAY if proctor.part_time and settings.preset is Preset.RECOMMENDED else None


def _unavailable(term: Term, proctor: Proctor, post: Post) -> str:
    free = term.availability(proctor)
    if free.covers(post.window):
        return ""
    if proctor.left_on and post.day >= proctor.left_on:
        return "has left"
    if any(
        m.absent and m.exam.overlaps(post.window)
        for m in term.attendance_by_person.get(proctor.id, ())
    ):
        return "is marked absent then"
    if term.offered(proctor).covers(post.window):
        return ""  # Other work is in the way, which has a rule of its own.
    if proctor.not_asked.free_at(post.start):
        return "hasn't been asked about that day"
    if proctor.availability is None and not term.settings.unanswered_are_free:
        return "hasn't answered yet"
    return "isn't free for the whole exam" if free.free_at(post.start) else "isn't free then"


def _at_other_work(term: Term, proctor: Proctor, post: Post) -> str:
    work = term.other_work_during(proctor.id, post)
    return f"is at {work.name} then" if work else ""


def _unplanned_minutes(term: Term, proctor: Proctor) -> Mapping[Hashable, int]:
    """By week: other work, and what was worked over or under the plan."""
    minutes: Counter[Hashable] = Counter()
    for mark, duty in pair_with_duties(term, proctor.id):
        if mark and not mark.absent and (mark.report or mark.actual):
            worked = mark.actual or Window(report_time_of(term, mark), mark.exam.end)
            planned = term.settings.on_duty(duty).minutes if isinstance(duty, Post) else 0
            minutes[term.settings.week_of(mark.day)] += worked.minutes - planned
        elif duty and not isinstance(duty, Post):
            minutes[term.settings.week_of(duty.day)] += duty.window.minutes
    return minutes


OVERLAP = Gap(
    rule=Rule.NO_OVERLAP,
    minutes=lambda _: 0,
    reason=lambda _, posts: f"is working in {listed(post.place for post in posts)} then",
    obstacle=("is working in another room", "are working in other rooms"),
)
OTHER_WORK = Gate(
    rule=Rule.NO_OVERLAP,
    in_use=lambda term: term.other_work,
    reason=_at_other_work,
    post_key=lambda post: post.window,
)
AVAILABLE = Gate(rule=Rule.AVAILABLE, reason=_unavailable, post_key=lambda post: post.window)
SUITED = Gate(
    rule=Rule.SUITED,
    reason=lambda _, proctor, post: unsuited_because(proctor, post),
    person_key=lambda p: (p.proctor_class, p.refused, p.head, p.sae),
    post_key=lambda post: (post.building, post.room, post.role, post.min_class),
)
KEPT_SEATS = KeptSeats(
    rule=Rule.KEPT_SEAT,
    in_use=lambda term: term.kept_seats,
    needs=lambda term, post: term.kept_seats.get(post.id, ()),
    meets=meets_need,
    reason=lambda needs: (
        f"would take the seat kept for {listed(map(describe_need, needs), 3, 'or')}"
    ),
    name=lambda _: "the kept seats",
)
MAX_SHIFTS = Budget(
    rule=Rule.MAX_SHIFTS,
    limit=lambda _, proctor: proctor.max_shifts,
    reason=lambda _, limit: f"has reached their limit of {counted(limit, 'shift')}",
    obstacle=("is at their shift limit", "are at their shift limit"),
)
DAILY_LIMIT = Budget(
    rule=Rule.DAILY_LIMIT,
    limit=lambda term, proctor: daily_limit(term.settings, proctor),
    span=lambda _, start: start.date(),
    reason=lambda used, _: f"already has {counted(used, 'shift')} that day",
    obstacle=("is at their daily limit", "are at their daily limit"),
)
WEEKLY_HOURS = Budget(
    rule=Rule.WEEKLY_HOURS,
    in_use=lambda term: any(proctor.max_hours_week is not None for proctor in term.proctors),
    limit=lambda _, p: None if p.max_hours_week is None else int(p.max_hours_week * 60 + 1e-6),
    weight=lambda term, post: term.settings.on_duty(post).minutes,
    span=lambda term, start: term.settings.week_of(start.date()),
    besides=_unplanned_minutes,
    reason=lambda used, limit: (
        f"has {f'only {duration(limit - used)}' if used < limit else 'nothing'} left "
        f"of their {duration(limit)} that week"
    ),
    obstacle=("has too few hours left that week", "have too few hours left that week"),
    name=lambda _: "the limits on hours a week",
)
REST = Gap(
    rule=Rule.REST,
    in_use=lambda term: term.settings.rest_hours,
    minutes=lambda term: term.settings.rest_hours * 60,
    between=lambda _, first, then: first.day < then.day,
    reason=lambda term, posts: (
        f"would have under {term.settings.rest_hours:g} hours' rest, "
        f"with their shift of {day_and_clock(posts[0].start)}–{clock(posts[0].end)}"
    ),
    obstacle=("would have too short a night's rest", "would have too short a night's rest"),
    name=lambda term: f"the {term.settings.rest_hours:g} hours of rest",
)
TRAVEL = Gap(
    rule=Rule.TRAVEL,
    in_use=lambda term: term.settings.travel_minutes,
    minutes=lambda term: term.settings.travel_minutes,
    between=lambda term, first, then: term.site_of(first) != term.site_of(then),
    post_key=lambda term, post: term.site_of(post),
    reason=lambda term, posts: (
        f"would have under {term.settings.travel_minutes} minutes to travel "
        f"between here and {posts[0].place}"
    ),
    obstacle=("would have no time to travel", "would have no time to travel"),
    name=lambda term: f"the {term.settings.travel_minutes} minutes to travel",
)
KEPT_APART = Apart(
    rule=Rule.KEPT_APART,
    in_use=lambda term: any(proctor.apart for proctor in term.proctors),
    names=lambda proctor: proctor.apart,
    obstacle=("is kept apart from someone there", "are kept apart from someone there"),
    name=lambda _: "keeping people apart",
)
CARPOOLS = Together(
    rule=Rule.CARPOOL_TOGETHER,
    mates=lambda term, proctor: term.rides_with(proctor) if proctor.carpool else (),
    reason=lambda off: (
        f"rides with {listed(mate.name for mate in off)}, "
        f"""who {"aren't" if off[1:] else "isn't"} working then"""
    ),
)
HARD_RULES: list[HardRule] = [
    *(OTHER_WORK, OVERLAP, AVAILABLE, SUITED, KEPT_SEATS, MAX_SHIFTS, DAILY_LIMIT),
    *(WEEKLY_HOURS, REST, TRAVEL, KEPT_APART, CARPOOLS),
]


@per_term
def rules_in_use(term: Term) -> list[HardRule]:
    """The hard rules that apply to this term, gravest first."""
    return [rule for rule in HARD_RULES if rule.in_use(term)]


def rules_of_shape(rules: Iterable[HardRule], shape: type[Shape]) -> list[Shape]:
    return [rule for rule in rules if isinstance(rule, shape)]
