"""What happened, as opposed to what is planned: work done, pay closed and letters sent.

Each record carries its own names and times, so that it outlives the exam or person it is about.
The names and order of these classes' fields are part of the file format.
"""

from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.pay_rules import PayRule
from proctor_local.domain.people import Person, ProctorClass
from proctor_local.domain.posts import Role, name_of_place
from proctor_local.domain.report_time import ReportTime


class PayKind(StrEnum):
    """The roles that can have an hourly rate of their own."""

    REGULAR = "regular"
    HEAD = "head"
    SAE = "sae"

    @classmethod
    def of(cls, role: Role) -> "PayKind":
        """The kind of rate that pays for a role. A float is paid as a regular proctor."""
        return _PAY_KINDS[role]

    @property
    def label(self) -> str:
        return Role(self.value).label


_PAY_KINDS = {
    Role.HEAD: PayKind.HEAD,
    Role.REGULAR: PayKind.REGULAR,
    Role.SAE: PayKind.SAE,
    Role.FLOAT: PayKind.REGULAR,
}


class RateKey(NamedTuple):
    """Whom and which role a rate is for, and from when. A term has one rate for each key."""

    person_id: str
    proctor_class: ProctorClass | None
    kind: PayKind | None
    starts: date


@dataclass(frozen=True)
class Rate:
    """An hourly rate from a date. It is for everyone, unless it names a class or a person."""

    kind: PayKind
    starts: date
    hourly: Decimal
    _: KW_ONLY
    any_role: bool = False
    """Whether the rate is for every role, in which case `kind` is ignored."""
    proctor_class: ProctorClass | None = None
    person_id: str = ""
    back_pay: bool = True
    """Whether the rate also applies to the pay periods that were closed before it was set."""
    awaits_answer: bool = False
    """Whether the office has yet to say if there is back pay. Until it does, there is none."""
    overrules: tuple[RateKey, ...] = ()
    """Removed rates that closed pay periods keep, and in whose place this rate gives back pay."""
    also_for: tuple[str, ...] = ()
    """The ids of the records that had been merged into the person when the rate was set."""

    @property
    def key(self) -> RateKey:
        return RateKey(*self.case, self.starts)

    @property
    def case(self) -> tuple[str, ProctorClass | None, PayKind | None]:
        """The person, class and role that the rate is for.

        Of two rates for the same case, the one with the later date takes over from the other.
        """
        kind = None if self.any_role else self.kind
        return self.person_id, self.proctor_class, kind


@dataclass(frozen=True)
class Payee:
    """Someone who is paid, and who may since have been deleted from the term."""

    id: str
    """The id of their `Person`."""
    staff_id: str
    """The office's own id for them."""
    name: str


class OwnEnds(StrEnum):
    """Which ends of a person's time at a duty were stated for that person."""

    START = "start"
    END = "end"
    BOTH = "both"


@dataclass(frozen=True)
class Attendance:
    """An attendance record: one person's part in one exam, or in one item of other work.

    A term stores an attendance record for each shift that has begun, and for an absence or actual
    times that were entered ahead. The register makes unstored ones for the rest of the plan.
    """

    payee: Payee
    post_id: str
    """The id of the post, or of the other work."""
    exam: Window
    """A window of time: the scheduled start and end of the exam, or of the other work."""
    place: str
    role: Role
    absent: bool = False
    actual: Window | None = None
    """The times that were entered for this person, if any. See `own_ends`."""
    _: KW_ONLY
    report: datetime | None = None
    """When the person had to arrive, or None if the shift hasn't been recorded as begun.

    Once this is set, changes to the plan no longer change the record's times or role.
    """
    proctor_class: ProctorClass | None = field(default=None, compare=False)
    """The person's class at the time, on which their rate may depend."""
    building: str = field(default="", compare=False)
    other_work: str = ""
    """The name of the other work, or "" for an exam."""
    hourly: Decimal | None = None
    """The other work's own rate, if it has one."""
    own_ends: OwnEnds | None = None
    """The ends of `actual` that count. The other end follows the room and the rules.

    None if that wasn't said, as in formats 1 and 2 of the data file. Both ends then count.
    """
    worked_as: str = ""
    """The id of the record under which the work was done, if that has been merged into `payee`.

    The work keeps that record's rates.
    """

    @property
    def day(self) -> date:
        return self.exam.start.date()

    @property
    def own_start(self) -> datetime | None:
        """When the person started, if that was stated for them."""
        if self.actual is None or self.own_ends is OwnEnds.END:
            return None
        return self.actual.start

    @property
    def own_end(self) -> datetime | None:
        """When the person stopped, if that was stated for them."""
        if self.actual is None or self.own_ends is OwnEnds.START:
            return None
        return self.actual.end

    def with_times_of(self, other: "Attendance") -> "Attendance":
        """This record with the start and end that `other` states for its person, if any."""
        return replace(self, actual=other.actual, own_ends=other.own_ends)

    @property
    def what(self) -> str:
        """The work in words: the name of the other work, or else the role."""
        return self.other_work or self.role.label


