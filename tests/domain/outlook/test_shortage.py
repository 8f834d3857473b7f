"""Why a seat is open, and whom to phone about it."""

from dataclasses import replace

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.outlook.shortage import people_to_phone, why_open
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Role
from tests.builders import at, post, proctor, term

MORNING_ONLY = {at(0, 9): True, at(0, 14): False}
ANN = proctor("Ann")
BOB = proctor("Bob")
MORNING = post("a", at(0, 9))
THREE_IN_A_DAY = [post("a", at(0, 9)), post("b", at(0, 14)), post("c", at(0, 19))]
RIDERS = [proctor("Ann", carpool="Car 1"), proctor("Bob", carpool="car1")]


@pytest.mark.parametrize(
    ("people", "shifts", "words"),
    [
        (
            [proctor("Ann", free={at(0, 9): True, at(0, 19): False})],
            "",
            "Nobody else is free then.",
        ),
        ([proctor("Ann", refused=("Gym",))], "", "1 refuses Gym"),
        ([ANN, BOB], "Ann:a Ann:b Bob:a Bob:b", "2 are at their daily limit"),
        ([proctor("Ann", max_shifts=0)], "", "1 is at their shift limit"),
        (
            [RIDERS[0], proctor("Bob", free=MORNING_ONLY, carpool="Car 1")],
            "",
            "rides with someone who isn't free",
        ),
        ([ANN], "", "1 person is free and could take it"),
    ],
)
def test_an_open_seat_is_explained(people, shifts, words):
    assert words in why_open(term(people, THREE_IN_A_DAY, shifts), THREE_IN_A_DAY[2])


@pytest.mark.parametrize(
    ("facts", "seat", "of_one", "of_several"),
    [
        (
            {"free": MORNING_ONLY},
            post("a", at(0, 13)),
            "isn't free for the whole exam",
            "aren't free for the whole exam",
        ),
        ({}, replace(MORNING, role=Role.HEAD), "isn't a head proctor", "aren't head proctors"),
        ({}, replace(MORNING, role=Role.SAE), "isn't an SAE proctor", "aren't SAE proctors"),
        (
            {},
            replace(MORNING, min_class=ProctorClass.VETERAN),
            "isn't veteran or above",
            "aren't veteran or above",
        ),
        ({"refused": ("Gym",)}, MORNING, "refuses Gym", "refuse Gym"),
        (
            {},
            replace(MORNING, needs=("scribe",)),
            "can't take the seat kept for someone tagged “scribe”",
            "can't take the seat kept for someone tagged “scribe”",
        ),
    ],
)
def test_an_obstacle_is_worded_for_one_person_and_for_several(facts, seat, of_one, of_several):
    people = [proctor("Ann", **facts), proctor("Bob", **facts)]
    assert why_open(term(people[:1], [seat]), seat) == f"Of those free then, 1 {of_one}."
    assert why_open(term(people, [seat]), seat) == f"Of those free then, 2 {of_several}."


def test_other_work_that_begins_during_an_exam_is_named():
    training = OtherWork("Training", Window(at(0, 11), at(0, 13)), people=("Ann", "Bob"))
    busy = replace(term([ANN, BOB], [MORNING]), other_work=(training,))
    assert why_open(busy, MORNING) == "Of those free then, 2 are at Training then."


def test_people_who_all_work_in_other_rooms_are_not_counted_out():
    staffed = term([ANN, BOB], [MORNING, post("b", at(0, 9), seats=2)], "Ann:b Bob:b")
    assert why_open(staffed, MORNING) == (
        "Nobody else is free then: everyone who offered is working in another room."
    )


def test_whom_to_phone_includes_those_who_would_free_a_head_proctor():
    posts = [post("a", at(0, 14)), post("h", at(0, 14), role=Role.HEAD)]
    people = [proctor("Ann", head=True), proctor("Bob", free=MORNING_ONLY)]
    people.append(proctor("Cy", free=MORNING_ONLY, refused=("Gym",)))
    assert people_to_phone(term(people, posts, "Ann:a")) == [(people[1], [at(0, 14)])]
    assert people_to_phone(term(people, posts, "Ann:a!")) == []
