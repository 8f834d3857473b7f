"""The web pages and XML that student systems export under the name of a spreadsheet."""

import re
from collections import Counter
from collections.abc import Iterator
from html.parser import HTMLParser
from xml.etree import ElementTree

from proctor_local.files.opening.limits import FileError, check_shape
from proctor_local.files.opening.sheet import NO_VALUE, Sheet, rectangular, tidy

_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_WEB_ROW = re.compile(r"<tr[\s>]", re.IGNORECASE)
_MOST_TABLES = 200


class _Grid:
    """Cells that may span others, laid out as they arrive."""

    def __init__(self, name: str) -> None:
        self.name, self.row, self.column = name, -1, 0
        self.text: list[str] | None = None
        self._cells: dict[tuple[int, int], str] = {}
        self._spans: list[tuple[int, int, int, int]] = []
        self._size = self._height = self._width = 0

    def next_row(self, number: int | None = None) -> None:
        self.close_cell()
        self.row, self.column = self.row + 1 if number is None else number, 0

    def open_cell(self, down: int, across: int) -> None:
        self.close_cell()
        self.row = max(0, self.row)
        while (self.row, self.column) in self._cells:
            self.column += 1
        bottom, right = self.row + down, self.column + across
        self._height, self._width = max(self._height, bottom), max(self._width, right)
        check_shape(self._height, self._width)
        if down * across > 1:
            self._spans.append((self.row, self.column, bottom - 1, right - 1))
            spanned = ((r, c) for r in range(self.row, bottom) for c in range(self.column, right))
            self._cells.update(dict.fromkeys(spanned, ""))
        self.text, self._size = [], across

    def close_cell(self) -> None:
        if self.text is not None:
            self._cells[self.row, self.column] = tidy("".join(self.text))
            self.text, self.column = None, self.column + self._size

    def sheet(self) -> Sheet:
        self.close_cell()
        rows = [
            [self._cells.get((r, c), "") for c in range(self._width)] for r in range(self._height)
        ]
        sheet = Sheet(self.name, rectangular(rows))
        for span in self._spans:
            sheet.fill_merged(*span)
        return sheet


def _whole(text: str | None, otherwise: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else otherwise


class _WebPage(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Grid] = []
        self._open: list[_Grid] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            if len(self.tables) >= _MOST_TABLES:
                raise FileError(
                    f"it has more than {_MOST_TABLES} tables, the most that can be read."
                )
            self.tables.append(_Grid(f"Table {len(self.tables) + 1}"))
            self._open.append(self.tables[-1])
        elif self._open and tag == "tr":
            self._open[-1].next_row()
        elif self._open and tag in ("td", "th"):
            spans = (max(1, _whole(dict(attrs).get(key), 1)) for key in ("rowspan", "colspan"))
            self._open[-1].open_cell(*spans)
        elif self._open and tag in ("br", "p", "div", "li") and self._open[-1].text:
            self._open[-1].text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "table"):
            (self._open.pop() if tag == "table" else self._open[-1]).close_cell()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].text is not None:
            self._open[-1].text.append(data.replace("\n", " ").replace("\r", " "))


def _worksheets(root: ElementTree.Element) -> Iterator[Sheet]:
    for worksheet in root.iter(f"{_OFFICE}Worksheet"):
        grid, hidden = _Grid(worksheet.get(f"{_OFFICE}Name", "")), set()
        for row in worksheet.iter(f"{_OFFICE}Row"):
            grid.next_row(_whole(row.get(f"{_OFFICE}Index"), grid.row + 2) - 1)
            hidden |= {grid.row} if row.get(f"{_OFFICE}Hidden") == "1" else set()
            for cell in row.iter(f"{_OFFICE}Cell"):
                grid.column = max(0, _whole(cell.get(f"{_OFFICE}Index"), grid.column + 1) - 1)
                spans = (
                    1 + _whole(cell.get(f"{_OFFICE}Merge{way}"), 0) for way in ("Down", "Across")
                )
                grid.open_cell(*spans)
                grid.text = [_data(cell)]
                grid.close_cell()
        sheet = grid.sheet()
        sheet.hidden_rows = frozenset(hidden)
        yield sheet


def _data(cell: ElementTree.Element) -> str:
    data = cell.find(f"{_OFFICE}Data")
    if data is None:
        return NO_VALUE if cell.get(f"{_OFFICE}Formula") else ""
    text, kind = "".join(data.itertext()), data.get(f"{_OFFICE}Type")
    if kind == "DateTime":
        day, _, clock = text.partition("T")
        return clock[:5] if day < "1901" else f"{day} {clock[:5]}".removesuffix(" 00:00")
    return {"1": "yes", "0": "no"}.get(text, text) if kind == "Boolean" else text


def _records(root: ElementTree.Element) -> Sheet:
    """The commonest element that has fields is a row."""
    flat = [e for e in root.iter() if len(e) + len(e.attrib) > 1 and not any(map(len, e))]
    tag = Counter(element.tag for element in flat).most_common(1)
    records = [
        {**element.attrib, **{field.tag: field.text or "" for field in element}}
        for element in flat
        if element.tag == tag[0][0]
    ]
    names = list(dict.fromkeys(name for record in records for name in record))
    check_shape(len(records), len(names))
    rows = [[tidy(record.get(name, "")) for name in names] for record in records]
    return Sheet("", rectangular([[name.rpartition("}")[2] for name in names], *rows]))


def read_markup(text: str) -> list[Sheet]:
    if web_rows := len(_WEB_ROW.findall(text)):
        check_shape(web_rows, 1)
        page = _WebPage()
        page.feed(text)
        return [table.sheet() for table in page.tables]
    if re.search(r"<html|<!doctype|<!entity", text, re.IGNORECASE):
        raise FileError("it is a web page or XML with no table in it.")
    check_shape(text.count("<Row"), 1)
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise FileError(
            f"it is XML, and is damaged or cut short at line {error.position[0]}."
        ) from error
    return list(_worksheets(root)) or [_records(root)]
