"""Back pay, merged people, weeks in two terms and statements, as the office meets them."""

import csv
import io
import re
from dataclasses import replace
from decimal import Decimal
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from proctor_local.domain.edits.staff import next_term
from proctor_local.domain.people import Person
from proctor_local.domain.posts import Shift
from proctor_local.web.pages import fingerprint
from tests.builders import at, pdf_text, post
from tests.web.desk import row

YES = "Pay the difference"
NO = "Leave closed pay"


def day(number):
    return at(number, 0).date()


@pytest.fixture
def closed(desk):
    """Ann's shift at 20.00 is in a closed week, which also has an empty head post, H."""
    rows = [row("A", at(0, 9)), row("B", at(7, 9)), row("LATE", at(30, 9))]
    desk.set_up([*rows, row("H", at(1, 9), role="head")], "Ann:A Ann:B")
    desk.close()
    return desk


def answer(desk, asked, button):
    assert "Is there back pay?" in asked.text
    assert desk.send(asked, button).status_code == 303


def timesheet_rows(desk, **fields):
    text = desk.download("reports/timesheets/csv", **fields).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text)))


def column_sum(rows, column):
    return sum(Decimal(each[column] or 0) for each in rows)


def merge(desk, kept, gone):
    assert desk.post(f"proctors/{desk.who(kept)}/merge", other=desk.who(gone)).status_code == 303


# Back pay


@pytest.mark.parametrize(("button", "paid"), [(YES, 154), (NO, 147)])
def test_a_backdated_raise_in_place_of_a_removed_rate_is_offered(closed, button, paid):
    closed.send("pay", "Remove")
    closed.send("pay", "Set the rate", kind="regular", hourly=22, starts="2019-01-01")
    closed.restart()
    assert closed.pay() == 147
    question = re.search(r'data-panel="([^"]*)"[^>]*>Decide', closed.get("pay").text)[1]
    answer(closed, closed.get(question), button)
    assert closed.pay() == paid
    assert "Is there back pay?" not in closed.words("pay")
    closed.close(7)
    closed.send("pay", "Remove")
    closed.restart()
    assert closed.pay() == paid


@pytest.mark.parametrize(("button", "paid"), [(YES, 154), (NO, 147)])
def test_removing_the_rate_that_hid_a_backdated_raise_asks(closed, button, paid):
    closed.send("pay", "Set the rate", kind="regular", hourly=22, starts="2019-01-01")
    assert closed.pay() == 140
    hiding = fingerprint(closed.term.settings.rates[-1])
    answer(closed, closed.send("pay", f"{hiding}/delete"), button)
    assert closed.pay() == paid


def test_a_removed_rate_that_is_set_again_takes_over_again(closed):
    closed.send("pay", "Remove")
    closed.rate(22, starts="2019-01-01")
    closed.close(7)
    answer(
        closed,
        closed.send("pay", "Set the rate", kind="regular", hourly=20, starts="2020-01-01"),
        YES,
    )
    assert closed.pay() == 140


@pytest.mark.parametrize(("button", "paid"), [(YES, 105), (NO, 70)])
def test_the_answer_holds_for_a_stand_in_who_is_entered_later(closed, button, paid):
    rate = {"whom": closed.who("Bob"), "hourly": 30, "starts": ""}
    answer(closed, closed.send("pay/rules", "Set the rate", **rate), button)
    closed.seat("Bob", "A", replacing="Ann")
    assert closed.pay("Bob") == paid


def test_a_rate_for_days_that_are_not_closed_is_not_asked_about(closed):
    saved = closed.send("pay", "Set the rate", kind="regular", hourly=30, starts=day(7))
    assert (saved.status_code, closed.pay()) == (303, 175)


def test_a_first_rate_for_late_work_is_kept_once_that_work_is_paid(closed):
    closed.send("pay", "Set the rate", kind="head", hourly=30, starts=day(0))
    closed.seat("Bob", "H")
    closed.close(7)
    again = {"kind": "head", "hourly": 40, "starts": day(0), "replace": "yes"}
    answer(closed, closed.send("pay", "Set the rate", **again), NO)
    assert closed.pay("Bob") == 105


