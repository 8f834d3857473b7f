"""A student's name or number never reaches a post, whatever cell repeats it."""

import pytest

from tests.files.arrangements.lists import only_open_question, posts_of, reading_of


def room_read(cell, name="Zébedée O'Quixley-Hall", headers="Name,Student no"):
    text = f'{headers},Course,Extra time,Room\n"{name}",s0412-3377,LAW 1,,"{cell}"\nMia Vantongeren,s998877,BIO 2,,Lab 9\n'
    (place,) = [place for place, minutes, _ in posts_of(text) if minutes == 180]
    return place


@pytest.mark.parametrize(
    "headers", ["Name,Student no", "Naam,Kenmerk", "Exam candidate,Exam number"]
)
@pytest.mark.parametrize(
    "cell",
    [
        "Library 2 (Zébedée O'Quixley-Hall)",
        "Library 2 - O'QUIXLEY-HALL, ZEBEDEE",
        "zebedee oquixley hall: Library 2",
        "Library 2 Z. O'Quixley-Hall",
        "Library 2 (Quixley)",
        "Library 2 (Hall)",
        "Library 2 [Zeb]",
        "Library 2 (ZOH)",
        "Library 2 (Ms Quixley, desk 4)",
        "Library 2 Ms Quixley",
        "Library 2 (Z. O.)",
        "Library 2 for Zebedee's exam",
        "Zebedee's Library 2",
        "Library 2_zoquixley",
        "Library 2 zq@example.org",
        "Library 2 S04123377",
        "Library 2 412 3377",
        "Library 2 (student 3377)",
        "Library 2 #04123377",
        "Library 2 with Vantongeren",
        "Library 2 Mia Vantongeren",
        "Library 2 998877",
        "Library 2 (Nobody Listed)",
    ],
)
def test_a_name_or_number_is_taken_out_of_a_room(cell, headers):
    assert room_read(cell, headers=headers) == "Library 2"


@pytest.mark.parametrize(
    ("name", "cell", "room"),
    [
        ("王小明", "图书馆2 王小明", "图书馆2"),
        ("Иван Петров", "Ауд. 2 (Петрова И.)", "Ауд. 2"),
        ("Ann Lee", "Library (North) 2, Lee", "Library (North) 2"),
        ("Jürgen Müller", "Raum 2 MUELLER", "Raum 2"),
        ("Ann Lee", "Ann's room", "Special arrangements LAW 1 own room 1"),
        ("Ann Lee", "Lee, Ann", "Special arrangements LAW 1 own room 1"),
    ],
)
def test_what_is_left_of_a_room(name, cell, room):
    assert room_read(cell, name) == room


@pytest.mark.parametrize(
    "cell",
    [
        "Great Hall 2",
        "Hall B-12",
        "Lab 3377",
        "Library (North Wing)",
        "Block S, 412",
        "Annex 2 (A)",
        "Leeds 4",
        "Library (H)",
    ],
)
def test_a_room_that_gives_nobody_away_keeps_its_name(cell):
    assert room_read(cell, "Lee Hall") == cell


def test_a_column_that_students_share_is_nobody_s_identity():
    text = "Student,Office,Course,Extra time,Room\nAnn,Access,LAW 1,,Access 2\nBob,Access,LAW 1,,Access 2\n"
    assert posts_of(text) == [("Access 2", 180, 2)]


def test_a_room_that_may_only_happen_to_have_a_student_s_name_is_asked_about():
    text = "Student,Course,Extra time,Room\nTom Baker,LAW 1,,Baker 2\nAnn Lee,LAW 1,,Baker 2\n"
    key = only_open_question(text)
    assert "baker" not in key.lower()
    assert posts_of(text, {key: "with"}) == [("Baker 2", 180, 2)]
    assert posts_of(text, {key: "without"}) == [("2", 180, 2)]


def test_a_name_in_another_cell_is_in_no_post_and_no_question_s_key():
    text = "Student,Course,Extra time,Building,Room,Support\nAnn Reader,LAW 1,Ask Ann,Annex (Ann),2,Scribe for Ann Reader; quiet room for Ann\n"
    reading = reading_of(text)
    assert [(post.place, post.needs) for post in reading.records] == [("Annex 2", ("scribe",))]
    assert len(reading.report.questions) == 2
    assert "ann" not in " ".join(reading.report.questions)
