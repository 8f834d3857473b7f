"""What it does to the coverage of a post if its proctors change."""

from collections.abc import Sequence

from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.score.coverage import Coverage, coverage
from proctor_local.domain.term import Term

NO_LOSS = Coverage(empty_rooms=0, open_seats=0, shortfall=0)


def coverage_with(term: Term, post: Post, proctors: Sequence[Proctor]) -> Coverage:
    """The coverage that the post would have with these proctors in place of its own."""
    # A term of this post alone is far quicker to make than a changed copy of the whole term.
    shifts = frozenset(Shift(proctor.id, post.id) for proctor in proctors)
    departed_attendance = frozenset(
        attendance
        for payee in term.departed.get(post.id, ())
        for attendance in term.attendance_by_person[payee.id]
    )
    alone = Term(
        term.name,
        tuple(proctors),
        (post,),
        shifts,
        term.settings,
        attendance=departed_attendance,
        id=term.id,
    )
    return coverage(alone)


def difference(after: Coverage, before: Coverage) -> Coverage:
    """What is added to each count in going from `before` to `after`. Less is better."""
    return Coverage(*(new - old for new, old in zip(after, before, strict=True)))


def total(changes: Sequence[Coverage]) -> Coverage:
    """The sum of several changes of coverage."""
    return Coverage(*map(sum, zip(NO_LOSS, *changes, strict=True)))


def loss_on_leaving(term: Term, proctor: Proctor, post: Post | None) -> Coverage:
    """What is added to the coverage's counts if the proctor leaves the post, if there is one."""
    if post is None:
        return NO_LOSS
    staying = [other for other in term.proctors_at(post) if other.id != proctor.id]
    return difference(coverage_with(term, post, staying), coverage(term, [post]))


def share_left_open(term: Term, post: Post | None) -> float:
    """The share of the post's seats that would be open if one proctor left. 0 without a post."""
    if post is None or not post.seats:
        return 0.0
    return (post.seats - term.taken_at(post) + 1) / post.seats
