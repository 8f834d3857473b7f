"""Who could fill a seat at short notice: directly, or by a short chain of moves.

A chain fills a seat outright if it opens no other. Otherwise it borrows: it leaves open a seat that
matters less, such as a float's. Either way it improves the coverage, and it never empties a room.
"""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import pairwise
from typing import NamedTuple

from proctor_local.domain.edits.reassign import Move
from proctor_local.domain.outlook.stand_ins import (
    TimesAndSite,
    breaks_no_rule,
    posts_to_give_up,
    times_and_site,
)
from proctor_local.domain.outlook.vacancies import (
    NO_LOSS,
    coverage_with,
    difference,
    loss_on_leaving,
    share_left_open,
    total,
)
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Role
from proctor_local.domain.score.coverage import Coverage, coverage, is_empty_room, seat_shortfall
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import has_ended

# The most moves in a chain. Each move is another person for the office to reach.
_LONGEST_CHAIN = 3
# The most posts for which a taker is sought. Each search asks about every proctor.
_MOST_POSTS_TRIED = 12


@dataclass(frozen=True)
class Chain:
    """Moves that fill an open seat. Each move but the first fills the seat that the last left."""

    moves: tuple[Move, ...]
    change: Coverage
    """What the moves add to the counts of the term's coverage. It is less than nothing."""
    left_open: Post | None
    """The post at which the last move opens a seat, or None if the chain fills outright."""
    moves_a_lock: bool
    """Whether the first move gives up a locked shift. No later move ever does."""
    reluctant_moves: tuple[Move, ...]
    """The moves into a time that the proctor offered only if needed."""

    @property
    def takes_someone_free(self) -> bool:
        """Whether the chain is just one proctor, who gives up nothing."""
        return self.moves[0].leaving is None

    @property
    def is_one_transfer(self) -> bool:
        """Whether the chain is just one proctor, who would be at another post at that time."""
        first, *later = self.moves
        if later or first.leaving is None:
            return False
        return first.leaving.window.overlaps(first.post.window)

    def __str__(self) -> str:
        steps = [f"{move}, leaving {move.leaving or 'nothing'}" for move in self.moves]
        return f"{'; '.join(steps)}. Left open: {self.left_open or 'nothing'}."


def chains_to_offer(term: Term, post: Post) -> list[Chain]:
    """The chains to offer for an open seat at the post, best first. There are at most two.

    The best chain is offered, unless it only takes someone who is free, as such people are listed
    anyway. For a room with no proctor, so is the best single move of someone who works at that
    time, since anyone else may be out of reach. Once the exam has begun, that move comes first.
    Until then, it is added only if it moves no lock.
    """
    if not term.open_at(post) or has_ended(term, post):
        return []
    chains = sorted(CoverSearch(term).chains(post), key=lambda chain: _best_first(term, chain))
    best = [chain for chain in chains[:1] if not chain.takes_someone_free]
    if not is_empty_room(term, post) or any(chain.is_one_transfer for chain in best):
        return best
    transfers = [chain for chain in chains if chain.is_one_transfer]
    if term.has_begun(post.start):
        return transfers[:1] + best
    unlocked = [chain for chain in transfers if not chain.moves_a_lock]
    return best + unlocked[:1]


def _best_first(term: Term, chain: Chain) -> tuple[object, ...]:
    """A sort key for the chains that fill one seat.

    Every move by hand is locked, and a float is there to be sent on. So a float's lock only decides
    between equal chains, while any other lock is moved as a last resort.
    """
    first = chain.moves[0]
    given_up = first.leaving
    sends_a_float = given_up is not None and given_up.role is Role.FLOAT
    hours_changed = abs(given_up.start - first.post.start) if given_up else timedelta()
    return (
        chain.moves_a_lock and not sends_a_float,
        chain.change,
        chain.moves_a_lock,
        len(chain.reluctant_moves),
        len(chain.moves),
        hours_changed,
        share_left_open(term, chain.left_open),
    )


class _Vacancy(NamedTuple):
    """A seat for which a taker is sought."""

    post: Post
    staying: tuple[Proctor, ...]
    """The proctors with whom the taker would work."""
    earlier_moves: tuple[Move, ...]
    """The moves that have left the seat open. There are none for the seat that a chain is for."""


