"""Deciding, for a whole column of dates, the order of day and month and any missing year."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import mode

from proctor_local.domain.wording.style import long_day
from proctor_local.files.cells.dates import ORDERS, WrittenDate
from proctor_local.files.opening.limits import FileError
from proctor_local.files.report import ReadingReport, ValueFault

# Days further apart than this belong to different runs of exams.
LONGEST_BREAK_DAYS = 24
_PLAUSIBLE_YEARS = range(1990, 2100)


@dataclass(frozen=True)
class Calendar:
    """How to turn the written dates of one file into real dates."""

    order: str
    """A key of `ORDERS`."""
    year: int
    """The year of the dates that are written without a year."""
    rollover_month: int = 0
    """In a term that spans New Year, months up to this one are in the next year. Otherwise 0."""

    def attempt(self, written: WrittenDate) -> date | None:
        """The real date, or None if there is no such date or its year is implausible."""
        day = written.read(self.order, self.year)
        if day and not written.has_year and day.month <= self.rollover_month:
            day = written.read(self.order, self.year + 1)
        return day if day and day.year in _PLAUSIBLE_YEARS else None

    def read(self, written: WrittenDate) -> date:
        """Like `attempt`, but raises `ValueFault` in place of giving None."""
        day = self.attempt(written)
        if day is None:
            hint = f" when read {ORDERS[self.order]}, like the others" if written.orders else ""
            raise ValueFault(f"is not a date{hint}")
        return day


def main_run(days: Iterable[date]) -> list[date]:
    """Cuts the days into runs at each long break, and gives the run that holds most of them.

    A day counts as often as it is given, but the result is sorted and has each day once.
    """
    counts = Counter(days)
    ordered = sorted(counts)
    runs = [ordered[:1]]
    for earlier, later in pairwise(ordered):
        if (later - earlier).days > LONGEST_BREAK_DAYS:
            runs.append([])
        runs[-1].append(later)
    return max(runs, key=lambda run: sum(counts[day] for day in run))


def insist_on_days_of_term(
    dates: Iterable[WrittenDate], calendar: Calendar, term_days: Collection[date]
) -> None:
    """Raises `FileError` for a file that was made for another term.

    Such a file has none of the term's days, or has no years and the weekdays of another year.
    """
    days = {written: day for written in dates if (day := calendar.attempt(written))}
    if not days or not term_days:
        return
    if set(days.values()).isdisjoint(term_days):
        raise FileError(
            f"its dates ({_first_to_last(days.values())}) are not those of "
            f"this term's exams ({_first_to_last(term_days)})."
        )
    checkable = {
        day: w.weekday for w, day in days.items() if not w.has_year and w.weekday is not None
    }
    if len(checkable) > 1 and all(day.weekday() != weekday for day, weekday in checkable.items()):
        raise FileError(
            "its dates fall on the weekdays of another year than "
            f"this term's exams ({_first_to_last(term_days)})."
        )


def _first_to_last(days: Collection[date]) -> str:
    return f"{long_day(min(days))} to {long_day(max(days))}"


def choose_calendar(
    dates: Iterable[WrittenDate],
    known_days: Collection[date],
    year_hint: int | None,
    report: ReadingReport,
) -> Calendar:
    """The calendar that makes the best sense of a file's dates.

    The user is asked about an ambiguous order and a missing year. If the dates suggest no default,
    `AnswerNeeded` is raised. `known_days` are the days of the term's exams, if it has any.
    `year_hint` is the year that the file's title names, if it names one.
    """
    distinct = list(dict.fromkeys(written._replace(rest="") for written in dates))
    orders = list(dict.fromkeys(order for written in distinct for order in written.orders))
    orders = orders or ["dmy"]
    years = _possible_years(distinct, known_days, year_hint)
    candidates = [_make_calendar(distinct, order, year) for order in orders for year in years]
    best = _best_calendars(candidates, distinct, known_days)
    order = _ask_order(distinct, orders, best, report)
    year = _ask_year(distinct, years, {calendar.year for calendar in best}, report)
    return _make_calendar(distinct, order, year)


def _best_calendars(
    calendars: list[Calendar], dates: list[WrittenDate], known_days: Collection[date]
) -> list[Calendar]:
    """The calendars that tie for best. Each kind of evidence only breaks the earlier ones' ties."""

    def real_days(calendar: Calendar) -> list[date]:
        return [day for day in map(calendar.attempt, dates) if day]

    def real_dates(calendar: Calendar) -> int:
        return len(real_days(calendar))

    def right_weekdays(calendar: Calendar) -> int:
        found = ((calendar.attempt(written), written.weekday) for written in dates)
        return sum(day is not None and day.weekday() == weekday for day, weekday in found)

    def days_in_this_term(calendar: Calendar) -> int:
        return sum(day in known_days for day in real_days(calendar))

    def days_in_one_run(calendar: Calendar) -> int:
        days = real_days(calendar)
        run = main_run(days)
        return len(run) if len(run) > len(set(days)) / 2 else 0

    def dots_mean_day_first(calendar: Calendar) -> int:
        all_dotted = all(written.dotted for written in dates if written.orders)
        return all_dotted and calendar.order == "dmy"

    evidence = (real_dates, right_weekdays, days_in_this_term, days_in_one_run, dots_mean_day_first)
    for merit in evidence:
        best = max(map(merit, calendars))
        calendars = [calendar for calendar in calendars if merit(calendar) == best]
    return calendars


