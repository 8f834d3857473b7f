"""Moving proctors while an exam is under way, without losing the time that they have worked."""

from collections.abc import Sequence
from datetime import datetime

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.actual_times import find_attendance
from proctor_local.domain.edits.attendance import record_own_times
from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.rules.checking import shifts_would_overlap
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import has_ended, is_under_way
from proctor_local.domain.work.worked_time import worked_window


def step_in(term: Term, moves: Sequence[Move], *, override: bool = False) -> Term:
    """The term with the moves made, as `apply_moves` makes them.

    A proctor who goes straight from a shift that is under way to another post has worked since
    they reported for the first. Unless the plan says the same, that becomes their own start.
    """
    left = {
        move: find_attendance(term, move.leaving.id, move.proctor.id, move.leaving.day)
        for move in moves
        if move.leaving and goes_straight_over(term, move)
    }
    # The records of the shifts that are left go first, or their hours would count twice.
    after = term.with_shifts(term.shifts, term.attendance - set(left.values()))
    after = apply_moves(after, moves, override=override)
    for move, attendance in left.items():
        after = _with_work_since(after, move, worked_window(term, attendance).start)
    return after


def goes_straight_over(term: Term, move: Move) -> bool:
    """Whether the move takes a proctor from a shift that is under way to one that overlaps it."""
    if move.leaving is None or not is_under_way(term, move.leaving):
        return False
    if has_ended(term, move.post):
        return False
    return shifts_would_overlap(term.settings, move.leaving, move.post)


def _with_work_since(term: Term, move: Move, arrival: datetime) -> Term:
    """The term with the moved proctor working from `arrival` to the end of their new shift."""
    attendance = find_attendance(term, move.post.id, move.proctor.id, move.post.day)
    planned = worked_window(term, attendance)
    if arrival == planned.start or arrival >= planned.end:
        return term
    return record_own_times(term, attendance, Window(arrival, planned.end))
