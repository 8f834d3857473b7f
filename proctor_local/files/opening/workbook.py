"""XLSX, XLS and ODS."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from proctor_local.files.opening.limits import MAX_UNPACKED_BYTES, MEGABYTE, FileError, check_shape
from proctor_local.files.opening.sheet import Sheet, rectangular, tidy, why_no_value
from proctor_local.files.opening.xlsx import Appearance, check_extent, struck_rows, xlsx_appearances

ZIP_MARK, OLE_MARK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TABLE_SUFFIXES = (".csv", ".xlsx", ".xls", ".ods")
_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_DAMAGED = "it is damaged, or not a spreadsheet. Open it in a spreadsheet and save it as XLSX."

Merge = tuple[int, int, int, int]


def read_workbook(data: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in data and data.startswith(OLE_MARK):
        raise FileError("it has a password. Save a copy without one.")
    try:
        ods_merges, struck, looks = {}, {}, {}
        if data.startswith(ZIP_MARK):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                ods_merges, struck = _inspect_archive(archive), struck_rows(archive)
                looks = xlsx_appearances(archive) | _ods_looks(archive)
        sheets = _sheets(CalamineWorkbook.from_filelike(io.BytesIO(data)), ods_merges, looks)
        return [replace(sheet, struck=struck.get(sheet.name, frozenset())) for sheet in sheets]
    except (CalamineError, zipfile.BadZipFile, zlib.error, ElementTree.ParseError) as error:
        raise FileError(_DAMAGED) from error
    except (OSError, EOFError, ValueError, OverflowError, RuntimeError) as error:
        raise FileError(_DAMAGED) from error
    except BaseException as error:
        # The reader is written in Rust, whose panics reach Python outside of Exception.
        if type(error).__name__ == "PanicException":
            raise FileError(_DAMAGED) from error
        raise


def _sheets(
    workbook: CalamineWorkbook, ods_merges: dict[str, list[Merge]], looks: dict[str, Appearance]
) -> Iterator[Sheet]:
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        source = workbook.get_sheet_by_name(about.name)
        if source.end is None:
            continue
        check_shape(source.end[0] + 1, source.end[1] + 1)
        cells = source.to_python(skip_empty_area=False)
        rows, own = (
            [[_as_text(value) for value in row] for row in cells],
            looks.get(about.name, Appearance()),
        )
        for (row, column), text in own.texts.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = text
        hidden = about.visible != SheetVisibleEnum.Visible
        sheet = Sheet(about.name, rectangular(rows), hidden, hidden_rows=frozenset(own.hidden_rows))
        merges = [(*first, *last) for first, last in source.merged_cell_ranges or ()]
        for merge in merges or ods_merges.get(about.name, []):
            sheet.fill_merged(*merge)
        yield sheet


def _inspect_archive(archive: zipfile.ZipFile) -> dict[str, list[Merge]]:
    """Refuse what would unpack too large. Gives the merged cells of ODS, which calamine omits."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        most = MAX_UNPACKED_BYTES // MEGABYTE
        raise FileError(f"it unpacks to more than {most} MB, the most that can be read.")
    names = archive.namelist()
    is_workbook = "content.xml" in names or any(name.startswith("xl/") for name in names)
    if not is_workbook and any(name.lower().endswith(_TABLE_SUFFIXES) for name in names):
        raise FileError("it is a ZIP of other files. Unpack it, and import them one at a time.")
    for name in names:
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            check_extent(archive.read(name))
    if "content.xml" not in names:
        return {}
    tables = ElementTree.fromstring(archive.read("content.xml")).iter(f"{_ODS}table")
    return {table.get(f"{_ODS}name", ""): list(_ods_merges(table)) for table in tables}


def _ods_merges(table: ElementTree.Element) -> Iterator[Merge]:
    def number(element: ElementTree.Element, name: str) -> int:
        return int(element.get(f"{_ODS}number-{name}", 1))

    top = widest = 0
    for row in table.iter(f"{_ODS}table-row"):
        left, repeats = 0, number(row, "rows-repeated")
        for cell in row:
            down, across = number(cell, "rows-spanned"), number(cell, "columns-spanned")
            if down > 1 or across > 1:
                yield top, left, top + down - 1, left + across - 1
            left += number(cell, "columns-repeated")
            if len(cell):
                widest = max(widest, left)
                check_shape(top + repeats, widest)
        top += repeats


def _ods_looks(archive: zipfile.ZipFile) -> dict[str, Appearance]:
    xml = archive.read("content.xml") if "content.xml" in archive.namelist() else b""
    if not re.search(rb'table:visibility=|value-type="error"|>0\d+</text:p>|>#', xml):
        return {}
    found = {}
    for table in ElementTree.fromstring(xml).iter(f"{_ODS}table"):
        looks = found[table.get(f"{_ODS}name", "")] = Appearance()
        top = 0
        for row in table.iter(f"{_ODS}table-row"):
            left, spanned = (
                0,
                range(top, top := top + int(row.get(f"{_ODS}number-rows-repeated", 1))),
            )
            for cell in row:
                text, across = (
                    "".join(cell.itertext()),
                    int(cell.get(f"{_ODS}number-columns-repeated", 1)),
                )
                if why_no_value(text) or re.fullmatch(r"0\d+", text):
                    looks.texts |= {(r, left + c): text for r in spanned for c in range(across)}
                left += across
            if row.get(f"{_ODS}visibility") in ("collapse", "filter") and any(map(len, row)):
                looks.hidden_rows.update(spanned)
    return found


def _as_text(value: object) -> str:
    match value:
        case str():
            return tidy(value)
        case bool():
            return "yes" if value else "no"
        case float():
            return f"{value:.15g}"
        case datetime():
            moment = value + timedelta(milliseconds=500)
            return f"{moment:%Y-%m-%d %H:%M:%S}".removesuffix(":00").removesuffix(" 00:00")
        case date():
            return value.isoformat()
        case time():
            return _as_text(timedelta(hours=value.hour, minutes=value.minute, seconds=value.second))
        case timedelta():
            return "{:02}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    return str(value)
