"""What each person is to be told, and how that differs from what they were last told."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

from proctor_local.domain.availability import Window
from proctor_local.domain.people import Person
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Notice, SentLetter
from proctor_local.domain.term import Term
from proctor_local.domain.text import fold


@dataclass(frozen=True)
class Change:
    """A new shift has no `was`, and a cancelled one no `now`."""

    was: Notice | None
    now: Notice | None

    @property
    def notice(self) -> Notice:
        notice = self.now or self.was
        assert notice
        return notice

    @property
    def label(self) -> str:
        return "Cancelled" if not self.now else "Changed" if self.was else "New"


@dataclass(frozen=True)
class Letter:
    person: Person
    staff_id: str
    notices: tuple[Notice, ...]
    carpool: str = ""
    rides_with: tuple[str, ...] = ()
    earlier: SentLetter | None = None
    missed: frozenset[str] = frozenset()
    """The posts from which they were absent, which is no news to them."""
    stale_until: datetime = datetime.min
    """Nor is a change to a shift that had ended by this time."""

    @property
    def edition(self) -> int:
        return self.earlier.edition + bool(self.changes) if self.earlier else 0

    @property
    def minutes(self) -> int:
        return sum(Window(notice.report, notice.end).minutes for notice in self.notices)

    @cached_property
    def changes(self) -> list[Change]:
        """Nothing, for a first letter."""
        if self.earlier is None:
            return []
        told, now = set(self.earlier.notices), set(self.notices)
        gone = [n for n in self.earlier.notices if n not in now and n.post_id not in self.missed]
        changes = []
        for notice in (notice for notice in self.notices if notice not in told):
            same = [n for n in gone if n.post_id == notice.post_id or n.start == notice.start]
            changes.append(Change(gone.pop(gone.index(same[0])) if same else None, notice))
        # A timetable imported afresh gives the same shift another id, which is no news either.
        changes = [
            c for c in changes if not c.was or replace(c.was, post_id=c.notice.post_id) != c.now
        ]
        changes += [Change(notice, None) for notice in gone]
        changes = [
            c for c in changes if any(n and n.end > self.stale_until for n in (c.was, c.now))
        ]
        return sorted(changes, key=lambda change: change.notice.start)

    @property
    def due(self) -> bool:
        return bool(self.changes if self.earlier else self.notices)


def letters(term: Term, now: datetime = datetime.min) -> list[Letter]:
    """One for every proctor, and for everyone deleted since they were told of shifts."""
    sent = {letter.person.id: letter for letter in term.sent}
    notices = {post.id: _notice(term, post) for post in term.posts}
    # An old timetable that is being tried out has nothing but shifts that have ended.
    last_period = max(term.periods, default=datetime.min)
    stale_until = now if any(old.sent_at < last_period for old in term.sent) else datetime.min
    absences = [mark for mark in term.attendance if mark.absent]
    found = [
        Letter(
            proctor.person,
            proctor.staff_id,
            tuple(notices[post.id] for post in term.duties[proctor.id]),
            proctor.carpool,
            tuple(mate.name for mate in term.rides_with(proctor)),
            sent.pop(proctor.id, None),
            frozenset(mark.post_id for mark in absences if mark.payee.id == proctor.id),
            stale_until,
        )
        for proctor in term.proctors
    ]
    found += [
        Letter(old.person, old.staff_id, (), earlier=old, stale_until=stale_until)
        for old in sent.values()
        if old.notices
    ]
    return sorted(found, key=lambda letter: (fold(letter.person.name), letter.staff_id))


def _notice(term: Term, post: Post) -> Notice:
    report = term.settings.on_duty(post).start
    return Notice(post.id, report, post.start, post.end, post.building, post.room, post.role)


def mark_as_sent(term: Term, posted: Iterable[Letter], now: datetime) -> Term:
    sent = {letter.person.id: letter for letter in term.sent}
    for letter in posted:
        sent[letter.person.id] = SentLetter(
            letter.person,
            letter.staff_id,
            now.replace(microsecond=0),
            letter.edition,
            letter.notices,
        )
    return replace(term, sent=frozenset(sent.values()))
