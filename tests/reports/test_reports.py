"""Each report's figures, read back out of its PDF, against a term worked out by hand."""

import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from pypdf import PdfReader

from proctor_local.domain.edits import staff
from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.posts import Exam, Role, Shift
from proctor_local.domain.settings import Office, Paper
from proctor_local.domain.wording.style import STYLE, DateStyle, Style
from proctor_local.reports import pdf
from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.model import Column, Report, Table
from proctor_local.reports.recruiting import hiring_plan
from proctor_local.reports.spreadsheet import report_xlsx
from proctor_local.solver.hiring import plan_hiring
from tests.builders import RATES, at, pdf_pages, pdf_text, post, proctor, term, with_settings

PEOPLE = [
    proctor(
        "Ann Lee", "veteran", head=True, carpool="Red", phone="555-1", address="2 Elm St\nTown"
    ),
    proctor("Bob Ray", carpool="Red"),
    proctor("Cy Poe", "rookie"),
]
POSTS = [
    post("a", at(0, 9), room="North", seats=2, exams=(Exam("MATH 1", 180, 70),)),
    post("h", at(0, 14), room="", role=Role.HEAD),
    post("e", at(0, 19), 120, "Arts", "12"),
]
BEFORE = term(
    PEOPLE, POSTS, "Ann:a Ann:h Ann:e", rates=RATES, office=Office("Exams", phone="555-9")
)
# Bob joins Ann in the morning, and Cy takes her evening.
AFTER = BEFORE.with_shifts(
    {*BEFORE.shifts - {Shift("Ann", "e")}, Shift("Bob", "a"), Shift("Cy", "e")}
)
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


def printed(key, staffed):
    return pdf_text(pdf.report_pdf(staffed, REPORTS[key].title, REPORTS[key].report(staffed)).data)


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


def test_a_long_table_repeats_its_header_and_loses_no_row_across_pieces(monkeypatch):
    monkeypatch.setattr(pdf, "CELLS_PER_PIECE", 100)
    rows = [(f"row-{number}-",) for number in range(300)]
    pages = pdf_pages(
        pdf.report_pdf(BEFORE, "Long", Report([Table("All", [Column("Which")], rows)], "")).data
    )
    assert all(
        "Which" in page and f"Page {n} of {len(pages)}" in page for n, page in enumerate(pages, 1)
    )
    assert all(" ".join(pages).count(row) == 1 for (row,) in rows)


def test_a_wide_grid_is_tiled_with_its_names_repeated():
    posts = [post(f"p{day}", at(day, 9)) for day in range(30)]
    text = printed("by-class", term(PEOPLE[2:], posts, " ".join(f"Cy:{p.id}" for p in posts)))
    assert (text.count("Cy Poe GYM"), text.count("GYM") - 1) == (3, 30)


def test_a_letter_has_the_address_behind_the_window_and_every_shift():
    positions = {}
    made = pdf.letters_pdf(BEFORE, letters(BEFORE)[:1]).data
    PdfReader(io.BytesIO(made)).pages[0].extract_text(
        visitor_text=lambda text, m, t, *_: positions.setdefault(
            text.strip(), (m[4] + t[4], 792 - m[5] - t[5])
        )
    )
    left, down = positions["Ann Lee"]
    assert 63 < left < 90
    assert 150 < down < 175
    for words in (
        "2 Elm St Town",
        "Phone 555-9",
        "Mon 14 Apr 13:30 14:00–17:00 Gym Head",
        "9 h 30 min",
    ):
        assert words in pdf_text(made)


def test_each_letter_starts_on_a_new_sheet_also_when_printed_on_both_sides():
    pages = pdf_pages(pdf.letters_pdf(AFTER, letters(AFTER), two_sided=True).data)
    assert [page.partition("Dear ")[2][:3] for page in pages] == ["Ann", "", "Bob", "", "Cy ", ""]
    assert all("Page 1 of 1" in page for page in pages[::2])


