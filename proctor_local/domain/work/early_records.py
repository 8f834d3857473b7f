"""Taking away the attendance records that a clock set back makes early, and putting them back."""

from collections.abc import Iterable
from datetime import datetime

from proctor_local.domain.posts import Shift
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.domain.work.register import pair_with_duties, unsorted_register


def without_early_records(term: Term) -> Term:
    """The term without the records that say that work still to come has been done.

    Absences and actual times stay, as the office entered those.
    """
    thinned = record_begun_shifts(term)
    left_over = set()
    for who in thinned.attendance_by_person:
        for record, duty in pair_with_duties(thinned, who):
            if record is None or duty or record.absent or record.actual:
                continue
            if record.exam.start > term.as_of:
                left_over.add(record)
    return thinned.with_shifts(thinned.shifts, thinned.attendance - left_over)


def records_off_the_plan(term: Term, records: Iterable[Attendance]) -> list[Attendance]:
    """Those of some records that the term doesn't hold, and whose work its plan doesn't have."""
    planned = {(_seat_of(each), each.exam) for each in unsorted_register(term)}
    return [record for record in records if (_seat_of(record), record.exam) not in planned]


def with_records_back(
    term: Term, records: Iterable[Attendance], *, staff_as_recorded: bool
) -> Term:
    """The term with records that `without_early_records` took away, now that their time has come.

    An absence or actual times that were entered meanwhile stand. With `staff_as_recorded`, the
    records also decide who has the shifts at their times.
    """
    present = {_seat_of(record): record for record in term.attendance}
    attendances = set(term.attendance)
    returned = []
    for record in records:
        entered = present.get(_seat_of(record))
        if entered is None:
            attendances.add(record)
        elif entered.absent or entered.report:
            continue
        else:
            attendances.remove(entered)
            attendances.add(record.with_times_of(entered))
        returned.append(record)
    restored = term.with_shifts(term.shifts, attendances)
    if staff_as_recorded:
        return _staffed_as_recorded(restored, {r.exam.start for r in returned if not r.other_work})
    return restored


def _seat_of(record: Attendance) -> tuple[str, str, datetime]:
    return record.payee.id, record.post_id, record.exam.start


def _staffed_as_recorded(term: Term, periods: set[datetime]) -> Term:
    """The term with just those shifts in these periods that its attendance records show."""
    worked = {_seat_of(record) for record in term.attendance if not record.absent}
    shifts = {shift for shift in term.shifts if term.post[shift.post_id].start not in periods}
    for who, post_id, start in worked:
        post = term.post.get(post_id)
        if start in periods and who in term.proctor and post and post.start == start:
            shifts.add(term.shift(who, post_id) or Shift(who, post_id))
    return term.with_shifts(shifts)
