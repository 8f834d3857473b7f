"""How large a file may be. Each limit is for the file as a whole, and far above real use."""

from dataclasses import dataclass

from proctor_local.domain.errors import RefusalError

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_PART_BYTES = MEGABYTE
"""For a row of XML or a tag of HTML, which a parser holds whole."""
MAX_SHEETS = 1_000
MAX_ROWS = 100_000
"""Empty rows don't count."""
MAX_COLUMNS = 2_000
"""In one sheet. Empty columns don't count."""
MAX_FILLED_CELLS = 2_000_000
"""A merged or repeated cell counts once for each place that it fills."""
MAX_CELLS = 5_000_000
"""The cells, empty or not, in which a filled row meets a filled column."""
MAX_CHARACTERS = 50_000_000
MAX_TAGS = 5_000_000
"""The XML elements in a workbook, which take time to read even if they hold nothing."""
MAX_MARKUP_TAGS = 1_000_000
"""The elements in a web page or an XML file, which are dearer to read than a workbook's."""
MAX_NAME_LENGTH = 200
"""In characters, for the name of a person or a place."""

HAS_A_PASSWORD = "it has a password. Save a copy without one."


class FileError(RefusalError):
    """A file as a whole can't be read. The message is worded to follow "NAME can't be read: "."""


@dataclass
class Tally:
    """A running count of something in a file, which raises `FileError` on passing its limit."""

    most: int
    unit: str
    count: int = 0

    def add(self, amount: int) -> None:
        """Counts `amount` more. Call it before doing the work that the amount stands for."""
        self.count += amount
        check_count(self.count, self.most, self.unit)


def check_count(count: int, most: int, unit: str) -> None:
    """Raises `FileError` if a file has more than `most` of something."""
    if count > most:
        raise FileError(f"it has more than {most:,} {unit}, the most that can be read.")


def check_size(size: int) -> None:
    """Raises `FileError` if a file of `size` bytes is too large."""
    if size > MAX_BYTES:
        raise FileError(f"it is larger than {MAX_BYTES // MEGABYTE} MB, the most that can be read.")


def check_part_size(size: int) -> None:
    """Raises `FileError` if a parser has taken in `size` bytes without finishing anything."""
    if size > MAX_PART_BYTES:
        raise FileError(f"it has a row or other part of more than {MAX_PART_BYTES // MEGABYTE} MB.")


def check_shape(rows: int, columns: int) -> None:
    """Raises `FileError` if a table has too many rows, columns or cells."""
    check_count(rows, MAX_ROWS, "rows")
    check_count(columns, MAX_COLUMNS, "columns")
    check_count(rows * columns, MAX_CELLS, "cells")
