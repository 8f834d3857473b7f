"""Reading a student's extra time: "25%", "15 minutes an hour", "1.5x" or "30 minutes"."""

import re

from proctor_local.domain.wording.text import fold
from proctor_local.files.cells import words
from proctor_local.files.cells.dates import plain_letters
from proctor_local.files.cells.times import HOUR, read_length
from proctor_local.files.cells.values import is_blank, read_number
from proctor_local.files.report import ReadingReport, ValueFault
from proctor_local.files.tables.layout import Row

ExtraTime = tuple[float, int]
"""A factor on the exam's length, and minutes to add after that, as in `Exam.extra_time`."""

# Anything larger than these is taken for a typing mistake.
_LARGEST_FACTOR = 4
_MOST_MINUTES = 300
_FACTORS_IN_WORDS = {
    "time and a half": 1.5,
    "double time": 2,
    "double": 2,
    "time and a quarter": 1.25,
    "tiers temps": 4 / 3,
}
_FILLER = re.compile(r" ?\b(?:extra|additional|more)(?: time)?\b ?")
_AMOUNT = r"(\d+(?:[.,]\d+)?)"
_PERCENT = re.compile(rf"{_AMOUNT} ?(?:%|per ?cent)")
_FRACTION = re.compile(rf"{_AMOUNT} of the time")
_MINUTES_AN_HOUR = re.compile(rf"{_AMOUNT} ?m\w*\.? ?(?:/|an|per|each|par|pro) ?h\w*\.?")
_MULTIPLE = re.compile(rf"(?:x ?)?{_AMOUNT} ?(?:x|times)(?: time)?|x ?{_AMOUNT}")


def read_extra_time(row: Row, report: ReadingReport) -> ExtraTime:
    """The extra time in a row. A cell that can't be understood raises `RowFault`."""

    def read(cell: str) -> ExtraTime:
        text = plain_letters(cell).lstrip("+ ").replace("×", "x")
        if is_blank(text) or text in ("0", "no"):
            return 1.0, 0
        if factor := _FACTORS_IN_WORDS.get(fold(text)):
            return factor, 0
        amount = read_number(text)
        if amount is not None:
            text += f" {_unit_of_bare_number(row, amount, report)}"
        return _read_with_unit(_FILLER.sub(" ", text).strip())

    return row.read("extra", read)


def _unit_of_bare_number(row: Row, amount: float, report: ReadingReport) -> str:
    """The unit to write after a bare number: from the header, the number's size, or the user."""
    header = row.layout.name_of(row.columns["extra"])
    if "%" in header or words.mentions(fold(header), ["percent", "per cent", "percentage"]):
        return "%" if amount > 1 else "of the time"
    if words.mentions(fold(header), ["minutes", "min", "mins"]):
        return "minutes an hour" if "hour" in fold(header) else "minutes"
    if amount < 1:
        return "of the time"  # A spreadsheet holds 25% as 0.25.
    if 1 < amount <= _LARGEST_FACTOR:
        return "x"
    options = {"%": "Percent", "minutes": "Minutes", "minutes an hour": "Minutes an hour"}
    if amount == 1:
        options = {"x": "No extra time", "of the time": "100% more"}
    return report.need(f"unit:{amount == 1}", f"What is “{row['extra']}” under {header}?", options)


def _read_with_unit(text: str) -> ExtraTime:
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
    if found := _PERCENT.fullmatch(text):
        return _share_as_factor(_amount_in(found) / 100)
    if found := _FRACTION.fullmatch(text):
        return _share_as_factor(_amount_in(found))
    if found := _MINUTES_AN_HOUR.fullmatch(text):
        return 1 + _amount_in(found) / HOUR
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
