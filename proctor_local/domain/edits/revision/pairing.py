"""Matching the rows of a new timetable file with the rows of a source, which is an earlier file.

A row is a `Post` as a file gives it. A source's row has the id of the post that it became.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.edits.timetable import join_posts_by_key
from proctor_local.domain.posts import Origin, Post, PostKey
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term

_UNLISTED_SOURCE_ID = "unlisted"
"""The id of the stand-in source that `sources_of` adds. That source is never stored as it is."""

_Clue = Callable[[Post], Hashable | None]
"""Gives what two rows must have in common to be paired, or None to leave a row unpaired."""


class RowPair(NamedTuple):
    """What the source said of a post, and what the new file says of it."""

    old_row: Post
    row: Post


@dataclass
class Pairing:
    """How a new file compares with one source."""

    source: Source
    pairs: list[RowPair]
    dropped: list[Post]
    """The source's rows that match no row of the file."""
    new: list[Post]
    """The file's rows that match no row of the source."""

    @property
    def unmoved_count(self) -> int:
        """How many pairs have kept their start, room and role, and share an exam.

        The more there are, the likelier it is that the file is a revision of this source.
        """
        return sum(old.key == row.key and share_an_exam(old, row) for old, row in self.pairs)


def sources_of(term: Term) -> list[Source]:
    """The term's sources, and one more for any timetable posts that no source lists.

    The sample term's posts, for example, came from no imported file.
    """
    listed_ids = {row.id for source in term.sources for row in source.posts}
    unlisted = tuple(
        post for post in term.posts if post.origin is Origin.TIMETABLE and post.id not in listed_ids
    )
    sources = list(term.sources)
    if unlisted:
        sources.append(Source("the timetable", unlisted, _UNLISTED_SOURCE_ID))
    return sources


def apply_room_renames_and_merges(term: Term, rows: Iterable[Post]) -> list[Post]:
    """The rows, with the office's renaming and merging of rooms applied.

    Rows that then share a start, a room and a role are joined. A row's minimum class is raised to
    that of its room or building.
    """
    return list(join_posts_by_key(term.settings, in_known_rooms(term, rows)).values())


def share_an_exam(one: Post, other: Post) -> bool:
    """Whether two posts have a course in common. True, too, if either post names no course."""
    if not one.courses or not other.courses:
        return True
    return not set(one.courses).isdisjoint(other.courses)


def pair_up(term: Term, source: Source, rows: Sequence[Post]) -> Pairing:
    """Pairs each of a file's rows with a row of the source where it can, surest matches first."""

    def key_in_file(row: Post) -> PostKey:
        return row.key

    def key_in_term(old_row: Post) -> PostKey:
        """The key of the row's post, which differs from the row's after a move by hand."""
        return term.post.get(old_row.id, old_row).key

    pairing = Pairing(source, [], apply_room_renames_and_merges(term, source.posts), list(rows))
    _pair_remaining(pairing, key_in_file, key_in_file)
    _pair_remaining(pairing, key_in_term, key_in_file)
    # A row for a post that has begun describes that post, and is not an exam that moved there.
    begun = {post.key for post in term.posts if term.has_begun(post.start)}
    for clue in (_courses_in_room, _courses_at_start, _courses_anywhere):
        _pair_remaining(pairing, clue, clue, except_at=begun)
    return pairing


def _pair_remaining(
    pairing: Pairing, old_clue: _Clue, new_clue: _Clue, except_at: Collection[PostKey] = ()
) -> None:
    """Moves the rows of `pairing.dropped` and `pairing.new` whose clues agree to `pairing.pairs`.

    A new row whose key is in `except_at` stays unpaired.
    """
    old_rows_by_clue = defaultdict(list)
    for old_row in pairing.dropped:
        old_rows_by_clue[old_clue(old_row)].append(old_row)
    unpaired = []
    for row in pairing.new:
        clue = None if row.key in except_at else new_clue(row)
        if clue is not None and old_rows_by_clue.get(clue):
            pairing.pairs.append(RowPair(old_rows_by_clue[clue].pop(0), row))
        else:
            unpaired.append(row)
    pairing.dropped = [old_row for old_rows in old_rows_by_clue.values() for old_row in old_rows]
    pairing.new = unpaired


def _courses_in_room(row: Post) -> Hashable | None:
    """A clue that finds exams which have moved to another time."""
    return (frozenset(row.courses), row.key.place, row.role) if row.courses else None


def _courses_at_start(row: Post) -> Hashable | None:
    """A clue that finds exams which have moved to another room."""
    return (frozenset(row.courses), row.start, row.role) if row.courses else None


def _courses_anywhere(row: Post) -> Hashable | None:
    """A clue that finds exams which have moved to another time and another room."""
    return (frozenset(row.courses), row.role) if row.courses else None
