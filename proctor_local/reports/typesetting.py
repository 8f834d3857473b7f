"""From the templates in `templates/print` to the pages of a PDF, by way of HTML and xhtml2pdf."""

import io
import re
from collections.abc import Sequence
from functools import cache
from html import unescape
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

from proctor_local.domain.wording.style import clock, long_day
from proctor_local.memory import collect_less_often
from proctor_local.reports import fonts, individual
from proctor_local.reports.model import Cell, shown
from proctor_local.resources import FONTS, TEMPLATES

# Lengths are in points, of which an inch has 72.
_MARGIN = 40
_PAGE_NUMBER_BASELINE = 28
_FOOTER_FONT_SIZE = 8
_FOOTER_FONT = "foot"
# In place of xhtml2pdf's long default style sheet, which it would parse again for every piece.
_DEFAULT_CSS = """html, body, div, p, h1, h2, table, tr, th, td { display: block }
head, style { display: none } b { font-weight: bold }"""


class PageSize(NamedTuple):
    """The size of a page in points."""

    width: float
    height: float

    def turned(self) -> "PageSize":
        """The same page, lying on its side."""
        return PageSize(self.height, self.width)


class PdfBuilder:
    """Makes one PDF out of "pieces", each of which is a template rendered to whole pages.

    A "run" is a stretch of pages that is numbered on its own, such as one letter.
    """

    def __init__(self, page_size: PageSize, **context: object) -> None:
        """`context` holds the template variables that are the same for every piece."""
        self._page_size = page_size
        self._context = {"page": page_size, **context}
        self._writer = PdfWriter()
        self._texts_with_unprintable_characters: list[str] = []
        self.bookmarked_pages: list[int] = []
        """For each bookmark so far, the index of its page. Each letter starts with a bookmark."""

    @property
    def page_count(self) -> int:
        return len(self._writer.pages)

    @property
    def warning(self) -> str:
        """A warning about the characters so far that no font can draw. Empty if there are none."""
        return fonts.warning_for(" ".join(self._texts_with_unprintable_characters))

    def add_piece(self, template_name: str, **context: object) -> None:
        """Renders a template, and adds its pages to the end of the PDF."""
        html = _render(template_name, self._context | context)
        if fonts.unprintable(html):
            without_tags = unescape(re.sub("<[^>]*>", " ", html))
            self._texts_with_unprintable_characters.append(without_tags)
        piece = _html_to_pdf(fonts.printable(html))
        for bookmark in piece.outline:
            assert isinstance(bookmark, Destination)
            page_in_piece = piece.get_destination_page_number(bookmark) or 0
            self.bookmarked_pages.append(self.page_count + page_in_piece)
        for page in piece.pages:
            self._writer.add_page(page)

    def number_pages(self, run_lengths: Sequence[int]) -> None:
        """Stamps "Page 1 of 3" and so on at the foot of each page, afresh for each run of pages.

        The runs must add up to all the pages. A template can't number pages, as it sees one piece.
        """
        stamps = io.BytesIO()
        canvas = Canvas(stamps, self._page_size)
        right_edge = self._page_size.width - _MARGIN
        for length in run_lengths:
            for number in range(1, length + 1):
                text = f"Page {number} of {length}"
                canvas.setFont(_FOOTER_FONT, _FOOTER_FONT_SIZE)
                canvas.drawRightString(right_edge, _PAGE_NUMBER_BASELINE, text)
                canvas.showPage()
        canvas.save()
        for page, stamp in zip(self._writer.pages, PdfReader(stamps).pages, strict=True):
            page.merge_page(stamp)
            page.compress_content_streams()

    def pad_to_whole_sheets(self, run_lengths: Sequence[int]) -> None:
        """Adds a blank page after each run of pages that has an odd length."""
        end_of_run = self.page_count
        # From the back, so that a new page doesn't move the runs that are still to be padded.
        for length in reversed(run_lengths):
            if length % 2 == 1:
                self._writer.insert_blank_page(*self._page_size, index=end_of_run)
            end_of_run -= length

    def to_bytes(self, title: str) -> bytes:
        """The finished PDF file, with `title` in its properties."""
        self._writer.add_metadata({"/Title": title, "/Creator": "Proctor Local"})
        self._writer.compress_identical_objects()
        file = io.BytesIO()
        self._writer.write(file)
        return file.getvalue()


def _render(template_name: str, context: dict[str, object]) -> str:
    """A template as HTML, which asks for the fallback fonts only if its text needs them."""
    _set_up_libraries()
    template = _template_environment().get_template(template_name)
    html = template.render(fallback_fonts=False, **context)
    if fonts.beyond_latin_fonts(html):
        return template.render(fallback_fonts=True, **context)
    return html


def _html_to_pdf(html: str) -> PdfReader:
    """Lays out HTML as pages. The HTML can load only files in the fonts folder."""
    file = io.BytesIO()
    pisaDocument(
        html,
        file,
        path=str(FONTS / "page.html"),
        default_css=_DEFAULT_CSS,
        resource_policy=ResourceAccessPolicy(allow_remote=False, base_dir=FONTS),
    )
    return PdfReader(file)


@cache
def _template_environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES / "print"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {"lines": _with_line_breaks, "long_day": long_day, "clock": clock}
    environment.globals |= {"individual": individual, "fonts": fonts, "margin": _MARGIN}
    return environment


def _with_line_breaks(cell: Cell) -> Markup:
    """The text of a cell as HTML, with <br> between its lines."""
    return Markup("<br>").join(map(escape, shown(cell).splitlines()))


@cache
def _set_up_libraries() -> None:
    """Changes global settings of reportlab, xhtml2pdf and the garbage collector, once."""
    # With reportlab's own default font, every page would name Helvetica, which is not embedded.
    pdfmetrics.registerFont(TTFont(_FOOTER_FONT, FONTS / fonts.REGULAR))
    rl_config.canvas_basefontname = _FOOTER_FONT
    CellStyle.fontname = _FOOTER_FONT
    rl_config.useA85 = 0  # Streams are written as binary, not as ASCII85 text.
    vars(html_tables)["PmlTable"] = _TableWithoutLoneLastRow
    collect_less_often()


class _TableWithoutLoneLastRow(PmlTable):  # type: ignore[misc]
    """A table that, given three rows or more, never leaves the last one alone on a page."""

    def __init__(self, data: Sequence[object], *arguments: object, **options: object) -> None:
        super().__init__(data, *arguments, **options)
        body_rows = len(data) - self.repeatRows
        if body_rows > 2:
            # No page break within the last two rows. The corners are given as (column, row).
            self.setStyle([("NOSPLIT", (0, -2), (-1, -1))])
