"""A running term as the first release stored it. The figures are those that it showed."""

import shutil
from decimal import Decimal

import pytest

from proctor_local.store.store import FILE_NAME
from tests.builders import at
from tests.store.fixtures import FOLDER
from tests.web.desk import Desk, row


@pytest.fixture
def office(tmp_path):
    shutil.copy(FOLDER / "format-1-running.sqlite3", tmp_path / FILE_NAME)
    desk = Desk(tmp_path, at(8, 9))
    yield desk
    desk.store.close()


def test_its_pay_is_the_same_to_the_cent_before_and_after_a_change(office):
    for _ in range(2):
        assert [(line["status"], line["name"], line["amount"]) for line in office.hr()] == [
            *(("closed", "Ann", "72.58"), ("closed", "Bob", "62.17"), ("closed", "Cy", "62.17")),
            *(("forecast", "Ann", "62.17"), ("forecast", "Bob", "95.50")),
        ]
        office.rate(30, kind="head")
    assert [backup.reason for backup in office.store.backups.all()] == ["before an upgrade"]


def test_its_history_can_be_undone_and_redone(office):
    office.rate(30, kind="head")
    office.step()
    totals = [office.pay()]
    for _ in range(6):
        office.store.undo("t", office.store.next_undo("t").id)
        totals.append(office.pay())
    shown = "354.59 292.42 292.42 354.59 354.59 344.18 344.18"
    assert totals == list(map(Decimal, shown.split()))
    for _ in range(6):
        office.step("redo")
    assert office.pay() == totals[0]


def test_its_letters_and_cancelled_shifts_are_remembered(office):
    assert office.to_tell() == {"Ann"}
    assert [event["status"] for event in office.events("Ann").values()].count("CANCELLED") == 1


def test_its_files_are_told_apart_and_its_changes_by_hand_kept(office):
    main = [row("A 1", at(0, 9), seats=2), row("B 2", at(1, 9)), row("C 3", at(18, 9))]
    office.bring([*main, row("D 4", at(19, 9)), row("E 5", at(21, 9))])
    assert list(office.staffed()) == ["A 1", "B 2", "C 3", "X 1", "E 5"]
    assert (office.exam("C 3").room, office.exam("E 5").start) == ("7", at(21, 9))


def test_an_import_that_is_undone_can_be_made_again(office):
    while step := office.store.next_undo("t"):
        office.store.undo("t", step.id)
    office.bring([row("C 3", at(18, 9)), row("D 4", at(19, 9))], others="add")
    assert list(office.staffed()) == ["A 1", "B 2", "C 3", "D 4"]
