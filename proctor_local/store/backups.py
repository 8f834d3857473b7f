"""Verified copies of the data file, of which fewer are kept the older they get."""

import os
import re
import shutil
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import KW_ONLY, dataclass
from datetime import datetime, timedelta
from itertools import pairwise
from pathlib import Path

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.ids import new_id
from proctor_local.domain.term import Term
from proctor_local.store.datafile import DATABASE_LOCK, looks_like_sqlite, open_checked
from proctor_local.store.migrations import foreign_file_error
from proctor_local.store.retrying import discard, rename, retry_while_in_use

_TIME_FORMAT = "%Y-%m-%d-%H%M%S-%f"
_FILE_NAME = re.compile(
    r"(?P<time>\d{4}-\d\d-\d\d-\d{6}-\d{6})-(?P<reason>[a-z-]+)(\.(?P<series>\d+))?\.sqlite3"
)
# A backup whose reason starts with this is a safeguard: one made ahead of a risky action.
_SAFEGUARD_PREFIX = "before"
_LATEST_ALWAYS_KEPT = 10
_HOURLY_UP_TO_AGE = timedelta(days=2)
_DAILY_UP_TO_AGE = timedelta(days=45)
# A longer gap than this between two backups may be a jump of the clock.
_LONGEST_SURE_GAP = timedelta(days=1)
# Such a gap is believed once as much time again has passed, or this much if that is less.
_TIME_TO_NOTICE_A_JUMP = timedelta(days=7)


@dataclass(frozen=True)
class Backup:
    """A copy of the whole data file, in the backups folder."""

    path: Path
    made_at: datetime
    reason: str
    """Why the backup was made, such as "automatic" or "before a restore"."""
    _: KW_ONLY
    series: int = 0
    """Rises whenever the time has gone back, so that the backups stay in the order of making."""


class Backups:
    """The folder of backups that lies beside a data file."""

    def __init__(self, data_file: Path, clock: Callable[[], datetime] = datetime.now) -> None:
        """Deletes any scratch files that an earlier run left in the folder."""
        self._data_file = data_file
        self._clock = clock
        self.folder = data_file.parent / "backups"
        for unfinished in self.folder.glob("*.part*"):
            discard(unfinished)

    def all(self) -> list[Backup]:
        """Every backup in the folder, newest first."""
        backups = []
        for path in self.folder.glob("*.sqlite3"):
            if match := _FILE_NAME.fullmatch(path.name):
                made_at = datetime.strptime(match["time"], _TIME_FORMAT)
                reason = match["reason"].replace("-", " ")
                backups.append(Backup(path, made_at, reason, series=int(match["series"] or 0)))
        return sorted(backups, key=lambda backup: (backup.series, backup.made_at), reverse=True)

    def make(self, reason: str) -> Backup:
        """Backs up the data file, and deletes the backups that are no longer worth keeping.

        `reason` becomes part of the file's name, so it may hold only a to z and spaces.
        The file gets that name only once it is whole, checked and on the disk.
        """
        new = self._next_backup(reason)
        with self.snapshot() as copy:
            put_in_place(copy, new.path)
        for backup in outdated_backups(_since_any_jump(self.all(), new.made_at), new.made_at):
            discard(backup.path)
        return new

    def _next_backup(self, reason: str) -> Backup:
        """The backup to make next, named so that it counts as newer than all the others."""
        now = self._clock()
        series = 0
        if latest := next(iter(self.all()), None):
            series = latest.series
            if latest.made_at - now > timedelta(seconds=1):
                series += 1
            else:  # The store's time may be standing still.
                now = max(now, latest.made_at + timedelta.resolution)
        name = f"{now:{_TIME_FORMAT}}-{reason.replace(' ', '-')}"
        if series:
            name += f".{series}"
        return Backup(self.folder / f"{name}.sqlite3", now, reason, series=series)

    @contextmanager
    def snapshot(self) -> Iterator[Path]:
        """Gives a checked copy of the data file, which is deleted at the end of the block."""
        with self.scratch_file() as path:
            with closing(sqlite3.connect(path)) as copy:
                with DATABASE_LOCK, closing(sqlite3.connect(self._data_file)) as source:
                    source.backup(copy)
                if copy.execute("PRAGMA integrity_check").fetchone() != ("ok",):
                    raise sqlite3.DatabaseError("the copy failed its check")
            yield path

    @contextmanager
    def scratch_file(self) -> Iterator[Path]:
        """Gives an unused path in the backups folder, and deletes its file after the block.

        A disk or SQLite error inside the block becomes a RefusalError.
        """
        path = self.folder / f"{new_id()}.part"
        try:
            self.folder.mkdir(exist_ok=True)
            yield path
        except (OSError, sqlite3.Error) as error:
            raise RefusalError(
                f"Nothing could be written in {self.folder}: {cause_in_words(error)}. "
                "Nothing was changed."
            ) from error
        finally:
            if path.exists():
                discard(path)

    @contextmanager
    def checked_copy(self, source: Path, name: str) -> Iterator[tuple[Path, list[Term]]]:
        """Gives the path of a checked copy of the file `source`, and the terms in that file.

        The copy is upgraded to the current format and closed, and is deleted after the block.
        `source` stays untouched. Raises RefusalError if `source` is not a usable data file.
        `name` is the file's name in error messages.
        """
        with self.scratch_file() as copy:
            shutil.copyfile(source, copy)
            if not looks_like_sqlite(copy):
                raise foreign_file_error(name)
            database, terms = open_checked(copy, name)
            database.close()
            yield copy, list(terms.values())

    def latest_good(self) -> Backup | None:
        """The newest backup that can be read and holds at least one term, or else None."""
        for backup in self.all():
            try:
                with self.checked_copy(backup.path, backup.path.name) as (_, terms):
                    if terms:
                        return backup
            except RefusalError:
                continue
        return None


