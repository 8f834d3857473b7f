"""A term of which a part has been worked: files come again, and settings change."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.outlook.problems import problems
from proctor_local.domain.pay.periods import pay_periods
from proctor_local.domain.posts import Exam
from proctor_local.domain.records import PayKind, Rate
from tests.builders import held, post, proctor, term
from tests.web.desk import forms_in
from tests.web.screens.test_screens import RUN, accept


def nine(days):
    """Nine o'clock, this many days from today."""
    return datetime.combine(date.today() + timedelta(days), time(9))


DAYS = {"old": -10, "a": 8, "b": 9, "c": 10, "d": 11}
POSTS = [
    post(name, nine(day), room="", exams=(Exam(f"X {name}", 180, 10),))
    for name, day in DAYS.items()
]
RATE = Rate(PayKind.REGULAR, date(2000, 1, 1), Decimal(10))
RUNNING = term([proctor("Ann"), proctor("Bob")], POSTS, "Ann:old Ann:a", rates=(RATE,))
ANSWERS = f"Name,{nine(8):%Y-%m-%d %H:%M},{nine(9):%Y-%m-%d %H:%M}\nAnn,yes,yes\nBob,yes,no\n"


def timetable(names, **students):
    """A file of the posts with these names. A keyword gives a post another count of students."""
    lines = ["Course,Date,Time,Room,Students\n"]
    for name in names:
        day = nine(DAYS[name]).date()
        lines.append(f"X {name},{day},9-12,Gym,{students.get(name, 10)}\n")
    return "".join(lines)


def totals(office):
    return [str(pay_period.total) for pay_period in pay_periods(office.term)]


def report_early(office, minutes):
    """Send the form for times and staffing as it is shown, but for the report time."""
    forms = {address: fields for address, _, fields in forms_in(office.get("settings").text)}
    address = office.whole("settings/staffing")
    fields = forms[address] | {"report_minutes": minutes}
    assert office.post(address, **fields).status_code == 303


@pytest.mark.parametrize(("answer", "free"), [(None, [False, True]), ("file", [True, False])])
def test_importing_answers_again_keeps_what_was_entered_by_hand(visit, answer, free):
    office = visit(RUNNING)
    office.confirm(office.upload("availability", ANSWERS))
    office.post("shifts/a/Ann/cant-come", span="day")
    office.post("proctors/Bob/availability", yes=nine(9).isoformat())
    preview = office.upload("availability", ANSWERS)
    assert "that you entered for Ann and Bob" in office.words(preview)
    assert "The term has all this already" in office.words(preview)
    if answer:
        office.post(preview, what="answer", question="by-hand", answer=answer)
        assert "Bob: no longer free on" in office.words(preview)
    office.confirm(preview)
    ann, bob = office.term.proctors
    assert [ann.availability.free_at(nine(8)), bob.availability.free_at(nine(9))] == free


def test_a_new_report_time_leaves_worked_shifts_and_their_letters_alone(visit):
    office = visit(mark_as_sent(RUNNING, letters(RUNNING), nine(-20)))
    report_early(office, 60)
    assert totals(office) == ["35.00", "40.00"]
    assert "08:30–12:00" in office.words(f"days/{nine(-10).date()}/attendance")
    assert office.words("letters").count("now report at 08:00") == 1


def test_a_closed_week_shows_the_times_that_it_was_paid_for_and_stays_in_view(visit):
    office = visit(RUNNING)
    first = pay_periods(office.term)[0].first
    closed = office.post(f"pay/{first}/close", seen=office.hidden(f"pay/{first}/close"))
    assert f"export.csv?week={first}" in office.get(closed.location).text
    report_early(office, 60)
    assert totals(office) == ["35.00", "40.00"]
    assert "08:30–12:00" in office.words(f"days/{nine(-10).date()}/attendance")


def test_a_timetable_of_the_days_to_come_cancels_nothing_that_was_held(visit):
    office = visit(RUNNING)
    office.confirm(office.upload("exams", timetable("abc")))
    assert [each.id for each in office.term.posts] == ["old", "a", "b", "c"]
    assert held(office.term) == ["Ann:a", "Ann:old"]


