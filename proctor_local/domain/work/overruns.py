"""Until when a room ran over. That holds for whoever works there, whenever they are entered."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.room_sharing import posts_in_room_of
from proctor_local.domain.term import Term
from proctor_local.domain.term_cache import cached_per_term


def overrun_end(term: Term, post_id: str, exam: Window) -> datetime | None:
    """When the room of a post really ended, if that was after `exam`, the post's scheduled time."""
    if not term.overruns:
        return None
    until = overrun_ends(term).get((post_id, exam.start))
    if until is None or until <= exam.end:
        return None
    return until


@cached_per_term
def overrun_ends(term: Term) -> Mapping[tuple[str, datetime], datetime]:
    """By a post's id and start, the time until which its room ran over."""
    ends: dict[tuple[str, datetime], datetime] = {}
    for overrun in term.overruns:
        post_ids = {overrun.post_id}
        post = term.post.get(overrun.post_id)
        if post and post.start == overrun.start:
            post_ids.update(other.id for other in posts_in_room_of(term, post))
        for post_id in post_ids:
            key = (post_id, overrun.start)
            ends[key] = max(overrun.until, ends.get(key, overrun.until))
    return ends


def with_overruns_relinked(term: Term, new_ids: Mapping[str, str]) -> Term:
    """The term with its overruns at the posts that their own posts became.

    `new_ids` has the id of each such post, by the id of the post that it replaces.
    """
    if not any(overrun.post_id in new_ids for overrun in term.overruns):
        return term
    overruns = frozenset(
        replace(overrun, post_id=new_ids.get(overrun.post_id, overrun.post_id))
        for overrun in term.overruns
    )
    return replace(term, overruns=overruns)
