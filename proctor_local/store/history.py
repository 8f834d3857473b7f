"""A term's history: a named step for each change, which holds the rows that changed.

A step that marked letters as sent is not undone but "taken back", which can't be redone.
Every function here must be called inside `datafile.bound_to`.
"""

import json
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

from peewee import fn

from proctor_local.store.changes import RowChange
from proctor_local.store.codec import to_json
from proctor_local.store.migrations import FORMAT_VERSION
from proctor_local.store.tables import Row, StepRow, as_rows

_APPLIED_AT = fn.COALESCE(StepRow.applied_at, StepRow.made_at)


class StepState(StrEnum):
    """Whether a step is in force, and whether it can be undone or redone."""

    FIRST = "first"
    """The step made the term. It can't be undone."""
    DONE = "done"
    """The step is in force, and can be undone."""
    UNDONE = "undone"
    """The step was undone, and can be redone."""
    SUPERSEDED = "superseded"
    """The step can't be redone: it was taken back, or a new step came while it was undone."""
    TOLD = "told"
    """The step marked letters as sent. Undo passes over it, and `Store.take_back` reverses it."""


@dataclass(frozen=True)
class Step:
    """One change in a term's history."""

    id: int
    label: str
    made_at: datetime
    state: StepState
    _: KW_ONLY
    subjects: str = ""
    """The ids of the people, and the ISO dates, that the step concerns, separated by spaces."""
    applied_at: datetime | None = None
    """When the step was last undone or redone, if it has been."""

    @property
    def in_force_since(self) -> datetime:
        """Since when the step has been as it is: done, or else undone."""
        return self.applied_at or self.made_at


class StepChanges(NamedTuple):
    """The row changes that undo or redo a step, and the file format that the step was made in."""

    changes: list[RowChange]
    file_format: int


def add_step(
    term_id: str,
    label: str,
    changes: Sequence[RowChange],
    subjects: set[str],
    state: StepState = StepState.DONE,
    made_at: datetime | None = None,
) -> None:
    """Adds a step to a term's history. `subjects` are the people's ids and ISO dates it concerns.

    The steps that were undone can then no longer be redone, unless `state` is TOLD.
    """
    if state is not StepState.TOLD:
        is_undone = (StepRow.term_id == term_id) & (StepRow.state == StepState.UNDONE)
        StepRow.update(state=StepState.SUPERSEDED).where(is_undone).execute()
    StepRow.create(
        term_id=term_id,
        label=label,
        made_at=(made_at or datetime.now()).isoformat(timespec="seconds"),
        format=FORMAT_VERSION,
        state=state,
        subjects=" ".join(sorted(subjects)),
        changes=to_json(changes),
    )


def list_steps(
    term_id: str,
    state: StepState | None = None,
    limit: int | None = None,
    about: Sequence[str] = (),
) -> list[Step]:
    """A term's steps that are in `state`, if given, and concern every id and ISO date in `about`.

    The latest comes first. But for the state UNDONE the earliest does, as it is the next to redo.
    """
    query = StepRow.select(
        StepRow.id,
        StepRow.label,
        StepRow.made_at,
        StepRow.state,
        StepRow.subjects,
        StepRow.applied_at,
    ).where(StepRow.term_id == term_id)
    for subject in about:
        query = query.where(StepRow.subjects.contains(subject))
    if state:
        query = query.where(StepRow.state == state)
    order = StepRow.id if state is StepState.UNDONE else StepRow.id.desc()
    return [_step_from(row) for row in as_rows(query.order_by(order).limit(limit))]


def _step_from(row: Row) -> Step:
    return Step(
        id=row["id"],
        label=row["label"],
        made_at=datetime.fromisoformat(row["made_at"]),
        state=StepState(row["state"]),
        subjects=row["subjects"],
        applied_at=datetime.fromisoformat(row["applied_at"]) if row["applied_at"] else None,
    )


def changes_to_apply(step: Step) -> StepChanges:
    """The row changes that redo a step that is undone, or that reverse any other step."""
    row = StepRow.get_by_id(step.id)
    changes = [RowChange(*change) for change in json.loads(row.changes)]
    if step.state is not StepState.UNDONE:
        changes = [change.reversed() for change in changes]
    return StepChanges(changes, row.format)


def flip_step_state(step: Step) -> list[RowChange]:
    """Stores a DONE step as UNDONE, an UNDONE one as DONE, and a TOLD one as SUPERSEDED.

    Gives the row changes that go with this, as `changes_to_apply` does, but doesn't write them.
    """
    if step.state is StepState.DONE:
        new_state = StepState.UNDONE
    elif step.state is StepState.TOLD:
        new_state = StepState.SUPERSEDED
    else:
        new_state = StepState.DONE
    StepRow.update(state=new_state).where(StepRow.id == step.id).execute()
    return changes_to_apply(step).changes


def remember_application(step: Step, made: Sequence[RowChange], now: datetime) -> None:
    """Stores the row changes that undoing or redoing a step really made, in place of its own.

    They may differ from the step's own, as exams that have been held are left alone. The next Redo
    or Undo reverses just these, and so gives back what was there. `step` is as it was beforehand.
    """
    if step.state is StepState.DONE:
        made = [change.reversed() for change in made]
    query = StepRow.update(changes=to_json(made), format=FORMAT_VERSION)
    query.where(StepRow.id == step.id).execute()
    set_applied_at(step.id, now)


def set_applied_at(step_id: int, moment: datetime) -> None:
    """Makes a step count as last made, undone or redone at `moment`."""
    query = StepRow.update(applied_at=moment.isoformat(timespec="seconds"))
    query.where(StepRow.id == step_id).execute()


def steps_applied_after(moment: datetime) -> dict[int, datetime]:
    """By step id, when each step of any term was last made, undone or redone, if after `moment`."""
    query = StepRow.select(StepRow.id, _APPLIED_AT.alias("time"))
    later = query.where(moment.isoformat(timespec="seconds") < _APPLIED_AT)
    return {row["id"]: datetime.fromisoformat(row["time"]) for row in as_rows(later)}


def time_of_latest_step() -> datetime | None:
    """When the step that was added last, to any term, was made. None if there are no steps."""
    row = StepRow.select(StepRow.made_at).order_by(StepRow.id.desc()).first()
    return datetime.fromisoformat(row.made_at) if row else None
