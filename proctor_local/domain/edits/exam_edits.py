"""Changing or cancelling one exam by hand, with the attendance records that it has.

An exam has "begun" once its start has passed, but only the office knows whether it was "held",
meaning that it really took place. The edits here take the office's word for that, and so may move
or drop attendance records. A duty is a post or a piece of other work.
"""

from dataclasses import replace

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.attendance import (
    attendance_at,
    drop_attendance_at,
    has_id_and_day_of,
    with_attendance_moved,
)
from proctor_local.domain.edits.posts_by_rule import EXAM_ROLES
from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Origin, Post
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import Duty, planned_attendance


def change_exam(term: Term, old: Post, exam_index: int | None, new: Post, *, held: bool) -> Term:
    """The term with the post `old` changed to `new`, or only its exam at `exam_index` if given.

    `held` is ignored unless `must_ask_if_held` is true. If the exam was held, it stays as it is,
    and `new` is added as a further post.
    """
    if held and must_ask_if_held(term, old, new):
        return timetable.with_post(term, replace(new, id=new_id(), origin=Origin.BY_HAND))
    if exam_index is not None:
        return _change_one_of_several(term, old, exam_index, new)
    if term.has_begun(old.start) and not term.has_begun(new.start):
        return _replace_post_not_held(term, old, new)
    return _correct_post(term, old, new)


def cancel_exam(term: Term, post: Post, exam_index: int | None, *, held: bool) -> Term:
    """The term without the post, or without only its exam at `exam_index` if that is given.

    If the exam was `held`, it leaves the timetable but the hours that were worked at it stay.
    """
    held = held and was_worked(term, post)
    if exam_index is not None:
        return _without_one_of_several(term, post, exam_index, held=held)
    if term.has_begun(post.start) and not held:
        return _replace_post_not_held(term, post, None)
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


def _correct_post(term: Term, old: Post, new: Post) -> Term:
    """Changes a post and moves its attendance records with it.

    If a coming post is moved into the past, its proctors are recorded as having worked it.
    """
    if old.window != new.window:
        term = with_attendance_moved(term, old, new.window)
    if term.has_begun(new.start) and not term.has_begun(old.start):
        recorded_ids = {a.payee.id for a in term.attendance if has_id_and_day_of(a, new)}
        worked = {
            planned_attendance(proctor, new)
            for proctor in term.proctors_at(old)
            if proctor.id not in recorded_ids
        }
        term = term.with_shifts(term.shifts, term.attendance | worked)
    return timetable.with_post(term, new)


def _change_one_of_several(term: Term, old: Post, exam_index: int, new: Post) -> Term:
    """Changes one exam of a post. Given another start, room or role, the exam leaves the post."""
    if new.key == old.key:
        changed = timetable.with_exams(term, old, exam_index, new.exams).post[old.id]
        return _correct_post(term, old, changed)
    held_at_that_time = new.start == old.start and was_worked(term, old)
    term = _without_one_of_several(term, old, exam_index, held=held_at_that_time)
    return timetable.with_post(term, replace(new, origin=Origin.BY_HAND))


def _without_one_of_several(term: Term, post: Post, exam_index: int, *, held: bool) -> Term:
    """Removes one exam of a post. If the exam was `held`, the post keeps its length."""
    rest = timetable.with_exams(term, post, exam_index, ()).post[post.id]
    if held:
        return timetable.with_post(term, replace(rest, minutes=post.minutes))
    return _correct_post(term, post, rest)


def _replace_post_not_held(term: Term, old: Post, new: Post | None) -> Term:
    """Postpones to `new`, or cancels if `new` is None, a post that has begun but was not held.

    Its attendance records are dropped. Any post by rule, such as a head's, that was there for this
    post alone is postponed or cancelled likewise.
    """
    posts = dict(term.post)
    taken_keys = {post.key for post in term.posts}
    dependants = _posts_by_rule_only_for(term, old)
    for post in (old, *dependants):
        term = drop_attendance_at(term, post)
        del posts[post.id]
    remaining = list(posts.values())
    if new:
        moved = [replace(post, start=new.start, building=new.building) for post in dependants]
        remaining += [post for post in moved if post.key not in taken_keys]
        remaining.append(new)
    return timetable.with_posts(term, remaining)


def _posts_by_rule_only_for(term: Term, post: Post) -> list[Post]:
    """The posts by rule in the post's building and period, unless another exam there needs them."""
    if post.origin is Origin.RULE:
        return []
    neighbours = [
        other
        for other in term.periods[post.start]
        if other.key.building == post.key.building and other.id != post.id
    ]
    if any(other.origin is not Origin.RULE and other.role in EXAM_ROLES for other in neighbours):
        return []
    return [other for other in neighbours if other.origin is Origin.RULE]
