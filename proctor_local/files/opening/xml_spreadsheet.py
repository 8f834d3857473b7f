"""Reading Excel's "XML Spreadsheet 2003" format, also called SpreadsheetML."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from xml.etree.ElementTree import Element

from proctor_local.files.opening import formats
from proctor_local.files.opening.book import Book, SheetBuilder
from proctor_local.files.opening.sheet import NO_VALUE, error_text, tidy
from proctor_local.files.opening.xml_parts import attributes, local_name, whole_number

# The formats that go by a name. Any other name adds nothing to a number.
_NAMED_FORMATS = {
    "Fixed": "0.00",
    "Percent": "0%",
    **dict.fromkeys(("General Date", "Long Date", "Medium Date", "Short Date"), "yyyy-mm-dd"),
    **dict.fromkeys(("Long Time", "Medium Time", "Short Time"), "hh:mm"),
    **dict.fromkeys(("General Number", "Standard", "Scientific", "Currency", "Euro Currency"), ""),
    **dict.fromkeys(("Yes/No", "True/False", "On/Off"), ""),
}
_COLUMNS_IN_FORMAT = 256
# A length of time is stored as the moment that long after this one.
_START_OF_DURATIONS = datetime(1899, 12, 31)


def read_xml_spreadsheet(workbook: Element, book: Book) -> None:
    """Adds the worksheets in a `Workbook` element to a book."""
    format_of_style = _read_styles(workbook)
    for worksheet in workbook.iterfind("{*}Worksheet"):
        visibility = worksheet.findtext("{*}WorksheetOptions/{*}Visible", "")
        name = attributes(worksheet).get("Name", "")
        sheet = book.add_sheet(name, hidden="Hidden" in visibility)
        for table in worksheet.iterfind("{*}Table"):
            _read_table(table, format_of_style, sheet)


def _read_styles(workbook: Element) -> dict[str, str]:
    format_of_style: dict[str, str] = {}
    for style in workbook.iterfind("{*}Styles/{*}Style"):
        facts = attributes(style)
        code = format_of_style.get(facts.get("Parent", ""), "")
        for number_format in style.iterfind("{*}NumberFormat"):
            code = attributes(number_format).get("Format", "")
        format_of_style[facts.get("ID", "")] = _NAMED_FORMATS.get(code, code)
    return format_of_style


def _read_table(table: Element, format_of_style: Mapping[str, str], sheet: SheetBuilder) -> None:
    style_of_column: dict[int, str] = {}
    for columns, _, facts in _placed(table, "Column", "Span"):
        if facts.get("Hidden") == "1":
            sheet.hide_columns(columns.start, len(columns))
        if "StyleID" in facts and columns.start < _COLUMNS_IN_FORMAT:
            style_of_column |= dict.fromkeys(columns[:_COLUMNS_IN_FORMAT], facts["StyleID"])
    for rows, row, row_facts in _placed(table, "Row", "Span"):
        texts = {}
        for columns, cell, facts in _placed(row, "Cell", "MergeAcross"):
            left = columns.start
            style = facts.get("StyleID") or row_facts.get("StyleID") or style_of_column.get(left)
            texts[left] = _cell_text(cell, facts, format_of_style.get(style or "", ""))
            bottom = rows.start + whole_number(facts.get("MergeDown"), 0)
            sheet.merge(rows.start, left, bottom, columns[-1])
        sheet.add_row(rows.start, texts)
        if row_facts.get("Hidden") == "1":
            sheet.hide_rows(rows.start, len(rows))


def _placed(
    parent: Element, name: str, span: str
) -> Iterator[tuple[range, Element, dict[str, str]]]:
    """Each child with this name: the indexes from 0 that it takes up, itself, and its attributes.

    A child follows the one before it, unless it states a later index. `span` is the attribute that
    says how many further places it takes.
    """
    start = 0
    for child in parent:
        if local_name(child.tag) == name:
            facts = attributes(child)
            start = max(start, whole_number(facts.get("Index"), 0) - 1)
            stop = start + 1 + whole_number(facts.get(span), 0)
            yield range(start, stop), child, facts
            start = stop


def _cell_text(cell: Element, facts: Mapping[str, str], number_format: str) -> str:
    for data in cell:
        if local_name(data.tag) == "Data":
            kind = attributes(data).get("Type", "")
            return _value_text(kind, "".join(data.itertext()), number_format)
    return NO_VALUE if "Formula" in facts else ""


def _value_text(kind: str, value: str, number_format: str) -> str:
    match kind:
        case "Number":
            return formats.stored_number_text(value, number_format)
        case "DateTime":
            return _time_text(value.strip(), number_format)
        case "Boolean":
            return formats.truth_text(value.strip())
        case "Error":
            return error_text(value.strip())
    return tidy(value)


def _time_text(value: str, number_format: str) -> str:
    with suppress(ValueError):
        moment = datetime.fromisoformat(value).replace(tzinfo=None)
        if moment.year == 1900 and formats.is_duration(number_format):
            return formats.duration_text(moment - _START_OF_DURATIONS)
        # Some programs put a bare time on the first day of 1900, and not the last of 1899.
        if moment.year == 1900:
            return formats.iso_text(moment.time().isoformat())
    return formats.iso_text(value)
