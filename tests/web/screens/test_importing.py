"""The preview leads with what needs an answer, then shows the result, and remembers answers."""

import io

from tests.builders import at
from tests.web.desk import row

FN = "Date,Session,Course,Hall\n4 May 2087,FN,A 1,Gym\n5 May 2087,FN,B 1,Gym\n"
ROWS = [row("A 1", at(20, 9), seats=2), row("B 1", at(20, 14), seats=2)]
STAFF = "id,name\nP1,Ann Lee\nP2,Roberto Rossi\nP3,Cyd Moss\nP4,Dee Fox\n"


def test_one_question_stands_for_its_faulty_rows_and_then_gives_way_to_the_picture(desk):
    preview = desk.preview(FN)
    assert desk.unanswered(preview)[0] == "value:time:FN"
    assert "The answer also holds for 1 more row" in desk.words(preview)
    assert "can't be read" not in desk.words(preview)
    desk.answer(preview, "value:time:FN", "9:30-12:30")
    before, _, details = desk.words(preview).partition("Answers that you can change")
    assert "09:30 Sun 4 May 2087 1 room, 2 seats Mon 5 May 2087 1 room, 2 seats" in before
    assert "When is" in details
    assert "When is" not in before


def test_what_a_word_means_is_remembered_for_another_layout_but_a_date_is_not(desk):
    answers = {"value:time:FN": "9:30-12:30", "value:date:Mon": "2087-05-05"}
    desk.bring(FN.replace("5 May 2087", "Mon"), **answers)
    preview = desk.preview("Course,Session,Day,Room\nC 1,FN,Mon,Gym\n")
    assert set(desk.unanswered(preview)) == {"value:date:Mon"}


def test_the_order_of_day_and_month_is_remembered(desk):
    text = "Course,Date,Time,Room\nA 1,4/5/2087,9-12,Gym\n"
    desk.bring(text, **{"date-order": "mdy"})
    desk.bring(text.replace("A 1,4/5", "B 1,4/6"), others="add")
    assert desk.exam("B 1").start.month == 4


def test_whom_a_name_means_is_remembered_unless_the_id_has_gone_to_someone_else(desk):
    desk.bring(ROWS)
    desk.bring(STAFF, kind="proctors")
    text = "Name,4 May 2087\nBob Rossi,x\n"
    desk.bring(text, kind="availability", **{"person:Bob Rossi": "P2"})
    preview = desk.preview(text.replace("Name", "Proctor"), kind="availability")
    assert not desk.unanswered(preview)
    assert "09:00 14:00 Sun 4 May 2087 1 free 1 free" in desk.words(preview)
    desk.bring("id,name\nP2,Eve Rossi\n", kind="proctors", **{"person:2": "P2"})
    assert desk.unanswered(desk.preview(text, kind="availability")) == ["person:Bob Rossi"]


def test_choosing_the_header_keeps_the_columns_that_were_chosen(desk):
    preview = desk.preview("Kevät,,,,\nA,B,C,D,E\nA 1,2087-05-04,9:00-12:00,Gym,Annex\n")
    desk.post(preview, what="column", column=4, meaning="room")
    desk.post(preview, what="header", header_row=2)
    desk.post(preview, what="leave-spare")
    desk.confirm(preview)
    assert [post.place for post in desk.term.posts] == ["Annex"]


def test_a_doubled_timetable_gets_no_green_banner(desk):
    def is_green(rows, **answers):
        return 'class="notice good" id="summary"' in desk.get(desk.preview(rows, **answers)).text

    rows = [row(f"C {n}", at(20 + n, 9)) for n in range(4)]
    again = [line.replace("Gym", "Sports hall") for line in rows]
    assert is_green(rows)
    assert is_green([line for pair in zip(rows, again, strict=True) for line in pair])
    assert not is_green(rows + again)
    desk.bring(rows)
    assert not is_green(again, others="add")


def test_a_roster_by_am_and_pm_puts_nobody_in_the_wrong_half(desk):
    desk.bring(ROWS)
    desk.hire("Ann Bob Cyd Dee")
    text = (
        "Date,Session,Venue,Senior,Invigilators\n2087-05-04,AM,Gym 1,Ann,Bob\n,PM,Gym 1,Cyd,Dee\n"
    )
    assert desk.unanswered(desk.preview(text, kind="schedule")) == ["holds:D"]
    desk.bring(text, kind="schedule", **{"holds:D": "people"})
    assert desk.staffed() == {"A 1": "Ann Bob", "B 1": "Cyd Dee"}


def test_a_draft_that_was_dropped_is_not_called_imported(desk):
    first = desk.preview(ROWS)
    for _ in range(6):
        desk.post("import/exams", file=(io.BytesIO(FN.encode()), "later.csv"))
    assert "no longer open" in desk.post(f"{first}/confirm").text
    assert not desk.term.posts


def test_a_column_under_an_unknown_header_is_used_or_set_aside_before_confirm(desk):
    text = "Nimi,Palkka,Laitos\nAnn Lee,16.25,Kemia 1\nBob Ray,14.50,Kemia 2\n"
    preview = desk.preview(text, kind="proctors")
    desk.post(preview, what="column", column=0, meaning="name")
    assert "Then you can confirm. Palkka “16.25”" in desk.words(preview)
    desk.post(preview, what="column", column=1, meaning="hourly_rate")
    assert 'id="confirm"' not in desk.get(preview).text
    desk.post(preview, what="leave-spare")
    assert "Hourly rates: 2 16.25 and 14.50" in desk.words(preview)
    desk.confirm(preview)
    assert 'id="confirm"' in desk.get(desk.preview(text, kind="proctors")).text


def test_one_correction_mends_every_cell_with_the_same_fault(desk):
    desk.bring(ROWS)
    preview = desk.preview("Course,Extra time\nA 1,2500%\nB 1,2500%\n", kind="arrangements")
    assert "In row 2 and 1 more row" in desk.words(preview)
    desk.post(preview, what="correct", row=2, column=1, value="25%", alike=1)
    desk.confirm(preview)
    assert [post.minutes for post in desk.term.posts if post.role == "sae"] == [225, 225]
