"""Following a search, and telling it when to stop."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

Stop = Callable[[], bool]
_WORTH_A_WAIT = 0.002


def never() -> bool:
    return False


@dataclass(frozen=True)
class Progress:
    """The best schedule so far."""

    seconds: float
    done: float
    """From 0 to 1."""
    score: float
    open_seats: int


class Watch:
    def __init__(
        self,
        seconds: float | None,
        stop: Stop = never,
        listener: Callable[[Progress], None] | None = None,
    ) -> None:
        self.seconds = seconds
        self.history: list[Progress] = []
        self.cancelled = stop
        self._listener = listener
        self._started = monotonic()
        self._patience = self._most = self._done = 0.0
        self._last_gain = float("inf"), 0

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        return float("inf") if self.seconds is None else max(0.0, self.seconds - self.elapsed)

    def until_settled(self, patience: float, most: float) -> None:
        """Ends when nothing worth waiting for has been gained for a while, or at the `most`."""
        self._patience, self._most = patience, most
        self.seconds = min(most, self.elapsed + 2.5 * patience)

    def hold_on(self, most: float) -> None:
        """Puts off settling a little longer, up to the `most` seconds in all."""
        if self._patience and self.seconds is not None:
            self.seconds = max(self.seconds, min(most, self.elapsed + 1))

    def part(self, share: float) -> "Watch":
        """For a piece of work that may take only so much of the time that is left."""
        return Watch(None if self.seconds is None else self.remaining * share, self.cancelled)

    def over(self) -> bool:
        return self.remaining <= 0 or self.cancelled()

    def report(self, done: float, score: float, open_seats: int) -> None:
        last_score, last_open = self._last_gain
        if self._patience and (open_seats < last_open or score < last_score * (1 - _WORTH_A_WAIT)):
            self._last_gain = score, open_seats
            until = max(1.5 * self._patience, self.elapsed) + self._patience
            self.seconds = max(self.seconds or 0, min(self._most, until))
        by_clock = self.elapsed / self.seconds if self.seconds else 0
        self._done = min(1.0, max(done, by_clock, self._done))
        progress = Progress(self.elapsed, self._done, score, open_seats)
        if not self.history or (self.history[-1].score, self.history[-1].open_seats) != (
            score,
            open_seats,
        ):
            self.history.append(progress)
        if self._listener:
            self._listener(progress)
