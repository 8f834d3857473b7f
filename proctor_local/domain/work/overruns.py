"""Until when a room ran over. That holds for whoever works there, whenever they are entered."""

from collections.abc import Mapping
from datetime import datetime

from proctor_local.domain.availability import Window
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
    """By a post's id and start, the time until which its room ran over. Of several, the latest."""
    in_order = sorted(term.overruns, key=lambda overrun: overrun.until)
    return {(overrun.post_id, overrun.start): overrun.until for overrun in in_order}