def test_a_file_that_lacks_much_of_the_timetable_waits_for_an_answer(visit):
    office = visit(RUNNING)
    preview = office.upload("exams", timetable("ab"))
    asked = office.words(preview).partition("Please answer")[2]
    assert "or add to it? 2 posts of this term would be cancelled" in asked
    office.post(preview, what="answer", question="others", answer="replace")
    office.confirm(preview)
    assert [each.id for each in office.term.posts] == ["old", "a", "b"]


def test_skipping_an_unreadable_row_does_not_cancel_its_exam(visit):
    office = visit(RUNNING)
    preview = office.upload("exams", timetable("abcd", a="lots + 3", b=70))
    office.post(preview, what="skip-all")
    office.confirm(preview)
    assert [each.students for each in office.term.posts] == [10, 10, 70, 10, 10]
    assert held(office.term) == ["Ann:a", "Ann:old"]


@pytest.mark.parametrize(("trial", "still_open"), [("", 1), ("yes", 0)])
def test_a_first_schedule_staffs_the_past_only_when_asked(visit, trial, still_open):
    office = visit(replace(RUNNING, shifts=frozenset()))
    office.post("assign", **RUN, trial=trial)
    office.finish("assign")
    aside = "1 open seat is in a period already begun or paid. Of the rest, 0 seats are open."
    assert (aside in office.words("assign")) == bool(still_open)
    accept(office, "assign")
    assert office.term.open_seats == still_open


def test_namesakes_are_told_apart_by_their_ids(visit):
    ann, bob = RUNNING.proctors
    twin = replace(bob, person=replace(bob.person, name="Ann"))
    office = visit(replace(RUNNING, proctors=(ann, twin)))
    for path in (f"days/{nine(8).date()}", f"days/{nine(8).date()}/attendance", "reports/sign-in"):
        assert "Ann (ANN)" in office.words(path)
    assert "Ann (BOB)" in office.words("seat?post=a&holder=Ann")


def test_an_overpayment_that_no_pay_covers_is_pointed_out(visit):
    office = visit(RUNNING)
    first = pay_periods(office.term)[0].first
    office.post(f"pay/{first}/close", seen=office.hidden(f"pay/{first}/close"))
    office.post("attendance/old/Ann/absent")
    assert "Overpaid earlier by more than this week's pay covers: Ann." in office.words("pay")


def test_a_rate_may_be_typed_with_the_currency(visit):
    office = visit(RUNNING)
    office.post("pay/rates", kind="head", starts="2020-01-01", hourly="$ 12.35")
    assert office.term.settings.rates[-1].hourly == Decimal("12.35")


def test_a_sick_day_covers_the_hours_before_the_first_shift(visit):
    late = post("late", nine(8) + timedelta(hours=10))
    office = visit(term([proctor("Ann")], [POSTS[1], late], "Ann:late"))
    office.post("shifts/late/Ann/cant-come", span="day")
    assert office.term.eligible_periods["Ann"] == []


def test_someone_deleted_keeps_their_id_and_their_worked_seat(visit):
    ann, bob = RUNNING.proctors
    office = visit(replace(RUNNING, proctors=(replace(ann, staff_id="P001"), bob)))
    office.post("proctors/Ann/delete")
    assert list(office.term.proctor) == ["Bob"]
    assert 'value="P002"' in office.get("proctors/new").text
    office.post("moves", post="a", proctor="Bob")
    staffed = office.term.with_shifts(replace(s, locked=False) for s in office.term.shifts)
    assert {p.post.id for p in problems(staffed, datetime.now())} == {"b", "c", "d"}


def test_a_shift_that_has_been_worked_needs_no_mending(visit):
    office = visit(RUNNING)
    office.post("proctors/Ann/availability", no=[nine(-10).isoformat(), nine(8).isoformat()])
    assert [p.post.id for p in problems(office.term, datetime.now()) if p.proctor] == ["a"]


def test_a_repair_says_why_the_rider_of_someone_sick_loses_a_shift(visit):
    riders = [proctor(name, carpool="Car") for name in ("Ann", "Bob")]
    office = visit(term(riders, [replace(POSTS[1], seats=2)], "Ann:a Bob:a"))
    office.post("shifts/a/Ann/cant-come")
    assert "They share a car with Bob" in office.words("problems")
    office.post("repair")
    office.finish("repair")
    assert "Bob rides with Ann" in office.words("repair")
    assert "A repair is waiting for you" in office.words("problems")
