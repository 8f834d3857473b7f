"""A staff list is read in the office's own words, and matched with the people already known."""

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.files.reading import read_proctors
from proctor_local.files.report import Choices
from tests.files.samples import EMPTY, TERM


def read_people(text, into=EMPTY, **answers):
    return read_proctors("staff", text.encode(), into, Choices(answers)).accepted()


@pytest.mark.parametrize(
    "text",
    [
        'Name,Level\n"Ray, Bob",Senior',
        "Surname;First name;Class\nRay;Bob;veteran",
        "Bob Ray,b@example.org,veteran",
    ],
)
def test_names_and_classes_in_the_offices_own_forms(text):
    assert [(p.name, p.proctor_class) for p in read_people(text)] == [("Bob Ray", "veteran")]


def test_an_unknown_class_word_is_asked_about():
    with pytest.raises(RefusalError, match="Which class is “Band C”"):
        read_people("Name,Class\nBob Ray,Band C")
    assert (
        read_people("Name,Class\nBob Ray,Band C", **{"class:band c": "rookie"})[0].proctor_class
        == "rookie"
    )


def test_repeats_merge_while_namesakes_stay_two_and_zeros_stay():
    text = "Id,Name,Phone\n007,Jo Li,\n008,Jo Li,555-2\n007,Jo Li,555-1"
    assert [(p.staff_id, p.person.phone) for p in read_people(text)] == [
        ("007", "555-1"),
        ("008", "555-2"),
    ]


def test_someone_known_keeps_what_the_file_has_no_column_for():
    (bob,) = read_people("Name,Carpool\nBOB RAY,Car 2", TERM)
    assert (bob.id, bob.name, bob.person.phone, bob.carpool) == (
        "Bob",
        "Bob Ray",
        "555-0101",
        "Car 2",
    )


def test_an_offices_own_headers_are_known_and_the_unused_ones_named():
    text = "Emp #,Name,Special needs trained,Shoe size\n0042,Bob Ray,Y,9"
    reading = read_proctors("staff", text.encode(), EMPTY)
    assert [(p.staff_id, p.sae) for p in reading.accepted()] == [("0042", True)]
    assert "Not used: Shoe size, which holds “9”." in reading.report.notes


def test_both_spanish_surnames_are_kept():
    found = read_people("Nombre;Primer apellido;Segundo apellido\nJosé;García;Núñez")
    assert [each.name for each in found] == ["José García Núñez"]


@pytest.mark.parametrize(("answers", "phone"), [({}, "555-0101"), ({"blanks": "clear"}, "")])
def test_a_blank_cell_clears_a_phone_number_only_when_asked(answers, phone):
    assert (
        read_people("Name,Phone,Class\nBob Ray,,rookie", TERM, **answers)[0].person.phone == phone
    )


def test_a_name_alone_does_not_show_that_someone_is_from_another_term():
    bob = TERM.proctor["Bob"]

    def read(**answers):
        return read_proctors("staff", b"Name\nBob Ray", EMPTY, Choices(answers), elsewhere=[bob])

    assert [question.key for question in read().report.unanswered] == ["returning"]
    assert [p.person.phone for p in read(returning="yes").accepted()] == ["555-0101"]
    assert [p.person.phone for p in read(returning="no").accepted()] == [""]


def test_a_column_of_yes_and_no_may_be_a_qualification():
    text = "Name,OSD trained\nAnn Lee,yes\nBob Ray,no"
    assert [p.sae for p in read_people(text)] == [False, False]
    assert [p.sae for p in read_people(text, **{"part:osd trained": "sae"})] == [True, False]
