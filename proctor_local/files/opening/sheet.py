"""A table of text, whatever kind of file it came from."""

import re
import unicodedata
from dataclasses import KW_ONLY, dataclass, field

from proctor_local.domain.wording.text import one_line

# A terminal's colour codes, control characters, soft hyphens and zero-width characters.
_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff]")
# From the full-width letters and digits of East Asian keyboards to the ordinary ones.
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF10, 0xFF5B) if chr(code).isalnum()}
# Exports put an apostrophe before text that a spreadsheet would run as a formula.
_GUARDED_FORMULA = ("'=", "'+", "'-", "'@")
NO_VALUE = "#NO VALUE"
"""Stands for a formula that was saved without its result."""
_ERRORS = re.compile(r"#(?:N/A|NV|NO VALUE|[A-Z¡¿/0_]{3,12}[!?])|Err:5\d\d")

Merge = tuple[int, int, int, int]
"""A block of merged cells: its top row, left column, bottom row and right column."""


def why_no_value(cell: str) -> str:
    """For an error cell or a formula with no result, the reason to give the user. Otherwise ""."""
    if cell[:1] not in "#E" or not _ERRORS.fullmatch(cell):
        return ""
    if cell == NO_VALUE:
        return "is a formula with no stored result; open the file in Excel and save it"
    return "is a spreadsheet's error, not a value"


def error_text(stored: str) -> str:
    """The text for a cell that its file marks as an error, which `why_no_value` recognises."""
    return stored if why_no_value(stored) else "#ERROR!"


@dataclass
class Sheet:
    """One table of a file, with every cell as text. Rows and columns are counted from 0."""

    name: str
    rows: list[list[str]]
    """Every row has the same number of cells."""
    hidden: bool = False
    merged: dict[tuple[int, int], range] = field(default_factory=dict)
    """By row and column, for each cell that is merged over several rows: those rows."""
    struck: frozenset[int] = frozenset()
    """The rows that are struck through."""
    _: KW_ONLY
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    """A guess takes one of these only for a meaning that no visible column has."""
    is_closed_up: bool = False
    """Whether a long run of empty rows or columns was shortened, which renumbers what follows."""

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def fill_merged(self, top: int, left: int, bottom: int, right: int) -> None:
        """Copies the top left text of a merged block to all its cells. The bounds are inclusive."""
        if top >= len(self.rows) or left >= self.width:
            return
        spanned = range(top, min(bottom + 1, len(self.rows)))
        for row in spanned:
            for column in range(left, min(right + 1, self.width)):
                self.rows[row][column] = self.rows[top][left]
                if len(spanned) > 1:
                    self.merged[row, column] = spanned


def tidy(text: str) -> str:
    """A cell's text without stray spaces, invisible characters or a formula's guarding apostrophe.

    Line breaks between lines of text are kept.
    """
    if text.isascii() and text.isprintable():
        text = one_line(text)
    else:
        text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).translate(_FULL_WIDTH)
        text = "\n".join(filter(None, map(one_line, text.splitlines())))
    return text.removeprefix("'") if text.startswith(_GUARDED_FORMULA) else text


def column_letter(index: int) -> str:
    """A spreadsheet's name for a column: 0 is "A", and 26 is "AA"."""
    rest, last = divmod(index, 26)
    earlier_letters = column_letter(rest - 1) if rest else ""
    return earlier_letters + chr(ord("A") + last)


def column_index(letters: str) -> int:
    """The column that a spreadsheet's letters name: "A" is 0, and "AA" is 26."""
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
