"""Where each hard rule begins to be broken."""

from dataclasses import replace

import pytest

from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.errors import StaleError
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Role
from proctor_local.domain.rules.checking import breaches, dropped_locks
from proctor_local.domain.rules.shapes import Rule
from proctor_local.domain.settings import Preset
from tests.builders import at, post, proctor, term

MORNING_ONLY = {at(0, 9): True, at(0, 14): False}
ANN = proctor("Ann")
BOB = proctor("Bob")
MORNING = post("a", at(0, 9))
THREE_IN_A_DAY = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(0, 19))]
RIDERS = [proctor("Ann", carpool="Car 1"), proctor("Bob", carpool="car1")]


@pytest.mark.parametrize(
    ("people", "posts", "shifts", "broken"),
    [
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9), 300)], "Ann:a", None),
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9), 301)], "Ann:a", Rule.AVAILABLE),
        ([proctor("Ann", free=MORNING_ONLY)], [post("a", at(0, 9, 30))], "Ann:a", None),
        ([proctor("Ann", refused=("gym",))], [MORNING], "Ann:a", Rule.SUITED),
        ([proctor("Ann", refused=("Gym/a",))], [MORNING], "Ann:a", Rule.SUITED),
        ([proctor("Ann", refused=("Gym/b",))], [MORNING], "Ann:a", None),
        ([ANN], [replace(MORNING, role=Role.HEAD)], "Ann:a", Rule.SUITED),
        ([proctor("Ann", head=True)], [replace(MORNING, role=Role.SAE)], "Ann:a", Rule.SUITED),
        ([ANN], [replace(MORNING, min_class=ProctorClass.VETERAN)], "Ann:a", Rule.SUITED),
        ([ANN], [replace(MORNING, min_class=ProctorClass.EXPERIENCED)], "Ann:a", None),
        ([ANN], [MORNING, post("b", at(0, 12, 30))], "Ann:a Ann:b", None),
        ([ANN], [MORNING, post("b", at(0, 12, 29))], "Ann:a Ann:b", Rule.NO_OVERLAP),
        ([ANN], [post("a", at(0, 22), 660), post("b", at(1, 9))], "Ann:a Ann:b", Rule.NO_OVERLAP),
        ([ANN, BOB], [MORNING], "Ann:a Bob:a", Rule.NOT_OVERSTAFFED),
        (RIDERS, [MORNING], "Ann:a", Rule.CARPOOL_TOGETHER),
        (RIDERS, [MORNING, post("b", at(0, 9))], "Ann:a Bob:b", None),
        ([proctor("Ann", max_shifts=2)], THREE_IN_A_DAY, "Ann:a Ann:b", None),
        ([proctor("Ann", max_shifts=1)], THREE_IN_A_DAY, "Ann:a Ann:b", Rule.MAX_SHIFTS),
        ([ANN], THREE_IN_A_DAY, "Ann:a Ann:b Ann:c", Rule.DAILY_LIMIT),
        ([proctor("Ann", "full-time")], THREE_IN_A_DAY, "Ann:a Ann:b Ann:c", None),
    ],
)
def test_each_rule_at_its_boundary(people, posts, shifts, broken):
    assert [b.rule for b in breaches(term(people, posts, shifts))] == ([broken] if broken else [])


def test_the_classic_preset_has_no_daily_limit():
    assert not list(
        breaches(term([ANN], THREE_IN_A_DAY, "Ann:a Ann:b Ann:c", preset=Preset.CLASSIC))
    )


def test_a_dropped_lock_is_a_breach():
    locked = term([ANN], [MORNING], "Ann:a!")
    assert [b.rule for b in dropped_locks(locked, locked.with_shifts([]))] == [Rule.LOCKS_STAY]


def test_double_booking_cannot_be_overridden():
    other = post("b", at(0, 10))
    with pytest.raises(StaleError, match="is working in Gym a"):
        apply_moves(term([ANN], [MORNING, other], "Ann:a"), [Move(ANN, other)], override=True)
