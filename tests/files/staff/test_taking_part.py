"""People who are marked as not taking part are left out."""

import pytest

from tests.files.samples import staff_reading


@pytest.mark.parametrize(
    ("header", "in_", "out"),
    [
        ("Proctoring?", "Y", "N"),
        ("Status", "Active", "On leave"),
        ("Exempt", "", "x"),
        ("Remarks", "", "Retired"),
    ],
)
def test_people_marked_as_not_taking_part_are_left_out_and_listed(header, in_, out):
    read = staff_reading(f"Name,{header}\nAnn Lee,{in_}\nBob Ray,{out}\n")
    assert [p.name for p in read.accepted()] == ["Ann Lee"]
    assert [entry.what for entry in read.left_out["marked as not taking part"]] == ["Bob Ray"]
