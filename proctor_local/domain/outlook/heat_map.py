from datetime import datetime
from typing import NamedTuple


class Heat(NamedTuple):
    period: datetime
    needed: int
    free: int
    open: int

    def level(self, scheduled: bool) -> str:
        if self.free < self.needed or (scheduled and self.open):
            return "short"
        return "tight" if self.free < 1.15 * self.needed else "fine"
