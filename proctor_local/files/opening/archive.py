"""The ZIP archive around an XLSX or ODS workbook, unpacked within the limits."""

import re
from collections.abc import Collection, Iterator
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from proctor_local.files.opening.book import Book
from proctor_local.files.opening.limits import (
    HAS_A_PASSWORD,
    MAX_UNPACKED_BYTES,
    MEGABYTE,
    FileError,
    Tally,
)
from proctor_local.files.opening.xml_parts import Part, count_tags, parts

# Even an empty row takes as long to read as several empty cells.
_EXTRA_COST_OF_A_PART = 3
# From the end of a cell's text to the end of its row, if it has one, in XLSX or ODS.
_FILLED_ROW = re.compile(rb"</(?<!></)(?:v|t|text:p)>.*?(?:(</(?:table:table-)?row>)|\Z)", re.S)


class Archive:
    """A workbook's members, by paths in which case and the kind of slash make no difference."""

    def __init__(self, zip_file: ZipFile, book: Book) -> None:
        self._zip_file = zip_file
        self._book = book
        self._members = {_plain_path(each.filename): each for each in zip_file.infolist()}
        self._unpacked_bytes = 0
        self._filled_rows = Tally(book.rows.most, "rows")
        _check_unpacked_size(sum(member.file_size for member in zip_file.infolist()))

    @property
    def paths(self) -> Collection[str]:
        """The members' paths, in lower case."""
        return self._members.keys()

    def has(self, path: str) -> bool:
        """Whether there is a member at this path."""
        return _plain_path(path) in self._members

    def read(self, path: str) -> bytes:
        """A member's content. A missing member raises `KeyError`."""
        member = self._members[_plain_path(path)]
        if member.flag_bits & 1:
            raise FileError(HAS_A_PASSWORD)
        # No spreadsheet uses the other methods, and `zipfile` puts no bound on what they unpack to.
        if member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            raise BadZipFile
        # Many sheets may name one member, so each reading counts.
        self._unpacked_bytes += member.file_size
        _check_unpacked_size(self._unpacked_bytes)
        with self._zip_file.open(member) as file:
            return file.read(member.file_size)

    def parts(self, path: str, *names: str) -> Iterator[Part]:
        """The elements with these names in an XML member."""
        xml = self.read(path)
        self._book.tags.add(count_tags(xml))
        # Rows are slow to read, so a workbook with too many is refused on a quick count.
        for row in _FILLED_ROW.finditer(xml):
            self._filled_rows.add(1 if row[1] else 0)
        for part in parts(xml, names):
            self._book.tags.add(_EXTRA_COST_OF_A_PART)
            yield part


def _plain_path(path: str) -> str:
    return path.replace("\\", "/").lower().lstrip("/")


def _check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // MEGABYTE
        raise FileError(f"it unpacks to more than {most} MB, the most that can be read.")
