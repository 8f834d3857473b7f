"""Renaming, grouping and merging leave rules, shifts and calendar events attached."""

import html
import re

import pytest

from proctor_local.domain.pay import pay_periods
from proctor_local.domain.posts import Role
from tests.builders import at
from tests.web.desk import row


def row_in(building, course, start, **facts):
    return row(course, start, **facts).replace(",Gym,", f",{building},")


def words(answer):
    return html.unescape(" ".join(re.sub("<[^>]*>", " ", answer.text).split()))


def group(desk, ticked, name, **options):
    return desk.post("rooms/group", ticked=ticked, name=name, into="building", **options)


def heads(desk):
    return [
        (post.start, post.building, [proctor.name for proctor in desk.term.proctors_at(post)])
        for post in desk.term.posts
        if post.role is Role.HEAD
    ]


def seat_heads(desk, names):
    posts = [post for post in desk.term.posts if post.role is Role.HEAD]
    for name, post in zip(names.split(), posts, strict=True):
        desk.post("moves", proctor=desk.who(name), post=post.id)


def merge(desk, kept, gone):
    desk.post(f"proctors/{desk.who(kept)}/merge", other=desk.who(gone))


def calendar(desk, name):
    events = desk.events(name).items()
    return {str(uid): (event["status"], event["sequence"]) for uid, event in events}


@pytest.fixture
def two_buildings(desk):
    """Both are used on day 20, only Gym on day 21, and only Hall on day 22."""
    rows = [row("A", at(20, 9)), row("B", at(21, 9))]
    rows += [row_in("Hall", "C", at(20, 9), room="7"), row_in("Hall", "D", at(22, 9), room="7")]
    return desk.set_up(rows, names="Ann Bob Cy Di Ed Flo Gil")


@pytest.mark.parametrize("building", ["Sports Centre", "Hall"])
def test_a_post_rule_neither_stops_nor_spreads_when_its_building_is_put_in_another(
    two_buildings, building
):
    desk = two_buildings
    desk.post("rules", role="head", building="Gym", seats=1)
    seat_heads(desk, "Ann Bob")
    group(desk, "gym/", building)
    assert heads(desk) == [(at(20, 9), building, ["Ann"]), (at(21, 9), building, ["Bob"])]


def test_a_head_goes_with_the_only_room_in_use(two_buildings):
    desk = two_buildings
    desk.bring([row("E", at(23, 9), room="2")], name="more.csv", revision="add")
    desk.post("rules", role="head", building="Gym", seats=1)
    seat_heads(desk, "Ann Bob Cy")
    desk.post("rooms/edit?building=Gym&room=1", building="Hall", room="1")
    assert [(building, names) for _, building, names in heads(desk)] == [
        ("Hall", ["Ann"]),
        ("Hall", ["Bob"]),
        ("Gym", ["Cy"]),
    ]


def test_a_need_rule_stays_with_its_rooms(two_buildings):
    desk = two_buildings
    desk.post("needs", need="veteran", least_seats=1, building="Gym")
    group(desk, "gym/", "Hall")
    assert set(desk.term.kept_seats) == {desk.exam("A").id, desk.exam("B").id}
    desk.restart()
    desk.send("rooms/", "needs/delete")
    assert not desk.term.kept_seats


def test_a_staff_list_that_uses_an_old_name_still_refuses_the_room(two_buildings):
    desk = two_buildings
    desk.post("rooms/edit?building=Gym&room=1", building="Gym", room="North")
    desk.bring("id,name,excluded\nANN,Ann,Gym/1\n", kind="proctors")
    assert desk.term.proctor[desk.who("Ann")].refused == ("Gym/North",)


def test_a_page_asks_before_the_new_buildings_rule_reaches_a_room(two_buildings):
    desk = two_buildings
    desk.post("rules", role="head", building="Hall", seats=1)
    asked = group(desk, "gym/", "Hall", page=True)
    assert "in Hall whenever it is used” also holds for Hall 1" in words(asked)
    assert desk.exam("A").building == "Gym"
    desk.send(asked, "Yes, do it", page=True)
    assert len(heads(desk)) == 3


