"""A wrong clock is noticed and put to the user, and no record or backup is lost to it."""

import shutil
from contextlib import closing
from dataclasses import replace
from datetime import timedelta

import pytest

from proctor_local.launcher.housekeeping import Housekeeper
from proctor_local.store import Store
from proctor_local.store.store import FILE_NAME
from tests.builders import at
from tests.store.fixtures import FOLDER
from tests.web.desk import row

HOUR, DAY, YEAR = timedelta(hours=1), timedelta(days=1), timedelta(days=365)
RIGHT = timedelta()


@pytest.fixture
def office(desk):
    """Ann worked A and B as a veteran, and has since been promoted. She has Z to come."""
    exams = [row("A", at(0, 9)), row("B", at(13, 9)), row("Z", at(30, 9))]
    desk.set_up(exams, "Ann:A Ann:B Ann:Z")
    desk.send("pay/rules", "pay/rates", whom="full-time", kind="any", hourly="30", starts="")
    desk.close()
    edit(desk, "Ann", proctor_class="full-time")
    assert desk.pay() == 70 + 70 + 105
    return desk


def edit(desk, name, **typed):
    path = f"proctors/{desk.who(name)}"
    return desk.send(path, path, **typed)


def is_asking(desk):
    return "Is it really" in desk.get("").text


def phone(desk):
    return desk.term.proctor[desk.who("Cy")].person.phone


@pytest.mark.parametrize("restart", [False, True])
@pytest.mark.parametrize("error", [-YEAR, -DAY, 30 * DAY, YEAR])
def test_nothing_is_written_under_a_wrong_clock(office, error, restart):
    stored, lines = office.store.path.read_bytes(), office.hr()
    backup = office.store.backups.make("by hand")
    office.clock_error = error
    if restart:
        office.restart()
    refused = [
        edit(office, "Cy", phone="555 0100"),
        office.step(),
        office.post("/terms/", name="May"),
        office.post("delete"),
        office.post(f"/backups/{backup.path.stem}/restore"),
    ]
    assert {(each.status_code, "Is it really" in each.text) for each in refused} == {(422, True)}
    assert (is_asking(office), office.hr()) == (True, lines)
    office.clock_error = RIGHT
    assert (is_asking(office), office.store.path.read_bytes()) == (False, stored)


def test_the_question_names_both_dates_and_either_answer_saves_what_was_typed(office):
    office.clock_error = -YEAR
    asked = edit(office, "Cy", phone="1", page=True)
    assert "Is it really Sunday 28 April 2086?" in asked.text
    assert "in use on Monday 28 April 2087, at 08:00" in asked.text
    assert office.send(asked, "I have corrected").status_code == 422
    office.clock_error = RIGHT
    office.send(asked, "I have corrected")
    assert phone(office) == "1"
    office.clock_error = 30 * DAY
    assert office.send(asked, "Yes").status_code == 422, "that was a yes to another date"
    office.send(edit(office, "Cy", phone="2"), "Yes")
    assert (phone(office), office.term.as_of) == ("2", at(44, 8))


def test_an_hour_back_is_waited_for(office):
    office.now = at(30, 9, 10)
    edit(office, "Ann", proctor_class="veteran")
    office.clock_error = -HOUR
    office.restart()
    edit(office, "Cy", phone="1")
    office.now += 2 * HOUR
    assert (phone(office), is_asking(office), office.pay()) == ("1", False, 245)


