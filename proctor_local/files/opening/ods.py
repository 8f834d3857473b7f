"""What the calamine library doesn't report of an ODS file: merges, hidden rows and shown texts."""

import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from proctor_local.files.opening.limits import check_shape
from proctor_local.files.opening.sheet import Appearance, Merge, why_no_value

ODS_CONTENT = "content.xml"
"""The member of an ODS archive that holds the cells."""

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
# Signs of a hidden row, an error or a leading zero. A file with none needn't be parsed for them.
_SIGN_OF_APPEARANCE = re.compile(rb'table:visibility=|value-type="error"|>0\d+</text:p>|>#')


def ods_merges(archive: ZipFile) -> dict[str, list[Merge]]:
    """The merged blocks of cells, by sheet name. A sheet past the limits raises `FileError`."""
    if ODS_CONTENT not in archive.namelist():
        return {}
    tables = _tables(archive.read(ODS_CONTENT))
    return {name: list(_merges_in(table)) for name, table in tables}


def ods_appearances(archive: ZipFile) -> dict[str, Appearance]:
    """The hidden rows, error cells and numbers with leading zeros, by sheet name."""
    if ODS_CONTENT not in archive.namelist():
        return {}
    xml = archive.read(ODS_CONTENT)
    if not _SIGN_OF_APPEARANCE.search(xml):
        return {}
    return {name: _appearance_of(table) for name, table in _tables(xml)}


def _tables(xml: bytes) -> Iterator[tuple[str, ElementTree.Element]]:
    for table in ElementTree.fromstring(xml).iter(f"{_TABLE}table"):
        yield table.get(f"{_TABLE}name", ""), table


def _number_of(element: ElementTree.Element, what: str) -> int:
    """An attribute such as `number-rows-repeated`, which is 1 where it is left out."""
    return int(element.get(f"{_TABLE}number-{what}", 1))


def _merges_in(table: ElementTree.Element) -> Iterator[Merge]:
    top = 0
    widest = 0
    for row in table.iter(f"{_TABLE}table-row"):
        repeats = _number_of(row, "rows-repeated")
        left = 0
        for cell in row:
            down = _number_of(cell, "rows-spanned")
            across = _number_of(cell, "columns-spanned")
            if down > 1 or across > 1:
                yield top, left, top + down - 1, left + across - 1
            left += _number_of(cell, "columns-repeated")
            if _is_filled(cell):
                widest = max(widest, left)
                check_shape(top + repeats, widest)
        top += repeats


def _appearance_of(table: ElementTree.Element) -> Appearance:
    appearance = Appearance()
    top = 0
    for row in table.iter(f"{_TABLE}table-row"):
        row_indexes = range(top, top + _number_of(row, "rows-repeated"))
        top = row_indexes.stop
        left = 0
        for cell in row:
            columns = range(left, left + _number_of(cell, "columns-repeated"))
            left = columns.stop
            text = "".join(cell.itertext())
            if why_no_value(text) or re.fullmatch(r"0\d+", text):
                appearance.texts |= {(r, c): text for r in row_indexes for c in columns}
        is_hidden = row.get(f"{_TABLE}visibility") in ("collapse", "filter")
        if is_hidden and any(map(_is_filled, row)):
            appearance.hidden_rows.update(row_indexes)
    return appearance


def _is_filled(cell: ElementTree.Element) -> bool:
    return len(cell) > 0
