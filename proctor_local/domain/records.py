"""What happened, as opposed to what is planned.

Each record carries its own names and times, so that it outlives the exam or person it is about.
"""

from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from proctor_local.domain.availability import Window
from proctor_local.domain.people import Person
from proctor_local.domain.posts import Role
from proctor_local.domain.report_time import ReportTime


class PayKind(StrEnum):
    REGULAR = "regular"
    HEAD = "head"
    SAE = "sae"

    @classmethod
    def of(cls, role: Role) -> "PayKind":
        return cls.REGULAR if role is Role.FLOAT else cls(role.value)

    @property
    def label(self) -> str:
        return Role(self.value).label


@dataclass(frozen=True)
class Rate:
    kind: PayKind
    starts: date
    hourly: Decimal


@dataclass(frozen=True)
class Payee:
    id: str
    staff_id: str
    name: str


@dataclass(frozen=True)
class Attendance:
    """A shift that did not go as planned, or whose exam or proctor has since been deleted."""

    payee: Payee
    post_id: str
    exam: Window
    place: str
    role: Role
    absent: bool = False
    actual: Window | None = None
    """None if it was worked as planned."""


@dataclass(frozen=True)
class PayLine:
    """One person's pay at one rate in one week."""

    payee: Payee
    kind: PayKind
    hourly: Decimal | None
    """None if no rate is set, and then there is no amount either."""
    shifts: int
    minutes: int
    amount: Decimal | None
    adjusts: date | None = None
    """For a correction, the first day of the closed week that it corrects."""


@dataclass(frozen=True)
class ClosedWeek:
    first: date
    last: date
    closed_at: datetime
    report_time: ReportTime
    min_paid_minutes: int
    lines: tuple[PayLine, ...]


@dataclass(frozen=True)
class Notice:
    """A shift as a letter gives it."""

    post_id: str
    report: datetime
    start: datetime
    end: datetime
    building: str
    room: str
    role: Role

    @property
    def place(self) -> str:
        return f"{self.building} {self.room}".strip()


@dataclass(frozen=True)
class SentLetter:
    """What a person was last told."""

    person: Person
    staff_id: str
    sent_at: datetime
    edition: int
    notices: tuple[Notice, ...]
