from dataclasses import replace
from decimal import Decimal

import pytest

from proctor_local.domain.edits.proctor_details import (
    carpool_spelling,
    colleague_called,
    match_former_proctor,
    other_holder_of_staff_id,
    with_apart_as_stated,
    with_painted_answers,
    with_tag,
    without_tag,
)
from proctor_local.domain.edits.staff import time_after_leaving
from proctor_local.domain.extras import StatedSum
from proctor_local.domain.records import Payee
from tests.builders import at, post, proctor, term

ANN = proctor("Ann Lee", carpool="North Car")
BOB = proctor("Bob", apart=("Ann",))
APRIL = term([ANN, BOB], [])


def test_a_staff_id_is_taken_only_if_someone_else_has_it():
    assert other_holder_of_staff_id(APRIL, BOB, "ann") == ANN
    assert other_holder_of_staff_id(APRIL, ANN, "ann") is None


def test_a_carpool_keeps_its_spelling_unless_its_only_member_changes_it():
    assert carpool_spelling(APRIL, BOB, "northcar") == "North Car"
    assert carpool_spelling(APRIL, ANN, "northcar") == "northcar"


def test_a_colleague_is_found_by_name_or_staff_id():
    assert [colleague_called(APRIL, BOB, text) for text in ("ann", "ANN  LEE")] == [ANN, ANN]
    assert colleague_called(APRIL, BOB, BOB.name) is None


@pytest.mark.parametrize(
    ("name", "staff_id", "is_same_person", "is_id_taken"),
    [
        ("cy", "", True, False),
        ("Cy", "P001", True, False),
        ("Cy", " c7 ", True, False),
        ("Cy", "C8", False, False),
        ("Dee", "C7", False, True),
    ],
)
def test_matching_someone_who_was_deleted(name, staff_id, is_same_person, is_id_taken):
    paid = StatedSum(Payee("Cy", "C7", "Cy"), at(0, 0).date(), Decimal(5), "Travel")
    match = match_former_proctor(replace(APRIL, sums=(paid,)), name, staff_id, offered_id="P001")
    assert (match.same_person is not None) == is_same_person
    assert (match.id_holder is not None) == is_id_taken


def test_either_person_can_end_being_kept_apart():
    assert with_apart_as_stated(APRIL, ANN).proctor["Bob"].apart == ()
    assert with_apart_as_stated(APRIL, replace(ANN, apart=("Bob",))).proctor["Bob"] == BOB


def test_a_tag_has_one_spelling():
    tagged = replace(ANN, tags=("Scribe", "first aid"))
    assert with_tag(tagged, "scribe").tags == ("first aid", "scribe")
    assert without_tag(tagged, "scribe").tags == ("first aid",)


def test_painting_changes_only_the_painted_times():
    timetable = term([ANN], [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(1, 9))])
    free = with_painted_answers(timetable, ANN, yes=[at(0, 9), at(0, 14)], no=[])
    painted = with_painted_answers(free, free.proctor["Ann"], yes=[], no=[at(0, 9)])
    assert painted.eligible_periods["Ann"] == [at(0, 14)]
    assert with_painted_answers(APRIL, ANN, yes=[], no=[]) == APRIL


def test_whoever_leaves_today_is_away_from_now():
    now = at(1, 10)
    assert time_after_leaving(now.date(), now).start == now
    assert time_after_leaving(at(0, 0).date(), now).start == at(0, 0)
