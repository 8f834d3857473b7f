"""Putting rooms into buildings, and buildings onto sites, which are campuses.

A lone room is a room that is listed as a building without rooms, because the timetable that it
came from had no column of buildings.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from proctor_local.domain.edits.moving_places import move_places
from proctor_local.domain.edits.place_map import PlaceMap
from proctor_local.domain.edits.places import all_rooms, covers, exam_rooms
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.posts import Place, PlaceKey, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import compact, fold, squash

_FIRST_WORD = re.compile(r"[^\W\d_]{2,}")
_NUMBER_GAP_OR_WORD = re.compile(r"\d+|\W+|[^\W\d]+")
# Rooms in any building may begin with these words, so such a word alone names no building.
_GENERIC_WORDS = {"room", "rm", "hall", "the", "lab", "lecture", "seminar", "salle", "raum", "aula"}
# In "Arts Room 1", the building's name ends before any of these words.
_ROOM_WORDS = ("room", "rm", "lab")
# What may stand between a building's name and a room's.
_SEPARATORS = " -–_/.,:"


def _lone_rooms(term: Term) -> list[Room]:
    """The buildings that have exams but no rooms."""
    rooms = all_rooms(term)
    with_rooms = {room.key.building for room in rooms if room.room}
    with_exams = {post.key.building for post in term.posts if post.exams}
    lone = with_exams - with_rooms
    return [room for room in rooms if room.key.building in lone]


def propose_buildings(term: Term) -> dict[str, list[Room]]:
    """Groups of lone rooms whose names start with the same word, by a name for their building.

    A group has at least two rooms. No building is proposed whose name would be only a word such as
    "Room" or "Hall".
    """
    by_first_word = defaultdict(list)
    for room in _lone_rooms(term):
        if match := _FIRST_WORD.match(room.building):
            by_first_word[fold(match[0])].append(room)
    groups = {}
    for first_word, rooms in by_first_word.items():
        names = [room.building for room in rooms]
        building = _shared_building_name(names) or names[0][: len(first_word)]
        if len(rooms) > 1 and fold(building) not in _GENERIC_WORDS:
            groups[building] = rooms
    return groups


def _shared_building_name(names: Iterable[str]) -> str:
    """The start that the names share: "Old Arts" for "Old Arts Room 1" and "Old Arts Room 2"."""
    shared = []
    for tokens in zip(*map(_NUMBER_GAP_OR_WORD.findall, names), strict=False):
        if len(set(tokens)) > 1:
            break
        shared.append(tokens[0])
    while shared and not _may_end_building_name(shared[-1]):
        shared.pop()
    return "".join(shared)


def _may_end_building_name(token: str) -> bool:
    """False for a single character, a number, punctuation, or a word such as "room"."""
    if len(token) == 1 or token.isdigit():
        return False
    word = fold(token)
    return bool(word) and word not in _ROOM_WORDS


def group_into_buildings(term: Term, groups: Mapping[str, Collection[Room]]) -> Term:
    """The term with each group of rooms put into the building that is the group's key.

    A room keeps all that is attached to it, and its old name is kept for later imports. Two rooms
    are merged only if their full names say that they are one, as "Arts 1" and room 1 of "Arts" do.
    Raises `RefusalError` if another room can't be given a name of its own in the building.
    """
    rooms = exam_rooms(term)
    moves = _name_rooms(rooms, groups)
    renamed = {}
    emptied = {}
    for key, own_rooms in PlaceMap(rooms).rooms_before.items():
        if not all(room.key in moves for room in own_rooms):
            continue
        host, _ = moves[own_rooms[0].key]
        if _only_changes_its_name(own_rooms, host, rooms, moves):
            renamed[key] = host
        else:
            emptied[key] = host
    moves = {key: place for key, place in moves.items() if key.building not in renamed}
    return move_places(term, PlaceMap(rooms, moves, renamed, emptied))


def _only_changes_its_name(
    own_rooms: Collection[Room], host: str, rooms: Iterable[Room], moves: Mapping[PlaceKey, Place]
) -> bool:
    """Whether a building's rooms keep their names, and are all that a new building consists of."""
    if any(room.key.building == squash(host) for room in rooms):
        return False
    arrivals = {key: place for key, place in moves.items() if place[0] == host}
    return arrivals == {room.key: (host, room.room) for room in own_rooms}


