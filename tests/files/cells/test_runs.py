"""A run of days is read whole, however it is written, and a single day is never taken for one."""

from datetime import date

import pytest

from proctor_local.files.cells.runs import find_run
from tests.files.officer import answer_all, outcome, read


@pytest.mark.parametrize(
    ("cell", "first", "last"),
    [
        ("27.–29.1.2087", "27 January 2087", "29 January 2087"),
        ("29.1.–2.2.2087", "29 January 2087", "02 February 2087"),
        ("29.1-2.2.2087", "29 January 2087", "02 February 2087"),
        ("12.01.–14.01.2087", "12 January 2087", "14 January 2087"),
        ("3-5/4/2087", "03 April 2087", "05 April 2087"),
        ("4/3-5", "03 April", "05 April"),
        ("2087-04-03~05", "03 April 2087", "05 April 2087"),
        ("2087-04-03 - 2087-04-05", "03 April 2087", "05 April 2087"),
        ("30.12.–2.1.2087", "30 December 2086", "02 January 2087"),
        ("od 3 do 5.4.2087", "03 April 2087", "05 April 2087"),
        ("1 t/m 15 april", "01 April", "15 April"),
        ("3.–5.4.2087 8–12", "03 April 2087 8–12", "05 April 2087 8–12"),
    ],
)
def test_the_ends_of_a_run(cell, first, last):
    days = find_run(cell).days()
    assert (days[0], days[-1]) == (first, last)


@pytest.mark.parametrize(
    "cell",
    [
        "12-Apr-27 9-12",
        "Day 1 - 14 April",
        "1 - Monday 14 April",
        "2 April at 9",
        "9 am 12 April",
        "2 April 9-12",
        "not 3 to 5 April",
    ],
)
def test_one_day_is_no_run(cell):
    assert find_run(cell) is None


def test_the_term_decides_the_order_of_day_and_month():
    run = find_run("1/2/2087 - 1/4/2087")
    assert len(run.days([date(2087, 1, 3)])) == 3
    assert len(run.days([date(2087, 3, 3)])) == 60


def test_absences_as_runs_with_hours_beside_some():
    text = "Nimi;Poissa;Klo\nAnn Lee;12.–14.4.2087;\nRoberto Rossi;15.4.2087;8–12\nCyd Moss;30.3.–15.4.2087;\n"
    answers = {"word:day:14-15 April": "each-day", "marks": "not-free"}
    found = read("availability", text, answers, columns={1: "date", 2: "times"})
    assert outcome("availability", found) == {"Ann": "--xx", "Roberto": "xx-x", "Cyd": "----"}


def test_a_number_beside_a_date_is_asked_about():
    found = read("availability", "Name,Available\nAnn Lee,14./15.4.2087\n")
    assert not found.ready


def test_a_timetable_asks_about_a_run_in_numbers():
    text = "Course,Date,Time,Room\nX 1,14.–16.4.2087,9:00-12:00,A\n"
    found = answer_all("exams", text, {"date:14.–16.4.2087": "daily"})
    assert [post.day.day for post in found.records] == [14, 15, 16]