@dataclass(frozen=True)
class Overrun:
    """The office's statement that the exams in a post's room went on past their planned end."""

    post_id: str
    start: datetime
    """The post's start. The statement doesn't follow a post that is put off to another time."""
    until: datetime


@dataclass(frozen=True)
class PayLine:
    """One person's pay for one kind of time at one rate, in one pay period.

    In an adjustment, `shifts`, `minutes` and `amount` are differences, and may be negative.
    """

    payee: Payee
    kind: PayKind
    """The role that is paid for. Lines of rules and sums say `REGULAR`, unless they lack a rate."""
    hourly: Decimal | None
    """None for a line that isn't paid by the hour, or that lacks its rate."""
    shifts: int
    """How many shifts begin on this line. A shift that is spread over several counts once."""
    minutes: int
    amount: Decimal | None
    """None for a line that lacks its rate."""
    adjusts: date | None = None
    """For an adjustment, the first day of the closed pay period that it corrects."""
    _: KW_ONLY
    made_by: str = ""
    """A `RuleKind`, or one of `EXAM_TIME` (""), `OTHER_WORK` and `STATED_SUM` in `pay.lines`."""
    name: str = ""
    """The name of the rule's line or of the other work, or the reason for a stated sum."""
    why: str = field(default="", compare=False)
    """The rule or rate in words. For an adjustment, what changed."""

    @property
    def label(self) -> str:
        return self.name or self.kind.label


@dataclass(frozen=True)
class PaidShift:
    """A row of a timesheet: a shift or an item of other work, with the time that was worked."""

    payee_id: str
    period: date
    """The first day of the pay period in which the shift was worked."""
    day: date
    window: Window
    minutes: int
    """The length of `window`, less any minutes that an overlapping shift was paid for."""
    place: str
    what: str
    """The work in words: the name of the other work, or else the role."""


@dataclass(frozen=True)
class ClosedPayPeriod:
    """A pay period as it was handed to HR, with the rates, rules and settings that it was paid by.

    A term keeps these in `closed_weeks`, whether they last a week, a fortnight or a month.
    """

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
    """The first day of the week in which hours count towards overtime. 0 is Monday."""
    shifts: tuple[PaidShift, ...] | None = field(default=None, compare=False)
    """The pay period's own shifts, and the earlier shifts behind the adjustments that it paid.

    None if it was closed in format 1 of the data file, which kept neither shifts nor rates.
    """

    @property
    def closing_order(self) -> tuple[datetime, date]:
        """A sort key that puts pay periods in the order in which they were closed."""
        return self.closed_at, self.first

    def covers(self, day: date) -> bool:
        return self.first <= day <= self.last


@dataclass(frozen=True)
class Notice:
    """A shift, or an item of other work, as a letter states it."""

    post_id: str
    """The id of the post, or of the other work."""
    report: datetime
    start: datetime
    end: datetime
    building: str
    room: str
    role: Role
    _: KW_ONLY
    other_work: str = ""
    """The name of the other work, or "" for an exam."""
    event_id: str = field(default="", compare=False)
    """The id of its calendar event, or "" if that is made of `post_id` and the reader's id."""

    @property
    def what(self) -> str:
        """The work in words: the name of the other work, or else the role."""
        return self.other_work or self.role.label

    @property
    def place(self) -> str:
        return name_of_place(self.building, self.room)


@dataclass(frozen=True)
class SentLetter:
    """A letter that was sent (in `Term.sent`), or printed and perhaps not sent (`Term.printed`)."""

    person: Person
    staff_id: str
    sent_at: datetime
    """When the letter was printed or, if it went out some other way, marked as sent."""
    edition: int
    """0 for a person's first letter, and one more each time that a letter's shifts differ."""
    notices: tuple[Notice, ...]
    _: KW_ONLY
    withdrawn: tuple[Notice, ...] = field(default=(), compare=False)
    """The shifts that earlier letters had, and this letter doesn't."""
    waiting: bool = False
    """Whether the letter is printed, and not yet marked as sent or discarded."""
    also_for: tuple[str, ...] = ()
    """The ids of the duplicates that had been merged into the person when the letter was made."""
