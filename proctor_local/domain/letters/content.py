"""What each person is to be told, and how that differs from what they were last told.

A notice is one shift as a letter states it. In this module, "shift" includes other work.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from functools import cached_property
from operator import attrgetter

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.letters.events import Events, events_for, other_readers
from proctor_local.domain.letters.gist import gist_of
from proctor_local.domain.letters.issued import (
    as_one_letter,
    is_replaced,
    letters_by_person,
    sent_by_person,
)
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
    also_for: tuple[str, ...] = ()
    """The ids of the duplicates that have been merged into the person."""
    issued: tuple[SentLetter, ...] = ()
    """All the stored letters of the person and those duplicates, if not just the two above."""
    least_edition: int = 0
    """More than the edition of any letter that was made for the person under another's id."""

    @property
    def edition(self) -> int:
        """0 for a first letter, and one more than the last sent or printed if its shifts differed.

        A calendar program replaces an event only with one of a higher edition.
        """
        edition = self.least_edition
        for issued in self._issued_letters:
            if self._repeats(issued):
                edition = max(edition, issued.edition)
            else:
                edition = max(edition, issued.edition + 1)
        return edition

    @property
    def withdrawn(self) -> tuple[Notice, ...]:
        """Every shift that any sent or printed letter gave the person, and that they have lost."""
        return self.events.cancelled

    @cached_property
    def events(self) -> Events:
        """The letter's calendar events: one for each shift, and those that are cancelled."""
        return events_for(self.person.id, self.notices, self._issued_letters)

    @property
    def outdates_the_print(self) -> bool:
        """Whether a shift that is still to come has changed since the last letter was printed."""
        if self.printed is None:
            return False
        differing = _not_among(self.printed.notices, self.notices)
        differing += _not_among(self.notices, self.printed.notices)
        return any(map(self._is_still_to_come, differing))

    @property
    def minutes(self) -> int:
        """The length of all the letter's shifts together, each from report time to end."""
        return sum(Window(notice.report, notice.end).minutes for notice in self.notices)

    @cached_property
    def changes(self) -> list[NoticeChange]:
        """What has changed since the last letter sent, earliest first. A first letter has none."""
        if self.earlier is None or self.earlier.notices == self.notices:
            return []
        gained = _not_among(self.notices, self.earlier.notices)
        lost = _not_among(self.earlier.notices, self.notices)
        lost = [notice for notice in lost if notice.post_id not in self.missed]
        news = filter(self._is_news, _pair_into_changes(lost, gained))
        return sorted(news, key=lambda change: change.notice.start)

    @property
    def due(self) -> bool:
        """Whether the letter needs sending: it has changes, or is a first with a shift to come."""
        if self.earlier:
            return bool(self.changes)
        return any(map(self._is_still_to_come, self.notices))

    @property
    def _issued_letters(self) -> Sequence[SentLetter]:
        return self.issued or [letter for letter in (self.earlier, self.printed) if letter]

    def _repeats(self, issued: SentLetter) -> bool:
        """Whether an earlier letter had the same shifts, for the same records of the person."""
        same_reader = (issued.person.id, issued.also_for) == (self.person.id, self.also_for)
        return same_reader and issued.notices == self.notices

    def _is_still_to_come(self, notice: Notice) -> bool:
        return notice.end > self.stale_until and notice.start not in self.begun

    def _is_news(self, change: NoticeChange) -> bool:
        return any(self._is_still_to_come(notice) for notice in (change.was, change.now) if notice)


def _not_among(notices: Iterable[Notice], others: Iterable[Notice]) -> list[Notice]:
    """The notices that tell their reader something that none of `others` does."""
    known = set(map(gist_of, others))
    return [notice for notice in notices if gist_of(notice) not in known]


