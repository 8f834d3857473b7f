"""Programs written against an earlier release keep working."""

from dataclasses import replace
from importlib import import_module

import pytest
from proctor_local.domain.attendance import follow_hand_edit, mark_absent, register

from proctor_local._moved import MOVED
from proctor_local.domain import past
from tests.builders import at, post, proctor, term

OLD = term([proctor("Ann")], [post("a", at(0, 9)), post("b", at(1, 9))], "Ann:a")


@pytest.mark.parametrize("name", MOVED)
def test_a_moved_module_gives_the_very_things_of_its_new_home(name):
    old = import_module(f"proctor_local.{name}")
    home = import_module(f"proctor_local.{MOVED[name].split()[0]}")
    own = [n for n, v in vars(home).items() if getattr(v, "__module__", "") == home.__name__]
    assert own
    assert all(getattr(old, n) is getattr(home, n) for n in own if n[0] != "_")


def test_the_past_of_a_running_term():
    now = at(0, 13)
    assert [past.is_over(OLD, start, now) for start in OLD.periods] == [True, False]
    assert (past.periods_held(OLD, now), past.posts_ended(OLD, now)) == ({at(0, 9)}, {"a"})
    assert past.past_of(OLD, now) == past.Past(frozenset({at(0, 9)}), OLD.shifts)
    assert not past.could_be_a_trial(OLD, now)
    assert not past.may_staff_the_past(OLD, now)


def test_an_old_timetable_has_no_past():
    now = at(9, 0)
    assert past.could_be_a_trial(OLD, now)
    assert past.may_staff_the_past(OLD, now)
    assert not past.periods_held(OLD, now) | past.posts_ended(OLD, now)
    assert past.past_of(replace(OLD, shifts=frozenset()), now) == past.NO_PAST


def test_seating_someone_by_hand_ends_their_absence():
    absent = mark_absent(OLD, register(OLD)[0])
    assert follow_hand_edit(absent, absent.with_shifts(OLD.shifts)) == OLD
