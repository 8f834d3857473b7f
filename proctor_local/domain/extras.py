"""What is paid besides exams: other work, and fixed amounts, which are called stated sums."""

from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal

from proctor_local.domain.availability import Window
from proctor_local.domain.ids import new_id
from proctor_local.domain.records import Payee
from proctor_local.domain.wording.style import day_and_clock


@dataclass(frozen=True)
class OtherWork:
    """Paid work that is no exam, such as training or marking. It has no seats or report time."""

    name: str
    window: Window
    place: str = ""
    people: tuple[str, ...] = ()
    """The ids of the people who do the work."""
    hourly: Decimal | None = None
    """The work's own hourly rate, or None if each person is paid their regular rate."""
    id: str = field(default_factory=new_id)

    @property
    def start(self) -> datetime:
        return self.window.start

    @property
    def day(self) -> date:
        return self.start.date()

    @property
    def sort_key(self) -> tuple[object, ...]:
        """By time, name and place. The id is random, so it only parts work that is alike."""
        return self.window, self.name, self.place, self.hourly or 0, len(self.people), self.id

    def __str__(self) -> str:
        return f"{self.name} on {day_and_clock(self.start)}"


@dataclass(frozen=True)
class StatedSum:
    """A fixed amount for one person, such as travel money."""

    payee: Payee
    day: date
    """The sum is paid in the pay period that has this day."""
    amount: Decimal
    reason: str
    id: str = field(default_factory=new_id)

    @property
    def sort_key(self) -> tuple[object, ...]:
        """By day, person and reason. The id is random, so it only parts sums that are alike."""
        return self.day, self.payee.staff_id, self.reason, self.amount, self.id
