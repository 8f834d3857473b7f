"""Posts, which are the places to staff, with their exams, their rooms and the shifts at them."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, datetime, timedelta
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from proctor_local.domain.availability import Window
from proctor_local.domain.ids import new_id
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.wording.style import day_and_clock
from proctor_local.domain.wording.text import counted, listed, squash

TWO_HOUR_MINUTES = 120
"""A post of this length or less counts as a "two-hour exam", which the score penalises."""
MOST_SEATS = 500
"""The most seats that a page or a file may give one post."""
Place = tuple[str, str]
"""A building and a room, as the office writes them."""


class Role(StrEnum):
    """The job that the proctors at a post do."""

    HEAD = "head"
    """Leads a building."""
    REGULAR = "regular"
    SAE = "sae"
    """Proctors a special arrangement exam, such as one with extra time."""
    FLOAT = "float"
    """Is on standby."""

    @property
    def label(self) -> str:
        """The role's name as a heading, such as "Head"."""
        return "SAE" if self is Role.SAE else self.value.capitalize()

    @property
    def word(self) -> str:
        """The role's name inside a sentence, such as "head"."""
        return "SAE" if self is Role.SAE else self.value


class SeatBasis(StrEnum):
    """Where a post's number of seats came from."""

    STATED = "stated"
    """The timetable gave the number of proctors."""
    ENROLMENT = "enrolment"
    """The number was worked out from the count of students."""
    ASSUMED = "assumed"
    """There was no count of students, so the number is `Settings.assumed_seats`."""
    BY_HAND = "by-hand"
    """The office entered the number in the app."""

    @property
    def suggested(self) -> bool:
        """Whether the program chose the number of seats, and not the office."""
        return self in (SeatBasis.ENROLMENT, SeatBasis.ASSUMED)


class Origin(StrEnum):
    """What keeps a post in its term. A revised timetable cancels only `TIMETABLE` posts."""

    TIMETABLE = "timetable"
    BY_HAND = "by-hand"
    """The office added or kept the post, or it came from a list of special arrangements."""
    RULE = "rule"
    """A `PostRule` added the post."""


@dataclass(frozen=True)
class Exam:
    """One of the exams written at a post."""

    course: str
    minutes: int
    students: int | None = None
    """How many students write the exam at this post, or None if that isn't known."""
    _: KW_ONLY
    department: str = ""
    extra_time: tuple[tuple[float, int], ...] = ()
    """For a special arrangement exam that came from a list, its students' allowances of time.

    Each allowance is a factor on the main exam's length, and a number of minutes to add. They are
    kept so that this exam's length can follow a change to the main exam's.
    """
    needs: tuple[str, ...] = ()
    """Those of the post's needs that belong to this exam, and move with it to another post."""


class PlaceKey(NamedTuple):
    """A building and a room, written so that case and spacing make no difference."""

    building: str
    room: str

    def is_within(self, building: str, rooms: Sequence[str] = ()) -> bool:
        """Whether the place is in the building ("" for any) and, if any are given, in the rooms."""
        if squash(building) not in ("", self.building):
            return False
        return not rooms or self.room in map(squash, rooms)


class PostKey(NamedTuple):
    """What makes two rows, in any file, the same post. Case and spacing make no difference."""

    start: datetime
    building: str
    room: str
    role: Role

    @property
    def place(self) -> PlaceKey:
        return PlaceKey(self.building, self.room)


def name_of_place(building: str, room: str) -> str:
    """A building and a room as one name, such as "Gym North". Either may be empty.

    A room that is called the same as its building has that name once.
    """
    if room == building:
        return building
    return f"{building} {room}".strip()


def name_of_area(building: str, rooms: Sequence[str]) -> str:
    """A building, or some of its rooms, in words such as "Gym" and "Gym 1 or Gym 2"."""
    if not rooms:
        return building
    return listed((name_of_place(building, room) for room in rooms), len(rooms), "or")


def post_key(start: datetime, building: str, room: str, role: Role) -> PostKey:
    """The key of the post with this start, place and role, however the place is written."""
    return PostKey(start, squash(building), squash(room), role)


