"""Keeping track of which letters have been printed, and which have been sent.

A printed letter waits until the office marks it as sent or discards it. What then counts as told is
the page as it was printed, even if the schedule has changed since.
"""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.letters.events import as_stored
from proctor_local.domain.letters.issued import letters_by_person
from proctor_local.domain.records import SentLetter
from proctor_local.domain.term import Term


def waiting_letters(term: Term) -> list[SentLetter]:
    """The letters that are printed, and not yet marked as sent or discarded, by name."""
    waiting = [letter for letter in term.printed if letter.waiting]
    return sorted(waiting, key=lambda letter: (letter.person.name, letter.staff_id))


def with_printed(term: Term, made: Iterable[Letter]) -> Term:
    """The term with these letters waiting, each in place of its person's last printed letter."""
    new = [replace(_as_stored(letter, term.now), waiting=True) for letter in made]
    printed = letters_by_person([*_prints_after(term, new), *new])
    return replace(term, printed=frozenset(printed.values()))


def with_printed_sent(term: Term) -> Term:
    """The term with every waiting letter marked as sent, just as it was printed."""
    return _with_sent(term, waiting_letters(term))


def with_printed_discarded(term: Term) -> Term:
    """The term with no letter waiting.

    The discarded letters stay in `Term.printed`, because their calendar files may have gone out.
    """
    printed = frozenset(replace(letter, waiting=False) for letter in term.printed)
    return replace(term, printed=printed)


def mark_as_sent(term: Term, posted: Iterable[Letter], now: datetime) -> Term:
    """The term with these letters marked as sent at `now`, whether or not they were printed."""
    return _with_sent(term, (_as_stored(letter, now) for letter in posted))


def keep_later_letters(restored: Term, present: Term) -> Term:
    """A term `restored` from a backup, with the letters that were printed or sent since.

    Restoring a backup can't call back a letter, so each person keeps the latest from either term.
    """
    return replace(
        restored,
        sent=_latest_for_each_person([*restored.sent, *present.sent]),
        printed=_latest_for_each_person([*restored.printed, *present.printed]),
    )


def order_of_issue(letter: SentLetter) -> tuple[int, datetime]:
    """A key that sorts one person's letters oldest first, even if a clock was wrong for some."""
    return letter.edition, letter.sent_at


def _latest_for_each_person(issued: Iterable[SentLetter]) -> frozenset[SentLetter]:
    oldest_first = sorted(issued, key=order_of_issue)
    return frozenset(letters_by_person(oldest_first).values())


def _as_stored(letter: Letter, now: datetime) -> SentLetter:
    """What a term keeps of a letter that is printed or sent at `now`."""
    return SentLetter(
        letter.person,
        letter.staff_id,
        now.replace(microsecond=0),
        letter.edition,
        as_stored(letter.events.standing, letter.person.id),
        withdrawn=as_stored(letter.events.cancelled, letter.person.id),
        also_for=letter.also_for,
    )


def _with_sent(term: Term, issued: Iterable[SentLetter]) -> Term:
    """The term with these letters as the last sent. Their people's printed letters stop waiting."""
    just_sent = [replace(letter, waiting=False) for letter in issued]
    sent = letters_by_person([*term.sent, *just_sent])
    printed = _prints_after(term, just_sent)
    return replace(term, sent=frozenset(sent.values()), printed=frozenset(printed))


def _prints_after(term: Term, later: Iterable[SentLetter]) -> list[SentLetter]:
    """The term's printed letters, of which those to the readers of `later` no longer wait."""
    readers = {who for letter in later for who in (letter.person.id, *letter.also_for)}
    printed = []
    for letter in term.printed:
        if letter.person.id in readers:
            letter = replace(letter, waiting=False)
        printed.append(letter)
    return printed
