from dataclasses import replace

from proctor_local.domain.outlook.day_rows import (
    Whereabouts,
    attendance_row,
    person_rows,
    room_rows,
)
from proctor_local.domain.posts import Role
from proctor_local.domain.work.register import register
from tests.builders import at, post, proctor, term

DAY = at(0, 0).date()
START = term(
    [proctor("Ann"), proctor("Bob", free={at(0, 9): False})],
    [
        post("a", at(0, 9), room="10"),
        post("b", at(0, 11), room="2"),
        post("c", at(0, 14), room="10"),
        post("head", at(0, 14), room="99", role=Role.HEAD),
    ],
    "Ann:a",
)


def test_the_head_comes_first_and_then_the_rooms_in_natural_order():
    rows = [[each.id for each in row.post_by_period.values()] for row in room_rows(START, DAY)]
    assert rows == [["head"], ["b"], ["a", "c"]]


def test_each_person_has_whereabouts_in_each_period():
    ann, bob = person_rows(START, DAY)
    assert [cell.whereabouts for cell in ann.cells] == [
        Whereabouts.WORKING,
        Whereabouts.IN_EARLIER_EXAM,
        Whereabouts.FREE,
    ]
    assert {cell.whereabouts for cell in bob.cells} == {Whereabouts.NOT_FREE}


def test_work_without_a_shift_is_off_the_schedule_but_an_absence_is_not():
    (attendance,) = register(START)
    emptied = START.with_shifts([])
    assert not attendance_row(START, attendance).off_the_schedule
    assert attendance_row(emptied, attendance).off_the_schedule
    assert not attendance_row(emptied, replace(attendance, absent=True)).off_the_schedule
