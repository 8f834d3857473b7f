"""What each person is to be told, and how that differs from what they were last told."""

from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from functools import cached_property

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Person
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.records import Notice, SentLetter
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold


@dataclass(frozen=True)
class NoticeChange:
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
    """The posts whose loss is no news to them."""
    stale_until: datetime = datetime.min
    """Nor is a change to a shift that had ended by this time."""
    _: KW_ONLY
    begun: frozenset[datetime] = frozenset()
    """Nor is one to a shift with one of these starts."""
    printed: SentLetter | None = None

    @property
    def _issued(self) -> list[SentLetter]:
        return [letter for letter in (self.earlier, self.printed) if letter]

    @property
    def edition(self) -> int:
        return max((n.edition + (n.notices != self.notices) for n in self._issued), default=0)

    @property
    def withdrawn(self) -> tuple[Notice, ...]:
        """Every shift that they were ever told of or printed, and no longer have."""
        issued = {n.post_id: n for old in self._issued for n in (*old.withdrawn, *old.notices)}
        for notice in self.notices:
            issued.pop(notice.post_id, None)
        return tuple(sorted(issued.values(), key=lambda notice: (notice.start, notice.post_id)))

    def _is_coming(self, notice: Notice | None) -> bool:
        return bool(notice and notice.end > self.stale_until and notice.start not in self.begun)

    @property
    def outdates_the_print(self) -> bool:
        printed = self.printed.notices if self.printed else self.notices
        return any(map(self._is_coming, set(printed) ^ set(self.notices)))

    @property
    def minutes(self) -> int:
        return sum(Window(notice.report, notice.end).minutes for notice in self.notices)

    @cached_property
    def changes(self) -> list[NoticeChange]:
        """Nothing, for a first letter."""
        if self.earlier is None:
            return []
        told, now = set(self.earlier.notices), set(self.notices)
        gone = [n for n in self.earlier.notices if n not in now and n.post_id not in self.missed]
        changes = []
        for notice in (notice for notice in self.notices if notice not in told):
            same = [n for n in gone if n.post_id == notice.post_id or n.start == notice.start]
            changes.append(NoticeChange(gone.pop(gone.index(same[0])) if same else None, notice))
        # A timetable imported afresh gives the same shift another id, which is no news either.
        changes = [
            c for c in changes if not c.was or replace(c.was, post_id=c.notice.post_id) != c.now
        ]
        changes += [NoticeChange(notice, None) for notice in gone]
        changes = [c for c in changes if self._is_coming(c.was) or self._is_coming(c.now)]
        return sorted(changes, key=lambda change: change.notice.start)

    @property
    def due(self) -> bool:
        return bool(self.changes) if self.earlier else any(map(self._is_coming, self.notices))


def letters(term: Term, now: datetime = datetime.min) -> list[Letter]:
    """One for every proctor, and for everyone deleted since they were told of shifts."""
    sent, printed = letters_by_person(term.sent), letters_by_person(term.printed)
    notices = {post.id: _notice(term, post) for post in term.posts}
    notices |= {work.id: _other_notice(work) for work in term.other_work}
    starts = {n.start for n in (*notices.values(), *(n for old in term.sent for n in old.notices))}
    begun = frozenset(filter(term.at(now).has_begun, starts))

    def own(who: str) -> tuple[Notice, ...]:
        ids = [post.id for post in term.duties[who]]
        ids += [work.id for work in term.other_duties.get(who, ())]
        return tuple(sorted((notices[key] for key in ids), key=lambda notice: notice.start))

    found = [
        Letter(
            proctor.person,
            proctor.staff_id,
            own(proctor.id),
            proctor.carpool,
            tuple(mate.name for mate in term.rides_with(proctor)),
            _as_one([sent.pop(who) for who in (proctor.id, *proctor.other_records) if who in sent]),
            begun=begun,
            printed=printed.get(proctor.id),
        )
        for proctor in term.proctors
    ]
    found += [
        Letter(old.person, old.staff_id, (), earlier=old, begun=begun, printed=printed.get(who))
        for who, old in sent.items()
        if old.notices
    ]
    return sorted(found, key=lambda letter: (fold(letter.person.name), letter.staff_id))


def _as_one(issued: Sequence[SentLetter]) -> SentLetter | None:
    """Someone who had two records was told what either letter said."""
    if not issued[1:]:
        return issued[0] if issued else None
    notices = sorted({n for letter in issued for n in letter.notices}, key=lambda n: n.start)
    return replace(issued[0], notices=tuple(notices))


def letters_by_person(issued: Iterable[SentLetter]) -> dict[str, SentLetter]:
    return {letter.person.id: letter for letter in issued}


def _notice(term: Term, post: Post) -> Notice:
    report = term.settings.on_duty(post).start
    return Notice(post.id, report, post.start, post.end, post.building, post.room, post.role)


def _other_notice(work: OtherWork) -> Notice:
    return Notice(
        work.id, work.start, *work.window, work.place, "", Role.REGULAR, other_work=work.name
    )
