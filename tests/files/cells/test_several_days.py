"""A cell may name several days."""

import pytest

from tests.files.samples import exam_reading


@pytest.mark.parametrize(
    ("cell", "days"),
    [
        ("Apr 14/15", [14, 15]),
        ("14, 15 and 17 April 2087", [14, 15, 17]),
        ("Mon 14 & Tue 15 April", [14, 15]),
        ("2087-04-14; 2087-04-17", [14, 17]),
        ("April 14, 2087", [14]),
    ],
)
def test_the_days_in_a_cell(cell, days):
    text = f'Course,Date,Time,Room\nX 1,"{cell}",9:00-12:00,A\nY 1,16 April 2087,9:00-12:00,B\n'
    assert [p.day.day for p in exam_reading(text).accepted() if p.place == "A"] == days
