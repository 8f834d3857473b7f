"""Setting the store's time back, in such a way that a wrong answer about the clock loses nothing.

Once the time has gone back, some attendance records are of work that is still to come. Either a
clock that was ahead made them, or they are real and the clock is wrong at present. Nothing can tell
which, so they are set aside. If the clock later leaps forward again as far as it went back, they
are put back. If time simply passes, they are forgotten.

Every function here must be called inside `datafile.bound_to`, and the caller supplies any
transaction.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from proctor_local.domain.records import Attendance
from proctor_local.domain.term import Term
from proctor_local.domain.work.early_records import (
    records_off_the_plan,
    with_records_back,
    without_early_records,
)
from proctor_local.domain.work.recording import record_begun_shifts
from proctor_local.store.changes import changes_between, write_changes
from proctor_local.store.codec import from_json, to_json
from proctor_local.store.history import set_applied_at, steps_applied_after
from proctor_local.store.preferences import read_preference, write_preference
from proctor_local.store.timekeeping import LONG_ABSENCE, ClockDoubt, Setback

_PREFERENCE = "set aside by the clock"
_SOON_AFTER = timedelta(days=14)


@dataclass(frozen=True)
class _TermRecords:
    term_id: str
    records: tuple[Attendance, ...]
    off_the_plan: tuple[Attendance, ...] = ()
    """Those that only the records told of, such as a deleted person's shifts."""


@dataclass(frozen=True)
class _StepTime:
    step_id: int
    applied_at: datetime


@dataclass(frozen=True)
class _SetAside:
    """What one setback took out of the terms and their histories."""

    setback: Setback
    terms: tuple[_TermRecords, ...]
    steps: tuple[_StepTime, ...]


def stored_setbacks() -> list[Setback]:
    """The setbacks whose records are still kept aside."""
    return [each.setback for each in _read()]


def set_time_back(terms: Sequence[Term], setback: Setback) -> None:
    """Sets aside the records of work that is still to come at the earlier time.

    The steps that were made after that time count as made at it, so that Undo still leaves alone
    the exams that are held from then on.
    """
    taken = []
    for stored in terms:
        recorded = record_begun_shifts(stored.at(setback.left))
        thinned = without_early_records(recorded.at(setback.reached))
        write_changes(changes_between(stored, thinned))
        if records := recorded.attendance - thinned.attendance:
            off_the_plan = records_off_the_plan(thinned, records)
            taken.append(_TermRecords(stored.id, tuple(records), tuple(off_the_plan)))
    step_times = steps_applied_after(setback.reached)
    for step_id in step_times:
        set_applied_at(step_id, setback.reached)
    kept = [each for each in _read() if each.setback.left > setback.left]
    if taken:
        steps = tuple(_StepTime(*step_time) for step_time in step_times.items())
        kept.append(_SetAside(setback, tuple(taken), steps))
    _write(kept)


def set_time_forward(terms: Sequence[Term], leap: ClockDoubt) -> None:
    """Puts back what was set aside by any setback that the leap reverses."""
    present = {term.id: term.at(leap.clock) for term in terms}
    kept: list[_SetAside] = []
    for each in reversed(_read()):
        if each.setback.is_reversed_by(leap):
            present |= _put_back(each, present)
        elif each.setback.left > leap.clock:
            kept.insert(0, each)
    for stored in terms:
        write_changes(changes_between(stored, present[stored.id]))
    _write(kept)


def _put_back(aside: _SetAside, terms: Mapping[str, Term]) -> dict[str, Term]:
    """By id, the terms that get records back. The steps' times are written here."""
    # A short leap may also be a mere absence, after a setback that was right.
    was_surely_wrong = aside.setback.size > LONG_ABSENCE
    if was_surely_wrong:
        for step in aside.steps:
            set_applied_at(step.step_id, step.applied_at)
    step_times = [step.applied_at for step in aside.steps if was_surely_wrong]
    return {
        each.term_id: _with_records_back(terms[each.term_id], each, step_times)
        for each in aside.terms
        if each.term_id in terms
    }


def _with_records_back(term: Term, aside: _TermRecords, step_times: Sequence[datetime]) -> Term:
    """The term with the records that are real, or that its plan still agrees with.

    A record is taken as real if one of the `step_times` shows the office at work soon after it. A
    clock that is far ahead makes its records long after their work would have been done.
    """
    real = {
        record
        for record in aside.records
        if any(timedelta() <= time - record.exam.start <= _SOON_AFTER for time in step_times)
    }
    doubtful = set(aside.records) - real
    taken_off_since = set(records_off_the_plan(term, doubtful)) - set(aside.off_the_plan)
    term = with_records_back(term, doubtful - taken_off_since, staff_as_recorded=False)
    return with_records_back(term, real, staff_as_recorded=True)


def _read() -> tuple[_SetAside, ...]:
    stored: tuple[_SetAside, ...]
    stored = from_json(tuple[_SetAside, ...], read_preference(_PREFERENCE) or "[]")
    return stored


def _write(kept: Sequence[_SetAside]) -> None:
    write_preference(_PREFERENCE, to_json(tuple(kept)))
