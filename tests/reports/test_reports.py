"""Each report's figures, read back out of its PDF, against a term worked out by hand."""

from dataclasses import replace

import pytest

from proctor_local.reports import pdf
from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.recruiting import hiring_plan
from proctor_local.solver.hiring import plan_hiring
from tests.builders import at, pdf_text, post, proctor, term
from tests.reports.example import AFTER, BEFORE, PEOPLE, POSTS, printed

FIGURES = {
    "individual": (
        "Ann Lee (ANN) Total: 3 shifts, 9 h 30 min from report time to end. "
        "Carpool: Red, with Bob Ray.",
        "Cy Poe (CY) Total: 1 shift, 2 h 30 min",
    ),
    "payroll": (
        "Ann Lee ANN Regular 2 6:00 $17.20 $103.20 Ann Lee ANN Head 1 3:30 "
        "$21.50 $75.25 $178.45 All 3 9:30 $178.45",
        "Bob Ray BOB Regular 1 3:30 $17.20 $60.20 $60.20 Cy Poe CY Regular 1 "
        "2:30 $17.20 $43.00 $43.00 All 4 13:00 $238.65",
    ),
    "by-class": (
        "Veteran 1 3 1.2 2 9:30 1 1 0 1 Experienced 1 0 1.0 2 0:00 0 0 0 0",
        "Veteran 1 2 1.6 2 7:00 0 0 0 0 Experienced 1 1 1.3 2 3:30 0 0 0 0 "
        "Rookie 1 1 1.1 2 2:30 0 1 0 0",
    ),
    "building-period": (
        "North Regular 12:00 MATH 1 70 Ann Lee (555-1) [1 seat open]",
        "North Regular 12:00 MATH 1 70 Ann Lee (555-1) Bob Ray",
    ),
    "building-day": (
        "19:00–21:00 12 Regular Ann Lee",
        "09:00–12:00 North Regular Ann Lee, Bob Ray 14:00–17:00 Head Ann Lee",
    ),
    "sign-in": ("Signature Ann Lee 12, Regular", "Signature Cy Poe 12, Regular"),
    "scheduled": (
        "Arts 12 1 Gym (head) 1 Gym North 1 All rooms 1 1 1",
        "Gym North 2 All rooms 2 1 1",
    ),
    "mismatches": ("Mon 14 Apr, 09:00 Gym North Regular 2 1 1 All 2 1 1 0", "This report is empty"),
    "carpools": (
        "Red Mon 14 Apr, 09:00 Ann Lee Bob Ray",
        "Not working Red Mon 14 Apr, 14:00 Ann Lee Bob Ray Page",
    ),
    "three-shifts": (
        "Ann Lee Veteran Monday 14 April 2087 09:00–12:00 Gym North 14:00–17:00 "
        "Gym 19:00–21:00 Arts 12",
        "No part-timer has three shifts",
    ),
}


@pytest.mark.parametrize("key", FIGURES)
def test_a_reports_figures_before_and_after_an_edit(key):
    before, after = printed(key, BEFORE), printed(key, AFTER)
    assert FIGURES[key][0] in before
    assert FIGURES[key][1] in after
    assert FIGURES[key][0] not in after
    assert all(words in after for words in (REPORTS[key].title, "April", "Printed", "Page 1 of"))


def test_the_reports_that_follow_the_timetable_before_and_after_an_edit():
    more = replace(BEFORE, posts=(*POSTS, post("x", at(1, 9), 60, room="North", seats=4)))
    assert "Arts 12 1 Gym (head) 1 Gym North 2 All rooms 2 1 1 " in printed("needed", BEFORE)
    assert "Gym North 2 4 All rooms 2 1 1 4" in printed("needed", more)
    assert "Monday 14 April 2087 ☐ 09:00–12:00 ☐ 14:00–17:00 ☐ 19:00–21:00" in printed(
        "availability-form", BEFORE
    )
    assert "Tuesday 15 April 2087 ☐ 09:00–10:00" in printed("availability-form", more)
    plans = [
        pdf_text(pdf.report_pdf(t, "Plan", hiring_plan(t, plan_hiring(t), frozenset())).data)
        for t in (replace(BEFORE, proctors=(*PEOPLE, proctor("Di", head=True))), more)
    ]
    assert "Nobody needs to be hired" in plans[0]
    assert "Rookie 1 1 Tue 15 Apr, 09:00–10:00" in plans[1]


@pytest.mark.parametrize("key", REPORTS)
def test_an_empty_report_says_so(key):
    assert "This report is empty" in printed(key, term([], []))


def test_a_room_with_nobody_counts_a_zero_and_keeps_its_row_in_a_tile():
    posts = [post(f"p{day}", at(day, 9), room=str(day // 12)) for day in range(13)]
    tiles = REPORTS["scheduled"].report(term([], posts)).tables[0].tiles()
    assert [tile.rows for tile in tiles] == [[["Gym 0", *[0] * 12]], [["Gym 1", 0]]]


def test_a_building_that_is_one_room_keeps_its_number_in_its_code():
    posts = [post(name, at(0, 9), building=f"Arts {name}", room="") for name in ("101", "102")]
    report = REPORTS["by-class"].report(term([proctor("Ann")], posts, "Ann:101"))
    assert report.notes[0] == "Buildings: AR101 = Arts 101; AR102 = Arts 102."
