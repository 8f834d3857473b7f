from dataclasses import KW_ONLY, dataclass, replace
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from functools import cached_property
from math import ceil

from proctor_local.domain.availability import Window
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.pay_rules import PayRule
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Post
from proctor_local.domain.records import Rate
from proctor_local.domain.report_time import FormerReportTime, ReportTime
from proctor_local.domain.wording.style import PLAIN, Style

# The largest values that a page or a file may set.
MOST_REPORT_MINUTES = 180
MOST_REST_HOURS = 48
MOST_TRAVEL_MINUTES = 720
HEAVIEST_WEIGHT = 1000


class Preset(StrEnum):
    RECOMMENDED = "recommended"
    CLASSIC = "classic"


class DayPart(StrEnum):
    MORNING = "morning"
    AFTERNOON = "afternoon"
    EVENING = "evening"


@dataclass(frozen=True)
class ByClass:
    """A number for each class of part-timer."""

    veteran: float
    experienced: float
    rookie: float

    def __getitem__(self, proctor_class: ProctorClass) -> float:
        return float(getattr(self, proctor_class.value))


_SPREAD = ByClass(5, 5, 5)


@dataclass(frozen=True)
class Weights:
    open_seat: float = 10
    three_shift_day: ByClass = ByClass(9, 9, 9)
    split: ByClass = ByClass(6, 5, 3)
    two_hour: ByClass = ByClass(5, 4, 2)
    evening_morning: ByClass = ByClass(5, 4, 3)
    split_spread: ByClass = _SPREAD
    two_hour_spread: ByClass = _SPREAD
    evening_morning_spread: ByClass = _SPREAD
    shifts_spread: ByClass = _SPREAD
    idle_full_timer: float = 5
    seniority: ByClass = ByClass(1.2, 1.0, 0.8)
    _: KW_ONLY
    trip: float | None = None
    """None, which costs nothing, in a term that has never stated it."""


USUAL_TRIP = 3.0


class Paper(StrEnum):
    LETTER = "letter"
    A4 = "a4"


@dataclass(frozen=True)
class Office:
    """Who the letters are from."""

    institution: str = ""
    address: str = ""
    phone: str = ""
    email: str = ""
    message: str = (
        "Here are your shifts. Please be in your room by the report time, "
        "and tell us as early as you can if you can't come."
    )
    window_on_right: bool = False


@dataclass(frozen=True)
class Settings:
    preset: Preset = Preset.RECOMMENDED
    weights: Weights = Weights()
    report_minutes: int = 30
    former_report_times: tuple[FormerReportTime, ...] = ()
    afternoon_starts: time = time(12)
    evening_starts: time = time(17)
    students_per_proctor: int = 50
    min_seats_per_room: int = 1
    assumed_seats: int = 2
    """For a room with no student count."""
    unanswered_are_free: bool = True
    office: Office = Office()
    paper: Paper = Paper.LETTER
    style: Style = PLAIN
    rates: tuple[Rate, ...] = ()
    min_paid_minutes: int = 0
    week_starts: int = 0
    """0 is Monday."""
    _: KW_ONLY
    pay_rules: tuple[PayRule, ...] = ()
    rest_hours: float = 0
    travel_minutes: int = 0
    need_rules: tuple[NeedRule, ...] = ()
    tried_out_until: datetime | None = None
    """Exams up to then were only tried out: `datetime.min` in a real term, None until asked."""

    def for_a_term_started_here(self) -> "Settings":
        """These settings with the usual weight for a trip, unless they state a weight."""
        trip = USUAL_TRIP if self.weights.trip is None else self.weights.trip
        return replace(self, weights=replace(self.weights, trip=trip))

    def day_part(self, start: datetime) -> DayPart:
        if start.time() < self.afternoon_starts:
            return DayPart.MORNING
        return DayPart.AFTERNOON if start.time() < self.evening_starts else DayPart.EVENING

    @cached_property
    def report_time(self) -> ReportTime:
        return ReportTime(self.report_minutes, self.former_report_times)

    def with_report_minutes(self, minutes: int, *, after: datetime | None) -> "Settings":
        """For the exams that start `after` some moment, or else for all."""
        if after is None:
            return replace(self, report_minutes=minutes, former_report_times=())
        if minutes == self.report_minutes:
            return self
        former = (*self.former_report_times, FormerReportTime(after, self.report_minutes))
        return replace(self, report_minutes=minutes, former_report_times=former)

    def on_duty(self, post: Post) -> Window:
        """From the report time to the end of the exam."""
        return Window(self.report_time.before(post.start), post.end)

    def week_of(self, day: date) -> date:
        """Its first day."""
        return day - timedelta(days=(day.weekday() - self.week_starts) % 7)

    def seats_for(self, students: int) -> int:
        return max(self.min_seats_per_room, ceil(students / self.students_per_proctor))
