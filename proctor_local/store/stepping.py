"""Undoing, redoing or taking back a history step, in a term that has moved on since the step.

A step stores the rows that it changed, so reversing it is mostly a matter of applying those rows.
But exams may have taken place since the step was made, and those must stay as they happened. For
example, a step moves Friday's exam to another room, the exam takes place there, and then the step
is undone: the exam, its proctors and their pay all stay.

Redo reverses the changes that Undo really made, and a second Undo those that Redo made. So with no
exam between them, Undo and Redo cancel exactly, however much of the step had to be left alone.

To "take back" a step that marked letters as sent is to count those letters as unsent again.

In this module, "since" always means "after the step was last made, undone or redone", which is the
time `made_at`. A post id may also be the id of other work, as it may in an attendance record.
"""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.letters.issued import letters_by_person
from proctor_local.domain.letters.sending import order_of_issue
from proctor_local.domain.posts import Post, Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import (
    drop_redundant_attendance,
    record_begun_shifts,
    restore_worked_seats,
)
from proctor_local.store import rows
from proctor_local.store.applying import apply_changes, apply_record_changes
from proctor_local.store.changes import RowChange


def apply_step(
    stored: Term, changes: Sequence[RowChange], made_at: datetime, file_format: int
) -> Term:
    """The term after a step is undone or redone, except where that would alter work done since.

    `stored` is the term as it is now. `changes` are the row changes to make, already reversed for
    an undo. `made_at` and `file_format` say when, and in which format, the step got those changes.
    """
    before = record_begun_shifts(stored)
    if file_format == 1:
        before = _let_earlier_shifts_follow_the_plan(stored, before, made_at)
    guard = _LaterWorkGuard(before, changes, made_at)
    after = apply_changes(before, [change for change in changes if guard.allows(change)])
    after = _drop_shifts_that_were_not_worked(before, after, made_at)
    if file_format == 1 and not _has_attendance_since(before, made_at):
        # There is no later work to protect, so the result is exactly what format 1 would give.
        return after
    return restore_worked_seats(before, after)


def _has_begun_since(term: Term, start: datetime, made_at: datetime) -> bool:
    """Whether work that starts at `start` was still to come at `made_at`, and has begun by now."""
    return start > made_at and term.has_begun(start)


def _has_attendance_since(term: Term, made_at: datetime) -> bool:
    return any(
        _has_begun_since(term, attendance.exam.start, made_at) for attendance in term.attendance
    )


def _let_earlier_shifts_follow_the_plan(stored: Term, recorded: Term, made_at: datetime) -> Term:
    """`recorded`, less the attendance records up to `made_at` that only repeat the plan.

    `recorded` is `stored` with an attendance record for every shift that has begun. Format 1 kept
    no such records, so its steps changed the past by changing the plan. Such a step has its effect
    only if the shifts that had begun when it was made follow the plan again.
    """

    def had_begun(attendance: Attendance) -> bool:
        return attendance.exam.start <= made_at

    thinned = drop_redundant_attendance(stored, stored.attendance_by_person, had_begun)
    earlier = {attendance for attendance in thinned.attendance if had_begun(attendance)}
    later = {attendance for attendance in recorded.attendance if not had_begun(attendance)}
    return recorded.with_shifts(recorded.shifts, earlier | later)


class _LaterWorkGuard:
    """Tells which of a step's row changes can be made without altering the work done since."""

    def __init__(self, term: Term, changes: Sequence[RowChange], made_at: datetime) -> None:
        self._term = term
        self._made_at = made_at
        self._protected_post_ids = _protected_post_ids(term, changes, made_at)
        self._changed_post_ids = {change.row["id"] for change in changes if change.table == "post"}
        self._changed_shifts = _changed_shifts(changes)
        self._changed_absences = {
            (attendance.payee.id, attendance.post_id)
            for change in changes
            for attendance in _attendances_in(change)
            if attendance.absent
        }

    def allows(self, change: RowChange) -> bool:
        """Whether a row change is to be made.

        A change to a shift or to other work always is, if it goes with a change to an absence.
        """
        row = change.row
        if change.table == "post":
            return row["id"] not in self._protected_post_ids
        if change.table == "shift":
            goes_with_absence = (row["person_id"], row["post_id"]) in self._changed_absences
            return goes_with_absence or row["post_id"] not in self._protected_post_ids
        if change.record_kind == "other_work":
            work_id = rows.record_from(row).id
            goes_with_absence = any(work_id == post_id for _, post_id in self._changed_absences)
            return goes_with_absence or work_id not in self._protected_post_ids
        return not any(map(self._is_protected, _attendances_in(change)))

    def _is_protected(self, attendance: Attendance) -> bool:
        """Whether the step's change to an attendance record must be left out.

        Only a record of work begun since, or at a protected post, can be protected. It is if the
        step also changes its post, or changes its shift other than along with an absence. The
        record was then changed as a side effect, and not as the purpose of the step.
        """
        has_begun_since = _has_begun_since(self._term, attendance.exam.start, self._made_at)
        if not has_begun_since and attendance.post_id not in self._protected_post_ids:
            return False
        if attendance.post_id in self._changed_post_ids:
            return True
        seat = (attendance.payee.id, attendance.post_id)
        return seat in self._changed_shifts and seat not in self._changed_absences


def _changed_shifts(changes: Sequence[RowChange]) -> set[tuple[str, str]]:
    """The person id and the post id of each shift that the changes add, alter or remove."""
    return {
        (change.row["person_id"], change.row["post_id"])
        for change in changes
        if change.table == "shift"
    }


