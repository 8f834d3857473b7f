"""Renaming and deleting files that a virus scanner or a sync program may be holding."""

import logging
import time
from collections.abc import Callable
from pathlib import Path

_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
_log = logging.getLogger(__name__)


def retry_while_held(act: Callable[[], object], pauses: tuple[float, ...] = _PAUSES) -> None:
    for pause in pauses:
        try:
            act()
        except PermissionError:
            time.sleep(pause)
        else:
            return
    act()


def rename(source: Path, target: Path) -> None:
    retry_while_held(lambda: source.replace(target))


def discard(path: Path) -> None:
    """A file that stays held is left for the next time."""
    try:
        retry_while_held(lambda: path.unlink(missing_ok=True), _PAUSES[:2])
    except OSError as error:
        _log.warning("A file could not be deleted: %s", error)
