"""Rates, rules, other work and timesheets, through the pages."""

import csv
import io
from datetime import datetime, time
from decimal import Decimal
from email import message_from_bytes, policy
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from tests.builders import at, pdf_text
from tests.web.desk import row


@pytest.fixture
def office(desk):
    desk.set_up([row("A 1", at(0, 9)), row("B 2", at(21, 9))])
    for course in ("A 1", "B 2"):
        desk.seat("Ann", course)
    return desk


def train(office, day, **typed):
    return office.send("pay/other-work", "Add the work", day=at(day, 0).date(), **typed)


def amounts(office):
    return [line["amount"] for line in office.hr()]


@pytest.mark.parametrize(
    ("answer", "paid"),
    [
        ("Leave closed pay", ["70.00", "84.00"]),
        ("Pay the difference", ["70.00", "-70.00", "84.00", "84.00"]),
    ],
)
def test_a_rate_that_reaches_into_closed_pay_asks(office, answer, paid):
    office.close()
    asked = office.send("pay", "Set the rate", kind="regular", hourly="24")
    assert "Is there back pay?" in asked.text
    office.send(asked, answer)
    assert amounts(office) == paid


def test_a_rule_never_reprices_closed_pay(office):
    office.close()
    office.send("pay/rules/holiday-pay", "Save", percent="10", starts="")
    assert amounts(office) == ["70.00", "70.00", "7.00"]
    office.send("pay/rules", "Remove")
    assert amounts(office) == ["70.00", "70.00"]


def test_nonsense_is_refused_with_its_cause_and_nothing_changes(office):
    before = office.term
    assert "can&#39;t be negative" in office.send("pay/rules/sunday", "Save", percent="-5").text
    again = {"kind": "regular", "hourly": "21", "starts": "2020-01-01"}
    assert "is already $20.00 from" in office.send("pay", "Set the rate", **again).text
    assert office.term == before
    office.send("pay", "Set the rate", replace="yes", **again)
    assert office.pay() == 147


def test_a_persons_rate_beats_their_classes(office):
    office.send("pay/rules", "Set the rate", whom="veteran", hourly="30")
    assert office.pay() == 210
    office.send(
        "pay/rules", "Set the rate", whom=office.who("Ann"), hourly="10", starts=at(7, 0).date()
    )
    assert amounts(office) == ["105.00", "35.00"]


def test_a_staff_lists_rates_leave_worked_shifts_as_they_were(office):
    staff = "id,name,Hourly rate\nANN,Ann,$24.00\nBOB,Bob,\n"
    preview = office.preview(staff, kind="proctors")
    assert "Ann: $24.00 an hour" in office.words(preview)
    office.confirm(preview)
    assert amounts(office) == ["70.00", "84.00"]
    assert "has all this already" in office.words(office.preview(staff, kind="proctors"))
    faulty = office.preview(staff.replace("$24.00", "-24"), kind="proctors")
    assert "“-24” under Hourly rate is not an hourly rate" in office.words(faulty)


def test_a_timetables_departments_reach_the_cost_even_of_held_exams(office):
    lines = [
        f"{course},{at(day, 9):%Y-%m-%d},9-12,Gym,1,1,{name}"
        for course, day, name in (("A 1", 0, "Law"), ("B 2", 21, "Art"))
    ]
    text = "\n".join(["Course,Date,Time,Building,Room,Proctors,Faculty", *lines])
    office.confirm(office.upload("exams", text))
    assert "Art $70.00 50.0% Law $70.00 50.0% All $140.00" in office.words("pay/cost?by=department")


def test_other_work_is_told_paid_and_in_the_way_of_shifts(office):
    office.mark_sent()
    asked = train(office, 21, start="07:00", end="08:45", place="Hall", page=True)
    assert "Ann is at Training then, but is down for Gym" in asked.text
    office.send(asked, "Yes, do it")
    assert (office.to_tell(), office.pay("Bob")) == ({"Ann", "Bob", "Cy"}, 35)
    assert "Ann is at Training then" in office.words("problems")
    assert office.seat("Bob", "B 2", replacing="Ann").status_code == 409
    assert "07:00 07:00–08:45 Hall Training" in office.words(f"proctors/{office.who('Bob')}")
    assert "07:00–08:45 Hall Training" in pdf_text(
        office.download("letters/pdf", who=office.who("Bob"))
    )
    assert [event["summary"] for event in office.events("Bob").values()] == ["Training, Hall"]
    office.post(f"shifts/{office.exam('B 2').id}/{office.who('Ann')}/lock")
    office.run("repair")
    assert office.staffed()["B 2"] == ""


