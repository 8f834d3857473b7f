"""Who could fill a seat at short notice: directly, or by a short chain of moves."""

from collections import deque
from collections.abc import Iterator, Sequence

from proctor_local.domain.edits.reassign import Move, warnings_together
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.term import Term

# The most moves in a chain. Each move is another person for the office to reach.
_LONGEST_CHAIN = 3
# The most posts for which a taker is sought. Each search asks about every proctor.
_MOST_POSTS_TRIED = 12


def could_step_in(
    term: Term,
    proctor: Proctor,
    post: Post,
    leaving: Post | None = None,
    beside: Sequence[Proctor] = (),
) -> bool:
    """Whether the proctor could take a seat at the post without breaking a hard rule.

    The proctor would give up the post `leaving`, if one is given, and would work with the proctors
    in `beside`. Whoever is at the post now is ignored.
    """
    if not term.may_hold(proctor, post):
        return False
    others = [duty for duty in term.duties[proctor.id] if duty is not leaving]
    return not objections(term, proctor, post, others, beside=beside)


def shortest_chain_to_fill(term: Term, post: Post) -> list[Move]:
    """The fewest moves that fill one of the post's open seats without opening another.

    The first move fills the post, and each later move fills the seat that the move before it gave
    up. The list is empty if no chain is found within the limits on its length and on the search.
    """
    # Each item is a post that lacks a proctor, and the moves that have led to that.
    to_try: deque[tuple[Post, list[Move]]] = deque([(post, [])])
    reached = {post.id}
    while to_try:
        post_to_fill, earlier_moves = to_try.popleft()
        for move in _moves_to(term, post_to_fill, earlier_moves):
            chain = [*earlier_moves, move]
            if move.leaving is None:
                if not warnings_together(term, chain):
                    return chain
                continue
            within_limits = len(chain) < _LONGEST_CHAIN and len(reached) < _MOST_POSTS_TRIED
            if within_limits and move.leaving.id not in reached:
                reached.add(move.leaving.id)
                to_try.append((move.leaving, chain))
    return []


def _moves_to(term: Term, post: Post, earlier_moves: Sequence[Move]) -> Iterator[Move]:
    """A move to the post for each proctor who could make it and isn't in the `earlier_moves`."""
    moved_ids = {move.proctor.id for move in earlier_moves}
    gone_ids = {move.proctor.id for move in earlier_moves if move.leaving is post}
    beside = [other for other in term.proctors_at(post) if other.id not in gone_ids]
    for proctor in term.proctors:
        if proctor.id in moved_ids or term.shift(proctor.id, post.id):
            continue
        move = _lawful_move(term, proctor, post, beside)
        if move:
            yield move


def _lawful_move(
    term: Term, proctor: Proctor, post: Post, beside: Sequence[Proctor]
) -> Move | None:
    """A move of the proctor to the post that breaks no rule, or None if there is none.

    The proctor keeps all their shifts if they can, and otherwise gives up one shift of that day.
    """
    if not term.may_hold(proctor, post):
        return None
    duties = term.duties[proctor.id]
    could_give_up = [duty for duty in duties if _may_leave(term, proctor, duty, post)]
    for leaving in [None, *could_give_up]:
        if could_step_in(term, proctor, post, leaving, beside):
            return Move(proctor, post, leaving=leaving)
    return None


def _may_leave(term: Term, proctor: Proctor, duty: Post, wanted: Post) -> bool:
    """Whether a chain may take the proctor off the post `duty`, to seat them at `wanted`."""
    if duty.day != wanted.day or term.has_begun(duty.start):
        return False
    if proctor.carpool and duty.start != wanted.start:
        return False  # A change of period would split the carpool.
    shift = term.shift(proctor.id, duty.id)
    return shift is not None and not shift.locked
