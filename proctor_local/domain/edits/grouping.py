"""Putting rooms into buildings and buildings into sites. Neither ever merges two rooms."""

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import takewhile

from proctor_local.domain.edits.places import all_rooms
from proctor_local.domain.edits.timetable import strictest_class, with_posts
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.posts import Origin, PlaceKey, Post, Room
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import fold, squash

_NO_BUILDING = {"room", "rm", "hall", "the", "lab", "lecture", "seminar", "salle", "raum", "aula"}
_NO_ENDING = ("", "room", "rm", "lab")
_BETWEEN = " -–_/.,:"


def lone_rooms(term: Term) -> list[Room]:
    """Buildings with no rooms, as a timetable with no column of buildings makes."""
    rooms = all_rooms(term)
    divided = {room.key[0] for room in rooms if room.room}
    used = {post.key[1] for post in term.posts if post.exams}
    return [room for room in rooms if room.key[0] in used - divided]


def propose_buildings(term: Term) -> dict[str, list[Room]]:
    """By building: the lone rooms whose names begin alike."""
    alike = defaultdict(list)
    for room in lone_rooms(term):
        if first := re.match(r"[^\W\d_]{2,}", room.building):
            alike[fold(first[0])].append(room)
    groups = {}
    for word, rooms in alike.items():
        parts = (re.findall(r"\d+|\W+|[^\W\d]+", room.building) for room in rooms)
        words = [
            same[0] for same in takewhile(lambda same: len({*same}) == 1, zip(*parts, strict=False))
        ]
        while words and (
            len(words[-1]) < 2 or words[-1].isdigit() or fold(words[-1]) in _NO_ENDING
        ):
            words.pop()
        name = "".join(words) or rooms[0].building[: len(word)]
        if rooms[1:] and fold(name) not in _NO_BUILDING:
            groups[name] = rooms
    return groups


def _new_places(term: Term, groups: Mapping[str, Collection[Room]]) -> dict[PlaceKey, Room]:
    rooms, moving = all_rooms(term), {room.key for each in groups.values() for room in each}
    spelled = {room.key[0]: room.building for room in rooms}
    taken, new = {room.key for room in rooms if room.room} - moving, {}
    for typed, members in groups.items():
        building = spelled.get(squash(typed), typed)
        for old in (room for room in members if room.key[0] != squash(building) or not room.room):
            whole = str(old)
            short = (
                whole[len(building) :].strip(_BETWEEN)
                if whole.casefold().startswith(building.casefold())
                else ""
            )
            names = (Room(building, name) for name in (old.room, short, whole) if name)
            if not (room := next((room for room in names if room.key not in taken), None)):
                raise RefusalError(f"{building} has a room called {whole} already. Rename one.")
            taken.add(room.key)
            least = strictest_class(
                *(r.min_class for r in rooms if r.key in (old.key, (old.key[0], "")))
            )
            former = (*old.former_names, (old.building, old.room))
            new[old.key] = replace(room, min_class=least, former_names=former)
    return new


def group_into_buildings(term: Term, groups: Mapping[str, Collection[Room]]) -> Term:
    """Refusals, minimum classes and sites follow a room, and imports know its old name."""
    new = _new_places(term, groups)
    spared: set[tuple[object, ...]] = set()

    def moved(post: Post) -> Post:
        if not (room := new.get(post.key.place)):
            return post
        if post.origin is not Origin.RULE:
            site = post.site or term.sites.get(post.key[1], "")
            return replace(post, building=room.building, room=room.room, site=site)
        # The building needs one of its rooms' posts by rule. The rules drop the others.
        first = (key := (post.start, room.key[0], post.role)) not in spared
        spared.add(key)
        there = any(p.key[1:] == (room.key[0], "", post.role) for p in term.periods[post.start])
        return replace(post, building=room.building) if first and not there else post

    def refusals(places: tuple[str, ...]) -> tuple[str, ...]:
        keys = [Room(*place.partition("/")[::2]).key for place in places]
        stay = (place for place, key in zip(places, keys, strict=True) if key not in new)
        follow = (
            f"{r.building}/{r.room}" for old, r in new.items() if {old, (old[0], "")} & {*keys}
        )
        return tuple(dict.fromkeys([*stay, *follow]))

    regrouped = replace(
        term,
        rooms=(*(room for room in term.rooms if room.key not in new), *new.values()),
        proctors=tuple(replace(p, refused=refusals(p.refused)) for p in term.proctors),
        post_rules=tuple(
            replace(rule, building=room.building)
            if (room := new.get(Room(rule.building).key))
            else rule
            for rule in term.post_rules
        ),
    )
    return with_posts(regrouped, map(moved, term.posts))


def put_on_site(term: Term, buildings: Collection[str], site: str) -> Term:
    """The buildings are given by their keys."""
    site = next((name for name in term.sites.values() if squash(name) == squash(site)), site)
    chosen = [r for r in all_rooms(term) if not r.room and r.key[0] in buildings]
    rooms = {room.key: room for room in (*term.rooms, *(replace(r, site=site) for r in chosen))}
    posts = (replace(post, site="") if post.key[1] in buildings else post for post in term.posts)
    return replace(term, rooms=tuple(rooms.values()), posts=tuple(posts))