class _Option(NamedTuple):
    """A proctor who might go to a post, and the post that they would give up, if any."""

    proctor: Proctor
    leaving: Post | None
    loss: Coverage
    """What giving up `leaving` adds to the counts of the coverage."""
    is_last_resort: bool
    """Whether the shift that is given up is locked, or on another day.

    Such a shift is given up only by a move straight into a room with no proctor.
    """


@dataclass
class _Walk:
    """How far one breadth-first search for chains has got."""

    to_try: deque[_Vacancy]
    reached: set[str]
    """The ids of the posts that have been put in `to_try`."""
    borrowed: set[tuple[str, str]] = field(default_factory=set)
    """The proctor's id and the post's id of each shift that some chain has left open."""
    is_settled: bool = False
    """Whether a chain has been found on which no longer chain can improve."""

    def may_end_with(self, option: _Option, worth: Coverage) -> bool:
        """Whether the option may end a chain, for a seat whose filling has at most this `worth`."""
        if option.leaving is None:
            return True
        if option.loss.empty_rooms or option.loss >= worth:
            return False
        return (option.proctor.id, option.leaving.id) not in self.borrowed

    def post_to_refill(self, vacancy: _Vacancy, option: _Option) -> Post | None:
        """The post at which the chain could go on after this option, if the limits allow."""
        if option.leaving is None or option.is_last_resort or not option.loss.open_seats:
            return None
        if len(vacancy.earlier_moves) + 1 >= _LONGEST_CHAIN:
            return None
        if len(self.reached) >= _MOST_POSTS_TRIED or option.leaving.id in self.reached:
            return None
        return option.leaving

    def add(self, vacancy: _Vacancy) -> None:
        self.reached.add(vacancy.post.id)
        self.to_try.append(vacancy)

    def note_found(self, chain: Chain) -> None:
        if chain.left_open:
            self.borrowed.add((chain.moves[-1].proctor.id, chain.left_open.id))
        elif not (chain.reluctant_moves or chain.moves_a_lock):
            self.is_settled = True


