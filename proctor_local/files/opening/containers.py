"""Opening a file by its content, whatever its name says."""

from proctor_local.domain.wording.text import listed
from proctor_local.files.opening.decoding import decode
from proctor_local.files.opening.delimited import read_delimited
from proctor_local.files.opening.limits import FileError, check_size
from proctor_local.files.opening.markup import is_markup, read_markup
from proctor_local.files.opening.sheet import Sheet, column_letter, tidy
from proctor_local.files.opening.workbook import OLE_MARK, ZIP_MARK, read_workbook
from proctor_local.files.report import Choices, ReadingReport

# The first bytes of the files that people most often send in place of a spreadsheet.
_NOT_TABLES = {
    "a PDF": (b"%PDF",),
    "a picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\x00", b"MM\x00*"),
    "a word-processor document": (b"{\\rtf",),
}


def open_sheets(data: bytes, report: ReadingReport) -> list[Sheet]:
    """The file's sheets that hold anything, with the user's corrections made.

    If there is only one such sheet, its name is "". A file with no table raises `FileError`.
    """
    check_size(len(data))
    _refuse_other_documents(data)
    sheets = [sheet for sheet in _read_sheets(data, report) if sheet.rows]
    if not sheets:
        raise FileError("it is empty.")
    if len(sheets) == 1:
        sheets[0].name = ""
    for sheet in sheets:
        _make_corrections(sheet, report.choices)
        if not sheet.hidden:
            _note_what_is_not_as_shown(sheet, report)
    return sheets


def _refuse_other_documents(data: bytes) -> None:
    for kind, first_bytes in _NOT_TABLES.items():
        if data.startswith(first_bytes):
            raise FileError(
                f"it is {kind}, not a spreadsheet. Ask for the XLSX or CSV file, "
                "or copy the table and paste it."
            )


def _read_sheets(data: bytes, report: ReadingReport) -> list[Sheet]:
    if data.startswith((ZIP_MARK, OLE_MARK)):
        return read_workbook(data)
    text = decode(data, report)
    if is_markup(text):
        return read_markup(text)
    return [read_delimited(text)]


def _note_what_is_not_as_shown(sheet: Sheet, report: ReadingReport) -> None:
    in_sheet = f" in sheet {sheet.name}" if sheet.name else ""
    hidden = [c for c in sorted(sheet.hidden_columns) if any(row[c] for row in sheet.rows)]
    if hidden:
        letters = listed(map(column_letter, hidden))
        report.note(f"Hidden columns{in_sheet}: {letters}. A visible column is preferred to these.")
    if sheet.is_closed_up:
        report.note(
            f"Some cells{in_sheet} lie far from the rest. They were moved closer, "
            "so their rows and columns are not numbered as in the file."
        )


def _make_corrections(sheet: Sheet, choices: Choices) -> None:
    for (where, column), text in choices.corrections.items():
        is_inside = 0 < where.row <= len(sheet.rows) and 0 <= column < sheet.width
        if where.sheet == sheet.name and is_inside:
            sheet.rows[where.row - 1][column] = tidy(text)
