"""The files that the running app keeps in its data folder: its lock, its log and its address."""

from contextlib import suppress
from pathlib import Path

LOCK_FILE = "running.lock"
LOG_FILE = "proctor-local.log"
ADDRESS_FILE = "address.txt"


def write_address(folder: Path, address: str) -> None:
    """Saves the running app's web address for a second start to find.

    A failure is ignored, as a full disk must not keep the office from reading its schedule.
    """
    with suppress(OSError):
        (folder / ADDRESS_FILE).write_text(f"{address}\n")


def read_address(folder: Path) -> str | None:
    """The running app's web address. None if its file is missing, unreadable or half written."""
    try:
        text = (folder / ADDRESS_FILE).read_text()
    except OSError:
        return None
    return text.strip() if text.endswith("\n") else None


def remove_address(folder: Path) -> None:
    """Deletes the file with the running app's web address, if that is possible."""
    with suppress(OSError):
        (folder / ADDRESS_FILE).unlink()
