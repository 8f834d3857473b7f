"""Windows may clean the folder that a long-running copy was unpacked in.

A new start therefore knocks. A copy that is whole answers; one that isn't quits, and makes way.
"""

import sys
import time
from contextlib import suppress
from pathlib import Path

from proctor_local.resources import STATIC, TEMPLATES

_KNOCK_FILE, _ANSWER_SECONDS = "knock", 5


class Doorman:
    def __init__(self, folder: Path) -> None:
        self._knock = folder / _KNOCK_FILE
        unpacked = getattr(sys, "_MEIPASS", None)
        roots = [Path(unpacked)] if unpacked else [TEMPLATES, STATIC]
        self._files = [path for root in roots for path in root.rglob("*")]

    def must_give_way(self) -> bool:
        with suppress(OSError):
            if self._knock.exists():
                if not all(path.exists() for path in self._files):
                    return True
                self._knock.unlink()
        return False


def knock(folder: Path, address_file: Path) -> bool:
    """Whether the running copy does. One of version 0.1 never will."""
    knock, deadline = folder / _KNOCK_FILE, time.monotonic() + _ANSWER_SECONDS
    knock.touch()
    while knock.exists() and address_file.exists() and time.monotonic() < deadline:
        time.sleep(0.05)
    return not knock.exists()
