"""Reading the web pages and XML that student systems export under the name of a spreadsheet."""

import re
from collections import Counter
from collections.abc import Iterator
from html.parser import HTMLParser
from itertools import product
from xml.etree import ElementTree

from proctor_local.files.opening.limits import FileError, check_shape
from proctor_local.files.opening.sheet import NO_VALUE, Merge, Sheet, rectangular, tidy

_OFFICE = "{urn:schemas-microsoft-com:office:spreadsheet}"
_WEB_ROW = re.compile(r"<tr[\s>]", re.IGNORECASE)
_MOST_TABLES = 200


class _SheetBuilder:
    """Lays cells out in rows as they arrive, allowing for cells that span others."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.row = -1
        self.column = 0
        self.text: list[str] | None = None
        """The pieces of the open cell's text. None while no cell is open."""
        self._cells: dict[tuple[int, int], str] = {}
        self._merges: list[Merge] = []
        self._open_cell_width = 0
        self._height = 0
        self._width = 0

    def start_row(self, index: int | None = None) -> None:
        """Moves to the start of the row with this index, or else of the next row."""
        self.close_cell()
        self.row = self.row + 1 if index is None else index
        self.column = 0

    def open_cell(self, down: int, across: int) -> None:
        """Starts a cell of `down` rows by `across` columns, at the row's next free column."""
        self.close_cell()
        self.row = max(0, self.row)
        while (self.row, self.column) in self._cells:
            self.column += 1
        rows = range(self.row, self.row + down)
        columns = range(self.column, self.column + across)
        self._height = max(self._height, rows.stop)
        self._width = max(self._width, columns.stop)
        check_shape(self._height, self._width)
        if down * across > 1:
            self._merges.append((rows[0], columns[0], rows[-1], columns[-1]))
            self._cells.update(dict.fromkeys(product(rows, columns), ""))
        self.text = []
        self._open_cell_width = across

    def close_cell(self) -> None:
        if self.text is not None:
            self._cells[self.row, self.column] = tidy("".join(self.text))
            self.text = None
            self.column += self._open_cell_width

    def finish(self) -> Sheet:
        self.close_cell()
        rows = [
            [self._cells.get((r, c), "") for c in range(self._width)] for r in range(self._height)
        ]
        sheet = Sheet(self.name, rectangular(rows))
        for merge in self._merges:
            sheet.fill_merged(*merge)
        return sheet


def _whole_number(text: str | None, otherwise: int) -> int:
    return int(text) if text and re.fullmatch("[0-9]{1,9}", text) else otherwise


class _WebPage(HTMLParser):
    """Collects the tables of an HTML page. `_open` holds the tables being read, innermost last."""

    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_SheetBuilder] = []
        self._open: list[_SheetBuilder] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            if len(self.tables) >= _MOST_TABLES:
                raise FileError(
                    f"it has more than {_MOST_TABLES} tables, the most that can be read."
                )
            self.tables.append(_SheetBuilder(f"Table {len(self.tables) + 1}"))
            self._open.append(self.tables[-1])
        elif self._open and tag == "tr":
            self._open[-1].start_row()
        elif self._open and tag in ("td", "th"):
            attributes = dict(attrs)
            down = max(1, _whole_number(attributes.get("rowspan"), 1))
            across = max(1, _whole_number(attributes.get("colspan"), 1))
            self._open[-1].open_cell(down, across)
        elif self._open and tag in ("br", "p", "div", "li") and self._open[-1].text:
            self._open[-1].text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "table"):
            self._open[-1].close_cell()
            if tag == "table":
                self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._open and self._open[-1].text is not None:
            self._open[-1].text.append(data.replace("\n", " ").replace("\r", " "))


def _worksheets(root: ElementTree.Element) -> Iterator[Sheet]:
    """The sheets of a file in Excel's "XML Spreadsheet 2003" format, whose indexes start at 1."""
    for worksheet in root.iter(f"{_OFFICE}Worksheet"):
        builder = _SheetBuilder(worksheet.get(f"{_OFFICE}Name", ""))
        hidden_rows = set()
        for row in worksheet.iter(f"{_OFFICE}Row"):
            row_number = _whole_number(row.get(f"{_OFFICE}Index"), builder.row + 2)
            builder.start_row(row_number - 1)
            if row.get(f"{_OFFICE}Hidden") == "1":
                hidden_rows.add(builder.row)
            for cell in row.iter(f"{_OFFICE}Cell"):
                column_number = _whole_number(cell.get(f"{_OFFICE}Index"), builder.column + 1)
                builder.column = max(0, column_number - 1)
                down = 1 + _whole_number(cell.get(f"{_OFFICE}MergeDown"), 0)
                across = 1 + _whole_number(cell.get(f"{_OFFICE}MergeAcross"), 0)
                builder.open_cell(down, across)
                builder.text = [_cell_text(cell)]
                builder.close_cell()
        sheet = builder.finish()
        sheet.hidden_rows = frozenset(hidden_rows)
        yield sheet


def _cell_text(cell: ElementTree.Element) -> str:
    data = cell.find(f"{_OFFICE}Data")
    if data is None:
        return NO_VALUE if cell.get(f"{_OFFICE}Formula") else ""
    text = "".join(data.itertext())
    kind = data.get(f"{_OFFICE}Type")
    if kind == "DateTime":
        day, _, full_clock = text.partition("T")
        clock = full_clock[: len("HH:MM")]
        if day < "1901":  # A bare time is stored on a dummy date in 1899 or 1900.
            return clock
        return f"{day} {clock}".removesuffix(" 00:00")
    if kind == "Boolean":
        return {"1": "yes", "0": "no"}.get(text, text)
    return text


def _sheet_of_records(root: ElementTree.Element) -> Sheet:
    """Any other XML as a table: a row for each element of the commonest kind that has fields."""
    candidates = list(filter(_has_only_fields, root.iter()))
    commonest = [tag for tag, _ in Counter(e.tag for e in candidates).most_common(1)]
    records = [
        {**element.attrib, **{field.tag: field.text or "" for field in element}}
        for element in candidates
        if element.tag in commonest
    ]
    names = list(dict.fromkeys(name for record in records for name in record))
    check_shape(len(records), len(names))
    header = [name.rpartition("}")[2] for name in names]  # Without the namespace.
    rows = [[tidy(record.get(name, "")) for name in names] for record in records]
    return Sheet("", rectangular([header, *rows]))


def _has_only_fields(element: ElementTree.Element) -> bool:
    """Whether an element has several attributes or children, and no grandchildren."""
    return len(element) + len(element.attrib) > 1 and not any(len(child) for child in element)


def read_markup(text: str) -> list[Sheet]:
    """The tables in HTML, in Excel's XML format, or in XML that lists records.

    XML with a DOCTYPE or entities is refused without being parsed.
    """
    if web_rows := len(_WEB_ROW.findall(text)):
        check_shape(web_rows, 1)
        page = _WebPage()
        page.feed(text)
        return [table.finish() for table in page.tables]
    if re.search(r"<html|<!doctype|<!entity", text, re.IGNORECASE):
        raise FileError("it is a web page or XML with no table in it.")
    check_shape(text.count("<Row"), 1)
    try:
        root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", "", text))
    except ElementTree.ParseError as error:
        raise FileError(
            f"it is XML, and is damaged or cut short at line {error.position[0]}."
        ) from error
    return list(_worksheets(root)) or [_sheet_of_records(root)]
