"""Letters between the printer and the post. It is the printed page that people get."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.letters.content import Letter, letters_by_person
from proctor_local.domain.records import SentLetter
from proctor_local.domain.term import Term


def waiting_letters(term: Term) -> list[SentLetter]:
    return [letter for letter in term.printed if letter.waiting]


def with_printed(term: Term, made: Iterable[Letter]) -> Term:
    new = letters_by_person(replace(_issued(letter, term.now), waiting=True) for letter in made)
    return replace(term, printed=frozenset((letters_by_person(term.printed) | new).values()))


def with_printed_sent(term: Term) -> Term:
    return _told(term, waiting_letters(term))


def with_printed_discarded(term: Term) -> Term:
    """They are remembered all the same: a calendar file may have gone out."""
    return replace(term, printed=frozenset(replace(n, waiting=False) for n in term.printed))


def keep_later_letters(restored: Term, present: Term) -> Term:
    """A backup can't call back the letters that went out after it was made."""

    def latest(*issued: Iterable[SentLetter]) -> frozenset[SentLetter]:
        in_order = sorted((n for each in issued for n in each), key=lambda n: n.sent_at)
        return frozenset(letters_by_person(in_order).values())

    return replace(
        restored,
        sent=latest(restored.sent, present.sent),
        printed=latest(restored.printed, present.printed),
    )


def _issued(letter: Letter, now: datetime) -> SentLetter:
    return SentLetter(
        letter.person,
        letter.staff_id,
        now.replace(microsecond=0),
        letter.edition,
        letter.notices,
        withdrawn=letter.withdrawn,
    )


def _told(term: Term, issued: Iterable[SentLetter]) -> Term:
    """Whatever was printed for them no longer waits."""
    latest = letters_by_person(replace(letter, waiting=False) for letter in issued)
    printed = (replace(n, waiting=False) if n.person.id in latest else n for n in term.printed)
    outdated = {who for p in term.proctors if p.id in latest for who in p.other_records}
    sent = (
        letters_by_person(letter for letter in term.sent if letter.person.id not in outdated)
        | latest
    )
    return replace(term, sent=frozenset(sent.values()), printed=frozenset(printed))


def mark_as_sent(term: Term, posted: Iterable[Letter], now: datetime) -> Term:
    return _told(term, (_issued(letter, now) for letter in posted))