def _possible_years(
    dates: list[WrittenDate], known_days: Collection[date], year_hint: int | None
) -> list[int]:
    """The years to consider for dates that are written without a year."""
    if stated := [written.year for written in dates if written.year]:
        return [mode(stated)]
    if year_hint:
        return [year_hint]
    if known_days:
        return sorted({day.year for day in known_days})
    this_year = date.today().year
    return [this_year - 1, this_year, this_year + 1]


def _make_calendar(dates: list[WrittenDate], order: str, year: int) -> Calendar:
    """The calendar for an order and a year. It spans New Year if the dates lie on both sides."""
    days = (written.read(order, year) for written in dates)
    months = {day.month for day in days if day}
    if months & {11, 12} and months & {1, 2}:
        return Calendar(order, year, rollover_month=2)
    return Calendar(order, year)


def _ask_order(
    dates: list[WrittenDate], orders: list[str], best: list[Calendar], report: ReadingReport
) -> str:
    """The order of day and month. It is asked about if several orders give different real dates.

    The question has a default only if the `best` calendars all give the same dates.
    """
    year = best[0].year

    def read_each_way(written: WrittenDate) -> list[date | None]:
        return [written.read(order, year) for order in orders]

    ambiguous = [written for written in dates if len(set(read_each_way(written))) > 1]
    if not ambiguous:
        return best[0].order
    example = max(ambiguous, key=lambda written: sum(map(bool, read_each_way(written))))
    options = {}
    for order in orders:
        if day := example.read(order, year):
            options[order] = f"{long_day(day)} ({ORDERS[order]})"
        elif any(written.read(order, year) for written in ambiguous):
            options[order] = ORDERS[order].capitalize()
    if len(options) == 1:
        return next(iter(options))
    outcomes = {tuple(written.read(calendar.order, year) for written in dates) for calendar in best}
    default = best[0].order if len(outcomes) == 1 else None
    return report.need("date-order", f"Which date is “{example.text}”?", options, default)


def _ask_year(
    dates: list[WrittenDate], years: list[int], best_years: set[int], report: ReadingReport
) -> int:
    """The year for dates that are written without one. The user is asked if there are any.

    The question has a default only if one year is best.
    """
    example = next((written for written in dates if not written.has_year), None)
    if example is None:
        return years[0]
    options = {str(year): str(year) for year in range(min(years) - 1, max(years) + 2)}
    question = f"“{example.text}” has no year. In which year do the exams begin?"
    default = str(min(best_years)) if len(best_years) == 1 else None
    return int(report.need("year", question, options, default))
