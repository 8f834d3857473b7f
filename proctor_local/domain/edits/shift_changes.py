"""How two versions of a term differ in who works when and where."""

from dataclasses import dataclass

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, PostKey
from proctor_local.domain.term import Term


@dataclass(frozen=True)
class ShiftChange:
    """A person gains a shift (no `was`), loses a shift (no `now`), or has a shift changed."""

    proctor: Proctor
    was: Post | None
    now: Post | None


def shift_changes(before: Term, after: Term) -> list[ShiftChange]:
    """Every shift that is gained, lost, or changed in start, room, role or length.

    Each person's changes are together.
    """
    proctors = {proctor.id: proctor for proctor in (*before.by_name, *after.by_name)}
    return [
        change for proctor in proctors.values() for change in _changes_for(proctor, before, after)
    ]


def _changes_for(proctor: Proctor, before: Term, after: Term) -> list[ShiftChange]:
    """A lost shift and a gained shift are one change if they are at the same post or start."""
    old_posts = _posts_by_key_and_length(before, proctor)
    new_posts = _posts_by_key_and_length(after, proctor)
    lost = [post for key, post in old_posts.items() if key not in new_posts]
    gained = [post for key, post in new_posts.items() if key not in old_posts]
    changes = []
    for post in gained:
        was = next((old for old in lost if old.id == post.id or old.start == post.start), None)
        if was:
            lost.remove(was)
        changes.append(ShiftChange(proctor, was, post))
    return changes + [ShiftChange(proctor, post, None) for post in lost]


def _posts_by_key_and_length(term: Term, proctor: Proctor) -> dict[tuple[PostKey, int], Post]:
    return {(post.key, post.minutes): post for post in term.duties.get(proctor.id, ())}
