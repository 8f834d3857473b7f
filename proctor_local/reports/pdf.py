"""Reports and letters as PDF.

xhtml2pdf's time and memory grow faster than its document, so each PDF is made in "pieces": a few
tables or letters at a time are laid out as whole pages, and all the pages are then joined.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.settings import Paper
from proctor_local.domain.term import Term
from proctor_local.reports.model import Report, Table
from proctor_local.reports.typesetting import PageSize, PdfBuilder

Advance = Callable[[float], None]
"""A function that is told how much of the work is done, from 0 to 1. It may raise, to cancel."""
CELLS_PER_PIECE = 2000
"""Once a piece of a report has more cells than this, the next heading starts a new piece."""
_ROWS_PER_TABLE = 250
_LETTERS_PER_PIECE = 12
# Besides its own rows, a table has one for its heading and one for its columns' titles.
_HEADER_ROWS = 2
_PAGE_SIZES = {Paper.LETTER: PageSize(612, 792), Paper.A4: PageSize(595.28, 841.89)}
_LETTER_TITLE = "Proctor schedule"


class Pdf(NamedTuple):
    """A finished PDF file."""

    data: bytes
    warning: str
    """A message about the words that no font could draw in full. Empty if there were none."""


def _ignore_progress(_: float) -> None:
    pass


def report_pdf(term: Term, title: str, report: Report, advance: Advance = _ignore_progress) -> Pdf:
    """A report as a PDF with numbered pages, on the size of paper in the term's settings."""
    page_size = _PAGE_SIZES[term.settings.paper]
    if report.landscape:
        page_size = page_size.turned()
    builder = PdfBuilder(page_size, term=term, title=title, report=report)
    pieces = _split_into_pieces(report.tables)
    for index, tables in enumerate(pieces):
        advance(index / len(pieces))
        builder.add_piece("report.html", tables=tables, is_first_piece=index == 0)
    builder.number_pages([builder.page_count])
    return Pdf(builder.to_bytes(f"{title}: {term.name}"), builder.warning)


def letters_pdf(
    term: Term,
    letters: Sequence[Letter],
    advance: Advance = _ignore_progress,
    *,
    two_sided: bool = False,
    statements: Mapping[str, Sequence[Table]] | None = None,
) -> Pdf:
    """Letters as one PDF, in which each letter starts on a new page and has its own page numbers.

    For `two_sided` printing, a blank page follows any letter that ends on the front of a sheet.
    `statements` holds, by person id, the tables of a pay statement to follow that person's letter.
    With no letters, the PDF is one page that says so.
    """
    if not letters:
        return report_pdf(term, _LETTER_TITLE, Report([], "There are no letters to print."))
    page_size = _PAGE_SIZES[term.settings.paper]
    builder = PdfBuilder(page_size, term=term, title=_LETTER_TITLE, statements=statements or {})
    pieces = [
        letters[start : start + _LETTERS_PER_PIECE]
        for start in range(0, len(letters), _LETTERS_PER_PIECE)
    ]
    for index, piece in enumerate(pieces):
        advance(index / len(pieces))
        builder.add_piece("letters.html", letters=piece)
    boundaries = [*builder.bookmarked_pages, builder.page_count]
    pages_per_letter = [end - start for start, end in pairwise(boundaries)]
    builder.number_pages(pages_per_letter)
    if two_sided:
        builder.pad_to_whole_sheets(pages_per_letter)
    return Pdf(builder.to_bytes(f"{_LETTER_TITLE}: {term.name}"), builder.warning)


def _split_into_pieces(tables: Iterable[Table]) -> list[list[Table]]:
    """The tables as they are printed, grouped into pieces. With no tables, one empty piece."""
    pieces: list[list[Table]] = [[]]
    cells_in_piece = 0
    for table in _cut_for_paper(tables):
        # A piece starts a page, and a table with no heading must stay with the table before it.
        if cells_in_piece > CELLS_PER_PIECE and table.heading:
            pieces.append([])
            cells_in_piece = 0
        pieces[-1].append(table)
        cells_in_piece += len(table.columns) * (len(table.rows) + _HEADER_ROWS)
    return pieces


def _cut_for_paper(tables: Iterable[Table]) -> Iterator[Table]:
    """The tables without their empty columns, and cut up where they are too wide or too long."""
    for table in tables:
        for tile in table.without_empty_columns().tiles():
            yield from _split_long_table(tile)


def _split_long_table(table: Table) -> Iterator[Table]:
    """A table in parts of a limited length. Only the last part has the total and signatures."""
    if not table.rows:
        yield table
    for start in range(0, len(table.rows), _ROWS_PER_TABLE):
        end = start + _ROWS_PER_TABLE
        part = replace(table, rows=table.rows[start:end])
        if start > 0:
            part = replace(part, heading=f"{table.heading} (continued)".strip(), new_page=False)
        if end < len(table.rows):
            part = replace(part, total=None, signatures=())
        yield part
