"""A table whose columns have meanings, and its rows. `guessing` works the meanings out.

A table is a list or a grid. In a list, each header names a `Meaning`, such as the date or the room.
In a grid, some headers are values themselves: dates, times or people.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from typing import TypeVar

from proctor_local.domain.wording.text import fold, one_line
from proctor_local.files.cells import words
from proctor_local.files.opening.limits import MAX_NAME_LENGTH
from proctor_local.files.opening.sheet import Sheet, column_letter, why_no_value
from proctor_local.files.report import Fault, ReadingReport, ValueFault, Where

Value = TypeVar("Value")
_SAMPLE_ROWS = 200
_NARROWEST_LABEL = 3
# A longer header is a sentence, and doesn't name a meaning by containing one of its words.
_LONGEST_HEADER = 60
# How strongly a header names a meaning: by being one of its names, or by containing one.
_EXACT_NAME = 3
_CONTAINED_NAME = 1
EXACT_NAME_THRESHOLD = 2
"""Every exact name is stronger than this, and every contained name is weaker."""
_COUNT_OR_LEAVE_OUT = {"no": "No, leave them out", "yes": "Yes, read them"}


@dataclass(frozen=True)
class Meaning:
    """Something that a column can hold, such as the date or the room."""

    key: str
    label: str
    headers: str
    """The usual names for the column, as `fold` gives them, likeliest first, between commas.

    A name that ends in "!" must be the whole header. The others may also be part of a header.
    """
    fits: Callable[[str], bool] | None = None
    """Tests whether a cell looks right for this meaning."""
    several: bool = False
    """Whether several columns of one table can have this meaning."""

    @cached_property
    def _names(self) -> list[str]:
        return words.phrases(self.headers) if self.headers else []

    def named_by(self, header: str) -> float:
        """How strongly a header names this meaning.

        The strength is 3 or a little less if the header is one of the names, roughly 1 to 1.5 if
        the header contains one, and otherwise 0. Likelier names count a little more, and so do
        longer contained ones.
        """
        spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)  # "StartTime"
        folded = fold(spaced.replace("#", " number "))
        best = 0.0
        for rank, listed_name in enumerate(self._names):
            name = listed_name.removesuffix("!")
            if folded.replace(" ", "") == name.replace(" ", ""):
                return _EXACT_NAME - rank / 200
            # A folded header has no "!", so a name that ends in one is never found inside it.
            if f" {listed_name} " in f" {folded} " and len(folded) < _LONGEST_HEADER:
                best = max(best, _CONTAINED_NAME + len(name) / 40 - rank / 200)
        return best

    def is_named_exactly(self, header: str) -> bool:
        """Whether a header is one of this meaning's names, and doesn't merely contain one."""
        return self.named_by(header) > EXACT_NAME_THRESHOLD


@dataclass
class Layout:
    """A sheet, with where its header is and what its columns mean. Columns are counted from 0."""

    sheet: Sheet
    header_row: int
    """The header's last row, counted from 1; 0 for none."""
    columns: dict[int, str] = field(default_factory=dict)
    """The key of each column's `Meaning`. Columns without a meaning are absent."""
    described: dict[int, str] = field(default_factory=dict)
    """For a grid: the full text of each header that is a date, a time or a person, by column."""
    _: KW_ONLY
    unsure: set[int] = field(default_factory=set)
    """The columns whose meaning is a doubtful guess, which isn't used without asking."""

    @property
    def headers(self) -> list[str]:
        """Each column's text in the header's last row, or "" for each if there is no header."""
        if not self.header_row:
            return [""] * self.sheet.width
        return [one_line(cell) for cell in self.sheet.rows[self.header_row - 1]]

    def assign(self, column: int, key: str) -> None:
        """Gives a column a meaning in place of whatever it had. `IGNORE_COLUMN` leaves it none."""
        self.described.pop(column, None)
        self.unsure.discard(column)
        self.columns[column] = key
        self.columns = {c: meaning for c, meaning in sorted(self.columns.items()) if meaning}

    def column_of(self, key: str) -> int | None:
        """The first column with this meaning, if any has it."""
        return next((column for column, meaning in self.columns.items() if meaning == key), None)

    def columns_of(self, *keys: str) -> list[int]:
        """Every column that has one of these meanings."""
        return [column for column, meaning in self.columns.items() if meaning in keys]

    @property
    def unused_columns(self) -> list[int]:
        """The columns that have no meaning and are not part of a grid."""
        used = self.columns.keys() | self.described.keys()
        return [column for column in range(self.sheet.width) if column not in used]

    def stem(self, column: int) -> str:
        """A header, folded and without its number: "Room 1" and "Room 2" have the same."""
        return fold(re.sub(r"\d+", " ", self.headers[column]))

    def numbered_like(self, column: int) -> list[int]:
        """The visible, unused columns whose headers differ from this column's only in a number."""
        stem = self.stem(column)
        visible = (other for other in self.unused_columns if other not in self.sheet.hidden_columns)
        return [other for other in visible if stem and self.stem(other) == stem]

    def has_any(self, *keys: str) -> bool:
        """Whether there is a column for at least one of these meanings."""
        return any(key in self.columns.values() for key in keys)

    has = has_any
    """The name to use with a single meaning."""

    def name_of(self, column: int) -> str:
        """What to call a column in a message: its header, or else "column C"."""
        header = self.sheet.rows[self.header_row - 1][column] if self.header_row else ""
        return one_line(header) or f"column {column_letter(column)}"

    @cached_property
    def sample_rows(self) -> list[Sequence[str]]:
        """The first rows below the header, on which guesses rest.

        Empty rows and titles are not among them. Nor are a list's rows that are less than half
        full, such as its subtotals.
        """
        top = self.sheet.rows[self.header_row : self.header_row + _SAMPLE_ROWS]
        rows: list[Sequence[str]] = [row for row in top if any(row) and not is_lone_text(row)]
        if self.described or not rows:
            return rows
        usual = usual_count(map(count_filled, rows))
        return [row for row in rows if count_filled(row) >= usual / 2 and not _is_total(row)]

    def samples(self, column: int) -> list[str]:
        """A column's cells in the sample rows, without empty cells and repeats of the header."""
        header = self.headers[column]
        return [row[column] for row in self.sample_rows if row[column] not in ("", header)]

    def examples(self, column: int, most: int = 3) -> str:
        """A column's first few distinct cells, in quotes."""
        cells = list(dict.fromkeys(self.samples(column)))
        quoted = ", ".join(f"“{one_line(cell)[:30]}”" for cell in cells[:most])
        return f"{quoted} and more" if len(cells) > most else quoted

    def share_that(self, column: int, fits: Callable[[str], bool]) -> float:
        """The share, from 0 to 1, of a column's samples that pass a test."""
        samples = self.samples(column)
        return sum(map(fits, samples)) / len(samples) if samples else 0

    @property
    def year_in_title(self) -> int | None:
        """The year named in the sheet's name, title or header, if exactly one year is named."""
        above = [cell for row in self.sheet.rows[: self.header_row] for cell in row]
        years = set(re.findall(r"(?<![\d/-])20\d\d(?![\d/-])", " ".join([self.sheet.name, *above])))
        return int(years.pop()) if len(years) == 1 else None

    def rows(self, report: ReadingReport) -> Iterator["Row"]:
        """The rows below the header that are to be read.

        Empty rows are dropped silently, as are the rows above a grid's header. A row with a
        spreadsheet's error in a column that is read becomes a fault. These rows are reported as
        left out: those above a list's header, totals, repeats of the header, those that the user
        skipped, and struck or hidden rows unless the user says that they count.
        """
        header = self.sheet.rows[self.header_row - 1] if self.header_row else None
        for index, cells in enumerate(self.sheet.rows[: max(0, self.header_row - 1)]):
            if any(cells) and not self.described:
                above = Row(self, Where(self.sheet.name, index + 1), cells, {})
                report.leave_out(above.where, above.summary, "above the header")
        first_column_by_key = {key: column for column, key in reversed(self.columns.items())}
        for index in range(self.header_row, len(self.sheet.rows)):
            cells = self.sheet.rows[index]
            if not any(cells):
                continue
            where = Where(self.sheet.name, index + 1)
            row = Row(self, where, cells, first_column_by_key)
            if where in report.choices.skipped:
                report.skip(where, row.summary, cells)
            elif reason := self.reason_if_unseen(where, report) or _reason_if_no_data(row, header):
                report.leave_out(where, row.summary, reason)
            elif fault := self._error_in(row):
                report.faults.append(fault)
            else:
                yield row

    def reason_if_unseen(self, where: Where, report: ReadingReport) -> str:
        """Why a row that is struck through or hidden is left out. "" if the row counts."""
        index = where.row - 1
        if index in self.sheet.struck and _leaves_out_struck(where, report):
            return "struck through"
        if index in self.sheet.hidden_rows and _leaves_out_hidden(where, report):
            return "hidden"
        return ""

    def _error_in(self, row: "Row") -> Fault | None:
        for column in (*self.columns, *self.described):
            if why := why_no_value(row.cells[column]):
                return row.fault_at(column, row.cells[column], why).fault
        return None

    def notes_on_unused_columns(self, *, private: bool = False) -> Iterator[str]:
        """A note for each filled column that isn't read. It quotes some cells, unless `private`."""
        if not (self.columns or self.described):
            return
        for column in self.unused_columns:
            examples = self.examples(column)
            if examples and private:
                yield f"Not used: {self.name_of(column)}."
            elif examples:
                yield f"Not used: {self.name_of(column)}, which holds {examples}."


