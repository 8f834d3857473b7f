"""A verified copy of each day's work, in a second folder that survives the loss of this PC."""

import json
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime, timedelta
from pathlib import Path
from threading import Lock, Thread

from proctor_local.domain.errors import RefusalError
from proctor_local.store.backups import Backups, cause_in_words
from proctor_local.store.retrying import discard, rename

_DAILY_COPIES_KEPT = 30
_OVERDUE_AFTER = timedelta(days=7)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CopyStatus:
    """How the copying stands. Times are ISO text, and a field that doesn't apply is empty."""

    folder: str = ""
    copied_at: str = ""
    """When the latest copy reached the folder, counting only those since the folder was chosen."""
    waiting_since: str = ""
    """Since when there have been changes that are backed up on this PC only."""
    trouble: str = ""
    """Why the latest try failed, as a sentence for the user."""


class SecondFolder:
    """Copies the data file to a folder that the office has chosen, such as a network drive.

    Only a background thread touches that folder, which may be slow or missing. The status is kept
    in a file of its own beside the data file, as it belongs to this PC and not in any backup.
    """

    def __init__(self, backups: Backups, clock: Callable[[], datetime]) -> None:
        self._backups = backups
        self._clock = clock
        self._data_folder = backups.folder.parent
        self._status_file = self._data_folder / "second-folder.json"
        self._status_lock = Lock()
        self._worker = Thread()
        self._copy_wanted = False
        self.status = CopyStatus()
        with suppress(OSError, ValueError, TypeError):
            self.status = CopyStatus(**json.loads(self._status_file.read_text("utf-8")))

    @property
    def copied_at(self) -> datetime | None:
        """When the latest copy reached the chosen folder, if any has."""
        if not self.status.copied_at:
            return None
        return datetime.fromisoformat(self.status.copied_at)

    @property
    def overdue_since(self) -> datetime | None:
        """The status's `waiting_since` if that was a week or more ago, or else None."""
        if not self.status.waiting_since:
            return None
        since = datetime.fromisoformat(self.status.waiting_since)
        return since if self._clock() - since >= _OVERDUE_AFTER else None

    @property
    def busy(self) -> bool:
        """Whether a copy is being made."""
        return self._worker.is_alive()

    def choose(self, typed_path: str) -> None:
        """Sets the folder to copy to. An empty path turns the copying off.

        Raises RefusalError for a relative path, or for one in the data folder.
        """
        if typed_path:
            folder = Path(typed_path)
            if not folder.is_absolute():
                raise RefusalError("Give the folder's whole path, such as E:\\Backups.")
            if folder.is_relative_to(self._data_folder):
                raise RefusalError("That is where the data is already. Choose another drive.")
        self._update_status(folder=typed_path, trouble="", copied_at="")

    def mark_changes_waiting(self) -> None:
        """Remembers that there are changes on this PC only, and since when."""
        now = self._clock().isoformat()
        if not self.status.waiting_since or self.status.waiting_since > now:
            self._update_status(waiting_since=now)

    def note_download(self) -> None:
        """Counts a downloaded backup as a copy kept elsewhere, unless a second folder is set."""
        if not self.status.folder:
            self._update_status(waiting_since="")

    def copy_soon(self) -> None:
        """Starts a copy in the background, if a folder is set.

        If a copy is under way, another is made after it.
        """
        self._copy_wanted = True
        if self.status.folder and not self.busy:
            self._worker = Thread(target=self._copy_while_wanted, name="second folder", daemon=True)
            self._worker.start()

    def wait(self, seconds: float) -> None:
        """Waits for the copying to end, for at most this long."""
        if self.busy:
            self._worker.join(seconds)

    def _update_status(self, **changes: str) -> None:
        """Changes fields of the status, and saves the status if the disk allows."""
        with self._status_lock, suppress(OSError):
            self.status = replace(self.status, **changes)
            unfinished = self._status_file.with_suffix(".part")
            unfinished.write_text(json.dumps(asdict(self.status)), "utf-8")
            rename(unfinished, self._status_file)

    def _copy_while_wanted(self) -> None:
        while self._copy_wanted:
            folder = self.status.folder
            if not folder:
                return
            self._copy_wanted = False
            try:
                self._copy_to(Path(folder))
            except (OSError, ValueError, RefusalError) as error:
                _log.warning("No copy reached the second folder: %s", error)
                trouble = f"No copy could be put in {folder}: {cause_in_words(error)}."
                self._update_status(trouble=trouble)
            else:
                # Changes that came in during the copy are still waiting.
                waiting_since = self.status.waiting_since if self._copy_wanted else ""
                self._update_status(
                    trouble="", copied_at=self._clock().isoformat(), waiting_since=waiting_since
                )

    def _copy_to(self, folder: Path) -> None:
        """Writes or replaces today's copy in `folder`, and deletes all but the latest 30 copies."""
        if not folder.is_dir():
            raise RefusalError("it isn't there")
        target = folder / f"Proctor Local copy {self._clock().date()}.sqlite3"
        unfinished = target.with_suffix(".part")
        try:
            with self._backups.snapshot() as snapshot:
                data = snapshot.read_bytes()
            _write_and_verify(unfinished, data)
            rename(unfinished, target)
        finally:
            discard(unfinished)
        # Copies with a later date are from a clock that was wrong, or show that it is wrong now.
        copies = folder.glob("Proctor Local copy ????-??-??.sqlite3")
        oldest_first = sorted(copy for copy in copies if copy.name <= target.name)
        for old_copy in oldest_first[:-_DAILY_COPIES_KEPT]:
            discard(old_copy)


def _write_and_verify(path: Path, data: bytes) -> None:
    with path.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    if path.read_bytes() != data:
        raise RefusalError("the copy failed its check")
