from dataclasses import KW_ONLY, dataclass, field, replace
from datetime import date, datetime
from enum import StrEnum

from proctor_local.domain.availability import NEVER, Availability
from proctor_local.domain.ids import new_id


class ProctorClass(StrEnum):
    """From least to most senior."""

    ROOKIE = "rookie"
    EXPERIENCED = "experienced"
    VETERAN = "veteran"
    FULL_TIME = "full-time"

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def label(self) -> str:
        return self.value.capitalize()


_RANKS = {name: rank for rank, name in enumerate(ProctorClass)}
PART_TIME_CLASSES = (ProctorClass.VETERAN, ProctorClass.EXPERIENCED, ProctorClass.ROOKIE)


@dataclass(frozen=True)
class Person:
    """What stays true of someone from term to term."""

    name: str
    email: str = ""
    phone: str = ""
    address: str = ""
    notes: str = ""
    id: str = field(default_factory=new_id)


@dataclass(frozen=True)
class Reply:
    """What someone said to their schedule, and the shifts that it had then."""

    confirmed: bool
    shifts: tuple[tuple[datetime, str], ...]


@dataclass(frozen=True)
class Proctor:
    """A person's part in one term."""

    person: Person
    staff_id: str
    """The office's own id, as in its files."""
    proctor_class: ProctorClass = ProctorClass.EXPERIENCED
    carpool: str = ""
    refused: tuple[str, ...] = ()
    """Each is `Building` or `Building/Room`."""
    head: bool = False
    sae: bool = False
    max_shifts: int | None = None
    availability: Availability | None = None
    """None until they answer."""
    left_on: date | None = None
    """The first day on which they no longer work here."""
    answered_by_hand: Availability = NEVER
    """The times whose yes or no was entered here, which a file doesn't overwrite unasked."""
    _: KW_ONLY
    max_hours_week: float | None = None
    apart: tuple[str, ...] = ()
    """The people, by id, with whom they never share a post."""
    tags: tuple[str, ...] = ()
    not_asked: Availability = NEVER
    """The days that came into the term after they answered. A shift there is to be confirmed."""
    reply: Reply | None = None
    other_records: tuple[str, ...] = ()
    """The ids of the people who turned out to be this one, too."""
    other_names: tuple[tuple[str, str], ...] = ()
    """The office's id and the name of each of those, which its files may go on using."""
    distinct_from: tuple[str, ...] = ()
    """The ids of people who look like this one, and aren't."""

    @property
    def id(self) -> str:
        return self.person.id

    @property
    def name(self) -> str:
        return self.person.name

    @property
    def part_time(self) -> bool:
        return self.proctor_class is not ProctorClass.FULL_TIME

    def for_a_new_term(self) -> "Proctor":
        unanswered = replace(self, availability=None, answered_by_hand=NEVER, not_asked=NEVER)
        return replace(unanswered, left_on=None, reply=None)
