"""Opening a file by its content, whatever its name says."""

from proctor_local.files.opening.decoding import decode
from proctor_local.files.opening.delimited import read_delimited
from proctor_local.files.opening.limits import FileError, check_size
from proctor_local.files.opening.markup import read_markup
from proctor_local.files.opening.sheet import Sheet, tidy
from proctor_local.files.opening.workbook import OLE_MARK, ZIP_MARK, read_workbook
from proctor_local.files.report import ReadingReport

_NOT_TABLES = {
    "a PDF": (b"%PDF",),
    "a picture": (b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"RIFF", b"II*\x00", b"MM\x00*"),
    "a word-processor document": (b"{\\rtf",),
}


def open_sheets(data: bytes, report: ReadingReport) -> list[Sheet]:
    """The sheets that hold anything, with the user's corrections made."""
    check_size(len(data))
    for kind, marks in _NOT_TABLES.items():
        if data.startswith(marks):
            raise FileError(
                f"it is {kind}, not a spreadsheet. Ask for the XLSX or CSV file, "
                "or copy the table and paste it."
            )
    if data.startswith((ZIP_MARK, OLE_MARK)):
        sheets = read_workbook(data)
    elif (text := decode(data, report)).lstrip().startswith("<"):
        sheets = read_markup(text)
    else:
        sheets = [read_delimited(text)]
    sheets = [sheet for sheet in sheets if sheet.rows]
    if not sheets:
        raise FileError("it is empty.")
    if len(sheets) == 1:
        sheets[0].name = ""
    for (where, column), text in report.choices.corrections.items():
        for sheet in sheets:
            if (
                sheet.name == where.sheet
                and 0 < where.row <= len(sheet.rows)
                and 0 <= column < sheet.width
            ):
                sheet.rows[where.row - 1][column] = tidy(text)
    return sheets
