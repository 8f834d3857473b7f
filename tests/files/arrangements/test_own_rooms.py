"""A student who needs a room of their own gets a post of their own, however the list says so."""

import pytest

from proctor_local.files.intake.arrangements import with_arrangements
from tests.files.arrangements.lists import TERM, only_open_question, posts_of, reading_of


def students(header, cell, other=""):
    return f"Student,Course,Extra time,{header}\nAnn,LAW 1,25%,{cell}\nBob,LAW 1,50%,{cell}\nCy,LAW 1,,{other}\nDi,LAW 1,,{other}\n"


def sizes(text, answers=None):
    return sorted((minutes, count) for _, minutes, count in posts_of(text, answers))


APART = [(180, 2), (225, 1), (270, 1)]


@pytest.mark.parametrize(
    ("header", "cell", "other"),
    [
        ("Separate room", "Yes", "No"),
        ("Own room?", "✓", ""),
        ("Needs a private exam room", "Y", "N"),
        ("Einzelraum", "ja", "nein"),
        ("Room", "Own room", "Library 2"),
        ("Room", "1:1 room", "No"),
        ("Room", "Salle séparée", ""),
        ("Room", "Library 2 (alone)", "Library 2"),
        ("Room,Own room", "Library 2,x", "Library 2,"),
        ("Support", "Scribe; a room to themselves", "Small room"),
        ("Notes", "Needs an individual room", "Called twice"),
    ],
)
def test_own_room_is_a_room_for_each_student(header, cell, other):
    assert sizes(students(header, cell, other)) == APART


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Support", "Quiet room"),
        ("Support", "Own room if possible"),
        ("Low-distraction room", "Yes"),
    ],
)
def test_an_unclear_wording_is_asked_about_once(header, cell):
    text = students(header, cell)
    key = only_open_question(text)
    assert sizes(text, {key: "own"}) == APART
    assert sizes(text, {key: "shared"}) == [(270, 4)]


@pytest.mark.parametrize(
    ("header", "cell", "answer"),
    [("Room", "Eigen kamer", "own"), ("Eigen kamer", "Ja", "own_room")],
)
def test_an_unknown_wording_can_be_said_to_mean_own_room(header, cell, answer):
    text = students(header, cell)
    assert sizes(text) != APART
    (key,) = reading_of(text).report.questions
    assert sizes(text, {key: answer}) == APART


def test_rooms_under_an_unknown_header_are_asked_about():
    text = students("Lokaal", "Bieb 2", "Bieb 3")
    assert posts_of(text, {only_open_question(text): "D"}) == [
        ("Bieb 2", 270, 2),
        ("Bieb 3", 180, 2),
    ]


@pytest.mark.parametrize("header", ["Room", "Separate room"])
def test_a_numbered_room_is_one_room(header):
    assert posts_of(students(header, "Private Room 3", "Lab 4")) == [
        ("Lab 4", 180, 2),
        ("Private Room 3", 270, 2),
    ]


def test_a_named_room_is_kept_for_the_only_student_in_it():
    text = "Course,Extra time,Room,Own room\nLAW 1,,Lab 4,yes\nLAW 1,,Own room in Gym,\nLAW 1,,Own room in Gym,\n"
    assert [place for place, _, _ in posts_of(text)] == [
        "Gym LAW 1 own room 1",
        "Gym LAW 1 own room 2",
        "Lab 4",
    ]


def test_later_lists_neither_join_own_rooms_nor_renumber_them():
    def bring(term, *rows):
        reading = reading_of(
            "Course,Extra time,Room\n" + "".join(f"{row},Own room\n" for row in rows)
        )
        return with_arrangements(term, reading.accepted(), reading.report)

    both = bring(bring(TERM, "LAW 1,25%", "LAW 1,50%"), "BIO 2,25%")
    assert [post.students for post in both.posts if post.students] == [1, 1, 1]
    assert bring(both, "LAW 1,50%", "LAW 1,25%") == both
