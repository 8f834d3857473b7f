"""A timetable may be a grid of rooms by sittings."""

import io

import pytest
from openpyxl import load_workbook
from openpyxl.styles import Font

from tests.files.samples import exam_reading, post_summaries, xlsx


def test_a_grid_is_read_to_its_last_block_and_strays_are_listed():
    def week(monday):
        header = [["", f"Monday {monday}/04/2027", ""], ["Room", "9:00AM-11:00AM", "2:00PM-4:00PM"]]
        return [*header, *([f"R{n}", f"ABC{monday}{n}", "CHAPEL"] for n in range(40))]

    found = exam_reading(xlsx([*week(19), *week(26), ["", "ABC999", ""]]))
    assert len(found.accepted()) == 80
    assert {reason: len(cells) for reason, cells in found.left_out.items()} == {
        "not an exam": 80,
        "outside the grid": 1,
    }


def test_a_grid_cell_with_several_exams_adds_up_their_students():
    rows = [["Room", "19 Apr 2027", ""], ["", "09:00-12:00", "14:00-16:00"]]
    found = post_summaries(xlsx([*rows, ["Gym", "BIO200 (45)\nBIO201 (30)", "LAW 21 (9) Dr Ray"]]))
    assert found == [("04-19 09:00", 180, "Gym", 75, 2), ("04-19 14:00", 120, "Gym", 9, 1)]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Gym,Hall A\n2027-04-19,9:00-12:00,4,0\n,14:00-16:00,,1",
        "Room,19 Apr 2027,\n,09:00-12:00,14:00-16:00\nGym,4,\nHall A,0,1",
    ],
)
def test_a_grid_of_proctors_needed(text):
    assert post_summaries(text) == [
        ("04-19 09:00", 180, "Gym", None, 4),
        ("04-19 14:00", 120, "Hall A", None, 1),
    ]


def test_a_course_in_a_grid_keeps_the_signs_at_its_end():
    text = "Room,19 Apr 2027,\n,09:00-12:00,14:00-16:00\nGym,CS 10 C++ (45) + BIO 20 (5),LAW 21"
    assert exam_reading(text).accepted()[0].courses == ("CS 10 C++", "BIO 20")


def test_a_grid_with_no_times_is_refused_for_that():
    assert "no start times" in exam_reading("Room,14 Apr 2087,15 Apr 2087\nGym,X 1,Y 1\n").error


def test_a_hidden_or_struck_row_of_a_grid_counts_only_if_the_user_says_so():
    rows = [["Room", "19 Apr 2027", ""], ["", "09:00-12:00", "14:00-16:00"]]
    rows += [[room, f"{room.upper()} 101", ""] for room in ("Gym", "Oak", "Elm")]
    book = load_workbook(io.BytesIO(xlsx(rows)))
    book.worksheets[0].row_dimensions[4].hidden = True
    for cell in book.worksheets[0][5]:
        cell.font = Font(strike=True)
    book.save(file := io.BytesIO())
    assert [question.key for question in exam_reading(file.getvalue()).report.unanswered] == [
        "hidden"
    ]
    assert [post[2] for post in post_summaries(file.getvalue(), answers={"hidden": "no"})] == [
        "Gym"
    ]
    assert len(post_summaries(file.getvalue(), answers={"hidden": "yes", "struck": "yes"})) == 3
