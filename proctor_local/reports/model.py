"""What a report is made of."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from decimal import Decimal
from typing import NamedTuple

from proctor_local.domain.wording.style import money


class Hours(NamedTuple):
    minutes: int

    def __str__(self) -> str:
        hours, rest = divmod(abs(self.minutes), 60)
        return f"{'−' if self.minutes < 0 else ''}{hours}:{rest:02}"


Cell = str | int | float | Decimal | Hours | None
"""A Decimal is money."""
Row = Sequence[Cell]


def shown(cell: Cell) -> str:
    if isinstance(cell, Decimal):
        return money(cell)
    if isinstance(cell, float):
        return f"{cell:.1f}"
    return "" if cell is None else str(cell)


class Column(NamedTuple):
    title: str
    width: float = 1
    """In proportion to the table's other columns."""
    align: str = "left"


def figure_column(title: str, width: float = 1) -> Column:
    return Column(title, width, "right")


@dataclass(frozen=True)
class Table:
    heading: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    total: Row | None = None
    note: str = ""
    new_page: bool = False
    for_writing_on: bool = False
    columns_a_page: int = 0
    """If set, on paper the table is cut into tiles that each repeat its first column."""
    _: KW_ONLY
    signatures: Sequence[str] = ()
    """The words under each line to sign on."""
    close: bool = False
    """Whether the lines for writing on are as close as a signature allows."""

    def without_empty_columns(self) -> "Table":
        if self.for_writing_on or self.columns_a_page or not self.rows:
            return self
        rows = [*self.rows, *filter(None, [self.total])]
        used = [n for n in range(len(self.columns)) if not n or any(shown(row[n]) for row in rows)]
        return replace(
            self,
            columns=[self.columns[n] for n in used],
            rows=[[row[n] for n in used] for row in self.rows],
            total=self.total and [self.total[n] for n in used],
        )

    def tiles(self) -> Iterator["Table"]:
        """A row with nothing to show in a tile is left out of it."""
        step, count = self.columns_a_page, len(self.columns) - 1
        if not step or count <= step:
            yield self
            return
        starts = range(1, count + 1, step)
        for number, start in enumerate(starts, 1):
            cut = slice(start, start + step)
            yield replace(
                self,
                heading=f"{self.heading} (part {number} of {len(starts)})",
                columns=[self.columns[0], *self.columns[cut]],
                rows=[[row[0], *row[cut]] for row in self.rows if set(row[cut]) != {None}],
                total=self.total and [self.total[0], *self.total[cut]],
                new_page=self.new_page and number == 1,
            )


@dataclass(frozen=True)
class Report:
    tables: Sequence[Table]
    when_empty: str
    notes: Sequence[str] = field(default_factory=tuple)
    landscape: bool = False
    _: KW_ONLY
    sheets: Mapping[str, Sequence[Sequence[object]]] | None = None
    """For a spreadsheet, where the tables as printed wouldn't do: plain rows, by sheet."""