def _reason_if_no_data(row: "Row", header: Sequence[str] | None) -> str:
    if row.cells == header:
        return "repeats the header"
    return "a row of totals" if _is_total(row.cells) else ""


def _is_total(cells: Sequence[str]) -> bool:
    """Whether a row starts with "Total", or has a label merged across it and then only numbers."""
    label, *rest = filter(None, cells)
    if fold(label) in words.TOTALS:
        return True
    if fold(label).partition(" ")[0] in words.TOTALS and all(map(str.isdecimal, rest)):
        return True
    if cells.count(cells[0]) < _NARROWEST_LABEL or not cells[0]:
        return False
    others = [cell for cell in cells if cell and cell != cells[0]]
    is_label = len(set(cells[:_NARROWEST_LABEL])) == 1 and not cells[0].isdecimal()
    return is_label and bool(others) and all(map(str.isdecimal, others))


def _leaves_out_hidden(where: Where, report: ReadingReport) -> bool:
    question = f"Some rows are hidden or filtered out ({where}, for one). Do they count?"
    return report.ask("hidden", question, _COUNT_OR_LEAVE_OUT) != "yes"


def _leaves_out_struck(where: Where, report: ReadingReport) -> bool:
    question = f"Some rows are struck through ({where}, for one). Do they count?"
    return report.ask("struck", question, _COUNT_OR_LEAVE_OUT, "no") == "no"


