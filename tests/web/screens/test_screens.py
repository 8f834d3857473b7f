import csv
import io
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import timedelta

import pytest

from proctor_local.domain.posts import Exam
from proctor_local.domain.rules.checking import breaches
from proctor_local.domain.settings import Weights
from proctor_local.domain.work.register import register
from proctor_local.sample import sample_term
from proctor_local.web.weights import weight_values
from tests.builders import RATES, at, held, post, proctor, term

ANN, BOB = proctor("Ann"), proctor("Bob")
POSTS = [post("a", at(0, 9)), post("b", at(1, 9))]
RUN = {
    "preset": "recommended",
    "method": "best",
    "seconds": 60,
    "seed": 0,
    **weight_values(Weights()),
}
TIMETABLE = "Course,Date,Time,Room,Seen\nM 1,2087-04-14,9-12,Gym,60\nL 2,2087-04-15,9-12,Gym,10\n"


def accept(office, kind):
    return office.post(f"{kind}/accept", seen=office.hidden(kind), job=office.hidden(kind, "job"))


def test_parallel_edits_double_book_nobody(visit):
    people = [proctor(f"P{number}") for number in range(5)]
    posts = [post(f"r{number}", at(0, 9, 10 * number)) for number in range(5)]
    office = visit(term(people, posts))

    def assign(pair):
        client = office.app.test_client()
        client.get("/?key=secret")
        return client.post(
            "/terms/t/moves", data={"proctor": pair[0].id, "post": pair[1].id}
        ).status_code

    with ThreadPoolExecutor(12) as pool:
        statuses = list(pool.map(assign, [(who, where) for who in people for where in posts] * 2))
    assert (statuses.count(303), statuses.count(409)) == (5, 45)
    assert len(office.term.shifts) == 5
    assert not list(breaches(office.term))


def test_a_run_changes_nothing_until_accepted_and_keeps_edits_made_meanwhile(visit):
    office = visit(term([proctor("Fay", "full-time"), BOB], POSTS))
    office.post("assign", **RUN)
    office.finish("assign")
    assert not office.store.next_undo("t")
    stale = {"seen": office.hidden("assign"), "job": office.hidden("assign", "job")}
    office.post("moves", proctor="Bob", post="a")
    assert office.post("assign/accept", **stale).status_code == 409
    assert "1 proposed shift gave way" in office.words("assign")
    accept(office, "assign")
    assert held(office.term) == ["Bob:a!", "Fay:b"]


def test_contradictory_locks_are_named_on_the_page(visit):
    office = visit(term([ANN], [POSTS[0], post("c", at(0, 10))], "Ann:a! Ann:c!"))
    office.post("assign", **RUN)
    office.finish("assign")
    assert "Ann is locked to both Gym a" in office.words("assign")


def test_after_a_resignation_a_repair_shows_its_changes_first(visit):
    office = visit(term([ANN, BOB], POSTS, "Ann:a Ann:b"))
    office.post("proctors/Ann/leave", day=at(1, 0).date())
    office.post("repair")
    office.finish("repair")
    assert "Bob New shift Gym b" in office.words("repair")
    assert held(office.term) == ["Ann:a"]
    accept(office, "repair")
    assert held(office.term) == ["Ann:a", "Bob:b"]


def test_a_form_from_a_stale_page_comes_back_with_what_changed(visit):
    office = visit(term([ANN], POSTS))
    fields = {
        "name": "Ann",
        "proctor_class": "experienced",
        "staff_id": "ANN",
        "seen": office.hidden("proctors/Ann"),
    }
    office.post("proctors/Ann", **fields, phone="555-1")
    answer = office.post("proctors/Ann", **fields, notes="Typed later")
    assert answer.status_code == 422
    assert "Now saved as “555-1”" in answer.text
    assert "Typed later" in answer.text
    assert office.term.proctor["Ann"].person.phone == "555-1"


def test_one_exam_moves_out_of_a_shared_room(visit):
    shared = post("a", at(0, 9), exams=(Exam("M 1", 180, 60), Exam("L 2", 90, 10)))
    office = visit(term([ANN], [shared], "Ann:a"))
    fields = {
        "course": "M 1",
        "students": 60,
        "day": at(2, 0).date(),
        "start": "14:00",
        "minutes": 180,
    }
    office.post(
        "exams/a",
        exam=0,
        seen=office.hidden("exams/a?exam=0"),
        building="gym",
        room="A",
        role="regular",
        **fields,
    )
    found = [(p.place, p.start, p.minutes, p.courses, p.seats) for p in office.term.posts]
    assert found == [("Gym a", at(0, 9), 90, ("L 2",), 1), ("Gym a", at(2, 14), 180, ("M 1",), 2)]
    assert held(office.term) == ["Ann:a"]


