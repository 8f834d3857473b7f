"""What the calamine library doesn't report of an XLS workbook: its extent, and how it looks."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import IntEnum

from proctor_local.files.opening import formats
from proctor_local.files.opening.limits import HAS_A_PASSWORD, MAX_SHEETS, FileError, check_count

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_OTHER_ERROR = "#N/A"
_EXCEL_97 = b"\x00\x06"
_LARGEST_SHEET_CELLS = 65_537 * 257


class _Record(IntEnum):
    """The kinds of record that are looked at, as [MS-XLS] numbers them."""

    FORMULA = 0x0006
    END = 0x000A
    PASSWORD = 0x002F
    COLUMNS = 0x007D
    SHEET = 0x0085
    NUMBERS = 0x00BD
    RICH_TEXT = 0x00D6
    STYLE = 0x00E0
    SHARED_TEXT = 0x00FD
    DIMENSIONS = 0x0200
    NUMBER = 0x0203
    TEXT = 0x0204
    TRUTH_OR_ERROR = 0x0205
    ROW = 0x0208
    SHORT_NUMBER = 0x027E
    FORMAT = 0x041E


_TEXTS = {_Record.RICH_TEXT, _Record.SHARED_TEXT, _Record.TEXT}
_CELLS = {*_TEXTS, _Record.FORMULA, _Record.NUMBER, _Record.SHORT_NUMBER, _Record.TRUTH_OR_ERROR}


@dataclass
class SheetDetails:
    """A binary sheet's facts other than its values. A cell goes by its row and column, from 0."""

    height: int = 0
    width: int = 0
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    number_formats: dict[tuple[int, int], str] = field(default_factory=dict)

    def include(self, row: int, column: int) -> None:
        """Extends the height and width to take in a filled cell."""
        self.height = max(self.height, row + 1)
        self.width = max(self.width, column + 1)


def sheet_details(stream: bytes) -> list[SheetDetails]:
    """The details of each sheet in a workbook's stream of records, in the workbook's order."""
    codes = dict(formats.BUILT_IN_FORMATS)
    format_ids = []
    starts = []
    for kind, body in _records(stream, 0):
        if kind == _Record.PASSWORD:
            raise FileError(HAS_A_PASSWORD)
        if kind == _Record.FORMAT:
            codes[_number_at(body, 0)] = _format_code(body, stream[4:6] == _EXCEL_97)
        elif kind == _Record.STYLE:
            format_ids.append(_number_at(body, 2))
        elif kind == _Record.SHEET:
            starts.append(int.from_bytes(body[:4], "little"))
    check_count(len(starts), MAX_SHEETS, "sheets or tables")
    format_of_style = {style: codes[each] for style, each in enumerate(format_ids) if each in codes}
    unread = len(stream)
    sheets = []
    for start in starts:
        sheets.append(SheetDetails())
        for kind, body in _records(stream, start):
            unread -= 4 + len(body)
            _note_record(kind, body, format_of_style, sheets[-1])
        if unread < 0:
            raise ValueError("The sheets overlap.")
    return sheets


def _records(stream: bytes, offset: int) -> Iterator[tuple[int, bytes]]:
    """The kind and content of each record from an offset to the end of its sheet."""
    while offset + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, offset)
        if kind == _Record.END:
            return
        offset += 4 + size
        yield kind, stream[offset - size : offset]


def _number_at(body: bytes, offset: int) -> int:
    return int.from_bytes(body[offset : offset + 2], "little")


def _format_code(body: bytes, is_excel_97: bool) -> str:
    if not is_excel_97:
        return body[3:].decode("latin-1")
    is_wide = body[4:5] == b"\x01"
    return body[5:].decode("utf-16-le" if is_wide else "latin-1", "replace")


def _note_record(
    kind: int, body: bytes, format_of_style: dict[int, str], sheet: SheetDetails
) -> None:
    if kind in _CELLS:
        row, column, style = struct.unpack_from("<3H", body)
        sheet.include(row, column)
        if error := _error_in(kind, body):
            sheet.errors[row, column] = error
        elif kind not in _TEXTS and style in format_of_style:
            sheet.number_formats[row, column] = format_of_style[style]
    elif kind == _Record.NUMBERS:
        row, first = struct.unpack_from("<2H", body)
        for column, offset in enumerate(range(4, len(body) - 2, 6), first):
            sheet.include(row, column)
            sheet.number_formats[row, column] = format_of_style.get(_number_at(body, offset), "")
    elif kind == _Record.ROW and _number_at(body, 12) & 0x20:
        sheet.hidden_rows.append(_number_at(body, 0))
    elif kind == _Record.COLUMNS and _number_at(body, 8) & 1:
        sheet.hidden_columns.append(range(_number_at(body, 0), _number_at(body, 2) + 1))
    elif kind == _Record.DIMENSIONS:
        _check_dimensions(body)


def _error_in(kind: int, body: bytes) -> str:
    if kind == _Record.TRUTH_OR_ERROR and body[7]:
        return _ERRORS.get(body[6], _OTHER_ERROR)
    if kind == _Record.FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
        return _ERRORS.get(body[8], _OTHER_ERROR)
    return ""


def _check_dimensions(body: bytes) -> None:
    """Raises `ValueError` for a stated size that no sheet has. calamine reserves room for it."""
    top, bottom, left, right = struct.unpack_from("<2I2H" if len(body) >= 14 else "<4H", body)
    is_empty = not (bottom and right)
    if not is_empty and not 0 <= (bottom - top) * (right - left) <= _LARGEST_SHEET_CELLS:
        raise ValueError("The sheet's dimensions are impossible.")