def test_a_second_letter_marks_the_changes():
    told = replace(AFTER, sent=mark_as_sent(BEFORE, letters(BEFORE), at(-7, 9)).sent)
    text = pdf_text(pdf.letters_pdf(told, letters(told)[:1]).data)
    assert (
        "since our letter of Monday 7 April 2087 Cancelled: Mon 14 Apr, 19:00–21:00, Arts 12"
        in text
    )


def test_paper_and_styles_follow_the_settings():
    styled = with_settings(BEFORE, paper=Paper.A4)
    STYLE.set(Style(DateStyle.MONTH_FIRST, twelve_hour=True, currency="CHF"))
    made = pdf.letters_pdf(styled, letters(styled)[:1]).data
    assert round(PdfReader(io.BytesIO(made)).pages[0].mediabox.width) == 595
    assert "Mon Apr 14 1:30 pm 2:00 pm–5:00 pm" in pdf_text(made)
    assert "CHF 178.45" in printed("payroll", styled)


def renamed(name):
    return staff.with_proctors(
        BEFORE, [replace(PEOPLE[0], person=replace(PEOPLE[0].person, name=name))]
    )


@pytest.mark.parametrize(
    ("name", "seen"),
    [
        *(
            (name, name)
            for name in ("Łucja Nguyễn", "Ελένη Иванова", "王小明", '<img src="x"> &amp; {{ 1 }}')
        ),
        ("عبد الله", "\N{ARABIC LETTER HEH FINAL FORM}"),
    ],
)
def test_names_print_as_they_are_in_embedded_fonts(name, seen):
    staffed = renamed(name)
    made = pdf.letters_pdf(staffed, [n for n in letters(staffed) if n.notices])
    assert seen in pdf_text(made.data)
    assert not made.warning
    fonts = PdfReader(io.BytesIO(made.data)).pages[0]["/Resources"]["/Font"].values()
    assert all("/FontFile2" in font.get_object()["/FontDescriptor"] for font in fonts)


def test_a_character_that_no_font_has_gives_a_warning():
    staffed = renamed("Ann அ")
    made = pdf.report_pdf(staffed, "Pay", REPORTS["payroll"].report(staffed))
    assert "“அ”" in made.warning
    assert "Ann \N{REPLACEMENT CHARACTER}" in pdf_text(made.data)


@pytest.mark.parametrize("key", REPORTS)
def test_a_spreadsheet_holds_no_formula(key):
    staffed = renamed("=1+1")
    book = load_workbook(io.BytesIO(report_xlsx(key, REPORTS[key].report(staffed))))
    assert {cell.data_type for sheet in book for row in sheet.rows for cell in row} <= {*"snd"}


def test_a_spreadsheets_figures_are_numbers():
    sheet = load_workbook(
        io.BytesIO(report_xlsx("Pay", REPORTS["payroll"].report(renamed("=A1"))))
    ).active
    assert [cell.value for cell in sheet[2]] == ["=A1", "ANN", "Regular", 2, 6, 17.2, 103.2, None]


def test_a_room_with_nobody_counts_a_zero_and_keeps_its_row_in_a_tile():
    posts = [post(f"p{day}", at(day, 9), room=str(day // 12)) for day in range(13)]
    tiles = REPORTS["scheduled"].report(term([], posts)).tables[0].tiles()
    assert [tile.rows for tile in tiles] == [[["Gym 0", *[0] * 12]], [["Gym 1", 0]]]


def test_a_building_that_is_one_room_keeps_its_number_in_its_code():
    posts = [post(name, at(0, 9), building=f"Arts {name}", room="") for name in ("101", "102")]
    report = REPORTS["by-class"].report(term([proctor("Ann")], posts, "Ann:101"))
    assert report.notes[0] == "Buildings: AR101 = Arts 101; AR102 = Arts 102."
