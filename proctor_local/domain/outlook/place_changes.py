"""What renaming, merging or grouping places does besides, in sentences for the office."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.edits.former_names import FormerNames
from proctor_local.domain.edits.moving_posts import minimum_class_in, newly_overstaffed
from proctor_local.domain.edits.places import exam_rooms
from proctor_local.domain.posts import PlaceKey, Room
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.term import Term
from proctor_local.domain.wording.text import counted, listed, squash

_MOST_POSTS_NAMED = 4


def describe_place_changes(before: Term, after: Term, *, merging: bool = False) -> list[str]:
    """A sentence for each result of moving places that the office may not expect.

    `merging` says that the office asked for two places to become one, so that isn't said again.
    """
    former_names = FormerNames(after.rooms)
    moves = [(old, Room(*former_names.room(old.building, old.room))) for old in exam_rooms(before)]
    sentences: list[str] = []
    if not merging:
        sentences += _merged_rooms(moves)
    sentences += _overstaffing(before, after)
    rooms_by_gain = defaultdict(list)
    for old, new in moves:
        known = _what_holds_in(before, old)
        for fact, words in _what_holds_in(after, new).items():
            if fact not in known:
                rooms_by_gain[words].append(str(new))
    for words, rooms in rooms_by_gain.items():
        sentences.append(f"{words} also holds for {listed(dict.fromkeys(rooms))}.")
    sentences += _shifts_made_invalid(before, after)
    return sentences


def _merged_rooms(moves: list[tuple[Room, Room]]) -> Iterator[str]:
    arrivals: dict[PlaceKey, list[Room]] = defaultdict(list)
    for old, new in moves:
        arrivals[new.key].append(old)
    for rooms in arrivals.values():
        if len(rooms) > 1:
            names = [", ".join(filter(None, (room.building, room.room))) for room in rooms]
            yield f"{listed(f'“{name}”' for name in names)} are merged into one room."


def _overstaffing(before: Term, after: Term) -> Iterator[str]:
    posts = newly_overstaffed(before, after)
    if not posts:
        return
    for post in posts[:_MOST_POSTS_NAMED]:
        proctors = counted(len(after.staff[post.id]), "proctor")
        yield f"{post} is overstaffed, with {proctors} for {counted(post.seats, 'seat')}."
    if others := posts[_MOST_POSTS_NAMED:]:
        yield f"{counted(len(others), 'more post is', 'more posts are')} overstaffed."
    yield "Everyone stays until you run Repair, under Problems."
    unlocked = [
        after.proctor[shift.proctor_id].name
        for post in posts
        for shift in after.staff[post.id]
        if not shift.locked and _had_a_lock(before, shift.proctor_id, post.start)
    ]
    if unlocked:
        names = listed(dict.fromkeys(unlocked))
        yield f"So that Repair can mend this, the lock comes off for {names}."


def _had_a_lock(term: Term, who: str, start: datetime) -> bool:
    shifts = (term.shift(who, post.id) for post in term.duties[who] if post.start == start)
    return any(shift and shift.locked for shift in shifts)


def _what_holds_in(term: Term, room: Room) -> dict[object, str]:
    """A room's rules, minimum class and site in words, each by a value that names no place."""
    facts: dict[object, str] = {}
    for post_rule in term.post_rules:
        if room.key.is_within(post_rule.building, post_rule.rooms):
            facts[post_rule.role, post_rule.seats] = f"The rule “{post_rule}”"
    for need_rule in term.settings.need_rules:
        if room.key.is_within(need_rule.building, need_rule.rooms):
            facts[replace(need_rule, building="", rooms=())] = f"The rule “{need_rule}”"
    if minimum := minimum_class_in(term.rooms, room.key):
        facts[minimum] = f"The minimum class {minimum.label}"
    if site := term.sites.get(room.key.building):
        facts["site", squash(site)] = f"The site {site}"
    return facts


def _shifts_made_invalid(before: Term, after: Term) -> Iterator[str]:
    """A sentence for each coming shift that newly breaks a rule, as by a refusal."""
    known = {(b.proctor.id, b.post.start, b.rule) for b in breaches(before) if b.proctor}
    found = [
        breach
        for breach in breaches(after)
        if breach.proctor
        and not after.has_begun(breach.post.start)
        and (breach.proctor.id, breach.post.start, breach.rule) not in known
    ]
    yield from map(str, found[:_MOST_POSTS_NAMED])
    if others := found[_MOST_POSTS_NAMED:]:
        yield f"{counted(len(others), 'more shift breaks', 'more shifts break')} a rule."
