"""Keeping an overrun with its room, when posts there are added, replaced or joined."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.records import Attendance, Overrun, OwnEnds
from proctor_local.domain.room_sharing import posts_in_room_of
from proctor_local.domain.term import Term
from proctor_local.domain.work.worked_time import worked_window


def with_overruns_at_new_posts(before: Term, after: Term) -> Term:
    """`after`, in which each post that was added to a room that ran over has that overrun too."""
    added: set[Overrun] = set()
    for overrun in after.overruns:
        post = after.post.get(overrun.post_id)
        if post and post.start == overrun.start:
            new_posts = [p for p in posts_in_room_of(after, post) if p.id not in before.post]
            added.update(replace(overrun, post_id=new_post.id) for new_post in new_posts)
    if not added:
        return after
    return replace(after, overruns=after.overruns | added)


def with_overruns_relinked(before: Term, after: Term, new_ids: Mapping[str, str]) -> Term:
    """`after`, whose attendance records have the `new_ids` of their posts, with its overruns too.

    `new_ids` is by the post's old id, which the records still have `before`. Joining two rooms
    changes nobody's hours, so those whose room had ended sooner get that end as their own.
    """
    involved = {*new_ids, *new_ids.values()}
    if not any(overrun.post_id in involved for overrun in after.overruns):
        return after
    overruns = frozenset(
        replace(overrun, post_id=new_ids.get(overrun.post_id, overrun.post_id))
        for overrun in after.overruns
    )
    relinked = replace(after, overruns=overruns)
    old_ends = {
        (attendance.payee.id, attendance.exam.start): worked_window(before, attendance).end
        for attendance in before.attendance
        if attendance.post_id in involved and not attendance.absent
    }
    attendances = []
    for attendance in after.attendance:
        old_end = old_ends.get((attendance.payee.id, attendance.exam.start))
        if old_end and attendance.post_id in involved and not attendance.absent:
            attendance = _ending_at(relinked, attendance, old_end)
        attendances.append(attendance)
    return relinked.with_shifts(relinked.shifts, attendances)


def _ending_at(term: Term, attendance: Attendance, end: datetime) -> Attendance:
    worked = worked_window(term, attendance)
    if worked.end == end:
        return attendance
    own_ends = OwnEnds.BOTH if attendance.own_start else OwnEnds.END
    return replace(attendance, actual=Window(worked.start, end), own_ends=own_ends)
