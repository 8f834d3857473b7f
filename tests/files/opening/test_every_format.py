"""What a sheet shows beyond its values is read alike from every format that can hold it."""

import pytest

from tests.files.opening.writers import WRITERS, Number, Tab, sheets_of
from tests.files.samples import exam_reading, staff_reading

pytestmark = pytest.mark.parametrize("write", WRITERS)


def test_hidden_rows_columns_and_sheets_are_known(write):
    rows = [["a", "b", "c"], ["d", "e", "f"], ["g", "h", "i"]]
    sheets = sheets_of(write(Tab(rows, hidden=True), Tab(rows, "B", False, (1,), (2,))))
    assert [(s.rows, s.hidden, s.hidden_rows, s.hidden_columns) for s in sheets] == [
        (rows, True, set(), set()),
        (rows, False, {1}, {2}),
    ]


@pytest.mark.parametrize(
    ("visible_header", "room"),
    [("Room", "Arts 12"), ("Exam venue", "Arts 12"), ("Weather", "Gym 1")],
)
def test_a_hidden_column_is_read_only_if_no_visible_one_has_its_meaning(
    write, visible_header, room
):
    rows = [
        ["Room", "Date", "Time", visible_header],
        ["Gym 1", "2087-04-14", "9:00-12:00", "Arts 12"],
    ]
    data = write(Tab(rows, hidden_columns=(0,)))
    reading = exam_reading(data)
    assert [post.place for post in reading.accepted()] == [room]
    assert any("Hidden columns: A" in note for note in reading.notes())
    assert [post.place for post in exam_reading(data, columns={0: "room"}).accepted()] == ["Gym 1"]


@pytest.mark.parametrize("error", ["#N/A", "#REF!"])
def test_an_error_cell_is_a_fault_of_its_row(write, error):
    rows = [["Name", "Max shifts"], ["Ann Lee", "2"], ["Bob Ray", error]]
    (fault,) = staff_reading(write(Tab(rows))).report.faults
    assert (fault.where.row, fault.value) == (3, error)


def test_a_number_keeps_what_its_format_adds_to_its_meaning(write):
    numbers = [
        Number(123, "000000", "000123"),
        Number(42, '"E"0000', "E0042"),
        Number(1234567, r"000\-000", "1234-567"),
        Number(9.3, "0.00", "9.30"),
        Number(1, "0%", "100%"),
        Number(120, "General", "120"),
    ]
    assert sheets_of(write(Tab([numbers])))[0].rows == [[number.shown for number in numbers]]


def test_a_merge_fills_its_cells_as_far_as_the_table_goes(write):
    rows = [["a", "b", "c"], ["d", "", "e"], ["", "", "f"], ["g", "h", "i"]]
    (sheet,) = sheets_of(write(Tab(rows, merges={(1, 0): (2, 2), (3, 2): (1_000_000, 16_000)})))
    assert sheet.rows == [["a", "b", "c"], ["d", "d", "e"], ["d", "d", "f"], ["g", "h", "i"]]
    assert sheet.merged[2, 1] == range(1, 3)
