"""The letters that were sent to one person, or printed for them, through any merge of people.

A merge rewrites no letter. Each stays under the id that it was made for, so that the two people
have their own letters again if the merge is undone.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from proctor_local.domain.letters.gist import gist_of
from proctor_local.domain.people import Proctor
from proctor_local.domain.records import SentLetter
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term


def letters_by_person(issued: Iterable[SentLetter]) -> dict[str, SentLetter]:
    """The letters by their person's id. Of several for one person, the last in `issued` stays."""
    return {letter.person.id: letter for letter in issued}


@cached_per_term
def sent_by_person(term: Term) -> Mapping[str, SentLetter]:
    """The last letter that was sent under each person's id."""
    return letters_by_person(term.sent)


def letter_in_hand(term: Term, proctor: Proctor) -> SentLetter | None:
    """All that the proctor was last told, as one letter, or None if they have had no letter."""
    sent = sent_by_person(term)
    own_ids = (proctor.id, *proctor.other_records)
    return as_one_letter([sent[who] for who in own_ids if who in sent])


def is_replaced(letter: SentLetter, others: Iterable[SentLetter]) -> bool:
    """Whether one of `others` is a later letter to someone into whom the reader was merged."""
    return any(
        letter.person.id in other.also_for and other.edition > letter.edition for other in others
    )


def as_one_letter(issued: Sequence[SentLetter]) -> SentLetter | None:
    """One letter with the shifts of all these letters to one person, or None if there are none.

    A person has several only if they were on the staff list twice, and have since been merged.
    """
    standing = [letter for letter in issued if not is_replaced(letter, issued)]
    if len(standing) <= 1:
        return next(iter(standing), None)
    by_gist = {gist_of(notice): notice for letter in standing for notice in letter.notices}
    return replace(
        standing[0],
        notices=tuple(by_gist[gist] for gist in sorted(by_gist)),
        sent_at=max(letter.sent_at for letter in standing),
        waiting=any(letter.waiting for letter in standing),
    )
