"""Undo and redo leave alone the exams that were held after the step was made."""

from contextlib import closing
from types import SimpleNamespace

import pytest

from proctor_local.domain.edits.attendance import mark_absent
from proctor_local.domain.edits.places import edit_room
from proctor_local.domain.posts import Room
from proctor_local.domain.work.register import register
from proctor_local.store import Store
from tests.builders import at, held, post, proctor, term

POSTS = [post("a", at(0, 9)), post("b", at(0, 9)), post("later", at(5, 9), room="a")]
START = term([proctor("Ann"), proctor("Bob")], POSTS, "Ann:a Ann:later Bob:b")
AFTER_THE_FIRST_DAY = at(1, 9)


@pytest.fixture
def clock():
    return SimpleNamespace(now=at(-1, 9))


@pytest.fixture
def store(tmp_path, clock):
    with closing(Store(tmp_path, lambda: clock.now)) as opened:
        opened.add(START, "Start")
        yield opened


def undo(store):
    store.undo("t", store.next_undo("t").id)
    return store.term("t")


def test_an_exam_stays_in_the_room_that_it_was_held_in(store, clock):
    store.change("t", "Rename", lambda old: edit_room(old, Room("Gym", "a"), Room("Gym", "c")))
    clock.now = AFTER_THE_FIRST_DAY
    undone = undo(store)
    assert (undone.post["a"].room, undone.post["later"].room) == ("c", "a")


def test_a_room_that_was_merged_and_then_worked_does_not_come_back(store, clock):
    merged = store.change(
        "t", "Merge", lambda old: edit_room(old, Room("Gym", "b"), Room("Gym", "a"))
    )
    clock.now = AFTER_THE_FIRST_DAY
    undone = undo(store)
    assert (undone.posts, undone.shifts) == (merged.posts, merged.shifts)


def test_nobody_is_put_back_into_an_exam_that_was_held_without_them(store, clock):
    store.change("t", "Clear", lambda old: old.with_shifts([]))
    clock.now = AFTER_THE_FIRST_DAY
    assert held(undo(store)) == ["Ann:later"]


def test_an_absence_can_be_undone_after_its_exam(store, clock):
    store.change("t", "Absent", lambda old: mark_absent(old, register(old)[0]))
    clock.now = AFTER_THE_FIRST_DAY
    undone = undo(store)
    assert undone.shifts == START.shifts
    assert not any(attendance.absent for attendance in undone.attendance)