def _pair_into_changes(lost: Iterable[Notice], gained: Sequence[Notice]) -> list[NoticeChange]:
    """A change for each lost or gained shift. Two with the same post or start make one change."""
    unpaired = list(lost)
    replaced: dict[Notice, Notice] = {}
    for clue in (attrgetter("post_id"), attrgetter("start", "other_work")):
        for new in gained:
            old = next((old for old in unpaired if clue(old) == clue(new)), None)
            if old and new not in replaced:
                replaced[new] = old
                unpaired.remove(old)
    changes = [NoticeChange(replaced.get(new), new) for new in gained]
    return changes + [NoticeChange(old, None) for old in unpaired]


def letters(term: Term, now: datetime = datetime.min) -> list[Letter]:
    """A letter for every proctor, and for everyone deleted since they were told of shifts.

    The letters are in order of name. They report no change to a shift that has begun by `now`.
    """
    sent = sent_by_person(term)
    printed = letters_by_person(term.printed)
    least_editions = _least_editions(term)
    notices = _notices_by_id(term)
    told = [notice for letter in term.sent for notice in letter.notices]
    starts = {notice.start for notice in (*notices.values(), *told)}
    begun = frozenset(filter(term.at(now).has_begun, starts))

    found = []
    for proctor in (*term.proctors, *_deleted_readers(term)):
        own_ids = (proctor.id, *proctor.other_records)
        sent_to_them = [sent[who] for who in own_ids if who in sent]
        printed_for_them = [printed[who] for who in own_ids if who in printed]
        letter = Letter(
            proctor.person,
            proctor.staff_id,
            _notices_for(term, proctor, notices),
            carpool=proctor.carpool,
            rides_with=tuple(mate.name for mate in term.rides_with(proctor)),
            earlier=as_one_letter(sent_to_them),
            begun=begun,
            printed=_last_print(printed_for_them, sent_to_them),
            also_for=proctor.other_records,
            issued=(*sent_to_them, *printed_for_them),
            least_edition=least_editions[proctor.id],
        )
        found.append(letter)
    return sorted(found, key=lambda letter: (fold(letter.person.name), letter.staff_id))


def _deleted_readers(term: Term) -> list[Proctor]:
    """The people who were told of shifts, and have since been deleted from the term."""
    present = {who for proctor in term.proctors for who in (proctor.id, *proctor.other_records)}
    left = {letter.person.id: letter for letter in term.sent if letter.person.id not in present}
    readers = []
    for letter in left.values():
        if letter.notices and not is_replaced(letter, left.values()):
            duplicates = tuple(who for who in letter.also_for if who not in present)
            readers.append(Proctor(letter.person, letter.staff_id, other_records=duplicates))
    return readers


def _last_print(printed: Sequence[SentLetter], sent: Sequence[SentLetter]) -> SentLetter | None:
    """One person's last printed letter. After a merge, it has all that they'd know once it goes."""
    waiting = [letter for letter in printed if letter.waiting]
    if not waiting:
        return next(iter(printed), None)
    reprinted = {letter.person.id for letter in waiting}
    return as_one_letter([*waiting, *(each for each in sent if each.person.id not in reprinted)])


def _least_editions(term: Term) -> Mapping[str, int]:
    """By person's id, the edition that outranks the letters made while they were merged away."""
    editions: dict[str, int] = defaultdict(int)
    for letter in (*term.sent, *term.printed):
        for who in other_readers(letter):
            editions[who] = max(editions[who], letter.edition + 1)
    return editions


@cached_per_term
def _notices_by_id(term: Term) -> dict[str, Notice]:
    """The notice of each post and each item of other work, by its id."""
    notices = {post.id: _notice_of_post(term, post) for post in term.posts}
    return notices | {work.id: _notice_of_other_work(work) for work in term.other_work}


def _notices_for(term: Term, proctor: Proctor, by_id: Mapping[str, Notice]) -> tuple[Notice, ...]:
    """The notices of the proctor's posts and other work, earliest first."""
    notices = [by_id[post.id] for post in term.duties.get(proctor.id, ())]
    notices += [by_id[work.id] for work in term.other_duties.get(proctor.id, ())]
    return tuple(sorted(notices, key=gist_of))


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
