from dataclasses import replace

import pytest

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.revision.fields import merge_post
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.posts import Exam, Origin, Role, SeatBasis
from proctor_local.domain.settings import Settings
from tests.builders import at, held, post, term
from tests.domain.edits.examples import (
    LAW,
    MATH,
    STAFFED,
    from_a_file,
    intake,
    revised_by,
)


def test_the_same_timetable_twice_changes_nothing():
    assert revised_by(STAFFED, from_a_file(MATH, LAW)) == STAFFED


def test_a_revision_keeps_shifts_locks_and_seats_set_by_hand():
    start = timetable.with_post(STAFFED, replace(MATH, seats=5, seat_basis=SeatBasis.BY_HAND))
    start = timetable.with_post(start, post("h", at(0, 9), origin=Origin.BY_HAND))
    revised = revised_by(start, from_a_file(replace(MATH, start=at(1, 9))))
    assert [(p.id, p.start, p.seats) for p in revised.posts] == [
        ("h", at(0, 9), 1),
        ("a", at(1, 9), 5),
    ]
    assert held(revised) == ["Ann:a!"]
    assert [(c.was.id, c.now and c.now.id) for c in shift_changes(start, revised)] == [
        ("a", "a"),
        ("b", None),
    ]


def test_a_revised_row_keeps_the_extra_time_and_needs_that_a_list_gave_its_exam():
    row = post("s", at(3, 9), role=Role.SAE, exams=(Exam("A 1", 225, 2),))
    listed = Exam("A 1", 225, 2, extra_time=((1.25, 0),), needs=("scribe",))
    live = replace(row, exams=(listed,), needs=("scribe",))
    revised_row = replace(row, room="9", exams=(Exam("A 1", 225, 3),))
    merged = merge_post(Settings(), row, live, revised_row, lambda conflict: True)
    assert (merged.room, merged.exams) == ("9", (replace(listed, students=3),))


def test_a_row_that_gains_a_listed_exam_and_a_need_takes_nothing_from_that_exam():
    old_row = post("s", at(3, 9), role=Role.SAE, seats=2)
    listed = Exam("A 1", 180, 2, extra_time=((1.25, 0),), needs=("scribe",))
    live = replace(old_row, exams=(listed,), needs=("scribe",))
    row = replace(old_row, exams=(Exam("A 1", 180, 2),), needs=("first aid",))
    merged = merge_post(Settings(), old_row, live, row, lambda conflict: True)
    assert (merged.exams, merged.needs) == ((listed,), ("first aid", "scribe"))


SCRIBED = Exam("A 1", 180, 1, extra_time=((1.0, 0),), needs=("scribe",))
READ_TO = Exam("B 2", 180, 1, extra_time=((1.0, 0),), needs=("reader",))


@pytest.mark.parametrize("stated", [(), ("scribe",)])
def test_an_exam_that_leaves_a_row_takes_the_needs_that_the_file_does_not_state(stated):
    exams = (Exam("A 1", 180, 1), Exam("B 2", 180, 1))
    old_row = post("s", at(3, 9), role=Role.SAE, exams=exams, needs=stated)
    live = replace(old_row, exams=(SCRIBED, READ_TO), needs=("scribe", "reader"), seats=2)
    row = replace(old_row, exams=exams[1:])
    merged = merge_post(Settings(), old_row, live, row, lambda conflict: True)
    assert (merged.exams, merged.needs) == ((READ_TO,), (*stated, "reader"))
    assert merged.seats == len(merged.needs)


def test_a_row_that_leaves_a_shared_room_takes_its_exam_s_needs():
    row = post("s", at(3, 9), role=Role.SAE, exams=(Exam("A 1", 180, 1),))
    start = intake(term([], [])).add([row])
    live = replace(start.posts[0], exams=(SCRIBED, READ_TO), needs=("scribe", "reader"), seats=2)
    revised = revised_by(replace(start, posts=(live,)), from_a_file(replace(row, room="9")))
    assert sorted((p.courses, p.needs) for p in revised.posts) == [
        (("A 1",), ("scribe",)),
        (("B 2",), ("reader",)),
    ]
