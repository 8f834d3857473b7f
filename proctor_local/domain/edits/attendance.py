"""Who came, and for how long. A shift counts as worked as planned until it is marked."""

from dataclasses import replace
from datetime import timedelta

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.register import pair_with_duties, report_time_of

# Further from the plan than this, a time is more likely a slip than a fact.
_MOST_EARLY, _MOST_LATE = timedelta(hours=2), timedelta(hours=3)


def _other_marks(term: Term, entry: Attendance) -> set[Attendance]:
    own = {
        mark
        for mark, duty in pair_with_duties(term, entry.payee.id)
        if mark
        and ((duty.id, duty.day) if duty else (mark.post_id, mark.day))
        == (entry.post_id, entry.day)
    }
    return set(term.attendance - own)


def _attending(term: Term, entry: Attendance, *, there: bool) -> Term:
    """For other work, which lists its own people."""
    who = entry.payee.id
    changed = (
        replace(work, people=tuple(sorted({*work.people} - {who} | ({who} if there else set()))))
        if (work.id, work.day) == (entry.post_id, entry.day)
        else work
        for work in term.other_work
    )
    return replace(term, other_work=tuple(changed))


def mark_absent(term: Term, entry: Attendance) -> Term:
    """The seat opens, so that whoever stood in can be given it."""
    marks = {*_other_marks(term, entry), replace(entry, absent=True, actual=None)}
    if entry.other_work:
        term = _attending(term, entry, there=False)
    post = term.post.get(entry.post_id)
    shift = term.shift(entry.payee.id, post.id) if post and post.day == entry.day else None
    return term.with_shifts(filter(None, term.shifts - {shift}), marks)


def mark_worked(term: Term, entry: Attendance, actual: Window | None = None) -> Term:
    """With no actual times, as planned."""
    marks, who = _other_marks(term, entry), entry.payee.id
    proctor, post = term.proctor.get(who), term.post.get(entry.post_id)
    if entry.absent and entry.other_work:
        term = _attending(term, entry, there=True)
    elif entry.absent and proctor and post and post.day == entry.day:
        term = apply_moves(
            term.with_shifts(term.shifts, marks), [Move(proctor, post)], override=True
        )
    worked = replace(entry, absent=False, actual=actual)
    marked = term.with_shifts(term.shifts, {*marks, worked})
    on_the_plan = (worked, None) not in pair_with_duties(marked, who)
    begun = term.has_begun(entry.exam.start)
    return marked if actual or begun or not on_the_plan else term.with_shifts(term.shifts, marks)


def far_from_the_exam(term: Term, entry: Attendance, actual: Window) -> bool:
    early = actual.start < report_time_of(term, entry) - _MOST_EARLY
    late = actual.end > entry.exam.end + _MOST_LATE
    return early or late or not actual.overlaps(Window(report_time_of(term, entry), entry.exam.end))
