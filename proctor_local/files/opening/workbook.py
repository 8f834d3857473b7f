"""Reading XLSX, XLS and ODS workbooks as sheets of text, with the calamine library."""

import io
import zipfile
import zlib
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from proctor_local.files.opening.limits import MAX_UNPACKED_BYTES, MEGABYTE, FileError, check_shape
from proctor_local.files.opening.ods import ODS_CONTENT, ods_appearances, ods_merges
from proctor_local.files.opening.sheet import Appearance, Merge, Sheet, rectangular, tidy
from proctor_local.files.opening.xlsx import check_extent, struck_rows, xlsx_appearances

ZIP_MARK = b"PK\x03\x04"
"""The first bytes of a ZIP archive, and so of XLSX and ODS."""
OLE_MARK = b"\xd0\xcf\x11\xe0"
"""The first bytes of XLS, and of an XLSX file that has a password."""

_TABLE_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods")
_DAMAGED = "it is damaged, or not a spreadsheet. Open it in a spreadsheet and save it as XLSX."
_SIGNS_OF_DAMAGE = (
    CalamineError,
    zipfile.BadZipFile,
    zlib.error,
    ElementTree.ParseError,
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,
)


@dataclass
class _ArchiveDetails:
    """What calamine doesn't report about the sheets of an XLSX or ODS file, by sheet name."""

    merges: dict[str, list[Merge]] = field(default_factory=dict)
    struck_rows: dict[str, frozenset[int]] = field(default_factory=dict)
    appearances: dict[str, Appearance] = field(default_factory=dict)


def read_workbook(data: bytes) -> list[Sheet]:
    """The worksheets of a workbook. A damaged, encrypted or oversized file raises `FileError`."""
    if data.startswith(OLE_MARK) and "EncryptedPackage".encode("utf-16-le") in data:
        raise FileError("it has a password. Save a copy without one.")
    try:
        details = _inspect_archive(data) if data.startswith(ZIP_MARK) else _ArchiveDetails()
        return _read_sheets(CalamineWorkbook.from_filelike(io.BytesIO(data)), details)
    except _SIGNS_OF_DAMAGE as error:
        raise FileError(_DAMAGED) from error
    except BaseException as error:
        # calamine is written in Rust, whose panics reach Python outside of Exception.
        if type(error).__name__ == "PanicException":
            raise FileError(_DAMAGED) from error
        raise


def _inspect_archive(data: bytes) -> _ArchiveDetails:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        _check_archive(archive)
        return _ArchiveDetails(
            merges=ods_merges(archive),
            struck_rows=struck_rows(archive),
            appearances=xlsx_appearances(archive) | ods_appearances(archive),
        )


def _check_archive(archive: zipfile.ZipFile) -> None:
    """Refuses an archive that is too large when unpacked, or is only a ZIP of other files."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // MEGABYTE
        raise FileError(f"it unpacks to more than {most} MB, the most that can be read.")
    names = archive.namelist()
    is_workbook = ODS_CONTENT in names or any(name.startswith("xl/") for name in names)
    if not is_workbook and any(name.lower().endswith(_TABLE_SUFFIXES) for name in names):
        raise FileError("it is a ZIP of other files. Unpack it, and import them one at a time.")
    for name in names:
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            check_extent(archive.read(name))


def _read_sheets(workbook: CalamineWorkbook, details: _ArchiveDetails) -> list[Sheet]:
    sheets = []
    for metadata in workbook.sheets_metadata:
        if metadata.typ != SheetTypeEnum.WorkSheet:
            continue
        name = metadata.name
        source = workbook.get_sheet_by_name(name)
        if source.end is None:
            continue
        last_row, last_column = source.end
        check_shape(last_row + 1, last_column + 1)
        values = source.to_python(skip_empty_area=False)
        rows = [[_as_text(value) for value in row] for row in values]
        appearance = details.appearances.get(name, Appearance())
        _overwrite_cells(rows, appearance.texts)
        sheet = Sheet(
            name,
            rectangular(rows),
            hidden=metadata.visible != SheetVisibleEnum.Visible,
            struck=details.struck_rows.get(name, frozenset()),
            hidden_rows=frozenset(appearance.hidden_rows),
        )
        merges = [(*first, *last) for first, last in source.merged_cell_ranges or ()]
        for merge in merges or details.merges.get(name, []):
            sheet.fill_merged(*merge)
        sheets.append(sheet)
    return sheets


def _overwrite_cells(rows: list[list[str]], texts: dict[tuple[int, int], str]) -> None:
    """Puts each text at its row and column, adding empty rows and cells to reach it."""
    for (row, column), text in texts.items():
        rows += [[] for _ in range(row + 1 - len(rows))]
        rows[row] += [""] * (column + 1 - len(rows[row]))
        rows[row][column] = text


def _as_text(value: object) -> str:
    """A cell's value as the text that the readers of dates, times and numbers understand."""
    match value:
        case str():
            return tidy(value)
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.15g}"  # A spreadsheet keeps 15 significant digits.
        case datetime():
            rounded = value + timedelta(milliseconds=500)
            return f"{rounded:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
        case date():
            return value.isoformat()
        case time():
            return _as_text(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case timedelta():
            hours, minutes = divmod(round(value.total_seconds() / 60), 60)
            return f"{hours:02}:{minutes:02}"
    return str(value)
