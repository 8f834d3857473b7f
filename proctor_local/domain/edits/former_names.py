"""Finding a place under a name that it had before it was renamed, merged or grouped."""

from collections.abc import Iterable

from proctor_local.domain.posts import Place, PlaceKey, Post, Room, name_of_place
from proctor_local.domain.wording.text import squash


class FormerNames:
    """The present name of each place, by any name that a file may still use for the place."""

    def __init__(self, rooms: Iterable[Room]) -> None:
        self._renamed: dict[PlaceKey, Room] = {}
        self._renamed_buildings: dict[str, Room] = {}
        self._by_one_name: dict[str, Room] = {}
        self._taken_in_by: dict[str, Room] = {}
        present_buildings = set()
        for room in rooms:
            present_buildings.add(room.key.building)
            for building, name in room.former_names:
                if room.room:
                    self._renamed[Room(building, name).key] = room
                else:
                    self._renamed_buildings[squash(building)] = room
                if name:
                    self._by_one_name[squash(building + name)] = room
            for building in room.former_buildings:
                self._taken_in_by[squash(building)] = room
        for building in present_buildings:
            self._by_one_name.pop(building, None)

    def place_of(self, post: Post) -> Place:
        """What the post's building and room are called."""
        if post.is_for_the_building:
            return self.place_for_building(post.building)
        return self.room(post.building, post.room)

    def room(self, building: str, name: str) -> Place:
        """What a room is called. With no `name`, it is a room that was listed as a building."""
        key = Room(building, name).key
        if room := self._renamed.get(key):
            return room.building, room.room
        if not name and (room := self._by_one_name.get(key.building)):
            return room.building, room.room
        if host := self._taken_in_by.get(key.building):
            # The room is new, and mustn't be taken for one of the host's that has its name.
            return host.building, name_of_place(building, name)
        renamed = self._renamed_buildings.get(key.building)
        if renamed is None:
            return building, name
        # The building was renamed, and the room may have been renamed after that.
        if room := self._renamed.get(Room(renamed.building, name).key):
            return room.building, room.room
        return renamed.building, name

    def place_for_building(self, building: str) -> Place:
        """Where a post for the whole of a building belongs, such as its head's."""
        key = Room(building).key
        if host := self._taken_in_by.get(key.building):
            return host.building, ""
        renamed = self._renamed_buildings.get(key.building) or self._renamed.get(key)
        if renamed is None or renamed.key.building == key.building:
            return building, ""
        return renamed.building, renamed.room
