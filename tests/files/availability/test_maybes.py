"""A "maybe" or an "if needed" in a file counts as the user says, in every layout."""

import pytest

from proctor_local.domain.edits.staff import without_proctors
from proctor_local.files.availability.answers import with_answers
from proctor_local.files.export.clean import as_csv
from proctor_local.files.export.convert import clean_table
from proctor_local.files.folder import read_folder, term_files
from proctor_local.files.reading import Kind, read_answers
from proctor_local.files.report import Choices
from tests.builders import answers_at
from tests.files.samples import PERIODS, TERM

CLEAN = (
    "id,name," + ",".join(f"{period:%Y-%m-%d %H:%M}" for period in PERIODS) + "\n"
    "BOB,Bob Ray,yes,if needed,no,if needed,if needed,yes\n"
)


def read(text, **answers):
    return read_answers("free", text.encode(), TERM, Choices(answers))


def imported(text, term=TERM, **answers):
    return with_answers(term, read(text, **answers).accepted(), others_are_free=False)


def bobs_answers(term):
    return answers_at(term.proctor["Bob"], PERIODS)


def test_a_folder_with_if_needed_is_read_unasked_and_written_back_unchanged(tmp_path):
    for name, data in term_files(TERM).items():
        (tmp_path / name).write_bytes(data)
    (tmp_path / "availability.csv").write_text(CLEAN)
    notes = []
    term = read_folder(tmp_path, tell=notes.append)
    assert answers_at(term.by_name[0], PERIODS) == "x?-??x"
    assert not [note for note in notes if "needed" in note]
    assert (
        term_files(without_proctors(term, {term.by_name[1].id}))["availability.csv"].decode()
        == CLEAN
    )


def test_the_read_command_prints_what_the_file_says_and_not_what_was_known():
    def printed(text, term):
        table, _ = clean_table(Kind.AVAILABILITY, "free", text.encode(), term, Choices())
        return as_csv(table).decode()

    assert printed(CLEAN, TERM) == CLEAN
    plain = CLEAN.replace("if needed", "yes")
    assert printed(plain, imported(CLEAN)) == plain


LAYOUTS = [
    "Name,14 Apr 2087 AM,14 Apr 2087 PM,14 Apr 2087 EVE\nBob Ray,yes,Maybe,no",
    "Day,Time,Bob Ray\n2087-04-14,9:00,yes\n,14:00,?\n,19:00,no",
    "Name,Date,Morning,Afternoon,Evening\nBob Ray,2087-04-14,x,If need be,",
    "Name,Date,From,Until,Available\nBob Ray,2087-04-14,8:00,13:00,yes\n"
    "Bob Ray,2087-04-14,13:00,18:00,maybe",
    "Name,Date,Session,Available\nBob Ray,2087-04-14,AM,yes\nBob Ray,2087-04-14,PM,maybe",
]


@pytest.mark.parametrize("text", LAYOUTS)
@pytest.mark.parametrize(("option", "mark"), [("if-needed", "?"), ("yes", "x"), ("no", "-")])
def test_a_maybe_counts_as_the_user_says(text, option, mark):
    assert [question.key for question in read(text).report.unanswered] == ["maybe"]
    assert bobs_answers(imported(text, maybe=option)) == f"x{mark}----"


@pytest.mark.parametrize(("option", "mark"), [("if-needed", "?"), ("yes", "x"), ("no", "-")])
def test_a_maybe_counts_as_the_user_says_in_a_file_of_absences(option, mark):
    term = imported(LAYOUTS[0], marks="not-free", maybe=option)
    assert bobs_answers(term)[:3] == f"-{mark}x"


def test_a_column_of_nothing_but_maybes_is_a_column_of_answers():
    text = "Name,Date,Available\nBob Ray,2087-04-14,if needed\nBob Ray,2087-04-15,Only if needed"
    assert bobs_answers(imported(text)) == "??????"
    assert bobs_answers(imported(text.replace("Available", "Answer"))) == "??????"


def test_if_needed_can_still_be_read_as_a_yes_or_a_no():
    assert bobs_answers(imported(CLEAN, maybe="yes")) == "xx-xxx"
    assert bobs_answers(imported(CLEAN, maybe="no")) == "x----x"


def test_the_question_names_every_word_that_it_decides():
    (question,) = read(CLEAN.replace("yes", "Maybe")).report.unanswered
    assert question.text == "Some answers are “Maybe” and “if needed”. How do they all count?"


def test_a_later_file_replaces_if_needed_on_its_own_days_only():
    later = imported("Name,2087-04-14\nBob Ray,yes", imported(CLEAN))
    assert bobs_answers(later) == "xxx??x"


@pytest.mark.parametrize("cell", ["Morning if needed", "Morning; maybe afternoon"])
def test_a_maybe_among_times_is_a_fault_and_not_a_plain_yes(cell):
    (fault,) = read(f"Name,2087-04-14\nBob Ray,{cell}").report.faults
    assert "mixes a “maybe” or an “if needed” with other words" in fault.cause


def test_a_polls_yes_if_need_be_is_a_maybe():
    text = 'Name,2087-04-14\nBob Ray,"Yes, if need be"'
    assert bobs_answers(imported(text, maybe="if-needed")) == "???---"
