"""Changing or cancelling one exam by hand: the only edit of an exam that moves records."""

from dataclasses import replace

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import timetable
from proctor_local.domain.ids import new_id
from proctor_local.domain.posts import Origin, Post, Role
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import Duty, pair_with_duties, planned_attendance


def was_worked(term: Term, duty: Duty) -> bool:
    staffed = term.staff[duty.id] if isinstance(duty, Post) else duty.people
    marked = any(not mark.absent for mark in attendance_at(term, duty))
    return term.has_begun(duty.start) and bool(staffed or marked)


def must_ask_if_held(term: Term, old: Duty, new: Duty) -> bool:
    """Another time on the same day, and still in the past, can only be a correction."""
    return was_worked(term, old) and (new.day != old.day or not term.has_begun(new.start))


def attendance_at(term: Term, duty: Duty) -> set[Attendance]:
    people = {mark.payee.id for mark in term.attendance if mark.post_id == duty.id}
    return {
        mark
        for who in people
        for mark, paired in pair_with_duties(term, who)
        if mark and (paired.id == duty.id if paired else _is_at(mark, duty))
    }


def _is_at(mark: Attendance, duty: Duty) -> bool:
    return mark.post_id == duty.id and mark.day == duty.day


def with_times_moved(term: Term, old: Duty, new: Window) -> Term:
    """Actual times move with the start, and whoever stayed to the end stays to the new end."""
    later, longer = new.start - old.start, new.minutes != old.window.minutes

    def moved(mark: Attendance) -> Attendance:
        was = Window(mark.exam.start + later, mark.exam.end + later)
        exam = new if longer else was
        actual = mark.actual and Window(mark.actual.start + later, mark.actual.end + later)
        if actual and actual.end == was.end:
            actual = Window(actual.start, exam.end) if actual.start < exam.end else actual
        return replace(mark, exam=exam, actual=actual, report=mark.report and mark.report + later)

    # Someone who can't come on one day has said nothing of another.
    theirs = {m for m in attendance_at(term, old) if not m.absent or term.has_begun(old.start)}
    return term.with_shifts(term.shifts, term.attendance - theirs | set(map(moved, theirs)))


def drop_attendance_at(term: Term, duty: Duty) -> Term:
    return term.with_shifts(term.shifts, term.attendance - attendance_at(term, duty))


def _companions(term: Term, post: Post) -> list[Post]:
    """The posts by rule that are there for this post alone."""
    there = [p for p in term.periods[post.start] if p.key[1] == post.key[1] and p.id != post.id]
    by_rule = [other for other in there if other.origin is Origin.RULE]
    needed = any(p.role in (Role.REGULAR, Role.SAE) for p in there if p not in by_rule)
    return [] if needed or post.origin is Origin.RULE else by_rule


def _corrected(term: Term, old: Post, new: Post) -> Term:
    if old.window != new.window:
        term = with_times_moved(term, old, new.window)
    if term.has_begun(new.start) and not term.has_begun(old.start):
        timed = {mark.payee.id for mark in term.attendance if _is_at(mark, new)}
        worked = (planned_attendance(p, new) for p in term.proctors_at(old) if p.id not in timed)
        term = term.with_shifts(term.shifts, term.attendance | set(worked))
    return timetable.with_post(term, new)


def _postponed(term: Term, old: Post, new: Post | None) -> Term:
    """It was not held, so neither were the posts that the rules added for it."""
    posts, keys = dict(term.post), {post.key for post in term.posts}
    for post in (old, *_companions(term, old)):
        term = drop_attendance_at(term, post)
        del posts[post.id]
        if new and post is not old:
            along = replace(post, start=new.start, building=new.building)
            posts |= {} if along.key in keys else {post.id: along}
    return timetable.with_posts(term, [*posts.values(), *filter(None, [new])])


def _without_part(term: Term, post: Post, part: int, *, held: bool) -> Term:
    rest = timetable.with_exams(term, post, part, ()).post[post.id]
    if held:
        return timetable.with_post(term, replace(rest, minutes=post.minutes))
    return _corrected(term, post, rest)


def change_exam(term: Term, old: Post, part: int | None, new: Post, *, held: bool) -> Term:
    """`part` is one of the room's several exams. If it was `held`, `new` is a further sitting."""
    if held and must_ask_if_held(term, old, new):
        return timetable.with_post(term, replace(new, id=new_id(), origin=Origin.BY_HAND))
    if part is not None and new.key == old.key:
        return _corrected(term, old, timetable.with_exams(term, old, part, new.exams).post[old.id])
    if part is not None:
        same_time = new.start == old.start and was_worked(term, old)
        rest = _without_part(term, old, part, held=same_time)
        return timetable.with_post(rest, replace(new, origin=Origin.BY_HAND))
    if term.has_begun(old.start) and not term.has_begun(new.start):
        return _postponed(term, old, new)
    return _corrected(term, old, new)


def cancel_exam(term: Term, post: Post, part: int | None, *, held: bool) -> Term:
    """If it was `held`, it leaves the timetable and its hours stay."""
    held = held and was_worked(term, post)
    if part is not None:
        return _without_part(term, post, part, held=held)
    if term.has_begun(post.start) and not held:
        return _postponed(term, post, None)
    return timetable.without_post(term, post)
