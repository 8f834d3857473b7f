"""The store's time, which follows the PC's clock for as long as that clock is believable.

The "trusted time" is the latest time that was believed. While the clock is in doubt, the store's
time stands still at the trusted time.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from proctor_local.store.datafile import DATABASE_LOCK
from proctor_local.store.retrying import rename

SMALL_STEP_BACK = timedelta(minutes=90)
"""A clock that goes back by no more than this, as at the end of summer time, is waited for."""
LONG_ABSENCE = timedelta(days=60)
"""An office with exams in hand is not expected to leave its terms unchanged for this long."""
_USUAL_ABSENCE = timedelta(days=7)
_SAVE_EVERY = timedelta(minutes=15)


@dataclass(frozen=True)
class ClockDoubt:
    """A reading of the clock that is not believed until the user says that it is right."""

    clock: datetime
    trusted: datetime

    @property
    def is_behind(self) -> bool:
        """Whether the clock has gone back, rather than leapt ahead."""
        return self.clock < self.trusted


class ClockError(Exception):
    """A change was not made, because the clock is in doubt. The message is for the office."""

    def __init__(self, doubt: ClockDoubt) -> None:
        super().__init__(
            "This PC's date may be wrong, so nothing was done. "
            "Open Home, and answer the question about the date."
        )
        self.doubt = doubt


@dataclass(frozen=True)
class Setback:
    """An occasion on which the user confirmed a clock that had gone back."""

    left: datetime
    """The trusted time that was given up."""
    reached: datetime

    @property
    def size(self) -> timedelta:
        return self.left - self.reached

    def is_reversed_by(self, doubt: ClockDoubt) -> bool:
        """Whether a leap of the clock regains, all at once, the time that this setback gave up."""
        passes_the_time_left = doubt.trusted < self.left <= doubt.clock + SMALL_STEP_BACK
        leap = doubt.clock - doubt.trusted
        return passes_the_time_left and leap >= max(self.size - SMALL_STEP_BACK, SMALL_STEP_BACK)


class Timekeeper:
    """Keeps the trusted time, and tells when the clock is in doubt.

    The trusted time moves on while the app is only read. It is therefore kept in a file of its own
    beside the data file, which knows only the time of its last change.
    """

    def __init__(
        self,
        folder: Path,
        clock: Callable[[], datetime],
        work_starts: Callable[[], Iterable[datetime]],
    ) -> None:
        """`work_starts` gives the start of every exam, and of all other work, in every term."""
        self._file = folder / "last-seen.txt"
        self._clock = clock
        self._work_starts = work_starts
        self._last_change: datetime | None = None
        self._trusted = datetime.min
        self._saved = datetime.min
        self._longest_unasked_leap = _USUAL_ABSENCE
        self.setbacks: Sequence[Setback] = ()
        """The setbacks that a leap of the clock could still reverse."""

    def take_up(self, last_change: datetime | None) -> None:
        """Starts to keep time for a data file, whose `last_change` is None if it has no terms."""
        self._last_change = last_change
        if last_change is None:
            self._trusted = datetime.min
            self._saved = datetime.min
            with suppress(OSError):
                self._file.unlink(missing_ok=True)
            return
        if self._trusted == datetime.min:
            self._load()
        self._trusted = max(self._trusted, last_change)

    def _load(self) -> None:
        try:
            self._saved = datetime.fromisoformat(self._file.read_text("ascii")).replace(tzinfo=None)
        except (OSError, ValueError):
            # The data is from an older version or another PC, and may have been read every day.
            self._longest_unasked_leap = LONG_ABSENCE
        self._trusted = self._saved

    def now(self) -> datetime:
        """The clock's time, or the trusted time while the clock is in doubt or a little behind."""
        with DATABASE_LOCK:
            if self._last_change is None:
                return self._clock()
            self.doubt()
            return self._trusted

    def doubt(self) -> ClockDoubt | None:
        """Reads the clock. Gives what is in doubt, or else None after taking the clock's time."""
        with DATABASE_LOCK:
            if self._last_change is None:
                return None
            reading = ClockDoubt(self._clock(), self._trusted)
            if timedelta() < reading.trusted - reading.clock <= SMALL_STEP_BACK:
                return None
            if self._is_doubtful(reading, self._last_change):
                return reading
            self.trust(reading.clock)
            return None

    def _is_doubtful(self, reading: ClockDoubt, last_change: datetime) -> bool:
        if reading.is_behind:
            return reading.clock < last_change or self._has_work(reading.clock, reading.trusted)
        if any(setback.is_reversed_by(reading) for setback in self.setbacks):
            return True
        is_a_leap = reading.clock - reading.trusted > self._longest_unasked_leap
        return is_a_leap and self._has_work(reading.trusted, reading.clock)

    def _has_work(self, after: datetime, until: datetime) -> bool:
        return any(after < start <= until for start in self._work_starts())

    def trust(self, moment: datetime) -> None:
        """Makes `moment` the trusted time, whether it is earlier or later."""
        self._trusted = moment
        self._longest_unasked_leap = _USUAL_ABSENCE
        if not timedelta() <= moment - self._saved < _SAVE_EVERY:
            self._save()

    def note_change(self, moment: datetime) -> None:
        """Remembers that the terms were changed at `moment`, which becomes the trusted time."""
        self._last_change = moment
        self.trust(moment)

    def _save(self) -> None:
        """Saves the trusted time if the disk allows. Without it, the last change has to serve."""
        self._saved = self._trusted
        with suppress(OSError):
            unfinished = self._file.with_suffix(".part")
            unfinished.write_text(self._trusted.isoformat(), "ascii")
            rename(unfinished, self._file)
