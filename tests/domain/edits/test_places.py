"""Renaming, merging and grouping rooms."""

from proctor_local.domain.edits.grouping import accept_proposed_buildings, put_in_building
from proctor_local.domain.edits.places import edit_room, merge_target
from proctor_local.domain.edits.revision.pairing import apply_room_renames_and_merges
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Room
from tests.builders import at, held, post, proctor, term
from tests.domain.edits.examples import ANN, BOB, STAFFED, from_a_file, intake, revised_by


def test_merging_rooms_joins_posts_shifts_and_refusals_and_outlasts_a_reimport():
    posts = [post("a", at(0, 9)), post("b", at(0, 9))]
    start = term([ANN, BOB, proctor("Cy", refused=("Gym/b",))], posts, "Ann:a Bob:b!")
    merged = edit_room(start, Room("Gym", "b"), Room("Gym", "a"))
    assert [(p.room, p.seats) for p in merged.posts] == [("a", 2)]
    assert held(merged) == ["Ann:a", "Bob:a!"]
    assert merged.proctor["Cy"].refused == ("Gym/a",)
    assert revised_by(merged, from_a_file(*posts)) == merged


def test_a_buildings_new_name_and_minimum_class_reach_later_imports():
    renamed = edit_room(STAFFED, Room("Gym"), Room("Arena", min_class=ProctorClass.VETERAN))
    more = intake(renamed).add(apply_room_renames_and_merges(renamed, [post("z", at(4, 9))]))
    assert {(p.building, p.min_class) for p in more.posts} == {("Arena", ProctorClass.VETERAN)}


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
