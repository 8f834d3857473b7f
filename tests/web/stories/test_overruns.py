"""An overrun is a fact about a room, and a late start or an early end is one about a person.

A minute pays 1, so a shift of three hours with its report time pays 210.
"""

import pytest

from tests.builders import at
from tests.web.desk import row

LATER = row("Z 9", at(30, 9), room="9")
ATTENDANCE = f"days/{at(0, 0).date()}/attendance"


@pytest.fixture
def worked(desk):
    rows = [row("A 1", at(0, 9), seats=2), row("B 2", at(0, 9), room="2"), LATER]
    desk.set_up(rows, names="Ann Bob Cy Di", hourly=60)
    for name, course in (("Ann", "A 1"), ("Bob", "A 1"), ("Di", "B 2")):
        desk.seat(name, course)
    return desk


def pay(desk, names="Ann Bob"):
    return [desk.pay(name) for name in names.split()]


def test_an_overrun_can_be_shortened_and_taken_back(worked):
    for until, minutes in (("13:30", 300), ("12:30", 240), ("12:00", 210)):
        worked.overrun("A 1", until)
        assert pay(worked, "Ann Bob Di") == [minutes, minutes, 210]
    assert not worked.term.overruns


def test_the_form_and_the_pages_show_the_overrun(worked):
    worked.overrun("A 1", "12:45")
    assert 'value="12:45"' in worked.get(f"exams/{worked.exam('A 1').id}/overran").text
    assert "Ann 08:30–12:45 Room ran until 12:45" in worked.words(ATTENDANCE)
    assert "Worked 08:30–12:45" in worked.words(f"proctors/{worked.who('Ann')}")


def test_a_stand_in_gets_the_overrun_and_someone_moved_away_loses_it(worked):
    worked.overrun("A 1", "12:45")
    worked.seat("Cy", "A 1", replacing="Bob")
    assert pay(worked, "Ann Bob Cy") == [255, 0, 255]
    worked.seat("Di", "A 1", replacing="Ann", leaving=worked.exam("B 2").id, swap="yes")
    assert pay(worked, "Ann Di") == [210, 255]


def test_time_after_an_exam_follows_the_rooms_real_end(worked):
    worked.overrun("A 1", "12:10")
    worked.pay_rule("time-after", minutes=30)
    assert pay(worked, "Ann Di") == [250, 240]


@pytest.mark.parametrize("late_start_first", [True, False])
def test_a_late_start_leaves_the_end_to_the_room_and_the_rules(worked, late_start_first):
    if late_start_first:
        worked.times("Ann", "A 1", "09:00", "12:00")
    worked.overrun("A 1", "13:00")
    if not late_start_first:
        worked.times("Ann", "A 1", "09:00", "13:00")
    worked.overrun("A 1", "12:20")
    assert pay(worked) == [200, 230]
    worked.pay_rule("time-after", minutes=15)
    assert pay(worked) == [215, 245]


def test_an_early_end_stays_and_is_named(worked):
    worked.times("Ann", "A 1", "08:30", "11:00")
    panel = worked.words(f"exams/{worked.exam('A 1').id}/overran")
    assert "This is for Bob, and" in panel
    assert "The end that you entered for Ann (11:00) stays." in panel
    worked.overrun("A 1", "13:00")
    worked.pay_rule("time-after", minutes=15)
    assert pay(worked) == [150, 285]


def test_leaving_at_the_planned_end_of_a_room_that_ran_over_is_kept(worked):
    worked.overrun("A 1", "13:00")
    worked.times("Ann", "A 1", "08:30", "12:00")
    for until in ("12:00", "12:30"):
        worked.overrun("A 1", until)
    assert pay(worked) == [210, 240]


def test_an_early_end_leaves_the_start_to_the_report_time(desk):
    desk.set_up([row("A 1", at(20, 9))], hourly=60)
    desk.seat("Ann", "A 1")
    desk.times("Ann", "A 1", "08:30", "11:00")
    desk.send("settings", "settings/staffing", report_minutes=45)
    assert desk.pay() == 165


def test_an_overrun_outlasts_its_exam_but_not_a_sitting_that_was_not_held(worked):
    worked.overrun("A 1", "12:45")
    worked.cancel("A 1", "It was held")
    assert pay(worked) == [255, 255]
    typed = {"day": at(0, 0).date(), "building": "Gym", "room": "1", "seats": 2, "course": "A 1"}
    worked.send("exams/new", "/new", **typed)
    assert pay(worked) == [255, 255]
    worked.edit("A 1", day=at(20, 0).date(), held="no")
    worked.edit("A 1", day=at(0, 0).date())
    assert pay(worked) == [210, 210]


def test_merging_a_room_that_ran_over_with_one_that_did_not_changes_no_pay(worked):
    worked.overrun("A 1", "12:45")
    worked.post("rooms/edit?building=Gym&room=1", building="Gym", room="2")
    assert list(worked.staffed()) == ["B 2+A 1", "Z 9"]
    assert pay(worked, "Ann Bob Di") == [255, 255, 210]


def test_a_small_correction_of_the_start_leaves_stated_times_as_they_were_said(worked):
    worked.overrun("A 1", "12:45")
    worked.times("Ann", "A 1", "09:20", "12:45")
    worked.edit("A 1", start="09:15")
    assert "Ann 09:20–12:45" in worked.words(ATTENDANCE)
    assert "Bob 08:45–12:45" in worked.words(ATTENDANCE)


def test_a_post_that_is_added_to_the_room_later_gets_its_overrun(worked):
    worked.overrun("A 1", "12:45")
    typed = {"day": at(0, 0).date(), "building": "Gym", "room": "1", "role": "float"}
    worked.send("exams/new", "/new", course="F 1", **typed)
    worked.seat("Cy", "F 1")
    assert worked.pay("Cy") == 255


def test_an_overrun_moves_with_a_corrected_date(worked):
    worked.overrun("A 1", "12:45")
    worked.edit("A 1", day=at(1, 0).date(), held="no")
    assert "Room ran until 12:45" in worked.words(f"days/{at(1, 0).date()}/attendance")
    assert pay(worked) == [255, 255]


def test_an_overrun_in_a_closed_week_is_an_adjustment_until_it_is_taken_back(worked):
    worked.close()
    worked.overrun("A 1", "12:45")
    assert [line["amount"] for line in worked.hr() if line["adjusts_week"]] == ["45.00", "45.00"]
    worked.overrun("A 1", "12:00")
    assert not any(line["adjusts_week"] for line in worked.hr())
