"""Everything about a term that needs the office's attention."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum
from itertools import groupby

from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.replies import declined_duties
from proctor_local.domain.outlook.empty_rooms import rooms_to_staff
from proctor_local.domain.pay.rates import first_days_without_rate
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import SHIFTS_A_DAY
from proctor_local.domain.rules.checking import (
    Breach,
    breaches,
    other_work_breaches,
    work_after_leaving,
)
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.score.coverage import is_empty_room
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_person
from proctor_local.domain.wording.style import clock, day_and_clock, short_day
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.past import ended_post_ids, is_pay_closed


class Trouble(StrEnum):
    """The kinds of problem, in the order in which they are shown. Each value is a heading."""

    EMPTY = "Rooms with no proctor"
    """An exam room has nobody in it, and its exams aren't over."""
    INVALID = "Shifts made invalid by later edits"
    """A shift breaks a hard rule, and the office didn't override the rule."""
    OTHER_WORK = "Other work that breaks a rule"
    """Someone can't come to their other work, or it takes them past a limit on hours or rest."""
    DECLINED = "People who have declined"
    NOT_ASKED = "Shifts to be confirmed"
    """A shift is on a date that its proctor wasn't asked about."""
    OPEN = "Open seats"
    """A post has an open seat, and isn't listed as a room with no proctor."""
    OVERSTAFFED = "Overstaffed posts"
    CARPOOL = "Carpool errors"
    THREE_SHIFTS = "Three-shift days"
    OVERRIDE = "Overrides"
    """A shift breaks a hard rule, and the office made the shift in spite of a warning."""
    AFTER_LEAVING = "Paid after leaving"
    """Work counts as done by someone who had left by then, and its pay isn't closed."""
    NO_RATE = "Missing pay rates"
    WAS_OPEN = "Seats that stayed open"
    """A post has ended with an open seat."""


@dataclass(frozen=True)
class Problem:
    """One thing for the office to look at, with the post and the proctor that it concerns."""

    trouble: Trouble
    text: str
    """A sentence that says what is wrong."""
    post: Post | None = None
    proctor: Proctor | None = None
    count: int = 1
    """How much this problem adds to the number of problems that is shown.

    A post counts once for each open seat, and not at all once it is too late to fill the seats.
    """


def problems(term: Term, now: datetime) -> list[Problem]:
    """Everything about the term that needs the office's attention at the time `now`.

    A problem with the shifts at a post is dropped once the post has ended, unless it is an
    override. Rooms with no proctor come first. They and open seats are listed only once there is a
    schedule, and missing pay rates only once some rate has been set.
    """
    term = term.at(now)
    ended = ended_post_ids(term)
    about_shifts = [
        *_broken_rules(term),
        *_other_work_problems(term),
        *_three_shift_problems(term),
        *_shifts_not_asked_about(term),
        *_declined_shifts(term),
    ]
    found = [_empty_room_problem(term, post) for post in empty_rooms(term)]
    found += [problem for problem in about_shifts if _still_matters(problem, ended)]
    if is_scheduled(term):
        found += _open_seats(term, ended, now)
    found += _work_after_leaving(term)
    if term.settings.rates:
        found += _unpriced_shifts(term)
    return found


def posts_with(trouble: Trouble, found: Iterable[Problem]) -> list[Post]:
    """The posts of those problems that are of one kind, in the order of the problems."""
    return [problem.post for problem in found if problem.trouble is trouble and problem.post]


def is_scheduled(term: Term) -> bool:
    """Whether the term has a schedule, and not just a few people who were assigned in advance.

    The term has a schedule if any shift is unlocked, or if shifts fill at least half of the seats.
    """
    if any(not shift.locked for shift in term.shifts):
        return True
    seats = term.seats
    return seats > 0 and len(term.shifts) >= seats / 2


def empty_rooms(term: Term) -> list[Post]:
    """The rooms with no proctor whose exams aren't over, earliest first.

    There are none until the term has a schedule.
    """
    return rooms_to_staff(term, term.posts) if is_scheduled(term) else []


def _empty_room_problem(term: Term, post: Post) -> Problem:
    text = f"{post} has no proctor."
    if term.has_begun(post.start):
        text += " Its exam is under way."
    if post.seats > 1:
        text += f" It needs {post.seats}."
    return Problem(Trouble.EMPTY, text, post, count=post.seats)


def three_shift_days(term: Term) -> Iterator[tuple[Proctor, list[Post]]]:
    """A part-timer and their posts of one day, for each day on which they hold three or more."""
    for proctor in term.by_name:
        if proctor.part_time:
            for posts in _three_shift_days_of(term, proctor.id):
                yield proctor, posts


