"""Reading extra time and rest breaks: "25%", "15 minutes an hour", "1.5x" or "30 minutes"."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.arrangements.privacy import Students
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import plain_letters
from proctor_local.files.cells.times import HOUR, read_length
from proctor_local.files.cells.values import is_blank, read_number, readable_by
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.tables.layout import Row

ExtraTime = tuple[float, int]
"""A factor on the exam's length, and minutes to add after that, as in `Exam.extra_time`."""

# Anything larger than these is taken for a typing mistake.
_LARGEST_FACTOR = 4
_MOST_MINUTES = 300
_CACHED_TEXTS = 1024
_FACTORS_IN_WORDS = {
    "time and a half": 1.5,
    "double time": 2,
    "double": 2,
    "time and a quarter": 1.25,
    "tiers temps": 4 / 3,
}
_USUAL_AMOUNTS = (
    *(f"{minutes} minutes an hour" for minutes in (5, 10, 15, 20)),
    *(f"{minutes} minutes" for minutes in (10, 15, 20, 30, 45, 60)),
    *(f"{percent}%" for percent in (10, 25, 50, 100)),
)
_BETWEEN_ITEMS = re.compile(r"[;&+\n]|(?<!\d),|,(?!\d)| (?:and|plus|with) (?!a (?:half|quarter))")
_EXTRA_TIME = re.compile(
    r"\b(?:(?:extra|additional|extended|double) time|time and a|tiers.temps)\b|\d.* extra\b"
)
_BREAKS = re.compile(
    r"\b(?:(?:supervised |stop.the.clock )?(?:rest )?breaks?|rest(?: periods?| time)?(?! room)"
    r"|stop.the.clock|(?:de )?pausen?|pauses|(?:de )?descansos?)\b"
)
_FILLER = re.compile(
    r"\b(?:(?:extra|additional|extended|more)(?: time)?|up to|of(?= \d| *$))\b|[()]|:(?!\d)"
)
_AMOUNT = r"(\d+(?:[.,]\d+)?|\.\d+)"
_PERCENT = re.compile(rf"{_AMOUNT} ?(?:%|per ?cent)")
_FRACTION = re.compile(rf"{_AMOUNT} of the time")
_MINUTES_AN_HOUR = re.compile(rf"{_AMOUNT} ?m\w*\.? ?(?:/|an|per|each|every|par|pro|por) ?h\w*\.?")
_MINUTES_EVERY = re.compile(
    rf"{_AMOUNT} ?m\w*\.? ?(?:/|per|each|every) ?(?:([1-9]\d*) ?m\w*\.?|half.hour)"
)
_NUMBER_AND_UNIT = re.compile(rf"\+? ?{_AMOUNT} ?([^\W\d][^\d]{{0,30}})")
_UNITS = {
    "%": "Percent",
    "minutes": "Minutes",
    "hours": "Hours",
    "minutes an hour": "Minutes an hour",
}
_MULTIPLE = re.compile(rf"(?:x ?)?{_AMOUNT} ?(?:x|times)(?: time)?|x ?{_AMOUNT}")


class _Item(NamedTuple):
    """One statement about time."""

    text: str
    column: int | None
    """None if it is from a column of support."""
    is_break: bool


def split_items(cell: str) -> list[str]:
    """The arrangements that a cell lists. An amount stays with a "rest breaks" before it."""
    items: list[str] = []
    for item in filter(None, map(str.strip, _BETWEEN_ITEMS.split(cell))):
        if items and _lacks_amount(items[-1]) and item[0].isdecimal() and not is_about_time(item):
            items[-1] += f" {item}"
        else:
            items.append(item)
    return items


@lru_cache(maxsize=_CACHED_TEXTS)
def is_about_time(text: str) -> bool:
    """Whether an item in a list of arrangements is extra time or rest breaks."""
    plain = plain_letters(text)
    return bool(_BREAKS.search(plain) or _EXTRA_TIME.search(plain) or _PERCENT.fullmatch(plain))


def _lacks_amount(text: str) -> bool:
    return is_about_time(text) and not re.search(r"\d", text)


def read_extra_time(
    row: Row, from_support: Sequence[str], students: Students, report: ReadingReport
) -> ExtraTime:
    """A row's extra time and rest breaks together. An unreadable amount raises `RowFault`.

    Both are reckoned on the exam's usual length. `from_support` has the items about time in the
    row's columns of support, which count only if the row states no time of that kind elsewhere.
    """
    items = [
        _Item(text, column, row.layout.columns[column] == "breaks" or _is_break(text))
        for column in row.layout.columns_of("extra", "breaks")
        for text in split_items(row.cells[column])
        if not _says_none(text)
    ]
    stated = {item.is_break for item in items}
    further = (_Item(text, None, _is_break(text)) for text in from_support if not _says_none(text))
    items += [item for item in further if item.is_break not in stated]
    factor = 1.0
    minutes = 0
    for item in items:
        item_factor, item_minutes = _read_item(item, row, students, report)
        factor += item_factor - 1
        minutes += item_minutes
    return factor, minutes


@lru_cache(maxsize=_CACHED_TEXTS)
def _is_break(text: str) -> bool:
    return bool(_BREAKS.search(plain_letters(text)))


@lru_cache(maxsize=_CACHED_TEXTS)
def _says_none(text: str) -> bool:
    folded = fold(text)
    if is_blank(text) or words.YES_OR_NO.get(folded) is False or read_number(text) == 0:
        return True
    return _lacks_amount(text) and words.mentions(folded, ["no", "not", "without"])


