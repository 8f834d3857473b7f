"""What each person is to be told, and how that differs from what they were last told.

A notice is one shift as a letter states it. In this module, "shift" includes other work.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import datetime
from functools import cached_property

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.records import Notice, SentLetter
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term
from proctor_local.domain.wording.text import fold


@dataclass(frozen=True)
class NoticeChange:
    """How one shift differs from what a person was last told."""

    was: Notice | None
    """None for a new shift."""
    now: Notice | None
    """None for a cancelled shift."""

    @property
    def notice(self) -> Notice:
        """The shift as it is now or, if it is cancelled, as it was."""
        notice = self.now or self.was
        assert notice
        return notice

    @property
    def label(self) -> str:
        if self.now is None:
            return "Cancelled"
        if self.was is None:
            return "New"
        return "Changed"


@dataclass(frozen=True)
class Letter:
    """The letter that one person would get now, with what they were sent before.

    `missed`, `stale_until` and `begun` each keep some changes from being reported. `letters` sets
    only `begun`; the other two are for a program that builds letters of its own.
    """

    person: Person
    staff_id: str
    notices: tuple[Notice, ...]
    """All of the person's shifts and other work, earliest first."""
    carpool: str = ""
    rides_with: tuple[str, ...] = ()
    """The names of the other members of the carpool."""
    earlier: SentLetter | None = None
    """The last letter that was sent to the person."""
    missed: frozenset[str] = frozenset()
    """The ids of posts that the person knows they no longer have, so `changes` doesn't say so."""
    stale_until: datetime = datetime.min
    """Changes to shifts that had ended by this time are not reported."""
    _: KW_ONLY
    begun: frozenset[datetime] = frozenset()
    """Start times that have passed. Changes to the shifts at those times are not reported."""
    printed: SentLetter | None = None
    """The last letter that was printed for the person, whether or not it was sent."""

    @property
    def edition(self) -> int:
        """0 for a first letter, and one more than the last sent or printed if its shifts differed.

        A calendar program replaces an event only with one of a higher edition.
        """
        edition = 0
        for issued in self._issued_letters:
            if issued.notices == self.notices:
                edition = max(edition, issued.edition)
            else:
                edition = max(edition, issued.edition + 1)
        return edition

    @property
    def withdrawn(self) -> tuple[Notice, ...]:
        """Every shift that any sent or printed letter gave the person, and that they have lost."""
        by_post = {}
        for issued in self._issued_letters:
            for notice in (*issued.withdrawn, *issued.notices):
                by_post[notice.post_id] = notice
        for notice in self.notices:
            by_post.pop(notice.post_id, None)
        return tuple(sorted(by_post.values(), key=lambda notice: (notice.start, notice.post_id)))

    @property
    def outdates_the_print(self) -> bool:
        """Whether a shift that is still to come has changed since the last letter was printed."""
        if self.printed is None:
            return False
        differing = set(self.printed.notices) ^ set(self.notices)
        return any(map(self._is_still_to_come, differing))

    @property
    def minutes(self) -> int:
        """The length of all the letter's shifts together, each from report time to end."""
        return sum(Window(notice.report, notice.end).minutes for notice in self.notices)

    @cached_property
    def changes(self) -> list[NoticeChange]:
        """What has changed since the last letter sent, earliest first. A first letter has none."""
        if self.earlier is None:
            return []
        told = set(self.earlier.notices)
        current = set(self.notices)
        gained = [notice for notice in self.notices if notice not in told]
        lost = [
            notice
            for notice in self.earlier.notices
            if notice not in current and notice.post_id not in self.missed
        ]
        news = filter(self._is_news, _pair_into_changes(lost, gained))
        return sorted(news, key=lambda change: change.notice.start)

    @property
    def due(self) -> bool:
        """Whether the letter needs sending: it has changes, or is a first with a shift to come."""
        if self.earlier:
            return bool(self.changes)
        return any(map(self._is_still_to_come, self.notices))

    @property
    def _issued_letters(self) -> list[SentLetter]:
        return [letter for letter in (self.earlier, self.printed) if letter]

    def _is_still_to_come(self, notice: Notice) -> bool:
        return notice.end > self.stale_until and notice.start not in self.begun

    def _is_news(self, change: NoticeChange) -> bool:
        # A timetable that is imported afresh gives the same shift another id.
        if change.was and replace(change.was, post_id=change.notice.post_id) == change.now:
            return False
        return any(self._is_still_to_come(notice) for notice in (change.was, change.now) if notice)


