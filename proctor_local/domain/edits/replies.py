"""Who has confirmed or declined their schedule. After a change, it must be confirmed again."""

from dataclasses import replace
from datetime import datetime
from zlib import crc32

from proctor_local.domain.edits.answers import with_hand_answer
from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.staff import cant_come, with_proctors
from proctor_local.domain.people import Proctor, Reply
from proctor_local.domain.term import Term

_DutySummary = tuple[datetime, str]
"""A duty's start, and its length, place and role as text. A `Reply` is stored with these."""


def _coming_duties(term: Term, proctor: Proctor) -> set[_DutySummary]:
    """The proctor's shifts and other work that haven't begun."""
    duties = []
    for post in term.duties[proctor.id]:
        duties.append((post.start, f"{post.minutes} {post.place} {post.role}"))
    for work in term.other_duties.get(proctor.id, ()):
        duties.append((work.start, f"{work.window.minutes} {work.place}"))
    return {(start, details) for start, details in duties if not term.has_begun(start)}


def schedule_key(term: Term, proctor: Proctor) -> str:
    """A checksum of the proctor's coming duties.

    A page sends it back with a reply, so that nobody confirms duties that the page didn't show.
    """
    duties = sorted(_coming_duties(term, proctor))
    return f"{crc32(repr(duties).encode()):x}"


def has_confirmed(term: Term, proctor: Proctor) -> bool | None:
    """True if the proctor confirmed their coming duties, and False if they declined any of them.

    None if they haven't replied, if their duties have changed since they confirmed, or if no duty
    that they declined is left.
    """
    reply = proctor.reply
    if reply is None:
        return None
    replied_to = {(start, details) for start, details in reply.shifts if not term.has_begun(start)}
    coming = _coming_duties(term, proctor)
    if reply.confirmed:
        return True if replied_to == coming else None
    # Taking them off one shift doesn't settle the others that they declined.
    return False if replied_to & coming else None


def has_declined(term: Term, proctor: Proctor) -> bool:
    """Whether the proctor still has a coming duty that they declined."""
    return has_confirmed(term, proctor) is False


def with_reply(term: Term, proctor: Proctor, *, confirmed: bool | None) -> Term:
    """The term with the proctor's coming duties confirmed or declined. None clears their reply.

    Confirming is also a yes to any shifts on days that they hadn't been asked about.
    """
    reply = None
    if confirmed is not None:
        reply = Reply(confirmed, tuple(sorted(_coming_duties(term, proctor))))
    proctor = replace(proctor, reply=reply)
    if confirmed:
        return with_answer_about_new_days(term, proctor, can_come=True)
    return with_proctors(term, [proctor])


def with_answer_about_new_days(term: Term, proctor: Proctor, *, can_come: bool) -> Term:
    """The term with the proctor's answer about their shifts on days they hadn't been asked about.

    If they can't come, they are taken off those shifts.
    """
    windows = [post.window for post in posts_to_confirm(term, proctor)]
    if windows:
        proctor = with_hand_answer(proctor, term.offered(proctor), windows)
    term = with_proctors(term, [proctor])
    if not can_come:
        for window in windows:
            term = cant_come(term, term.proctor[proctor.id], window)
    return term


def proctors_to_chase(term: Term) -> list[Proctor]:
    """The proctors who were sent a letter and have coming duties that they haven't confirmed.

    Whoever works soonest comes first.
    """
    told_ids = {letter.person.id for letter in term.sent}
    next_start = {}
    for proctor in term.by_name:
        if proctor.id not in told_ids or has_confirmed(term, proctor):
            continue
        if duties := _coming_duties(term, proctor):
            next_start[proctor.id] = min(start for start, _ in duties)
    waiting = [proctor for proctor in term.by_name if proctor.id in next_start]
    return sorted(waiting, key=lambda proctor: next_start[proctor.id])
