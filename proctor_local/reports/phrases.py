"""Wording that several reports share."""

from collections.abc import Iterable, Sequence

from proctor_local.domain.outlook.empty_rooms import describe_empty_rooms
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.wording.text import listed

NO_EXAMS = "There are no exams to show."
NO_SHIFTS = "Nobody has a shift yet."
NOTHING_TO_PAY = "Nobody has a shift to be paid for yet."
_MOST_EMPTY_ROOMS_NAMED = 8


def join_nonempty(separator: str, parts: Iterable[str]) -> str:
    """The parts that aren't empty, with `separator` between them."""
    return separator.join(part for part in parts if part)


def place_and_role(post: Post) -> str:
    """A post's place, with its role unless that is regular: "Gym North" or "Gym (head)"."""
    if post.role is Role.REGULAR:
        return post.place
    return f"{post.place} ({post.role.word})"


def empty_room_notes(rooms: Sequence[Post]) -> list[str]:
    """The note that leads a report and names these rooms with no proctor. No note without rooms."""
    if not rooms:
        return []
    names = listed(map(str, rooms), _MOST_EMPTY_ROOMS_NAMED)
    return [f"{describe_empty_rooms(len(rooms))}: {names}."]
