from dataclasses import replace

from proctor_local.domain.availability import Window
from proctor_local.domain.edits import staff, timetable
from proctor_local.domain.edits.places import edit_room
from proctor_local.domain.edits.proposal import lay_schedule_over
from proctor_local.domain.edits.revision.pairing import in_todays_rooms, pair_up, sources_of
from proctor_local.domain.edits.revision.revising import TimetableIntake
from proctor_local.domain.edits.shift_changes import shift_changes
from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.people import ProctorClass
from proctor_local.domain.posts import Exam, Origin, PostRule, Role, Room, SeatBasis, Shift
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.work.past import NO_PAST
from tests.builders import (
    at,
    held,
    post,
    proctor,
    term,
)

ANN, BOB = proctor("Ann"), proctor("Bob")
MATH = post("a", at(0, 9), exams=(Exam("MATH 1", 180, 40),))
LAW = post("b", at(0, 14), exams=(Exam("LAW 2", 180, 40),))
STAFFED = term([ANN, BOB], [MATH, LAW], "Ann:a! Ann:b")


def from_a_file(*posts):
    return [replace(each, id=f"new-{each.id}") for each in posts]


def intake(start):
    return TimetableIntake(start, "timetable.csv", lambda conflict: False)


def revised_by(start, rows):
    (source,) = sources_of(start)
    return intake(start).revise(pair_up(start, source, in_todays_rooms(start, rows)), [source])


def test_the_same_timetable_twice_changes_nothing():
    assert revised_by(STAFFED, from_a_file(MATH, LAW)) == STAFFED


def test_a_revision_keeps_shifts_locks_and_seats_set_by_hand():
    start = timetable.with_post(STAFFED, replace(MATH, seats=5, seat_basis=SeatBasis.BY_HAND))
    start = timetable.with_post(start, post("h", at(0, 9), origin=Origin.BY_HAND))
    revised = revised_by(start, from_a_file(replace(MATH, start=at(1, 9))))
    assert [(p.id, p.start, p.seats) for p in revised.posts] == [
        ("h", at(0, 9), 1),
        ("a", at(1, 9), 5),
    ]
    assert held(revised) == ["Ann:a!"]
    assert [(c.was.id, c.now and c.now.id) for c in shift_changes(start, revised)] == [
        ("a", "a"),
        ("b", None),
    ]


def test_a_moved_exam_gives_way_where_it_would_double_book():
    assert held(timetable.with_post(STAFFED, replace(MATH, start=at(0, 13)))) == ["Ann:b"]


def test_posts_by_rule_come_and_go_with_the_exams():
    ruled = replace(STAFFED, post_rules=(PostRule(Role.HEAD, "gym"),))
    ruled = timetable.with_post(ruled, post("c", at(0, 9), building="Hall"))
    assert [(p.building, p.start) for p in ruled.posts if p.role is Role.HEAD] == [
        ("Gym", at(0, 9)),
        ("Gym", at(0, 14)),
    ]
    assert [p.start for p in timetable.without_post(ruled, LAW).posts if p.role is Role.HEAD] == [
        at(0, 9)
    ]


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


def test_cant_come_leaves_earlier_shifts_valid():
    after = staff.cant_come(STAFFED, ANN, Window(LAW.start, LAW.end))
    assert held(after) == ["Ann:a!"]
    assert not after.may_hold(after.proctor["Ann"], LAW)
    assert not list(breaches(after))


def test_someone_who_leaves_at_noon_keeps_the_morning():
    after = staff.leave(STAFFED, ANN, at(0, 0).date(), at(0, 12))
    assert held(after) == ["Ann:a!"]
    assert not list(breaches(after))
    assert after.open_periods["Ann"] == [at(0, 9)]


def test_the_next_term_carries_people_and_rooms_only():
    following = staff.next_term(STAFFED, "June", {"Ann": ProctorClass.VETERAN})
    assert [(p.person, p.proctor_class) for p in following.proctors] == [(ANN.person, "veteran")]
    assert ([str(room) for room in following.rooms], following.posts) == (["Gym a", "Gym b"], ())


def test_after_sending_only_those_with_news_are_due():
    start = term(
        [ANN, BOB, proctor("Cy"), proctor("Di")],
        [MATH, LAW, post("c", at(1, 9))],
        "Ann:a Bob:b Di:c",
    )
    sent = mark_as_sent(start, letters(start), at(-9, 0))
    assert not any(letter.due for letter in letters(sent))
    edited = timetable.with_post(sent, replace(MATH, start=at(0, 9, 30)))
    edited = staff.without_proctors(edited, {"Bob"})
    edited = edited.with_shifts({*edited.shifts, Shift("Cy", "b")})
    news = {n.person.name: [c.label for c in n.changes] for n in letters(edited) if n.due}
    assert news == {"Ann": ["Changed"], "Bob": ["Cancelled"], "Cy": ["New"]}


def test_edits_made_during_a_run_outrank_its_result():
    posts = [MATH, LAW, post("c", at(1, 9)), post("d", at(2, 9))]
    start = term([ANN, BOB], posts, "Ann:d")
    solved = term([ANN, BOB], posts, "Ann:a Ann:b Bob:c Ann:d")
    edited = term([ANN, proctor("Bob", free={at(0, 9): True})], posts, "Bob:a!")
    assert held(lay_schedule_over(start, solved, edited, NO_PAST)) == ["Ann:b", "Bob:a!"]
    assert lay_schedule_over(start, solved, start, NO_PAST) == solved


def test_a_head_by_rule_moves_with_the_buildings_last_exam():
    ruled = timetable.with_posts(replace(STAFFED, post_rules=(PostRule(Role.HEAD),)), [MATH, LAW])
    head = ruled.posts[0]
    ruled = ruled.with_shifts({*ruled.shifts, Shift("Bob", head.id)})
    moved = timetable.with_post(ruled, replace(MATH, start=at(0, 10)))
    assert [(p.id, p.start, p.role) for p in moved.duties["Bob"]] == [
        (head.id, at(0, 10), Role.HEAD)
    ]