def test_two_heads_of_one_building_both_stay_until_a_repair(two_buildings):
    desk = two_buildings
    desk.post("rules", role="head", seats=1)
    seat_heads(desk, "Ann Bob Cy Di")
    asked = group(desk, "gym/", "Hall", page=True)
    assert "is overstaffed, with 2 proctors for 1 seat" in words(asked)
    assert "the lock comes off for Ann." in words(asked)
    desk.send(asked, "Yes, do it", page=True)
    assert heads(desk)[0] == (at(20, 9), "Hall", ["Ann", "Bob"])
    desk.run("repair")
    assert heads(desk)[0] == (at(20, 9), "Hall", ["Bob"])


def test_a_room_merge_that_overstaffs_says_so_first_and_repair_mends_it(desk):
    rows = "Course,Date,Time,Building,Room,Students\n"
    rows += "A,2087-05-04,09:00-12:00,Gym,1,10\nB,2087-05-04,09:00-12:00,Gym,2,10\n"
    desk.set_up(rows, "Bob:A Ann:B")
    asked = desk.send("rooms/edit?building=Gym&room=2", "rooms/edit", page=True, room="1")
    assert "overstaffed" in words(asked)
    desk.send(asked, "Merge them", page=True)
    assert "/repair" in desk.get("problems").text
    desk.run("repair")
    assert desk.staffed() == {"A+B": "Bob"}


def test_grouping_changes_no_pay_of_a_head_whose_one_room_ran_over(two_buildings):
    desk = two_buildings
    desk.rate(30, kind="head")
    desk.post("rules", role="head", seats=1)
    seat_heads(desk, "Ann Bob Cy Di")
    desk.seat("Ed", "A")
    desk.now = at(20, 14)
    desk.send(f"exams/{desk.exam('A').id}/overran", "/overran", until="13:00")
    assert desk.pay("Ann") == 135
    before = desk.hr()
    group(desk, "gym/", "Hall")
    assert desk.hr() == before


def test_a_closed_timesheet_keeps_its_words_and_gets_no_adjustment(two_buildings):
    desk = two_buildings
    desk.seat("Ann", "B")
    desk.now = at(29, 8)
    desk.close(21)
    before = (desk.hr(), [period.shifts for period in pay_periods(desk.term)])
    group(desk, "gym/", "Hall")
    desk.post("rooms/edit?building=Hall&room=1", building="Hall", room="7")
    assert desk.exam("B").place == "Hall 7"
    assert (desk.hr(), [period.shifts for period in pay_periods(desk.term)]) == before


def test_a_room_that_is_listed_twice_is_merged_only_after_asking(desk):
    desk.bring([row_in(name, name, at(21, 9), room="") for name in ("GYM FIELD HOUSE", "GYM POOL")])
    place = {"building": "GYM", "room": "FIELD HOUSE"}
    desk.send("exams/new", "/new", course="A", day=at(20, 0).date(), start="09:00", **place)
    asked = desk.send("rooms/", "group/accept", page=True)
    assert "are merged into one room" in words(asked)
    desk.send(asked, "Yes, do it", page=True)
    assert {post.place for post in desk.term.posts} == {"GYM FIELD HOUSE", "GYM POOL"}
    assert {post.building for post in desk.term.posts} == {"GYM"}


def test_a_grouping_that_changes_no_word_is_no_news(desk):
    rows = [row_in(name, name, at(20, 9), room="") for name in ("PJM1", "PJM 2", "PJM")]
    desk.set_up(rows, "Ann:PJM1 Bob:PJM")
    desk.mark_sent()
    for name in ("Ann", "Bob"):
        desk.post(f"proctors/{desk.who(name)}/reply", reply="confirmed")
    desk.send("rooms/", "group/accept", page=True)
    assert {post.building for post in desk.term.posts} == {"PJM"}
    assert desk.to_tell() == set()
    assert "Confirmed: " not in desk.get("letters?show=chase").text


@pytest.fixture
def told(desk):
    rows = [row("A", at(20, 9)), row("B", at(21, 9)), row("C", at(22, 9))]
    rows += [row("D", at(20, 9), room="2")]
    return desk.set_up(rows, "Ann:A Nan:B Cy:C Di:D", names="Ann Nan Cy Di")


