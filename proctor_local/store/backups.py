"""Verified copies of the data file, thinned with age."""

import os
import re
import shutil
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.ids import new_id
from proctor_local.domain.term import Term
from proctor_local.store.datafile import DATABASE_LOCK, looks_like_sqlite, open_checked
from proctor_local.store.migrations import foreign_file_error
from proctor_local.store.patience import discard, rename, retry_while_held

_STAMP = "%Y-%m-%d-%H%M%S-%f"
_NAME = re.compile(r"(\d{4}-\d\d-\d\d-\d{6}-\d{6})-([a-z-]+)\.sqlite3")
_ALWAYS_KEPT = 10
# Up to each age, the last backup of each hour, day or month is kept.
_THINNING = (
    (timedelta(days=2), "%Y%m%d%H"),
    (timedelta(days=45), "%Y%m%d"),
    (timedelta.max, "%Y%m"),
)


@dataclass(frozen=True)
class Backup:
    path: Path
    made_at: datetime
    reason: str


class Backups:
    def __init__(self, data_file: Path) -> None:
        self._data_file = data_file
        self.folder = data_file.parent / "backups"
        for unfinished in self.folder.glob("*.part*"):
            discard(unfinished)

    def all(self) -> list[Backup]:
        """Newest first."""
        found = []
        for path in self.folder.glob("*.sqlite3"):
            if name := _NAME.fullmatch(path.name):
                made_at = datetime.strptime(name[1], _STAMP)
                found.append(Backup(path, made_at, name[2].replace("-", " ")))
        return sorted(found, key=lambda backup: backup.made_at, reverse=True)

    def make(self, reason: str) -> Backup:
        """A backup has its name only once it is whole, checked and on the disk."""
        now = datetime.now()
        path = self.folder / f"{now:{_STAMP}}-{reason.replace(' ', '-')}.sqlite3"
        with self.snapshot() as copy:
            put_in_place(copy, path)
        for backup in outdated_backups(self.all(), now):
            discard(backup.path)
        return Backup(path, now, reason)

    @contextmanager
    def snapshot(self) -> Iterator[Path]:
        with self.scratch_file() as path:
            with closing(sqlite3.connect(path)) as copy:
                with DATABASE_LOCK, closing(sqlite3.connect(self._data_file)) as source:
                    source.backup(copy)
                if copy.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                    raise sqlite3.DatabaseError("the copy failed its check")
            yield path

    @contextmanager
    def scratch_file(self) -> Iterator[Path]:
        path = self.folder / f"{new_id()}.part"
        try:
            self.folder.mkdir(exist_ok=True)
            yield path
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", None) or error
            raise RefusalError(
                f"Nothing could be written in {self.folder}: {cause}. Nothing was changed."
            ) from error
        finally:
            if path.exists():
                discard(path)

    @contextmanager
    def opened(self, source: Path, name: str) -> Iterator[tuple[Path, list[Term]]]:
        """A checked copy in the current format, and its terms. The source stays untouched."""
        with self.scratch_file() as copy:
            shutil.copyfile(source, copy)
            if not looks_like_sqlite(copy):
                raise foreign_file_error(name)
            database, terms = open_checked(copy, name)
            database.close()
            yield copy, list(terms.values())

    def latest_good(self) -> Backup | None:
        for backup in self.all():
            try:
                with self.opened(backup.path, backup.path.name) as (_, terms):
                    if terms:
                        return backup
            except RefusalError:
                continue
        return None


def put_in_place(source: Path, target: Path) -> None:

    def flush() -> None:
        with source.open("r+b") as file:
            os.fsync(file.fileno())

    retry_while_held(flush)
    rename(source, target)
    if os.name == "posix":
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def outdated_backups(newest_first: Iterable[Backup], now: datetime) -> Iterator[Backup]:
    seen = set()
    for place, backup in enumerate(newest_first):
        pattern = next(pattern for age, pattern in _THINNING if now - backup.made_at <= age)
        slot = f"{backup.made_at:{pattern}}"
        recent_safeguard = backup.reason.startswith("before") and pattern == _THINNING[0][1]
        if slot in seen and place >= _ALWAYS_KEPT and not recent_safeguard:
            yield backup
        seen.add(slot)
