"""Which row of a new file is which post of an earlier one."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass

from proctor_local.domain.edits.places import in_known_rooms
from proctor_local.domain.edits.timetable import join_posts
from proctor_local.domain.posts import Origin, Post, PostKey
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term

# How a row that has moved is known for an old post, surest first.
_CLUES: Sequence[Callable[[Post], Hashable]] = (
    lambda post: post.courses and (frozenset(post.courses), post.key[1:]),
    lambda post: post.courses and (frozenset(post.courses), post.start, post.role),
    lambda post: post.courses and (frozenset(post.courses), post.role),
)
_UNLISTED = "unlisted"


def sources_of(term: Term) -> list[Source]:
    """Posts that came from no file here, such as the sample's, count as one more source."""
    listed = {post.id for source in term.sources for post in source.posts}
    rest = tuple(p for p in term.posts if p.origin is Origin.TIMETABLE and p.id not in listed)
    return [*term.sources, *([Source("the timetable", rest, _UNLISTED)] if rest else [])]


def in_todays_rooms(term: Term, rows: Iterable[Post]) -> list[Post]:
    """Renamed and merged as the rooms have been."""
    merged: dict[PostKey, Post] = {}
    for row in in_known_rooms(term, rows):
        first = merged.get(row.key)
        merged[row.key] = join_posts(term.settings, first, row) if first else row
    return list(merged.values())


def share_an_exam(one: Post, other: Post) -> bool:
    return not (one.courses and other.courses) or bool({*one.courses} & {*other.courses})


@dataclass
class Pairing:
    source: Source
    pairs: list[tuple[Post, Post]]
    """What the source said, and what the file says."""
    dropped: list[Post]
    new: list[Post]

    @property
    def in_place(self) -> int:
        """The rows that show the file to be this source's."""
        return sum(old.key == row.key and share_an_exam(old, row) for old, row in self.pairs)


def pair_up(term: Term, source: Source, rows: Sequence[Post]) -> Pairing:
    found = Pairing(source, [], in_todays_rooms(term, source.posts), list(rows))
    held = {post.key for post in term.posts if term.has_begun(post.start)}

    def by(old_clue: Callable[[Post], Hashable], clue: Callable[[Post], Hashable]) -> None:
        known, remaining = defaultdict(list), []
        for old in found.dropped:
            known[old_clue(old)].append(old)
        for row in found.new:
            if (key := clue(row)) and known[key]:
                found.pairs.append((known[key].pop(0), row))
            else:
                remaining.append(row)
        found.dropped, found.new = [old for olds in known.values() for old in olds], remaining

    by(lambda old: old.key, lambda row: row.key)
    by(lambda old: term.post.get(old.id, old).key, lambda row: row.key)
    for clue in _CLUES:
        by(clue, lambda row, clue=clue: row.key not in held and clue(row))  # type: ignore[misc]
    return found
