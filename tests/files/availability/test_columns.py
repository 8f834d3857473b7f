"""Availability by weekday, with people across the top, or with initials and maybes."""

import pytest

from proctor_local.files.reading import read_answers
from proctor_local.files.report import Choices
from tests.builders import at, post, proctor, term
from tests.files.samples import ticks

TWO_WEEKS = term(
    [proctor("Ann Lee"), proctor("Bob Ray"), proctor("Bea Ray")],
    [post(f"{day}-{hour}", at(day, hour)) for day in (0, 1, 7) for hour in (9, 14)],
)


def read(text, **answers):
    return read_answers("free", text.encode(), TWO_WEEKS, Choices(answers))


def free_periods(text, **answers):
    return ticks(read(text, **answers).accepted(), TWO_WEEKS.periods)


@pytest.mark.parametrize(
    "text",
    [
        "Name,Mon AM,Mon PM,Tue AM,Tue PM\nAnn Lee,x,,,x\n",
        "Name,Monday,Tuesday\nA. Lee,Morning,Afternoon\n",
        "Day,Time,Ann Lee\nMonday,9:00,yes\n,14:00,no\nTuesday,9:00,no\n,14:00,yes\n",
        "Dept,Aide,Date,When\nFine Art,Ann Lee,14 Apr 2087,AM\nFine Art,Ann Lee,15 Apr 2087,PM\nLaw,Ann Lee,21 Apr 2087,AM\n",
    ],
)
def test_availability_by_weekday_across_the_top_or_under_any_heading(text):
    assert free_periods(text) == {"Ann": "x--xx-"}


def test_an_initial_that_fits_two_people_and_every_maybe_are_asked_about_once():
    assert len(read("Name,2087-04-14\nB. Ray,yes\n").report.unanswered) == 1
    text = "Name,2087-04-14,2087-04-15\nAnn Lee,Maybe,if needed\nBob Ray,maybe,no\n"
    assert [question.key for question in read(text).report.unanswered] == ["maybe"]
    assert free_periods(text, maybe="yes") == {"Ann": "xxxx--", "Bob": "xx----"}
