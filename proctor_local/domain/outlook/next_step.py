"""How far the office has got with a term, and what it should do next."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms
from proctor_local.domain.outlook.problems import Problem, Trouble, is_scheduled, posts_with
from proctor_local.domain.outlook.today import PeriodOutlook
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted
from proctor_local.domain.work.past import is_pay_closed


class StageKind(Enum):
    """The stages of a term, in the order in which the office goes through them."""

    TIMETABLE = auto()
    PROCTORS = auto()
    AVAILABILITY = auto()
    ASSIGN = auto()
    SEND = auto()
    PAY = auto()


def count_answered(term: Term) -> int:
    """The number of proctors who have said when they are free."""
    return sum(1 for proctor in term.proctors if proctor.availability is not None)


def finished_stages(term: Term, *, letters_due: bool, pay_owed: bool) -> set[StageKind]:
    """The stages that count as done.

    The first three do once the term has a single post, proctor or answer. `letters_due` says
    whether anyone has yet to be told of their shifts, and `pay_owed` whether any correction or late
    pay has yet to be settled.
    """
    scheduled = is_scheduled(term)
    is_finished = {
        StageKind.TIMETABLE: bool(term.posts),
        StageKind.PROCTORS: bool(term.proctors),
        StageKind.AVAILABILITY: count_answered(term) > 0,
        StageKind.ASSIGN: scheduled,
        StageKind.SEND: scheduled and not letters_due,
        StageKind.PAY: scheduled and not pay_owed and _is_pay_closed_for_every_shift(term),
    }
    return {stage for stage in StageKind if is_finished[stage]}


def _is_pay_closed_for_every_shift(term: Term) -> bool:
    return all(is_pay_closed(term, post.day) for post in term.posts if term.staff[post.id])


def next_stage(finished: Collection[StageKind]) -> StageKind | None:
    """The first stage that is not finished, or None if the term is finished.

    Availability is optional, so it is passed over once a schedule has been made.
    """
    for stage in StageKind:
        passed_over = stage is StageKind.AVAILABILITY and StageKind.ASSIGN in finished
        if stage not in finished and not passed_over:
            return stage
    return None


class UrgentMatter(NamedTuple):
    """A kind of problem that must be seen to before any letter goes out."""

    trouble: Trouble
    title: str
    advice: str
    post: Post | None = None
    """The one post to go straight to, if there is one."""


def most_urgent_matter(
    term: Term, problems: Sequence[Problem], periods_in_view: Iterable[PeriodOutlook]
) -> UrgentMatter | None:
    """The most urgent of a term's problems, or None if no problem is urgent.

    Rooms with no proctor come first, then shifts that break a rule, then people who declined, then
    people with a shift on a date that they weren't asked about. Last come open seats, but only at
    exams that haven't ended in `periods_in_view`, which are the periods that the page shows.
    """
    if rooms := posts_with(Trouble.EMPTY, problems):
        return _matter_of_empty_rooms(term, rooms)
    counts = Counter(problem.trouble for problem in problems)
    if counts[Trouble.INVALID]:
        shifts_break = counted(counts[Trouble.INVALID], "shift breaks", "shifts break")
        advice = f"{shifts_break} a rule since later changes."
        return UrgentMatter(Trouble.INVALID, "Mend the schedule", advice)
    if counts[Trouble.DECLINED]:
        people = counted(counts[Trouble.DECLINED], "person", "people")
        advice = f"{people} with work to come said no to it."
        return UrgentMatter(Trouble.DECLINED, "Find cover", advice)
    if counts[Trouble.NOT_ASKED]:
        people_have = counted(counts[Trouble.NOT_ASKED], "person has a shift", "people have shifts")
        advice = f"{people_have} on a date that they weren't asked about."
        return UrgentMatter(Trouble.NOT_ASKED, "Ask about the new date", advice)
    gaps = [post for period in periods_in_view for post in period.gaps if post.end > term.now]
    if gaps:
        seats_are = counted(sum(term.open_at(post) for post in gaps), "seat is", "seats are")
        advice = f"{seats_are} open on the days below, first in {gaps[0]}."
        return UrgentMatter(Trouble.OPEN, "Fill the gaps", advice)
    return None


def _matter_of_empty_rooms(term: Term, rooms: Sequence[Post]) -> UrgentMatter:
    """The matter of these rooms with no proctor, which are in order of time."""
    first = rooms[0]
    summary = describe_empty_rooms(len(rooms))
    title = "Find a proctor" if len(rooms) == 1 else "Find proctors"
    if term.has_begun(first.start):
        advice = f"{summary}. The exam in {first.place} is under way."
        return UrgentMatter(Trouble.EMPTY, title, advice, first)
    if len(rooms) == 1:
        return UrgentMatter(Trouble.EMPTY, title, f"{summary}: {first}.", first)
    return UrgentMatter(Trouble.EMPTY, title, f"{summary}. The first is {first}.")
