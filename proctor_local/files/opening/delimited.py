"""CSV, TSV and pasted cells."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from proctor_local.files.opening.limits import FileError, check_shape
from proctor_local.files.opening.sheet import Sheet, rectangular, tidy

_SEPARATORS = ("\t", ";", ",", "|")
_SNIFFED_ROWS = 200


def read_delimited(text: str) -> Sheet:
    text = re.sub(r"(?m)^```\w*$", "", text.replace("\r\n", "\n").replace("\r", "\n"))
    check_shape(text.count("\n") // 4, 1)  # A cell may hold line breaks, but not that many.
    if declared := re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))

    rows: list[list[str]] = []
    width = 0
    try:
        for row in _rows(text, separator):
            rows.append(row)
            width = max(width, len(row))
            check_shape(len(rows), width)
    except csv.Error as error:
        raise _unclosed_quote(len(rows) + 1) from error
    if rows and rows[-1] and rows[-1][-1].count(separator) >= 2 and rows[-1][-1].endswith("\n"):
        raise _unclosed_quote(len(rows))
    return Sheet("", rectangular([[tidy(cell) for cell in row] for row in rows]))


def _unclosed_quote(row: int) -> FileError:
    return FileError(f"row {row} has a quotation mark that is never closed.")


def _rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """How many rows this separator cuts into the same number of cells, and that number."""
    try:
        rows = islice(_rows(text[:200_000], separator), _SNIFFED_ROWS)
        widths = Counter(len(row) for row in rows if len(row) > 1)
    except csv.Error:
        return 0, 0
    return max(
        ((count * (width > 2 or count > 1), width) for width, count in widths.items()),
        default=(0, 0),
    )
