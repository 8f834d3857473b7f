"""What a running copy of the app holds besides its data file."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from threading import Event
from typing import Any, NamedTuple, TypeVar

from flask import current_app

from proctor_local.domain.term import Term
from proctor_local.store import Store
from proctor_local.web.jobs import Jobs

Value = TypeVar("Value")
EXTENSION_NAME = "proctor_local"
"""The key under which a Flask app's `extensions` holds the `AppState`."""
LONGEST_UPLOAD_NAME = 100
"""The name of an uploaded file is cut to this many characters."""
_MOST_UPLOADS = 6


class _RememberedValue(NamedTuple):
    term: Term
    """The state of the term that the value was worked out from."""
    value: Any


@dataclass
class AppState:
    """Everything that the requests, the background jobs and the launcher share."""

    store: Store
    secret: str
    """The key that a browser must show. It is new at each start."""
    log_file: Path | None = None
    jobs: Jobs = field(default_factory=Jobs)
    uploads: dict[str, Any] = field(default_factory=dict)
    """By key, oldest first: the drafts of imports, and the backups uploaded to be restored."""
    visited: Event = field(default_factory=Event)
    """Set by every request from a page, so that the launcher can tell when the app is idle."""
    backup_trouble: str = ""
    """Why the latest automatic backup failed. Empty once any backup has worked."""
    quitting: Event = field(default_factory=Event)
    """Set when the app should end."""
    _remembered: dict[str, _RememberedValue] = field(default_factory=dict)
    tabs: set[str] = field(default_factory=set, kw_only=True)
    """The ids of the browser tabs that have reported being open, and have not reported closing."""
    spent_passes: set[str] = field(default_factory=set, kw_only=True)
    """The one-time keys that have already let a browser in."""
    imported: set[str] = field(default_factory=set, kw_only=True)
    """The keys of the drafts that have been confirmed."""

    def hold(self, key: str, upload: object) -> None:
        """Keep an upload in `uploads` under this key. Only the latest few uploads are kept."""
        self.uploads[key] = upload
        for old_key in list(self.uploads)[:-_MOST_UPLOADS]:
            self.uploads.pop(old_key, None)

    def remembered(self, name: str, term: Term, work_out: Callable[[], Value]) -> Value:
        """The result of `work_out`, cached under `name` until it is asked for with another `term`.

        Terms are compared by identity. The store gives a new one after each edit and each minute.
        """
        known = self._remembered.get(name)
        if known is None or known.term is not term:
            known = _RememberedValue(term, work_out())
            self._remembered[name] = known
        value: Value = known.value
        return value


def state() -> AppState:
    """The state of the app that is handling the current request."""
    current: AppState = current_app.extensions[EXTENSION_NAME]
    return current


def store() -> Store:
    """The store of the app that is handling the current request."""
    return state().store
