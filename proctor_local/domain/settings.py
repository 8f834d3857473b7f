"""What the office can set for a term: the score's weights, limits, pay, and how letters look."""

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

USUAL_TRIP = 3.0
"""The value of `Weights.trip` in a term that is started in the app."""


def first_day_of_week(day: date, week_starts: int) -> date:
    """The first day of the week that contains `day`, if weeks start on this weekday (0: Monday)."""
    days_into_week = (day.weekday() - week_starts) % 7
    return day - timedelta(days=days_into_week)


class Preset(StrEnum):
    """Which definition of a good schedule the solver and the score follow."""

    RECOMMENDED = "recommended"
    """Fill seats first, and only then lower the penalties.

    A part-timer works at most two shifts a day, and their number of shifts is compared with their
    fair share. Idle full-timers and trips are penalised too.
    """
    CLASSIC = "classic"
    """Lower the sum of the penalties in Awad and Chinneck's paper, open seats among them."""


class DayPart(StrEnum):
    """The part of the day in which an exam starts. `Settings` has the boundaries."""

    MORNING = "morning"
    AFTERNOON = "afternoon"
    EVENING = "evening"


@dataclass(frozen=True)
class ByClass:
    """A number for each class of part-timer, which can also be looked up by `ProctorClass`."""

    veteran: float
    experienced: float
    rookie: float

    def __getitem__(self, proctor_class: ProctorClass) -> float:
        return float(getattr(self, proctor_class.value))


_PAPER_SPREAD_WEIGHT = ByClass(5, 5, 5)


@dataclass(frozen=True)
class Weights:
    """The penalty points that each flaw of a schedule costs.

    A weight that ends in `_spread` is the cost of unfairness. It multiplies a measure of how
    unevenly something is shared among the part-timers of one class.
    """

    open_seat: float = 10
    three_shift_day: ByClass = ByClass(9, 9, 9)
    """For each day on which a part-timer has three shifts or more."""
    split: ByClass = ByClass(6, 5, 3)
    """For each day on which a part-timer works both a morning and an evening."""
    two_hour: ByClass = ByClass(5, 4, 2)
    """For each shift of a part-timer at an exam of two hours or less."""
    evening_morning: ByClass = ByClass(5, 4, 3)
    """For each evening that a part-timer works before working the next morning."""
    split_spread: ByClass = _PAPER_SPREAD_WEIGHT
    two_hour_spread: ByClass = _PAPER_SPREAD_WEIGHT
    evening_morning_spread: ByClass = _PAPER_SPREAD_WEIGHT
    shifts_spread: ByClass = _PAPER_SPREAD_WEIGHT
    idle_full_timer: float = 5
    """For each period in which a full-timer could hold a post and is not in an exam."""
    seniority: ByClass = ByClass(1.2, 1.0, 0.8)
    """Not a penalty, but the factor by which each class's fair share of shifts is scaled."""
    _: KW_ONLY
    trip: float | None = None
    """For each day on which a part-timer comes in. None means never set, and counts as 0."""
    if_needed: float = 8
    """For each shift in a time that its proctor offered only if needed, full-timers included."""


USUAL_WEIGHTS = Weights(shifts_spread=ByClass(15, 15, 15), trip=USUAL_TRIP)
"""The weights of a term that is started in the app.

Stored terms and folders of files have the defaults of `Weights` instead. Once trips cost something,
uneven shifts must cost more, or the veterans end well below their fair share.
"""


class Paper(StrEnum):
    """The size of a printed page."""

    LETTER = "letter"
    A4 = "a4"


@dataclass(frozen=True)
class Office:
    """The exam office, as the sender of the proctors' letters."""

    institution: str = ""
    address: str = ""
    phone: str = ""
    email: str = ""
    message: str = (
        "Here are your shifts. Please be in your room by the report time, "
        "and tell us as early as you can if you can't come."
    )
    """The opening paragraph of every letter."""
    window_on_right: bool = False
    """Whether the office's envelopes have their address window on the right."""