@pytest.mark.parametrize("marked", [True, False])
@pytest.mark.parametrize("merges", ["Ann:Nan", "Nan:Ann", "Ann:Nan Cy:Ann"])
def test_an_event_keeps_its_id_through_merges_of_people(told, merges, marked):
    (uid,) = told.events("Nan")
    if marked:
        told.mark_sent()
    for pair in merges.split():
        kept, gone = pair.split(":")
        merge(told, kept, gone)
        status, sequence = calendar(told, kept)[uid]
        assert status == "CONFIRMED"
        told.mark_sent(kept)
    assert len(told.events(kept)) == len(merges.split()) + 1
    told.cancel("B")
    later_status, later_sequence = calendar(told, kept)[uid]
    assert (later_status, later_sequence > sequence) == ("CANCELLED", True)


def test_letters_printed_before_a_merge_both_count_as_sent(told):
    told.download("letters/pdf")
    merge(told, "Ann", "Nan")
    assert "Changed since it was printed" not in told.get("letters").text
    told.mark_sent()
    assert told.to_tell() == set()
    told.cancel("B")
    assert told.to_tell() == {"Ann"}


def test_undoing_a_merge_gives_each_person_their_own_letter_and_event_back(told):
    (uid,) = told.events("Nan")
    told.mark_sent()
    told.mark_sent("Ann")
    merge(told, "Ann", "Nan")
    _, while_merged = calendar(told, "Ann")[uid]
    told.mark_sent("Ann")
    told.step()
    assert calendar(told, "Ann")[uid][0] == "CANCELLED"
    assert "Nan" not in told.to_tell()
    assert "Ann" in told.to_tell()
    status, sequence = calendar(told, "Nan")[uid]
    assert (status, sequence > while_merged) == ("CONFIRMED", True)


def test_a_shift_that_both_records_were_sent_is_left_with_one_event(desk):
    desk.set_up([row("A", at(20, 9), seats=2)], "Ann:A Nan:A", names="Ann Nan")
    (own,), (other,) = desk.events("Ann"), desk.events("Nan")
    desk.mark_sent()
    merge(desk, "Ann", "Nan")
    assert desk.to_tell() == set()
    assert calendar(desk, "Ann") == {own: ("CONFIRMED", 1), other: ("CANCELLED", 1)}


def test_a_merged_record_whose_letter_is_kept_does_not_come_back_with_an_import(told):
    told.mark_sent()
    merge(told, "Ann", "Nan")
    told.mark_sent("Ann")
    told.hire("Ann Nan Cy Di")
    assert [proctor.name for proctor in told.term.by_name] == ["Ann", "Cy", "Di"]


def test_a_merged_person_who_is_deleted_gets_one_letter(told):
    told.mark_sent()
    merge(told, "Ann", "Nan")
    told.mark_sent("Ann")
    told.post(f"proctors/{told.who('Ann')}/delete")
    assert told.to_tell() == {"Ann"}


@pytest.mark.parametrize("room", ["1", "5"])
def test_an_event_is_updated_when_its_room_is_merged_or_renamed(told, room):
    (uid,) = told.events("Di")
    told.mark_sent("Di")
    told.mark_sent("Ann")
    told.post("rooms/edit?building=Gym&room=2", building="Gym", room=room)
    assert told.to_tell() & {"Ann", "Di"} == {"Di"}
    assert calendar(told, "Di") == {uid: ("CONFIRMED", 1)}
    told.mark_sent("Di")
    told.restart()
    told.step()
    assert calendar(told, "Di") == {uid: ("CONFIRMED", 2)}


def test_the_same_staff_list_again_keeps_the_rules_of_a_merged_record(desk):
    listed = "id,name,class,max_hours_week,excluded,apart\nANN,Ann,veteran,,,\n"
    listed += "BOB,Bob,veteran,5,Gym/1,CY\nCY,Cy,veteran,,,BOB\n"
    desk.bring(listed, kind="proctors")
    desk.post(f"proctors/{desk.who('Ann')}/merge", other=desk.who("Bob"))
    merged = desk.term.proctors
    desk.bring(listed, kind="proctors")
    assert (merged[0].max_hours_week, merged[0].refused) == (5, ("Gym/1",))
    assert desk.term.proctors == merged
