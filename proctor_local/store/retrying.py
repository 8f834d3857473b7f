"""Renaming and deleting files that a virus scanner or a sync program may be using."""

import logging
import time
from collections.abc import Callable
from pathlib import Path

# The seconds to wait after each failed try: about 3 in all.
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6)
# A delete can be left for later, so it hardly waits.
_DELETE_PAUSES = _PAUSES[:2]
_log = logging.getLogger(__name__)


def retry_while_in_use(action: Callable[[], object], pauses: tuple[float, ...] = _PAUSES) -> None:
    """Calls `action`, and again after each pause for as long as it raises PermissionError.

    The error of the last try is passed on.
    """
    for pause in pauses:
        try:
            action()
        except PermissionError:
            time.sleep(pause)
        else:
            return
    action()


def rename(source: Path, target: Path) -> None:
    """Moves `source` to `target`, replacing any file there. Retries while a file is in use."""
    retry_while_in_use(lambda: source.replace(target))


def discard(path: Path) -> None:
    """Deletes a file if it exists. A failure is only logged, and the file is left for later."""
    try:
        retry_while_in_use(lambda: path.unlink(missing_ok=True), _DELETE_PAUSES)
    except OSError as error:
        _log.warning("A file could not be deleted: %s", error)
