"""Adding, changing and cancelling other work by hand."""

from dataclasses import replace

from proctor_local.domain.edits.exam_edits import (
    attendance_at,
    drop_attendance_at,
    with_times_moved,
)
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.posts import Post
from proctor_local.domain.term import Term


def with_other_work(term: Term, new: OtherWork) -> Term:
    """Its records follow it, unless it is put off to a time still to come."""
    old = next((work for work in term.other_work if work.id == new.id), None)
    if old and term.has_begun(old.start) and not term.has_begun(new.start):
        term = drop_attendance_at(term, old)
    elif old:
        marks = attendance_at(term, old)
        kept = (
            replace(mark, other_work=new.name, place=new.place, hourly=new.hourly)
            for mark in marks
            if (mark.payee.id in new.people) != mark.absent
        )
        term = term.with_shifts(term.shifts, term.attendance - marks | set(kept))
        term = with_times_moved(term, old, new.window)
    return replace(term, other_work=(*(work for work in term.other_work if work is not old), new))


def without_other_work(term: Term, work: OtherWork) -> Term:
    rest = tuple(other for other in term.other_work if other.id != work.id)
    return replace(drop_attendance_at(term, work), other_work=rest)


def shifts_blocked_by_other_work(term: Term) -> list[tuple[Proctor, Post]]:
    """The shifts still to come that other work is in the way of."""
    return [
        (term.proctor[who], post)
        for who in term.other_duties
        for post in term.duties[who]
        if term.other_work_during(who, post)
    ]
