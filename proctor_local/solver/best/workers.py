"""The two threads that make a generation's schedules, and the count of their work."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from proctor_local.solver.stopping import Watch

Outcome = TypeVar("Outcome")

WORKERS = 2
"""The number is fixed, so that the schedule doesn't depend on the PC's cores."""
_REPORT_SECONDS = 0.1
"""How often the search reports its progress and looks for a stop while the workers are busy."""


class Workers:
    """Runs tasks side by side, in rounds. Nothing depends on which task of a round ends first."""

    def __init__(self, watch: Watch, while_waiting: Callable[[], None]) -> None:
        self._watch = watch
        self._while_waiting = while_waiting
        self._threads = ThreadPoolExecutor(WORKERS, "solver")
        self._work_of_past_rounds = 0.0
        self.watches = [watch.part(1) for _ in range(WORKERS)]
        """By place in a round: the watch on which the task in that place must count its work."""

    @property
    def work(self) -> float:
        """The work so far. A round counts for as much as its longest task, as its time does."""
        return self._work_of_past_rounds + max(watch.work for watch in self.watches)

    def run(self, tasks: Sequence[Callable[[], Outcome]]) -> list[Outcome | None]:
        """The outcomes of one round's tasks, in order. A task that a stop cut short gives None."""
        if self._watch.over():
            return [None] * len(tasks)
        futures = [self._threads.submit(task) for task in tasks]
        while wait(futures, timeout=_REPORT_SECONDS).not_done and not self._watch.over():
            self._while_waiting()
        self._work_of_past_rounds = self.work
        for watch in self.watches:
            watch.work = 0
        return [future.result() if future.done() else None for future in futures]

    def close(self) -> None:
        """Lets the threads end, without waiting for a task that was left behind by a stop."""
        self._threads.shutdown(wait=False, cancel_futures=True)
