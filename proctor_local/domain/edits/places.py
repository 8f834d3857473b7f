"""Rooms and buildings: renaming, merging, and the minimum class that may work in them.

A `Room` whose `room` is empty stands for a whole building.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from proctor_local.domain.edits.timetable import strictest_class, with_posts
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Origin, Place, PlaceKey, Post, Room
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


def refused_room(refusal: str) -> Room:
    """The place that a proctor's refusal names, which is written "Building" or "Building/Room"."""
    building, _, name = refusal.partition("/")
    return Room(building, name)


def in_known_rooms(term: Term, posts: Iterable[Post]) -> Iterator[Post]:
    """Each post, under the present name of its room and building.

    A post's minimum class is raised to that of its room or building, if either is stricter.
    """
    known = {room.key: room for room in term.rooms}
    by_former_name = {Room(*place).key: room for room in term.rooms for place in room.former_names}
    for post in posts:
        building, name = _present_place(post, by_former_name)
        keys = (Room(building).key, Room(building, name).key)
        minimums = [known[key].min_class for key in keys if key in known]
        min_class = strictest_class(post.min_class, *minimums)
        yield replace(post, building=building, room=name, min_class=min_class)


def _present_place(post: Post, by_former_name: Mapping[PlaceKey, Room]) -> Place:
    """What the post's building and room are called, after any renaming of either."""
    if post.room and (room := by_former_name.get(post.key.place)):
        return room.building, room.room
    renamed = by_former_name.get(Room(post.building).key)
    if renamed is None:
        return post.building, post.room
    if renamed.room:
        # A lone room, which was listed as a building, has since been put into a building.
        if _belongs_in_former_lone_room(post, renamed):
            return renamed.building, renamed.room
        return post.building, post.room
    # The building was renamed, and the room may have been renamed after that.
    if post.room and (room := by_former_name.get(Room(renamed.building, post.room).key)):
        return room.building, room.room
    return renamed.building, post.room


def _belongs_in_former_lone_room(post: Post, room: Room) -> bool:
    """Whether a post whose building is a former name of `room` is meant for that room.

    The former name may also be the present name of the room's building. A post without exams, such
    as a head's, is then meant for the whole building.
    """
    if post.room or post.origin is Origin.RULE:
        return False
    return bool(post.exams) or room.key.building != post.key.building


def edit_room(term: Term, old: Room, new: Room) -> Term:
    """The term with a room or building renamed, or given another minimum class or site.

    Posts, rules and the places that proctors refuse follow a new name, and the old name is kept for
    later imports. A changed minimum class replaces that of the place's posts. Giving a room or
    building the name of another merges the two.
    """
    site_changes = _changes_site(term, old, new)
    new = _merged_with_namesake(term, old, new)
    need_rules = tuple(
        replace(rule, building=_rename(Room(rule.building), old, new).building)
        for rule in term.settings.need_rules
    )
    post_rules = tuple(
        replace(rule, building=_rename(Room(rule.building), old, new).building)
        for rule in term.post_rules
    )
    renamed = replace(
        term,
        settings=replace(term.settings, need_rules=need_rules),
        rooms=_rooms_after_edit(term, old, new),
        proctors=tuple(_with_refusals_renamed(proctor, old, new) for proctor in term.proctors),
        post_rules=post_rules,
    )
    posts = [_post_after_edit(post, old, new, site_changes=site_changes) for post in term.posts]
    return with_posts(renamed, in_known_rooms(renamed, posts))


def _changes_site(term: Term, old: Room, new: Room) -> bool:
    """Whether the edit changes the name of the place's building, or a whole building's site."""
    if new.key.building != old.key.building:
        return True
    return not old.room and new.site != term.sites.get(old.key.building, "")


def _merged_with_namesake(term: Term, old: Room, new: Room) -> Room:
    """`new`, with its former names, and merged with any other room that already has its name.

    In a merge the stricter minimum class holds, and so does the other room's site if it has one.
    """
    former_names = {*old.former_names, (old.building, old.room)}
    for room in term.rooms:
        if room.key == new.key and room.key != old.key:
            former_names.update(room.former_names)
            min_class = strictest_class(new.min_class, room.min_class)
            new = replace(new, min_class=min_class, site=room.site or new.site)
    no_longer_used = [place for place in former_names if Room(*place).key != new.key]
    return replace(new, former_names=tuple(sorted(no_longer_used)))


def _rename(place: Room, old: Room, new: Room) -> Room:
    """`place` under the name that it has once `old`, a room or a building, is called `new`."""
    if not covers(old, place.building, place.room):
        return place
    if old.room:
        return replace(place, building=new.building, room=new.room)
    return replace(place, building=new.building)


def _rooms_after_edit(term: Term, old: Room, new: Room) -> tuple[Room, ...]:
    others = [_rename(room, old, new) for room in term.rooms if room.key not in (old.key, new.key)]
    by_key = {room.key: room for room in (*others, new)}
    return tuple(by_key.values())


def _with_refusals_renamed(proctor: Proctor, old: Room, new: Room) -> Proctor:
    refusals = []
    for refusal in proctor.refused:
        place = _rename(refused_room(refusal), old, new)
        refusals.append("/".join(part for part in (place.building, place.room) if part))
    return replace(proctor, refused=tuple(dict.fromkeys(refusals)))


def _post_after_edit(post: Post, old: Room, new: Room, *, site_changes: bool) -> Post:
    if not covers(old, post.building, post.room):
        return post
    place = _rename(Room(post.building, post.room), old, new)
    post = replace(post, building=place.building, room=place.room)
    if new.min_class != old.min_class:
        post = replace(post, min_class=new.min_class)
    if site_changes:
        # A post that states no site of its own is on its building's site.
        post = replace(post, site="")
    return post


def find_room(term: Term, key: PlaceKey) -> Room | None:
    """The term's room or whole building with this key, if there is one."""
    return next((room for room in all_rooms(term) if room.key == key), None)


def merge_target(term: Term, old: Room, new: Room) -> Room | None:
    """The other room or building that `old` would be merged into if it took the name of `new`."""
    if new.key == old.key:
        return None
    return find_room(term, new.key)
