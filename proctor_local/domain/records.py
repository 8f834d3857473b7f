"""What happened, as opposed to what is planned.

Each record carries its own names and times, so that it outlives the exam or person it is about.
"""

from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum

from proctor_local.domain.availability import Window
from proctor_local.domain.pay_rules import PayRule
from proctor_local.domain.people import Person, ProctorClass
from proctor_local.domain.posts import Role
from proctor_local.domain.report_time import ReportTime


class PayKind(StrEnum):
    REGULAR = "regular"
    HEAD = "head"
    SAE = "sae"

    @classmethod
    def of(cls, role: Role) -> "PayKind":
        return _KINDS[role]

    @property
    def label(self) -> str:
        return Role(self.value).label


_KINDS = {role: PayKind.REGULAR if role is Role.FLOAT else PayKind(role.value) for role in Role}


@dataclass(frozen=True)
class Rate:
    kind: PayKind
    starts: date
    hourly: Decimal
    _: KW_ONLY
    any_role: bool = False
    proctor_class: ProctorClass | None = None
    person_id: str = ""
    back_pay: bool = True
    """Whether it reaches the periods that were closed before it was set."""

    @property
    def case(self) -> tuple[object, ...]:
        return self.person_id, self.proctor_class, None if self.any_role else self.kind


@dataclass(frozen=True)
class Payee:
    id: str
    staff_id: str
    name: str


@dataclass(frozen=True)
class Attendance:
    """The record of a shift that has begun; or an absence or actual times entered ahead."""

    payee: Payee
    post_id: str
    exam: Window
    place: str
    role: Role
    absent: bool = False
    actual: Window | None = None
    """None if it was worked as planned."""
    _: KW_ONLY
    report: datetime | None = None
    """Set when the shift begins. From then on the record no longer follows the plan."""
    proctor_class: ProctorClass | None = field(default=None, compare=False)
    building: str = field(default="", compare=False)
    other_work: str = ""
    """Its name, if this is no exam."""
    hourly: Decimal | None = None
    """The other work's own rate."""

    @property
    def day(self) -> date:
        return self.exam.start.date()

    @property
    def what(self) -> str:
        return self.other_work or self.role.label


@dataclass(frozen=True)
class PayLine:
    """One person's pay for one kind of time at one rate, in one period."""

    payee: Payee
    kind: PayKind
    hourly: Decimal | None
    """None for a line that isn't paid by the hour, or that lacks its rate and so its amount."""
    shifts: int
    minutes: int
    amount: Decimal | None
    adjusts: date | None = None
    """For a correction, the first day of the closed week that it corrects."""
    _: KW_ONLY
    made_by: str = ""
    """The kind of rule, or nothing for an exam's time at the plain rate."""
    name: str = ""
    why: str = field(default="", compare=False)
    """The rule in words; for a correction, what changed."""

    @property
    def label(self) -> str:
        return self.name or self.kind.label


@dataclass(frozen=True)
class PaidShift:
    """A row of a timesheet."""

    payee_id: str
    period: date
    """The first day of the period that it was worked in."""
    day: date
    window: Window
    minutes: int
    """Less any that another shift was paid for."""
    place: str
    what: str


@dataclass(frozen=True)
class ClosedPayPeriod:
    """A pay period, of whatever length, with the rules that it was paid by."""

    first: date
    last: date
    closed_at: datetime
    report_time: ReportTime
    min_paid_minutes: int
    lines: tuple[PayLine, ...]
    _: KW_ONLY
    rates: tuple[Rate, ...] = ()
    rules: tuple[PayRule, ...] = ()
    week_starts: int = field(default=0, compare=False)
    shifts: tuple[PaidShift, ...] | None = field(default=None, compare=False)
    """Its own, and those behind its corrections. None if it was closed in format 1."""

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last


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
    _: KW_ONLY
    other_work: str = ""

    @property
    def what(self) -> str:
        return self.other_work or self.role.label

    @property
    def place(self) -> str:
        return f"{self.building} {self.room}".strip()


@dataclass(frozen=True)
class SentLetter:
    """What a person was last told, or what was last printed for them."""

    person: Person
    staff_id: str
    sent_at: datetime
    edition: int
    notices: tuple[Notice, ...]
    _: KW_ONLY
    withdrawn: tuple[Notice, ...] = field(default=(), compare=False)
    """The shifts of earlier letters that this one no longer has."""
    waiting: bool = False
    """Printed, and not yet marked as sent."""
