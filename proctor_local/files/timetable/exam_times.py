"""Reading the date, start and length of a timetable's exams, and asking about likely mistakes."""

from calendar import SATURDAY
from collections.abc import Collection, Sequence
from datetime import date, datetime, timedelta
from typing import NamedTuple

from proctor_local.domain.settings import DayPart
from proctor_local.domain.wording.style import duration, long_day
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import choose_calendar, main_run
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.times import (
    DAY,
    HOUR,
    LONGEST_GUESSED_EXAM,
    NOON,
    Clock,
    ClockSpan,
    at_minute,
    clock_text,
    is_bare_hours,
    read_clocks,
    read_length,
    span_of,
    without_date,
)
from proctor_local.files.cells.values import is_blank, readable_by
from proctor_local.files.report import FreeText, ReadingReport, ValueFault
from proctor_local.files.tables.layout import Row, RowFault

_LEAVE_OUT_OPTION = {"skip": "Leave it out"}
_MINUTE_WORDS = words.phrases("minutes, min, mins, minuten, minutos")
_HOUR_WORDS = words.phrases("hours, hrs, h, heures, stunden, std, horas")
_USUAL_LENGTHS = (60, 90, 120, 150, 180, 210, 240)
# From this length on, an exam is taken to last several days, and not to be one sitting.
_SHORTEST_SEVERAL_DAY_EXAM = 18 * HOUR
_EARLIEST_GUESSED_START = 6 * HOUR
# An "afternoon" exam at 11:30 is one that runs into the afternoon.
_LATEST_EVENING_START = 22 * HOUR
# An end date at least this far from the start is some other date, and is ignored.
_FARTHEST_END_DAYS = 60
# The correction that is offered for a mistyped date lies at most this far outside the other dates.
_MARGIN_AROUND_RUN = timedelta(days=7)


class ExamTime(NamedTuple):
    """When one sitting of an exam starts, and how long it lasts."""

    start: datetime
    minutes: int


class LeaveOut(Exception):  # noqa: N818
    """The row is not faulty, but makes no post. The message is the reason."""


class SkippedByUser(LeaveOut):
    """The user chose to leave out a row whose date or time seems mistyped."""


def date_key(row: Row) -> str:
    """Which meaning holds a row's date: "start" if only that cell has it, else "date"."""
    if not row["date"] and find_date(row["start"]):
        return "start"
    return "date"


def written_date(row: Row) -> WrittenDate | None:
    """A row's date as written. If its cell names no weekday, the weekday column supplies that."""
    written = find_date(row[date_key(row)])
    if written and written.weekday is None:
        return written._replace(weekday=words.WEEKDAYS.get(fold(row["weekday"])))
    return written


def no_date_fault(row: Row) -> RowFault:
    """The exception to raise about a row in which no date was found."""
    key = date_key(row)
    if fold(row[key]) in words.WEEKDAYS:
        return row.fault(key, "is a weekday, with no date")
    return row.fault(key if key in row.columns or row[key] else "start", "is not a date")


def in_stated_half(clock: Clock, row: Row) -> Clock:
    """A start time with the AM or PM that the row gives in a column of its own, if it does."""
    if is_blank(row["half"]):
        return clock
    part = words.DAY_PARTS.get(fold(row["half"]))
    if part is None:
        raise row.fault("half", "is not AM or PM")
    if clock.half or clock.minutes >= NOON:
        return clock
    if part is DayPart.MORNING or clock.minutes >= _LATEST_EVENING_START - NOON:
        return Clock(clock.minutes, settled=True)
    return Clock(clock.minutes + NOON, settled=True)


