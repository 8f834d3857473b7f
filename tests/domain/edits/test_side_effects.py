from dataclasses import replace

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.side_effects import SideEffects
from proctor_local.domain.extras import OtherWork
from tests.builders import at, post, proctor, term

START = term([proctor("Ann")], [post("a", at(0, 9))], "Ann:a")
CANCELLED = replace(START, posts=(), shifts=frozenset())


def test_cancelling_an_exam_costs_its_proctor_a_shift():
    assert str(SideEffects.between(START, CANCELLED)) == " Ann lost a shift."


def test_a_shift_that_has_begun_is_not_lost():
    assert not SideEffects.between(START.at(at(0, 10)), CANCELLED.at(at(0, 10))).lost


def test_removing_a_shift_by_hand_is_no_side_effect():
    assert not SideEffects.between(START, START.with_shifts([]))


def test_only_a_new_clash_with_other_work_is_a_side_effect():
    training = OtherWork("Training", Window(at(0, 10), at(0, 11)), "Hall", ("Ann",))
    busy = replace(START, other_work=(training,))
    renamed = replace(START, other_work=(replace(training, name="Briefing"),))
    assert SideEffects.between(START, busy).clashing == [(START.proctor["Ann"], START.post["a"])]
    assert not SideEffects.between(busy, renamed)
