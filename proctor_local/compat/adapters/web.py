"""Released names of `web` that were replaced."""

from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from threading import Event
from typing import Any

from proctor_local.compat.adapters.domain import may_staff_the_past
from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.term import Term
from proctor_local.domain.work.past import NO_PAST, settled_past
from proctor_local.domain.work.recording import follow_hand_edit
from proctor_local.store import Edit, Store
from proctor_local.web import editing
from proctor_local.web.jobs import Jobs
from proctor_local.web.state import AppState


def change(label: str, edit: Edit) -> Term:
    """Save an edit to the request's term, without asking about its side effects."""
    return editing.change(label, edit, ask=False)


def change_shifts(label: str, edit: Edit) -> Term:
    """Save an edit to the shifts of the request's term, and make the attendance follow the edit."""
    return change(label, lambda old: follow_hand_edit(old, edit(old)))


@dataclass(frozen=True)
class Proposal:
    """A `ProposedSchedule` that takes its arguments in the order of either release.

    Version 0.1 took `trial` as its third argument, and version 0.2 took `proof` there.
    """

    started_from: Term
    solved: Term
    trial: Any = False
    proof: Any = ""
    rule_costs: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if isinstance(self.trial, str):
            # The arguments came by position in the order of version 0.2, so each is one early.
            object.__setattr__(self, "rule_costs", self.proof or self.rule_costs)
            object.__setattr__(self, "proof", self.trial)
            object.__setattr__(self, "trial", False)

    def over(self, current: Term) -> Term:
        """The current term with the proposed shifts. A trial may staff past periods too."""
        staffs_the_past = self.trial and may_staff_the_past(current, datetime.now())
        past = NO_PAST if staffs_the_past else settled_past(current)
        return lay_schedule_over(self.started_from, self.solved, current, past)


class State(AppState):
    """An `AppState` that takes its arguments in the order of either release.

    Version 0.1 took `printed` as its sixth argument, and version 0.2 left that argument out.
    """

    printed: dict[Any, Any] | None = None
    """Nothing reads this, as printed letters are stored with their term."""

    def __init__(
        self,
        store: Store,
        secret: str,
        log_file: Path | None = None,
        jobs: Jobs | None = None,
        uploads: dict[str, Any] | None = None,
        printed: Any = None,
        visited: Any = None,
        backup_trouble: Any = None,
        quitting: Any = None,
        _remembered: Any = None,
        *,
        tabs: set[str] | None = None,
        spent_passes: set[str] | None = None,
    ) -> None:
        if isinstance(printed, Event):
            # The arguments came by position in the order of version 0.2, so each is one early.
            # The later ones may have come by position or by name, so they are told apart by type.
            later = [visited, backup_trouble, quitting]
            visited = printed
            printed = None
            backup_trouble = _first_of_type(str, later)
            quitting = _first_of_type(Event, later)
        given: dict[str, Any] = {
            "jobs": jobs,
            "uploads": uploads,
            "visited": visited,
            "backup_trouble": backup_trouble,
            "quitting": quitting,
            "tabs": tabs,
            "spent_passes": spent_passes,
        }
        stated = {name: value for name, value in given.items() if value is not None}
        super().__init__(store, secret, log_file, **stated)
        self.printed = {} if printed is None else printed


def _first_of_type(kind: type, values: list[Any]) -> Any:
    return next((value for value in values if isinstance(value, kind)), None)
