"""Whom it affects when exams are moved or run over, in sentences for the office."""

from collections.abc import Iterable
from datetime import datetime

from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.overruns import attendance_in_room, people_with_own_end
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock
from proctor_local.domain.wording.text import counted, listed


def describe_people_moved(before: Term, after: Term, periods: Iterable[datetime]) -> list[str]:
    """Sentences on who moves with these periods, who must be asked, and who can't work then.

    `before` and `after` are the term before and after the move, and `periods` are the old starts.
    """
    sentences = []
    moved = _people_moved(before, after, periods)
    if moved:
        names = listed(proctor.name for proctor in moved)
        sentences.append(f"{counted(len(moved), 'person moves', 'people move')} too: {names}.")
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


def _people_moved(before: Term, after: Term, periods: Iterable[datetime]) -> list[Proctor]:
    moved_ids = {post.id for period in periods for post in before.periods[period]}
    return [
        proctor
        for proctor in after.by_name
        if any(post.id in moved_ids for post in after.duties[proctor.id])
    ]


def _names_newly_in_breach(before: Term, after: Term) -> list[str]:
    """The names, each once, of the proctors with a shift that breaks a rule only `after`."""
    old = {(b.proctor.id, b.post.id, b.rule) for b in breaches(before) if b.proctor}
    names = []
    for breach in breaches(after):
        if breach.proctor and (breach.proctor.id, breach.post.id, breach.rule) not in old:
            names.append(breach.proctor.name)
    return list(dict.fromkeys(names))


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
    """A sentence naming those whom the post's overrun until `ended` makes late for a later shift.

    Everyone in the post's room is considered. The sentence is empty if nobody is made late.
    """
    late = []
    for attendance in attendance_in_room(term, post):
        left_at = attendance.own_end or ended
        for duty in term.duties.get(attendance.payee.id, ()):
            report_time = term.settings.on_duty(duty).start
            if duty.start > post.start and report_time < left_at:
                late.append(attendance.payee.name)
    names = listed(late)
    if not names:
        return ""
    return f"That is past the next report time of {names}."
