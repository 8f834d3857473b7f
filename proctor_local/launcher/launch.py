"""Starting the app on a data folder, or pointing to the copy that is already running on it.

A "copy" here is a process that runs the app. To "knock" is to ask it whether it still works (see
`giving_way`), and a "pass" is a one-time key in its address (see `proctor_local.passes`).
"""

import logging
import os
import stat
import time
from contextlib import suppress
from logging.handlers import RotatingFileHandler
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from proctor_local.domain.errors import RefusalError
from proctor_local.launcher.desktop import open_address, tell_user
from proctor_local.launcher.giving_way import knock
from proctor_local.launcher.run_files import (
    ADDRESS_FILE,
    LOCK_FILE,
    LOG_FILE,
    read_address,
    remove_address,
)
from proctor_local.passes import address_with_pass

# How long to wait for another copy that holds the lock to give its address or to end.
_OTHER_COPY_SECONDS = 30
_POLL_SECONDS = 0.2
_LOG_BYTES = 500_000
_OLD_LOGS_KEPT = 3
_log = logging.getLogger(__name__)


class _RunningCopy(NamedTuple):
    """Another copy of the app that is serving the same data folder."""

    address: str
    takes_passes: bool
    """False if the copy did not answer a knock. Version 0.1 knows neither knocks nor passes."""


def launch(data_dir: Path | None, port: int | None, *, open_browser: bool) -> None:
    """Starts the app and prints its address. Returns when the user quits or the app is long idle.

    If a copy is already running on the data folder, this prints that copy's address and returns.
    With `open_browser`, the address is opened too, and an error is shown in a dialog before it is
    raised. `data_dir` defaults to the user's data folder, and `port` to the app's usual one. If
    the port is taken, any free port is used.
    """
    folder = (data_dir or user_data_path("Proctor Local", appauthor=False)).resolve()
    try:
        _serve_or_show_running_copy(folder, port, open_browser)
    except RefusalError as refusal:
        if open_browser:
            tell_user(f"Proctor Local can't start. {refusal}")
        raise
    except Exception as error:
        _log.exception("The start failed")
        if open_browser:
            tell_user(
                f"Proctor Local can't start: {error}. The details are in {folder / LOG_FILE}."
            )
        raise


def _serve_or_show_running_copy(folder: Path, port: int | None, open_browser: bool) -> None:
    lock = FileLock(folder / LOCK_FILE)
    try:
        _make_private(folder)
        running_copy = _take_lock_or_find_holder(lock, folder)
        if running_copy is None:
            _start_log(folder / LOG_FILE)
    except OSError as error:
        raise RefusalError(
            f"It can't write to its data folder, {folder}: {error.strerror}."
        ) from error
    if running_copy:
        _show_running_copy(running_copy, open_browser)
        return
    try:
        # Imported late, as it loads the whole app, which a second start doesn't need.
        from proctor_local.launcher.serving import serve

        serve(folder, port, open_browser=open_browser)
    finally:
        remove_address(folder)
        lock.release()


def _make_private(folder: Path) -> None:
    """Makes the data folder if need be, and keeps other accounts out of it and all new files.

    On Windows, the user's own application data folder is private already.
    """
    os.umask(stat.S_IRWXG | stat.S_IRWXO)
    folder.mkdir(parents=True, exist_ok=True)
    if os.name == "posix" and folder.stat().st_uid == os.getuid():
        folder.chmod(folder.stat().st_mode & stat.S_IRWXU)


def _take_lock_or_find_holder(lock: FileLock, folder: Path) -> _RunningCopy | None:
    """Takes the data folder's lock and gives None, or else gives the copy that holds the lock.

    Raises RefusalError if neither has worked after half a minute.
    """
    deadline = time.monotonic() + _OTHER_COPY_SECONDS
    while time.monotonic() < deadline:
        with suppress(Timeout):
            lock.acquire(blocking=False)
            remove_address(folder)  # A copy that was killed may have left its address.
            return None
        # The holder of the lock may be just starting, or just closing.
        time.sleep(_POLL_SECONDS)
        with suppress(OSError):
            if running_copy := _reach_running_copy(folder):
                return running_copy
    raise RefusalError("Another copy is running but doesn't answer. Restart the PC, and try again.")


def _reach_running_copy(folder: Path) -> _RunningCopy | None:
    """The running copy, after a knock. None if it has no address yet, or quits at the knock."""
    address = read_address(folder)
    if address is None:
        return None
    answered = knock(folder, folder / ADDRESS_FILE)
    if not (folder / ADDRESS_FILE).exists():
        return None
    return _RunningCopy(address, takes_passes=answered)


def _show_running_copy(running_copy: _RunningCopy, open_browser: bool) -> None:
    address = running_copy.address
    print(address, flush=True)
    if open_browser:
        open_address(address_with_pass(address) if running_copy.takes_passes else address)


def _start_log(path: Path) -> None:
    handler = RotatingFileHandler(
        path, maxBytes=_LOG_BYTES, backupCount=_OLD_LOGS_KEPT, encoding="utf-8"
    )
    logging.basicConfig(
        handlers=[handler], format="%(asctime)s %(levelname)s %(name)s: %(message)s"
    )
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