@pytest.mark.parametrize(("since", "paid"), [("now", 140), ("start", 154), ("all", 168)])
def test_a_staff_list_asks_about_back_pay(closed, since, paid):
    staff = "id,name,Hourly rate\nANN,Ann,24\n"
    preview = closed.preview(staff, kind="proctors", **{"rate-from": since})
    assert "back pay" in closed.words(preview)
    closed.confirm(preview)
    assert closed.pay() == paid


def test_weeks_closed_within_one_second_keep_their_own_rates(closed):
    closed.rate(24)
    closed.close(7)
    again = {"kind": "regular", "hourly": 26, "starts": "2020-01-01", "replace": "yes"}
    answer(closed, closed.send("pay", "Set the rate", **again), NO)
    assert closed.pay() == 168


# One identity


@pytest.fixture
def twins(desk):
    """Ann at 25.00 and Nan at 18.00 each worked once, with Bob between them in the alphabet."""
    desk.bring([row("A", at(0, 9), seats=2), row("B", at(1, 9)), row("LATE", at(30, 9))])
    staff = (
        "id,name,class,hourly_rate\nANN,Ann,veteran,25\nBOB,Bob,veteran,20\nNAN,Nan,veteran,18\n"
    )
    desk.bring(staff, kind="proctors")
    for name, course in (("Ann", "A"), ("Bob", "A"), ("Nan", "B")):
        desk.seat(name, course)
    return desk


@pytest.mark.parametrize("is_closed", [True, False])
@pytest.mark.parametrize(
    ("kept", "gone", "next_shift"), [("Ann", "Nan", "87.50"), ("Nan", "Ann", 63)]
)
def test_a_merge_leaves_worked_time_at_its_rate(twins, is_closed, kept, gone, next_shift):
    if is_closed:
        twins.close()
    panel = twins.words(f"proctors/{twins.who(kept)}/merge?other={twins.who(gone)}")
    assert "Work already done keeps its rate" in panel
    merge(twins, kept, gone)
    assert twins.pay() == Decimal("220.50")
    assert not any(line["adjusts_week"] for line in twins.hr())
    twins.seat(kept, "LATE")
    assert twins.pay() == Decimal("220.50") + Decimal(next_shift)


@pytest.mark.parametrize(("kept", "gone"), [("Ann", "Bob"), ("Bob", "Ann")])
def test_a_merge_leaves_a_week_that_was_closed_ahead_at_its_rates(desk, kept, gone):
    desk.set_up([row("A", at(15, 9)), row("B", at(16, 9))], "Ann:A Bob:B")
    desk.post("pay/rates", whom=desk.who("Bob"), kind="any", hourly=30, starts="")
    desk.close(14)
    paid = desk.hr()
    merge(desk, kept, gone)
    assert desk.hr() == paid


def test_a_rate_set_after_a_merge_reaches_the_work_of_both_records(twins):
    twins.close()
    merge(twins, "Ann", "Nan")
    rate = {"whom": twins.who("Ann"), "hourly": 25, "starts": ""}
    answer(twins, twins.send("pay/rules", "Set the rate", **rate), YES)
    assert twins.pay() - twins.pay("Bob") == 175


def test_the_rate_of_the_dropped_record_serves_only_for_work_to_come(closed):
    closed.post("pay/rates", whom=closed.who("Bob"), kind="any", hourly=30, starts="")
    closed.seat("Bob", "LATE")
    merge(closed, "Ann", "Bob")
    assert closed.pay("Ann") == 70 + 70 + 105


def test_closed_timesheets_and_rows_outlast_every_change_of_identity(twins):
    typed = {"payee": twins.who("Nan"), "amount": "12.50", "reason": "Taxi"}
    twins.send("pay/other-work", "Add the sum", paid_on=day(1), **typed)
    twins.close()
    paid = timesheet_rows(twins), twins.hr()
    assert column_sum(paid[0], "Hours worked") == Decimal("10.50")
    ann = f"proctors/{twins.who('Ann')}"
    edits = [
        lambda: merge(twins, "Ann", "Nan"),
        lambda: twins.send(ann, "Save the details", name="Zoe", staff_id="Z1"),
        lambda: twins.post(f"{ann}/delete"),
    ]
    for edit in edits + [twins.step] * len(edits):
        before = twins.term
        edit()
        assert twins.term != before
        assert (timesheet_rows(twins), twins.hr()) == paid


