"""Who has confirmed or declined their schedule.

A reply answers the letter that the person had, and is stored with that letter's coming duties.
Whether their present duties are confirmed or declined is worked out by comparing the two. Someone
who has had no letter answers for their present duties.
"""

import re
from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import NamedTuple
from zlib import crc32

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.answers import with_hand_answer
from proctor_local.domain.edits.asking import posts_to_confirm
from proctor_local.domain.edits.staff import cant_come, with_proctors
from proctor_local.domain.letters.gist import plain_words
from proctor_local.domain.letters.issued import letter_in_hand
from proctor_local.domain.people import Proctor, Reply
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Notice
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import Duty, duties_of

# A room may be called the same as its building, and a letter then gives that name once.
_NAME_SAID_TWICE = re.compile(r"^(\d+) (.+) \2 ")


class _Summary(NamedTuple):
    """A duty as a `Reply` stores it."""

    start: datetime
    details: str
    """The length in minutes and then the place and role, which a no leaves out.

    A no is about the time, wherever the duty is. In format 2 of the data file it had all the
    details, and such a no is about just that duty.
    """

    @property
    def window(self) -> Window:
        minutes = int(self.details.partition(" ")[0])
        return Window(self.start, self.start + timedelta(minutes=minutes))

    @property
    def gist(self) -> tuple[datetime, str]:
        return self.start, plain_words(_NAME_SAID_TWICE.sub(r"\1 \2 ", self.details))


def _summary_of_duty(duty: Duty) -> _Summary:
    if isinstance(duty, Post):
        return _summary(duty.window, duty.building, duty.room, duty.role)
    return _summary(duty.window, duty.place)


def _summary_of_notice(notice: Notice) -> _Summary:
    window = Window(notice.start, notice.end)
    if notice.other_work:
        return _summary(window, notice.place)
    return _summary(window, notice.building, notice.room, notice.role)


def _summary(window: Window, building: str, room: str = "", role: str = "") -> _Summary:
    return _Summary(window.start, f"{window.minutes} {building} {room} {role}")


def _coming_duties(term: Term, proctor: Proctor) -> list[Duty]:
    return [duty for duty in duties_of(term, proctor.id) if not term.has_begun(duty.start)]


def _still_to_come(term: Term, reply: Reply) -> list[_Summary]:
    return [_Summary(*stored) for stored in reply.shifts if not term.has_begun(stored[0])]


def _duties_put_to(term: Term, proctor: Proctor) -> list[_Summary]:
    """The coming duties that a reply from the proctor is about, earliest first."""
    letter = letter_in_hand(term, proctor)
    if letter is None:
        return sorted(map(_summary_of_duty, _coming_duties(term, proctor)))
    coming = [notice for notice in letter.notices if not term.has_begun(notice.start)]
    return sorted(map(_summary_of_notice, coming))


def _are_the_present_duties(term: Term, proctor: Proctor, summaries: Iterable[_Summary]) -> bool:
    present = {_summary_of_duty(duty).gist for duty in _coming_duties(term, proctor)}
    return {summary.gist for summary in summaries} == present


def schedule_key(term: Term, proctor: Proctor) -> str:
    """A checksum of the duties that a reply from the proctor would be about.

    A page sends it back with a reply, so that nobody answers a letter that the page didn't show.
    """
    duties = [summary.gist for summary in _duties_put_to(term, proctor)]
    return f"{crc32(repr(duties).encode()):x}"


def has_confirmed(term: Term, proctor: Proctor) -> bool | None:
    """True if the proctor confirmed their coming duties, and False if they declined any of them.

    None if they haven't replied, if they confirmed other duties than they now have, or if no duty
    that they declined is left.
    """
    reply = proctor.reply
    if reply is None:
        return None
    if has_declined(term, proctor):
        return False
    if reply.confirmed and _are_the_present_duties(term, proctor, _still_to_come(term, reply)):
        return True
    return None


