"""Telling two states of a term apart, by who works when."""

from dataclasses import dataclass

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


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
