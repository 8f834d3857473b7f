"""Whatever a file imports, the pages can save, and an export reads back."""

from dataclasses import replace
from random import Random

import pytest

from proctor_local.domain.term import Term
from proctor_local.files.folder import term_files
from proctor_local.files.reading import read_exams, read_proctors
from tests.builders import at
from tests.web.desk import row
from tests.web.odd_files import odd_staff_list, odd_timetable


def save(desk, person, **typed):
    path = f"proctors/{person.id}"
    assert desk.send(path, path, **typed).status_code == 303
    return desk.term.proctor[person.id]


def put(desk, **fields):
    desk.store.change("t", "Import", lambda term: replace(term, **fields))


@pytest.mark.parametrize("seed", range(8))
def test_a_persons_page_and_an_export_keep_what_a_file_said(desk, seed):
    text = odd_staff_list(Random(seed))
    put(desk, proctors=tuple(read_proctors("staff.csv", text.encode(), desk.term).accepted()))
    imported = desk.term
    assert len(imported.proctors) == 4
    for person in imported.proctors:
        assert save(desk, person, max_shifts="5") == replace(person, max_shifts=5)

    exported = term_files(imported)["proctors.csv"]
    again = read_proctors("proctors.csv", exported, imported).accepted()
    assert set(again) == set(imported.proctors)


@pytest.mark.parametrize("seed", range(8))
def test_an_exams_form_keeps_what_a_file_said(desk, seed):
    text = odd_timetable(Random(seed))
    put(desk, posts=tuple(read_exams("exams.csv", text.encode(), Term("")).accepted()))
    imported = desk.term.posts
    assert imported
    for post in imported:
        path = f"exams/{post.id}"
        assert desk.send(path, path, start="08:00").status_code == 303
        assert desk.term.post[post.id] == replace(post, start=post.start.replace(hour=8, minute=0))


def test_a_limit_in_hours_and_minutes_and_a_tag_with_a_comma_can_be_typed(desk):
    desk.set_up([row("A", at(20, 9))], names="Ann Bob")
    ann, bob = desk.term.proctors
    desk.post("proctors/change", ticked=ann.id, change="max_hours_week", value="7:20")
    desk.post("proctors/change", ticked=ann.id, change="tag", value="first aid, level 2")
    assert "at most 7:20 h a week" in desk.words("proctors/")
    changed = save(desk, ann, tags="first aid, level 2; scribe")
    assert (changed.max_hours_week, changed.tags) == (7 + 20 / 60, ("first aid, level 2", "scribe"))
    assert save(desk, bob, tags="First aid, level 2").tags == ("First aid, level 2",)
    assert save(desk, bob, tags="scribe, driver").tags == ("scribe", "driver")
    assert save(desk, bob, max_hours_week="1:05").max_hours_week == 1 + 5 / 60
    path = f"proctors/{bob.id}"
    assert "such as 12, 7.5 or 7:20" in desk.send(path, path, max_hours_week="7:75").text


def test_imported_notes_that_are_longer_than_could_be_typed_can_be_added_to(desk):
    notes = "word " * 500 + "end"
    desk.bring(f"Name,Class,Notes\nAnn Lee,rookie,{notes}\n", kind="proctors")
    assert save(desk, desk.term.proctors[0], notes=f"{notes}!").person.notes == f"{notes}!"


def test_saving_one_exam_keeps_its_extra_time_and_an_unnamed_exam_its_department(desk):
    places = ("HIST 1,Gym,Arts", "LAW 1,Hall,Law", ",Annex,Law")
    rows = "".join(f"2087-05-04,09:00-12:00,{place}\n" for place in places)
    desk.bring(f"Date,Time,Course,Room,Department\n{rows}")
    students = "Student,Course,Extra time,Room\nS1,HIST 1,25%,Library\nS2,LAW 1,10%,Library\n"
    desk.bring(students, kind="arrangements")
    imported = desk.term.posts
    for post in imported:
        path = f"exams/{post.id}"
        desk.send(f"{path}?exam=1" if len(post.exams) > 1 else path, path)
    assert sorted(len(post.exams) for post in imported) == [1, 1, 1, 2]
    assert desk.term.posts == imported
