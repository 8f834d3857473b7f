"""Who could step in: at once, or by a short chain of moves."""

from collections.abc import Iterator, Sequence

from proctor_local.domain.edits.reassign import Move, warnings_together
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.term import Term

_LONGEST_CHAIN, _MOST_POSTS_TRIED = 3, 12


def could_step_in(
    term: Term,
    proctor: Proctor,
    post: Post,
    leaving: Post | None = None,
    beside: Sequence[Proctor] = (),
) -> bool:
    if not term.may_hold(proctor, post):
        return False
    others = [duty for duty in term.duties[proctor.id] if duty is not leaving]
    return not objections(term, proctor, post, others, beside=beside)


def _takers(term: Term, post: Post, busy: Sequence[Move]) -> Iterator[Move]:
    """Each could take the seat: as they are, or if they gave up one shift of that day."""
    for proctor in term.proctors:
        duties = term.duties[proctor.id]
        if any(move.proctor is proctor for move in busy) or post in duties:
            continue
        if not term.may_hold(proctor, post):
            continue
        gone = [move.proctor for move in busy if move.leaving is post]
        beside = [other for other in term.proctors_at(post) if other not in gone]
        for leaving in (None, *(duty for duty in duties if _may_leave(term, proctor, duty, post))):
            others = [duty for duty in duties if duty is not leaving]
            if not objections(term, proctor, post, others, beside=beside):
                yield Move(proctor, post, leaving=leaving)
                break


def _may_leave(term: Term, proctor: Proctor, duty: Post, wanted: Post) -> bool:
    if duty.day != wanted.day or term.has_begun(duty.start):
        return False
    shift = term.shift(proctor.id, duty.id)
    return bool(shift and not shift.locked and (not proctor.carpool or duty.start == wanted.start))


def chain_for(term: Term, post: Post) -> list[Move]:
    """The fewest moves that fill one of the post's open seats and leave no other open."""
    chains: list[list[Move]] = [[]]
    reached = {post.id}
    for chain in chains:
        gap = chain[-1].leaving if chain else post
        assert gap
        for move in _takers(term, gap, chain):
            if move.leaving is None and not warnings_together(term, [*chain, move]):
                return [*chain, move]
            longer = len(chain) + 1 < _LONGEST_CHAIN and len(chains) < _MOST_POSTS_TRIED
            if longer and move.leaving and move.leaving.id not in reached:
                reached.add(move.leaving.id)
                chains.append([*chain, move])
    return []
