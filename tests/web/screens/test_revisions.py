"""Timetable files that come again, or come from elsewhere."""

import pytest

from tests.builders import at
from tests.web.desk import row

MAIN = [row(f"C {n}", at(20 + n, 9), room=n) for n in range(8)]
SAE = row("X 1", at(20, 9), 270, "L5", role="sae")


def times(desk, course):
    return [(p.start, p.minutes, p.room) for p in desk.term.posts if course in p.courses]


@pytest.fixture
def office(desk):
    desk.set_up(MAIN).seat("Ann", "C 0")
    return desk


def test_a_file_of_deferred_sittings_takes_nothing_back_from_a_closed_week(desk):
    desk.set_up([row("M 1", at(0, 9)), row("H 2", at(1, 9))])
    desk.seat("Ann", "M 1")
    desk.close()
    desk.bring([row("M 1", at(35, 9), room="L5"), row("H 2", at(36, 9), room="L5")])
    assert (desk.pay(), len(desk.term.posts)) == (70, 4)


def test_the_same_courses_all_elsewhere_are_asked_about(office):
    preview = office.preview([row(f"C {n}", at(50, 9), room=f"L{n}") for n in range(8)])
    assert office.unanswered(preview) == ["others"]


def test_a_revision_touches_only_its_own_source_whatever_its_name(office):
    office.bring([SAE], name="sae.csv")
    office.bring([row("C 0", at(31, 9), room=0), *MAIN[1:7]], name="sae.csv")
    assert (len(office.term.posts), office.exam("C 0").start) == (8, at(31, 9))
    office.bring([SAE.replace("13:30", "14:00")], name="timetable.csv")
    assert (len(office.term.posts), office.exam("X 1").minutes) == (8, 300)


def test_a_room_that_two_files_share_keeps_the_other_files_exam(office):
    office.bring([row("X 1", at(20, 9), 60, 0, seats=2)])
    assert office.exam("X 1").seats == 3
    office.bring([row("C 0", at(31, 9), room=0), *MAIN[1:]])
    assert (times(office, "X 1"), office.exam("X 1").seats) == ([(at(20, 9), 60, "0")], 2)
    assert times(office, "C 0") == [(at(31, 9), 180, "0")]


@pytest.mark.parametrize("revised", [MAIN[:1], [row("C 0", at(20, 10), 60, "7", seats=3)], []])
def test_a_file_never_changes_a_held_exam(office, revised):
    office.now = at(20, 20)
    office.edit("C 0", minutes=240)
    office.bring([*revised, *MAIN[1:]])
    assert (times(office, "C 0"), office.pay()) == ([(at(20, 9), 240, "0")], 90)


def test_a_held_exam_with_a_new_date_is_a_further_sitting_and_the_old_file_does_no_harm(office):
    office.now = at(20, 20)
    office.bring([row("C 0", at(40, 9), room=0), *MAIN[1:]])
    assert [start for start, *_ in times(office, "C 0")] == [at(20, 9), at(40, 9)]
    office.bring(MAIN)
    assert (len(office.term.posts), office.exam("C 0").seats, office.pay()) == (8, 1, 70)


def test_a_file_that_moves_an_exam_into_the_past_pays_nobody(office):
    preview = office.preview([row("C 0", at(3, 9), room=0), *MAIN[1:]])
    assert "Shifts that are lost 1 Ann" in office.words(preview)
    office.confirm(preview)
    assert office.pay() == 0


def test_changes_by_hand_outlast_a_file_that_changes_other_fields(office):
    office.edit("C 0", room="55")
    office.cancel("C 1")
    office.bring([row("C 0", at(20, 9), 120, 0), *MAIN[1:]])
    assert (times(office, "C 0"), times(office, "C 1")) == ([(at(20, 9), 120, "55")], [])


