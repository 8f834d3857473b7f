"""What calamine doesn't tell of an XLSX file: its size beforehand, and its struck rows."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Collection
from xml.etree import ElementTree
from zipfile import ZipFile

from proctor_local.files._opening.limits import check_shape
from proctor_local.files._opening.sheet import column_index

_PARTS = ("xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?r="([A-Z]{1,3})(\d{1,9})"[^>]*(?<!/)>')
_STYLE = re.compile(rb'\bs="(\d{1,9})"')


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
    styles, workbook, links = (ElementTree.fromstring(archive.read(part)) for part in _PARTS)
    fonts = [font.find("{*}strike") for font in styles.iterfind("{*}fonts/{*}font")]
    struck_fonts = {
        str(number)
        for number, strike in enumerate(fonts)
        if strike is not None and strike.get("val") not in ("0", "false")
    }
    formats = enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
    struck = {number for number, each in formats if each.get("fontId") in struck_fonts}
    paths = {link.get("Id"): posixpath.join("/xl", link.get("Target", ""))[1:] for link in links}
    found = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), None)
        if struck and paths.get(link) in names:
            found[sheet.get("name", "")] = _rows_in(archive.read(paths[link]), struck)
    return found


def _rows_in(xml: bytes, styles: Collection[int]) -> frozenset[int]:
    votes: dict[int, int] = defaultdict(int)
    for cell in _FILLED_CELL.finditer(xml):
        style = _STYLE.search(cell[0])
        votes[int(cell[2]) - 1] += 1 if style and int(style[1]) in styles else -1
    return frozenset(row for row, lead in votes.items() if lead > 0)
