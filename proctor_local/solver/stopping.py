"""Following a search, and telling it when to stop. Importing this module must not load numpy.

A search is "settling" if it has no set time limit, but goes on for as long as it keeps gaining. Its
"patience" is the number of seconds that it waits for the next gain.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf
from time import monotonic

Stop = Callable[[], bool]
"""Asked again and again during a search, from any thread. True means "stop now"."""

_GAIN_WORTH_A_WAIT = 0.002
"""A settling search is given more time when its score falls by more than this share."""
_WARM_UP_PATIENCES = 1.5
"""The length of a settling search's warm-up, as a multiple of its patience."""
_HOLD_ON_SECONDS = 1
"""How far ahead each call of `Watch.hold_on` puts the end."""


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
    """Times a search, says when it is over, and passes its progress on to a listener."""

    def __init__(
        self,
        seconds: float | None,
        stop: Stop = never,
        listener: Callable[[Progress], None] | None = None,
    ) -> None:
        """Starts the clock. With `seconds` of None, there is no time limit."""
        self.seconds = seconds
        """The time limit, counted from the start. It moves while a search is settling."""
        self.history: list[Progress] = []
        """The first report, and each whose score or open seats differed from the report before."""
        self.cancelled = stop
        """Call this to ask whether the search has been told to stop, even with time left."""
        self._listener = listener
        self._started = monotonic()
        self._done = 0.0
        # These four are used only after `until_settled`.
        self._patience = 0.0
        self._most_seconds = 0.0
        self._score_at_last_gain = inf
        self._open_seats_at_last_gain = 0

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
        """A new watch for a piece of work that may take only this share of the time left."""
        if self.seconds is None:
            return Watch(None, self.cancelled)
        return Watch(self.remaining * share, self.cancelled)

    def until_settled(self, patience: float, most: float) -> None:
        """Makes this a settling search, which ends after `patience` seconds without a real gain.

        The waiting begins only after a warm-up. `most` is the most seconds for the whole search.
        Any earlier time limit is replaced.
        """
        self._patience = patience
        self._most_seconds = most
        self.seconds = min(most, self.elapsed + (_WARM_UP_PATIENCES + 1) * patience)

    def hold_on(self, most: float) -> None:
        """Keeps a settling search going for another moment, up to `most` seconds in all.

        That may be beyond the limit given to `until_settled`. If the search isn't settling, this
        does nothing.
        """
        if self._patience and self.seconds is not None:
            self.seconds = max(self.seconds, min(most, self.elapsed + _HOLD_ON_SECONDS))

    def report(self, done: float, score: float, open_seats: int) -> None:
        """Records the score and open seats of the best schedule so far, and tells the listener.

        `done` is the share of the work that is finished. The share of the time that has passed is
        used instead where that is greater.
        """
        if self._patience:
            self._wait_longer_after_a_gain(score, open_seats)
        share_of_time = self.elapsed / self.seconds if self.seconds else 0
        self._done = min(1.0, max(done, share_of_time, self._done))
        progress = Progress(self.elapsed, self._done, score, open_seats)
        last = self.history[-1] if self.history else None
        if last is None or last.score != score or last.open_seats != open_seats:
            self.history.append(progress)
        if self._listener:
            self._listener(progress)

    def _wait_longer_after_a_gain(self, score: float, open_seats: int) -> None:
        fuller = open_seats < self._open_seats_at_last_gain
        better = score < self._score_at_last_gain * (1 - _GAIN_WORTH_A_WAIT)
        if fuller or better:
            self._score_at_last_gain = score
            self._open_seats_at_last_gain = open_seats
            until = max(_WARM_UP_PATIENCES * self._patience, self.elapsed) + self._patience
            self.seconds = max(self.seconds or 0, min(self._most_seconds, until))