def test_other_work_has_attendance_and_is_a_record_once_it_has_begun(office):
    train(office, 15)
    office.now = at(16, 8)
    path = f"attendance/{office.term.other_work[0].id}/{{}}/"
    office.post(path.format(office.who("Bob")) + "absent")
    office.send(path.format(office.who("Cy")) + "times", "/times", end="11:00")
    office.post(f"proctors/{office.who('Cy')}/delete")
    assert (office.pay("Ann"), office.pay("Bob"), office.pay("Cy")) == (200, 0, 40)
    office.post(path.format(office.who("Bob")) + "as-planned")
    edit = f"pay/other-work/{office.term.other_work[0].id}"
    office.send(edit, "Save", end="13:00", hourly="10", **{f"person-{office.who('Ann')}": ""})
    assert (office.pay("Ann"), office.pay("Bob"), office.pay("Cy")) == (140, 40, 20)
    office.send(edit, "It was not held")
    assert office.pay() == 140


def test_undoing_other_work_after_it_was_held_leaves_it(office):
    train(office, 15)
    office.now = at(16, 8)
    office.step()
    assert (len(office.term.other_work), office.pay("Bob")) == (1, 60)


def test_a_sum_for_a_closed_period_is_an_adjustment(office):
    office.close()
    typed = {"payee": office.who("Bob"), "amount": "$12.50", "reason": "Taxi"}
    office.send("pay/other-work", "Add the sum", paid_on=at(1, 0).date(), **typed)
    line = next(line for line in office.hr() if line["name"] == "Bob")
    assert [line[key] for key in ("kind", "rate", "amount")] == ["Taxi", "", "12.50"]
    assert line["adjusts_week"] == str(at(0, 0).date())
    office.send("pay/other-work", "/delete")
    assert office.pay("Bob") == 0


def test_a_timesheet_stays_as_it_was_closed_and_its_adjustment_says_what_changed(office):
    office.close()
    office.times("Ann", "A 1", "08:30", "12:45")
    printed = pdf_text(office.download("reports/timesheets/pdf"))
    for words in (
        "Mon 14 Apr Gym 1 Regular 08:30 12:00 3:30",
        "The regular rate 3:30 $20.00 $70.00 Total $70.00 Worked as shown. Signature",
        "Mon 14 Apr, Gym 1: worked 08:30–12:45, paid as 08:30–12:00 0:45 $20.00 $15.00",
    ):
        assert words in printed
    office.close(7)
    office.absent("Ann", "A 1")
    assert "Gym 1: 08:30–12:45 was not worked" in office.words("reports/timesheets")


def test_the_rows_for_hr_have_real_dates_and_numbers(office):
    sheet = load_workbook(io.BytesIO(office.download("reports/timesheets/xlsx"))).active
    header, shift, line, *_ = sheet.values
    shift, line = (dict(zip(header, cells, strict=True)) for cells in (shift, line))
    assert (shift["Date"], shift["Start"], shift["Hours worked"]) == (
        datetime(2087, 4, 14),
        time(8, 30),
        3.5,
    )
    assert (line["Rate"], line["Amount"]) == (20, 70)
    rows = csv.DictReader(
        io.StringIO(office.download("reports/timesheets/csv").decode("utf-8-sig"))
    )
    assert sum(Decimal(cells["Amount"] or 0) for cells in rows) == office.pay()


def test_a_statement_goes_out_with_its_own_persons_mail(office):
    office.seat("Bob", "B 2", replacing="Ann")
    files = ZipFile(io.BytesIO(office.download("letters/zip", statement=at(0, 0).date())))
    for name, has_one in (("Ann ANN", True), ("Bob BOB", False)):
        draft = message_from_bytes(files.read(f"{name}.eml"), policy=policy.default)
        letter = pdf_text(next(draft.iter_attachments()).get_content())
        assert ("Pay statement" in letter and "Total $70.00" in letter) == has_one


def test_a_persons_page_opens_on_their_shifts_hours_and_pay(office):
    words = office.words(f"proctors/{office.who('Ann')}").partition("When they are free")[0]
    assert "Mon 5 May 08:30 09:00–12:00 Gym 1" in words
    assert "So far $70.00 Forecast for the term $140.00" in words
    assert "From Mon 14 Apr 3 h 30 min From Mon 5 May 3 h 30 min" in words


def test_training_before_the_first_rates_day_is_paid_at_that_rate(desk):
    desk.bring([row("A 1", at(21, 9))])
    desk.hire("Ann")
    desk.send("pay", "Set the rate", hourly="20")
    train(desk, 18)
    assert desk.pay() == 60
