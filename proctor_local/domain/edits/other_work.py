"""Adding, changing and cancelling other work, such as training, by hand."""

from collections.abc import Iterable
from dataclasses import replace

from proctor_local.domain.edits.attendance import (
    attendance_at,
    drop_attendance_at,
    with_attendance_moved,
)
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.people import Proctor
from proctor_local.domain.term import Term
from proctor_local.domain.work.duties import why_away


def with_other_work(term: Term, new: OtherWork) -> Term:
    """The term with this work added, or put in place of the work that has the same id.

    The work's attendance records follow the change. They are dropped if work that had begun is
    postponed to a time still to come. Work that is moved doesn't take along anyone who is deleted,
    has left by its new time, is marked absent then, or has called off.
    """
    old = next((work for work in term.other_work if work.id == new.id), None)
    if old and term.has_begun(old.start) and not term.has_begun(new.start):
        term = drop_attendance_at(term, old)
        new = _without_people_away(term, new)
    elif old:
        if new.start != old.start and not term.has_begun(old.start):
            new = _without_people_away(term, new)
        term = _with_attendance_updated(term, old, new)
    others = [work for work in term.other_work if work is not old]
    return replace(term, other_work=(*others, new))


def _without_people_away(term: Term, work: OtherWork) -> OtherWork:
    can_come = {each.id for each in term.proctors if not why_away(term, each, work.window)}
    return replace(work, people=tuple(who for who in work.people if who in can_come))


def _with_attendance_updated(term: Term, old: OtherWork, new: OtherWork) -> Term:
    """Gives the work's attendance records its new name, place, rate and times.

    An attendance record is dropped if it disagrees with the new list of people: if it shows as
    absent someone who is listed, or as present someone who isn't.
    """
    attendances = attendance_at(term, old)
    updated = set()
    for attendance in attendances:
        is_listed = attendance.payee.id in new.people
        was_present = not attendance.absent
        if is_listed == was_present:
            updated.add(
                replace(attendance, other_work=new.name, place=new.place, hourly=new.hourly)
            )
    term = term.with_shifts(term.shifts, (term.attendance - attendances) | updated)
    return with_attendance_moved(term, old, new.window)


def without_other_work(term: Term, work: OtherWork) -> Term:
    """The term without this work and its attendance records."""
    others = tuple(other for other in term.other_work if other.id != work.id)
    return replace(drop_attendance_at(term, work), other_work=others)


def participant_ids(
    term: Term, chosen: Iterable[Proctor], old: OtherWork | None
) -> tuple[str, ...]:
    """The sorted ids of the chosen people, and of anyone in the `old` work who has been deleted.

    A deleted person can't be chosen, and would otherwise lose the work whenever it is edited.
    """
    ids = [proctor.id for proctor in chosen]
    if old:
        ids += [person_id for person_id in old.people if person_id not in term.proctor]
    return tuple(sorted(ids))


def is_duplicate_work(term: Term, work: OtherWork) -> bool:
    """Whether the term already has work that is the same as `work` in everything but its id."""
    return any(replace(other, id=work.id) == work for other in term.other_work)
