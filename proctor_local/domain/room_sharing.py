"""Which posts are in the same room at the same time.

Where a building has only one room at all, its head counts as in that room.
"""

from collections import defaultdict
from collections.abc import Mapping

from proctor_local.domain.posts import PlaceKey, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term

_EXAM_ROLES = (Role.REGULAR, Role.SAE)


def real_room(term: Term, post: Post) -> PlaceKey:
    """The room that the post's proctors are in. Its `room` is empty if they have no one room."""
    if post.role is Role.HEAD and not post.room:
        return only_rooms(term).get(post.key.building, post.key.place)
    return post.key.place


def posts_in_room_of(term: Term, post: Post) -> list[Post]:
    """The term's posts, of any role, with the same start and room as `post`."""
    room = real_room(term, post)
    return [
        other
        for other in term.periods.get(post.start, ())
        if other.key.building == room.building and real_room(term, other) == room
    ]


def posts_shared_with_head(term: Term, post: Post) -> list[Post]:
    """In a one-room building: for an exam's post the head's, and for the head's the exams'."""
    if post.role is Role.FLOAT or post.key.building not in only_rooms(term):
        return []
    if post.role is Role.HEAD:
        return [other for other in posts_in_room_of(term, post) if other.role in _EXAM_ROLES]
    return [other for other in posts_in_room_of(term, post) if other.role is Role.HEAD]


@cached_per_term
def only_rooms(term: Term) -> Mapping[str, PlaceKey]:
    """The room of each building that has only one, by `post.key.building`.

    A building whose exams name no room is itself that one room.
    """
    rooms = defaultdict(set)
    for post in term.posts:
        if post.room or post.role in _EXAM_ROLES:
            rooms[post.key.building].add(post.key.place)
    for room in term.rooms:
        if room.room:
            rooms[room.key.building].add(room.key)
    return {building: min(places) for building, places in rooms.items() if len(places) == 1}
