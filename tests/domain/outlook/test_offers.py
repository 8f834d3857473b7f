from proctor_local.domain.edits.reassign import Move, warnings_together
from proctor_local.domain.outlook.offers import (
    may_offer_override,
    offer_for_open_seat,
    offers_of_cover,
)
from tests.builders import at, post, proctor, term

POSTS = [post("gym", at(0, 9)), post("hall", at(0, 9), building="Hall")]
PEOPLE = [proctor("Ann"), proctor("Bob"), proctor("Cy", refused=("Gym",))]
START = term(PEOPLE, POSTS, "Bob:hall")
GYM, HALL = POSTS


def names(candidates):
    return [candidate.move.proctor.name for candidate in candidates]


def test_people_are_free_busy_or_barred():
    offer = offer_for_open_seat(START, GYM)
    assert [names(group) for group in offer.people] == [["Ann"], ["Bob"], ["Cy"]]
    assert offer.chains == []


def test_a_chain_of_moves_is_offered_when_nobody_is_free():
    without_ann = term(PEOPLE[1:], POSTS, "Bob:hall")
    offer = offers_of_cover(without_ann, [GYM])[GYM]
    assert offer.free == []
    assert [(move.proctor.id, move.post.id) for move in offer.chains[0].moves] == [
        ("Bob", "gym"),
        ("Cy", "hall"),
    ]
    assert offer_for_open_seat(without_ann, GYM).chains == offer.chains


def test_overstaffing_may_be_overridden_only_when_an_extra_seat_was_wanted():
    warnings = warnings_together(START, [Move(START.proctor["Ann"], HALL)])
    assert may_offer_override(warnings, extra_seat_wanted=True)
    assert not may_offer_override(warnings, extra_seat_wanted=False)


def test_being_in_two_places_at_once_may_never_be_overridden():
    warnings = warnings_together(START, [Move(START.proctor["Bob"], GYM)])
    assert not may_offer_override(warnings, extra_seat_wanted=True)
