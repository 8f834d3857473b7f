"""Deciding, for a whole column of dates, the order of day and month and any missing year."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from proctor_local.domain.wording.style import long_day
from proctor_local.files.cells.dates import ORDERS, WrittenDate
from proctor_local.files.report import ReadingReport, ValueFault

# Days further apart than this belong to different runs of exams.
LONGEST_BREAK_DAYS = 24
_YEARS = range(1990, 2100)


@dataclass(frozen=True)
class Calendar:
    order: str
    year: int
    """For dates that give none."""
    rollover_month: int = 0
    """In a term that runs over New Year, months up to this one are in the following year."""

    def attempt(self, written: WrittenDate) -> date | None:
        day = written.read(self.order, self.year)
        if day and not written.has_year and day.month <= self.rollover_month:
            day = written.read(self.order, self.year + 1)
        return day if day and day.year in _YEARS else None

    def read(self, written: WrittenDate) -> date:
        day = self.attempt(written)
        if day is None:
            hint = f" when read {ORDERS[self.order]}, like the others" if written.orders else ""
            raise ValueFault(f"is not a date{hint}")
        return day


def main_run(days: Iterable[date]) -> list[date]:
    """The most-used stretch of days that has no long break in it."""
    counts = Counter(days)
    ordered = sorted(counts)
    runs = [ordered[:1]]
    for earlier, later in pairwise(ordered):
        if (later - earlier).days > LONGEST_BREAK_DAYS:
            runs.append([])
        runs[-1].append(later)
    return max(runs, key=lambda run: sum(counts[day] for day in run))


def choose_calendar(
    dates: Iterable[WrittenDate],
    known_days: Collection[date],
    year_hint: int | None,
    report: ReadingReport,
) -> Calendar:
    """`known_days` are the term's, if it has any; `year_hint` is one named in the file's title."""
    distinct = list({written._replace(rest=""): None for written in dates})
    orders = list(dict.fromkeys(o for written in distinct for o in written.orders)) or ["dmy"]
    years = _possible_years(distinct, known_days, year_hint)
    calendars = [_calendar(distinct, order, year) for order in orders for year in years]

    def days(calendar: Calendar) -> list[date]:
        return [day for written in distinct if (day := calendar.attempt(written))]

    def right_weekdays(calendar: Calendar) -> int:
        found = ((calendar.attempt(written), written.weekday) for written in distinct)
        return sum(day is not None and day.weekday() == weekday for day, weekday in found)

    def in_one_term(calendar: Calendar) -> int:
        run = main_run(days(calendar))
        return len(run) if len(run) > len(set(days(calendar))) / 2 else 0

    def in_this_term(calendar: Calendar) -> int:
        return sum(day in known_days for day in days(calendar))

    def dots_mean_day_first(calendar: Calendar) -> int:
        return calendar.order == "dmy" and all(w.dotted for w in distinct if w.orders)

    evidence: list[Callable[[Calendar], int]] = [lambda calendar: len(days(calendar))]
    for merit in [*evidence, right_weekdays, in_this_term, in_one_term, dots_mean_day_first]:
        best = max(map(merit, calendars))
        calendars = [calendar for calendar in calendars if merit(calendar) == best]

    order = _ask_order(distinct, orders, calendars, report)
    year = _ask_year(distinct, years, sorted({c.year for c in calendars}), report)
    return _calendar(distinct, order, year)


def _possible_years(
    dates: list[WrittenDate], known_days: Collection[date], year_hint: int | None
) -> list[int]:
    stated = Counter(year for w in dates if (year := w.readings[0][1]))
    if stated:
        return [stated.most_common(1)[0][0]]
    if year_hint:
        return [year_hint]
    if known_days:
        return sorted({day.year for day in known_days})
    return [date.today().year + step for step in (-1, 0, 1)]


def _calendar(dates: list[WrittenDate], order: str, year: int) -> Calendar:
    months = {day.month for written in dates if (day := written.read(order, year))}
    return Calendar(order, year, 2 if months & {11, 12} and months & {1, 2} else 0)


def _ask_order(
    dates: list[WrittenDate], orders: list[str], left: list[Calendar], report: ReadingReport
) -> str:
    year = left[0].year
    unlike = [w for w in dates if len({w.read(order, year) for order in orders}) > 1]
    if not unlike:
        return left[0].order
    example = max(unlike, key=lambda w: sum(w.read(order, year) is not None for order in orders))
    options = {
        order: f"{long_day(day)} ({ORDERS[order]})" if day else ORDERS[order].capitalize()
        for order in orders
        for day in [example.read(order, year)]
        if day or any(written.read(order, year) for written in unlike)
    }
    if len(options) == 1:
        return next(iter(options))
    ways = {tuple(written.read(c.order, year) for written in dates) for c in left}
    default = left[0].order if len(ways) == 1 else None
    return report.need("date-order", f"Which date is “{example.text}”?", options, default)


def _ask_year(
    dates: list[WrittenDate], years: list[int], left: list[int], report: ReadingReport
) -> int:
    example = next((written for written in dates if not written.has_year), None)
    if example is None:
        return years[0]
    offered = range(min(years) - 1, max(years) + 2)
    text = f"“{example.text}” has no year. In which year do the exams begin?"
    default = str(left[0]) if len(left) == 1 else None
    return int(report.need("year", text, {str(year): str(year) for year in offered}, default))
