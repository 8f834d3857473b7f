"""What a report is made of: tables of cells, with hints on how to lay them out."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.wording.style import money


class Hours(NamedTuple):
    """A length of time in a cell. It is shown like 3:30, and is 3.5 in a workbook."""

    minutes: int

    def __str__(self) -> str:
        sign = "−" if self.minutes < 0 else ""
        hours, minutes = divmod(abs(self.minutes), 60)
        return f"{sign}{hours}:{minutes:02}"


Cell = str | int | float | Decimal | Hours | None
"""A value in a table. A Decimal is money, and None is an empty cell."""
Row = Sequence[Cell]


def shown(cell: Cell) -> str:
    """The text of a cell, as it appears on screen and on paper."""
    if cell is None:
        return ""
    if isinstance(cell, Decimal):
        return money(cell)
    if isinstance(cell, float):
        return f"{cell:.1f}"
    return str(cell)


class Column(NamedTuple):
    """A table column's title and layout."""

    title: str
    width: float = 1
    """In proportion to the table's other columns."""
    align: str = "left"
    """One of "left", "center" and "right"."""


def figure_column(title: str, width: float = 1) -> Column:
    """A column of numbers, aligned to the right."""
    return Column(title, width, "right")


@dataclass(frozen=True)
class Table:
    """One table of a report."""

    heading: str
    """May be empty. On paper, a table without a heading continues the table before it."""
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    """A last row, set in bold."""
    note: str = ""
    """A sentence under the heading."""
    new_page: bool = False
    """Whether the table starts a new page on paper."""
    for_writing_on: bool = False
    """Whether the table is a form to fill in by hand, with tall rows and ruled columns."""
    columns_a_page: int = 0
    """If not 0, how many columns fit on a page beside the first. See `tiles`."""
    _: KW_ONLY
    signatures: Sequence[str] = ()
    """The words under each of the lines to sign on, which follow the table."""
    close: bool = False
    """Whether the rows of a form are set as close together as a signature allows."""

    def without_empty_columns(self) -> "Table":
        """The table without the columns in which no cell shows anything. The first always stays.

        A form, a table that is cut into tiles and a table with no rows keep all their columns.
        """
        if self.for_writing_on or self.columns_a_page or not self.rows:
            return self
        rows = list(self.rows)
        if self.total:
            rows.append(self.total)
        used = [
            index
            for index in range(len(self.columns))
            if index == 0 or any(shown(row[index]) for row in rows)
        ]
        return replace(
            self,
            columns=[self.columns[index] for index in used],
            rows=[[row[index] for index in used] for row in self.rows],
            total=[self.total[index] for index in used] if self.total else self.total,
        )

    def tiles(self) -> Iterator["Table"]:
        """The table cut into parts of `columns_a_page` columns, each after the first column.

        A row with nothing to show in a part is left out of that part. A table that fits on the
        page is given whole.
        """
        column_count = len(self.columns)
        if not self.columns_a_page or column_count - 1 <= self.columns_a_page:
            yield self
            return
        starts = range(1, column_count, self.columns_a_page)
        for number, start in enumerate(starts, 1):
            part = slice(start, start + self.columns_a_page)
            yield replace(
                self,
                heading=f"{self.heading} (part {number} of {len(starts)})",
                columns=[self.columns[0], *self.columns[part]],
                rows=[[row[0], *row[part]] for row in self.rows if set(row[part]) != {None}],
                total=[self.total[0], *self.total[part]] if self.total else self.total,
                new_page=self.new_page and number == 1,
            )


@dataclass(frozen=True)
class Report:
    """The contents of a report, from which its page, its PDF and its workbook are all made."""

    tables: Sequence[Table]
    when_empty: str
    """The sentence to show if there are no tables."""
    notes: Sequence[str] = field(default_factory=tuple)
    """Sentences to show above the tables."""
    landscape: bool = False
    _: KW_ONLY
    sheets: Mapping[str, Sequence[Sequence[object]]] | None = None
    """Plain rows by sheet name, for a report whose workbook should differ from its tables."""