@pytest.mark.parametrize(("kept", "gone"), [("Ann", "Nan"), ("Nan", "Ann")])
def test_a_closed_week_that_a_merge_rewrote_in_format_2_has_its_timesheets(twins, kept, gone):
    twins.rate(20)
    twins.close()
    paid = timesheet_rows(twins)
    kept_id, gone_id = twins.who(kept), twins.who(gone)
    merge(twins, kept, gone)

    def new_id(who):
        return kept_id if who == gone_id else who

    def rewritten(term):
        (week,) = term.closed_weeks
        lines = [replace(n, payee=replace(n.payee, id=new_id(n.payee.id))) for n in week.lines]
        shifts = [replace(each, payee_id=new_id(each.payee_id)) for each in week.shifts]
        old = replace(week, lines=tuple(lines), shifts=tuple(shifts))
        return replace(term, closed_weeks=frozenset({old}))

    twins.store.change("t", "As format 2 did", rewritten)
    twins.restart()
    assert timesheet_rows(twins) == paid


def test_a_new_namesake_does_not_take_over_a_merged_records_pay(twins):
    twins.close()
    paid = twins.hr()
    merge(twins, "Ann", "Nan")
    twins.send("proctors/new", "proctors/new", name="Nan")
    assert len(twins.term.proctors) == 3
    assert twins.hr() == paid


def test_a_correction_after_a_merge_is_paid_to_the_one_person(twins):
    twins.close()
    merge(twins, "Ann", "Nan")
    twins.absent("Ann", "B")
    adjustments = [
        (r["Id"], r["Amount"], r["Rule"]) for r in timesheet_rows(twins) if r["Adjusts period"]
    ]
    assert adjustments == [("ANN", "-63.00", "Tue 15 Apr, Gym 1: 08:30–12:00 was not worked")]
    assert column_sum(timesheet_rows(twins, who=twins.who("Ann")), "Amount") == Decimal("87.50")


def test_cost_and_the_persons_page_keep_the_cent_that_two_records_were_rounded_to(desk):
    desk.set_up([row("A", at(0, 9), 170), row("B", at(1, 9), 170)], "Ann:A Bob:B")
    desk.close()
    merge(desk, "Ann", "Bob")
    assert desk.pay() == Decimal("133.34")
    assert "All $133.34" in desk.words("pay/cost")
    assert "So far $133.34" in desk.words(f"proctors/{desk.who('Ann')}")


@pytest.mark.parametrize(("leaves", "left_on", "holder"), [(10, day(10), ""), (0, None, "Ann")])
def test_a_merged_person_has_left_unless_they_have_worked_since(closed, leaves, left_on, holder):
    closed.seat("Ann", "LATE")
    closed.post(f"proctors/{closed.who('Bob')}/leave", day=day(leaves))
    merge(closed, "Ann", "Bob")
    assert closed.term.proctor[closed.who("Ann")].left_on == left_on
    assert closed.staffed()["LATE"] == holder


def test_an_absence_entered_ahead_holds_for_the_merged_person(desk):
    desk.set_up([row("LATE", at(30, 9), seats=2)], "Ann:LATE Bob:LATE")
    desk.send("pay/other-work", "Add the work", day=day(20))
    desk.absent("Bob", "LATE")
    desk.post(f"attendance/{desk.term.other_work[0].id}/{desk.who('Bob')}/absent")
    merge(desk, "Ann", "Bob")
    desk.now = at(31, 9)
    assert desk.pay("Ann") == 0


# One week in two terms


def add_next_term(desk, *, same_person=True):
    """A second term, in which Ann works 7 hours on the Saturday of the first week."""
    ann = desk.term.proctor[desk.who("Ann")]
    following = next_term(desk.term, "Deferred", {ann.id: ann.proctor_class})
    if not same_person:
        ann = replace(ann, person=Person("ANN"))
    exam = post("x", at(5, 9), 390)
    shifts = frozenset({Shift(ann.id, exam.id)})
    desk.store.add(replace(following, proctors=(ann,), posts=(exam,), shifts=shifts), "Start")


def pages_that_name_the_other_term(desk):
    pages = ("pay", f"pay/{day(0)}/close", "problems", f"proctors/{desk.who('Ann')}")
    return [desk.words(page) for page in pages if "“Deferred”" in desk.words(page)]


