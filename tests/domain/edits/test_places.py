from proctor_local.domain.edits.places import edit_room
from proctor_local.domain.edits.revision.pairing import in_todays_rooms
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Room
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
    more = intake(renamed).add(in_todays_rooms(renamed, [post("z", at(4, 9))]))
    assert {(p.building, p.min_class) for p in more.posts} == {("Arena", ProctorClass.VETERAN)}