class RowFault(Exception):  # noqa: N818
    """A row can't be read. The reader adds the `fault` to the report and carries on."""

    def __init__(self, fault: Fault) -> None:
        self.fault = fault


@dataclass
class Row:
    """A row of a table. `row["date"]` is its text for a meaning, on one line, or "" if none."""

    layout: Layout
    where: Where
    cells: Sequence[str]
    columns: Mapping[str, int]
    """The first column of each meaning."""
    supplied: dict[str, str] = field(default_factory=dict)
    """By meaning: texts to read in place of the cells, such as a date from the row above."""

    def raw(self, key: str) -> str:
        """The row's text for a meaning, with its line breaks. It is "" if there is no column."""
        if key in self.supplied:
            return self.supplied[key]
        return self.cells[self.columns[key]] if key in self.columns else ""

    def __getitem__(self, key: str) -> str:
        return self.raw(key).replace("\n", " ")

    @property
    def key(self) -> str:
        """The row's sheet and number, for the key of a question that is about this row alone."""
        return f"{self.where.sheet}{self.where.row}"

    @property
    def summary(self) -> str:
        """The row's first few texts, to identify the row to the user."""
        texts = list(dict.fromkeys(filter(None, self.cells)))
        return " · ".join(texts[:4])[:120]

    def merged_rows(self, key: str) -> range | None:
        """The rows, from 0, that the cell for a meaning spans. None if it spans only this row."""
        if key not in self.columns:
            return None
        return self.layout.sheet.merged.get((self.where.row - 1, self.columns[key]))

    def insist_on_short(self, *keys: str) -> None:
        """Raises `RowFault` if the text for any of these meanings is too long for a name."""
        for key in keys:
            if len(self[key]) > MAX_NAME_LENGTH:
                raise self.fault(key, f"is longer than {MAX_NAME_LENGTH} characters")

    def read(self, key: str, reader: Callable[[str], Value]) -> Value:
        """What `reader` makes of the text for a meaning. A `ValueFault` becomes a `RowFault`."""
        try:
            return reader(self[key])
        except ValueFault as why:
            raise self.fault(key, str(why)) from why

    def fault(self, key: str, why: str) -> RowFault:
        """The exception to raise about the cell for a meaning. `why` follows the cell's text."""
        return self.fault_at(self.columns.get(key), self[key], why)

    def fault_at(self, column: int | None, text: str, why: str) -> RowFault:
        """The exception to raise about any column and text. `why` follows the text.

        With a column but no text, the message is that the cell is empty. With neither, `why` is the
        whole message.
        """
        name = "" if column is None else self.layout.name_of(column)
        if text and name:
            cause = f"“{text[:80]}” under {name} {why}"
        elif text:
            cause = f"“{text[:80]}” {why}"
        elif name:
            cause = f"{name} is empty"
        else:
            cause = why
        return RowFault(Fault(self.where, cause, column, text))


def count_filled(cells: Sequence[str]) -> int:
    """How many of a row's cells are not empty."""
    return len(cells) - cells.count("")


def usual_count(counts: Iterable[int]) -> int:
    """How many cells a table's full rows have, even if most of its rows are subtotals."""
    ordered = sorted(counts)
    return ordered[len(ordered) * 3 // 4]


def is_lone_text(cells: Sequence[str]) -> bool:
    """Whether a row has only one text, as a title, heading or footnote has.

    The text may be repeated, as in a merged cell. Always False in a table of one or two columns.
    """
    return len(cells) > 2 and len(set(cells) - {""}) == 1


def is_row_of_units(cells: Sequence[str]) -> bool:
    """Whether a row holds only units or punctuation, such as "(text), (min), -"."""
    return all(re.fullmatch(r"[(\[].*[)\]]|\W*", cell) for cell in cells)
