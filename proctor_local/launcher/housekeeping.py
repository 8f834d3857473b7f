"""What the app does by itself: backing up after changes, and quitting when it is long idle."""

import logging

from proctor_local.web.state import AppState

_log = logging.getLogger(__name__)


class Housekeeper:
    """Does the app's timed jobs. Its method `tick` is to be called every `TICK_SECONDS`.

    Time is counted in those calls, or "ticks", and not by a clock, so that a PC's sleep isn't taken
    for idleness.
    """

    TICK_SECONDS = 1
    QUIET_TICKS = 20
    """A backup is made this long after the last change."""
    LONGEST_WAIT_TICKS = 5 * 60
    """If changes keep coming, a backup is made this long after the first."""
    IDLE_TICKS = 20 * 60
    """With no browser tab open, the app quits after this long without a request or a job."""
    # The same while a tab has not reported its closing. It may be asleep, even over a long weekend.
    _IDLE_TICKS_WITH_A_TAB = 5 * 24 * 60 * 60
    # How often a copy to the second folder that has failed, or is still due, is tried again.
    _COPY_RETRY_TICKS = 5 * 60

    def __init__(self, state: AppState) -> None:
        self._state = state
        self._writes_at_last_backup = state.store.writes
        self._writes_at_last_tick = state.store.writes
        self._ticks = 0
        self._ticks_without_a_write = 0
        self._ticks_awaiting_backup = 0
        self._ticks_idle = 0

    def tick(self) -> None:
        """Counts one tick, and does the jobs that are due. An error is logged, and never raised."""
        try:
            self._state.store.now()  # Days that pass while the app runs are then no leap.
            self._retry_second_folder_if_due()
            self._ticks += 1
            self._back_up_if_due()
            self._quit_if_long_idle()
        except Exception:
            _log.exception("The housekeeping failed")

    def back_up(self) -> None:
        """Makes a backup, and starts a copy to the office's second folder if it has chosen one.

        Neither is done if nothing was written since the last time, or if there are no terms.
        A failure is not raised, but put in the app's `backup_trouble` for the pages to show.
        """
        store = self._state.store
        writes = store.writes
        self._ticks_without_a_write = 0
        self._ticks_awaiting_backup = 0
        try:
            if writes == self._writes_at_last_backup or not store.terms():
                return
            store.second_folder.mark_changes_waiting()
            store.second_folder.copy_soon()
            store.backups.make("automatic")
        except Exception as error:
            _log.warning("No backup was made", exc_info=error)
            self._state.backup_trouble = str(error)
        else:
            self._writes_at_last_backup = writes
            self._state.backup_trouble = ""

    def _retry_second_folder_if_due(self) -> None:
        if self._ticks % self._COPY_RETRY_TICKS != 0:
            return
        second_folder = self._state.store.second_folder
        if second_folder.status.waiting_since or second_folder.status.trouble:
            second_folder.copy_soon()

    def _back_up_if_due(self) -> None:
        writes = self._state.store.writes
        if writes == self._writes_at_last_tick:
            self._ticks_without_a_write += 1
        else:
            self._ticks_without_a_write = 0
        if writes == self._writes_at_last_backup:
            self._ticks_awaiting_backup = 0
        else:
            self._ticks_awaiting_backup += 1
        self._writes_at_last_tick = writes
        has_gone_quiet = self._ticks_without_a_write >= self.QUIET_TICKS
        has_waited_too_long = self._ticks_awaiting_backup >= self.LONGEST_WAIT_TICKS
        if has_gone_quiet or has_waited_too_long:
            self.back_up()

    def _quit_if_long_idle(self) -> None:
        state = self._state
        if state.visited.is_set() or state.jobs.busy:
            self._ticks_idle = 0
        else:
            self._ticks_idle += 1
        state.visited.clear()
        limit = self._IDLE_TICKS_WITH_A_TAB if state.tabs else self.IDLE_TICKS
        if self._ticks_idle >= limit:
            state.quitting.set()
