"""Availability keeps what was answered, whatever is imported or changed afterwards."""

import csv
import io
from zipfile import ZipFile

from proctor_local.domain.edits.asking import posts_to_confirm
from tests.builders import at
from tests.web.desk import row

DAY = at(20, 0).date()
NEXT_DAY = at(21, 0).date()


def answer(desk, text):
    desk.bring(text, kind="availability", name="free.csv")


def may_hold(desk, name="Ann"):
    proctor = desk.term.proctor[desk.who(name)]
    posts = [post for post in desk.term.posts if desk.term.may_hold(proctor, post)]
    return "".join(post.courses[0] for post in posts)


def exported(desk):
    return ZipFile(io.BytesIO(desk.get("export.zip").data)).read("availability.csv").decode()


def paint(desk, **periods):
    fields = {name: period.isoformat() for name, period in periods.items()}
    assert desk.post(f"proctors/{desk.who('Ann')}/availability", **fields).status_code < 400


def test_a_yes_to_the_afternoon_covers_an_extra_time_room_that_is_imported_later(desk):
    desk.set_up([row("HIST 2301", at(20, 14))], names="Ann Bob")
    answer(desk, f"Name,{DAY}\nAnn,Afternoon\nBob,Afternoon\n")
    desk.bring("Student,Course,Extra time,Room\nS1,HIST 2301,25%,Library 2\n", kind="arrangements")
    desk.restart()
    desk.run("assign")
    assert (len(desk.term.shifts), desk.term.open_seats) == (2, 0)


def test_hours_beside_a_part_of_the_day_are_not_stretched(desk):
    desk.set_up([row("A", at(20, 9), 300), row("B", at(21, 9))], names="Ann")
    answer(desk, f"Name,{DAY},{NEXT_DAY}\nAnn,Morning (8:30-12:30),Morning (8:30-12:30)\n")
    assert may_hold(desk) == "B"


def test_someone_free_until_11_is_not_exported_as_free_for_the_morning(desk):
    desk.set_up([row("A", at(20, 9))], names="Ann")
    answer(desk, f"Name,{DAY}\nAnn,Until 11\n")
    assert exported(desk) == f"id,name,{DAY} 09:00\nANN,Ann,no\n"


def test_an_export_tells_a_short_exam_from_a_long_one_in_the_same_period(desk):
    desk.set_up([row("A", at(20, 9)), row("B", at(20, 9), 90, room="2")], names="Ann")
    answer(desk, f"Name,{DAY}\nAnn,Until 11\n")
    assert exported(desk) == f"id,name,{DAY} 09:00,{DAY} 10:30\nANN,Ann,yes,no\n"


def test_a_sick_call_outlasts_a_longer_exam_and_the_same_file_again(desk):
    desk.set_up([row("A", at(20, 9)), row("B", at(20, 14))], "Ann:A", names="Ann")
    form = f'Name,{DAY}\nAnn,"Morning, Afternoon"\n'
    answer(desk, form)
    desk.post(f"shifts/{desk.exam('A').id}/{desk.who('Ann')}/cant-come", span="shift")
    answer(desk, form)
    desk.bring([row("A", at(20, 9), 240), row("B", at(20, 14), 240)])
    assert may_hold(desk) == "B"


def test_a_painted_morning_covers_its_longer_exam_but_no_afternoon_exam(desk):
    desk.set_up([row("A", at(20, 9))], names="Ann")
    paint(desk, yes=at(20, 9))
    desk.bring([row("A", at(20, 9), 240), row("B", at(20, 14))])
    assert may_hold(desk) == "A"


def test_painting_one_period_leaves_the_other_answers_as_they_were_given(desk):
    desk.set_up([row("A", at(20, 9), 300), row("B", at(20, 15)), row("C", at(21, 9))], names="Ann")
    answer(desk, f"Name,{DAY},{NEXT_DAY}\nAnn,8:30-12:30,Afternoon\n")
    assert f'value="{at(20, 9).isoformat()}"' in (
        page := desk.get(f"proctors/{desk.who('Ann')}").text
    )
    assert 'data-answer="yes"' not in page
    paint(desk, yes=at(20, 15), no=at(21, 9))
    desk.bring([row("D", at(21, 14), 240)], name="more.csv")
    assert may_hold(desk) == "BD"


def test_an_export_that_is_imported_again_confirms_no_moved_shift(desk):
    desk.set_up([row("A", at(20, 9)), row("B", at(21, 9))], "Ann:A", names="Ann Bob Cy")
    answer(desk, f"Name,{DAY},{NEXT_DAY}\nAnn,Morning,Morning\nBob,Morning,\n")
    desk.edit("A", day=at(22, 0).date().isoformat())
    before = desk.term
    assert posts_to_confirm(before, before.proctor[desk.who("Ann")]) == [desk.exam("A")]
    text = exported(desk)
    desk.confirm(desk.preview(text, kind="availability"))
    assert desk.term == before

    rows = list(csv.reader(io.StringIO(text)))
    answer(desk, "\n".join(",".join(cells[:-1]) for cells in rows[:2]))
    assert posts_to_confirm(desk.term, desk.term.proctor[desk.who("Ann")]) == []
    assert may_hold(desk) == "BA"


def test_a_new_day_that_was_painted_is_no_longer_exported_as_not_asked(desk):
    desk.set_up([row("A", at(20, 9))], names="Ann")
    answer(desk, f"Name,{DAY}\nAnn,Morning\n")
    desk.bring([row("B", at(21, 9))], name="more.csv")
    assert exported(desk).endswith(f"Ann,yes,no,{NEXT_DAY}\n")
    paint(desk, yes=at(21, 9))
    assert exported(desk).endswith("Ann,yes,yes\n")
