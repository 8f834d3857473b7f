"""Reading the tables of a web page as a browser would show them."""

import re
from collections import Counter
from dataclasses import dataclass
from html.parser import HTMLParser

from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.limits import (
    MAX_MARKUP_TAGS,
    MAX_ROWS,
    check_count,
    check_part_size,
)
from proctor_local.files.opening.sheet import tidy
from proctor_local.files.opening.xml_parts import whole_number

_CHUNK_CHARACTERS = 250_000
_CELLS = ("td", "th")
_ROW_GROUPS = ("thead", "tbody", "tfoot")
_NEVER_SHOWN = {"script", "style", "template", "title", "xml"}
_WITHOUT_END_TAG = {"area", "base", "br", "col", "hr", "img", "input", "link", "meta", "wbr"}
_LINE_BREAKING = {"br", "hr", "p", "div", "li", "dd", "dt", "h1", "h2", "h3", "h4", "h5", "h6"}
# End tags may be left out. For each part of a table: the elements that it can be directly inside.
_PARENTS = {
    **dict.fromkeys(_CELLS, ("tr", *_ROW_GROUPS, "table")),
    "tr": (*_ROW_GROUPS, "table"),
    **dict.fromkeys(_ROW_GROUPS, ("table",)),
}
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)", re.I)
# The next cell or the row's end closes a cell anyway, and these are nearly half of a page's tags.
_NEEDLESS_END_TAG = re.compile(r"</t[dh]>\s*(?=<(?:t[dh]|/tr)[\s>])", re.IGNORECASE)
_CSS_COMMENT = re.compile(r"/\*[^*]*\*/|<!--|-->")
_OVERLONG_CHARACTER_NUMBER = re.compile(r"&#(?=\d{20})")


def read_web_page(text: str, book: Book) -> None:
    """Adds each table of an HTML page to a book."""
    # HTML is slow to parse, so what can be counted beforehand is.
    check_count(text.count("<tr") + text.count("<TR"), MAX_ROWS, "rows")
    check_count(text.count("</") + text.count("&"), MAX_MARKUP_TAGS, "cells and other parts")
    _WebPage(book).read(_NEEDLESS_END_TAG.sub("", text))


class _Table:
    """Lays a table's cells out in rows as they arrive, allowing for cells that span others."""

    def __init__(self, sheet: SheetBuilder, book: Book) -> None:
        self.sheet = sheet
        self.pieces: list[str] | None = None
        """The text of the open cell so far. None while no visible cell is open."""
        self._book = book
        self._row = -1
        self._column = 0
        self._described_columns = 0
        self._cells: dict[int, list[str]] = {}
        # By its first column, the last row and column of each cell that spans several rows.
        self._spans: dict[int, tuple[int, int]] = {}

    def describe_columns(self, count: int, is_hidden: bool) -> None:
        if is_hidden:
            self.sheet.hide_columns(self._described_columns, count)
        self._described_columns += count

    def start_row(self, is_hidden: bool) -> None:
        self._row += 1
        self._column = 0
        if is_hidden:
            self.sheet.hide_rows(self._row)

    def start_cell(self, down: int, across: int) -> None:
        while (span := self._spans.get(self._column)) and span[0] >= self._row:
            self._book.tags.add(1)
            self._column = span[1] + 1
        bottom = self._row + down - 1
        right = self._column + across - 1
        if down * across > 1:
            self.sheet.merge(self._row, self._column, bottom, right)
        if down > 1:
            self._spans[self._column] = (bottom, right)
        self.pieces = self._cells[self._column] = []
        self._column = right + 1

    def end_row(self) -> None:
        texts = {column: tidy("".join(pieces)) for column, pieces in self._cells.items()}
        self.sheet.add_row(self._row, texts)
        self._cells = {}


@dataclass(slots=True)
class _OpenElement:
    tag: str
    is_hidden: bool
    """Whether this element or any around it is hidden."""
    hides_text: bool
    """Whether the text in it is left out. That of a hidden row or table is kept, to ask about."""