def declined_duties(term: Term, proctor: Proctor) -> list[Duty]:
    """The coming shifts and other work that the proctor declined and still has, earliest first."""
    if proctor.reply is None or proctor.reply.confirmed:
        return []
    declined = _still_to_come(term, proctor.reply)
    return [
        duty
        for duty in _coming_duties(term, proctor)
        if any(_is_no_to(summary, duty) for summary in declined)
    ]


def _is_no_to(declined: _Summary, duty: Duty) -> bool:
    if declined.details.isdigit():
        return declined.window.overlaps(duty.window)
    return declined.gist == _summary_of_duty(duty).gist


def has_declined(term: Term, proctor: Proctor) -> bool:
    """Whether the proctor still has a coming duty that they declined."""
    return bool(declined_duties(term, proctor))


def answered_other_duties(term: Term, proctor: Proctor) -> bool:
    """Whether the proctor's reply was about coming duties, but settles none that they now have."""
    reply = proctor.reply
    if reply is None or has_confirmed(term, proctor) is not None:
        return False
    return bool(_still_to_come(term, reply))


def with_reply(term: Term, proctor: Proctor, *, confirmed: bool | None) -> Term:
    """The term with the proctor's yes or no to the letter that they have. None clears their reply.

    Confirming is also a yes to the letter's shifts on days that they hadn't been asked about.
    """
    if confirmed is None:
        return with_proctors(term, [replace(proctor, reply=None)])
    duties = _duties_put_to(term, proctor)
    if not confirmed:
        times = tuple((duty.start, str(duty.window.minutes)) for duty in duties)
        return with_proctors(term, [replace(proctor, reply=Reply(confirmed, times))])
    in_letter = {duty.window for duty in duties}
    windows = [post.window for post in posts_to_confirm(term, proctor) if post.window in in_letter]
    proctor = replace(
        proctor, reply=Reply(confirmed, tuple((duty.start, duty.details) for duty in duties))
    )
    return _with_times_answered(term, proctor, windows)


def without_declined_duties(term: Term, proctor: Proctor) -> Term:
    """The term with the proctor off every duty that they declined, and not free at those times."""
    for duty in declined_duties(term, proctor):
        term = cant_come(term, term.proctor[proctor.id], duty.window)
    return term


def reply_of_both(kept: Proctor, gone: Proctor) -> Reply | None:
    """The reply of a person who was on the staff list twice. A no outweighs a yes."""
    replies = [proctor.reply for proctor in (kept, gone) if proctor.reply]
    if not replies:
        return None
    confirmed = all(reply.confirmed for reply in replies)
    duties = {duty for reply in replies if reply.confirmed == confirmed for duty in reply.shifts}
    return Reply(confirmed, tuple(sorted(duties)))


def _with_times_answered(term: Term, proctor: Proctor, windows: list[Window]) -> Term:
    """The term with this proctor, who counts as having been asked about these times."""
    if windows:
        proctor = with_hand_answer(proctor, term.offered(proctor), windows)
    return with_proctors(term, [proctor])


def with_answer_about_new_days(term: Term, proctor: Proctor, *, can_come: bool) -> Term:
    """The term with the proctor's answer about their shifts on days they hadn't been asked about.

    If they can't come, they are taken off those shifts.
    """
    windows = [post.window for post in posts_to_confirm(term, proctor)]
    term = _with_times_answered(term, proctor, windows)
    if not can_come:
        for window in windows:
            term = cant_come(term, term.proctor[proctor.id], window)
    return term


def proctors_to_chase(term: Term) -> list[Proctor]:
    """The proctors who were sent a letter and have coming duties that they haven't confirmed.

    Whoever works soonest comes first.
    """
    next_start = {}
    for proctor in term.by_name:
        if letter_in_hand(term, proctor) is None or has_confirmed(term, proctor):
            continue
        if duties := _coming_duties(term, proctor):
            next_start[proctor.id] = duties[0].start
    waiting = [proctor for proctor in term.by_name if proctor.id in next_start]
    return sorted(waiting, key=lambda proctor: next_start[proctor.id])
