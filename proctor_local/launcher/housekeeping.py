"""What the app does by itself: backing up after changes, and closing when it is forgotten."""

import logging

from proctor_local.domain.errors import RefusalError
from proctor_local.web.state import State

_log = logging.getLogger(__name__)


class Housekeeper:
    """It counts ticks and reads no clock, so that a PC's sleep isn't taken for idleness."""

    TICK_SECONDS = 1
    QUIET_TICKS, LONGEST_WAIT_TICKS, IDLE_TICKS = 20, 5 * 60, 20 * 60

    def __init__(self, state: State) -> None:
        self._state = state
        self._backed_up = self._last_seen = state.store.writes
        self._quiet = self._waited = self._idle = 0

    def tick(self) -> None:
        state, writes = self._state, self._state.store.writes
        self._quiet = self._quiet + 1 if writes == self._last_seen else 0
        self._waited = self._waited + 1 if writes != self._backed_up else 0
        self._last_seen = writes
        if self._quiet >= self.QUIET_TICKS or self._waited >= self.LONGEST_WAIT_TICKS:
            self.back_up()

        self._idle = 0 if state.visited.is_set() or state.jobs.busy else self._idle + 1
        state.visited.clear()
        if self._idle >= self.IDLE_TICKS:
            state.quitting.set()

    def back_up(self) -> None:
        store, writes = self._state.store, self._state.store.writes
        self._quiet = self._waited = 0
        if writes == self._backed_up or not store.terms():
            return
        try:
            store.backups.make("automatic")
        except RefusalError as refusal:
            _log.warning("No backup was made: %s", refusal)
            self._state.backup_trouble = str(refusal)
        else:
            self._backed_up, self._state.backup_trouble = writes, ""
