"""Following a search, and telling it when to stop. Importing this module must not load numpy.

A search decides its own steps by the "work" that it has done, which is worked out from counts of
iterations. So it takes the same steps on any PC. A unit of work takes roughly a millisecond on one
core of a fast PC. The clock matters only if the caller sets a time limit.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic

Stop = Callable[[], bool]
"""Asked again and again during a search, from any thread. True means "stop now"."""


def never() -> bool:
    """The `Stop` of a search that nobody will stop."""
    return False


@dataclass(frozen=True)
class Progress:
    """How far a search has come, and how good its best schedule is so far."""

    seconds: float
    """Since the search began."""
    done: float
    """The share of the search that is finished, from 0 to 1. It never falls."""
    score: float
    open_seats: int


class Watch:
    """Counts a search's work, says if it must stop, and passes its progress on to a listener."""

    def __init__(
        self,
        seconds: float | None,
        stop: Stop = never,
        listener: Callable[[Progress], None] | None = None,
    ) -> None:
        """Starts the clock. With `seconds` of None, there is no time limit."""
        self.seconds = seconds
        """The time limit, counted from the start."""
        self.history: list[Progress] = []
        """The first report, and each whose score or open seats differed from the report before."""
        self.cancelled = stop
        """Call this to ask whether the search has been told to stop, even with time left."""
        self.work = 0.0
        """The work done so far. Only one thread may add to it, so each has a watch of its own."""
        self._listener = listener
        self._started = monotonic()
        self._done = 0.0

    @property
    def elapsed(self) -> float:
        """The seconds since the watch was made."""
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        """The seconds until the time limit: never below 0, and infinite if there is no limit."""
        if self.seconds is None:
            return inf
        return max(0.0, self.seconds - self.elapsed)

    def over(self) -> bool:
        """Whether the time is up, or the search has been told to stop."""
        return self.remaining <= 0 or self.cancelled()

    def part(self, share: float) -> "Watch":
        """A new watch, with no work done, for a task that may take this share of the time left."""
        if self.seconds is None:
            return Watch(None, self.cancelled)
        return Watch(self.remaining * share, self.cancelled)

    def first_part(self, share: float) -> "Watch":
        """Like `part`, but its progress is reported here too, as that share of the whole."""
        part = self.part(share)
        part._listener = lambda each: self.report(share * each.done, each.score, each.open_seats)
        return part

    def report(self, done: float, score: float, open_seats: int) -> None:
        """Records the score and open seats of the best schedule so far, and tells the listener.

        `done` is the share of the work that is finished. The share of the time that has passed is
        used instead where that is greater.
        """
        share_of_time = self.elapsed / self.seconds if self.seconds else 0
        self._done = min(1.0, max(done, share_of_time, self._done))
        progress = Progress(self.elapsed, self._done, score, open_seats)
        last = self.history[-1] if self.history else None
        if last is None or last.score != score or last.open_seats != open_seats:
            self.history.append(progress)
        if self._listener:
            self._listener(progress)
