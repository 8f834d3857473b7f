"""Rooms and buildings: renaming, merging, and the least class that may work in them."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from proctor_local.domain.edits.timetable import strictest_class, with_posts
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Origin, Place, Post, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import natural_order, squash


def all_rooms(term: Term) -> list[Room]:
    """Each building, followed by its rooms."""
    places = {(p.building, p.room) for p in term.posts} | {(r.building, r.room) for r in term.rooms}
    plain = [Room(building, name) for building, room in sorted(places) for name in ("", room)]
    rooms = {room.key: room for room in (*plain, *term.rooms)}
    return sorted(
        rooms.values(), key=lambda r: (natural_order(r.building), r.key[0], natural_order(r.room))
    )


def covers(room: Room, building: str, name: str) -> bool:
    return squash(building) == room.key[0] and room.key[1] in ("", squash(name))


def in_known_rooms(term: Term, posts: Iterable[Post]) -> Iterator[Post]:
    """New posts under their rooms' present names, and held to their minimum classes."""
    by_key = {room.key: room for room in term.rooms}
    renamed = {Room(*old).key: room for room in term.rooms for old in room.former_names}
    for post in posts:
        building, name = post.building, post.room
        if name and (room := renamed.get(Room(building, name).key)):
            building, name = room.building, room.room
        elif (whole := renamed.get(Room(building).key)) and whole.room:
            # It was a lone room, and its name may now be that of its building.
            if (
                not name
                and (post.exams or whole.key[0] != post.key[1])
                and post.origin is not Origin.RULE
            ):
                building, name = whole.building, whole.room
        elif whole:
            building = whole.building
            if name and (room := renamed.get(Room(building, name).key)):
                building, name = room.building, room.room
        rooms = (by_key.get(Room(building, part).key) for part in ("", name))
        least = strictest_class(post.min_class, *(room.min_class for room in rooms if room))
        yield replace(post, building=building, room=name, min_class=least)


def edit_room(term: Term, old: Room, new: Room) -> Term:
    """Giving a room or building the name of another merges the two."""

    def moved(building: str, name: str) -> Place:
        if not covers(old, building, name):
            return building, name
        return new.building, new.room if old.room else name

    resited = new.key[0] != old.key[0] or (
        not old.room and new.site != term.sites.get(old.key[0], "")
    )

    def edited(post: Post) -> Post:
        building, name = moved(post.building, post.room)
        reclassed = covers(old, post.building, post.room) and new.min_class != old.min_class
        return replace(
            post,
            building=building,
            room=name,
            min_class=new.min_class if reclassed else post.min_class,
            site="" if resited and covers(old, post.building, post.room) else post.site,
        )

    former = {*old.former_names, (old.building, old.room)}
    rooms: dict[Place, Room] = {}
    for room in term.rooms:
        if room.key == new.key != old.key:
            former |= set(room.former_names)
            least = strictest_class(new.min_class, room.min_class)
            new = replace(new, min_class=least, site=room.site or new.site)
        elif room.key != old.key:
            building, name = moved(room.building, room.room)
            rooms[Room(building, name).key] = replace(room, building=building, room=name)
    rooms[new.key] = replace(
        new, former_names=tuple(sorted(n for n in former if Room(*n).key != new.key))
    )

    def refusals(proctor: Proctor) -> Proctor:
        places = (moved(*place.partition("/")[::2]) for place in proctor.refused)
        return replace(
            proctor, refused=tuple(dict.fromkeys("/".join(filter(None, p)) for p in places))
        )

    needs = (replace(r, building=moved(r.building, "")[0]) for r in term.settings.need_rules)
    renamed = replace(
        term,
        settings=replace(term.settings, need_rules=tuple(needs)),
        rooms=tuple(rooms.values()),
        proctors=tuple(map(refusals, term.proctors)),
        post_rules=tuple(replace(r, building=moved(r.building, "")[0]) for r in term.post_rules),
    )
    return with_posts(renamed, in_known_rooms(renamed, map(edited, term.posts)))
