"""Who has confirmed their schedule. A change after that asks for it again."""

from dataclasses import replace
from datetime import datetime
from zlib import crc32

from proctor_local.domain.edits.asking import to_be_confirmed
from proctor_local.domain.edits.staff import cant_come, with_hand_answer, with_proctors
from proctor_local.domain.people import Proctor, Reply
from proctor_local.domain.term import Term


def _coming(term: Term, proctor: Proctor) -> set[tuple[datetime, str]]:
    shifts = [
        (post.start, f"{post.minutes} {post.place} {post.role}") for post in term.duties[proctor.id]
    ]
    shifts += [
        (w.start, f"{w.window.minutes} {w.place}") for w in term.other_duties.get(proctor.id, ())
    ]
    return {shift for shift in shifts if not term.has_begun(shift[0])}


def schedule_key(term: Term, proctor: Proctor) -> str:
    """For a page, so that a tick can't confirm shifts that it didn't show."""
    return f"{crc32(repr(sorted(_coming(term, proctor))).encode()):x}"


def has_confirmed(term: Term, proctor: Proctor) -> bool | None:
    """False if they declined, and None if they have said nothing of their schedule as it is now."""
    if proctor.reply is None:
        return None
    then = {shift for shift in proctor.reply.shifts if not term.has_begun(shift[0])}
    now = _coming(term, proctor)
    if proctor.reply.confirmed:
        return then == now or None
    # Taking them off one shift doesn't settle the others that they declined.
    return False if then & now else None


def with_reply(term: Term, proctor: Proctor, *, confirmed: bool | None) -> Term:
    reply = None if confirmed is None else Reply(confirmed, tuple(sorted(_coming(term, proctor))))
    proctor = replace(proctor, reply=reply)
    return with_asked(term, proctor, can_come=True) if confirmed else with_proctors(term, [proctor])


def with_asked(term: Term, proctor: Proctor, *, can_come: bool) -> Term:
    """Their answer about the shifts that moved to a day that they hadn't been asked about."""
    windows = [post.window for post in to_be_confirmed(term, proctor)]
    term = with_proctors(
        term, [with_hand_answer(proctor, term.offered(proctor), windows) if windows else proctor]
    )
    for window in [] if can_come else windows:
        term = cant_come(term, term.proctor[proctor.id], window)
    return term


def to_chase(term: Term) -> list[Proctor]:
    """Those who were told, and haven't confirmed. Whoever works soonest comes first."""
    told = {letter.person.id for letter in term.sent}
    waiting = (p for p in term.by_name if p.id in told and not has_confirmed(term, p))
    coming = [(min(shifts)[0], p) for p in waiting if (shifts := _coming(term, p))]
    return [proctor for _, proctor in sorted(coming, key=lambda entry: entry[0])]
