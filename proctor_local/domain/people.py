"""The people who proctor exams, and what a term knows about each of them."""

from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum

from proctor_local.domain.availability import NEVER, Availability, Offer
from proctor_local.domain.ids import new_id
from proctor_local.domain.statements import KeptStatements, Statements

# The largest limits that a page or a file may give a proctor.
LARGEST_SHIFT_LIMIT = 1000
HOURS_IN_A_WEEK = 7 * 24


class ProctorClass(StrEnum):
    """A proctor's seniority, from least to most senior. All but the last are part-timers."""

    ROOKIE = "rookie"
    EXPERIENCED = "experienced"
    VETERAN = "veteran"
    FULL_TIME = "full-time"

    @property
    def rank(self) -> int:
        """A number for comparing classes: 0 for a rookie, and higher for the more senior."""
        return _RANKS[self]

    @property
    def label(self) -> str:
        """The class's name as a heading, such as "Full-time"."""
        return self.value.capitalize()


_RANKS = {proctor_class: rank for rank, proctor_class in enumerate(ProctorClass)}
PART_TIME_CLASSES = (ProctorClass.VETERAN, ProctorClass.EXPERIENCED, ProctorClass.ROOKIE)
"""Most senior first, which is the order of the fields of `settings.ByClass`."""


@dataclass(frozen=True)
class Person:
    """Someone's name and contact details, which carry over from term to term."""

    name: str
    email: str = ""
    phone: str = ""
    address: str = ""
    notes: str = ""
    id: str = field(default_factory=new_id)


@dataclass(frozen=True)
class Reply:
    """A proctor's answer to the schedule that they were given."""

    confirmed: bool
    """True if the proctor confirmed the schedule, and False if they declined it."""
    shifts: tuple[tuple[datetime, str], ...]
    """The start and a description of each shift, and of other work, that was then still to come."""


@dataclass(frozen=True)
class Proctor:
    """A person as a member of one term's staff: what work they may do, and when."""

    person: Person
    staff_id: str
    """The id that the office uses in its own files. Shifts refer to `id` instead."""
    proctor_class: ProctorClass = ProctorClass.EXPERIENCED
    carpool: str = ""
    """The name of the proctor's carpool, if any. Its members work exactly the same periods."""
    refused: tuple[str, ...] = ()
    """The places where the proctor won't work, each written `Building` or `Building/Room`."""
    head: bool = False
    """Whether the proctor is qualified to lead a building."""
    sae: bool = False
    """Whether the proctor is qualified for special arrangement exams (SAE), as with extra time."""
    max_shifts: int | None = None
    """The most shifts in the whole term, or None for no limit."""
    availability: Availability | None = None
    """When the proctor is free, by the exams as they were at their last answer; None until then.

    An answer such as "the afternoon" follows the timetable, so ask `Term.offer` what is offered,
    and `Term.availability` when a shift can really be given. Windows that a program puts here take
    the place of all that the proctor said.
    """
    left_on: date | None = None
    """The first day on which the proctor no longer works here, if they have left or will."""
    answered_by_hand: Availability = NEVER
    """The times for which an answer was entered in the app, and not read from a file.

    An import doesn't overwrite the answers for these times without asking.
    """
    _: KW_ONLY
    max_hours_week: float | None = None
    """The most hours in one week, with report time and other work, or None for no limit."""
    apart: tuple[str, ...] = ()
    """The `id` of each proctor with whom this proctor never shares a post."""
    tags: tuple[str, ...] = ()
    """The office's own labels, such as "first aid", for which a post can keep a seat."""
    not_asked: Availability = NEVER
    """The time on exam days that were added after the proctor answered, until they answer for it.

    A shift that starts in this time has yet to be confirmed with the proctor.
    """
    reply: Reply | None = None
    """The proctor's answer to their schedule, or None if they have given none."""
    other_records: tuple[str, ...] = ()
    """The `id` of each duplicate of this proctor that has been merged into them."""
    other_names: tuple[tuple[str, str], ...] = ()
    """The staff id and the name of each merged duplicate, which files may go on using."""
    distinct_from: tuple[str, ...] = ()
    """The `id` of each proctor who looks like a duplicate of this proctor, but isn't."""
    if_needed: Availability = NEVER
    """The part of `availability` that the proctor offered only if needed."""
    kept_statements: KeptStatements | None = None
    """What `availability` was taken from, or None if the proctor stated nothing but clock hours."""

    def __post_init__(self) -> None:
        kept = self.kept_statements
        if kept and kept.windows != (self.availability, self.if_needed):
            object.__setattr__(self, "kept_statements", None)

    @property
    def id(self) -> str:
        """The person's id, by which shifts and the term's look-ups refer to the proctor."""
        return self.person.id

    @property
    def name(self) -> str:
        return self.person.name

    @property
    def part_time(self) -> bool:
        return self.proctor_class is not ProctorClass.FULL_TIME

    @property
    def statements(self) -> Statements:
        """All that the proctor has said about when they are free, sick calls included."""
        if self.kept_statements:
            return self.kept_statements.statements
        offer = Offer(self.availability or NEVER, self.if_needed)
        return Statements.of_hours(offer, self.answered_by_hand)

    def with_statements(self, statements: Statements, windows: Offer) -> "Proctor":
        """This proctor with other statements, which at present come to these windows."""
        kept = KeptStatements.of(statements, windows) if statements.has_slots else None
        return replace(
            self, availability=windows.free, if_needed=windows.if_needed, kept_statements=kept
        )

    def for_a_new_term(self) -> "Proctor":
        """This proctor without what holds for one term only: availability, leaving and reply."""
        return replace(
            self,
            availability=None,
            answered_by_hand=NEVER,
            not_asked=NEVER,
            if_needed=NEVER,
            left_on=None,
            reply=None,
        )
