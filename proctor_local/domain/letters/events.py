"""Which calendar event stands for each of a person's shifts.

An event keeps its id for good, though the post may be joined with another and the person merged
with another. Throughout, an event is a `Notice` that has its `event_id`.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from proctor_local.domain.letters.gist import gist_of
from proctor_local.domain.records import Notice, SentLetter


class Events(NamedTuple):
    """The events of one calendar file."""

    standing: tuple[Notice, ...]
    cancelled: tuple[Notice, ...]


def events_for(who: str, notices: Sequence[Notice], issued: Sequence[SentLetter]) -> Events:
    """The events for a person's present `notices`, given the letters already `issued` to them.

    A shift takes over the event of the same post, or else that of a shift that it replaces at the
    same start. Every other event that was ever issued is cancelled.
    """
    known = _issued_events(who, issued)
    free = list(known.standing)
    ids: dict[int, str] = {}
    _take_over(notices, free, ids, lambda notice: notice.post_id)
    _take_over(notices, free, ids, lambda notice: (notice.start, notice.other_work))
    free += known.cancelled
    _take_over(notices, free, ids, lambda notice: notice.post_id)
    in_use = {event.event_id for event in (*known.standing, *known.cancelled)}
    standing = tuple(
        replace(notice, event_id=ids.get(index) or _unused_id(notice, who, in_use))
        for index, notice in enumerate(notices)
    )
    return Events(standing, tuple(sorted(free, key=gist_of)))


def _issued_events(who: str, issued: Sequence[SentLetter]) -> Events:
    """Each event as it was last issued. Those that were made for the id `who` come first."""
    standing: dict[str, Notice] = {}
    cancelled: dict[str, Notice] = {}
    for letter in sorted(issued, key=lambda letter: (letter.edition, letter.sent_at)):
        for event in _with_ids(letter.withdrawn, letter):
            standing.pop(event.event_id, None)
            cancelled[event.event_id] = event
        for event in _with_ids(letter.notices, letter):
            cancelled.pop(event.event_id, None)
            standing[event.event_id] = event
    own_first = sorted(standing.values(), key=lambda event: _first_reader(event) != who)
    return Events(tuple(own_first), tuple(cancelled.values()))


def _with_ids(notices: Iterable[Notice], letter: SentLetter) -> list[Notice]:
    return [
        replace(notice, event_id=notice.event_id or _plain_id(notice.post_id, letter.person.id))
        for notice in notices
    ]


def _take_over(
    notices: Sequence[Notice],
    free: list[Notice],
    ids: dict[int, str],
    clue: Callable[[Notice], Hashable],
) -> None:
    """Gives each notice whose index isn't in `ids` the first `free` event with the same clue."""
    for index, notice in enumerate(notices):
        if index in ids:
            continue
        for position, event in enumerate(free):
            if clue(event) == clue(notice):
                ids[index] = free.pop(position).event_id
                break


def _plain_id(post_id: str, who: str) -> str:
    return f"{post_id}-{who}"


def _first_reader(event: Notice) -> str:
    """The id of the person for whom the event was first made."""
    return event.event_id.rpartition("-")[2]


def _unused_id(notice: Notice, who: str, in_use: Collection[str]) -> str:
    event_id = _plain_id(notice.post_id, who)
    numbers = count(2)
    while event_id in in_use:
        event_id = _plain_id(f"{notice.post_id}.{next(numbers)}", who)
    return event_id


def as_stored(events: Iterable[Notice], who: str) -> tuple[Notice, ...]:
    """The events as a letter to `who` keeps them: with only the ids that can't be worked out."""
    stored = []
    for event in events:
        if event.event_id == _plain_id(event.post_id, who):
            event = replace(event, event_id="")
        stored.append(event)
    return tuple(stored)


def other_readers(letter: SentLetter) -> set[str]:
    """The ids of the other people whose shifts or events a letter has dealt with, by a merge."""
    inherited = [notice for notice in (*letter.notices, *letter.withdrawn) if notice.event_id]
    return {*letter.also_for, *map(_first_reader, inherited)} - {letter.person.id}
