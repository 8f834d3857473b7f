"""Pages, letters and fonts."""

import io
from dataclasses import replace

import pytest
from pypdf import PdfReader

from proctor_local.domain.letters.content import letters
from proctor_local.domain.letters.sending import mark_as_sent
from proctor_local.domain.settings import Paper
from proctor_local.domain.wording.style import STYLE, DateStyle, Style
from proctor_local.reports import pdf
from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.model import Column, Report, Table
from tests.builders import at, pdf_pages, pdf_text, post, term, with_settings
from tests.reports.example import AFTER, BEFORE, PEOPLE, printed, renamed


def text_positions(data):
    """Where each text first stands on page 1 of a letter-size PDF, in points from the top left."""
    positions = {}

    def note_position(text, page_matrix, text_matrix, *_):
        *_, page_x, page_y = page_matrix
        *_, text_x, text_y = text_matrix
        positions.setdefault(text.strip(), (page_x + text_x, 792 - page_y - text_y))

    PdfReader(io.BytesIO(data)).pages[0].extract_text(visitor_text=note_position)
    return positions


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
    made = pdf.letters_pdf(BEFORE, letters(BEFORE)[:1]).data
    left, down = text_positions(made)["Ann Lee"]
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


def test_a_long_table_is_signed_once():
    table = Table("Long", [Column("Row")], [[number] for number in range(260)], signatures=["Sign"])
    printed = pdf_text(pdf.report_pdf(term([], []), "Title", Report([table], "")).data)
    assert printed.count("Sign") == 1
