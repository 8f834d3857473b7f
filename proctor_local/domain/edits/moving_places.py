"""The one way in which places are renamed, merged and grouped.

Whatever in a term names a place is brought along by `move_places`. Attendance records take up their
posts' new names when the store saves the edit. Sent letters and closed pay keep what they said.
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from proctor_local.domain.edits.former_names import FormerNames
from proctor_local.domain.edits.moving_posts import with_posts_moved
from proctor_local.domain.edits.moving_rooms import rooms_after
from proctor_local.domain.edits.place_map import PlaceMap
from proctor_local.domain.eligibility import names_place, write_refusal
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Place, PostRule, name_of_place
from proctor_local.domain.sources import Source
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import squash

_Rule = TypeVar("_Rule", PostRule, NeedRule)


def move_places(term: Term, moves: PlaceMap) -> Term:
    """The term with its places under their new names, and all that names a place still attached.

    A rule or a refusal goes on holding for the rooms that it held for. Nobody is taken off a post
    that is joined with another, even if that overstaffs the post.
    """
    need_rules = _rules_after(term.settings.need_rules, moves)
    former_names = FormerNames(term.rooms)
    renamed = replace(
        term,
        rooms=rooms_after(term, moves),
        post_rules=_post_rules_after(term.post_rules, moves),
        settings=replace(term.settings, need_rules=tuple(need_rules)),
        proctors=tuple(_with_refusals_moved(proctor, moves) for proctor in term.proctors),
        sources=tuple(_with_rows_moved(source, former_names, moves) for source in term.sources),
        other_work=tuple(_with_place_moved(work, moves) for work in term.other_work),
    )
    return with_posts_moved(term, renamed, moves)


def _rules_after(rules: Iterable[_Rule], moves: PlaceMap) -> list[_Rule]:
    """The rules for their rooms' new places. Rules that then differ only in rooms become one."""
    places: dict[tuple[_Rule, str], list[Place]] = {}
    for rule in rules:
        anywhere = replace(rule, building="", rooms=())
        for name in rule.rooms or [""]:
            for building, room in moves.follow(rule.building, name):
                places.setdefault((anywhere, squash(building)), []).append((building, room))
    return [
        replace(anywhere, building=building, rooms=rooms)
        for (anywhere, _), in_one_building in places.items()
        for building, rooms in moves.areas(in_one_building)
    ]


def _post_rules_after(rules: Iterable[PostRule], moves: PlaceMap) -> tuple[PostRule, ...]:
    """The post rules for their new places, less any that another of them makes needless."""
    unchanged = {replace(rule, id=""): rule for rule in rules}
    moved = _rules_after(unchanged, moves)
    return tuple(
        unchanged.get(rule) or PostRule(rule.role, rule.building, rule.seats, rooms=rule.rooms)
        for rule in moved
        if not any(_makes_needless(other, rule) for other in moved)
    )


def _makes_needless(rule: PostRule, other: PostRule) -> bool:
    """Whether `rule` gives the whole of the other rule's building more of the same role."""
    if rule.rooms or squash(rule.building) != squash(other.building):
        return False
    return rule.role is other.role and rule.seats > other.seats


def _place_named(text: str, moves: PlaceMap) -> Place | None:
    """The building, or else the room, that a piece of the office's text names, if any."""
    buildings = [(room.building, "") for room in moves.exam_rooms]
    rooms = [(room.building, room.room) for room in moves.exam_rooms]
    return next((place for place in buildings + rooms if names_place(text, *place)), None)


def _with_refusals_moved(proctor: Proctor, moves: PlaceMap) -> Proctor:
    refusals = [new for refusal in proctor.refused for new in _refusals_after(refusal, moves)]
    return replace(proctor, refused=tuple(dict.fromkeys(refusals)))


def _refusals_after(refusal: str, moves: PlaceMap) -> list[str]:
    """What refuses the same rooms after the edit. A refusal of what stays keeps its spelling."""
    building, _, name = refusal.partition("/")
    building, name = _place_named(refusal, moves) or (building.strip(), name.strip())
    places = moves.follow(building, name)
    if places == [(building, name)]:
        return [refusal]
    if name:
        return [write_refusal(*place) for place in places]
    return [
        write_refusal(new_building, room)
        for new_building, rooms in moves.areas(places)
        for room in rooms or [""]
    ]


def _with_rows_moved(source: Source, former_names: FormerNames, moves: PlaceMap) -> Source:
    """The source with its rows in their new places, as another room may take an old name."""
    rows = []
    for row in source.posts:
        building, room = former_names.place_of(row)
        building, room = moves.place_of(replace(row, building=building, room=room))
        rows.append(replace(row, building=building, room=room))
    return replace(source, posts=tuple(rows))


def _with_place_moved(work: OtherWork, moves: PlaceMap) -> OtherWork:
    """The other work under the new name of its place, if that is a building or a room that moves.

    The name of a building that becomes several rooms of another stays, as the more exact.
    """
    old = _place_named(work.place, moves)
    if old is None:
        return work
    new = moves.room(*old)
    if new == old:
        return work
    return replace(work, place=name_of_place(*new))
