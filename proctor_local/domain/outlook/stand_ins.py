"""Whether one proctor could be sent to a post at short notice, and what they might give up."""

from collections.abc import Sequence
from datetime import date, timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.reassign import Move
from proctor_local.domain.edits.replies import has_declined
from proctor_local.domain.edits.stepping_in import goes_straight_over
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.rules.book import OVERLAP, WEEKLY_HOURS
from proctor_local.domain.rules.checking import objections
from proctor_local.domain.rules.shapes import Budget, Gap
from proctor_local.domain.score.coverage import is_exam_room
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import is_under_way

TimesAndSite = tuple[Window, str]


def duties_in_the_way(term: Term, proctor: Proctor, post: Post) -> list[Post]:
    """The proctor's posts that they would have to leave in order to be at `post`.

    The rule against overlaps excuses two shifts that have both begun. But nobody can be sent to a
    room while they are needed in another, so two that are both under way count here.
    """
    duties = term.duties[proctor.id]
    overlapping = OVERLAP.in_the_way(term, post, duties)
    if not is_under_way(term, post):
        return overlapping
    return [duty for duty in duties if duty in overlapping or is_under_way(term, duty)]


def posts_to_give_up(term: Term, proctor: Proctor, post: Post) -> list[Post | None]:
    """The posts of which the proctor might give up one for the time of `post`. None is nothing.

    The list is empty for someone who isn't free then, or can't be counted on that day.
    """
    if not term.availability(proctor).covers(post.window):
        return []
    if has_declined(term, proctor) or _is_absent_on(term, proctor, post.day):
        return []
    in_the_way = duties_in_the_way(term, proctor, post)
    if len(in_the_way) > 1:
        return []
    if in_the_way:
        return [duty for duty in in_the_way if _may_leave(term, proctor, duty, post)]
    duties = term.duties[proctor.id]
    if not is_kept_out_by_own_shifts(term, proctor, post):
        return [None]
    return [None, *(duty for duty in duties if _may_leave(term, proctor, duty, post))]


def _is_absent_on(term: Term, proctor: Proctor, day: date) -> bool:
    attendances = term.attendance_by_person.get(proctor.id, ())
    return any(attendance.absent and attendance.day == day for attendance in attendances)


def times_and_site(term: Term, post: Post) -> TimesAndSite:
    """All that decides whether a person's other shifts leave them room for the post."""
    return post.window, term.site_of(post)


def is_kept_out_by_own_shifts(term: Term, proctor: Proctor, post: Post) -> bool:
    """Whether the proctor's other shifts keep them from the post, by a limit or a least gap."""
    broken = objections(term, proctor, post, term.duties[proctor.id], beside=())
    return any(isinstance(breach.definition, Budget | Gap) for breach in broken)


def _may_leave(term: Term, proctor: Proctor, duty: Post, wanted: Post) -> bool:
    """Whether a chain may take the proctor off the post `duty`, to seat them at `wanted`.

    A shift that has begun is left only by going straight over, and never by a room's only proctor.
    """
    if duty.start != wanted.start and term.rides_with(proctor):
        return False  # A change of period would split the carpool.
    if term.has_begun(duty.start):
        if is_exam_room(duty) and term.taken_at(duty) == 1:
            return False
        if not goes_straight_over(term, Move(proctor, wanted, leaving=duty)):
            return False
    return not _leaves_early(term, proctor, duty)


def _leaves_early(term: Term, proctor: Proctor, duty: Post) -> bool:
    """Whether the proctor's own end says that they go home before the post's end."""
    return any(
        attendance.post_id == duty.id and attendance.own_end and attendance.own_end < duty.end
        for attendance in term.attendance_by_person.get(proctor.id, ())
    )


def breaks_no_rule(term: Term, move: Move, beside: Sequence[Proctor]) -> bool:
    """Whether the move breaks no hard rule, if the proctor would work with those in `beside`."""
    proctor = move.proctor
    if not term.may_hold(proctor, move.post) or term.shift(proctor.id, move.post.id):
        return False
    if any(duty is not move.leaving for duty in duties_in_the_way(term, proctor, move.post)):
        return False
    others = [duty for duty in term.duties[proctor.id] if duty is not move.leaving]
    if objections(term, proctor, move.post, others, beside=beside):
        return False
    return _has_hours_to_stay_on(term, move)


def _has_hours_to_stay_on(term: Term, move: Move) -> bool:
    """Whether the week's hours allow for the move, counting the time worked at the post left."""
    if move.leaving is None or not goes_straight_over(term, move):
        return True
    minutes_left = WEEKLY_HOURS.left(term, move.proctor, move.post.start)
    if minutes_left is None:
        return True
    return move.post.end - move.leaving.end <= timedelta(minutes=minutes_left)
