"""Work that runs in a background thread, with progress and a way to stop it."""

import logging
from collections.abc import Callable
from contextvars import copy_context
from threading import Event, Lock, Thread
from typing import Any, Generic, TypeVar

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.ids import new_id

Outcome = TypeVar("Outcome")
_MOST_FINISHED = 12
_log = logging.getLogger(__name__)


class CancelledError(Exception):
    pass


class Job(Generic[Outcome]):
    def __init__(self, title: str) -> None:
        self.id, self.title = new_id(), title
        self.done = 0.0
        """From 0 to 1."""
        self.trail: list[Any] = []
        """Whatever the work has to show while it runs."""
        self.outcome: Outcome | None = None
        self.error = ""
        self.stop, self.finished = Event(), Event()

    @property
    def running(self) -> bool:
        return not self.finished.is_set()

    def advance(self, done: float) -> None:
        """For work that is of no use unless it is whole: raises once it is told to stop."""
        if self.stop.is_set():
            raise CancelledError
        self.done = done

    def run(self, work: Callable[["Job[Outcome]"], Outcome]) -> None:
        try:
            self.outcome = work(self)
        except CancelledError:
            self.error = "It was cancelled."
        except RefusalError as refusal:
            self.error = str(refusal)
        except Exception:
            _log.exception("%s failed", self.title)
            self.error = (
                "Something went wrong. Your data is unchanged; the log file has the details."
            )
        finally:
            self.finished.set()


class Jobs:
    """At most one job under each key."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job[Any]] = {}
        self._lock = Lock()

    def start(self, key: str, title: str, work: Callable[[Job[Outcome]], Outcome]) -> Job[Outcome]:
        """If one is running under this key already, as after a double click, that one stands."""
        with self._lock:
            if (job := self._jobs.get(key)) and job.running:
                return job
            self._jobs.pop(key, None)
            downloads = [k for k, old in self._jobs.items() if "/" not in k and not old.running]
            for old_key in downloads[:-_MOST_FINISHED]:
                del self._jobs[old_key]
            job = self._jobs[key] = Job(title)
        Thread(target=copy_context().run, args=(job.run, work), name=title, daemon=True).start()
        return job

    def get(self, key: str) -> Job[Any] | None:
        return self._jobs.get(key)

    def discard(self, key: str) -> None:
        with self._lock:
            if job := self._jobs.pop(key, None):
                job.stop.set()

    def discard_all(self, patience_seconds: float = 0) -> None:
        jobs = dict(self._jobs)
        for key in jobs:
            self.discard(key)
        for job in jobs.values():
            job.finished.wait(patience_seconds)

    @property
    def busy(self) -> bool:
        return any(job.running for job in list(self._jobs.values()))
