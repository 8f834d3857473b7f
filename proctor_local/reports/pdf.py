"""Reports and letters as PDF.

xhtml2pdf's time and memory grow faster than its document, so each is made in pieces and joined.
"""

import io
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache
from html import unescape
from itertools import pairwise
from re import sub
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape
from pypdf import PdfReader, PdfWriter
from pypdf.generic import Destination
from reportlab import rl_config
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus.tables import CellStyle
from xhtml2pdf import tables as html_tables
from xhtml2pdf.config.resources import ResourceAccessPolicy
from xhtml2pdf.document import pisaDocument
from xhtml2pdf.xhtml2pdf_reportlab import PmlTable

from proctor_local.domain.letters.content import Letter
from proctor_local.domain.settings import Paper
from proctor_local.domain.term import Term
from proctor_local.domain.wording.style import clock, long_day
from proctor_local.memory import collect_less_often
from proctor_local.reports import fonts, individual
from proctor_local.reports.model import Cell, Report, Table, shown
from proctor_local.resources import FONTS, TEMPLATES

Advance = Callable[[float], None]
"""Told how much is done, from 0 to 1. It may raise, to cancel."""
_CELLS_A_PIECE, _ROWS_A_TABLE, _LETTERS_A_PIECE = 2000, 250, 12
_PAGE_SIZES = {Paper.LETTER: (612, 792), Paper.A4: (595.28, 841.89)}
# In place of xhtml2pdf's long one, which it would parse again for every piece.
_DEFAULT_CSS = """html, body, div, p, h1, h2, table, tr, th, td { display: block }
head, style { display: none } b { font-weight: bold }"""
_MARGIN, _FOOT_FONT = 40, "foot"


class Pdf(NamedTuple):
    data: bytes
    warning: str


class _KeptTable(PmlTable):  # type: ignore[misc]
    """Its last row, which may be a total, never stands alone on a page."""

    def __init__(self, data: Sequence[object], *arguments: object, **options: object) -> None:
        super().__init__(data, *arguments, **options)
        if len(data) > self.repeatRows + 2:
            self.setStyle([("NOSPLIT", (0, -2), (-1, -1))])


def _unwatched(_: float) -> None:
    pass


def report_pdf(term: Term, title: str, report: Report, advance: Advance = _unwatched) -> Pdf:
    width, height = _PAGE_SIZES[term.settings.paper][:: -1 if report.landscape else 1]
    shared = {"term": term, "title": title, "report": report, "page": (width, height)}
    groups = list(_pieces(report.tables)) or [[]]
    pages = (
        _html("report.html", tables=tables, first=tables is groups[0], **shared)
        for tables in groups
    )
    writer, warning, _ = _joined(pages, len(groups), advance)
    _number_pages(writer, [len(writer.pages)], (width, height))
    return Pdf(_saved(writer, f"{title}: {term.name}"), warning)


def letters_pdf(
    term: Term,
    letters: Sequence[Letter],
    advance: Advance = _unwatched,
    *,
    two_sided: bool = False,
    statements: Mapping[str, Sequence[Table]] | None = None,
) -> Pdf:
    """For `two_sided` printing, a blank page follows any letter that ends on a front.

    `statements` holds, by person, the pay statement that follows their letter.
    """
    size, title = _PAGE_SIZES[term.settings.paper], "Proctor schedule"
    if not letters:
        return report_pdf(term, title, Report([], "There are no letters to print."))
    shared = {"term": term, "title": title, "page": size, "statements": statements or {}}
    groups = [letters[i : i + _LETTERS_A_PIECE] for i in range(0, len(letters), _LETTERS_A_PIECE)]
    pages = (_html("letters.html", letters=group, **shared) for group in groups)
    writer, warning, starts = _joined(pages, len(groups), advance)
    lengths = [stop - start for start, stop in pairwise([*starts, len(writer.pages)])]
    _number_pages(writer, lengths, size)
    end = len(writer.pages)
    for length in reversed(lengths if two_sided else []):
        if length % 2:
            writer.insert_blank_page(*size, index=end)
        end -= length
    return Pdf(_saved(writer, f"{title}: {term.name}"), warning)