def test_an_import_is_previewed_backed_up_undoable_and_remembers_its_layout(visit):
    office = visit(term([ANN], []))
    preview = office.upload("exams", TIMETABLE)
    office.post(preview, what="column", column=4, meaning="students")
    assert "add 2 posts" in office.words(preview)
    assert not office.term.posts
    office.confirm(preview)
    assert [p.seats for p in office.term.posts] == [2, 1]
    assert [backup.reason for backup in office.store.backups.all()] == ["before an import"]

    again = office.upload("exams", TIMETABLE)
    assert "The term has all this already" in office.words(again)
    office.confirm(again)
    office.post("undo", step=office.store.next_undo("t").id)
    assert not office.term.posts


def test_a_revised_timetable_lists_who_is_affected(visit):
    office = visit(term([ANN], []))
    office.confirm(office.upload("exams", TIMETABLE))
    for each in office.term.posts:
        office.post("moves", proctor="Ann", post=each.id)
    words = office.words(office.upload("exams", TIMETABLE.replace("04-15", "04-16")))
    assert "Ann Moves Gym on Tue 15 Apr, 09:00–12:00 Gym on Wed 16 Apr" in words


def test_a_doubtful_row_blocks_confirm_until_it_is_corrected(visit):
    office = visit(term([ANN], []))
    preview = office.upload("exams", TIMETABLE.replace("2087-04-15", "2087-04-35"))
    assert "row 3: “2087-04-35”" in office.words(preview)
    assert 'name="seen"' not in office.get(preview).text
    office.post(preview, what="correct", row=3, column=1, value="2087-04-15")
    office.confirm(preview)
    assert len(office.term.posts) == 2


def test_a_blank_availability_template_can_be_filled_in_and_imported(visit):
    office = visit(term([ANN, BOB], POSTS))
    blank = office.get("import/availability/blank.csv").text
    office.confirm(office.upload("availability", blank.replace("Ann,,", "Ann,,yes")))
    assert office.term.eligible_periods == {"Ann": [at(1, 9)], "Bob": []}


def test_what_changed_between_printing_and_sending_is_still_to_be_told(visit):
    office = visit(term([ANN], POSTS, "Ann:a"))
    office.post("letters/pdf", who="all")
    assert all(job.finished.wait(60) for job in office.state.jobs._jobs.values())
    office.post("moves", proctor="Ann", post="b")
    office.post("letters/sent", who="due", seen=office.hidden("letters"))
    assert "New: Tue 15 Apr, 09:00–12:00, Gym b" in office.words("letters")


def test_deleting_a_person_keeps_their_pay_in_the_export(visit):
    long_ago = timedelta(weeks=52 * 70)
    rates = tuple(replace(rate, starts=rate.starts - long_ago) for rate in RATES)
    office = visit(
        term(
            [proctor("Ann =x")],
            [post("a", at(0, 9) - long_ago), POSTS[1]],
            "Ann:a Ann:b",
            rates=rates,
        )
    )
    office.post("proctors/Ann/delete")
    (row,) = csv.DictReader(io.StringIO(office.get("pay/export.csv").data.decode("utf-8-sig")))
    assert (row["name"], row["minutes"], row["amount"], row["status"]) == (
        "Ann =x",
        "210",
        "60.20",
        "open",
    )


def test_actual_times_may_cross_midnight_but_not_run_backwards(visit):
    office = visit(term([ANN], [post("a", at(0, 19))], "Ann:a"))
    path = "attendance/a/Ann/times"
    assert (
        office.post(path, start="18:30", end="18:00", seen=office.hidden(path)).status_code == 422
    )
    office.post(path, start="18:30", end="00:15", seen=office.hidden(path))
    assert register(office.term)[0].actual == (at(0, 18, 30), at(1, 0, 15))


def test_pay_without_a_rate_is_a_visible_problem_and_is_not_exported(visit):
    office = visit(term([ANN], POSTS, "Ann:a", rates=RATES[1:]))
    assert "Regular shifts have no pay rate" in office.words("problems")
    assert "No rate" in office.words("pay")
    assert office.get("pay/export.xlsx").status_code == 422


@pytest.mark.parametrize(
    "path", ["", "proctors/", "days/", "problems", "letters", "pay", "history"]
)
def test_the_number_of_queries_does_not_grow_with_the_term(visit, path):
    office, counts = visit(term([ANN], POSTS, "Ann:a")), []
    for edit in (replace, lambda _: replace(sample_term(), id="t")):
        office.store.change("t", "Grow", edit)
        office.store.prefer("forget", "what is loaded")
        queries = []
        office.store._database.connection().set_trace_callback(queries.append)
        assert office.get(path).status_code == 200
        counts.append(len(queries))
    assert 0 < counts[0] == counts[1]
