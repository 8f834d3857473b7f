"""Each row of a timetable becomes posts, or is left out, asked about or listed as a fault."""

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.files.report import Where
from tests.files.samples import EXPECTED, PLAIN, exam_reading, post_summaries


def test_shared_rooms_are_joined_and_several_rooms_are_split():
    text = (
        PLAIN
        + "ART 1,2027-04-19,09:00,200,GYM, north,31\nART 2,2027-04-21,09:00,60,Arts,101/102,61\n"
    )
    text += "ART 3,2027-04-19,09:00,60,Gym.,North,50\n"
    assert post_summaries(text) == [
        ("04-19 09:00", 200, "Gym North", 201, 5),
        EXPECTED[1],
        ("04-21 09:00", 60, "Arts 101", 31, 1),
        ("04-21 09:00", 60, "Arts 102", 30, 1),
    ]


def test_every_row_is_used_or_listed_with_its_reason():
    found = exam_reading(
        f"Exams\n{PLAIN}X 1,2027-04-19,09:00,60,Online,,5\nX 2,2027-04-19,09:00,60,,,5\n"
    )
    reasons = {entry.where.row: entry.reason for entry in found.report.left_out}
    assert reasons == {1: "above the header", 5: "online", 6: "no room"}
    assert {where.row for where in found.report.used} == {3, 4}


def test_a_room_with_no_count_gets_two_proctors_marked_as_assumed():
    (post,) = exam_reading("Date,Time,Length,Room\n2027-04-19,9:00,2 h,Gym").accepted()
    assert (post.seats, post.seat_basis) == (2, "assumed")


def test_a_bad_cell_is_named_and_can_be_corrected_or_skipped():
    text, where = PLAIN.replace("14:00", "lunch"), Where("", 3)
    with pytest.raises(RefusalError, match="exams, row 3: “lunch” under Start"):
        post_summaries(text)
    assert post_summaries(text, corrections={(where, 2): "2 PM"}) == EXPECTED
    assert post_summaries(text, skipped=frozenset([where])) == EXPECTED[:1]


@pytest.mark.parametrize(
    ("row", "words", "answer"),
    [
        ("2026-04-20,14:00,15:30", "far from the other dates", {"date:2026-04-20": "2027-04-20"}),
        (
            "2027-04-20,14:00,3:30 AM",
            "doesn't end after it starts",
            {"times:14:00-03:30": "14:00-15:30"},
        ),
    ],
)
def test_a_likely_slip_is_put_to_the_user(row, words, answer):
    text = "Date,Start,End,Room,Students\n2027-04-19,9:00,12:00,Gym North,120\n"
    text += f"{row},Arts 12,30\n2027-04-21,9:00,12:00,Gym North,1\n"
    with pytest.raises(RefusalError, match=words):
        post_summaries(text)
    assert post_summaries(text, answers=answer)[:2] == EXPECTED


@pytest.mark.parametrize(
    ("header", "remark", "kept"),
    [
        ("Notes", "CANCELLED", 1),
        ("Remarques", "Épreuve annulée", 1),
        ("Notes", "Cancelled on 3 March at the dean's request", 1),
        ("Cancelled?", "yes", 1),
        ("Cancelled?", "no", 2),
        ("Notes", "not cancelled", 2),
        ("Notes", "Here because the hall's booking was cancelled", 2),
    ],
)
def test_an_exam_that_a_remark_cancels_is_left_out(header, remark, kept):
    top, first, second = PLAIN.splitlines()
    assert post_summaries(f"{top},{header}\n{first},\n{second},{remark}\n") == EXPECTED[:kept]


def test_a_shared_room_that_is_only_partly_counted_is_pointed_out():
    notes = exam_reading(f"{PLAIN}ART 1,2027-04-20,14:00,90,Arts,12,\n").report.notes
    assert (
        "Check the seats where an exam has no student count: Arts 12 on Tue 20 Apr, 14:00." in notes
    )
