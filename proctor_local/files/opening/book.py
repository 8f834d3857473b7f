"""Collecting a file's cells as they are read, within the limits, and laying them out as sheets.

The reader of each format fills a `Book`. Only filled cells are kept until the whole file is read,
so an empty stretch costs nothing, however long it is.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from proctor_local.files.opening import limits
from proctor_local.files.opening.limits import Tally, check_count
from proctor_local.files.opening.sheet import Merge, Sheet


class _Gaps(NamedTuple):
    """The most empty rows, and empty columns, that are kept side by side."""

    rows: int
    columns: int


# The first of these with which a file fits the limits is used. The early ones leave a table's row
# numbers and column letters as they are, and move only a stray cell that lies far from the table.
_GAPS_TO_TRY = (_Gaps(limits.MAX_ROWS, 100), _Gaps(100, 10), _Gaps(0, 0))


class Book:
    """The sheets of a file that is being read, and the counts that the limits apply to."""

    def __init__(self) -> None:
        self.rows = Tally(limits.MAX_ROWS, "rows")
        self.filled_cells = Tally(limits.MAX_FILLED_CELLS, "filled cells")
        self.characters = Tally(limits.MAX_CHARACTERS, "characters")
        self.tags = Tally(limits.MAX_TAGS, "cells and other parts")
        self._builders: list[SheetBuilder] = []

    def add_sheet(self, name: str, *, hidden: bool = False) -> "SheetBuilder":
        """Starts the file's next sheet."""
        check_count(len(self._builders) + 1, limits.MAX_SHEETS, "sheets or tables")
        self._builders.append(SheetBuilder(self, name, hidden))
        return self._builders[-1]

    def finish(self) -> list[Sheet]:
        """The sheets that hold anything, with their merged cells filled in."""
        builders = [builder for builder in self._builders if builder.cells]
        for gaps in _GAPS_TO_TRY:
            frames = [builder.frame(gaps) for builder in builders]
            height = sum(frame.rows.size for frame in frames)
            width = max((frame.columns.size for frame in frames), default=0)
            area = sum(frame.rows.size * frame.columns.size for frame in frames)
            are_sides_short = height <= limits.MAX_ROWS and width <= limits.MAX_COLUMNS
            if are_sides_short and area <= limits.MAX_CELLS:
                break
        check_count(area, limits.MAX_CELLS, "cells")
        return [builder.lay_out(frame) for builder, frame in zip(builders, frames, strict=True)]


class _Axis:
    """Where each of a file's rows, or each of its columns, goes in the sheet."""

    def __init__(self, filled: Iterable[int], longest_gap: int) -> None:
        self._kept: list[int] = []
        gap_start = 0
        for index in sorted(filled):
            self._kept += range(gap_start, min(index, gap_start + longest_gap))
            self._kept.append(index)
            gap_start = index + 1
            if len(self._kept) > limits.MAX_ROWS:
                break  # It doesn't fit, so the caller will try shorter gaps.
        self.size = len(self._kept)
        self.is_closed_up = self.size < gap_start

    def place(self, index: int) -> int:
        return bisect_left(self._kept, index)

    def places(self, first: int, last: int) -> range:
        """The places of all that are kept from `first` to `last`, inclusive."""
        return range(self.place(first), bisect_right(self._kept, last))

    def places_of(self, spans: Iterable[range]) -> frozenset[int]:
        return frozenset(place for span in spans for place in self.places(span[0], span[-1]))


class _Frame(NamedTuple):
    rows: _Axis
    columns: _Axis


class SheetBuilder:
    """One sheet of a file that is being read. Rows and columns are the file's, counted from 0."""

    def __init__(self, book: Book, name: str, hidden: bool) -> None:
        self.name = name
        self.hidden = hidden
        self.cells: dict[int, dict[int, str]] = {}
        """The texts that are not empty, by row and then by column."""
        self._book = book
        self._filled_columns: set[int] = set()
        self._merges: list[Merge] = []
        self._hidden_rows: list[range] = []
        self._hidden_columns: list[range] = []
        self._struck_rows: list[range] = []

    def add_row(self, row: int, texts: Mapping[int, str], repeats: int = 1) -> None:
        """Puts texts, which are by column, into a row, or into `repeats` rows from that one on."""
        filled = {column: text for column, text in texts.items() if text}
        if not filled:
            return
        self._book.rows.add(repeats)
        self._book.filled_cells.add(repeats * len(filled))
        self._book.characters.add(repeats * sum(map(len, filled.values())))
        self._filled_columns.update(filled)
        check_count(len(self._filled_columns), limits.MAX_COLUMNS, "columns")
        for index in range(row, row + repeats):
            self.cells.setdefault(index, {}).update(filled)

    def merge(self, top: int, left: int, bottom: int, right: int) -> None:
        """Marks a block of cells as merged. The bounds are inclusive."""
        if (top, left) != (bottom, right):
            self._book.filled_cells.add(1)
            self._merges.append((top, left, bottom, right))

    def hide_rows(self, first: int, count: int = 1) -> None:
        """Marks `count` rows as hidden or filtered out."""
        if count > 0:
            self._hidden_rows.append(range(first, first + count))

    def hide_columns(self, first: int, count: int = 1) -> None:
        """Marks `count` columns as hidden."""
        if count > 0:
            self._book.tags.add(min(count, limits.MAX_COLUMNS))
            self._hidden_columns.append(range(first, first + count))

    def strike_row(self, row: int) -> None:
        """Marks a row as struck through."""
        self._struck_rows.append(range(row, row + 1))

    def frame(self, gaps: _Gaps) -> _Frame:
        """The sheet's rows and columns, with longer runs of empty ones cut down to `gaps`."""
        return _Frame(_Axis(self.cells, gaps.rows), _Axis(self._filled_columns, gaps.columns))

    def lay_out(self, frame: _Frame) -> Sheet:
        """The finished sheet. It ends at the last filled row and column, and so does any merge."""
        rows = [[""] * frame.columns.size for _ in range(frame.rows.size)]
        place_of_column = {column: frame.columns.place(column) for column in self._filled_columns}
        for index, texts in self.cells.items():
            row = rows[frame.rows.place(index)]
            for column, text in texts.items():
                row[place_of_column[column]] = text
        sheet = Sheet(
            self.name,
            rows,
            hidden=self.hidden,
            struck=frame.rows.places_of(self._struck_rows),
            hidden_rows=frame.rows.places_of(self._hidden_rows),
            hidden_columns=frame.columns.places_of(self._hidden_columns),
            is_closed_up=frame.rows.is_closed_up or frame.columns.is_closed_up,
        )
        self._fill_merges(sheet, frame)
        return sheet

    def _fill_merges(self, sheet: Sheet, frame: _Frame) -> None:
        blocks = []
        for top, left, bottom, right in self._merges:
            rows = frame.rows.places(top, bottom)
            columns = frame.columns.places(left, right)
            if rows and columns:
                area = len(rows) * len(columns)
                self._book.filled_cells.add(area)
                self._book.characters.add(area * len(sheet.rows[rows[0]][columns[0]]))
                blocks.append((rows[0], columns[0], rows[-1], columns[-1]))
        for block in blocks:
            sheet.fill_merged(*block)
