from proctor_local.domain.edits.chosen_rooms import (
    accept_proposed_buildings,
    merge_target,
    put_in_building,
)
from proctor_local.domain.posts import Exam, Room
from tests.builders import at, post, term


def term_in(*places):
    """A term with one exam in each place, which is a building and a room."""
    posts = [
        post(f"p{number}", at(0, 9), building=building, room=room, exams=(Exam("Law", 180),))
        for number, (building, room) in enumerate(places)
    ]
    return term([], posts)


def places_of(april):
    return sorted((each.building, each.room) for each in april.posts)


def test_only_the_name_of_another_room_means_a_merge():
    april = term_in(("Gym", "1"), ("Gym", "2"))
    first = Room("Gym", "1")
    assert merge_target(april, first, Room("GYM", "2")) == Room("Gym", "2")
    assert merge_target(april, first, Room("GYM", "1")) is None
    assert merge_target(april, first, Room("Gym", "3")) is None


def test_a_chosen_building_brings_its_rooms_or_becomes_a_room():
    april = term_in(("Gym", "1"), ("Gym", "2"), ("Annex", ""), ("Hall", "9"))
    grouped = put_in_building(april, [Room("Gym"), Room("Annex")], "Main")
    assert places_of(grouped) == [("Hall", "9"), ("Main", "1"), ("Main", "2"), ("Main", "Annex")]


def test_only_the_accepted_buildings_are_made():
    april = term_in(("Arts 1", ""), ("Arts 2", ""), ("Law 1", ""), ("Law 2", ""))
    grouped = accept_proposed_buildings(april, ["Arts"])
    assert places_of(grouped) == [("Arts", "1"), ("Arts", "2"), ("Law 1", ""), ("Law 2", "")]
