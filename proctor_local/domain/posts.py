from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import counted, squash

TWO_HOUR_MINUTES = 120
MOST_SEATS = 500
Place = tuple[str, str]
"""A building and a room."""


class Role(StrEnum):
    HEAD = "head"
    REGULAR = "regular"
    SAE = "sae"
    FLOAT = "float"

    @property
    def label(self) -> str:
        return "SAE" if self is Role.SAE else self.value.capitalize()

    @property
    def word(self) -> str:
        """As it stands inside a sentence."""
        return "SAE" if self is Role.SAE else self.value


class SeatBasis(StrEnum):
    """Where a post's number of seats came from."""

    STATED = "stated"
    ENROLMENT = "enrolment"
    ASSUMED = "assumed"
    BY_HAND = "by-hand"

    @property
    def suggested(self) -> bool:
        return self in (SeatBasis.ENROLMENT, SeatBasis.ASSUMED)


class Origin(StrEnum):
    """A revised timetable cancels only the posts that a timetable brought."""

    TIMETABLE = "timetable"
    BY_HAND = "by-hand"
    RULE = "rule"


@dataclass(frozen=True)
class Exam:
    """One of the exams written at a post."""

    course: str
    minutes: int
    students: int | None = None
    _: KW_ONLY
    department: str = ""
    extra_time: tuple[tuple[float, int], ...] = ()
    """At an SAE post that follows its exam: each factor, and the minutes to add, that is in use."""
    needs: tuple[str, ...] = ()
    """The part of the post's needs that goes wherever this exam does."""


class PlaceKey(NamedTuple):
    """A building and a room, written so that case and spacing make no difference."""

    building: str
    room: str


class PostKey(NamedTuple):
    """What makes two rows, in any file, the same post. Case and spacing make no difference."""

    start: datetime
    building: str
    room: str
    role: Role

    @property
    def place(self) -> PlaceKey:
        return PlaceKey(self.building, self.room)


def post_key(start: datetime, building: str, room: str, role: Role) -> PostKey:
    return PostKey(start, squash(building), squash(room), role)


@dataclass(frozen=True)
class Post:
    """A place to staff in one period."""

    start: datetime
    minutes: int
    building: str
    room: str = ""
    seats: int = 1
    role: Role = Role.REGULAR
    min_class: ProctorClass | None = None
    seat_basis: SeatBasis = SeatBasis.STATED
    exams: tuple[Exam, ...] = ()
    origin: Origin = Origin.TIMETABLE
    id: str = field(default_factory=new_id)
    _: KW_ONLY
    site: str = ""
    needs: tuple[str, ...] = ()
    """As stated. `Term.site_of` and `Term.kept_seats` add what holds by building or by rule."""

    @cached_property
    def window(self) -> Window:
        return Window(self.start, self.start + timedelta(minutes=self.minutes))

    @cached_property
    def end(self) -> datetime:
        return self.window.end

    @cached_property
    def day(self) -> date:
        return self.start.date()

    @property
    def two_hour(self) -> bool:
        return self.minutes <= TWO_HOUR_MINUTES

    @cached_property
    def key(self) -> PostKey:
        return post_key(self.start, self.building, self.room, self.role)

    @cached_property
    def place(self) -> str:
        return f"{self.building} {self.room}".strip()

    @property
    def courses(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(exam.course for exam in self.exams if exam.course))

    @property
    def students(self) -> int | None:
        counts = [exam.students for exam in self.exams if exam.students is not None]
        return sum(counts) if counts else None

    def __str__(self) -> str:
        role = "" if self.role is Role.REGULAR else f" ({self.role.label})"
        return f"{self.place}{role} on {day_and_clock(self.start)}"


@dataclass(frozen=True)
class Room:
    """What the office has said about a room, or about a whole building if `room` is empty."""

    building: str
    room: str = ""
    min_class: ProctorClass | None = None
    former_names: tuple[Place, ...] = ()
    """So that a timetable which still uses an old name finds the room."""
    _: KW_ONLY
    site: str = ""
    """Of a building."""

    @property
    def key(self) -> PlaceKey:
        return PlaceKey(squash(self.building), squash(self.room))

    def __str__(self) -> str:
        return f"{self.building} {self.room}".strip()


@dataclass(frozen=True)
class PostRule:
    """A post to be added whenever a building is used; for every building if none is named."""

    role: Role
    building: str = ""
    seats: int = 1
    id: str = field(default_factory=new_id)

    def __str__(self) -> str:
        people = counted(self.seats, f"{self.role.word} proctor")
        return f"{people} in {self.building or 'every building'} whenever it is used"


@dataclass(frozen=True)
class Shift:
    """A proctor in a seat. The solver leaves locked shifts alone."""

    proctor_id: str
    post_id: str
    locked: bool = False
    overridden: bool = False
    """Made by hand in spite of a warning."""
