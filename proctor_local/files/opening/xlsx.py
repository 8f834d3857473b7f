"""What the calamine library doesn't report of an XLSX file: its extent, and how it looks."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from xml.etree import ElementTree
from zipfile import ZipFile

from proctor_local.files.opening.limits import check_shape
from proctor_local.files.opening.sheet import NO_VALUE, Appearance, column_index

_STYLES = "xl/styles.xml"
_WORKBOOK = "xl/workbook.xml"
_LINKS = "xl/_rels/workbook.xml.rels"
_FILLED_CELL = re.compile(
    rb'<(?:\w+:)?c [^>]*?r="(?P<column>[A-Z]{1,3})(?P<row>\d{1,9})"[^>]*(?<!/)>'
)
_CELL_END = re.compile(rb"</(?:\w+:)?c>")
_STYLE = re.compile(rb'\bs="(\d{1,9})"')
_VALUE = re.compile(rb"<(?:\w+:)?v>([^<]*)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*\bhidden="(?:1|true)"[^>]*>')
_ROW_NUMBER = re.compile(rb'\br="(\d{1,9})"')
_ERROR_TYPE = b't="e"'
_SHARED_TEXT_TYPE = b't="s"'
_OWN_TEXT_TYPE = re.compile(b't="(?:str|inlineStr)"')
# How far to search for the end of a cell.
_LONGEST_CELL_BYTES = 10_000
# The last rows come last in the XML, so its tail is enough to refuse most oversized sheets quickly.
_TAIL_BYTES = 20_000


def check_extent(xml: bytes) -> None:
    """Raises `FileError` if a worksheet has a filled cell beyond the limits.

    Call it before calamine loads the sheet, as calamine lays out every cell up to the farthest.
    """
    for part in (xml[-_TAIL_BYTES:], xml):
        if cells := _FILLED_CELL.findall(part):
            columns = {column for column, _ in cells}
            rows = {row for _, row in cells}
            last_column = max(column_index(letters.decode()) for letters in columns)
            check_shape(max(map(int, rows)), last_column + 1)


def struck_rows(archive: ZipFile) -> dict[str, frozenset[int]]:
    """By sheet name: the rows, from 0, in which most of the filled cells are struck through."""
    names = set(archive.namelist())
    if not names >= {_STYLES, _WORKBOOK, _LINKS} or b"strike" not in archive.read(_STYLES):
        return {}
    styles = ElementTree.fromstring(archive.read(_STYLES))
    strikes = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    struck_fonts = {
        str(number)
        for number, strike in enumerate(strikes)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    cell_styles = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    struck = {number for number, style in cell_styles if style.get("fontId") in struck_fonts}
    return {name: _rows_mostly_in(xml, struck) for name, xml in _worksheets(archive) if struck}


def _rows_mostly_in(xml: bytes, styles: Collection[int]) -> frozenset[int]:
    """The rows, from 0, in which most of the filled cells have one of these styles."""
    votes: dict[int, int] = defaultdict(int)
    for cell in _FILLED_CELL.finditer(xml):
        style = _STYLE.search(cell[0])
        has_style = style is not None and int(style[1]) in styles
        votes[int(cell["row"]) - 1] += 1 if has_style else -1
    return frozenset(row for row, lead in votes.items() if lead > 0)


def _worksheets(archive: ZipFile) -> Iterator[tuple[str, bytes]]:
    """The name and XML of each worksheet."""
    names = set(archive.namelist())
    if not names >= {_WORKBOOK, _LINKS}:
        return
    workbook = ElementTree.fromstring(archive.read(_WORKBOOK))
    links = ElementTree.fromstring(archive.read(_LINKS))
    paths = {
        link.get("Id"): posixpath.join("/xl", link.get("Target", "")).removeprefix("/")
        for link in links
    }
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link_id = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if paths.get(link_id) in names:
            yield sheet.get("name", ""), archive.read(paths[link_id])


def xlsx_appearances(archive: ZipFile) -> dict[str, Appearance]:
    """By sheet name: hidden rows, errors, formulas with no result, and leading zeros."""
    padded_widths = _padded_widths(archive)
    return {
        name: Appearance(_hidden_rows(xml), _shown_texts(xml, padded_widths))
        for name, xml in _worksheets(archive)
    }


def _padded_widths(archive: ZipFile) -> dict[int, int]:
    """For each style with a number format like "00000": how many digits it shows."""
    if _STYLES not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(_STYLES))
    codes = {
        number_format.get("numFmtId"): number_format.get("formatCode", "")
        for number_format in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    widths = {}
    for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(style.get("numFmtId"), "")
        if re.fullmatch("00+", code):
            widths[number] = len(code)
    return widths


def _hidden_rows(xml: bytes) -> set[int]:
    if b"hidden=" not in xml:
        return set()
    tags = _HIDDEN_ROW.findall(xml)
    return {int(number) - 1 for tag in tags for number in _ROW_NUMBER.findall(tag)}


def _shown_texts(xml: bytes, padded_widths: Mapping[int, int]) -> dict[tuple[int, int], str]:
    """By row and column: the texts to read in place of the values that calamine gives."""
    if not (padded_widths or _ERROR_TYPE in xml or _FORMULA.search(xml)):
        return {}
    texts = {}
    for cell in _FILLED_CELL.finditer(xml):
        end = _CELL_END.search(xml, cell.end(), cell.end() + _LONGEST_CELL_BYTES)
        content = xml[cell.end() : end.start()] if end else b""
        if text := _shown_text(cell[0], content, padded_widths):
            texts[int(cell["row"]) - 1, column_index(cell["column"].decode())] = text
    return texts


def _shown_text(tag: bytes, content: bytes, padded_widths: Mapping[int, int]) -> str:
    """A cell's error, `NO_VALUE`, or its number with leading zeros. "" for any other cell."""
    value = _VALUE.search(content)
    text = value[1].decode(errors="replace") if value else ""
    if _ERROR_TYPE in tag:
        return text or NO_VALUE
    if not text and _FORMULA.search(content) and not _OWN_TEXT_TYPE.search(tag):
        return NO_VALUE
    style = _STYLE.search(tag)
    if not style or _SHARED_TEXT_TYPE in tag:
        return ""
    width = padded_widths.get(int(style[1]))
    return text.zfill(width) if width and text.isdecimal() else ""