@cached_per_person
def _three_shift_days_of(term: Term, proctor_id: str) -> list[list[Post]]:
    days = []
    for _, of_one_day in groupby(term.duties[proctor_id], key=lambda post: post.day):
        posts = list(of_one_day)
        if len(posts) > SHIFTS_A_DAY:
            days.append(posts)
    return days


def _still_matters(problem: Problem, ended: Collection[str]) -> bool:
    """Whether to list a problem with shifts, given the ids of the posts that have `ended`."""
    if problem.trouble is Trouble.OVERRIDE or problem.post is None:
        return True
    return problem.post.id not in ended


def _broken_rules(term: Term) -> Iterator[Problem]:
    for breach in breaches(term):
        # `_three_shift_problems` lists such days, whether or not a daily limit is in force.
        if breach.rule is not Rule.DAILY_LIMIT:
            yield Problem(_trouble_of(term, breach), str(breach), breach.post, breach.proctor)


def _other_work_problems(term: Term) -> Iterator[Problem]:
    for breach in other_work_breaches(term):
        yield Problem(Trouble.OTHER_WORK, str(breach), proctor=breach.proctor)


def _work_after_leaving(term: Term) -> Iterator[Problem]:
    for found in work_after_leaving(term):
        if not is_pay_closed(term, found.attendance.day):
            text = f"{found} Mark them absent, or correct the day that they left."
            yield Problem(Trouble.AFTER_LEAVING, text, proctor=found.proctor)


def _trouble_of(term: Term, breach: Breach) -> Trouble:
    """The kind of problem under which a breach is listed."""
    if breach.proctor is None:
        return Trouble.OVERSTAFFED
    if breach.rule is Rule.CARPOOL_TOGETHER:
        return Trouble.CARPOOL
    shift = term.shift(breach.proctor.id, breach.post.id)
    if shift and shift.overridden:
        return Trouble.OVERRIDE
    return Trouble.INVALID


def _three_shift_problems(term: Term) -> Iterator[Problem]:
    """A problem for each day on which a part-timer has three shifts or more."""
    for proctor, posts in three_shift_days(term):
        text = f"{proctor.name} has {len(posts)} shifts on {short_day(posts[0].day)}."
        yield Problem(Trouble.THREE_SHIFTS, text, posts[-1], proctor)


def _shifts_not_asked_about(term: Term) -> Iterator[Problem]:
    """A problem for each proctor who has coming shifts on days that they weren't asked about."""
    for proctor in term.by_name:
        posts = posts_to_confirm(term, proctor)
        if posts:
            text = f"{term.name_of(proctor)} hasn't been asked about {_list_starts(posts)}."
            yield Problem(Trouble.NOT_ASKED, text, posts[0], proctor)


def _list_starts(posts: Sequence[Post]) -> str:
    """The posts' starts in words, with each day named once: "Mon 14 Apr, 09:00 and 14:00"."""
    starts = []
    previous_day = None
    for post in posts:
        if post.day == previous_day:
            starts.append(clock(post.start))
        else:
            starts.append(day_and_clock(post.start))
        previous_day = post.day
    return listed(starts)


def _declined_shifts(term: Term) -> Iterator[Problem]:
    """A problem for each proctor who still has shifts or other work that they declined."""
    for proctor in term.by_name:
        if duties := declined_duties(term, proctor):
            work = listed(map(str, duties), most=2)
            text = f"{term.name_of(proctor)} has declined, but is down for {work}."
            first_post = next((duty for duty in duties if isinstance(duty, Post)), None)
            yield Problem(Trouble.DECLINED, text, first_post, proctor)


def _open_seats(term: Term, ended: Collection[str], now: datetime) -> Iterator[Problem]:
    """A problem for each post with open seats, given the ids of the posts that have `ended`.

    A room with no proctor is left out until it has ended, being a problem of its own. A post that
    has ended is listed until its pay is closed, in case someone stood in there. An absence from an
    exam that is over explains one open seat, which is then not listed.
    """
    absences = Counter(
        attendance.post_id
        for attendance in term.attendance
        if attendance.absent and attendance.exam.end <= now
    )
    for post in term.posts:
        seats = term.open_at(post) - absences.get(post.id, 0)
        if seats <= 0:
            continue
        open_seats = counted(seats, "open seat")
        if post.id not in ended:
            if not is_empty_room(term, post):
                yield Problem(Trouble.OPEN, f"{post} has {open_seats}.", post, count=seats)
        elif not is_pay_closed(term, post.day):
            lacked = "no proctor" if is_empty_room(term, post) else open_seats
            yield Problem(Trouble.WAS_OPEN, f"{post} had {lacked}.", post, count=0)


def _unpriced_shifts(term: Term) -> Iterator[Problem]:
    """A problem for each kind of shift that lacks a pay rate."""
    for kind, day in first_days_without_rate(term).items():
        yield Problem(Trouble.NO_RATE, f"{kind.label} shifts have no pay rate on {short_day(day)}.")
