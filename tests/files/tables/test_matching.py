"""Which person a row is about, when a spreadsheet has dropped or added leading zeros."""

from dataclasses import replace

import pytest

from proctor_local.files.reading import read_answers, read_proctors
from tests.builders import at, post, proctor, term


def staffed_by(*staff_ids):
    people = (replace(proctor(f"P{n} Lee"), staff_id=each) for n, each in enumerate(staff_ids))
    return term(people, [post("a", at(0, 9))])


def answered_by(known, staff_id):
    data = f"id,{at(0, 9):%Y-%m-%d %H:%M}\n{staff_id},yes\n".encode()
    return [answer.proctor.staff_id for answer in read_answers("a.csv", data, known).accepted()]


@pytest.mark.parametrize(("known", "written"), [("00123", "123"), ("123", "00123"), ("000", "0")])
def test_an_id_matches_with_or_without_its_leading_zeros(known, written):
    assert answered_by(staffed_by(known, "456"), written) == [known]


def test_the_exact_id_wins_where_two_differ_only_in_their_zeros():
    assert answered_by(staffed_by("007", "7"), "7") == ["7"]
    assert answered_by(staffed_by("007", "7"), "007") == ["007"]


def test_a_staff_list_without_the_zeros_updates_the_person_and_adds_nobody():
    known = staffed_by("00123", "00124")
    namesakes = [replace(p, person=replace(p.person, name="Ann Lee")) for p in known.proctors]
    data = b"id,name,class\n124,Ann Lee,veteran\n"
    listed = read_proctors("staff.csv", data, replace(known, proctors=tuple(namesakes))).accepted()
    assert [(each.id, each.proctor_class) for each in listed] == [("P1", "veteran")]
