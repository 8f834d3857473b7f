"""Released names for opening files that were replaced."""

from zipfile import ZipFile

from proctor_local.files.opening.archive import Archive
from proctor_local.files.opening.book import Book
from proctor_local.files.opening.limits import check_shape
from proctor_local.files.opening.sheet import column_index
from proctor_local.files.opening.xlsx import XLSX_CONTENT, read_xlsx
from proctor_local.files.opening.xml_parts import parts


def rectangular(rows: list[list[str]]) -> list[list[str]]:
    """The rows padded to one width, without empty rows below or empty columns to the right."""
    while rows and not any(rows[-1]):
        rows.pop()
    for row in rows:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, rows), default=0)
    return [row + [""] * (width - len(row)) for row in rows]


def check_extent(xml: bytes) -> None:
    """Raises `FileError` if an XLSX worksheet's farthest filled cells are beyond the limits."""
    height = 0
    width = 0
    for _, cell, _ in parts(xml, ["c"]):
        if len(cell) and (reference := cell.get("r")):
            letters = reference.rstrip("0123456789")
            height = max(height, int(reference.removeprefix(letters)))
            width = max(width, column_index(letters) + 1)
            check_shape(height, width)


def struck_rows(archive: ZipFile) -> dict[str, frozenset[int]]:
    """By sheet name: the rows, from 0, in which most of the filled cells are struck through."""
    book = Book()
    members = Archive(archive, book)
    if members.has(XLSX_CONTENT):
        read_xlsx(members, book)
    return {sheet.name: sheet.struck for sheet in book.finish() if sheet.struck}