@dataclass(frozen=True)
class Post:
    """A place to staff in one period: a building and a room, a role, a length and some seats.

    A period is a date and a start time. Exams that share a room and a start make one post.
    """

    start: datetime
    """When the exams begin, in local time without a time zone. Proctors report earlier."""
    minutes: int
    building: str
    room: str = ""
    """May be empty, as for the head of a building."""
    seats: int = 1
    """How many proctors the post needs."""
    role: Role = Role.REGULAR
    min_class: ProctorClass | None = None
    """The least senior class that may work here, or None if every class may."""
    seat_basis: SeatBasis = SeatBasis.STATED
    exams: tuple[Exam, ...] = ()
    origin: Origin = Origin.TIMETABLE
    id: str = field(default_factory=new_id)
    _: KW_ONLY
    site: str = ""
    """The campus, if the post states it. `Term.site_of` falls back on the building's campus."""
    needs: tuple[str, ...] = ()
    """Tags or classes of proctor. Each keeps one of the post's seats for someone who has it.

    `Term.kept_seats` has these, and also the needs that come from the office's rules.
    """

    @cached_property
    def window(self) -> Window:
        """The time from the post's start to its end, without the report time."""
        return Window(self.start, self.start + timedelta(minutes=self.minutes))

    @cached_property
    def end(self) -> datetime:
        return self.window.end

    @cached_property
    def day(self) -> date:
        """The date on which the post starts."""
        return self.start.date()

    @property
    def two_hour(self) -> bool:
        """Whether the post lasts two hours or less."""
        return self.minutes <= TWO_HOUR_MINUTES

    @cached_property
    def key(self) -> PostKey:
        """The start, place and role, by which a row of a file is matched with this post."""
        return post_key(self.start, self.building, self.room, self.role)

    @cached_property
    def place(self) -> str:
        """The building and the room as one name, such as "Gym 101"."""
        return name_of_place(self.building, self.room)

    @property
    def courses(self) -> tuple[str, ...]:
        """The courses of the post's exams, in order and without repeats."""
        return tuple(dict.fromkeys(exam.course for exam in self.exams if exam.course))

    @property
    def students(self) -> int | None:
        """The sum of the exams' known counts of students, or None if no count is known."""
        counts = [exam.students for exam in self.exams if exam.students is not None]
        return sum(counts) if counts else None

    @property
    def is_for_the_building(self) -> bool:
        """Whether the post serves a whole building, as a head's does, and no one room."""
        if self.room or self.exams:
            return False
        return self.origin is Origin.RULE or self.role in (Role.HEAD, Role.FLOAT)

    def is_within(self, building: str, rooms: Sequence[str] = ()) -> bool:
        """Whether the post is in the building ("" for any) and, if any are given, in the rooms."""
        return self.key.place.is_within(building, rooms)

    def __str__(self) -> str:
        role = "" if self.role is Role.REGULAR else f" ({self.role.label})"
        return f"{self.place}{role} on {day_and_clock(self.start)}"


@dataclass(frozen=True)
class Room:
    """What the office has said about a room, or about a whole building if `room` is empty."""

    building: str
    room: str = ""
    min_class: ProctorClass | None = None
    """The least senior class that may work here, or None if every class may."""
    former_names: tuple[Place, ...] = ()
    """The room's earlier names, so that a timetable which still uses one finds the room."""
    _: KW_ONLY
    site: str = ""
    """The campus. Only a whole building has a site."""
    former_buildings: tuple[str, ...] = ()
    """For a whole building, the buildings whose rooms were all put in it beside other rooms."""

    @property
    def key(self) -> PlaceKey:
        return PlaceKey(squash(self.building), squash(self.room))

    def __str__(self) -> str:
        return name_of_place(self.building, self.room)


@dataclass(frozen=True)
class PostRule:
    """The office's rule that a building gets a post, such as a head, whenever it is used."""

    role: Role
    building: str = ""
    """The building in which the rule holds, or "" for every building."""
    seats: int = 1
    id: str = field(default_factory=new_id)
    _: KW_ONLY
    rooms: tuple[str, ...] = ()
    """If any, the only rooms whose use counts. They brought the rule from another building."""

    def __str__(self) -> str:
        people = counted(self.seats, f"{self.role.word} proctor")
        where = name_of_area(self.building, self.rooms) or "every building"
        return f"{people} in {where} whenever it is used"


@dataclass(frozen=True)
class Shift:
    """A proctor in one seat of a post."""

    proctor_id: str
    post_id: str
    locked: bool = False
    """Whether the solver must leave the shift alone."""
    overridden: bool = False
    """Whether the office made the shift by hand in spite of a warning that it breaks a rule."""
