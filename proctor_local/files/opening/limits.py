"""How large a file may be. Each limit is far above real use."""

from proctor_local.domain.errors import RefusalError

MEGABYTE = 1024 * 1024
MAX_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
MAX_ROWS = 100_000
MAX_COLUMNS = 2_000
MAX_NAME_LENGTH = 200
MAX_CELLS = 5_000_000


class FileError(RefusalError):
    """A fault of the file as a whole. The message follows the file's name."""


def check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise FileError(f"it is larger than {MAX_BYTES // MEGABYTE} MB, the most that can be read.")


def check_shape(rows: int, columns: int) -> None:
    for count, most, unit in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > most:
            raise FileError(f"it has more than {most:,} {unit}, the most that can be read.")