class ExamTimeReader:
    """Reads the dates and times of a timetable's rows, with one calendar for them all.

    `known_days` are the days of the term's exams, if it has any.
    """

    def __init__(
        self, rows: Sequence[Row], known_days: Collection[date], report: ReadingReport
    ) -> None:
        self._report = report
        dates = [written for written in map(written_date, rows) if written]
        year = rows[0].layout.year_in_title if rows else None
        self._calendar = choose_calendar(dates, known_days, year, report)
        self._main_run = main_run(day for day in map(self._calendar.attempt, dates) if day)

    def sittings(self, row: Row, *, clean: bool) -> list[ExamTime]:
        """The row's one sitting, or a sitting a day if its exam lasts several days.

        Raises `LeaveOut` or `RowFault`. In a `clean` file, which is in the product's own format, an
        unlikely date is kept by default, and an exam of up to 24 hours is one sitting.
        """
        stated_day = self._stated_day(row)
        span = self._stated_span(row)
        days_to_end = (self._last_day(row, stated_day) - stated_day).days
        day = self._confirm_day(row, stated_day, clean)
        start, minutes = self._start_and_length(row, span, days_to_end)
        if minutes <= 0:
            raise row.fault("end" if row["end"] else "end_date", "is before the start")
        whole = ExamTime(at_minute(day, start), minutes)
        if minutes < _SHORTEST_SEVERAL_DAY_EXAM or (clean and minutes <= DAY):
            return [whole]
        return self._daily_sittings(row, whole)

    def _stated_day(self, row: Row) -> date:
        key = date_key(row)
        if row[key] and is_blank(row[key]):  # "TBA", but not an empty cell.
            raise LeaveOut("no date yet")
        written = written_date(row)
        if written is None:
            raise no_date_fault(row)
        return row.read(key, lambda _: self._calendar.read(written))

    def _last_day(self, row: Row, first_day: date) -> date:
        """The date on which the row says that its exam ends, or else `first_day`."""
        for key in ("end_date", "end"):
            written = find_date(row[key])
            if written is None or _is_dummy_date(written, row):
                continue
            day = self._calendar.attempt(written)
            if day and abs((day - first_day).days) < _FARTHEST_END_DAYS:
                return day
        return first_day

    def _confirm_day(self, row: Row, day: date, clean: bool) -> date:
        """The day to use. One far from the other dates, or on the wrong weekday, is asked about."""
        written = written_date(row)
        weekday = written.weekday if written else None
        is_far = not self._main_run[0] <= day <= self._main_run[-1]
        if not is_far and weekday in (None, day.weekday()):
            return day
        options = {}
        meant = _likely_meant(day, self._main_run)
        if is_far and meant and weekday in (None, meant.weekday()):
            options[meant.isoformat()] = f"It means {long_day(meant)}"
        options |= {"keep": f"{long_day(day)} is right", **_LEAVE_OUT_OPTION}
        trouble = f"is a {day:%A}, unlike the file says"
        if is_far:
            trouble = "is far from the other dates"
        question = f"{_row_title(row)}: “{row[date_key(row)]}” {trouble}."
        answer = self._report.ask(f"date:{day}", question, options, "keep" if clean else None)
        if answer == "skip":
            raise SkippedByUser("its date is in doubt")
        if answer is None or answer == "keep":
            return day
        return date.fromisoformat(answer)

    def _stated_span(self, row: Row) -> ClockSpan:
        """The start time and any end time. Without a start column they are in the date's cell."""
        key = "start" if row["start"] or "start" in row.columns else "date"
        if row[key] and is_blank(row[key]):  # "TBA", but not an empty cell.
            raise LeaveOut("no time yet")
        beside_date = key == date_key(row)

        def without_its_date(cell: str) -> str:
            written = find_date(cell) if beside_date else None
            return written.rest if written else without_date(cell)

        def read_start(cell: str) -> tuple[Clock, ...]:
            text = without_its_date(cell)
            if not text and key == "date":
                text = self._ask_start(row)
            if not text:
                raise ValueFault("has no start time")
            return read_clocks(without_date(text))  # A range may name its date twice.

        start, *ends = row.read(key, read_start)
        if not is_blank(row["end"]):
            ends = list(row.read("end", lambda cell: read_clocks(without_its_date(cell))))
        span = span_of(in_stated_half(start, row), _end_beside(ends, row))
        if span.start >= DAY:
            raise row.fault(key, "is not a start time")
        if span.assumed_afternoon:
            self._report.note("Start times from 1:00 to 6:59 without AM or PM were read as PM.")
        return span

    def _start_and_length(self, row: Row, span: ClockSpan, days_to_end: int) -> tuple[int, int]:
        """The start in minutes since midnight, and the length in minutes.

        A stated length wins over an end time on the same day.
        """
        if not is_blank(row["minutes"]) and (span.end is None or days_to_end == 0):
            return span.start, self._stated_length(row)
        if span.end is None:
            return span.start, self._ask_length(row)
        if days_to_end == 0 and span.end <= span.start:
            return self._ask_intended_times(row, span.start, span.end)
        return span.start, days_to_end * DAY + span.end - span.start

    def _stated_length(self, row: Row) -> int:
        header = fold(row.layout.headers[row.columns["minutes"]])
        unit = ""
        if words.mentions(header, _MINUTE_WORDS):
            unit = "minutes"
        elif words.mentions(header, _HOUR_WORDS):
            unit = "hours"
        elif is_bare_hours(row["minutes"]):
            self._report.note("Lengths of 12 or less, with no unit, were read as hours.")
        return row.read("minutes", lambda cell: read_length(cell, unit))

    def _ask_start(self, row: Row) -> str:
        """Asks when the exams start whose rows don't say. Unanswered, raises `AnswerNeeded`."""
        question = f"{_row_title(row)} has no start time. When do such exams start?"
        typed = FreeText("09:00", readable_by(read_clocks))
        return self._report.need_typed("start", question, {}, typed)

    def _ask_length(self, row: Row) -> int:
        """Asks how long the exams are whose rows don't say. Unanswered, raises `AnswerNeeded`."""
        options = {str(minutes): duration(minutes) for minutes in _USUAL_LENGTHS}
        question = f"{_row_title(row)} gives no length or end time. How long are such exams?"
        typed = FreeText("100 minutes", readable_by(read_length))
        return read_length(self._report.need_typed("minutes", question, options, typed))

    def _ask_intended_times(self, row: Row, start: int, end: int) -> tuple[int, int]:
        """Asks which start and length were meant by times that don't end after they start."""
        guesses = _mended_times(start, end)
        if not guesses:
            raise row.fault("end" if row["end"] else "start", "doesn't end after the start")
        options = {
            key: f"It means {key.replace('-', ' to ')}" for key in guesses
        } | _LEAVE_OUT_OPTION
        written = row["start"] or row["date"]
        if row["end"]:
            written += f" to {row['end']}"
        question = f"{_row_title(row)}: “{written.strip()}” doesn't end after it starts."
        answer = self._report.ask(f"times:{_range_text(start, end)}", question, options)
        if answer == "skip":
            raise SkippedByUser("it ends before it starts")
        # Until the user answers, the first guess lets the rest of the file be read.
        return guesses[answer or next(iter(guesses))]

    def _daily_sittings(self, row: Row, whole: ExamTime) -> list[ExamTime]:
        """Splits an exam of several days into a sitting each weekday, and on its first and last.

        Raises `LeaveOut` unless the user wants such exams staffed, and also if the exam ends at the
        time of day at which it starts.
        """
        options = {"skip": "Leave them out", "daily": "Staff each weekday, from start to end time"}
        question = f"Some exams last several days ({row.where}, for one). Do they need proctors?"
        days, daily_minutes = divmod(whole.minutes, DAY)
        answer = self._report.ask("several-days", question, options, "skip")
        if answer == "skip" or not daily_minutes:
            raise LeaveOut("lasts several days")
        sittings = []
        for offset in range(days + 1):
            start = whole.start + timedelta(days=offset)
            if start.weekday() < SATURDAY or offset in (0, days):
                sittings.append(ExamTime(start, daily_minutes))
        return sittings