def _read_item(item: _Item, row: Row, students: Students, report: ReadingReport) -> ExtraTime:
    text = _amount_text(item.text)
    amount = read_number(text)
    if amount is not None and item.column is not None:
        header = row.layout.name_of(item.column)
        text += f" {_unit_of_bare_number(item, header, amount, report)}"
    try:
        return _read_with_unit(text)
    except ValueFault as why:
        if known := _with_unit_asked_for(item, row, students, report):
            return known
        # A bad number under "Extra time" is a slip to correct. Words need the user's meaning.
        if item.column is not None and not item.is_break and re.search(r"\d", text):
            raise row.fault_at(item.column, row.cells[item.column], str(why)) from why
        under = "" if item.column is None else f" under {row.layout.name_of(item.column)}"
        return _ask_for_amount(f"“{students.without_own_name(row, item.text)[:60]}”{under}", report)


def _with_unit_asked_for(
    item: _Item, row: Row, students: Students, report: ReadingReport
) -> ExtraTime | None:
    """The time in a number with an unknown unit, such as "30 λεπτά". None for any other item."""
    found = _NUMBER_AND_UNIT.fullmatch(students.without_own_name(row, item.text))
    if not found or is_about_time(item.text) or _is_known_unit(found[2]):
        return None
    number, unit = found.groups()
    answer = report.ask(f"time-unit:{fold(unit)}", f"What is “{unit}” after a number?", _UNITS)
    if answer is None:
        return 1.0, 0
    try:
        return _read_with_unit(f"{number} {answer}")
    except ValueFault:
        return None


def _is_known_unit(unit: str) -> bool:
    return any(readable_by(_read_with_unit)(_amount_text(f"{n} {unit}")) for n in (2, 20))


@lru_cache(maxsize=_CACHED_TEXTS)
def _amount_text(item: str) -> str:
    """An item without the words around its amount: "Rest breaks (10 min)" is "10 min"."""
    text = plain_letters(item).replace("×", "x")
    if fold(text) in _FACTORS_IN_WORDS:
        return fold(text)
    return one_line(_FILLER.sub(" ", _BREAKS.sub(" ", text))).strip(" -").rstrip(".")


def _ask_for_amount(subject: str, report: ReadingReport) -> ExtraTime:
    options = {amount: amount for amount in _USUAL_AMOUNTS} | {"none": "No time"}
    answer = report.ask(
        f"time-added:{fold(subject)}", f"How much time does {subject} add?", options
    )
    if answer is None or answer == "none":
        return 1.0, 0
    return _read_with_unit(answer)


def _unit_of_bare_number(item: _Item, header: str, amount: float, report: ReadingReport) -> str:
    """The unit to write after a bare number: from the header, the number's size, or the user."""
    folded = fold(header)
    if "%" in header or words.mentions(folded, ["percent", "per cent", "percentage"]):
        return "%" if amount > 1 else "of the time"
    if words.mentions(folded, ["hour", "hr", "h"]) and (item.is_break or "min" in folded):
        return "minutes an hour"
    if words.mentions(folded, ["minutes", "min", "mins"]):
        return "minutes"
    if amount < 1:
        return "of the time"  # A spreadsheet holds 25% as 0.25.
    options = _UNITS
    question = f"What is “{item.text}” under {header}?"
    if item.is_break:
        return report.need(f"unit:{folded}", question, options)
    if 1 < amount <= _LARGEST_FACTOR:
        return "x"
    if amount == 1:
        options = {"x": "No extra time", "of the time": "100% more"}
    return report.need(f"unit:{amount == 1}", question, options)


@lru_cache(maxsize=_CACHED_TEXTS)
def _read_with_unit(text: str) -> ExtraTime:
    if read_number(text) is not None:
        raise ValueFault("has no unit")
    factor = _read_factor(text)
    if factor is not None:
        if not 1 <= factor <= _LARGEST_FACTOR:
            raise ValueFault("is an unlikely amount of extra time")
        return factor, 0
    try:
        minutes = read_length(text, "minutes")
    except ValueFault:
        minutes = 0
    if not 0 < minutes <= _MOST_MINUTES:
        raise ValueFault("is not extra time like 25%, 15 minutes an hour, 1.5x or 30 minutes")
    return 1.0, minutes


def _read_factor(text: str) -> float | None:
    """The factor that a text puts on an exam's length, or None if it states no proportion."""
    if text in _FACTORS_IN_WORDS:
        return _FACTORS_IN_WORDS[text]
    if found := _PERCENT.fullmatch(text):
        return _share_as_factor(_amount_in(found) / 100)
    if found := _FRACTION.fullmatch(text):
        return _share_as_factor(_amount_in(found))
    if found := _MINUTES_AN_HOUR.fullmatch(text):
        return 1 + _amount_in(found) / HOUR
    if found := _MINUTES_EVERY.fullmatch(text):
        return 1 + _amount_in(found) / int(found[2] or HOUR / 2)
    if found := _MULTIPLE.fullmatch(text):
        return _amount_in(found)
    return None


def _share_as_factor(share: float) -> float:
    """The factor for a share: 0.25 and 1.25 both give 1.25.

    A share up to 1 is taken for the extra time alone, and a larger one for the whole time.
    """
    return 1 + share if share <= 1 else share


def _amount_in(found: re.Match[str]) -> float:
    digits = next(filter(None, found.groups()))
    return float(digits.replace(",", "."))
