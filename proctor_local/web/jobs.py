"""Work that runs in a background thread, with progress and a way to stop it."""

import logging
from collections.abc import Callable
from contextvars import copy_context
from threading import Event, Lock, Thread
from typing import Any, Generic, TypeVar

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.ids import new_id
from proctor_local.store.timekeeping import ClockError

Outcome = TypeVar("Outcome")
# A finished download holds its whole file in memory, so only the latest few are kept.
_MOST_FINISHED_DOWNLOADS = 12
TERM_JOB_KINDS = ("assign", "repair", "hiring")
"""A term can have one job of each of these kinds. Every other job makes a file to download."""
_log = logging.getLogger(__name__)


class CancelledError(Exception):
    """Raised inside a job's work to abandon the work."""


class Job(Generic[Outcome]):
    """One piece of background work: how far it has got, and its outcome or error."""

    def __init__(self, title: str) -> None:
        self.id = new_id()
        self.title = title
        self.done = 0.0
        """The part of the work that is done, from 0 to 1."""
        self.trail: list[Any] = []
        """Values that the work adds for its page to read, such as a search's scores so far."""
        self.outcome: Outcome | None = None
        """What the work returned. None while it runs, and if it failed or was cancelled."""
        self.error = ""
        """A message for the user, if the work ended without an outcome."""
        self.stop = Event()
        """Set this to ask the work to stop."""
        self.finished = Event()

    @property
    def running(self) -> bool:
        return not self.finished.is_set()

    def advance(self, done: float) -> None:
        """Record progress, or raise `CancelledError` if the job has been asked to stop.

        This is for work, such as making a file, that is of no use unless it is complete.
        """
        if self.stop.is_set():
            raise CancelledError
        self.done = done

    def run(self, work: Callable[["Job[Outcome]"], Outcome]) -> None:
        """Do the work in this thread, and keep its result in `outcome` or a message in `error`."""
        try:
            self.outcome = work(self)
        except CancelledError:
            self.error = "It was cancelled."
        except (RefusalError, ClockError) as refusal:
            self.error = str(refusal)
        except Exception:
            _log.exception("%s failed", self.title)
            self.error = (
                "Something went wrong. Your data is unchanged; the log file has the details."
            )
        finally:
            self.finished.set()


def term_job_key(term_id: str, kind: str) -> str:
    """The key of a term's job of one of the `TERM_JOB_KINDS`."""
    return f"{term_id}/{kind}"


def _is_download_key(key: str) -> bool:
    """A download's key is a plain id, whereas `term_job_key` always gives a key with a slash."""
    return "/" not in key


class Jobs:
    """The app's running and finished jobs, at most one under each key."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job[Any]] = {}
        self._lock = Lock()

    def start(self, key: str, title: str, work: Callable[[Job[Outcome]], Outcome]) -> Job[Outcome]:
        """Run `work` in a new thread, and give its job.

        If a job is already running under this key, as after a double click, that job is given
        and nothing is started.
        """
        with self._lock:
            job = self._jobs.get(key)
            if job and job.running:
                return job
            self._jobs.pop(key, None)  # So that the new job comes last in the order of age.
            self._forget_old_downloads()
            job = Job(title)
            self._jobs[key] = job
        # The copied context carries the term's style of dates and money into the thread.
        Thread(target=copy_context().run, args=(job.run, work), name=title, daemon=True).start()
        return job

    def _forget_old_downloads(self) -> None:
        finished = [
            key for key, job in self._jobs.items() if _is_download_key(key) and not job.running
        ]
        for key in finished[:-_MOST_FINISHED_DOWNLOADS]:
            del self._jobs[key]

    def get(self, key: str) -> Job[Any] | None:
        return self._jobs.get(key)

    def discard(self, key: str) -> None:
        """Forget the job under this key, if there is one, and ask it to stop."""
        with self._lock:
            job = self._jobs.pop(key, None)
            if job:
                job.stop.set()

    def discard_all(self, patience_seconds: float = 0) -> None:
        """Forget and stop every job, and wait up to `patience_seconds` for each to end."""
        jobs = dict(self._jobs)
        for key in jobs:
            self.discard(key)
        for job in jobs.values():
            job.finished.wait(patience_seconds)

    @property
    def busy(self) -> bool:
        """Whether any job is running."""
        jobs = list(self._jobs.values())  # A copy, as another thread may add a job meanwhile.
        return any(job.running for job in jobs)