class CoverSearch:
    """Looks for chains in one term. What it learns in one search makes the next one quicker."""

    def __init__(self, term: Term) -> None:
        self._term = term
        self._options_by_time: dict[TimesAndSite, list[_Option]] = {}
        self._losses: dict[tuple[str, str], Coverage] = {}
        self._lawful: dict[tuple[str | None, ...], bool] = {}

    def could_replace(self, dropout: Proctor, post: Post) -> bool:
        """Whether some way to fill the seat would be offered if `dropout` couldn't come to it."""
        return any(self.chains(post, dropout))

    def chains(self, post: Post, dropout: Proctor | None = None) -> Iterator[Chain]:
        """Chains that fill a seat at the post, shortest first, within the limits on the search.

        The seat is an open one, or else that of `dropout`. Every chain of one move is given. Longer
        ones are given until one fills the seat outright with people who said a plain yes.
        """
        term = self._term
        wanted = _Vacancy(post, self._staying_at(post, dropout), earlier_moves=())
        before = coverage_with(term, post, wanted.staying)
        worth = _most_a_seat_is_worth(term, post, before)
        # Whoever rides with the dropout is stranded, and can't be given another seat.
        absent = [dropout, *term.rides_with(dropout)] if dropout else []
        absent_ids = {proctor.id for proctor in absent}

        walk = _Walk(to_try=deque([wanted]), reached={post.id})
        while walk.to_try and not walk.is_settled:
            vacancy = walk.to_try.popleft()
            is_for_empty_room = vacancy is wanted and before.empty_rooms > 0
            for option in self._options(vacancy.post):
                proctor = option.proctor
                if proctor.id in absent_ids or (option.is_last_resort and not is_for_empty_room):
                    continue
                may_end = walk.may_end_with(option, worth)
                next_post = walk.post_to_refill(vacancy, option)
                if not (may_end or next_post) or not self._may_take(vacancy, option):
                    continue
                move = Move(proctor, vacancy.post, leaving=option.leaving)
                moves = (*vacancy.earlier_moves, move)
                if may_end and (chain := self._chain_if_better(wanted, before, moves)):
                    walk.note_found(chain)
                    yield chain
                if next_post:
                    walk.add(_Vacancy(next_post, self._staying_at(next_post, proctor), moves))

    def _staying_at(self, post: Post, leaver: Proctor | None) -> tuple[Proctor, ...]:
        present = self._term.proctors_at(post)
        return tuple(other for other in present if leaver is None or other.id != leaver.id)

    def _options(self, post: Post) -> list[_Option]:
        """Who has the time for the post, and what they could give up. The best options are first.

        Only the rules about time are checked, so like posts of one period share their options.
        """
        key = times_and_site(self._term, post)
        if key not in self._options_by_time:
            options = [
                self._option(proctor, leaving, post)
                for proctor in self._term.proctors
                for leaving in posts_to_give_up(self._term, proctor, post)
            ]
            only_if_needed = self._term.only_if_needed
            options.sort(key=lambda each: (only_if_needed(each.proctor, post.window), each.loss))
            self._options_by_time[key] = options
        return self._options_by_time[key]

    def _option(self, proctor: Proctor, leaving: Post | None, post: Post) -> _Option:
        if leaving is None:
            return _Option(proctor, None, NO_LOSS, is_last_resort=False)
        key = (proctor.id, leaving.id)
        if key not in self._losses:
            self._losses[key] = loss_on_leaving(self._term, proctor, leaving)
        is_last_resort = _is_locked(self._term, proctor, leaving) or leaving.day != post.day
        return _Option(proctor, leaving, self._losses[key], is_last_resort)

    def _may_take(self, vacancy: _Vacancy, option: _Option) -> bool:
        """Whether the option's proctor may take the seat, and gives up no shift needlessly."""
        proctor = option.proctor
        leaving = option.leaving
        if leaving is vacancy.post:
            return False
        for move in vacancy.earlier_moves:
            if move.proctor is proctor or move.post is leaving:
                return False
        if not self._is_lawful(vacancy, proctor, leaving):
            return False
        return leaving is None or not self._is_lawful(vacancy, proctor, None)

    def _is_lawful(self, vacancy: _Vacancy, proctor: Proctor, leaving: Post | None) -> bool:
        staying_ids = (other.id for other in vacancy.staying)
        key = (proctor.id, leaving.id if leaving else None, vacancy.post.id, *staying_ids)
        if key not in self._lawful:
            move = Move(proctor, vacancy.post, leaving=leaving)
            self._lawful[key] = breaks_no_rule(self._term, move, vacancy.staying)
        return self._lawful[key]

    def _chain_if_better(
        self, wanted: _Vacancy, before: Coverage, moves: tuple[Move, ...]
    ) -> Chain | None:
        """The moves as a chain, or None unless they improve the coverage.

        `before` is the coverage of the post that they are for.
        """
        term = self._term
        first = moves[0]
        filled = coverage_with(term, wanted.post, [*wanted.staying, first.proctor])
        changes = [difference(filled, before)]
        for leaver, taker in pairwise(moves):
            staff = [*self._staying_at(taker.post, leaver.proctor), taker.proctor]
            refilled = coverage_with(term, taker.post, staff)
            changes.append(difference(refilled, coverage(term, [taker.post])))
        last = moves[-1]
        loss = loss_on_leaving(term, last.proctor, last.leaving)
        change = total([*changes, loss])
        if change >= NO_LOSS:
            return None
        left_open = last.leaving if loss.open_seats else None
        moves_a_lock = first.leaving is not None and _is_locked(term, first.proctor, first.leaving)
        reluctant = [m for m in moves if self._term.only_if_needed(m.proctor, m.post.window)]
        return Chain(moves, change, left_open, moves_a_lock, tuple(reluctant))


def _most_a_seat_is_worth(term: Term, post: Post, before: Coverage) -> Coverage:
    """The most that filling one seat could take from the counts `before` of the post's coverage."""
    shortfall = seat_shortfall(post, kept=post.id in term.kept_seats)
    return Coverage(before.empty_rooms, open_seats=1, shortfall=shortfall)


def _is_locked(term: Term, proctor: Proctor, post: Post) -> bool:
    shift = term.shift(proctor.id, post.id)
    return shift is not None and shift.locked
