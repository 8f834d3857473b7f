"""The record of every change, a named step each."""

import json
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from enum import StrEnum

from proctor_local.store.changes import RowChange
from proctor_local.store.codec import to_json
from proctor_local.store.migrations import FORMAT_VERSION
from proctor_local.store.tables import StepRow, as_rows


class StepState(StrEnum):
    FIRST = "first"
    """The step that made the term, which can't be undone."""
    DONE = "done"
    UNDONE = "undone"
    SUPERSEDED = "superseded"
    """Undone, and then something else was done, so it can't be redone."""
    TOLD = "told"
    """People were told something. It stands outside Undo, and has its own way back."""


@dataclass(frozen=True)
class Step:
    id: int
    label: str
    made_at: datetime
    state: StepState
    _: KW_ONLY
    subjects: str = ""
    """The ids of the people, and the dates, that it is about."""


def add_step(
    term_id: str,
    label: str,
    changes: Sequence[RowChange],
    subjects: set[str],
    state: StepState = StepState.DONE,
    made_at: datetime | None = None,
) -> None:
    if state is not StepState.TOLD:
        undone = (StepRow.term_id == term_id) & (StepRow.state == StepState.UNDONE)
        StepRow.update(state=StepState.SUPERSEDED).where(undone).execute()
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
    """Latest first; but undone steps come in the order in which they would be redone."""
    query = StepRow.select(
        StepRow.id, StepRow.label, StepRow.made_at, StepRow.state, StepRow.subjects
    )
    query = query.where(StepRow.term_id == term_id, *map(StepRow.subjects.contains, about))
    if state:
        query = query.where(StepRow.state == state)
    query = query.order_by(StepRow.id if state is StepState.UNDONE else StepRow.id.desc())
    return [
        Step(
            row["id"],
            row["label"],
            datetime.fromisoformat(row["made_at"]),
            StepState(row["state"]),
            subjects=row["subjects"],
        )
        for row in as_rows(query.limit(limit))
    ]


def changes_to_apply(step: Step) -> tuple[list[RowChange], int]:
    """The changes that undo or redo it, and the format that it was made in."""
    row = StepRow.get_by_id(step.id)
    changes = [RowChange(*change) for change in json.loads(row.changes)]
    redoing = step.state is StepState.UNDONE
    return changes if redoing else [change.reversed() for change in changes], row.format


def flip_step(step: Step) -> list[RowChange]:
    """Mark a done step undone, or the other way round, and give the changes that make it so."""
    flipped = {StepState.DONE: StepState.UNDONE, StepState.TOLD: StepState.SUPERSEDED}.get(
        step.state, StepState.DONE
    )
    StepRow.update(state=flipped).where(StepRow.id == step.id).execute()
    return changes_to_apply(step)[0]
