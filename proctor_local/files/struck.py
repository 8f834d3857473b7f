"""The rows of an XLSX file that are struck through, which calamine doesn't tell."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Collection
from xml.etree import ElementTree
from zipfile import ZipFile

_PARTS = ("xl/styles.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels")
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c (?=[^<>]*?\br="[A-Z]{1,3}(\d{1,9})")([^<>]*)(?<!/)>')
_STYLE = re.compile(rb'\bs="(\d{1,9})"')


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
    for row, attributes in _FILLED_CELL.findall(xml):
        style = _STYLE.search(attributes)
        votes[int(row) - 1] += 1 if style and int(style[1]) in styles else -1
    return frozenset(row for row, lead in votes.items() if lead > 0)
