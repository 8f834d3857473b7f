"""Whatever names a place stays attached through any run of renames, merges and groupings."""

from dataclasses import replace
from itertools import product
from random import Random

import pytest

from proctor_local.domain.availability import Window
from proctor_local.domain.edits.grouping import put_in_building, put_on_site
from proctor_local.domain.edits.places import (
    all_rooms,
    covers,
    edit_room,
    exam_rooms,
    in_known_rooms,
    with_present_refusals,
)
from proctor_local.domain.edits.staff import next_term
from proctor_local.domain.edits.staffing_rules import with_need_rule, with_post_rule
from proctor_local.domain.eligibility import refused_place
from proctor_local.domain.errors import RefusalError
from proctor_local.domain.extras import OtherWork
from proctor_local.domain.letters import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.needs import NeedRule
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, PostRule, Role, Room, Shift
from proctor_local.domain.sources import Source
from tests.builders import at, post, proctor, term
from tests.domain.edits.examples import from_a_file, intake, revised_by

PLACES = [("Gym", "1"), ("Gym", "2"), ("Hall", "1"), ("Hall", ""), ("Annex", ""), ("Main 4", "")]
REFUSALS = ["Gym", "Gym/2", "gym 1", "Annex", "Hall", "Main 4"]


def exam_in(building, room, day=0):
    course = f"{building} {room} on {day}"
    return post(course, at(day, 9), building=building, room=room, exams=(Exam(course, 180),))


def staffed_term(random):
    """A term with rules, in which each seat has a proctor of its own, and the file it came from."""
    rows = [exam_in(*place, day) for place, day in product(PLACES, range(3))]
    rows = random.sample(rows, 12)
    start = intake(term([], [])).add(rows)
    for building in random.sample(["Gym", "Hall", "Annex", "Main 4"], 2):
        start = with_post_rule(start, PostRule(Role.HEAD, building))
        start = with_need_rule(start, NeedRule(f"tag of {building}", 1, building=building))
    people = [proctor(f"P{n}", refused=(random.choice(REFUSALS),)) for n in range(len(start.posts))]
    shifts = {Shift(who.id, each.id, True) for who, each in zip(people, start.posts, strict=True)}
    start = replace(start, proctors=tuple(people), shifts=frozenset(shifts))
    return mark_as_sent(start, letters(start), at(-9, 0)), rows


def move_at_random(random, before, step):
    """The term after one grouping, rename or merge. No room takes a name that another gave up."""
    rooms = all_rooms(before)
    old = random.choice(rooms)
    building = random.choice([room.building for room in exam_rooms(before)] + [f"New {step}"] * 3)
    if random.random() < 0.6:
        try:
            return put_in_building(before, random.sample(rooms, min(2, len(rooms))), building)
        except RefusalError:
            return before
    name = random.choice([room.room for room in rooms if room.room] + [f"N{step}"])
    new = replace(old, building=building, room=name if old.room else "")
    given_up = {Room(*place).key for room in rooms for place in room.former_names}
    names = [name] if old.room else [room.room for room in rooms if covers(old, room.building, "")]
    if any(Room(building, each).key in given_up for each in names):
        return before
    return edit_room(before, old, new)


def by_course(april):
    return {course: each for each in april.posts for course in each.courses}


def has_head(april, exam):
    return any(
        each.role is Role.HEAD and each.key.building == exam.key.building
        for each in april.periods[exam.start]
    )


@pytest.mark.parametrize("seed", range(60))
def test_nothing_comes_loose_from_its_place(seed):
    random = Random(seed)
    start, rows = staffed_term(random)
    after = start
    for step in range(4):
        after = move_at_random(random, after, step)
        assert all(after.duties.values()), "nobody loses a shift"
        for course, old in by_course(start).items():
            new = by_course(after)[course]
            assert has_head(after, new) >= has_head(start, old)
            for rule in start.settings.need_rules:
                if old.is_within(rule.building):
                    held = [r for r in after.settings.need_rules if r.need == rule.need]
                    assert any(new.is_within(r.building, r.rooms) for r in held)
            for who in start.proctors:
                if refused_place(who, old):
                    assert refused_place(after.proctor[who.id], new)
        assert revised_by(after, from_a_file(*rows)).posts == after.posts
        for letter in letters(after):
            (event,) = letter.events.standing
            assert event.event_id == f"{start.duties[letter.person.id][0].id}-{letter.person.id}"


