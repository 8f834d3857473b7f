"""Finding a run of days in a cell: "27.-29.1.2027", "1/27-29" or "14 April to 2 May"."""

import re
from collections.abc import Collection
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from proctor_local.files.cells import words
from proctor_local.files.cells.dates import DateReading, WrittenDate, find_date, plain_letters

_LONGEST_RUN = timedelta(days=400)
# For dates that are written without a year, any year with every day does.
_ANY_LEAP_YEAR = 2000
# A dash, or a small word that may be any language's "to" or "and".
_JOINER = re.compile(r"[-–—~]|(?<= )(?!am |pm |h )(?P<word>[^\W\d]{1,5}|t/m)(?= )")
_BARE_DAY = re.compile(r"(?:(?P<word>[^\W\d]+)\.?,? )?(?P<day>\d\d?)(?:st|nd|rd|th|\.)?")
_WORDS_OF_MEANING = {*words.NEGATIONS_AND_IF, *words.DAY_PARTS, "except"}


class Run(NamedTuple):
    """The two ends of a run of days, as written."""

    first: WrittenDate
    last: WrittenDate

    def days(self, term_days: Collection[date] = ()) -> list[str]:
        """A text for each day, with whatever follows the last date, such as a time.

        If day and month can be read in either order, the run that meets the term wins, and then the
        shorter.
        """
        wanted = {(day.month, day.day) for day in term_days}

        def meets_term(days: list[date]) -> bool:
            return any((day.month, day.day) in wanted for day in days)

        days = max(self.readings(), key=lambda days: (meets_term(days), -len(days)))
        form = "%d %B %Y" if self.first.has_year or self.last.has_year else "%d %B"
        return [f"{day:{form}} {self.last.rest}".strip() for day in days]

    def readings(self) -> list[list[date]]:
        """The run's days, for each order of day and month that makes it a run."""
        orders = ["dmy"] if self.first.dotted or self.last.dotted else ["dmy", "mdy"]
        return [days for days in map(self._days_in_order, orders) if len(days) > 1]

    def _days_in_order(self, order: str) -> list[date]:
        year = self.last.year or self.first.year or _ANY_LEAP_YEAR
        first = self.first.read(order, year)
        last = self.last.read(order, year)
        if first and last and first.month == 12 and last.month < 3:
            return days_between(self.first.read(order, year - 1), last) or days_between(
                first, self.last.read(order, year + 1)
            )
        return days_between(first, last)


@lru_cache(maxsize=8192)
def find_run(cell: str) -> Run | None:
    """The run of days that a cell names, if it names one."""
    date_in_cell = find_date(cell)
    if date_in_cell is None or not re.search(r"\d", date_in_cell.rest):
        return None
    text = plain_letters(cell)
    start = text.find(date_in_cell.text)
    within_date = range(start, start + len(date_in_cell.text))
    for joiner in _JOINER.finditer(text):
        if joiner.start() in within_date:
            continue
        before = text[: joiner.start()].strip()
        after = text[joiner.end() :].strip()
        run = _run_between(before, after, is_joined_by_word=bool(joiner["word"]))
        if run and run.readings():
            return run
    return None


def days_between(first: date | None, last: date | None) -> list[date]:
    """Every day from the first to the last. Empty if one is missing, or they are too far apart."""
    if first is None or last is None or last - first > _LONGEST_RUN:
        return []
    return [first + timedelta(days=offset) for offset in range((last - first).days + 1)]


def _run_between(before: str, after: str, *, is_joined_by_word: bool) -> Run | None:
    first = find_date(before) or find_date(f"{before}.")
    last = find_date(after)
    if first and last:
        return Run(first, last) if _may_open_a_run(first.rest) else None
    if last and (bare := _BARE_DAY.fullmatch(before)):
        word = bare["word"] or ""
        # "Day 1 - 14 April" and "1 - Monday 14 April" are each one day, with its number.
        opens = is_joined_by_word and _may_open_a_run(word)
        if opens or word in words.WEEKDAYS or (not word and last.weekday is None):
            return Run(_on_day(last, int(bare["day"]), "dmy"), last)
    if first and not first.rest and not is_joined_by_word and re.fullmatch(r"\d\d?", after):
        last = _on_day(first, int(after), "mdy")
        return Run(first, last) if before.endswith(str(_reading(first, "mdy").day)) else None
    return None


def _may_open_a_run(text: str) -> bool:
    """Whether a text is nothing, or a small word that may be any language's "from"."""
    return bool(re.fullmatch(r"[^\W\d]{0,5}", text)) and text not in _WORDS_OF_MEANING


def _on_day(written: WrittenDate, day: int, order: str) -> WrittenDate:
    """Another day of the same month. The side on which a bare day stands gives the `order`."""
    return written._replace(readings=(_reading(written, order)._replace(day=day),))


def _reading(written: WrittenDate, order: str) -> DateReading:
    return next(reading for reading in written.readings if reading.order in ("", order))
