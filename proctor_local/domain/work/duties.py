"""A person's or a day's duties, of every kind. An action that concerns work starts from here.

A duty is a post, of any role, or an item of other work. Throughout, `who` is a person's id.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term

Duty = Post | OtherWork
"""Something that the plan has a person do."""


def duties_of(term: Term, who: str) -> list[Duty]:
    """The posts and the other work of one person, earliest first."""
    duties: list[Duty] = [*term.duties.get(who, ()), *term.other_duties.get(who, ())]
    return sorted(duties, key=lambda duty: duty.start)


def duties_starting_during(term: Term, who: str, window: Window) -> list[Duty]:
    """A person's duties that start within `window`, earliest first."""
    return [duty for duty in duties_of(term, who) if window.start <= duty.start < window.end]


def other_work_on(term: Term, day: date) -> list[OtherWork]:
    """The other work that starts on this day, earliest first."""
    return [work for work in term.other_work if work.day == day]


def duties_given_up(before: Term, after: Term, who: str) -> list[Duty]:
    """The duties that a person has `before` an edit, and no longer has `after` it."""
    kept_ids = {duty.id for duty in duties_of(after, who)}
    return [duty for duty in duties_of(before, who) if duty.id not in kept_ids]


def without_duties(term: Term, who: str, duties: Iterable[Duty]) -> Term:
    """The term with a person taken off these duties. Their attendance records are not touched."""
    duty_ids = {duty.id for duty in duties}
    shifts = term.shifts - {term.shift(who, duty_id) for duty_id in duty_ids}
    term = term.with_shifts(shifts)
    if not any(work.id in duty_ids for work in term.other_work):
        return term
    other_work = []
    for work in term.other_work:
        if work.id in duty_ids:
            work = replace(work, people=tuple(other for other in work.people if other != who))
        other_work.append(work)
    return replace(term, other_work=tuple(other_work))


def has_left_by(proctor: Proctor, day: date) -> bool:
    """Whether the proctor no longer works here on this day."""
    return proctor.left_on is not None and day >= proctor.left_on


def is_marked_absent(term: Term, who: str, window: Window) -> bool:
    """Whether a person is marked absent from any duty that overlaps the window."""
    return any(
        attendance.absent and attendance.exam.overlaps(window)
        for attendance in term.attendance_by_person.get(who, ())
    )


def has_called_off(term: Term, proctor: Proctor, window: Window) -> bool:
    """Whether the office has entered a no from the proctor for any part of the window.

    A no in a file doesn't count, because availability forms ask only about exams.
    """
    if not proctor.answered_by_hand.touches(window):
        return False
    return proctor.answered_by_hand.without(term.offered(proctor).windows).touches(window)


def why_away(term: Term, proctor: Proctor, window: Window) -> str:
    """Why a proctor is away during the window, as words to follow their name, or "" if not."""
    if has_left_by(proctor, window.start.date()):
        return "has left by then"
    if is_marked_absent(term, proctor.id, window):
        return "is marked absent then"
    if has_called_off(term, proctor, window):
        return "can't come then"
    return ""


def is_away_for(term: Term, proctor: Proctor, duty: Duty) -> bool:
    """Whether the proctor has left by the time of a duty, or is marked absent then."""
    return has_left_by(proctor, duty.day) or is_marked_absent(term, proctor.id, duty.window)
