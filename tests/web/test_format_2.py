"""A running term as the second release stored it. The figures are those that it showed.

It has time after exams, holiday pay, training, a stated sum, two overruns, a late start, replies,
two closed weeks, and then a merge of Nan into Ann, who were both paid for the training.
"""

import shutil
from decimal import Decimal

import pytest

from proctor_local.store.store import FILE_NAME
from tests.builders import at
from tests.store.fixtures import FOLDER
from tests.web.desk import Desk

CLOSED = """
    Ann 34.40 1.38, Bob 34.40 1.38, Cy 34.40 1.38, Di 34.40 1.38, Nan 34.40 1.38,
    Ann 75.97 3.04, Bob 75.97 3.04, Di 12.50, Nan 64.50 2.58
"""
FORECAST = "Ann -34.40 -1.38, Bob 78.83 3.15, Cy 90.30 3.61, Ann 129.00 5.16, Di 64.50 2.58"


@pytest.fixture
def office(tmp_path):
    shutil.copy(FOLDER / "format-2-running.sqlite3", tmp_path / FILE_NAME)
    desk = Desk(tmp_path, at(8, 9))
    yield desk
    desk.store.close()


def lines_in(text, status):
    people = [person.split() for person in text.split(",")]
    return [(status, name, amount) for name, *amounts in people for amount in amounts]


def test_its_pay_is_the_same_to_the_cent_before_and_after_a_change(office):
    for _ in range(2):
        shown = [(line["status"], line["name"], line["amount"]) for line in office.hr()]
        assert shown == lines_in(CLOSED, "closed") + lines_in(FORECAST, "forecast")
        office.rate(30, starts=at(9, 0).date(), kind="head")
    assert [backup.reason for backup in office.store.backups.all()] == ["before an upgrade"]


def test_its_history_can_be_undone_and_redone(office):
    totals = [office.pay()]
    for _ in range(7):
        office.store.undo("t", office.store.next_undo("t").id)
        totals.append(office.pay())
    shown = "757.85 757.85 793.63 739.97 751.90 751.90 751.90 728.04"
    assert totals == list(map(Decimal, shown.split()))
    for _ in range(7):
        office.step("redo")
    assert office.pay() == totals[0]


def test_the_same_people_are_to_be_told_and_chased(office):
    assert office.to_tell() == {"Cy", "Di"}
    assert "To chase (2)" in office.words("letters")


def test_an_overrun_that_it_copied_to_each_person_can_be_shortened(office):
    office.overrun("C 3", "12:30")
    shown = office.words(f"days/{at(7, 0).date()}/attendance")
    assert "Bob 09:10–12:45" in shown
    assert "Cy 08:30–12:45 Room ran until 12:30" in shown
