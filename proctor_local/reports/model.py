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
    """May be empty. On paper, a table without a heading is set just below any table before it."""
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    """A last row, set in bold."""
    note: str = ""
    """A sentence under the heading. On paper, a table without a heading doesn't show it."""
    new_page: bool = False
    """Whether the table starts a new page on paper."""
    for_writing_on: bool = False
    """Whether the table is a form to fill in by hand, with tall rows and ruled columns."""
    columns_a_page: int = 0
    """For a wide grid, how many columns fit on a page beside the first. 0 for any other table."""
    _: KW_ONLY
    signatures: Sequence[str] = ()
    """The words under each of the lines to sign on, which follow the table."""
    close: bool = False
    """Whether a form has tighter rows and smaller type than usual ("close" as in "close-set")."""

    def without_empty_columns(self) -> "Table":
        """The table without the columns in which no cell shows anything. The first always stays.

        All columns stay if the table is `for_writing_on`, has `columns_a_page` or has no rows.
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
        """A wide grid cut into parts, or "tiles", that each fit across a page.

        Every part repeats the first column, and has up to `columns_a_page` of the others. A part
        leaves out a row whose cells in those others are all None; a cell of "" keeps its row.
        A table with no `columns_a_page`, or with few enough columns, is given whole.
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
    """Sentences to show above the tables, if there are any tables."""
    landscape: bool = False
    _: KW_ONLY
    sheets: Mapping[str, Sequence[Sequence[object]]] | None = None
    """Plain rows by sheet name, for a report whose workbook should differ from its tables."""