def _pair_into_changes(lost: Iterable[Notice], gained: Iterable[Notice]) -> list[NoticeChange]:
    """A change for each lost or gained shift. Two with the same post or start make one change."""
    unpaired = list(lost)
    changes = []
    for new in gained:
        alike = (old for old in unpaired if old.post_id == new.post_id or old.start == new.start)
        replaced = next(alike, None)
        if replaced:
            unpaired.remove(replaced)
        changes.append(NoticeChange(replaced, new))
    changes += [NoticeChange(old, None) for old in unpaired]
    return changes


def letters(term: Term, now: datetime = datetime.min) -> list[Letter]:
    """A letter for every proctor, and for everyone deleted since they were told of shifts.

    The letters are in order of name. They report no change to a shift that has begun by `now`.
    """
    sent = letters_by_person(term.sent)
    printed = letters_by_person(term.printed)
    notices = _notices_by_id(term)
    told = [notice for letter in term.sent for notice in letter.notices]
    starts = {notice.start for notice in (*notices.values(), *told)}
    begun = frozenset(filter(term.at(now).has_begun, starts))

    found = []
    for proctor in term.proctors:
        own_ids = (proctor.id, *proctor.other_records)
        sent_to_them = [sent.pop(who) for who in own_ids if who in sent]
        letter = Letter(
            proctor.person,
            proctor.staff_id,
            _notices_for(term, proctor, notices),
            carpool=proctor.carpool,
            rides_with=tuple(mate.name for mate in term.rides_with(proctor)),
            earlier=_merge_letters(sent_to_them),
            begun=begun,
            printed=printed.get(proctor.id),
        )
        found.append(letter)
    # What is left in `sent` went to people who have since been deleted.
    found += [
        Letter(old.person, old.staff_id, (), earlier=old, begun=begun, printed=printed.get(who))
        for who, old in sent.items()
        if old.notices
    ]
    return sorted(found, key=lambda letter: (fold(letter.person.name), letter.staff_id))


def letters_by_person(issued: Iterable[SentLetter]) -> dict[str, SentLetter]:
    """The letters by their person's id. Of several for one person, the last in `issued` stays."""
    return {letter.person.id: letter for letter in issued}


@cached_per_term
def _notices_by_id(term: Term) -> dict[str, Notice]:
    """The notice of each post and each item of other work, by its id."""
    notices = {post.id: _notice_of_post(term, post) for post in term.posts}
    return notices | {work.id: _notice_of_other_work(work) for work in term.other_work}


def _notices_for(term: Term, proctor: Proctor, by_id: Mapping[str, Notice]) -> tuple[Notice, ...]:
    """The notices of the proctor's posts and other work, earliest first."""
    notices = [by_id[post.id] for post in term.duties[proctor.id]]
    notices += [by_id[work.id] for work in term.other_duties.get(proctor.id, ())]
    return tuple(sorted(notices, key=lambda notice: notice.start))


def _merge_letters(sent: Sequence[SentLetter]) -> SentLetter | None:
    """One letter with the shifts of all these letters, or None if there are none.

    A person has several only if they were on the staff list twice, and have since been merged.
    """
    if not sent:
        return None
    if len(sent) == 1:
        return sent[0]
    notices = {notice for letter in sent for notice in letter.notices}
    return replace(sent[0], notices=tuple(sorted(notices, key=lambda notice: notice.start)))


def _notice_of_post(term: Term, post: Post) -> Notice:
    report = term.settings.on_duty(post).start
    return Notice(post.id, report, post.start, post.end, post.building, post.room, post.role)


def _notice_of_other_work(work: OtherWork) -> Notice:
    return Notice(
        post_id=work.id,
        report=work.start,
        start=work.start,
        end=work.window.end,
        building=work.place,
        room="",
        role=Role.REGULAR,
        other_work=work.name,
    )
