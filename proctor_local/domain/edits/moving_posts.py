"""A term's posts and their proctors, after places have moved."""

from collections.abc import Iterable
from dataclasses import replace

from proctor_local.domain.edits.place_map import PlaceMap
from proctor_local.domain.edits.posts_by_rule import posts_served
from proctor_local.domain.edits.timetable import strictest_class, with_posts
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Origin, Place, PlaceKey, Post, Role, Room, Shift
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash


def with_posts_moved(before: Term, renamed: Term, moves: PlaceMap) -> Term:
    """`renamed`, which has the new rooms and rules but the posts of `before`, with the posts moved.

    Posts that come to share a start, a room and a role are joined, and keep all their proctors.
    """
    posts = [_moved(before, renamed, post, moves) for post in before.posts]
    renamed, posts = _hand_over_needless_posts(renamed, posts)
    return _unlock_surplus(before, with_posts(renamed, posts))


def minimum_class_in(rooms: Iterable[Room], place: PlaceKey) -> ProctorClass | None:
    """The stricter of the minimum classes that `rooms` has for a room and for its building."""
    keys = (place, PlaceKey(place.building, ""))
    restricted = [room for room in rooms if room.min_class]
    return strictest_class(*(room.min_class for room in restricted if room.key in keys))


def _moved(before: Term, renamed: Term, old: Post, moves: PlaceMap) -> Post:
    """The post in its new place, on that place's site, and with any stricter minimum class."""
    building, room = _new_place(before, old, moves)
    post = replace(old, building=building, room=room)
    minimum = minimum_class_in(renamed.rooms, post.key.place)
    if minimum != minimum_class_in(before.rooms, old.key.place):
        post = replace(post, min_class=strictest_class(post.min_class, minimum))
    if renamed.sites.get(post.key.building) != before.sites.get(old.key.building):
        # A post that states no site of its own is on its building's site.
        post = replace(post, site="")
    return post


def _new_place(term: Term, post: Post, moves: PlaceMap) -> Place:
    place = moves.place_of(post)
    if not post.is_for_the_building:
        return place
    if term.has_begun(post.start):
        return _room_worked_in(post, moves) or place
    if post.origin is Origin.RULE:
        # If all the exams that called for the post leave the building, the post goes with them.
        neighbours = [other for other in term.periods[post.start] if other.is_within(post.building)]
        buildings = [moves.place_of(exam)[0] for exam in posts_served(term, post.role, neighbours)]
        if buildings and squash(place[0]) not in map(squash, buildings):
            return buildings[0], ""
    return place


def _room_worked_in(post: Post, moves: PlaceMap) -> Place | None:
    """For the head of a one-room building, that room, if its building is to have others.

    Such a head is in the room, and is paid if it runs over. Grouping mustn't change that pay.
    """
    rooms = moves.rooms_before.get(post.key.building, ())
    if post.role is not Role.HEAD or len(rooms) != 1:
        return None
    building, name = moves.room(rooms[0].building, rooms[0].room)
    if len(moves.rooms_after[squash(building)]) == 1:
        return None
    return building, name


def _hand_over_needless_posts(term: Term, posts: list[Post]) -> tuple[Term, list[Post]]:
    """Drops each coming post by rule whose building has gained another kind of post of its role.

    The proctors of a dropped post go to that other post.
    """
    own_posts: dict[tuple[object, ...], Post] = {}
    for post in posts:
        if post.origin is not Origin.RULE:
            own_posts.setdefault((post.start, post.key.building, post.role), post)
    successors = {}
    for post in posts:
        own = own_posts.get((post.start, post.key.building, post.role))
        if own and post.origin is Origin.RULE and not term.has_begun(post.start):
            successors[post.id] = own.id
    shifts = [replace(s, post_id=successors.get(s.post_id, s.post_id)) for s in term.shifts]
    return term.with_shifts(shifts), [post for post in posts if post.id not in successors]


def _unlock_surplus(before: Term, after: Term) -> Term:
    """`after`, where no post that the edit overstaffs has more locked shifts than seats.

    A lock was given for the old room, and would keep a repair from mending the new one. Those who
    were at the post already keep their locks first.
    """
    surplus: set[Shift] = set()
    for post in newly_overstaffed(before, after):
        locked = [shift for shift in after.staff[post.id] if shift.locked]
        locked.sort(key=lambda shift: shift not in before.shifts)
        surplus.update(locked[post.seats :])
    unlocked = {Shift(shift.proctor_id, shift.post_id) for shift in surplus}
    return after.with_shifts(after.shifts - surplus | unlocked)


def newly_overstaffed(before: Term, after: Term) -> list[Post]:
    """The coming posts of `after` that have more proctors to spare than they had `before`."""

    def to_spare(term: Term, post_id: str) -> int:
        if post_id not in term.post:
            return 0
        return max(0, len(term.staff[post_id]) - term.post[post_id].seats)

    return [
        post
        for post in after.posts
        if to_spare(after, post.id) > to_spare(before, post.id) and not after.has_begun(post.start)
    ]