def test_the_same_edits_give_the_same_term_whatever_the_ids(monkeypatch):
    def outcome(seed, ids):
        monkeypatch.setattr("secrets.token_hex", lambda _: f"{ids.getrandbits(64):016x}")
        random = Random(seed)
        april, _ = staffed_term(random)
        work = [OtherWork(name, Window(at(5, 9), at(5, 10)), people=("P0",)) for name in "ABC"]
        sources = [Source(name, ()) for name in "ABC"]
        april = replace(april, other_work=tuple(work), sources=(*april.sources, *sources))
        for step in range(4):
            april = move_at_random(random, april, step)
        return (
            [(each.key, [s.locked for s in april.staff[each.id]]) for each in april.posts],
            [[(n.place, n.what) for n in letter.notices] for letter in letters(april)],
            [each.name for each in (*april.other_work, *april.sources)],
            list(map(str, april.post_rules)),
        )

    for seed in range(5):
        assert outcome(seed, Random(1)) == outcome(seed, Random(2))


def places(april):
    return sorted((each.building, each.room) for each in april.posts)


def test_a_ticked_room_that_is_in_the_building_already_is_not_merged_with_a_newcomer():
    april = term([], [exam_in("Gym", "1"), exam_in("Hall", "1"), exam_in("Gymnasium", "")])
    grouped = put_in_building(april, [Room("Gym"), Room("Hall"), Room("Gymnasium")], "Gym")
    assert places(grouped) == [("Gym", "1"), ("Gym", "Gymnasium"), ("Gym", "Hall 1")]


def test_a_name_that_one_room_gave_up_can_be_given_to_another():
    april = term([], [exam_in("Gym", "1"), exam_in("Gym", "2")])
    april = edit_room(april, Room("Gym", "1"), Room("Gym", "9"))
    april = edit_room(april, Room("Gym", "2"), Room("Gym", "1"))
    assert places(april) == [("Gym", "1"), ("Gym", "9")]
    assert tuple(in_known_rooms(april, april.posts)) == april.posts


def test_the_next_terms_timetable_finds_the_rooms_their_class_and_their_site():
    april = put_on_site(term([], [exam_in("Gym", "1"), exam_in("Hall", "1")]), ["gym"], "North")
    april = edit_room(april, Room("Gym"), Room("Gym", min_class=ProctorClass.VETERAN, site="North"))
    june = next_term(put_in_building(april, [Room("Gym")], "Hall"), "June", {})
    rows = [exam_in("Gym", "1"), exam_in("Gym 1", ""), exam_in("Hall", "1"), exam_in("Gym", "5")]
    assert [(each.place, each.min_class) for each in in_known_rooms(june, rows)] == [
        ("Hall Gym 1", ProctorClass.VETERAN),
        ("Hall Gym 1", ProctorClass.VETERAN),
        ("Hall 1", None),
        ("Hall Gym 5", None),
    ]
    assert june.sites == {"hall": "North"}


def test_refusals_and_other_work_follow_and_a_staff_list_may_use_the_old_names():
    people = [proctor("Ann", refused=("Gym",)), proctor("Bob", refused=("Gym 2", "Moon"))]
    april = term(people, [exam_in("Gym", "1"), exam_in("Gym", "2"), exam_in("Hall", "7")])
    april = replace(april, other_work=(OtherWork("Talk", Window(at(5, 9), at(5, 10)), "gym 2"),))
    grouped = put_in_building(april, [Room("Gym")], "Hall")
    assert [who.refused for who in grouped.proctors] == [("Hall/1", "Hall/2"), ("Hall/2", "Moon")]
    assert grouped.other_work[0].place == "Hall 2"
    assert tuple(with_present_refusals(grouped, who) for who in people) == grouped.proctors
