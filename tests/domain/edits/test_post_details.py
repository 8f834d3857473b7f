from dataclasses import replace

from proctor_local.domain.edits.post_details import (
    PostDetails,
    change_seats,
    has_too_many_needs,
    is_duplicate_post,
    post_from_details,
)
from proctor_local.domain.posts import Exam, Origin, Role, SeatBasis
from tests.builders import at, post, term

OLD = post("a", at(0, 9), room="East 1", seats=3, site="North", exams=(Exam("Law", 180, 120),))
APRIL = term([], [OLD])
AS_IT_IS = PostDetails(
    start=at(0, 9), minutes=180, building="Gym", room="East 1", seats=3, course="Law", students=120
)


def test_unchanged_details_give_the_same_post():
    assert post_from_details(APRIL, AS_IT_IS, OLD) == OLD


def test_a_new_post_takes_the_known_spelling_of_its_place():
    new = post_from_details(APRIL, replace(AS_IT_IS, building="GYM", room="east1"))
    assert (new.place, new.origin) == ("Gym East 1", Origin.BY_HAND)
    assert is_duplicate_post(APRIL, new)
    assert not is_duplicate_post(APRIL, replace(new, exams=()))


def test_a_post_keeps_its_site_only_within_its_building():
    assert post_from_details(APRIL, replace(AS_IT_IS, room="2"), OLD).site == "North"
    assert post_from_details(APRIL, replace(AS_IT_IS, building="Hall"), OLD).site == ""


def test_the_exams_of_a_shared_room_stay_but_do_not_outlast_it():
    shared = replace(OLD, exams=(Exam("Law", 180), Exam("Art", 60)))
    shortened = post_from_details(APRIL, replace(AS_IT_IS, minutes=120, course=""), shared)
    assert shortened.exams == (Exam("Law", 120), Exam("Art", 60))


def test_a_head_with_no_students_gets_one_seat():
    head = PostDetails(start=at(0, 9), minutes=180, building="Gym", role=Role.HEAD)
    assert post_from_details(APRIL, head).seats == 1


def test_seats_are_set_by_hand_or_suggested():
    by_hand = change_seats(APRIL, OLD, 5).post["a"]
    suggested = change_seats(APRIL, OLD, None).post["a"]
    assert (by_hand.seats, by_hand.seat_basis) == (5, SeatBasis.BY_HAND)
    assert (suggested.seats, suggested.seat_basis) == (3, SeatBasis.ENROLMENT)


def test_more_needs_than_seats_are_too_many_unless_they_were_there():
    needy = replace(OLD, seats=1, needs=("scribe", "veteran"))
    assert has_too_many_needs(needy, OLD)
    assert not has_too_many_needs(needy, replace(needy, seats=2))
    assert not has_too_many_needs(replace(needy, seats=2), None)
