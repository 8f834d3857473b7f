"""Ditto marks and dates without their last dot are read as what they stand for."""

import pytest

from tests.builders import at
from tests.files.officer import answer_all, outcome, read
from tests.files.samples import xlsx


@pytest.mark.parametrize("mark", ['"', "〃", '-"-', "idem"])
def test_a_ditto_mark_is_the_cell_above(mark):
    rows = [
        ["Course", "Date", "Time", "Room"],
        ["A 1", "2087-04-14", "9:00-11:00", "Oak"],
        ["B 1", mark, mark, "Elm"],
    ]
    assert outcome("exams", read("exams", xlsx(rows)))[1] == ("B 1", at(0, 9), 120, "Elm")


def test_a_timetable_with_dotted_days_and_months_takes_one_answer():
    text = (
        "Exams 2087,,,\nCourse,Date,Time,Room\nA 1,14.04,9:00-11:00,Oak\nB 1,15.04,9:00-11:00,Oak\n"
    )
    found = answer_all("exams", text, {"word:date:14.04": "dmy"})
    assert [post.start for post in found.records] == [at(0, 9), at(1, 9)]


def test_dotted_days_of_the_term_head_a_grid_of_absences_in_another_language():
    rows = [
        ["Sesiunea aprilie", "", "", "", ""],
        ["Numele", "Luni 14.04", "", "Marți 15.04", ""],
        ["Numele", *["dimineața", "după-amiaza"] * 2],
        ["Ann Lee", "X", "", "", "X"],
        ["Roberto Rossi", "CO", "CO", "", ""],
    ]
    answers = {
        "value:heading:dimineața": "morning",
        "value:heading:după-amiaza": "afternoon",
        "marks": "not-free",
        "value:absence-answer:CO": "Not free",
    }
    found = answer_all("availability", xlsx(rows, merged=["B2:C2", "D2:E2"]), answers)
    assert outcome("availability", found) == {"Ann": "-xx-", "Roberto": "--xx"}


def test_columns_under_one_date_that_nothing_tells_apart_are_asked_about():
    text = "Name,14 April,14 April,15 April,15 April\nAnn Lee,x,,,x\n"
    answers = {
        "value:heading:column 1 of a day": "morning",
        "value:heading:column 2 of a day": "afternoon",
    }
    assert outcome("availability", answer_all("availability", text, answers)) == {"Ann": "x--x"}
