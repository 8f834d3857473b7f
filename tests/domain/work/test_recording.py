"""Attendance records through edits of the plan."""

from dataclasses import replace

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.attendance import mark_worked
from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.edits.timetable import with_post
from proctor_local.domain.work.past import ended_post_ids
from proctor_local.domain.work.recording import record_begun_shifts, restore_worked_seats
from proctor_local.domain.work.register import register
from tests.builders import at, post, proctor, term

ANN = proctor("Ann")
LONG, SHORT = post("a", at(0, 9)), post("b", at(0, 9), 60)
STAFFED = term([ANN], [LONG, SHORT], "Ann:a")
LEFT_EARLY = Window(at(0, 8, 30), at(0, 11))


def with_actual_times(now):
    recorded = record_begun_shifts(STAFFED.at(now))
    return mark_worked(recorded, register(recorded)[0], LEFT_EARLY)


def test_times_entered_ahead_move_with_their_exam():
    before = with_actual_times(at(-1, 0))
    after = restore_worked_seats(before, with_post(before, replace(LONG, start=at(0, 14))))
    assert [each.actual for each in register(after)] == [Window(at(0, 13, 30), at(0, 16))]


def test_someone_moved_to_another_room_keeps_their_actual_times():
    before = with_actual_times(at(1, 0))
    after = restore_worked_seats(before, apply_moves(before, [Move(ANN, SHORT, leaving=LONG)]))
    assert [(each.post_id, each.actual) for each in register(after)] == [("b", LEFT_EARLY)]


def test_a_post_can_be_staffed_until_its_own_exam_ends():
    assert ended_post_ids(STAFFED.at(at(0, 9, 59))) == set()
    assert ended_post_ids(STAFFED.at(at(0, 10))) == {"b"}
    assert ended_post_ids(STAFFED.at(at(0, 12))) == {"a", "b"}
