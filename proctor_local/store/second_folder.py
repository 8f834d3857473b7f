"""A verified copy of each day's work, in a folder that outlives this PC."""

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
from proctor_local.store.backups import Backups
from proctor_local.store.patience import discard, rename

_DAYS_KEPT, _TOO_LONG = 30, timedelta(days=7)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Status:
    folder: str = ""
    copied_at: str = ""
    waiting_since: str = ""
    """When the first change was backed up that hasn't left this PC."""
    trouble: str = ""


class SecondFolder:
    """Only its own thread touches the folder, which may be slow or missing.

    Its status is kept beside the data file, as it belongs to this PC and to no backup.
    """

    def __init__(self, backups: Backups, clock: Callable[[], datetime]) -> None:
        self._backups, self._clock = backups, clock
        self._file = backups.folder.parent / "second-folder.json"
        self._lock, self._worker, self._again = Lock(), Thread(), False
        self.status = _Status()
        with suppress(OSError, ValueError, TypeError):
            self.status = _Status(**json.loads(self._file.read_text("utf-8")))

    def _note(self, **changes: str) -> None:
        with self._lock, suppress(OSError):
            self.status = replace(self.status, **changes)
            (part := self._file.with_suffix(".part")).write_text(
                json.dumps(asdict(self.status)), "utf-8"
            )
            rename(part, self._file)

    @property
    def copied_at(self) -> datetime | None:
        return datetime.fromisoformat(self.status.copied_at) if self.status.copied_at else None

    @property
    def overdue_since(self) -> datetime | None:
        since = self.status.waiting_since and datetime.fromisoformat(self.status.waiting_since)
        return since if since and self._clock() - since >= _TOO_LONG else None

    @property
    def busy(self) -> bool:
        return self._worker.is_alive()

    def choose(self, typed: str) -> None:
        """Nothing for no second folder."""
        folder, home = Path(typed), self._file.parent
        if typed and not folder.is_absolute():
            raise RefusalError("Give the folder's whole path, such as E:\\Backups.")
        if typed and (folder == home or home in folder.parents):
            raise RefusalError("That is where the data is already. Choose another drive.")
        self._note(folder=typed, trouble="", copied_at="")

    def changed(self) -> None:
        if not self.status.waiting_since:
            self._note(waiting_since=self._clock().isoformat())

    def taken_away(self) -> None:
        """A downloaded backup is taken to leave this PC."""
        if not self.status.folder:
            self._note(waiting_since="")

    def copy_soon(self) -> None:
        self._again = True
        if self.status.folder and not self.busy:
            self._worker = Thread(target=self._work, name="second folder", daemon=True)
            self._worker.start()

    def wait(self, seconds: float) -> None:
        if self.busy:
            self._worker.join(seconds)

    def _work(self) -> None:
        while self._again and (folder := self.status.folder):
            self._again = False
            try:
                self._copy(Path(folder))
            except (OSError, ValueError, RefusalError) as error:
                _log.warning("No copy reached the second folder: %s", error)
                cause = getattr(error, "strerror", None) or error
                self._note(trouble=f"No copy could be put in {folder}: {cause}.")
            else:
                waiting = self.status.waiting_since * self._again
                self._note(trouble="", copied_at=self._clock().isoformat(), waiting_since=waiting)

    def _copy(self, folder: Path) -> None:
        if not folder.is_dir():
            raise RefusalError("it isn't there")
        target = folder / f"Proctor Local copy {self._clock().date()}.sqlite3"
        part = target.with_suffix(".part")
        try:
            with self._backups.snapshot() as source:
                local = source.read_bytes()
            with part.open("wb") as file:
                file.write(local)
                file.flush()
                os.fsync(file.fileno())
            if part.read_bytes() != local:
                raise RefusalError("the copy failed its check")
            rename(part, target)
        finally:
            discard(part)
        for old in sorted(folder.glob("Proctor Local copy ????-??-??.sqlite3"))[:-_DAYS_KEPT]:
            discard(old)
