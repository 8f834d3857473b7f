"""Reading an OpenDocument spreadsheet: the content of an ODS archive, or a flat FODS file."""

import re
from collections.abc import Iterable
from datetime import timedelta
from xml.etree.ElementTree import Element

from proctor_local.files.opening import formats
from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.limits import MAX_COLUMNS, check_count
from proctor_local.files.opening.sheet import NO_VALUE, error_text, tidy, why_no_value
from proctor_local.files.opening.xml_parts import Part, attributes

ODS_CONTENT = "content.xml"
"""The member of an ODS archive that holds the cells."""
ODS_PARTS = ("style", "table-column", "table-row")
"""The elements that `read_ods` needs."""

_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_COLUMNS_REPEATED = f"{_TABLE}number-columns-repeated"
_COLUMNS_SPANNED = f"{_TABLE}number-columns-spanned"
_ROWS_SPANNED = f"{_TABLE}number-rows-spanned"
_VALUE_TYPE = f"{_OFFICE}value-type"
_VALUE_ATTRIBUTES = {
    "float": f"{_OFFICE}value",
    "currency": f"{_OFFICE}value",
    "percentage": f"{_OFFICE}value",
    "date": f"{_OFFICE}date-value",
    "time": f"{_OFFICE}time-value",
    "boolean": f"{_OFFICE}boolean-value",
}
_ONE_EMPTY_CELL = {f"{_TABLE}style-name"}
"""The attributes that leave a cell without children a single, empty cell."""
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_WHITE_SPACE = {f"{_TEXT}s": " ", f"{_TEXT}tab": " ", f"{_TEXT}line-break": "\n"}
_DURATION = re.compile(r"P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")
_CODE = re.compile(r"[A-Za-z]*-?\d+(?:[-/:]\d+)*")
_DECIMAL = re.compile(r"\d+[.,]\d+")


def read_ods(document: Iterable[Part], book: Book) -> None:
    """Adds the tables of an OpenDocument spreadsheet to a book."""
    hidden_styles = set()
    tables: dict[Element, _Table] = {}
    for part in document:
        if part.name == "style":
            if _hides_table(part.element):
                hidden_styles.add(attributes(part.element).get("name"))
            continue
        element = part.inside("table")
        # A link to another file keeps a copy of that file's cells, in a table that is no sheet.
        if element is None or part.inside("dde-link") is not None:
            continue
        if element not in tables:
            is_hidden = element.get(f"{_TABLE}style-name", "") in hidden_styles
            name = element.get(f"{_TABLE}name", "")
            tables[element] = _Table(book.add_sheet(name, hidden=is_hidden))
        if part.name == "table-row":
            tables[element].add_rows(part.element)
        else:
            tables[element].add_columns(part.element)


def _hides_table(style: Element) -> bool:
    return any(properties.get(f"{_TABLE}display") == "false" for properties in style)


class _Table:
    """Fills a sheet from a table's elements, each of which may stand for many rows or columns."""

    def __init__(self, sheet: SheetBuilder) -> None:
        self._sheet = sheet
        self._next_row = 0
        self._next_column = 0

    def add_columns(self, column: Element) -> None:
        repeats = _count(column, _COLUMNS_REPEATED)
        if _is_hidden(column):
            self._sheet.hide_columns(self._next_column, repeats)
        self._next_column += repeats

    def add_rows(self, row: Element) -> None:
        repeats = _count(row, f"{_TABLE}number-rows-repeated")
        self._sheet.add_row(self._next_row, self._read_cells(row), repeats)
        if _is_hidden(row):
            self._sheet.hide_rows(self._next_row, repeats)
        self._next_row += repeats

    def _read_cells(self, row: Element) -> dict[int, str]:
        texts: dict[int, str] = {}
        top = self._next_row
        left = 0
        for cell in row:
            if not len(cell) and _ONE_EMPTY_CELL.issuperset(cell.keys()):
                left += 1
                continue
            repeats = _count(cell, _COLUMNS_REPEATED)
            if text := _cell_text(cell):
                check_count(len(texts) + repeats, MAX_COLUMNS, "columns")
                for column in range(left, left + repeats):
                    texts[column] = text
            if cell.get(_ROWS_SPANNED) or cell.get(_COLUMNS_SPANNED):
                bottom = top + _count(cell, _ROWS_SPANNED) - 1
                self._sheet.merge(top, left, bottom, left + _count(cell, _COLUMNS_SPANNED) - 1)
            left += repeats
        return texts


def _count(element: Element, attribute: str) -> int:
    stated = element.get(attribute)
    return max(1, int(stated)) if stated else 1


def _is_hidden(row_or_column: Element) -> bool:
    return row_or_column.get(f"{_TABLE}visibility") in ("collapse", "filter")


def _cell_text(cell: Element) -> str:
    """A cell's value as text. The file has both the value and the text that was shown for it."""
    shown = tidy("\n".join([_paragraph(child) for child in cell if child.tag in _PARAGRAPHS]))
    kind = cell.get(_VALUE_TYPE)
    if cell.get(_CALC_TYPE) == "error" or why_no_value(shown):
        return error_text(shown)
    if kind == "string":
        return shown or tidy(cell.get(f"{_OFFICE}string-value", ""))
    if kind in _VALUE_ATTRIBUTES and (value := cell.get(_VALUE_ATTRIBUTES[kind])):
        return _value_text(kind, value, shown)
    has_no_result = cell.get(f"{_TABLE}formula") and not len(cell)
    return NO_VALUE if has_no_result else shown


def _value_text(kind: str, value: str, shown: str) -> str:
    match kind:
        case "date":
            return formats.iso_text(value)
        case "time":
            return _time_text(value) or shown
        case "boolean":
            return formats.truth_text(value)
        case "percentage":
            return formats.stored_number_text(value, "0%")
    return _number_text(value, shown)


def _time_text(value: str) -> str:
    found = _DURATION.fullmatch(value)
    if not found:
        return ""
    days, hours, minutes, seconds = (float(amount or 0) for amount in found.groups())
    return formats.duration_text(timedelta(days, seconds, minutes=minutes, hours=hours))


def _number_text(value: str, shown: str) -> str:
    """The number, with the zeros and signs that were shown if it is a code or like "9.30"."""
    if shown == value:
        return shown
    plain = formats.stored_number_text(value)
    if _CODE.fullmatch(shown) and re.sub(r"\D", "", shown).lstrip("0") == plain:
        return shown
    with_point = shown.replace(",", ".")
    if _DECIMAL.fullmatch(shown) and formats.stored_number_text(with_point) == plain:
        return with_point
    return plain


def _paragraph(element: Element) -> str:
    """The text of a paragraph or of a run in it, without comments."""
    text = element.text or ""
    for child in element:
        if child.tag in _WHITE_SPACE:
            text += _WHITE_SPACE[child.tag]
        elif child.tag.startswith(_TEXT):
            text += _paragraph(child)
        text += child.tail or ""
    return text
