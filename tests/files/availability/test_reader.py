"""Availability is read from grids, lists and forms."""

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.files.reading import read_answers
from proctor_local.files.report import Choices
from tests.files.samples import PERIODS, TERM, ticks


def free_periods(text, **answers):
    reading = read_answers("free", text.encode(), TERM, Choices(answers))
    return ticks(reading.accepted(), PERIODS)


SAME_ANSWERS = [
    "Name,14 Apr 2087 9:00,14 Apr 2087 14:00,14 Apr 2087 19:00,15 Apr 2087 9:00,15 Apr 2087 14:00,"
    "15 Apr 2087 19:00\nzoe lavallee,x,x,,,,x",
    ",14/04/2087,,,15/04/2087,,\nName,AM,PM,EVE,AM,PM,EVE\nZoë Lavallée,Y,Y,N,N,N,Y",
    ",14/04/2087,,,15/04/2087,,\nDraft,,,,,,\n,,,,,,\nName,AM,PM,EVE,AM,PM,EVE\nZoë Lavallée,Y,Y,N,N,N,Y",
    ",April 2087,,,,,\n,14,,,15,,\nName,AM,PM,EVE,AM,PM,EVE\nZoë Lavallée,1,1,0,0,0,1",
    "Email,Date,Morning,Afternoon,Evening\nzl@example.org,2087-04-14,yes,yes,no\nzl@example.org,2087-04-15,no,no,yes",
    "Timestamp,Your name,When are you free? [Monday 14 April],When are you free? [Tuesday 15 April]\n"
    '2087-03-02 10:00:00,Zoë Lavallée,"Morning, Afternoon",Evening\n2087-03-01 10:00:00,Zoë Lavallée,Evening,Morning',
]


@pytest.mark.parametrize("text", SAME_ANSWERS)
def test_availability_in_each_usual_layout(text):
    assert free_periods(text) == {"Zoë": "xx---x"}


def test_a_file_may_list_when_people_are_not_free():
    assert free_periods(SAME_ANSWERS[0], marks="not-free") == {"Zoë": "--xxx-", "Bob": "xxxxxx"}


def test_answers_under_no_date_are_refused_rather_than_read_as_no():
    with pytest.raises(RefusalError, match=r"column B .* no date"):
        free_periods("Name,AM,PM\nBob Ray,Y,Y")


def test_a_near_name_is_asked_about():
    with pytest.raises(RefusalError, match="Who is “Bob Rey”"):
        free_periods(SAME_ANSWERS[1].replace("Zoë Lavallée", "Bob Rey"))


@pytest.mark.parametrize(
    ("cell", "marks"),
    [
        ("until 13:00", "x--"),
        ("Before noon", "x--"),
        ("until 11", "x--"),
        ("from 2pm", "-xx"),
        ("ab 14 Uhr", "-xx"),
        ("after 17:00", "--x"),
        ("from 9:00 to 17:00", "xx-"),
        ("après-midi", "-x-"),
        ("Afternoon (after 1pm)", "-x-"),
        ("None of these", "---"),
    ],
)
def test_a_time_with_one_open_end_reaches_the_end_of_the_day(cell, marks):
    assert free_periods(f"Name,14 Apr 2087\nBob Ray,{cell}") == {"Bob": f"{marks}---"}


def test_a_row_with_only_a_start_or_an_end():
    text = "Name,Date,From,To\nBob Ray,2087-04-14,13:00,\nBob Ray,2087-04-15,,13:00"
    assert free_periods(text) == {"Bob": "-xxx--"}


@pytest.mark.parametrize(
    "cell",
    [
        *("Any day except 14 Apr", "not 14 Apr", "14 Apr but not the evening", "after 14 Apr"),
        *("14-15 April", "14 Apr to 15 Apr", "14 Apr until the afternoon"),
    ],
)
def test_an_answer_whose_words_change_its_meaning_is_not_guessed(cell):
    with pytest.raises(RefusalError, match=f"row 2: “{cell}”"):
        free_periods(f"Name,Availability\nBob Ray,{cell}\nZoë Lavallée,15 Apr")


@pytest.mark.parametrize("cell", ["09:00 - 14 April", "Day 1 - 14 April morning"])
def test_a_number_before_a_date_is_no_run_of_days(cell):
    assert free_periods(f"Name,Availability\nBob Ray,{cell}") == {"Bob": "x-----"}


def test_lists_of_absences_are_not_read_as_offers():
    row = "\nBob Ray,2087-04-14,08:00,13:00,Dentist"
    assert free_periods(f"Name,Datum,von,bis,Grund der Abwesenheit{row}") == {
        "Bob": "-xxxxx",
        "Zoë": "xxxxxx",
    }
    with pytest.raises(RefusalError, match="What does the file show"):
        free_periods(f"Name,Date,Start,End,Reason{row}")
    grid = (
        "Tick your days; leave blank if not available,,\nName,14 Apr 2087,15 Apr 2087\nBob Ray,x,"
    )
    assert free_periods(grid) == {"Bob": "xxx---"}


def test_an_anonymous_form_with_a_comment():
    text = "ID,Start time,Completion time,Email,Name,What is your name?,14 April 2087,Comments\n"
    text += "1,2087-04-15 09:00,2087-04-15 09:05,anonymous,,Bob Ray,Evening;,Call first"
    assert free_periods(text) == {"Bob": "--x---"}
    notes = read_answers("free", text.encode(), TERM).report.notes
    assert "Bob Ray added “Call first”, which changes nothing here." in notes


def test_a_name_just_before_the_timestamp_is_not_taken_for_a_forms_own_column():
    text = "Staff id,Name,Timestamp,14 Apr 2087\nBOB,Bob Ray,2087-04-01 09:05,yes"
    assert free_periods(text) == {"Bob": "xxx---"}
