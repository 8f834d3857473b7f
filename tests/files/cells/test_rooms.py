"""A cell may name one room, several, or none."""

import pytest

from tests.files.samples import exam_reading


@pytest.mark.parametrize(
    ("cell", "rooms"),
    [
        ("B12 (A-L) B14 (M-Z)", ["B12", "B14"]),
        ("Gym [Surnames Aa to Lee], Annex [Surnames Li to Zz]", ["Gym", "Annex"]),
        ("Oak 1 (1000-4999) / Oak 2 (5000-9999)", ["Oak 1", "Oak 2"]),
        ("B12 A-L, B14 M-Z", ["B12", "B14"]),
        ("Gym (A-Z)", ["Gym"]),
        ("Gym (upper level)", ["Gym (upper level)"]),
        ("Oak Building 10, 12", ["Oak Building 10", "Oak Building 12"]),
        ("Oak Building, 12", ["Oak Building, 12"]),
        ("OAK J10A/10B", ["OAK J10A", "OAK J10B"]),
        ("OAK J10A/B", ["OAK J10A", "OAK J10B"]),
        ("OAK J10, J12", ["OAK J10", "OAK J12"]),
        ("Moodle quiz", []),
        ("Canvas Hall", ["Canvas Hall"]),
    ],
)
def test_the_rooms_in_a_cell(cell, rooms):
    read = exam_reading(f'Course,Date,Time,Room\nX 1,2087-04-14,9:00-12:00,"{cell}"\n')
    assert [each.place for each in read.accepted()] == rooms