def _pieces(tables: Iterable[Table]) -> Iterator[list[Table]]:
    piece: list[Table] = []
    cells = 0
    tiles = (tile for whole in tables for tile in whole.without_empty_columns().tiles())
    for table in (part for tile in tiles for part in _shortened(tile)):
        # A table with no heading goes on from the one before it.
        if cells > _CELLS_A_PIECE and table.heading:
            yield piece
            piece, cells = [], 0
        piece.append(table)
        cells += len(table.columns) * (len(table.rows) + 2)
    if piece:
        yield piece


def _shortened(table: Table) -> Iterator[Table]:
    for start in range(0, len(table.rows) or 1, _ROWS_A_TABLE):
        part = replace(table, rows=table.rows[start : start + _ROWS_A_TABLE])
        if start:
            part = replace(part, heading=f"{table.heading} (continued)".strip(), new_page=False)
        yield part if start + _ROWS_A_TABLE >= len(table.rows) else replace(part, total=None)


def _lines(cell: Cell) -> Markup:
    return Markup("<br>").join(map(escape, shown(cell).splitlines()))


@cache
def _templates() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "print"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {"lines": _lines, "long_day": long_day, "clock": clock}
    environment.globals |= {"individual": individual, "fonts": fonts, "margin": _MARGIN}
    # Otherwise every page names Helvetica, which is not embedded.
    pdfmetrics.registerFont(TTFont(_FOOT_FONT, FONTS / fonts.REGULAR))
    rl_config.canvas_basefontname = CellStyle.fontname = _FOOT_FONT
    rl_config.useA85 = 0
    vars(html_tables)["PmlTable"] = _KeptTable
    collect_less_often()
    return environment


def _html(template: str, **context: object) -> str:
    page = _templates().get_template(template)
    html = page.render(rare=False, **context)
    return page.render(rare=True, **context) if fonts.beyond_latin_fonts(html) else html


def _joined(
    pieces: Iterable[str], count: int, advance: Advance
) -> tuple[PdfWriter, str, list[int]]:
    """The pages, a warning about characters if one is due, and the pages with a bookmark."""
    writer, doubtful, starts = PdfWriter(), [], []
    policy = ResourceAccessPolicy(allow_remote=False, base_dir=FONTS)
    for number, html in enumerate(pieces):
        advance(number / count)
        if fonts.unprintable(html):
            doubtful.append(unescape(sub("<[^>]*>", " ", html)))
        made = io.BytesIO()
        pisaDocument(
            fonts.printable(html),
            made,
            path=str(FONTS / "page.html"),
            default_css=_DEFAULT_CSS,
            resource_policy=policy,
        )
        piece = PdfReader(made)
        for bookmark in piece.outline:
            assert isinstance(bookmark, Destination)
            starts.append(len(writer.pages) + (piece.get_destination_page_number(bookmark) or 0))
        for page in piece.pages:
            writer.add_page(page)
    return writer, fonts.warning_for(" ".join(doubtful)), starts


def _number_pages(writer: PdfWriter, lengths: Sequence[int], size: tuple[float, float]) -> None:
    """Each run of pages is numbered from 1. Only now is it known how many there are."""
    stamps = io.BytesIO()
    canvas = Canvas(stamps, size)
    for length in lengths:
        for number in range(1, length + 1):
            canvas.setFont(_FOOT_FONT, 8)
            canvas.drawRightString(size[0] - _MARGIN, 28, f"Page {number} of {length}")
            canvas.showPage()
    canvas.save()
    for page, stamp in zip(writer.pages, PdfReader(stamps).pages, strict=True):
        page.merge_page(stamp)
        page.compress_content_streams()


def _saved(writer: PdfWriter, title: str) -> bytes:
    writer.add_metadata({"/Title": title, "/Creator": "Proctor Local"})
    writer.compress_identical_objects()
    file = io.BytesIO()
    writer.write(file)
    return file.getvalue()