def _end_beside(ends: Sequence[Clock], row: Row) -> Clock | None:
    """A row's end time. Beside a column of AM or PM, an end like 04:00 may be in the afternoon."""
    if not ends:
        return None
    return ends[0]._replace(settled=bool(ends[0].half)) if row["half"] else ends[0]


def _is_dummy_date(end: WrittenDate, row: Row) -> bool:
    """Whether an end's date is only the one that a spreadsheet pads both start and end with."""
    start = find_date(row["start"]) if row["date"] else None
    return start is not None and start.readings == end.readings


def _mended_times(start: int, end: int) -> dict[str, tuple[int, int]]:
    """The plausible starts and lengths if AM or PM was mistyped or the exam ends after midnight.

    Each is keyed by its range, such as "09:00-12:00".
    """
    guesses = {}
    for new_start, new_end in ((start - NOON, end), (start, end + NOON), (start, end + DAY)):
        length = new_end - new_start
        if new_start >= _EARLIEST_GUESSED_START and 0 < length <= LONGEST_GUESSED_EXAM:
            guesses[_range_text(new_start, new_end)] = (new_start, length)
    return guesses


def _range_text(start: int, end: int) -> str:
    return f"{clock_text(start)}-{clock_text(end)}"


def _likely_meant(day: date, run: list[date]) -> date | None:
    """The date near `run` that `day` becomes with another year, or day and month swapped."""
    for year in (run[0].year, run[-1].year):
        for month, day_of_month in ((day.month, day.day), (day.day, day.month)):
            try:
                other = date(year, month, day_of_month)
            except ValueError:
                continue
            if run[0] - _MARGIN_AROUND_RUN <= other <= run[-1] + _MARGIN_AROUND_RUN:
                return other
    return None


def _row_title(row: Row) -> str:
    """A row's position as it begins a sentence: "Row 7"."""
    where = str(row.where)
    return where[0].upper() + where[1:]
