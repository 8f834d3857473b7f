"""Following a search, and telling it when to stop."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic

Stop = Callable[[], bool]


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

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        return float("inf") if self.seconds is None else max(0.0, self.seconds - self.elapsed)

    def over(self) -> bool:
        return self.remaining <= 0 or self.cancelled()

    def report(self, done: float, score: float, open_seats: int) -> None:
        by_clock = self.elapsed / self.seconds if self.seconds else 0
        progress = Progress(self.elapsed, min(1.0, max(done, by_clock)), score, open_seats)
        if not self.history or (self.history[-1].score, self.history[-1].open_seats) != (
            score,
            open_seats,
        ):
            self.history.append(progress)
        if self._listener:
            self._listener(progress)
