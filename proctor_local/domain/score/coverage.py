"""How well a schedule covers the posts. The recommended preset puts this before any penalty."""

from collections.abc import Iterable
from typing import NamedTuple

from proctor_local.domain.posts import Post, Role
from proctor_local.domain.rules.book import KEPT_SEATS
from proctor_local.domain.term import Term

_ROLES_IN_AN_EXAM_ROOM = (Role.REGULAR, Role.SAE)


class Coverage(NamedTuple):
    """What a schedule leaves unstaffed. Coverages compare field by field, and less is better."""

    empty_rooms: int
    """The exam rooms that have seats, and nobody in any of them."""
    open_seats: int
    shortfall: int
    """The open seats, each counted as `seat_shortfall` says."""


def coverage(term: Term, posts: Iterable[Post] | None = None) -> Coverage:
    """The coverage of these posts, or by default of all the term's posts."""
    if posts is None:
        posts = term.posts
    short = [post for post in posts if term.open_at(post)]
    return Coverage(
        empty_rooms=sum(1 for post in short if is_empty_room(term, post)),
        open_seats=sum(term.open_at(post) for post in short),
        shortfall=sum(shortfall_at(term, post) for post in short),
    )


def is_exam_room(post: Post) -> bool:
    """Whether students sit an exam at the post, so that it must not be left without a proctor."""
    return post.role in _ROLES_IN_AN_EXAM_ROOM and post.seats > 0


def is_empty_room(term: Term, post: Post) -> bool:
    """Whether the post is an exam room with nobody in it."""
    return is_exam_room(post) and not term.taken_at(post)


def seat_shortfall(post: Post, *, kept: bool) -> int:
    """What one open seat adds to the shortfall. `kept` says whether it is kept for a need."""
    if post.role is Role.FLOAT:
        return 0
    if post.role is Role.HEAD or kept:
        return 2
    return 1


def shortfall_at(term: Term, post: Post) -> int:
    """What the post's open seats add to the shortfall."""
    open_seats = term.open_at(post)
    unmet_needs = KEPT_SEATS.unmet(term, post, term.proctors_at(post))
    kept_seats = min(open_seats, len(unmet_needs))
    ordinary_seats = open_seats - kept_seats
    shortfall = kept_seats * seat_shortfall(post, kept=True)
    return shortfall + ordinary_seats * seat_shortfall(post, kept=False)
