"""Everything about a term that needs the office's attention."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from enum import StrEnum
from itertools import groupby

from proctor_local.domain.edits.asking import to_be_confirmed
from proctor_local.domain.edits.replies import has_confirmed
from proctor_local.domain.pay.rates import first_days_without_rate
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.records import PayKind
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.rules.checking import Breach, breaches
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import per_person
from proctor_local.domain.wording.style import clock, day_and_clock, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.past import ended_post_ids, is_pay_closed


class Trouble(StrEnum):
    INVALID = "Shifts made invalid by later edits"
    DECLINED = "People who have declined"
    NOT_ASKED = "Shifts to be confirmed"
    OPEN = "Open seats"
    OVERSTAFFED = "Overstaffed posts"
    CARPOOL = "Carpool errors"
    THREE_SHIFTS = "Three-shift days"
    OVERRIDE = "Overrides"
    NO_RATE = "Missing pay rates"
    WAS_OPEN = "Seats that stayed open"


@dataclass(frozen=True)
class Problem:
    trouble: Trouble
    text: str
    post: Post | None = None
    proctor: Proctor | None = None
    count: int = 1
    """A post counts once for each open seat, and not at all once it is too late to fill them."""


def problems(term: Term, now: datetime) -> list[Problem]:
    """Open seats are no problem before there is a schedule, nor are rates before one is set."""
    term = term.at(now)
    found = [_from_breach(term, b) for b in breaches(term) if b.rule is not Rule.DAILY_LIMIT]
    for proctor, posts in three_shift_days(term):
        text = f"{proctor.name} has {len(posts)} shifts on {short_day(posts[0].day)}."
        found.append(Problem(Trouble.THREE_SHIFTS, text, posts[-1], proctor))
    for proctor in term.by_name:
        if posts := to_be_confirmed(term, proctor):
            times = listed(
                clock(post.start)
                if index and posts[index - 1].day == post.day
                else day_and_clock(post.start)
                for index, post in enumerate(posts)
            )
            text = f"{term.name_of(proctor)} hasn't been asked about {times}."
            found.append(Problem(Trouble.NOT_ASKED, text, posts[0], proctor))
    found += _declined(term)
    ended = ended_post_ids(term)
    found = [
        p for p in found if p.trouble is Trouble.OVERRIDE or not (p.post and p.post.id in ended)
    ]
    if is_scheduled(term):
        found += _open_seats(term, ended, now)
    if term.settings.rates:
        for kind, day in missing_rates(term).items():
            text = f"{kind.label} shifts have no pay rate on {short_day(day)}."
            found.append(Problem(Trouble.NO_RATE, text))
    return found


def is_scheduled(term: Term) -> bool:
    """A few preassigned people don't make a schedule."""
    return any(not shift.locked for shift in term.shifts) or 0 < term.seats <= 2 * len(term.shifts)


def three_shift_days(term: Term) -> Iterator[tuple[Proctor, list[Post]]]:
    for proctor in term.by_name:
        if proctor.part_time:
            for posts in _long_days(term, proctor.id):
                yield proctor, posts


@per_person
def _long_days(term: Term, who: str) -> list[list[Post]]:
    days = (list(posts) for _, posts in groupby(term.duties[who], key=lambda post: post.day))
    return [posts for posts in days if len(posts) > SHIFTS_A_DAY]


def missing_rates(term: Term) -> dict[PayKind, date]:
    """For each kind of shift that lacks a rate, the first day on which it does."""
    return first_days_without_rate(term)


def _declined(term: Term) -> Iterator[Problem]:
    for proctor in (p for p in term.by_name if has_confirmed(term, p) is False):
        if posts := [post for post in term.duties[proctor.id] if not term.has_begun(post.start)]:
            shifts = listed(map(str, posts), 2)
            text = f"{term.name_of(proctor)} has declined, but is down for {shifts}."
            yield Problem(Trouble.DECLINED, text, posts[0], proctor)


def _open_seats(term: Term, ended: Collection[str], now: datetime) -> Iterator[Problem]:
    accounted_for = Counter(m.post_id for m in term.attendance if m.absent and m.exam.end <= now)
    for post in term.posts:
        if (seats := term.open_at(post) - accounted_for.get(post.id, 0)) <= 0:
            continue
        words = counted(seats, "open seat")
        if post.id not in ended:
            yield Problem(Trouble.OPEN, f"{post} has {words}.", post, count=seats)
        elif not is_pay_closed(term, post.day):
            yield Problem(Trouble.WAS_OPEN, f"{post} had {words}.", post, count=0)


def _from_breach(term: Term, breach: Breach) -> Problem:
    shift = breach.proctor and term.shift(breach.proctor.id, breach.post.id)
    if not shift:
        trouble = Trouble.OVERSTAFFED
    elif breach.rule is Rule.CARPOOL_TOGETHER:
        trouble = Trouble.CARPOOL
    else:
        trouble = Trouble.OVERRIDE if shift.overridden else Trouble.INVALID
    return Problem(trouble, str(breach), breach.post, breach.proctor)