@pytest.mark.parametrize("same_person", [True, False])
def test_overtime_that_is_split_over_two_terms_is_pointed_out(desk, same_person):
    desk.set_up([row("A", at(0, 9)), row("B", at(7, 9))], "Ann:A Ann:B")
    desk.send("pay/rules/overtime", "Save", percent=50, hours=10)
    add_next_term(desk, same_person=same_person)
    pages = pages_that_name_the_other_term(desk)
    assert len(pages) == 4
    for words in pages:
        assert "3 h 30 min here and 7 h in “Deferred”. That makes 30 min of overtime" in words
    assert "Deferred”" not in desk.words(f"pay/{day(7)}/close")


@pytest.mark.parametrize(("cap", "pages"), [(10, 4), (10.5, 0), ("", 0)])
def test_a_week_in_two_terms_is_pointed_out_only_past_a_limit(desk, cap, pages):
    desk.set_up([row("A", at(0, 9))], "Ann:A")
    desk.send("pay/rules/overtime", "Save", percent=50, hours=10.5)
    desk.send(f"proctors/{desk.who('Ann')}", "Save the details", max_hours_week=cap)
    add_next_term(desk)
    assert len(pages_that_name_the_other_term(desk)) == pages


# Statements and files


def test_everyone_who_is_paid_gets_a_statement(closed):
    closed.bring("id,name,email\nCY,Cy,cy@example.org\n", kind="proctors")
    closed.seat("Bob", "A", replacing="Ann")
    closed.post(f"proctors/{closed.who('Bob')}/delete")
    typed = {"payee": closed.who("Cy"), "amount": "12.50", "reason": "Taxi"}
    closed.send("pay/other-work", "Add the sum", paid_on=day(8), **typed)
    files = ZipFile(io.BytesIO(closed.download("letters/zip", statement=day(7))))
    assert "Total $12.50" in pdf_text(files.read("Cy CY.pdf"))
    assert "Total $70.00" in pdf_text(files.read("Bob BOB.pdf"))
    sheet = load_workbook(io.BytesIO(closed.download("letters/xlsx", statement="all")))["People"]
    message = next(cells[-1] for cells in sheet.values if cells[0] == "Cy")
    assert "Taxi, A stated sum, amount $12.50" in message


def test_hours_in_the_files_for_hr_sum_to_the_totals_shown(desk):
    rows = [row(f"C{n}", at(n, 9), 170) for n in range(6)]
    desk.set_up(rows, "Ann:C0 Ann:C1 Ann:C2 Bob:C3 Cy:C4 Di:C5", names="Ann Bob Cy Di")
    assert "All 6 20:00" in desk.words("pay")
    sheets = timesheet_rows(desk)
    assert column_sum(desk.hr(), "hours") == 20
    assert column_sum(sheets, "Hours worked") == column_sum(sheets, "Hours paid") == 20
    assert column_sum([each for each in sheets if each["Name"] == "Ann"], "Hours worked") == 10


def test_a_rule_keeps_more_than_thirty_public_holidays(desk):
    days = {f"day-{number}": day(number) for number in range(40)}
    desk.post("pay/rules/public-holiday", percent=50, **days)
    assert len(desk.term.settings.pay_rules[0].days) == 40


def test_a_special_room_that_sat_alone_is_still_costed_to_its_department(desk):
    header = "Course,Date,Time,Building,Room,Proctors,Department\n"
    desk.set_up(f"{header}MATH 1,{at(15, 0).date()},09:00-12:00,Gym,1,1,Maths\n", "", hourly=60)
    desk.rate(60, kind="sae")
    desk.bring(
        "student,course,extra time,building,room\n1,MATH 1,50%,Gym,77\n", kind="arrangements"
    )
    for name, room in zip(("Ann", "Bob"), desk.term.posts, strict=True):
        desk.post("moves", proctor=desk.who(name), post=room.id)
    desk.now = at(16, 9)
    desk.cancel("MATH 1", "It was held only in Gym 77")
    assert "Maths $300.00" in desk.words("pay/cost?by=department")


def test_a_merged_records_sum_stays_with_its_person_when_they_are_deleted(desk):
    desk.set_up([row("A 1", at(20, 9))])
    desk.post(
        "pay/sums", payee=desk.who("Bob"), amount="10", reason="Taxi", paid_on=at(1, 0).date()
    )
    desk.post(f"proctors/{desk.who('Ann')}/merge", other=desk.who("Bob"))
    desk.post(f"proctors/{desk.who('Ann')}/delete")
    assert [(line["id"], line["amount"]) for line in desk.hr()] == [("ANN", "10.00")]