@pytest.mark.parametrize("days", [1, 3, 7])
def test_an_office_that_only_reads_is_never_asked(office, days):
    for _ in range(21 // days):
        office.clock_error += days * DAY
        office.restart()
        assert office.store.clock_doubt() is None


def test_days_that_pass_while_the_app_runs_are_no_leap(office):
    housekeeper = Housekeeper(office.state)
    for _ in range(20):
        office.clock_error += DAY
        housekeeper.tick()
    assert not is_asking(office)


def test_a_leap_over_no_exam_is_not_asked_about_nor_is_its_end_if_nothing_was_changed(office):
    office.now = at(31, 8)
    for office.clock_error in (YEAR, RIGHT):
        assert not is_asking(office)
    assert office.term.as_of == at(31, 8)


@pytest.mark.parametrize("error", [-YEAR, -DAY])
def test_real_records_outlast_a_wrong_yes_to_a_clock_that_is_behind(office, error):
    lines = office.hr()
    office.clock_error = error
    assert office.confirm_clock()
    edit(office, "Cy", phone="1")
    office.clock_error = RIGHT
    office.restart()
    assert office.confirm_clock()
    assert (phone(office), office.hr()) == ("1", lines)


def test_real_records_outlast_a_new_schedule_made_a_year_behind(office):
    lines = office.hr()
    office.clock_error = -YEAR
    office.confirm_clock()
    office.seat("Bob", "B", replacing="Ann")
    assert office.staffed()["B"] == "Bob"
    office.clock_error = RIGHT
    office.confirm_clock()
    assert (office.staffed()["B"], office.hr()) == ("Ann", lines)


def test_records_made_after_a_wrong_yes_to_a_clock_that_is_ahead_go_again(office):
    office.seat("Bob", "Z", replacing="Ann")
    office.clock_error = YEAR
    office.confirm_clock()
    office.post(f"proctors/{office.who('Bob')}/delete")
    assert office.pay("Bob") == 70
    office.clock_error = RIGHT
    assert office.confirm_clock()
    office.now = at(31, 8)
    assert (office.pay("Bob"), office.pay("Ann")) == (0, 140)


def test_a_short_absence_brings_back_no_record_of_a_cancelled_exam(office):
    office.clock_error = 20 * DAY
    office.confirm_clock()
    office.clock_error = RIGHT
    office.confirm_clock()
    office.cancel("Z")
    office.now = at(40, 8)
    assert office.pay() == 140


def test_undo_of_a_step_dated_next_year_leaves_an_exam_held_since(office):
    office.clock_error = YEAR
    office.confirm_clock()
    office.bring([row("N", at(15, 9), room="2")], name="more.csv", others="add")
    office.seat("Bob", "N")
    office.clock_error = RIGHT
    office.confirm_clock()
    office.now = at(16, 8)
    office.step()
    assert office.pay("Bob") == 70


def test_letters_and_closings_keep_their_order_after_a_clock_that_was_ahead(office):
    office.now = at(29, 8)
    office.clock_error = YEAR
    office.confirm_clock()
    office.mark_sent("Ann")
    office.close(7)
    office.clock_error = RIGHT
    office.confirm_clock()
    office.edit("Z", start="10:00")
    backup = office.store.backups.make("by hand")
    office.mark_sent("Ann")
    office.post(f"/backups/{backup.path.stem}/restore")
    assert office.to_tell() == set()
    office.close(28)
    in_order = sorted(office.term.closed_weeks, key=lambda closed: closed.closed_at)
    assert [closed.first for closed in in_order] == [at(day, 0).date() for day in (0, 7, 28)]


@pytest.mark.parametrize("confirmed", [False, True])
@pytest.mark.parametrize("error", [-YEAR, YEAR])
def test_a_wrong_clock_thins_no_backup_and_the_newest_is_the_latest(office, error, confirmed):
    backups = office.store.backups
    for _ in range(14):
        office.now += HOUR
        backups.make("automatic")
    kept = set(backups.all())
    assert len(kept) > 14
    office.clock_error = error
    if confirmed:
        office.confirm_clock()
    made = [backups.make("automatic") for _ in range(2)]
    assert kept <= set(backups.all())
    assert backups.latest_good() == made[-1]
    assert confirmed or made[-1].made_at.date() == office.now.date()
    office.clock_error = RIGHT
    office.confirm_clock()
    assert backups.make("automatic") == backups.latest_good()


def test_thinning_goes_on_once_a_leap_has_stood_for_a_week(office):
    imports = set(office.store.backups.all())
    office.now += YEAR
    for _ in range(12):
        office.store.backups.make("automatic")
        office.now += DAY
    assert len(imports & set(office.store.backups.all())) == 1


def test_the_second_folder_keeps_its_copies_and_the_new_one(office, tmp_path_factory):
    stick = tmp_path_factory.mktemp("stick")
    for day in range(-16, 14):
        (stick / f"Proctor Local copy {at(day, 0).date()}.sqlite3").touch()
    office.clock_error = -YEAR
    office.confirm_clock()
    office.post("/backups/second-folder", folder=str(stick))
    office.store.second_folder.wait(30)
    assert len(list(stick.iterdir())) == 31


def test_a_backup_restored_on_a_pc_with_a_wrong_clock_is_asked_about(office, tmp_path_factory):
    backup = office.store.backups.make("by hand")
    for error in (-YEAR, YEAR):
        folder, wrong = tmp_path_factory.mktemp("new"), office.now + error
        with closing(Store(folder, lambda now=wrong: now, asks_about_clock=True)) as new:
            new.restore(backup.path, "The stick")
            assert (new.clock_doubt().clock, new.now()) == (wrong, office.now)


@pytest.mark.parametrize("version", [1, 2])
def test_an_older_file_is_held_to_the_time_of_its_last_step(tmp_path, version):
    shutil.copy(FOLDER / f"format-{version}.sqlite3", tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        last_step = store.history("t")[0].made_at
    for now in (last_step - DAY, at(30, 0)):
        with closing(Store(tmp_path, lambda now=now: now, asks_about_clock=True)) as store:
            assert store.clock_doubt().trusted == last_step


def test_a_program_with_its_own_clock_is_not_asked_and_loses_nothing(office):
    records, now = office.term.attendance, office.now - YEAR
    with closing(Store(office.folder, lambda: now)) as store:
        changed = store.change("t", "Rename", lambda old: replace(old, name="May"))
        assert changed.as_of == now
        now += YEAR
        assert store.term("t").attendance == records


def test_a_deleted_persons_shift_outlasts_a_wrong_yes_to_a_clock_a_few_days_behind(desk):
    desk.set_up([row("A 1", at(13, 9)), row("Z 9", at(30, 9))])
    desk.seat("Ann", "A 1")
    desk.post(f"proctors/{desk.who('Ann')}/delete")
    for error in (timedelta(days=-3), timedelta()):
        desk.clock_error = error
        assert desk.confirm_clock()
    assert desk.pay("Ann") == 70


def test_records_that_a_clock_far_ahead_made_do_not_return_after_a_long_break(desk):
    desk.set_up([row("A 1", at(20, 9))])
    desk.seat("Ann", "A 1")
    for error in (90 * DAY, RIGHT):
        desk.clock_error = error
        assert desk.confirm_clock()
        edit(desk, "Cy", phone=str(error.days))
    desk.seat("Bob", "A 1", replacing="Ann")
    desk.now += 100 * DAY
    assert (desk.pay("Ann"), desk.pay("Bob")) == (0, 70)
