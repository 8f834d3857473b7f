"""What is paid besides exams."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from proctor_local.domain.availability import Window
from proctor_local.domain.ids import new_id
from proctor_local.domain.records import Payee
from proctor_local.domain.wording.style import day_and_clock


@dataclass(frozen=True)
class OtherWork:
    """Training, a briefing or marking. It has no seats and no report time."""

    name: str
    window: Window
    place: str = ""
    people: tuple[str, ...] = ()
    hourly: Decimal | None = None
    """None for the regular rate."""
    id: str = field(default_factory=new_id)

    @property
    def start(self) -> datetime:
        return self.window.start

    @property
    def day(self) -> date:
        return self.start.date()

    def __str__(self) -> str:
        return f"{self.name} on {day_and_clock(self.start)}"


@dataclass(frozen=True)
class StatedSum:
    payee: Payee
    day: date
    amount: Decimal
    reason: str
    id: str = field(default_factory=new_id)
