"""What the office has said about each room and building, after places have moved."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace

from proctor_local.domain.edits.former_names import FormerNames
from proctor_local.domain.edits.place_map import PlaceMap
from proctor_local.domain.edits.timetable import strictest_class
from proctor_local.domain.posts import Place, PlaceKey, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash


def rooms_after(term: Term, moves: PlaceMap) -> tuple[Room, ...]:
    """`Term.rooms` after the moves. A place takes along all its facts, and keeps its old name."""
    gone = {*moves.renamed, *moves.emptied}
    arrivals = [*_renamed_buildings(term, moves), *_moved_rooms(term, moves)]
    arrivals += _hosts(term, moves)
    names_taken = {
        room.key for room in arrivals if room.room or room.key.building not in moves.rooms_before
    }
    rooms = {
        room.key: room
        for room in term.rooms
        if room.key not in moves.rooms and room.key.building not in gone
    }
    for room in arrivals:
        rooms[room.key] = _merged(rooms.get(room.key, Room(room.building, room.room)), room)
    for key, site in _sites_of_destinations(term, moves).items():
        rooms[key] = replace(rooms[key], site=site)
    return tuple(_without_names(room, names_taken) for room in rooms.values())


def _building(term: Term, name: str) -> Room:
    """What the office has said about a whole building, which may be nothing."""
    plain = Room(name)
    return next((room for room in term.rooms if room.key == plain.key), plain)


def _names_of(building: Room) -> list[str]:
    """A building's present name, and those that it had before."""
    return [building.building, *(name for name, _ in building.former_names)]


def _renamed_buildings(term: Term, moves: PlaceMap) -> Iterator[Room]:
    for key, new_name in moves.renamed.items():
        old = _building(term, moves.rooms_before[key][0].building)
        yield replace(old, building=new_name, former_names=(*old.former_names, (old.building, "")))


def _moved_rooms(term: Term, moves: PlaceMap) -> Iterator[Room]:
    """Each exam room that moves. If it leaves its building, the building's facts go with it."""
    former_names = FormerNames(term.rooms)
    for old in moves.exam_rooms:
        building, name = moves.room(old.building, old.room)
        if not name or (building, name) == (old.building, old.room):
            continue
        old_building = _building(term, old.building)
        leaves = old.key.building not in (squash(building), *moves.renamed)
        facts = _merged(old, old_building) if leaves else old
        names = _names_that_find(old, old_building, former_names)
        yield replace(
            facts, building=building, room=name, former_names=names, site="", former_buildings=()
        )


def _names_that_find(room: Room, building: Room, former_names: FormerNames) -> tuple[Place, ...]:
    """Every name under which a file finds the room, with its building's former names as well."""
    own = [*room.former_names, (room.building, room.room)]
    combined = [(alias, name) for alias in _names_of(building) for _, name in own]
    found = [place for place in own + combined if Room(*former_names.room(*place)).key == room.key]
    return (*found, (room.building, room.room))


def _hosts(term: Term, moves: PlaceMap) -> Iterator[Room]:
    """The buildings that rooms move to, with the names of the buildings that they replace."""
    for building, _ in moves.rooms.values():
        yield Room(building)
    for key, host in moves.emptied.items():
        old = _building(term, moves.rooms_before[key][0].building)
        names = old.former_buildings
        if not moves.is_lone(key):
            names += tuple(_names_of(old))
        yield Room(host, former_buildings=names)


def _sites_of_destinations(term: Term, moves: PlaceMap) -> dict[PlaceKey, str]:
    """The site of each building that rooms move to: its own, or else that of its first new room."""
    sites: dict[PlaceKey, str] = {}
    for old in moves.exam_rooms:
        if old.key in moves.rooms or old.key.building in moves.renamed:
            building, _ = moves.room(old.building, old.room)
            own_site = term.sites.get(squash(building))
            if site := own_site or term.sites.get(old.key.building):
                sites.setdefault(Room(building).key, site)
    return sites


def _merged(kept: Room, other: Room) -> Room:
    """`kept`, with its blanks filled from `other`, and the names and minimum class of both."""
    blanks = {
        field.name: getattr(other, field.name)
        for field in fields(Room)
        if field.name != "room" and getattr(kept, field.name) == field.default
    }
    return replace(
        replace(kept, **blanks),
        min_class=strictest_class(kept.min_class, other.min_class),
        former_names=tuple(sorted({*kept.former_names, *other.former_names})),
        former_buildings=tuple(sorted({*kept.former_buildings, *other.former_buildings})),
    )


def _without_names(room: Room, taken: Iterable[PlaceKey]) -> Room:
    """The room without the former names that are some place's present name.

    A room that was listed as a building keeps that name, if its new building is called the same.
    """
    taken = {*taken, room.key}
    buildings = [name for name in room.former_buildings if Room(name).key not in taken]
    if room.room:
        taken.discard(Room(room.building).key)
    names = [place for place in room.former_names if Room(*place).key not in taken]
    return replace(room, former_names=tuple(names), former_buildings=tuple(buildings))
