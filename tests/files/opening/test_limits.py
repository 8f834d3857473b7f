"""The limits count what a whole file holds. Empty space is free, and copies are not."""

from zipfile import ZIP_BZIP2

import pytest

from proctor_local.files.opening import limits
from proctor_local.files.opening.limits import MEGABYTE, FileError
from tests.files.opening.writers import (
    WRITERS,
    Tab,
    as_xls,
    as_xlsx,
    ods_of,
    record,
    sheets_of,
    xls_text,
    xlsx_of,
    xml_spreadsheet_of,
    zipped,
)
from tests.files.samples import EXPECTED, PLAIN, exam_reading, post_summaries


@pytest.mark.parametrize("write", WRITERS)
@pytest.mark.parametrize(
    ("limit", "most", "unit"),
    [
        ("MAX_ROWS", 5, "rows"),
        ("MAX_FILLED_CELLS", 11, "filled cells"),
        ("MAX_CHARACTERS", 23, "characters"),
        ("MAX_SHEETS", 1, "sheets"),
        ("MAX_CELLS", 11, "cells"),
    ],
)
def test_a_limit_is_for_all_the_sheets_together(monkeypatch, write, limit, most, unit):
    monkeypatch.setattr(limits, limit, most)
    rows = [["ab", "cd"]] * 3
    assert sheets_of(write(Tab(rows)))[0].rows == rows
    with pytest.raises(FileError, match=f"more than {most} {unit}"):
        sheets_of(write(Tab(rows), Tab(rows, "B")))


def repeated_ods(rows, columns, text="x"):
    cell = f'<table:table-cell table:number-columns-repeated="{columns}"><text:p>{text}</text:p></table:table-cell>'
    return f'<table:table-row table:number-rows-repeated="{rows}">{cell}</table:table-row>'


def diagonal(count, down=1, across=1):
    rows = (
        f'<Row ss:Index="{n * down + 1}"><Cell ss:Index="{n * across + 1}"><Data>x</Data></Cell></Row>'
        for n in range(count)
    )
    return f"<Worksheet><Table>{''.join(rows)}</Table></Worksheet>"


WIDE_AND_LONG = [["x"] * 1500] + [["x"]] * 1500
TOO_MUCH = {
    "repeated rows": (lambda: ods_of(repeated_ods(10**12, 1)), "100,000 rows"),
    "repeated columns": (lambda: ods_of(repeated_ods(1, 10**12)), "2,000 columns"),
    "repeated both ways": (lambda: ods_of(repeated_ods(90_000, 1900)), "filled cells"),
    "repeated text": (lambda: ods_of(repeated_ods(1000, 1000, "x" * 100)), "characters"),
    "a huge merge": (
        lambda: as_xlsx(Tab(WIDE_AND_LONG, merges={(0, 0): (9999, 9999)})),
        "filled cells",
    ),
    "empty cells": (lambda: xlsx_of("<c/>" * 5_000_001), "other parts"),
    "one endless row": (lambda: xlsx_of(f"<row>{' ' * 2 * MEGABYTE}</row>"), "more than 1 MB"),
    "endless nesting": (lambda: xlsx_of("<a>" * 5000), "damaged"),
    "entities": (
        lambda: zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
        "definitions",
    ),
    "a method without bounds": (lambda: zipped({"content.xml": "<a/>"}, ZIP_BZIP2), "damaged"),
    "diagonals": (lambda: xml_spreadsheet_of(diagonal(1900) * 2), "5,000,000 cells"),
    "tags": (lambda: b"<table>" + b"<td>" * 1_000_001, "other parts"),
    "one endless tag": (lambda: b"<table><td title='" + b"x" * 2 * MEGABYTE, "more than 1 MB"),
    "columns of text": (lambda: b"a," * 2001 + b"\n" + b"a," * 2001, "2,000 columns"),
    "a far cell in XLS": (
        lambda: as_xls(Tab([["a"]]), more=xls_text(65_535, 65_535, "x")),
        "5,000,000 cells",
    ),
    "false dimensions in XLS": (
        lambda: as_xls(Tab([["a"]]), more=record(0x200, "2I3H", 0, 2**31, 0, 256, 0)),
        "damaged",
    ),
    "a far cell in XLSB": (
        lambda: zipped(
            {
                "xl/workbook.bin": "",
                "xl/worksheets/sheet1.bin": b"\0\4\xff\xff\x0f\0\2\4\xff\x3f\0\0",
            }
        ),
        "5,000,000 cells",
    ),
    "a password in XLS": (
        lambda: as_xls(Tab([["a"]])).replace(record(0x42, "H", 1200), record(0x2F, "H", 1)),
        "password",
    ),
    "a password in ODS": (
        lambda: zipped({"content.xml": "?", "META-INF/manifest.xml": "<encryption-data/>"}),
        "password",
    ),
}


@pytest.mark.parametrize("kind", TOO_MUCH)
def test_a_file_that_would_take_too_much_is_refused_with_its_cause(kind):
    make, cause = TOO_MUCH[kind]
    with pytest.raises(FileError, match=cause):
        sheets_of(make())


SPARSE = {
    "a diagonal": (lambda: xml_spreadsheet_of(diagonal(271, 3000, 60)), 271),
    "opposite corners": (
        lambda: xlsx_of('<row><c><v>1</v></c></row><row><c r="XFD1048576"><v>2</v></c></row>'),
        2,
    ),
    "repeated emptiness": (
        lambda: ods_of(repeated_ods(1, 3) + repeated_ods(10**9, 10**9, "") + repeated_ods(1, 1)),
        4,
    ),
    "spanned tables": (lambda: b"<table><tr><td rowspan=2400 colspan=2000>x</table>" * 20, 20),
    "empty lines": (lambda: b"a,b\n" + b",\n" * 150_000 + b"c,d\n", 4),
}


@pytest.mark.parametrize("kind", SPARSE)
def test_a_sparse_file_is_read_whole(kind):
    make, values = SPARSE[kind]
    sheets = sheets_of(make())
    assert sum(len(row) - row.count("") for sheet in sheets for row in sheet.rows) == values


def test_a_far_cell_leaves_the_table_where_it_is_and_is_noted():
    text = f"\n\n{PLAIN}" + "\n" * 200_000 + "," * 16_000 + "end\n"
    assert sheets_of(text.encode())[0].rows[2][:2] == ["Course", "Date"]
    assert post_summaries(text) == EXPECTED
    assert any("far from the rest" in note for note in exam_reading(text).notes())


@pytest.mark.parametrize(
    ("write", "filled_row", "empty_row"),
    [
        (xlsx_of, "<row><c><v>1</v></c></row>", "<row><c s='1'/><c><v></v></c></row>"),
        (ods_of, repeated_ods(1, 1), repeated_ods(1, 1, "")),
    ],
    ids=["xlsx", "ods"],
)
def test_too_many_filled_rows_are_refused_before_any_is_read(
    monkeypatch, write, filled_row, empty_row
):
    monkeypatch.setattr(limits, "MAX_ROWS", 5)
    assert len(sheets_of(write(filled_row * 5 + empty_row * 5))[0].rows) == 5
    with pytest.raises(FileError, match="more than 5 rows"):
        sheets_of(write("<damage <" + filled_row * 6))