def _name_rooms(
    rooms: Collection[Room], groups: Mapping[str, Collection[Room]]
) -> dict[PlaceKey, Place]:
    """The new building and name of each room that moves. `rooms` has all the term's exam rooms."""
    spellings = {room.key.building: room.building for room in rooms}
    moving = []
    for typed_name, members in groups.items():
        building = spellings.get(squash(typed_name), typed_name)
        moving += [(old, building) for old in members if not _is_room_of(old, building)]
    leaving = {old.key for old, _ in moving}
    taken = {room.key: room for room in rooms if room.key not in leaving}
    # A room whose full name says which of the building's rooms it is has the first claim to that.
    moving.sort(key=lambda move: not _name_after(str(move[0]), move[1]))
    # A timetable may still use a room's former name, so no other room is given that name.
    former_holders = {Room(*name).key: room.key for room in rooms for name in room.former_names}
    moves = {}
    for old, building in moving:
        reserved = {name for name, holder in former_holders.items() if holder != old.key}
        new = _room_in_building(old, building, taken, reserved)
        taken[new.key] = new
        moves[old.key] = (building, new.room)
    return moves


def _is_room_of(room: Room, building: str) -> bool:
    return bool(room.room) and room.key.building == squash(building)


def _room_in_building(
    old: Room, building: str, taken: Mapping[PlaceKey, Room], reserved: Collection[PlaceKey]
) -> Room:
    """The room of `building` that `old` becomes, given the rooms that are there already.

    "Arts 101" becomes room 101 of "Arts", even if there is one. Any other room keeps its own name,
    or else takes its full name. Raises `RefusalError` if both are taken or `reserved`.
    """
    if not old.room and (name := _name_after(old.building, building)):
        room = Room(building, name)
        return taken.get(room.key, room)
    full_name = str(old)
    own_name = _name_after(old.room, building) or old.room
    for name in (own_name, _name_after(full_name, building), full_name):
        room = Room(building, name)
        if name and room.key not in taken and room.key not in reserved:
            return room
    raise RefusalError(f"{building} has a room called {full_name} already. Rename one.")


def _name_after(full_name: str, building: str) -> str:
    """What follows a building's name in a room's full name, or "" if that doesn't start with it."""
    for end in range(1, len(full_name)):
        splits_a_word = _is_one_word(full_name[end - 1 : end + 1])
        if not splits_a_word and compact(full_name[:end]) == compact(building):
            return full_name[end:].strip(_SEPARATORS)
    return ""


def _is_one_word(text: str) -> bool:
    return text.isalpha() or text.isdigit()


def put_on_site(term: Term, buildings: Collection[str], site: str) -> Term:
    """The term with these buildings, each given as its `key.building`, on one site.

    A site that the term already has keeps its spelling. The buildings' posts lose any site that
    the timetable gave them.
    """
    site = next((known for known in term.sites.values() if squash(known) == squash(site)), site)
    rooms = {room.key: room for room in term.rooms}
    for room in all_rooms(term):
        if not room.room and room.key.building in buildings:
            rooms[room.key] = replace(room, site=site)
    posts = []
    for post in term.posts:
        if post.key.building in buildings:
            post = replace(post, site="")
        posts.append(post)
    return replace(term, rooms=tuple(rooms.values()), posts=tuple(posts))


def put_in_building(term: Term, chosen: Collection[Room], building: str) -> Term:
    """The term with the chosen places moved into one building, as rooms of that building.

    A chosen building stands for all of its rooms. If it has no rooms, it becomes a room itself.
    """
    rooms = [
        room
        for room in exam_rooms(term)
        if any(covers(place, room.building, room.room) for place in chosen)
    ]
    return group_into_buildings(term, {building: rooms})


def accept_proposed_buildings(term: Term, names: Collection[str]) -> Term:
    """The term with those groups of `propose_buildings` made whose building is in `names`."""
    proposed = propose_buildings(term)
    accepted = {name: rooms for name, rooms in proposed.items() if name in names}
    return group_into_buildings(term, accepted)
