"""Reading CSV, TSV and pasted cells as a sheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.limits import MAX_COLUMNS, FileError, check_count
from proctor_local.files.opening.sheet import Sheet, tidy

_SEPARATORS = ("\t", ";", ",", "|")
# How much of the text is examined to find its separator.
_SNIFFED_ROWS = 200
_SNIFFED_CHARACTERS = 200_000
# Text copied from a chat or a wiki may be wrapped in Markdown's backticks.
_CODE_FENCE = re.compile(r"(?m)^```\w*$")
# Excel's way of naming the separator in the first line.
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\n', re.IGNORECASE)
# How the product's own files begin. Their lists can make a semicolon look like the separator.
_OWN_HEADERS = ("id,name,", "date,start,")


def read_delimited(text: str) -> Sheet:
    """The table in a text, split by the separator that it declares or that fits it best."""
    text = _CODE_FENCE.sub("", text.replace("\r\n", "\n").replace("\r", "\n"))
    if declared := _DECLARED_SEPARATOR.match(text):
        separator = declared[1]
        text = text[declared.end() :]
    elif text.startswith(_OWN_HEADERS):
        separator = ","
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _regularity(text, candidate))

    book = Book()
    _add_rows(text, separator, book.add_sheet(""))
    return next(iter(book.finish()), Sheet("", []))


def _add_rows(text: str, separator: str, sheet: SheetBuilder) -> None:
    rows_read = 0
    row: list[str] = []
    try:
        for row in _split_rows(text, separator):
            if row and "".join(row).strip():
                check_count(len(row) - row.count(""), MAX_COLUMNS, "columns")
                texts = {column: tidy(cell) for column, cell in enumerate(row) if cell}
                sheet.add_row(rows_read, texts)
            rows_read += 1
    except csv.Error as error:
        raise _unclosed_quote(rows_read + 1) from error
    if row and _swallows_the_rest(row[-1], separator):
        raise _unclosed_quote(rows_read)


def _swallows_the_rest(last_cell: str, separator: str) -> bool:
    """Whether a file's last cell looks like whole rows, as it does after an unclosed quote."""
    return last_cell.count(separator) >= 2 and last_cell.endswith("\n")


def _unclosed_quote(row: int) -> FileError:
    return FileError(f"row {row} has a quotation mark that is never closed.")


def _split_rows(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _regularity(text: str, separator: str) -> tuple[int, int]:
    """How many rows this separator cuts into the same number of cells, and that number."""
    try:
        rows = islice(_split_rows(text[:_SNIFFED_CHARACTERS], separator), _SNIFFED_ROWS)
        rows_by_width = Counter(len(row) for row in rows if len(row) > 1)
    except csv.Error:
        return 0, 0
    if rows_by_width[2] == 1:
        # One row cut in two is no evidence: it may be a title with a comma in it.
        rows_by_width[2] = 0
    return max(((count, width) for width, count in rows_by_width.items()), default=(0, 0))
