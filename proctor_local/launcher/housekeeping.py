"""What the app does by itself: backing up after changes, and closing when it is forgotten."""

import logging

from proctor_local.web.state import AppState

_log = logging.getLogger(__name__)


class Housekeeper:
    """It counts ticks and reads no clock, so that a PC's sleep isn't taken for idleness."""

    TICK_SECONDS = 1
    QUIET_TICKS, LONGEST_WAIT_TICKS, IDLE_TICKS = 20, 5 * 60, 20 * 60
    # A tab that has gone quiet without saying goodbye may be asleep, even over a long weekend.
    _ASLEEP_TICKS, _RETRY_TICKS = 5 * 24 * 60 * 60, 5 * 60

    def __init__(self, state: AppState) -> None:
        self._state = state
        self._backed_up = self._last_seen = state.store.writes
        self._quiet = self._waited = self._idle = self._ticks = 0

    def tick(self) -> None:
        try:
            self._tick()
        except Exception:
            _log.exception("The housekeeping failed")

    def _tick(self) -> None:
        second = self._state.store.second_folder
        if self._ticks % self._RETRY_TICKS == 0 and (
            second.status.waiting_since or second.status.trouble
        ):
            second.copy_soon()
        self._ticks += 1
        state, writes = self._state, self._state.store.writes
        self._quiet = self._quiet + 1 if writes == self._last_seen else 0
        self._waited = self._waited + 1 if writes != self._backed_up else 0
        self._last_seen = writes
        if self._quiet >= self.QUIET_TICKS or self._waited >= self.LONGEST_WAIT_TICKS:
            self.back_up()

        self._idle = 0 if state.visited.is_set() or state.jobs.busy else self._idle + 1
        state.visited.clear()
        if self._idle >= (self._ASLEEP_TICKS if state.tabs else self.IDLE_TICKS):
            state.quitting.set()

    def back_up(self) -> None:
        store, writes = self._state.store, self._state.store.writes
        self._quiet = self._waited = 0
        try:
            if writes == self._backed_up or not store.terms():
                return
            store.second_folder.changed()
            store.second_folder.copy_soon()
            store.backups.make("automatic")
        except Exception as error:
            _log.warning("No backup was made", exc_info=error)
            self._state.backup_trouble = str(error)
        else:
            self._backed_up, self._state.backup_trouble = writes, ""
