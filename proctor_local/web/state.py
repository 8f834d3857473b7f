"""What a running copy of the app holds besides its data file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any, TypeVar

from flask import current_app

from proctor_local.domain.term import Term
from proctor_local.store import Store
from proctor_local.web.jobs import Jobs

Value = TypeVar("Value")
_MOST_UPLOADS = 6


@dataclass
class AppState:
    store: Store
    secret: str
    log_file: Path | None = None
    jobs: Jobs = field(default_factory=Jobs)
    uploads: dict[str, Any] = field(default_factory=dict)
    """Files that wait for Confirm."""
    visited: Event = field(default_factory=Event)
    """Set by every request from a page."""
    backup_trouble: str = ""
    quitting: Event = field(default_factory=Event)
    _remembered: dict[str, tuple[Term, Any]] = field(default_factory=dict)
    tabs: set[str] = field(default_factory=set, kw_only=True)
    """The pages that have said hello, and not goodbye."""
    spent_passes: set[str] = field(default_factory=set, kw_only=True)

    def hold(self, key: str, upload: object) -> None:
        self.uploads[key] = upload
        for old in list(self.uploads)[:-_MOST_UPLOADS]:
            self.uploads.pop(old, None)

    def remembered(self, name: str, term: Term, work_out: Callable[[], Value]) -> Value:
        """Worked out once for each state of the term."""
        known = self._remembered.get(name)
        if known is None or known[0] is not term:
            known = self._remembered[name] = term, work_out()
        value: Value = known[1]
        return value


def state() -> AppState:
    current: AppState = current_app.extensions["proctor_local"]
    return current


def store() -> Store:
    return state().store
