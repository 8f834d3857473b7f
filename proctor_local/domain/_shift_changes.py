"""Taking in a revised timetable, and telling two states of a term apart."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime

from proctor_local.domain.people import Proctor
from proctor_local.domain.places import in_known_rooms
from proctor_local.domain.posts import Origin, Post, SeatBasis
from proctor_local.domain.term import Term
from proctor_local.domain.timetable import with_posts

# How a revised row is known for an old post, surest first.
_CLUES: Sequence[Callable[[Post], Hashable]] = (
    lambda post: post.key,
    lambda post: post.courses and (frozenset(post.courses), post.key[1:]),
    lambda post: post.courses and (frozenset(post.courses), post.start, post.role),
    lambda post: post.courses and (frozenset(post.courses), post.role),
)


def revise_timetable(
    term: Term, posts: Iterable[Post], *, whole: bool, held: Collection[datetime] = ()
) -> Term:
    """If the new posts are the `whole` timetable, those that it no longer has are cancelled.

    The posts of periods that have been `held` never are.
    """
    blank = Term("", settings=term.settings)
    unmatched = list(with_posts(blank, in_known_rooms(term, posts)).posts)
    old, revised = dict(term.post), []
    for clue in _CLUES if whole else _CLUES[:1]:
        known = defaultdict(list)
        for post in old.values():
            known[clue(post)].append(post)
        remaining = []
        for post in unmatched:
            if (key := clue(post)) and known[key]:
                revised.append(_carried_over(old.pop(known[key].pop(0).id), post))
            else:
                remaining.append(post)
        unmatched = remaining
    untouched = [
        post
        for post in old.values()
        if not whole or post.origin is not Origin.TIMETABLE or post.start in held
    ]
    return with_posts(term, [*revised, *unmatched, *untouched])


def _carried_over(old: Post, new: Post) -> Post:
    new = replace(new, id=old.id, min_class=new.min_class or old.min_class)
    if old.seat_basis is SeatBasis.BY_HAND:
        new = replace(new, seats=old.seats, seat_basis=old.seat_basis)
    return old if _as_shown(old) == _as_shown(new) else new


def _as_shown(post: Post) -> tuple[object, ...]:
    return post.key, post.minutes, post.seats, post.courses, post.students, post.min_class


@dataclass(frozen=True)
class ShiftChange:
    """A person gains a shift (no `was`), loses one (no `now`), or finds that it has moved."""

    proctor: Proctor
    was: Post | None
    now: Post | None


def shift_changes(before: Term, after: Term) -> list[ShiftChange]:
    changes = []
    for proctor in {p.id: p for p in (*before.by_name, *after.by_name)}.values():
        had, has = (
            {(post.key, post.minutes): post for post in term.duties.get(proctor.id, ())}
            for term in (before, after)
        )
        lost = [post for key, post in had.items() if key not in has]
        for post in (post for key, post in has.items() if key not in had):
            same = [old for old in lost if old.id == post.id or old.start == post.start]
            changes.append(
                ShiftChange(proctor, lost.pop(lost.index(same[0])) if same else None, post)
            )
        changes += [ShiftChange(proctor, post, None) for post in lost]
    return changes
