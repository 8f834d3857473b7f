"""Reading an XLSX workbook, as ECMA-376 describes it."""

import posixpath
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from proctor_local.files.opening import formats
from proctor_local.files.opening.archive import Archive
from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.sheet import NO_VALUE, column_index, error_text, tidy
from proctor_local.files.opening.xml_parts import Part, attributes, local_name, whole_number

XLSX_CONTENT = "xl/workbook.xml"
"""The member of an XLSX archive that lists the sheets."""

_LINKS = "xl/_rels/workbook.xml.rels"
_TRUE = ("1", "true")
_DIGITS = "0123456789"
_LONGEST_COLUMN_NAME = 3
# How a text holds a character that XML can't: "_x000D_" is a carriage return.
_ESCAPED_CHARACTER = re.compile("_x(00[0-9A-Fa-f]{2})_")


@dataclass
class _SharedParts:
    """What the cells of all a workbook's sheets refer to. A style goes by its number, as text."""

    texts: list[str] = field(default_factory=list)
    format_of_style: dict[str, str] = field(default_factory=dict)
    struck_styles: set[str] = field(default_factory=set)
    day_zero: datetime = formats.DAY_ZERO


class _Link(NamedTuple):
    kind: str
    path: str


def read_xlsx(archive: Archive, book: Book) -> None:
    """Adds the worksheets of an XLSX archive to a book."""
    links = _read_links(archive)
    paths = {"styles": "xl/styles.xml", "sharedStrings": "xl/sharedStrings.xml"}
    paths |= {link.kind: link.path for link in links.values()}
    shared = _SharedParts()
    if archive.has(paths["styles"]):
        _read_styles(archive.parts(paths["styles"], "numFmt", "font", "xf"), shared)
    if archive.has(paths["sharedStrings"]):
        items = archive.parts(paths["sharedStrings"], "si")
        shared.texts = [_rich_text(item.element) for item in items]
    for part in archive.parts(XLSX_CONTENT, "workbookPr", "sheet"):
        facts = attributes(part.element)
        if facts.get("date1904") in _TRUE:
            shared.day_zero = formats.DAY_ZERO_OF_OLD_MACS
        link = links.get(facts.get("id", ""))
        if link and link.kind == "worksheet":
            is_hidden = facts.get("state", "visible") != "visible"
            sheet = book.add_sheet(facts.get("name", ""), hidden=is_hidden)
            _read_worksheet(archive.parts(link.path, "row", "col", "mergeCell"), shared, sheet)


def _read_links(archive: Archive) -> dict[str, _Link]:
    links = {}
    for _, link, _ in archive.parts(_LINKS, "Relationship"):
        kind = link.get("Type", "").rpartition("/")[2]
        path = posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))
        links[link.get("Id", "")] = _Link(kind, path)
    return links


def _read_styles(style_parts: Iterable[Part], shared: _SharedParts) -> None:
    codes = dict(formats.BUILT_IN_FORMATS)
    is_font_struck = []
    for name, element, ancestors in style_parts:
        group = local_name(ancestors[-1].tag) if ancestors else ""
        format_id = whole_number(element.get("numFmtId"), 0)
        if (group, name) == ("numFmts", "numFmt"):
            codes[format_id] = element.get("formatCode", "")
        elif (group, name) == ("fonts", "font"):
            strike = element.find("{*}strike")
            is_font_struck.append(strike is not None and strike.get("val", "1") in _TRUE)
        elif (group, name) == ("cellXfs", "xf"):
            style = str(len(shared.format_of_style))
            shared.format_of_style[style] = codes.get(format_id, "")
            font = whole_number(element.get("fontId"), 0)
            if font < len(is_font_struck) and is_font_struck[font]:
                shared.struck_styles.add(style)


def _read_worksheet(sheet_parts: Iterable[Part], shared: _SharedParts, sheet: SheetBuilder) -> None:
    """Fills a sheet from its rows, columns and merges. A row without a number follows the last."""
    row = -1
    for name, element, _ in sheet_parts:
        is_hidden = element.get("hidden") in _TRUE
        if name == "row":
            row = _row_index(element, row + 1)
            _read_row(element, row, shared, sheet)
            if is_hidden:
                sheet.hide_rows(row)
        elif name == "col" and is_hidden:
            first = whole_number(element.get("min"), 1)
            sheet.hide_columns(first - 1, whole_number(element.get("max"), first) - first + 1)
        elif name == "mergeCell":
            start, _, end = element.get("ref", "").replace("$", "").partition(":")
            if end:
                sheet.merge(*_position(start), *_position(end))


def _row_index(row: Element, otherwise: int) -> int:
    """The index that a row states, or else that its first cell states, or else `otherwise`."""
    if number := whole_number(row.get("r"), 0):
        return number - 1
    if len(row) and (reference := row[0].get("r")):
        return _position(reference)[0]
    return otherwise


def _read_row(row: Element, index: int, shared: _SharedParts, sheet: SheetBuilder) -> None:
    namespace = row.tag.removesuffix("row")
    texts = {}
    struck_cells = 0
    column = -1
    for cell in row:
        reference = cell.get("r")
        column = _column(reference.rstrip(_DIGITS)) if reference else column + 1
        if len(cell) and (text := _cell_text(cell, namespace, shared)):
            texts[column] = text
            if cell.get("s") in shared.struck_styles:
                struck_cells += 1
    sheet.add_row(index, texts)
    if struck_cells > len(texts) / 2:
        sheet.strike_row(index)


def _cell_text(cell: Element, namespace: str, shared: _SharedParts) -> str:
    kind = cell.get("t", "n")
    if kind == "inlineStr" and (inline := cell.find(namespace + "is")) is not None:
        return _rich_text(inline)
    value = cell.findtext(namespace + "v")
    if not value:
        has_formula = cell.find(namespace + "f") is not None
        gave_empty_text = kind == "str" and value is not None
        return NO_VALUE if has_formula and not gave_empty_text else ""
    match kind:
        case "s":
            return shared.texts[int(value)]
        case "n":
            number_format = shared.format_of_style.get(cell.get("s", "0"), "")
            return formats.stored_number_text(value, number_format, shared.day_zero)
        case "b":
            return formats.truth_text(value)
        case "e":
            return error_text(value)
        case "d":
            return formats.iso_text(value)
    return _unescaped(value)


def _rich_text(item: Element) -> str:
    """The text of all an item's runs, without the phonetic guides that Japanese Excel adds."""
    pieces = []
    for child in item:
        name = local_name(child.tag)
        if name == "t":
            pieces.append(child.text or "")
        elif name == "r":
            pieces.append(child.findtext(child.tag.removesuffix("r") + "t", ""))
    return _unescaped("".join(pieces))


def _unescaped(text: str) -> str:
    if "_x" in text:
        text = _ESCAPED_CHARACTER.sub(lambda found: chr(int(found[1], 16)), text)
    return tidy(text)


def _position(reference: str) -> tuple[int, int]:
    """The row and column, from 0, of a reference such as "B7". A bad one raises `ValueError`."""
    letters = reference.rstrip(_DIGITS)
    row_number = whole_number(reference.removeprefix(letters), 0)
    if not row_number:
        raise ValueError("A cell's reference has no row.")
    return row_number - 1, _column(letters)


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    if not (letters.isascii() and letters.isalpha() and len(letters) <= _LONGEST_COLUMN_NAME):
        raise ValueError("A cell's reference has no column.")
    return column_index(letters)