class _WebPage(HTMLParser):
    """Follows which elements are open, and passes cells and their text to the innermost table."""

    def __init__(self, book: Book) -> None:
        super().__init__()
        self._book = book
        self._table_count = 0
        self._tables: list[_Table] = []
        self._open: list[_OpenElement] = []
        self._open_tags: Counter[str] = Counter()
        self._hidden_selectors: set[str] = set()

    def read(self, text: str) -> None:
        """Parses a whole page. A tag that the end of the text cuts short is dropped."""
        # `HTMLParser` raises on some marked sections, which a browser takes for comments.
        text = text.replace("<![", "<!-[")
        # The added tag makes the parser give up the text that it holds back at the end.
        text = _OVERLONG_CHARACTER_NUMBER.sub("&amp;#", text) + "<br>"
        for start in range(0, len(text), _CHUNK_CHARACTERS):
            self.feed(text[start : start + _CHUNK_CHARACTERS])
            is_in_script = self.cdata_elem is not None
            if not is_in_script:
                check_part_size(len(self.rawdata))
        self._close_elements_from(0)

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        facts = {name: value or "" for name, value in attrs}
        if tag in _PARENTS:
            if not self._tables:
                return
            self._close_until_inside(_PARENTS[tag])
            if tag in _CELLS and self._open[-1].tag != "tr":
                self.handle_starttag("tr", [])
        elif self._open and self._open[-1].tag == tag and tag in ("p", "li"):
            self.handle_endtag(tag)
        element = self._describe(tag, facts)
        self._start(element, facts)
        if tag not in _WITHOUT_END_TAG:
            self._open.append(element)
            self._open_tags[tag] += 1

    def handle_endtag(self, tag: str) -> None:
        if not self._open_tags[tag]:
            return
        # A stray end tag closes nothing outside its own cell, or outside its own table.
        barriers = ("table",) if tag in _PARENTS or tag == "table" else ("table", *_CELLS)
        for depth in reversed(range(len(self._open))):
            if self._open[depth].tag == tag:
                self._close_elements_from(depth)
                return
            if self._open[depth].tag in barriers:
                return
            self._book.tags.add(1)

    def handle_data(self, data: str) -> None:
        if not self._open:
            return
        if self._open[-1].tag == "style":
            self._hidden_selectors |= _hidden_selectors(data)
        elif not self._open[-1].hides_text:
            self._add_text(data.replace("\n", " ").replace("\r", " "))

    def _close_elements_from(self, depth: int) -> None:
        """Closes the open element at this depth, and all those inside it."""
        while len(self._open) > depth:
            element = self._open.pop()
            self._open_tags[element.tag] -= 1
            if element.tag in _CELLS:
                self._tables[-1].pieces = None
            elif element.tag == "tr":
                self._tables[-1].end_row()
            elif element.tag == "table":
                self._tables.pop()
            elif element.tag in _LINE_BREAKING and not element.hides_text:
                self._add_text("\n")

    def _close_until_inside(self, parents: tuple[str, ...]) -> None:
        depth = len(self._open)
        while self._open[depth - 1].tag not in parents:
            depth -= 1
        self._close_elements_from(depth)

    def _describe(self, tag: str, facts: dict[str, str]) -> _OpenElement:
        around = self._open[-1] if self._open else _OpenElement("", False, False)
        hides_itself = tag in _NEVER_SHOWN or (bool(facts) and self._is_hidden(tag, facts))
        if tag in ("table", "tr", *_ROW_GROUPS):
            hides_text = False
        else:
            hides_text = hides_itself or around.hides_text
        # A hidden table is a hidden sheet, whose rows don't count as hidden as well.
        is_in_hidden = around.is_hidden and around.tag != "table"
        return _OpenElement(tag, hides_itself or is_in_hidden, hides_text)

    def _is_hidden(self, tag: str, facts: dict[str, str]) -> bool:
        if "hidden" in facts or _HIDING_STYLE.search(facts.get("style", "")):
            return True
        if not self._hidden_selectors:
            return False
        names = [f".{name}" for name in facts.get("class", "").split()]
        names.append(f"#{facts.get('id', '')}")
        return any({name, tag + name} & self._hidden_selectors for name in names)

    def _start(self, element: _OpenElement, facts: dict[str, str]) -> None:
        if element.tag == "table":
            self._table_count += 1
            sheet = self._book.add_sheet(f"Table {self._table_count}", hidden=element.is_hidden)
            self._tables.append(_Table(sheet, self._book))
        elif element.tag == "tr":
            self._tables[-1].start_row(element.is_hidden)
        elif element.tag == "col" and self._tables:
            self._tables[-1].describe_columns(_span(facts, "span"), element.is_hidden)
        # A hidden cell takes no place in its row.
        elif element.tag in _CELLS and not element.hides_text:
            self._tables[-1].start_cell(_span(facts, "rowspan"), _span(facts, "colspan"))
        elif element.tag in _LINE_BREAKING and not element.hides_text:
            self._add_text("\n")

    def _add_text(self, text: str) -> None:
        if self._tables and self._tables[-1].pieces is not None:
            self._tables[-1].pieces.append(text)


def _span(facts: dict[str, str], name: str) -> int:
    return whole_number(facts.get(name), 1) or 1


def _hidden_selectors(css: str) -> set[str]:
    """The selectors that a style sheet hides. Rules for print or small screens don't count."""
    hidden: set[str] = set()
    depth = 0
    for block in _CSS_COMMENT.sub("", css).split("}"):
        *openers, declarations = block.split("{")
        if depth == 0 and len(openers) == 1 and _HIDING_STYLE.search(declarations):
            selectors = openers[0].rpartition(";")[2]
            hidden.update(selector.strip() for selector in selectors.split(","))
        depth = max(0, depth + len(openers) - 1)
    return hidden
