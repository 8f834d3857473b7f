"""A table of text, whatever kind of file it came from."""

import re
import unicodedata
from dataclasses import KW_ONLY, dataclass, field

from proctor_local.domain.wording.text import one_line

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u2060\ufeff]")
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF10, 0xFF5B) if chr(code).isalnum()}
_GUARDED_FORMULA = ("'=", "'+", "'-", "'@")
NO_VALUE = "#NO VALUE"
"""Stands for a formula that was saved without its result."""
_ERRORS = re.compile(r"#(?:N/A|NV|NO VALUE|[A-Z¡¿/0_]{3,12}[!?])|Err:5\d\d")


def why_no_value(cell: str) -> str:
    if cell[:1] not in "#E" or not _ERRORS.fullmatch(cell):
        return ""
    if cell == NO_VALUE:
        return "is a formula with no stored result; open the file in Excel and save it"
    return "is a spreadsheet's error, not a value"


@dataclass
class Sheet:
    name: str
    rows: list[list[str]]
    """All of one length."""
    hidden: bool = False
    merged: dict[tuple[int, int], range] = field(default_factory=dict)
    """For a cell (row, column, from 0) that is merged downwards, the rows that it spans."""
    struck: frozenset[int] = frozenset()
    """The rows (from 0) that are struck through."""
    _: KW_ONLY
    hidden_rows: frozenset[int] = frozenset()

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def fill_merged(self, top: int, left: int, bottom: int, right: int) -> None:
        if top >= len(self.rows) or left >= self.width:
            return
        spanned = range(top, min(bottom + 1, len(self.rows)))
        for row in spanned:
            for column in range(left, min(right + 1, self.width)):
                self.rows[row][column] = self.rows[top][left]
                if len(spanned) > 1:
                    self.merged[row, column] = spanned


def rectangular(rows: list[list[str]]) -> list[list[str]]:
    """Without the empty rows below and the empty columns to the right."""
    while rows and not any(rows[-1]):
        rows.pop()
    for row in rows:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def tidy(text: str) -> str:
    """A cell as it looks: no stray spaces or invisible characters. Line breaks stay."""
    if not (text.isascii() and text.isprintable()):
        text = _INVISIBLE.sub("", unicodedata.normalize("NFC", text)).translate(_FULL_WIDTH)
        text = "\n".join(filter(None, map(one_line, text.splitlines())))
    else:
        text = one_line(text)
    return text[1:] if text.startswith(_GUARDED_FORMULA) else text


def column_letter(index: int) -> str:
    rest, last = divmod(index, 26)
    return (column_letter(rest - 1) if rest else "") + chr(ord("A") + last)


def column_index(letters: str) -> int:
    number = 0
    for letter in letters.upper():
        number = number * 26 + ord(letter) - ord("A") + 1
    return number - 1