@dataclass(frozen=True)
class Settings:
    """Everything that the office can set for one term. Every field has a default."""

    preset: Preset = Preset.RECOMMENDED
    weights: Weights = Weights()
    report_minutes: int = 30
    """How long before an exam starts its proctors must arrive."""
    former_report_times: tuple[FormerReportTime, ...] = ()
    """The earlier values of `report_minutes`, oldest first, which earlier exams keep."""
    afternoon_starts: time = time(12)
    evening_starts: time = time(17)
    students_per_proctor: int = 50
    """How many students one proctor watches, when seats are worked out from enrolment."""
    min_seats_per_room: int = 1
    """The fewest seats that a room gets, when seats are worked out from enrolment."""
    assumed_seats: int = 2
    """The seats of a room for which neither proctors nor students are given."""
    unanswered_are_free: bool = True
    """Whether a proctor who has given no availability counts as always free, or as never free."""
    office: Office = Office()
    paper: Paper = Paper.LETTER
    style: Style = PLAIN
    """How dates, times and money are written."""
    rates: tuple[Rate, ...] = ()
    """The hourly rates of pay."""
    min_paid_minutes: int = 0
    """The least time that a shift is paid for, unless a pay rule sets another minimum."""
    week_starts: int = 0
    """The first day of the week, from 0 for Monday to 6 for Sunday."""
    _: KW_ONLY
    pay_rules: tuple[PayRule, ...] = ()
    rest_hours: float = 0
    """The least time from a shift's end to the report time on a later day, or 0 for no rule."""
    travel_minutes: int = 0
    """The least time from a shift's end to the report time on another campus, or 0 for no rule."""
    need_rules: tuple[NeedRule, ...] = ()
    """The rules that keep seats for proctors with some tag or class."""
    tried_out_until: datetime | None = None
    """Exams that started by this time were only used to try the program out, and weren't worked.

    The value is None until the office says if this is a trial, and `datetime.min` if it is not.
    """
    given_usual_weights: bool = False
    """Whether the term began with `USUAL_WEIGHTS`, so that any other weight is the office's own."""

    def for_a_term_started_here(self) -> "Settings":
        """These settings for a term started in the app, with `USUAL_WEIGHTS` for two defaults.

        Those are the weights of trips and of uneven shifts. A weight that the office chose is kept.
        So is the paper's weight of uneven shifts under the classic preset.
        """
        weights = self.weights
        if weights.trip is None:
            weights = replace(weights, trip=USUAL_WEIGHTS.trip)
        if self.given_usual_weights or self.preset is Preset.CLASSIC:
            return replace(self, weights=weights)
        if weights.shifts_spread == _PAPER_SPREAD_WEIGHT:
            weights = replace(weights, shifts_spread=USUAL_WEIGHTS.shifts_spread)
        return replace(self, weights=weights, given_usual_weights=True)

    def day_part(self, start: datetime) -> DayPart:
        """Whether an exam that begins at `start` is a morning, an afternoon or an evening exam."""
        time_of_day = start.time()
        if time_of_day < self.afternoon_starts:
            return DayPart.MORNING
        if time_of_day < self.evening_starts:
            return DayPart.AFTERNOON
        return DayPart.EVENING

    @cached_property
    def report_time(self) -> ReportTime:
        """How early proctors report: `report_minutes` together with its earlier values."""
        return ReportTime(self.report_minutes, self.former_report_times)

    def with_report_minutes(self, minutes: int, *, after: datetime | None) -> "Settings":
        """These settings with proctors reporting `minutes` early for exams that start `after`.

        Earlier exams keep their report times. If `after` is None, every exam gets the new value.
        """
        if after is None:
            return replace(self, report_minutes=minutes, former_report_times=())
        if minutes == self.report_minutes:
            return self
        former = (*self.former_report_times, FormerReportTime(after, self.report_minutes))
        return replace(self, report_minutes=minutes, former_report_times=former)

    def on_duty(self, post: Post) -> Window:
        """The time that a shift at the post takes, from the report time to the end of the exam."""
        return Window(self.report_time.before(post.start), post.end)

    def week_of(self, day: date) -> date:
        """The first day of the seven-day week that contains `day`."""
        return first_day_of_week(day, self.week_starts)

    def seats_for(self, students: int) -> int:
        """How many proctors a room with this many students needs."""
        return max(self.min_seats_per_room, ceil(students / self.students_per_proctor))