def _attendances_in(change: RowChange) -> list[Attendance]:
    """The attendance records before and after a change. Empty for any other kind of row."""
    if change.record_kind != "attendance":
        return []
    return [rows.record_from(row) for row in (change.before, change.after) if row]


def _protected_post_ids(term: Term, changes: Sequence[RowChange], made_at: datetime) -> set[str]:
    """The ids of the posts that a step must leave alone.

    These are the posts that have been worked since, and the posts that were merged into those. A
    post counts as merged if the step would bring it back, though its staff or its exam were
    elsewhere at the time. Such a post would come back empty.
    """
    work_since = [
        attendance
        for attendance in term.attendance
        if not attendance.absent and _has_begun_since(term, attendance.exam.start, made_at)
    ]
    worked_post_ids = {attendance.post_id for attendance in work_since}
    worked_posts = [post for post in term.posts if post.id in worked_post_ids]
    returning = _returning_posts(term, changes)
    return (
        worked_post_ids
        | _ids_whose_staff_worked_elsewhere(returning, changes, work_since)
        | _ids_whose_exam_took_place_elsewhere(returning, worked_posts)
    )


def _returning_posts(term: Term, changes: Sequence[RowChange]) -> list[Post]:
    """The posts that the changes would add to the term."""
    return [
        rows.post_from(change.after)
        for change in changes
        if change.table == "post" and change.after and change.after["id"] not in term.post
    ]


def _ids_whose_staff_worked_elsewhere(
    posts: list[Post], changes: Sequence[RowChange], work_since: list[Attendance]
) -> set[str]:
    """The ids of the `posts` where the changes seat someone who worked elsewhere at the time."""
    people_at_work = {(attendance.payee.id, attendance.exam.start) for attendance in work_since}
    starts = {post.id: post.start for post in posts}
    return {
        post_id
        for person_id, post_id in _changed_shifts(changes)
        if post_id in starts and (person_id, starts[post_id]) in people_at_work
    }


def _ids_whose_exam_took_place_elsewhere(posts: list[Post], worked_posts: list[Post]) -> set[str]:
    """The ids of the `posts` that share a course and a start with one of the `worked_posts`."""
    exams_held = {(course, post.start) for post in worked_posts for course in post.courses}
    return {
        post.id
        for post in posts
        if any((course, post.start) in exams_held for course in post.courses)
    }


def _drop_shifts_that_were_not_worked(before: Term, after: Term, made_at: datetime) -> Term:
    """`after`, less the shifts that would add someone to an exam that has since run without them.

    `before` and `after` are the term before and after the step's row changes were applied. An exam
    that the step itself puts at a time that has passed didn't run without them, so it keeps its
    proctors, except for those who were at other work or absent then.
    """
    people_at_work = {
        (attendance.payee.id, attendance.exam.start)
        for attendance in after.attendance
        if not attendance.absent
    }
    removed_absences = {
        (attendance.payee.id, attendance.post_id)
        for attendance in before.attendance - after.attendance
        if attendance.absent
    }

    def may_stay(shift: Shift) -> bool:
        start = after.post[shift.post_id].start
        if not _has_begun_since(before, start, made_at):
            return True
        if (shift.proctor_id, start) in people_at_work:
            return True
        if (shift.proctor_id, shift.post_id) in removed_absences:
            return True
        if _is_planned_at(before, shift.post_id, start):
            return shift in before.shifts
        records = before.attendance_by_person.get(shift.proctor_id, ())
        return not any(record.exam.overlaps(after.post[shift.post_id].window) for record in records)

    return after.with_shifts(filter(may_stay, after.shifts))


def _is_planned_at(term: Term, post_id: str, start: datetime) -> bool:
    """Whether the term has this post, or this other work, with this start."""
    if post_id in term.post:
        return term.post[post_id].start == start
    return any((work.id, work.start) == (post_id, start) for work in term.other_work)


def work_put_in_the_past(before: Term, after: Term, made_at: datetime) -> list[Attendance]:
    """The records of work that undoing or redoing a step puts at a time that has passed since.

    Only the office knows whether that work was done. `before` and `after` must have their records.
    """
    return [
        attendance
        for attendance in after.attendance - before.attendance
        if not attendance.absent
        and _has_begun_since(after, attendance.exam.start, made_at)
        and not _is_planned_at(before, attendance.post_id, attendance.exam.start)
    ]


def take_back_letters(term: Term, changes: Sequence[RowChange]) -> Term:
    """The term after taking back a step that marked letters as sent.

    `changes` are the step's row changes, reversed. The step's letters count as unsent, and those
    that had been printed wait to be sent again. Letters printed or sent since are kept.
    """
    reverted = apply_record_changes(term, changes)

    told_since = _people_told_since(term, changes)
    sent = {letter for letter in reverted.sent if letter.person.id not in told_since}
    sent |= {letter for letter in term.sent if letter.person.id in told_since}

    were_waiting = {replace(letter, waiting=False) for letter in reverted.printed if letter.waiting}
    printed = set()
    for letter in term.printed:
        printed.add(replace(letter, waiting=True) if letter in were_waiting else letter)
    return replace(reverted, sent=frozenset(sent), printed=frozenset(printed))


def _people_told_since(term: Term, reversed_changes: Sequence[RowChange]) -> set[str]:
    """The ids of the people who were sent another letter after their letter in a step.

    There can be such people after a restore, which keeps later letters but not their steps.
    """
    in_step = letters_by_person(
        rows.record_from(change.before)
        for change in reversed_changes
        if change.before and change.record_kind == "sent"
    )
    return {
        who
        for who, letter in letters_by_person(term.sent).items()
        if who in in_step and order_of_issue(letter) > order_of_issue(in_step[who])
    }
