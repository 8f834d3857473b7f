"""Rest breaks add to extra time, wherever the list states them."""

import pytest

from tests.files.arrangements.lists import only_open_question, posts_of, reading_of


def student(headers, cells):
    return f"Student,Course,{headers}\nMinh Perez,LAW 1,{cells}\nBob,LAW 1,{cells}\n"


@pytest.mark.parametrize(
    ("headers", "cells", "minutes"),
    [
        ("Extra time,Rest breaks", "25%,10 minutes an hour", 255),
        ("Extra time,Breaks", "30 min,20 min", 230),
        ("Extra time,Breaks", "time and a half,5 mins every half hour", 300),
        ("Extra time,Breaks", "25%,No", 225),
        ("Extra time,Rest breaks (min/hr)", ",10", 210),
        ("Rest breaks,Stop the clock", "10 min,5 min", 195),
        ("Extra time,Support", ".25,Near a rest room", 225),
        ("Rest breaks (minutes)", "10", 190),
        ("Extra time", "25% + 10 min per hour rest breaks", 255),
        ("Extra time", '"1,5x"', 270),
        ("Extra time", "1 hour and 30 minutes", 270),
        ("Extra time,Support", '25%,"Scribe, rest breaks, 10 min/hr"', 255),
        ("Extra time,Support", "25%,25% extra time; no rest breaks", 225),
        ("Extra time,Notes", "25%,Supervised rest breaks (up to 15 minutes)", 240),
        ("Arrangements", "25% extra time and rest breaks of 20 minutes", 245),
    ],
)
def test_rest_breaks_add_to_extra_time(headers, cells, minutes):
    assert posts_of(student(headers, cells)) == [("Special arrangements", minutes, 2)]


@pytest.mark.parametrize(
    ("headers", "cells", "answer"),
    [
        ("Extra time,Rest breaks", "25%,Yes", "10 minutes an hour"),
        ("Extra time,Rest breaks", "25%,10", "minutes an hour"),
        ("Extra time,Support", "25%,Rest breaks", "30 minutes"),
        ("Extra time,Pauzes", "25%,30 min", "breaks"),
    ],
)
def test_time_that_is_unclear_is_asked_about_once(headers, cells, answer):
    text = student(headers, cells)
    assert posts_of(text, {only_open_question(text): answer})[0][1] == 255


def test_an_unlikely_amount_is_a_fault():
    assert "unlikely" in reading_of(student("Extra time", "2500%")).report.faults[0].cause
