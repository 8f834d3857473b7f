"""What a workbook shows beyond its values: merges, strikes, errors, hidden rows and zeros."""

import io

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.styles import Font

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
