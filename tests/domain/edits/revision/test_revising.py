from dataclasses import replace

from proctor_local.domain.edits import timetable
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.posts import Origin, SeatBasis
from tests.builders import at, held, post
from tests.domain.edits.examples import (
    LAW,
    MATH,
    STAFFED,
    from_a_file,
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
