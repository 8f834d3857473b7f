"""How large a file may be. Each limit is far above real use."""

from proctor_local.domain.errors import RefusalError

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 100_000
MAX_COLUMNS = 2_000
MAX_CELLS = 5_000_000
MAX_NAME_LENGTH = 200
"""In characters, for the name of a person or a place."""


class FileError(RefusalError):
    """A file as a whole can't be read. The message is worded to follow "NAME can't be read: "."""


def check_size(size: int) -> None:
    """Raises `FileError` if a file of `size` bytes is too large."""
    if size > MAX_BYTES:
        raise FileError(f"it is larger than {MAX_BYTES // MEGABYTE} MB, the most that can be read.")


def check_shape(rows: int, columns: int) -> None:
    """Raises `FileError` if a table has too many rows, columns or cells."""
    for count, most, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > most:
            raise FileError(f"it has more than {most:,} {unit}, the most that can be read.")
