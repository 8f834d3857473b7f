"""Putting rooms into buildings, and buildings onto sites, which are campuses.

A lone room is a room that is listed as a building without rooms, because the timetable that it
came from had no column of buildings.
"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace

from proctor_local.domain.edits.places import all_rooms, covers, refused_room
from proctor_local.domain.edits.timetable import strictest_class, with_posts
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import Proctor, ProctorClass
from proctor_local.domain.posts import Origin, PlaceKey, Post, PostKey, PostRule, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, squash

_FIRST_WORD = re.compile(r"[^\W\d_]{2,}")
_NUMBER_GAP_OR_WORD = re.compile(r"\d+|\W+|[^\W\d]+")
# Rooms in any building may begin with these words, so such a word alone names no building.
_GENERIC_WORDS = {"room", "rm", "hall", "the", "lab", "lecture", "seminar", "salle", "raum", "aula"}
# In "Arts Room 1", the building's name ends before any of these words.
_ROOM_WORDS = ("room", "rm", "lab")
# What may stand between a building's name and a room's.
_SEPARATORS = " -–_/.,:"

_Moves = Mapping[PlaceKey, Room]
"""The room that each moving room becomes, by the key that it had."""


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

    A room keeps its posts, minimum class and site, and whoever refused to work there still does.
    Its old name is kept for later imports. Raises `RefusalError` if a room can't be given a name of
    its own in the building.
    """
    moves = _plan_moves(term, groups)
    staying = [room for room in term.rooms if room.key not in moves]
    regrouped = replace(
        term,
        rooms=(*staying, *moves.values()),
        proctors=tuple(_with_refusals_moved(proctor, moves) for proctor in term.proctors),
        post_rules=tuple(_move_post_rule(rule, moves) for rule in term.post_rules),
    )
    return with_posts(regrouped, _move_posts(term, moves))


def _plan_moves(term: Term, groups: Mapping[str, Collection[Room]]) -> _Moves:
    """Each room's name, minimum class and former names in the building that it moves to."""
    rooms = all_rooms(term)
    known_spelling = {room.key.building: room.building for room in rooms}
    grouped = {room.key for members in groups.values() for room in members}
    taken = {room.key for room in rooms if room.room} - grouped
    moves = {}
    for typed_name, members in groups.items():
        building = known_spelling.get(squash(typed_name), typed_name)
        for old in members:
            if old.room and old.key.building == squash(building):
                continue
            new = _name_in_building(old, building, taken)
            taken.add(new.key)
            moves[old.key] = replace(
                new,
                min_class=_min_class_in(old, rooms),
                former_names=(*old.former_names, (old.building, old.room)),
            )
    return moves


def _min_class_in(room: Room, rooms: Iterable[Room]) -> ProctorClass | None:
    """The stricter of the minimum classes that `rooms` has for a room and for its building."""
    keys = (room.key, Room(room.building).key)
    return strictest_class(*(known.min_class for known in rooms if known.key in keys))


def _name_in_building(old: Room, building: str, taken: Collection[PlaceKey]) -> Room:
    """A room of `building` with the first of three names that isn't taken.

    The names are: the old room's own; its full name less the building's ("101" for "Arts 101" in
    "Arts"); and its full name. Raises `RefusalError` if all are taken.
    """
    full_name = str(old)
    short_name = ""
    if full_name.casefold().startswith(building.casefold()):
        short_name = full_name[len(building) :].strip(_SEPARATORS)
    for name in (old.room, short_name, full_name):
        room = Room(building, name)
        if name and room.key not in taken:
            return room
    raise RefusalError(f"{building} has a room called {full_name} already. Rename one.")


def _with_refusals_moved(proctor: Proctor, moves: _Moves) -> Proctor:
    """The proctor, who refuses a moved room if they refused the old room or its old building."""
    refused_keys = {refused_room(refusal).key for refusal in proctor.refused}
    refusals = [refusal for refusal in proctor.refused if refused_room(refusal).key not in moves]
    for old_key, room in moves.items():
        if old_key in refused_keys or PlaceKey(old_key.building, "") in refused_keys:
            refusals.append(f"{room.building}/{room.room}")
    return replace(proctor, refused=tuple(dict.fromkeys(refusals)))


def _move_post_rule(rule: PostRule, moves: _Moves) -> PostRule:
    """A rule that named a lone room becomes a rule for the room's new building."""
    room = moves.get(Room(rule.building).key)
    return replace(rule, building=room.building) if room else rule


def _move_posts(term: Term, moves: _Moves) -> list[Post]:
    """The term's posts, in their new rooms.

    Each lone room may have had its own post by rule, where the building needs only one for each
    period and role. The first is moved to the building, and `with_posts` drops the others.
    """
    posts = []
    already_supplied: set[PostKey] = set()
    for post in term.posts:
        room = moves.get(post.key.place)
        if room is None:
            posts.append(post)
        elif post.origin is not Origin.RULE:
            site = post.site or term.sites.get(post.key.building, "")
            posts.append(replace(post, building=room.building, room=room.room, site=site))
        else:
            wanted = PostKey(post.start, room.key.building, room="", role=post.role)
            if wanted in already_supplied or _has_post(term, wanted):
                posts.append(post)
            else:
                posts.append(replace(post, building=room.building))
            already_supplied.add(wanted)
    return posts


def _has_post(term: Term, key: PostKey) -> bool:
    return any(post.key == key for post in term.periods[key.start])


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
