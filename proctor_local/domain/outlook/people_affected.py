"""Whom it affects when exams are moved or run over, in sentences for the office."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.events import PartOfDay
from proctor_local.domain.edits.overruns import attendance_in_room, people_with_own_end
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import breaches, new_breaches, other_work_breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, day_and_clock
from proctor_local.domain.wording.text import counted, listed
from proctor_local.domain.work.duties import duties_of, other_work_on


def describe_people_moved(before: Term, after: Term, part: PartOfDay) -> list[str]:
    """Sentences on who and what moves with a part of a day, who must be asked, and who can't come.

    `before` and `after` are the term before and after the move.
    """
    sentences = []
    moved = _people_moved(before, after, part.periods)
    if moved:
        names = listed(proctor.name for proctor in moved)
        sentences.append(f"{counted(len(moved), 'person moves', 'people move')} too: {names}.")
    sentences += _describe_other_work(before, after, part)
    to_ask = [proctor for proctor in moved if posts_to_confirm(after, proctor)]
    if to_ask:
        sentences.append(
            f"{len(to_ask)} of them were not asked about that date. They keep their shifts, "
            "and Problems lists whom to ask."
        )
    unable = _names_newly_in_breach(before, after)
    if unable:
        sentences.append(f"{listed(unable)} can't work then. Repair finds cover.")
    return sentences


def _describe_other_work(before: Term, after: Term, part: PartOfDay) -> Iterator[str]:
    """A sentence for each item of the day's other work, which says whether it moves."""
    new_starts = {work.id: work.start for work in after.other_work}
    for work in other_work_on(before, part.periods[0].date()):
        if work in part.other_work:
            yield f"{work.name} moves too, to {day_and_clock(new_starts[work.id])}."
        else:
            yield f"{work} stays where it is, and is paid."


def _people_moved(before: Term, after: Term, periods: Iterable[datetime]) -> list[Proctor]:
    moved_ids = {post.id for period in periods for post in before.periods[period]}
    return [
        proctor
        for proctor in after.by_name
        if any(post.id in moved_ids for post in after.duties[proctor.id])
    ]


def _names_newly_in_breach(before: Term, after: Term) -> list[str]:
    """The names, each once, of the proctors with a duty that breaks a rule only `after`."""
    people = [breach.proctor for breach in new_breaches(breaches, before, after)]
    people += [breach.proctor for breach in new_breaches(other_work_breaches, before, after)]
    return list(dict.fromkeys(proctor.name for proctor in people if proctor))


def anyone_must_be_asked(term: Term) -> bool:
    """Whether any proctor has a coming shift on a date that they were never asked about."""
    return any(posts_to_confirm(term, proctor) for proctor in term.proctors)


def describe_people_with_own_end(term: Term, post: Post) -> str:
    """A sentence naming those in the post's room who keep an end of their own. Empty if none."""
    people = [
        f"{attendance.payee.name} ({clock(attendance.own_end)})"
        for attendance in people_with_own_end(term, post)
        if attendance.own_end
    ]
    if not people:
        return ""
    return f"The end that you entered for {listed(people)} stays."


def describe_people_made_late(term: Term, post: Post, ended: datetime) -> str:
    """A sentence naming those whom the post's overrun until `ended` makes late for a later duty.

    Everyone in the post's room is considered. The sentence is empty if nobody is made late.
    """
    late = []
    for attendance in attendance_in_room(term, post):
        left_at = attendance.own_end or ended
        for duty in duties_of(term, attendance.payee.id):
            report_time = duty.start
            if isinstance(duty, Post):
                report_time = term.settings.on_duty(duty).start
            if duty.start > post.start and report_time < left_at:
                late.append(attendance.payee.name)
    names = listed(late)
    if not names:
        return ""
    return f"That is past the next report time of {names}."