def cause_in_words(error: Exception) -> str:
    """An error's message. For an OSError, that leaves out the error number and the path."""
    return str(getattr(error, "strerror", None) or error)


def put_in_place(source: Path, target: Path) -> None:
    """Moves `source` over `target`, in such a way that a power cut can't leave half a file."""
    retry_while_in_use(lambda: _flush_file(source))
    rename(source, target)
    if os.name == "posix":
        _flush_folder(target.parent)


def _flush_file(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def _flush_folder(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def _since_any_jump(newest_first: Sequence[Backup], now: datetime) -> Sequence[Backup]:
    """The backups whose ages are sure: all, or those made since a recent gap that is in doubt."""
    for count, (later, earlier) in enumerate(pairwise(newest_first), start=1):
        gap = abs(later.made_at - earlier.made_at)
        if gap > _LONGEST_SURE_GAP and now - later.made_at < min(gap, _TIME_TO_NOTICE_A_JUMP):
            return newest_first[:count]
    return newest_first


def outdated_backups(newest_first: Iterable[Backup], now: datetime) -> Iterator[Backup]:
    """The backups to delete.

    All others are kept, namely:
    - the latest ten;
    - for two days, every backup made ahead of a risky action, such as a restore;
    - the last one of each hour for two days, of each day for 45 days, and of each month for ever.
    """
    filled_slots = set()
    for position, backup in enumerate(newest_first):
        age = now - backup.made_at
        slot = _time_slot(backup.made_at, age)
        is_recent_safeguard = (
            backup.reason.startswith(_SAFEGUARD_PREFIX) and age <= _HOURLY_UP_TO_AGE
        )
        if slot in filled_slots and position >= _LATEST_ALWAYS_KEPT and not is_recent_safeguard:
            yield backup
        filled_slots.add(slot)


def _time_slot(made_at: datetime, age: timedelta) -> str:
    """The hour, day or month of `made_at`, depending on its age. One backup is kept for each."""
    if age <= _HOURLY_UP_TO_AGE:
        return f"{made_at:%Y%m%d%H}"
    if age <= _DAILY_UP_TO_AGE:
        return f"{made_at:%Y%m%d}"
    return f"{made_at:%Y%m}"
