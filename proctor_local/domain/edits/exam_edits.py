"""Changing or cancelling one exam by hand, with the attendance records that it has.

An exam has "begun" once its start has passed, but only the office knows whether it was "held",
meaning that it really took place. The edits here take the office's word for that, and so may move
or drop attendance records. A duty is a post or a piece of other work.
"""

from collections.abc import Sequence
from dataclasses import replace

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.attendance import (
    attendance_at,
    drop_attendance_at,
    has_id_and_day_of,
    with_attendance_moved,
)
from proctor_local.domain.edits.following_posts import (
    posts_by_rule_following,
    special_rooms_following,
)
from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Origin, Post, Role
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import Duty, is_away_for
from proctor_local.domain.work.register import planned_attendance


def change_exam(
    term: Term,
    old: Post,
    exam_index: int | None,
    new: Post,
    *,
    held: bool,
    with_special_rooms: bool = True,
) -> Term:
    """The term with the post `old` changed to `new`, or only its exam at `exam_index` if given.

    `held` is ignored unless `must_ask_if_held` is true. If the exam was held, it stays as it is,
    and `new` is added as a further post. Without `with_special_rooms`, the SAE posts of an exam
    that has begun stay where they are.
    """
    if held and must_ask_if_held(term, old, new):
        return timetable.with_post(term, replace(new, id=new_id(), origin=Origin.BY_HAND))
    successors = [new]
    if exam_index is not None:
        successors = _posts_after_changing_one(term, old, exam_index, new)
    return _replace_post(term, old, successors, with_special_rooms=with_special_rooms)


def cancel_exam(
    term: Term, post: Post, exam_index: int | None, *, held: bool, with_special_rooms: bool = True
) -> Term:
    """The term without the post, or without only its exam at `exam_index` if that is given.

    If the exam was `held`, it leaves the timetable but the hours that were worked at it stay.
    """
    held = held and was_worked(term, post)
    if exam_index is not None:
        rest = timetable.post_with_exam_replaced(term.settings, post, exam_index, ())
        if held:
            return timetable.with_post(term, replace(rest, minutes=post.minutes))
        return _replace_post(term, post, [rest], with_special_rooms=with_special_rooms)
    is_coming_post_by_rule = post.origin is Origin.RULE and not term.has_begun(post.start)
    if not held and not is_coming_post_by_rule:
        return _replace_post(term, post, [], with_special_rooms=with_special_rooms)
    return timetable.without_post(term, post)


def was_worked(term: Term, duty: Duty) -> bool:
    """Whether a duty has begun, and someone is assigned to it or is recorded as present."""
    if not term.has_begun(duty.start):
        return False
    staff = term.staff[duty.id] if isinstance(duty, Post) else duty.people
    return bool(staff) or any(not attendance.absent for attendance in attendance_at(term, duty))


def must_ask_if_held(term: Term, old: Duty, new: Duty) -> bool:
    """Whether a change moves a worked duty to another day, or to a time still to come.

    The office must then say whether the duty was held. Another time on the same day, and still in
    the past, can only be a correction.
    """
    return was_worked(term, old) and (new.day != old.day or not term.has_begun(new.start))


def special_rooms_taken_along(before: Term, after: Term, post: Post) -> list[Post]:
    """The other SAE posts in the post's period that an edit moves, or takes an exam from."""
    taken = []
    for other in before.periods[post.start]:
        if other.role is Role.SAE and other.id != post.id:
            now = after.post.get(other.id)
            if now is None or now.start != other.start or now.courses != other.courses:
                taken.append(other)
    return taken


def _posts_after_changing_one(term: Term, old: Post, exam_index: int, new: Post) -> list[Post]:
    """What a post becomes when one of its exams changes. Given another key, the exam leaves it."""
    if new.key == old.key:
        return [timetable.post_with_exam_replaced(term.settings, old, exam_index, new.exams)]
    rest = timetable.post_with_exam_replaced(term.settings, old, exam_index, ())
    held_at_that_time = new.start == old.start and was_worked(term, old)
    if held_at_that_time:
        rest = replace(rest, minutes=old.minutes)
    return [rest, replace(new, origin=Origin.BY_HAND)]


def _replace_post(
    term: Term, old: Post, successors: Sequence[Post], *, with_special_rooms: bool
) -> Term:
    """Puts the `successors` in place of `old`. The first, if there is any, has the id of `old`.

    The posts that go with the exam are changed along with it.
    """
    changes = {old: successors}
    if with_special_rooms:
        changes |= special_rooms_following(term, old, successors)
    if any(term.has_begun(post.start) for post in (old, *successors)):
        changes |= posts_by_rule_following(term, changes)
    posts = dict(term.post)
    for post, new_posts in changes.items():
        term = _with_attendance_following(term, post, new_posts)
        del posts[post.id]
        posts.update((new.id, new) for new in new_posts)
    return timetable.with_posts(term, posts.values())


def _with_attendance_following(term: Term, old: Post, successors: Sequence[Post]) -> Term:
    """Drops the records of a post that was not held, and otherwise moves them with the post.

    If a coming post is moved into the past, its proctors are recorded as having worked it.
    """
    if not successors:
        # An absence that was entered ahead outlasts the exam, as the person is still away then.
        return drop_attendance_at(term, old) if term.has_begun(old.start) else term
    new = successors[0]
    if term.has_begun(old.start) and not term.has_begun(new.start):
        return drop_attendance_at(term, old)
    if old.window != new.window:
        term = with_attendance_moved(term, old, new.window)
    if term.has_begun(old.start) or not term.has_begun(new.start):
        return term
    recorded_ids = {a.payee.id for a in term.attendance if has_id_and_day_of(a, new)}
    worked = {
        planned_attendance(proctor, new)
        for proctor in term.proctors_at(old)
        if proctor.id not in recorded_ids and not is_away_for(term, proctor, new)
    }
    return term.with_shifts(term.shifts, term.attendance | worked)
