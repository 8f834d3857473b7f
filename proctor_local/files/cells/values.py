"""Reading counts, yes and no, lists, names and ids, as people type them."""

import re
import unicodedata
from collections.abc import Callable

from proctor_local.domain.wording.text import compact, fold
from proctor_local.files.cells import words
from proctor_local.files.report import ValueFault

_CHECK_MARKS = "✓✔☑✅√+•"
_CROSSES = "✗✘❌☐"
_SYMBOLS = frozenset(_CHECK_MARKS + _CROSSES)
_BLANKS = frozenset(["", *words.NOT_KNOWN])
_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?:[,.' ]\d{3})+")
_NUMBER = re.compile(r"\+?\d+(?:[.,]\d*)?(?:[eE][+-]?\d{1,2})?|\.\d+")
# After a comma, these follow a whole name ("Ray, Jr") and are no first name.
_NAME_SUFFIXES = {"jr", "sr", "ii", "iii", "iv", "phd", "md"}
MOST_COUNTED = 100_000
"""The largest count that a cell may state, unless the caller sets a lower limit."""


def is_blank(text: str) -> bool:
    """Whether a cell says nothing: it is empty, or holds only punctuation or words like "TBA".

    A check mark or a cross does say something.
    """
    return fold(text) in _BLANKS and text not in _SYMBOLS


def is_sign(text: str) -> bool:
    """Whether a cell holds only a sign, such as "○" or "*", that says something but not what."""
    if fold(text) or text.rstrip("\N{VARIATION SELECTOR-16}") in _SYMBOLS:
        return False
    return any(sign in "*×" or unicodedata.category(sign) == "So" for sign in text)


def unless_blank(text: str) -> str:
    """The text, or "" if it says nothing."""
    return "" if is_blank(text) else text


def read_number(text: str) -> float | None:
    """A number that isn't negative, with a decimal point or comma. None for any other text."""
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def read_count(text: str, most: int = MOST_COUNTED) -> int | None:
    """A whole number up to `most`, or None for a blank. Any other text raises `ValueFault`."""
    if is_blank(text):
        return None
    if _WITH_THOUSANDS.fullmatch(text):
        text = re.sub(r"\D", "", text)
    value = read_number(text)
    if value is None or not value.is_integer():
        raise ValueFault("is not a whole number")
    if value > most:
        raise ValueFault(f"is more than {most:,}")
    return int(value)


def read_yes_or_no(text: str) -> bool:
    """Reads a word, a check mark, a cross, 1 or 0. An empty cell or mere punctuation is a no.

    Any other text, such as an unknown sign or one with a question mark, raises `ValueFault`.
    """
    symbol = text.rstrip("\N{VARIATION SELECTOR-16}")  # Phones add this to make an emoji.
    if symbol and symbol in _CHECK_MARKS:
        return True
    number = read_number(text)
    if number in (0, 1):
        return number == 1
    if "?" not in text and not is_sign(text):
        word = fold(text)
        if not word:
            return False
        if word in words.YES_OR_NO:
            return words.YES_OR_NO[word]
    raise ValueFault("is not a yes or a no")


def read_list(cell: str) -> tuple[str, ...]:
    """The items of a cell, which are separated by semicolons or line breaks. Blanks are dropped."""
    items = (item.strip() for item in re.split("[;\n]", cell))
    return tuple(item for item in items if not is_blank(item))


def whole_name(text: str) -> str:
    """Turns a name written surname first, "Côté, Zoë", into "Zoë Côté". Other names stay."""
    parts = [part.strip() for part in text.split(",") if part.strip()]
    if len(parts) != 2:
        return text
    surname, first_name = parts
    if compact(first_name) in _NAME_SUFFIXES:
        return text
    return f"{first_name} {surname}"


def plain_id(text: str) -> str:
    """An id without the ".0" that a spreadsheet adds when it takes the id for a number."""
    return text.removesuffix(".0") if re.fullmatch(r"\d+\.0", text) else text


def share_out(total: int, parts: int) -> list[int]:
    """Divides a total into whole shares that are as equal as possible, the larger ones first."""
    share, remainder = divmod(total, parts)
    return [share + 1] * remainder + [share] * (parts - remainder)


def readable_by(read: Callable[[str], object]) -> Callable[[str], bool]:
    """Makes a test that a text passes unless `read` gives None for it or raises `ValueFault`."""

    def is_readable(text: str) -> bool:
        try:
            return read(text) is not None
        except ValueFault:
            return False

    return is_readable


is_yes_or_no = readable_by(read_yes_or_no)
"""Whether a cell can be read as a yes or a no. An empty cell can: it is a no."""
