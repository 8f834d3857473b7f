"""What calamine doesn't tell of an XLSX file: its size beforehand, and how it looks."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from xml.etree import ElementTree
from zipfile import ZipFile

from proctor_local.files.opening.limits import check_shape
from proctor_local.files.opening.sheet import NO_VALUE, column_index

_PARTS = ("xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_STYLE = re.compile(rb'\bs="(\d{1,9})"')
_VALUE, _FORMULA = re.compile(rb"<(?:\w+:)?v>([^<]*)"), re.compile(rb"<(?:\w+:)?f[ >/]")
_CELL_END, _LONGEST_CELL = re.compile(rb"</(?:\w+:)?c>"), 10_000
_HIDDEN_ROW = re.compile(rb'<(?:\w+:)?row [^>]*\bhidden="(?:1|true)"[^>]*>')


def check_extent(xml: bytes) -> None:
    """calamine lays out every cell up to the farthest one, so look before it does."""
    for part in (xml[-20_000:], xml):
        if cells := _FILLED_CELL.findall(part):
            columns = max(column_index(letters.decode()) for letters in {c[0] for c in cells})
            check_shape(max(int(row) for row in {c[1] for c in cells}), columns + 1)


def struck_rows(archive: ZipFile) -> dict[str, frozenset[int]]:
    """By the sheet's name: the rows, from 0, in which most of the filled cells are struck."""
    names = set(archive.namelist())
    if not names.issuperset(_PARTS) or b"strike" not in archive.read(_PARTS[0]):
        return {}
    styles = ElementTree.fromstring(archive.read(_PARTS[0]))
    fonts = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    struck_fonts = {
        str(number)
        for number, strike in enumerate(fonts)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    struck = {number for number, each in formats if each.get("fontId") in struck_fonts}
    return {name: _rows_in(xml, struck) for name, xml in _sheets(archive) if struck}


def _sheets(archive: ZipFile) -> Iterator[tuple[str, bytes]]:
    names = set(archive.namelist())
    if not names.issuperset(_PARTS[1:]):
        return
    workbook, links = (ElementTree.fromstring(archive.read(part)) for part in _PARTS[1:])
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if paths.get(link) in names:
            yield sheet.get("name", ""), archive.read(paths[link])


@dataclass
class Appearance:
    hidden_rows: set[int] = field(default_factory=set)
    texts: dict[tuple[int, int], str] = field(default_factory=dict)
    """By row and column: errors, and numbers that are shown with leading zeros."""


def _padded_styles(archive: ZipFile) -> dict[int, int]:
    if _PARTS[0] not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read(_PARTS[0]))
    codes = {
        f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    formats = enumerate(
        codes.get(xf.get("numFmtId"), "") for xf in styles.iterfind("{*}cellXfs/{*}xf")
    )
    return {number: len(code) for number, code in formats if re.fullmatch("00+", code)}


def _shown(attributes: bytes, inside: bytes, padded: Mapping[int, int]) -> str:
    value, style = _VALUE.search(inside), _STYLE.search(attributes)
    text = value[1].decode(errors="replace") if value else ""
    if b't="e"' in attributes:
        return text or NO_VALUE
    if not text and _FORMULA.search(inside) and not re.search(b't="(?:str|inlineStr)"', attributes):
        return NO_VALUE
    width = padded.get(int(style[1]), 0) if style and b't="s"' not in attributes else 0
    return text.zfill(width) if width and text.isdecimal() else ""


def xlsx_appearances(archive: ZipFile) -> dict[str, Appearance]:
    found, padded = {}, _padded_styles(archive)
    for name, xml in _sheets(archive):
        found[name] = looks = Appearance()
        for row in _HIDDEN_ROW.findall(xml) if b"hidden=" in xml else ():
            looks.hidden_rows |= {
                int(number) - 1 for number in re.findall(rb'\br="(\d{1,9})"', row)
            }
        for cell in (
            _FILLED_CELL.finditer(xml) if padded or b't="e"' in xml or _FORMULA.search(xml) else ()
        ):
            end = _CELL_END.search(xml, cell.end(), cell.end() + _LONGEST_CELL)
            if text := _shown(cell[0], xml[cell.end() : end.start() if end else 0], padded):
                looks.texts[int(cell[2]) - 1, column_index(cell[1].decode())] = text
    return found


def _rows_in(xml: bytes, styles: Collection[int]) -> frozenset[int]:
    votes: dict[int, int] = defaultdict(int)
    for cell in _FILLED_CELL.finditer(xml):
        style = _STYLE.search(cell[0])
        votes[int(cell[2]) - 1] += 1 if style and int(style[1]) in styles else -1
    return frozenset(row for row, lead in votes.items() if lead > 0)
