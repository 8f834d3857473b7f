"""What the office's choice of rooms and buildings means when it merges or groups them."""

from collections.abc import Collection

from proctor_local.domain.edits.grouping import group_into_buildings, propose_buildings
from proctor_local.domain.edits.places import all_rooms, covers
from proctor_local.domain.posts import PlaceKey, Room
from proctor_local.domain.term import Term


def find_room(term: Term, key: PlaceKey) -> Room | None:
    """The term's room or whole building with this key, if there is one."""
    return next((room for room in all_rooms(term) if room.key == key), None)


def merge_target(term: Term, old: Room, new: Room) -> Room | None:
    """The other room or building that `old` would be merged into if it took the name of `new`."""
    if new.key == old.key:
        return None
    return find_room(term, new.key)


def put_in_building(term: Term, chosen: Collection[Room], building: str) -> Term:
    """The term with the chosen places moved into one building, as rooms of that building.

    A chosen building stands for all of its rooms. If it has no rooms, it becomes a room itself.
    """
    rooms = [
        room
        for room in all_rooms(term)
        if room.room and any(covers(place, room.building, room.room) for place in chosen)
    ]
    buildings_with_rooms = {room.key.building for room in rooms}
    without_rooms = [place for place in chosen if place.key.building not in buildings_with_rooms]
    return group_into_buildings(term, {building: [*rooms, *without_rooms]})


def accept_proposed_buildings(term: Term, names: Collection[str]) -> Term:
    """The term with those groups of `propose_buildings` made whose building is in `names`."""
    proposed = propose_buildings(term)
    accepted = {name: rooms for name, rooms in proposed.items() if name in names}
    return group_into_buildings(term, accepted)
