"""When a timetable's row says that its exam is written."""

from collections.abc import Collection, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from proctor_local.domain.wording.style import duration, long_day
from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.calendar_reader import choose_calendar, main_run
from proctor_local.files.cells.dates import WrittenDate, find_date
from proctor_local.files.cells.times import (
    DAY,
    HOUR,
    NOON,
    ClockSpan,
    clock_text,
    read_clocks,
    read_length,
    span_of,
    without_date,
)
from proctor_local.files.cells.values import is_blank, read_number
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.tables.layout import Row

_LEAVE_OUT = {"skip": "Leave it out"}


class ExamTime(NamedTuple):
    start: datetime
    minutes: int


class LeaveOut(Exception):  # noqa: N818
    """The row is understood, and needs no proctors. The message is the reason."""


class Skip(LeaveOut):
    """The user chose to leave out a row that is in doubt."""


def date_key(row: Row) -> str:
    return "date" if row["date"] or not find_date(row["start"]) else "start"


def written_date(row: Row) -> WrittenDate | None:
    written = find_date(row[date_key(row)])
    if written and written.weekday is None:
        return written._replace(weekday=words.WEEKDAYS.get(fold(row["weekday"])))
    return written


class ExamTimeReader:
    def __init__(
        self, rows: Sequence[Row], known_days: Collection[date], report: ReadingReport
    ) -> None:
        self._report = report
        dates = [written for row in rows if (written := written_date(row))]
        year = rows[0].layout.year_in_title if rows else None
        self._calendar = choose_calendar(dates, known_days, year, report)
        self._run = main_run(day for written in dates if (day := self._calendar.attempt(written)))

    def sittings(self, row: Row, *, clean: bool) -> list[ExamTime]:
        """One, unless the exam lasts several days."""
        first_day = self._stated_day(row)
        span = self._span(row)
        days = (self._last_day(row, first_day) - first_day).days
        first_day = self._checked_day(row, first_day, clean)
        if not is_blank(row["minutes"]) and (span.end is None or not days):
            start, minutes = span.start, self._length(row)
        elif span.end is None:
            start, minutes = span.start, self._usual_length(row)
        elif days == 0 and span.end <= span.start:
            start, minutes = self._mended_span(row, span.start, span.end)
        else:
            start, minutes = span.start, days * DAY + span.end - span.start
        if minutes <= 0:
            raise row.fault("end" if row["end"] else "end_date", "is before the start")
        begins = datetime.combine(first_day, time()) + timedelta(minutes=start)
        if minutes < DAY - 6 * HOUR or (clean and minutes <= DAY):
            return [ExamTime(begins, minutes)]
        return self._several_days(row, begins, minutes)

    def _stated_day(self, row: Row) -> date:
        key, written = date_key(row), written_date(row)
        if row[key] and is_blank(row[key]):
            raise LeaveOut("no date yet")
        if written is None:
            raise row.fault(key if key in row.columns else "start", "is not a date")
        return row.read(key, lambda _: self._calendar.read(written))

    def _last_day(self, row: Row, first_day: date) -> date:
        for key in ("end_date", "end"):
            written = find_date(row[key])
            # A spreadsheet pads a bare time with a dummy date, the same for start and end.
            padding = find_date(row["start"]) if row["date"] else None
            if written and not (padding and padding.readings == written.readings):
                day = self._calendar.attempt(written)
                if day and abs((day - first_day).days) < 60:
                    return day
        return first_day

    def _checked_day(self, row: Row, day: date, clean: bool) -> date:
        written = written_date(row)
        weekday = written.weekday if written else None
        far = not self._run[0] <= day <= self._run[-1]
        if not far and weekday in (None, day.weekday()):
            return day
        options = {}
        likely = _same_date_in(day, self._run)
        if far and likely and weekday in (None, likely.weekday()):
            options[likely.isoformat()] = f"It means {long_day(likely)}"
        options |= {"keep": f"{long_day(day)} is right", **_LEAVE_OUT}
        trouble = "is far from the other dates" if far else f"is a {day:%A}, unlike the file says"
        question = f"{_capital(row)}: “{row[date_key(row)]}” {trouble}."
        answer = self._report.ask(f"date:{day}", question, options, "keep" if clean else None)
        if answer == "skip":
            raise Skip("its date is in doubt")
        return day if answer in (None, "keep") else date.fromisoformat(str(answer))

    def _span(self, row: Row) -> ClockSpan:
        key = "start" if row["start"] or "start" in row.columns else "date"
        if row[key] and is_blank(row[key]):
            raise LeaveOut("no time yet")

        def read_start(cell: str) -> ClockSpan:
            written = find_date(cell) if key == date_key(row) else None
            text = written.rest if written else without_date(cell)
            if not text:
                raise ValueFault("has no start time")
            # A range may name its date twice.
            clocks = read_clocks(without_date(text))
            end = clocks[1] if len(clocks) > 1 else None
            if not is_blank(row["end"]):
                ending = find_date(row["end"]) if key == date_key(row) else None
                end = row.read(
                    "end", lambda c: read_clocks(ending.rest if ending else without_date(c))
                )[0]
            return span_of(clocks[0], end)

        span = row.read(key, read_start)
        if span.start >= DAY:
            raise row.fault(key, "is not a start time")
        if span.assumed_afternoon:
            self._report.note("Start times from 1:00 to 6:59 without AM or PM were read as PM.")
        return span

    def _length(self, row: Row) -> int:
        header = fold(row.layout.headers[row.columns["minutes"]])
        unit = ""
        if words.mentions(header, ["minutes", "min", "mins", "minuten", "minutos"]):
            unit = "minutes"
        elif words.mentions(header, ["hours", "hrs", "h", "heures", "stunden", "std", "horas"]):
            unit = "hours"
        if not unit and 0.45 < (read_number(row["minutes"]) or 0) <= 12:
            self._report.note("Lengths of 12 or less, with no unit, were read as hours.")
        return row.read("minutes", lambda cell: read_length(cell, unit))

    def _usual_length(self, row: Row) -> int:
        for key in ("minutes", "end"):
            if key in row.columns:
                raise row.fault(key, "is not a length or an end time")
        options = {str(minutes): duration(minutes) for minutes in (60, 90, 120, 150, 180, 210, 240)}
        question = f"{_capital(row)} gives no length or end time. How long are such exams?"
        return int(self._report.need("minutes", question, options))

    def _mended_span(self, row: Row, start: int, end: int) -> tuple[int, int]:
        guesses = [(start - NOON, end), (start, end + NOON), (start, end + DAY)]
        spans = {
            f"{clock_text(a)}-{clock_text(b)}": (a, b - a)
            for a, b in guesses
            if a >= 6 * HOUR and 0 < b - a <= 8 * HOUR
        }
        options = {name: f"It means {name.replace('-', ' to ')}" for name in spans} | _LEAVE_OUT
        written = f"{row['start'] or row['date']} {row['end'] and 'to ' + row['end']}".strip()
        question = f"{_capital(row)}: “{written}” doesn't end after it starts."
        if not spans:
            raise row.fault("end" if row["end"] else "start", "doesn't end after the start")
        key = f"times:{clock_text(start)}-{clock_text(end)}"
        answer = self._report.ask(key, question, options)
        if answer == "skip":
            raise Skip("it ends before it starts")
        return spans[answer or next(iter(spans))]

    def _several_days(self, row: Row, begins: datetime, minutes: int) -> list[ExamTime]:
        options = {"skip": "Leave them out", "daily": "Staff each weekday, from start to end time"}
        question = f"Some exams last several days ({row.where}, for one). Do they need proctors?"
        days, daily = divmod(minutes, DAY)
        if self._report.ask("several-days", question, options, "skip") == "skip" or not daily:
            raise LeaveOut("lasts several days")
        starts = [begins + timedelta(days=day) for day in range(days + 1)]
        ends = (starts[0], starts[-1])
        return [ExamTime(start, daily) for start in starts if start.weekday() < 5 or start in ends]


def _same_date_in(day: date, run: list[date]) -> date | None:
    """The date with a mistyped year, or with day and month swapped, if that falls in the run."""
    week = timedelta(days=7)
    for year in (run[0].year, run[-1].year):
        for month, day_of_month in ((day.month, day.day), (day.day, day.month)):
            try:
                other = date(year, month, day_of_month)
            except ValueError:
                continue
            if run[0] - week <= other <= run[-1] + week:
                return other
    return None


def _capital(row: Row) -> str:
    where = str(row.where)
    return where[0].upper() + where[1:]
