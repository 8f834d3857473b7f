"""Rooms and buildings: renaming, merging, and the minimum class that may work in them.

A `Room` whose `room` is empty stands for a whole building.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from proctor_local.domain.edits.former_names import FormerNames
from proctor_local.domain.edits.moving_places import move_places
from proctor_local.domain.edits.moving_posts import minimum_class_in
from proctor_local.domain.edits.place_map import PlaceMap
from proctor_local.domain.edits.timetable import strictest_class
from proctor_local.domain.eligibility import names_place, write_refusal
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import PlaceKey, Post, Room
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term
from proctor_local.domain.wording.text import natural_order, squash


def all_rooms(term: Term) -> list[Room]:
    """Every building that the term has a post in or knows of, each followed by its rooms."""
    return list(_cached_rooms(term))


@cached_per_term
def _cached_rooms(term: Term) -> list[Room]:
    places = {(post.building, post.room) for post in term.posts}
    places |= {(room.building, room.room) for room in term.rooms}
    rooms: dict[PlaceKey, Room] = {}
    for building, name in sorted(places):
        for room in (Room(building), Room(building, name)):
            rooms[room.key] = room
    rooms |= {room.key: room for room in term.rooms}
    return sorted(rooms.values(), key=_room_order)


def _room_order(room: Room) -> tuple[object, ...]:
    return natural_order(room.building), room.key.building, natural_order(room.room)


def covers(room: Room, building: str, name: str) -> bool:
    """Whether `room` is the room called `name` in `building`, or is the whole of `building`."""
    return room.key.building == squash(building) and room.key.room in ("", squash(name))


def exam_rooms(term: Term) -> list[Room]:
    """Every room, and every building that has no rooms or has exams that name no room."""
    rooms = all_rooms(term)
    with_rooms = {room.key.building for room in rooms if room.room}
    in_use = {post.key.place for post in term.posts if not post.is_for_the_building}
    return [
        room
        for room in rooms
        if room.room or room.key in in_use or room.key.building not in with_rooms
    ]


def in_known_rooms(term: Term, posts: Iterable[Post]) -> Iterator[Post]:
    """Each post, under the present name of its room and building.

    A post's minimum class is raised to that of its room or building, if either is stricter.
    """
    former_names = FormerNames(term.rooms)
    restricted = [room for room in term.rooms if room.min_class]
    for post in posts:
        building, name = former_names.place_of(post)
        minimum = minimum_class_in(restricted, Room(building, name).key)
        min_class = strictest_class(post.min_class, minimum)
        yield replace(post, building=building, room=name, min_class=min_class)


def with_present_refusals(term: Term, proctor: Proctor) -> Proctor:
    """A proctor from a file, who refuses places by their present names in the term."""
    refusals = [new for refusal in proctor.refused for new in _present_refusals(term, refusal)]
    known = term.proctor.get(proctor.id)
    if known and set(refusals) == set(known.refused):
        return replace(proctor, refused=known.refused)
    return replace(proctor, refused=tuple(dict.fromkeys(refusals)))


def _present_refusals(term: Term, refusal: str) -> list[str]:
    """The places that a refusal names. A building stands for the rooms that have left it, too."""
    found = [room for room in term.rooms if _was_called(room, refusal)]
    present = [room for room in all_rooms(term) if names_place(refusal, room.building, room.room)]
    if any(room.room for room in present):
        return [refusal]
    whole_buildings = {room.key.building for room in found + present if not room.room}
    refusals = [
        write_refusal(room.building, room.room)
        for room in found
        if not room.room or room.key.building not in whole_buildings
    ]
    if present or not found:
        return [refusal, *refusals]
    return refusals


def _was_called(room: Room, text: str) -> bool:
    """Whether `text` is a former name of the room, or the name of a building that it was in."""
    return any(
        names_place(text, building, name) or names_place(text, building)
        for building, name in room.former_names
    )


def edit_room(term: Term, old: Room, new: Room) -> Term:
    """The term with a room or building renamed, or given another minimum class or site.

    All that names the place follows a new name, and the old name is kept for later imports. A
    changed minimum class replaces that of the place's posts. Giving a room or building the name of
    another merges the two.
    """
    term = _with_facts(term, old, new)
    if (new.building, new.room) == (old.building, old.room):
        return term
    rooms = exam_rooms(term)
    if not old.room:
        return move_places(term, PlaceMap(rooms, renamed={old.key.building: new.building}))
    building = find_room(term, Room(new.building).key) or new
    return move_places(term, PlaceMap(rooms, {old.key: (building.building, new.room)}))


def _with_facts(term: Term, old: Room, new: Room) -> Term:
    """The term in which the place `old` keeps its names, and has all the other facts of `new`."""
    known = find_room(term, old.key) or old
    stated = replace(
        new,
        building=known.building,
        room=known.room,
        former_names=known.former_names,
        former_buildings=known.former_buildings,
    )
    rooms = (*(room for room in term.rooms if room.key != old.key), stated)
    site_changes = not old.room and new.site != term.sites.get(old.key.building, "")
    posts = []
    for post in term.posts:
        if covers(old, post.building, post.room):
            if new.min_class != old.min_class:
                post = replace(post, min_class=minimum_class_in(rooms, post.key.place))
            if site_changes:
                # A post that states no site of its own is on its building's site.
                post = replace(post, site="")
        posts.append(post)
    return replace(term, rooms=rooms, posts=tuple(posts))


def find_room(term: Term, key: PlaceKey) -> Room | None:
    """The term's room or whole building with this key, if there is one."""
    return next((room for room in all_rooms(term) if room.key == key), None)


def merge_target(term: Term, old: Room, new: Room) -> Room | None:
    """The other room or building that `old` would be merged into if it took the name of `new`."""
    if new.key == old.key:
        return None
    return find_room(term, new.key)
