"""How a broken running copy of the app gives way to a new start.

Windows may clean out the folder that a long-running copy was unpacked in. So a new start "knocks",
by making a file in the data folder. A running copy that still has all its files answers by deleting
that file. A copy that has lost any of its files quits, and the new start takes over.
"""

import sys
import time
from contextlib import suppress
from pathlib import Path

from proctor_local.resources import STATIC, TEMPLATES

_KNOCK_FILE = "knock"
_ANSWER_SECONDS = 5
_POLL_SECONDS = 0.05


class Doorman:
    """Answers knocks for the running copy.

    Make it at the start, as it lists the program's files then, to tell later whether any are lost.
    """

    def __init__(self, data_folder: Path) -> None:
        self._knock_file = data_folder / _KNOCK_FILE
        unpacked_in = getattr(sys, "_MEIPASS", None)  # PyInstaller sets this in the executable.
        roots = [Path(unpacked_in)] if unpacked_in else [TEMPLATES, STATIC]
        self._program_files = [path for root in roots for path in root.rglob("*")]

    def must_give_way(self) -> bool:
        """Whether a new start has knocked and this copy has lost files.

        If there is a knock and no file is lost, this answers the knock.
        """
        with suppress(OSError):
            if self._knock_file.exists():
                if not all(path.exists() for path in self._program_files):
                    return True
                self._knock_file.unlink()
        return False


def knock(data_folder: Path, address_file: Path) -> bool:
    """Knocks, and says whether the running copy answered within a few seconds.

    The wait ends early if that copy quits, which removes `address_file`. A copy of version 0.1
    never answers.
    """
    knock_file = data_folder / _KNOCK_FILE
    deadline = time.monotonic() + _ANSWER_SECONDS
    knock_file.touch()
    while knock_file.exists() and address_file.exists() and time.monotonic() < deadline:
        time.sleep(_POLL_SECONDS)
    return not knock_file.exists()
