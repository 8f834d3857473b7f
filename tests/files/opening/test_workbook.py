"""What a workbook shows beyond its values: merges, strikes, errors, hidden rows and zeros."""

import io

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

from tests.files.opening.writers import (
    WRITERS,
    Tab,
    ods_of,
    sheets_of,
    xlsx_of,
)
from tests.files.samples import EXPECTED, PLAIN, post_summaries, staff_reading, xlsx


def test_merged_dates_reach_every_row():
    rows = [line.split(",") for line in PLAIN.replace("2027-04-20", "").splitlines()]
    assert [post[0] for post in post_summaries(xlsx(rows, merged=["B2:B3"]))] == [
        "04-19 09:00",
        "04-19 14:00",
    ]


@pytest.mark.parametrize(
    ("cells", "answers", "kept"), [(7, {}, 1), (7, {"struck": "yes"}, 2), (1, {}, 2)]
)
def test_a_row_that_is_struck_through_is_left_out(cells, answers, kept):
    book = load_workbook(io.BytesIO(xlsx([line.split(",") for line in PLAIN.splitlines()])))
    for cell in book.worksheets[0][3][:cells]:
        cell.font = Font(strike=True)
    book.save(file := io.BytesIO())
    assert post_summaries(file.getvalue(), answers=answers) == EXPECTED[:kept]


def edited_xlsx(*rows, change=lambda sheet: None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    change(book.active)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(("cell", "words"), [("#REF!", "#REF!"), ("=1+1", "no stored result")])
def test_a_cell_with_no_value_is_a_fault_unless_its_column_is_unused(cell, words):
    (fault,) = staff_reading(
        edited_xlsx(["Name", "Max shifts"], ["Ann Lee", 2], ["Bob Ray", cell])
    ).report.faults
    assert (fault.where.row, words in fault.cause) == (3, True)
    assert staff_reading(edited_xlsx(["Name", "Class", "Other"], ["Ann Lee", "rookie", cell])).ready


def test_hidden_rows_are_asked_about_and_padded_ids_keep_their_zeros():
    def change(sheet):
        sheet.row_dimensions[3].hidden, sheet["A2"].number_format = True, "00000"

    data = edited_xlsx(["Id", "Name"], [42, "Ann Lee"], [43, "Bob Ray"], change=change)
    assert not staff_reading(data).ready
    assert [p.staff_id for p in staff_reading(data, hidden="no").accepted()] == ["00042"]
    assert len(staff_reading(data, hidden="yes").accepted()) == 2


def test_a_cell_or_row_without_a_reference_follows_the_one_before():
    rows = '<row r="2"><c r="B2"><v>1</v></c><c/><c t="e"><v>#GETTING_DATA</v></c></row><row hidden="true"><c><v>2</v></c></row><row><c r="A5"><v>3</v></c></row>'
    (sheet,) = sheets_of(xlsx_of(f"<sheetData>{rows}</sheetData>"))
    assert sheet.rows[1:] == [
        ["", "1", "", "#ERROR!"],
        ["2", "", "", ""],
        [""] * 4,
        ["3", "", "", ""],
    ]
    assert sheet.hidden_rows == {2}


def test_every_way_that_xlsx_stores_a_value():
    texts = "<x:sst xmlns:x='urn:main'><x:si><x:r><x:t>Gym </x:t></x:r><x:r><x:rPr/><x:t>A_x000D_&amp;B</x:t></x:r><x:rPh><x:t>jimu</x:t></x:rPh></x:si></x:sst>"
    cells = '<c t="s"><v>0</v></c><!-- <c t="e"><v>#N/A</v></c> --><c t="str"><f>A1</f><v/></c><c t="b"><v>1</v></c><c t="d"><v>2027-04-12T09:00:00Z</v></c><c s="1"><v>1</v></c><c t="str"><v><![CDATA[a<b]]></v></c>'
    members = {
        "xl/SharedStrings.xml": texts,
        "xl/styles.xml": "<s><cellXfs><xf/><xf numFmtId='14'/></cellXfs></s>",
    }
    data = xlsx_of(f"<row>{cells}</row>", members=members, settings="<workbookPr date1904='1'/>")
    assert sheets_of(data)[0].rows == [
        ["Gym A\n&B", "", "yes", "2027-04-12 09:00", "1904-01-02", "a<b"]
    ]


def test_every_way_that_ods_stores_a_value():
    cells = [
        '><office:annotation><text:p>Ask Jo</text:p></office:annotation><text:p>Gym<text:s text:c="999999999"/><text:span>A</text:span></text:p><text:p>B</text:p>',
        'office:value-type="date" office:date-value="2027-04-12"><text:p>04/12/27</text:p>',
        'office:value-type="time" office:time-value="PT14H30M00S"><text:p>2:30</text:p>',
        'office:value-type="boolean" office:boolean-value="false"><text:p>FAUX</text:p>',
        'office:value-type="float" office:value="1200"><text:p>1.200</text:p>',
        'office:value-type="float" office:value="0"><text:p>Err:502</text:p>',
        'table:formula="of:=1+1">',
    ]
    row = "".join(f"<table:table-cell {cell}</table:table-cell>" for cell in cells)
    data = ods_of(
        f"<table:table-header-rows><table:table-row>{row}</table:table-row></table:table-header-rows>"
    )
    assert sheets_of(data)[0].rows == [
        ["Gym A\nB", "2027-04-12", "14:30", "no", "1200", "Err:502", "#NO VALUE"]
    ]


@pytest.mark.parametrize("write", WRITERS)
def test_a_long_sheet_loses_nothing_between_the_parser_s_chunks(write):
    rows = [[f"é{row}", "ü" * (row % 50 + 1)] for row in range(1500)]
    assert sheets_of(write(Tab(rows)))[0].rows == rows


def test_an_empty_ods_cell_keeps_its_place_and_a_filtered_row_is_hidden():
    cells = '<table:table-cell/><table:table-cell table:style-name="a"/><table:table-cell><text:p>x</text:p></table:table-cell>'
    (sheet,) = sheets_of(
        ods_of(f'<table:table-row table:visibility="filter">{cells}</table:table-row>')
    )
    assert (sheet.rows, sheet.hidden_rows) == ([["", "", "x"]], {0})
