"""Telling the kinds of workbook apart, and refusing those that can't be read."""

import io
import struct
import zlib
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

from python_calamine import CalamineError

from proctor_local.files.opening.archive import Archive
from proctor_local.files.opening.book import Book
from proctor_local.files.opening.limits import HAS_A_PASSWORD, FileError
from proctor_local.files.opening.ods import ODS_CONTENT, ODS_PARTS, read_ods
from proctor_local.files.opening.sheet import Sheet
from proctor_local.files.opening.xls import XLSB_CONTENT, read_xls, read_xlsb
from proctor_local.files.opening.xlsx import XLSX_CONTENT, read_xlsx

ZIP_MARK = b"PK\x03\x04"
"""The first bytes of a ZIP archive, and so of XLSX and ODS."""
OLE_MARK = b"\xd0\xcf\x11\xe0"
"""The first bytes of XLS, and of an XLSX file that has a password."""

_TABLE_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods")
_ODS_MANIFEST = "META-INF/manifest.xml"
_DAMAGED = "it is damaged, or not a spreadsheet. Open it in a spreadsheet and save it as XLSX."
_SIGNS_OF_DAMAGE = (
    CalamineError,
    BadZipFile,
    zlib.error,
    struct.error,
    ParseError,
    OSError,
    EOFError,
    LookupError,
    ValueError,
    OverflowError,
    RuntimeError,
)


def read_workbook(data: bytes) -> list[Sheet]:
    """The worksheets of a workbook. A damaged, encrypted or oversized file raises `FileError`."""
    book = Book()
    try:
        if data.startswith(ZIP_MARK):
            _read_archive(data, book)
        else:
            read_xls(data, book)
    except _SIGNS_OF_DAMAGE as error:
        raise FileError(_DAMAGED) from error
    except BaseException as error:
        # calamine is written in Rust, whose panics reach Python outside of Exception.
        if type(error).__name__ == "PanicException":
            raise FileError(_DAMAGED) from error
        raise
    return book.finish()


def _read_archive(data: bytes, book: Book) -> None:
    with ZipFile(io.BytesIO(data)) as zip_file:
        archive = Archive(zip_file, book)
        if archive.has(XLSX_CONTENT):
            read_xlsx(archive, book)
        elif archive.has(XLSB_CONTENT):
            read_xlsb(data, archive, book)
        elif archive.has(_ODS_MANIFEST) and b"encryption-data" in archive.read(_ODS_MANIFEST):
            raise FileError(HAS_A_PASSWORD)
        elif archive.has(ODS_CONTENT):
            read_ods(archive.parts(ODS_CONTENT, *ODS_PARTS), book)
        elif any(path.endswith(_TABLE_SUFFIXES) for path in archive.paths):
            raise FileError("it is a ZIP of other files. Unpack it, and import them one at a time.")
        else:
            raise FileError(_DAMAGED)
