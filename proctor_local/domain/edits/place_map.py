"""Where each room and building goes when places are renamed, merged or grouped.

In this module, a `Place` with no room is a whole building. An "exam room" is a room or, where exams
name only a building, the building itself.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from proctor_local.domain.posts import Origin, Place, PlaceKey, Post, Room
from proctor_local.domain.wording.text import natural_order, squash


@dataclass(frozen=True)
class PlaceMap:
    """The new name of every place that one edit moves. Places that get one name are merged."""

    exam_rooms: Sequence[Room]
    """All the term's exam rooms before the edit."""
    rooms: Mapping[PlaceKey, Place] = field(default_factory=dict)
    """The new building and room of each exam room that moves on its own."""
    renamed: Mapping[str, str] = field(default_factory=dict)
    """By its key, the new name of each building that takes its rooms and its rules along."""
    emptied: Mapping[str, str] = field(default_factory=dict)
    """By the key of each building that is no more, the building that takes all its exam rooms."""

    def room(self, building: str, name: str) -> Place:
        """What an exam room is called after the edit."""
        key = Room(building, name).key
        if key in self.rooms:
            return self.rooms[key]
        return self.renamed.get(key.building, building), name

    def place_of(self, post: Post) -> Place:
        """Where a post is after the edit."""
        key = post.key.building
        if not post.is_for_the_building:
            return self.room(post.building, post.room)
        if key not in self.emptied:
            return self.renamed.get(key, post.building), ""
        host = self.emptied[key]
        if self.is_lone(key) and post.origin is not Origin.RULE and squash(host) != key:
            return self.room(post.building, "")
        return host, ""

    def is_lone(self, building_key: str) -> bool:
        """Whether a building had no rooms before the edit."""
        return not any(room.room for room in self.rooms_before.get(building_key, ()))

    def follow(self, building: str, name: str = "") -> list[Place]:
        """The places that together are what one room, or one whole building, was."""
        key = squash(building)
        if name or key in self.renamed:
            return [self.room(building, name)]
        places = [self.room(room.building, room.room) for room in self.rooms_before.get(key, ())]
        if key in self.emptied:
            return places
        return [(building, ""), *(place for place in places if squash(place[0]) != key)]

    def areas(self, places: Iterable[Place]) -> list[tuple[str, tuple[str, ...]]]:
        """Each building among `places` with its rooms, or with none if they are the whole of it."""
        spellings: dict[str, str] = {}
        names: dict[str, dict[str, str]] = defaultdict(dict)
        for building, name in places:
            spellings.setdefault(squash(building), building)
            names[squash(building)].setdefault(squash(name), name)
        areas: list[tuple[str, tuple[str, ...]]] = []
        for key, building in spellings.items():
            if "" in names[key] or names[key].keys() == self.rooms_after.get(key):
                areas.append((building, ()))
            else:
                areas.append((building, tuple(sorted(names[key].values(), key=natural_order))))
        return areas

    @cached_property
    def rooms_before(self) -> Mapping[str, list[Room]]:
        """By a building's key, its exam rooms before the edit."""
        rooms = defaultdict(list)
        for room in self.exam_rooms:
            rooms[room.key.building].append(room)
        return dict(rooms)

    @cached_property
    def rooms_after(self) -> Mapping[str, set[str]]:
        """By a building's key, the `key.room` of each of its exam rooms after the edit."""
        rooms = defaultdict(set)
        for room in self.exam_rooms:
            key = Room(*self.room(room.building, room.room)).key
            rooms[key.building].add(key.room)
        return dict(rooms)
