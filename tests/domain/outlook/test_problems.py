"""The list of what needs the office's attention."""

import pytest

from proctor_local.domain.edits.reassign import Move, apply_moves
from proctor_local.domain.edits.staff import with_proctors
from proctor_local.domain.errors import StaleError
from proctor_local.domain.outlook.problems import Trouble, problems
from tests.builders import at, held, post, proctor, term

MORNING_ONLY = {at(0, 9): True, at(0, 14): False}
ANN = proctor("Ann")
BOB = proctor("Bob")
MORNING = post("a", at(0, 9))
THREE_IN_A_DAY = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(0, 19))]


def test_an_override_needs_consent_and_stays_listed_apart_from_later_damage():
    picky = proctor("Ann", refused=("Gym",))
    start = term([picky, BOB], THREE_IN_A_DAY, "Bob:b")
    with pytest.raises(StaleError, match="won't work in Gym"):
        apply_moves(start, [Move(picky, MORNING)])
    forced = apply_moves(start, [Move(picky, MORNING)], override=True)
    later = with_proctors(forced, [proctor("Bob", free=MORNING_ONLY)])
    found = {p.proctor.name: p.trouble for p in problems(later, at(-1, 0)) if p.proctor}
    assert found == {"Ann": Trouble.OVERRIDE, "Bob": Trouble.INVALID}
    assert held(later) == ["Ann:a!", "Bob:b"]


def test_each_open_seat_counts_as_a_problem_until_its_exam_is_over():
    short = term([ANN], [post("a", at(0, 9), seats=3), post("b", at(1, 9))], "Ann:a Ann:b")
    (during,) = problems(short, at(0, 10))
    assert (during.count, during.text) == (2, "Gym a on Mon 14 Apr, 09:00 has 2 open seats.")
    (after,) = problems(short, at(0, 13))
    assert (after.count, after.text) == (0, "Gym a on Mon 14 Apr, 09:00 had 2 open seats.")
