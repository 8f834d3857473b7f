"""Choosing among a term's letters: which to list, which to make, and whom to chase."""

from collections.abc import Iterable

from proctor_local.domain.edits.replies import proctors_to_chase
from proctor_local.domain.letters.content import Letter
from proctor_local.domain.letters.gist import gist_of
from proctor_local.domain.records import SentLetter
from proctor_local.domain.term import Term


def due_letters(letters: Iterable[Letter]) -> list[Letter]:
    """The letters that need sending, as they have something that their reader hasn't been told."""
    return [letter for letter in letters if letter.due]


def letters_worth_making(letters: Iterable[Letter]) -> list[Letter]:
    """The letters that list some work, or that need sending although no work is left to list."""
    return [letter for letter in letters if letter.notices or letter.due]


def due_first(letters: Iterable[Letter]) -> list[Letter]:
    """The letters that are due and then the others, each group in the order given."""
    return sorted(letters, key=lambda letter: not letter.due)


def letters_to_chase(term: Term, letters: Iterable[Letter]) -> list[Letter]:
    """The letters of people who were told and haven't confirmed. The soonest to work is first."""
    rank = {proctor.id: place for place, proctor in enumerate(proctors_to_chase(term))}
    unconfirmed = [letter for letter in letters if letter.person.id in rank]
    return sorted(unconfirmed, key=lambda letter: rank[letter.person.id])


def has_outdated_print(letter: Letter, printed: Iterable[SentLetter]) -> bool:
    """Whether `printed` holds a letter to the same person that lists different shifts."""
    own_ids = (letter.person.id, *letter.also_for)
    shifts = set(map(gist_of, letter.notices))
    return any(
        copy.person.id in own_ids and set(map(gist_of, copy.notices)) != shifts for copy in printed
    )