@pytest.mark.parametrize(("answer", "room", "posts"), [("mine", "55", 7), ("file", "66", 8)])
def test_a_field_changed_by_hand_and_by_the_file_is_asked_about(office, answer, room, posts):
    office.edit("C 0", room="55")
    office.cancel("C 1")
    revised = [row("C 0", at(20, 9), room=66), row("C 1", at(40, 9), room=1), *MAIN[2:]]
    preview = office.preview(revised)
    assert "Keep mine: Gym 55 The file: Gym 66" in office.words(preview)
    for question in office.unanswered(preview):
        office.answer(preview, question, answer)
    office.confirm(preview)
    assert (office.exam("C 0").room, len(office.term.posts)) == (room, posts)
    assert "The term has all this already" in office.words(office.preview(revised))


@pytest.mark.parametrize(("room", "asked"), [("55", 0), ("66", 1)])
def test_an_exam_taken_out_of_a_shared_room_by_hand_is_not_doubled(desk, room, asked):
    desk.set_up([*MAIN, row("B 1", at(20, 9), 60, 0)])
    path = f"exams/{desk.exam('B 1').id}"
    desk.send(f"{path}?exam=1", path, room="55")
    preview = desk.preview([*MAIN, row("B 1", at(20, 9), 60, room)])
    questions = [key for key in desk.unanswered(preview) if key.endswith("place")]
    for question in desk.unanswered(preview):
        desk.answer(preview, question, "file")
    desk.confirm(preview)
    assert (len(questions), times(desk, "B 1")) == (asked, [(at(20, 9), 60, room)])


def test_a_preview_opens_with_what_hurts_and_is_green_only_without(office):
    hurting = office.preview(MAIN[1:])
    words = office.words(hurting)
    for hurt in ("Posts that are cancelled 1", "Shifts that are lost 1", "pay changes by −$70.00"):
        assert words.index(hurt) < words.index("7 rows read")
    assert "notice good" not in office.get(hurting).text
    assert "notice good" in office.get(office.preview([*MAIN, SAE])).text


def test_a_preview_from_before_an_exam_began_is_not_confirmed_after(office):
    shown = office.get(office.preview(MAIN[1:]))
    office.now = at(20, 10)
    assert office.send(shown, "/confirm").status_code == 409
    assert office.pay() == 70


def moved_out_of_a_shared_room(desk):
    head = "Course,Date,Time,Building,Room,Students\n"
    rows = [f"{course},2087-05-15,09:00-12:00,Gym,1,10\n" for course in ("GEO 1", "MUS 1")]
    desk.bring(head + "".join(rows))
    path = f"exams/{desk.exam('GEO 1').id}"
    desk.send(f"{path}?exam=0", path, room="2")
    return head, rows


def test_a_file_still_revises_an_exam_that_left_a_shared_room_by_hand(desk):
    head, rows = moved_out_of_a_shared_room(desk)
    desk.bring(head + rows[0].replace(",10", ",12") + rows[1])
    assert [(p.room, p.courses, p.students) for p in desk.term.posts] == [
        ("1", ("MUS 1",), 10),
        ("2", ("GEO 1",), 12),
    ]


def test_a_file_that_cancels_such_an_exam_is_asked_about(desk):
    head, rows = moved_out_of_a_shared_room(desk)
    preview = desk.preview(head + rows[1])
    (question,) = desk.unanswered(preview)
    desk.answer(preview, question, "file")
    desk.confirm(preview)
    assert [post.courses for post in desk.term.posts] == [("MUS 1",)]


def test_a_question_about_an_exam_that_leaves_a_room_of_two_files_can_be_answered(desk):
    others = [row(f"M {n}", at(21, 9), room=f"2{n}") for n in range(4)]
    desk.bring([row("A 1", at(20, 9)), *others])
    desk.bring([row("B 2", at(22, 9))], name="more.csv", others="add")
    desk.edit("A 1", day=at(22, 0).date())
    preview = desk.preview([row("A 1", at(23, 9)), *others])
    (question,) = desk.unanswered(preview)
    desk.answer(preview, question, "file")
    assert desk.unanswered(preview) == []
    desk.confirm(preview)
    assert (desk.exam("A 1").start, desk.exam("B 2").start) == (at(23, 9), at(22, 9))
