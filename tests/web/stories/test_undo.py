"""Undo followed by Redo gives back what was there, also when time has passed."""

import pytest

from tests.builders import at
from tests.web.desk import row

LATER = row("Z 9", at(40, 9))


@pytest.fixture
def put_off(desk):
    """A sitting with two proctors was moved from day 15 to day 20, and day 15 has passed."""
    desk.set_up([row("A 1", at(15, 9), seats=2), LATER], "")
    for name in ("Ann", "Bob"):
        desk.seat(name, "A 1")
    desk.send(f"days/{at(15, 0).date()}/move", "/move", which="day", to=at(20, 0).date())
    desk.now = at(16, 8)
    return desk


@pytest.mark.parametrize("page", [False, True])
def test_undo_asks_before_it_puts_an_exam_on_a_day_that_has_passed(put_off, page):
    asked = put_off.step(page=page)
    assert "a time that has passed:</strong> Tue 29 Apr, 09:00" in asked.text
    assert put_off.exam("A 1").start == at(20, 9)
    put_off.send(asked, "Undo")
    assert (put_off.exam("A 1").start, put_off.staffed()["A 1"]) == (at(15, 9), "Ann Bob")
    assert put_off.pay() == 140


def test_undo_and_redo_leave_a_moved_sitting_with_its_proctors(put_off):
    before = put_off.term
    put_off.send(put_off.step(), "Undo")
    put_off.restart()
    assert put_off.step("redo", page=True).status_code == 303
    assert (put_off.term, put_off.pay()) == (before, 140)


def test_redo_leaves_an_exam_that_was_held_after_the_undo(desk):
    desk.set_up([row("A 1", at(15, 9)), LATER]).seat("Ann", "A 1")
    desk.edit("A 1", day=at(20, 0).date())
    desk.step()
    desk.now = at(16, 8)
    desk.step("redo")
    assert (desk.exam("A 1").start, desk.pay()) == (at(15, 9), 70)


def test_nobody_goes_back_to_a_time_at_which_they_worked_elsewhere(desk):
    desk.set_up([row("A 1", at(15, 9)), row("B 2", at(20, 10), room="2"), LATER])
    desk.seat("Ann", "A 1")
    desk.seat("Ann", "B 2")
    desk.edit("A 1", day=at(21, 0).date())
    desk.edit("B 2", day=at(15, 0).date())
    desk.now = at(16, 8)
    for _ in range(2):
        desk.step()
    assert desk.staffed() == {"A 1": "", "B 2": "Ann", "Z 9": ""}
    for _ in range(2):
        desk.step("redo")
    assert desk.staffed() == {"B 2": "Ann", "A 1": "Ann", "Z 9": ""}


def test_imports_undone_after_their_exams_come_back_whole(desk):
    desk.set_up([row("A 1", at(15, 9)), row("B 2", at(20, 9)), LATER])
    desk.seat("Ann", "A 1")
    desk.seat("Bob", "B 2")
    desk.bring([row("A 1", at(15, 9)), row("B 2", at(15, 14)), LATER])
    desk.now = at(16, 8)
    before, undone = (desk.staffed(), desk.hr()), 0
    while step := desk.store.next_undo("t"):
        desk.store.undo("t", step.id)
        undone += 1
    for _ in range(undone):
        desk.step("redo")
    assert (desk.staffed(), desk.hr()) == before
