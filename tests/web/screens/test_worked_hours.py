"""Worked hours are facts. A shift of three hours, with its report time, pays 70."""

import pytest

from tests.builders import at
from tests.web.desk import row

PAST, LATER = row("A 1", at(0, 9)), row("Z 9", at(30, 9), room="9")
PAIR = row("A 1", at(0, 9), seats=2)


def test_an_absence_stays_an_absence_through_repair_and_assign(desk):
    desk.set_up([row("A 1", at(20, 9), seats=2), row("B 2", at(20, 9), room="2")], "", "Ann Bob")
    desk.seat("Ann", "A 1")
    desk.absent("Ann", "A 1")
    for kind in ("repair", "assign"):
        desk.run(kind)
        assert (desk.pay("Ann"), desk.pay("Bob")) == (0, 70)
    assert "Ann is marked absent then" in desk.seat("Ann", "A 1").text


def test_cancelling_one_exam_of_a_shared_room_asks_whether_it_was_held(desk):
    desk.set_up([PAST, row("B 2", at(0, 9), 60), LATER])
    for name in ("Ann", "Bob"):
        desk.seat(name, "A 1")
    desk.close()
    asked = desk.words(f"exams/{desk.exam('A 1').id}/cancel?exam=0")
    assert "Was it held?" in asked
    assert "Ann $70.00 → $30.00 −$40.00" in asked
    desk.cancel("A 1", "It was held", part="0")
    assert (desk.pay(), list(desk.staffed())) == (140, ["B 2", "Z 9"])
    desk.step()
    desk.cancel("A 1", "It was not held", part="0")
    assert desk.pay() == 60


@pytest.fixture
def worked(desk):
    desk.set_up([PAIR, LATER])
    desk.seat("Ann", "A 1")
    return desk


@pytest.mark.parametrize(("answer", "pay"), [("It was held", 70), ("It was not held", 0)])
def test_a_cancelled_exam_is_paid_only_if_it_was_held(worked, answer, pay):
    worked.cancel("A 1", answer)
    assert (worked.pay(), list(worked.staffed())) == (pay, ["Z 9"])


@pytest.mark.parametrize(
    ("day", "answer", "weeks", "sittings"),
    [(21, "It was held", [0], 2), (21, "It was not held", [21], 1), (8, "date was wrong", [7], 1)],
)
def test_moving_an_exam_that_has_begun_asks_whether_it_was_held(
    worked, day, answer, weeks, sittings
):
    before = worked.term
    asked = worked.edit("A 1", day=at(day, 0).date())
    assert worked.term == before
    worked.send(asked, answer)
    assert [line["week_start"] for line in worked.hr()] == [str(at(n, 0).date()) for n in weeks]
    assert (worked.pay(), len(worked.term.posts)) == (70, sittings + 1)


def test_a_head_by_rule_is_put_off_with_the_exam_that_was_not_held(desk):
    desk.set_up([row("A 1", at(15, 9))]).rate(30, kind="head")
    desk.post("rules", role="head", seats=1)
    desk.run("assign")
    desk.now = at(16, 8)
    desk.send(desk.edit("A 1", day=at(22, 0).date()), "It was not held")
    assert {(line["week_start"], line["amount"]) for line in desk.hr()} == {
        (str(at(21, 0).date()), amount) for amount in ("70.00", "105.00")
    }


@pytest.mark.parametrize(("start", "paid"), [("09:30", "08:45–12:50"), ("14:00", "13:45–17:20")])
def test_actual_times_move_only_with_an_exam_that_was_at_quite_another_time(worked, start, paid):
    worked.times("Ann", "A 1", "08:45", "12:00")
    worked.edit("A 1", start=start, minutes=200)
    assert f"Ann {paid}" in worked.words(f"days/{at(0, 0).date()}/attendance")


def test_the_form_shows_the_effect_on_pay_and_a_page_that_has_not_is_asked(worked):
    path = f"exams/{worked.exam('A 1').id}"
    typed = f"day={at(0, 0).date()}&start=09:00&building=Gym&room=1&role=regular&minutes=240"
    assert "Ann $70.00 → $90.00 +$20.00" in worked.words(f"{path}?effect=1&{typed}")
    for asked in (
        worked.edit("A 1", minutes=240, page=True),
        worked.seat("Bob", "A 1", replacing="Ann", page=True),
    ):
        assert "This changes pay for work already done" in asked.text
    assert worked.pay("Ann") == 70
    worked.send(asked, "Yes, do it", page=True)
    assert (worked.pay("Ann"), worked.pay("Bob")) == (0, 70)


def test_an_exam_cancelled_in_advance_is_taken_back_from_a_week_closed_early(desk):
    desk.set_up([row("A 1", at(16, 9)), LATER]).seat("Ann", "A 1")
    desk.times("Ann", "A 1", "08:30", "12:30")
    desk.close(14)
    desk.cancel("A 1")
    desk.now = at(25, 8)
    assert [line["amount"] for line in desk.hr()] == ["80.00", "-80.00"]


@pytest.mark.parametrize("by_hand", [False, True])
def test_someone_deleted_and_added_again_is_the_same_person(desk, by_hand):
    desk.set_up([PAST, LATER]).seat("Ann", "A 1")
    desk.close()
    ann = desk.who("Ann")
    desk.post(f"proctors/{ann}/delete")
    assert "Open seat" not in desk.words(f"days/{at(0, 0).date()}")
    assert desk.seat("Bob", "A 1").status_code == 409
    if by_hand:
        desk.send("proctors/new", "/new", name="Ann")
    else:
        desk.hire("Ann Bob Cy")
    assert (desk.who("Ann"), desk.staffed()["A 1"]) == (ann, "Ann")
    assert [(line["id"], line["amount"]) for line in desk.hr()] == [("ANN", "70.00")]


def test_money_owed_is_on_home_in_this_term_and_the_next_until_it_is_paid(desk):
    desk.set_up([PAST]).seat("Ann", "A 1")
    desk.close()
    assert "This term is finished" in desk.words("")
    desk.times("Ann", "A 1", "08:30", "14:00")
    following = desk.post("next", name="June").location
    for home in ("", following):
        assert "$40.00 is owed to Ann" in desk.words(home)
    assert "finished" not in desk.words("")
    desk.close(7)
    assert "owed" not in desk.words("") + desk.words(following)


@pytest.mark.parametrize(("role", "least"), [("regular", 180), ("head", 0), ("head", 240)])
def test_longer_work_never_pays_less(desk, role, least):
    desk.set_up([row("A 1", at(0, 9), 120), row("B 2", at(0, 12), 200, "2", role=role), LATER])
    desk.rate(30, kind="head")
    for course in ("A 1", "B 2"):
        desk.seat("Ann", course)
    desk.send("settings", "settings/pay", min_paid_minutes=least)
    paid = [desk.pay()]
    for end in ("11:30", "12:00", "13:29", "14:00"):
        desk.times("Ann", "A 1", "08:30", end)
        paid.append(desk.pay())
    assert paid == sorted(paid)


def test_a_shift_that_an_overrun_covers_keeps_its_minimum(desk):
    desk.set_up([PAST, row("B 2", at(0, 12, 30), 60, "2"), LATER])
    for course in ("A 1", "B 2"):
        desk.seat("Ann", course)
    desk.send("settings", "settings/pay", min_paid_minutes=180)
    desk.times("Ann", "A 1", "08:30", "13:30")
    assert desk.pay() == 160


@pytest.mark.parametrize("removed", ["2020-01-01", at(2, 0).date()])
def test_removing_a_rate_reprices_nothing_that_was_closed(desk, removed):
    desk.set_up([PAST, row("B 2", at(3, 9))]).rate(24, at(2, 0).date())
    desk.seat("Bob", "A 1")
    desk.seat("Ann", "B 2")
    desk.close()
    desk.post(f"pay/rates/regular/{removed}/delete")
    assert (desk.pay("Bob"), desk.pay("Ann")) == (70, 84)


def test_an_overrun_into_the_next_shift_keeps_both_and_pays_the_overlap_once(desk):
    desk.set_up([PAST, row("B 2", at(0, 13), room="2"), LATER])
    for course in ("A 1", "B 2"):
        desk.seat("Ann", course)
    desk.edit("A 1", minutes=225)
    assert desk.pay("Ann") == 150
    desk.run("assign")
    assert desk.staffed()["Z 9"]
    assert "No problems" in desk.words("problems")


@pytest.mark.parametrize("kind", ["repair", "assign"])
def test_a_term_staffed_by_hand_that_is_over_is_left_alone(desk, kind):
    desk.set_up([PAIR]).seat("Ann", "A 1")
    desk.run(kind)
    assert desk.pay() == 70


def test_whether_an_old_timetable_is_a_trial_is_asked_once_and_stored(desk):
    desk.set_up([PAIR])
    desk.run("repair")
    assert "Were those exams really held?" in desk.words("assign")
    assert desk.pay() == 0
    desk.run("assign", trial="yes")
    desk.restart()
    assert "really held" not in desk.words("assign")
    assert (desk.pay(), len(desk.to_tell())) == (140, 2)
    desk.post("trial/end")
    desk.post(f"proctors/{next(iter(desk.term.shifts)).proctor_id}/delete")
    assert (desk.pay(), desk.to_tell()) == (140, set())


def test_times_far_from_the_exam_are_queried(desk):
    desk.set_up([row("A 1", at(0, 14)), LATER]).seat("Ann", "A 1")
    asked = desk.times("Ann", "A 1", "01:30", "17:15")
    assert "01:30–17:15 is 15 h 45 min, and far from the planned 14:00–17:00" in asked.text
    assert desk.pay() == 70
    desk.send(asked, "/times", sure=asked.text.partition('name="sure" value="')[2][:16])
    assert desk.pay() == 315


def test_leaving_from_an_earlier_day_asks_about_the_shifts_worked_since(worked):
    worked.post(f"proctors/{worked.who('Ann')}/leave", day=at(0, 0).date())
    panel = worked.get("").text.partition('data-open-panel="')[2].partition('"')[0]
    assert worked.pay() == 70
    worked.send(panel, "mark them absent", page=True)
    assert worked.pay() == 0


def test_merging_rooms_and_changing_rules_leave_the_past_as_it_was(desk):
    desk.set_up([row("A 1", at(15, 9)), row("B 2", at(15, 9), 60, "2")]).rate(30, kind="head")
    desk.post("rules", role="head", seats=1)
    desk.run("assign")
    desk.now = at(16, 8)
    before = desk.hr()
    desk.post("rooms/edit?building=Gym&room=2", building="Gym", room="1")
    desk.send("rooms/", "/delete")
    desk.post("rules", role="float", seats=1)
    assert (desk.hr(), desk.term.open_seats, len(desk.term.posts)) == (before, 0, 2)


def test_undo_asks_before_it_reopens_a_closed_week(worked):
    worked.close()
    asked = worked.step()
    assert "This reopens Mon 14 Apr to Sun 20 Apr" in asked.text
    assert worked.term.closed_weeks
    worked.send(asked, "Undo and reopen")
    assert not worked.term.closed_weeks


def test_restore_asks_before_it_reopens_a_closed_week(worked):
    path = f"/backups/{worked.store.backups.make('by hand').path.stem}/restore"
    worked.close()
    asked = worked.post(path)
    assert "This reopens Mon 14 Apr to Sun 20 Apr in April" in asked.text
    assert worked.term.closed_weeks
    worked.send(asked, "Restore and reopen")
    assert not worked.term.closed_weeks


def test_undo_leaves_what_was_worked_since_the_step(desk):
    desk.set_up([row("A 1", at(15, 9)), LATER], names="Ann")
    desk.run("assign")
    desk.now = at(16, 8)
    asked = desk.step(page=True)
    assert "Exams have been held since then" in asked.text
    desk.send(asked, "Undo")
    assert (desk.staffed(), desk.pay()) == ({"A 1": "Ann", "Z 9": ""}, 70)


def test_a_clock_that_was_far_ahead_for_a_while_fixes_nothing_for_good(desk):
    desk.set_up([LATER]).seat("Ann", "Z 9")
    desk.now = at(900, 8)
    desk.rate(20, "2021-01-01")
    desk.now = at(14, 9)
    desk.cancel("Z 9")
    assert desk.pay() == 0


def test_a_rooms_overrun_outlasts_an_edit_to_one_of_its_exams(desk):
    desk.set_up([PAST, row("B 2", at(0, 9), 60), LATER]).seat("Ann", "A 1")
    desk.edit("A 1", minutes=240)
    path = f"exams/{desk.exam('B 2').id}"
    desk.send(f"{path}?exam=1", path, students=12)
    desk.cancel("B 2", "It was not held", part="1")
    assert desk.pay() == 90


def test_a_recorded_end_outlasts_a_length_changed_and_changed_back(desk):
    desk.set_up([row("A 1", at(0, 14), 120)])
    desk.seat("Ann", "A 1")
    desk.now = at(0, 20)
    desk.times("Ann", "A 1", "13:30", "16:40")
    paid = desk.pay()
    for minutes in (180, 120):
        desk.edit("A 1", minutes=minutes)
    assert desk.pay() == paid


def test_a_new_report_time_spares_someone_who_has_reported(desk):
    desk.set_up([row("A 1", at(0, 9)), row("B 1", at(1, 9))])
    desk.seat("Ann", "A 1")
    desk.seat("Bob", "B 1")
    desk.now = at(0, 8, 50)
    desk.send("settings", "settings/staffing", report_minutes=60)
    assert (desk.pay("Ann"), desk.pay("Bob")) == (70, 80)


def test_a_sick_call_is_no_answer_about_other_times(desk):
    desk.set_up([row("A 1", at(0, 9)), row("B 1", at(1, 9))])
    desk.seat("Ann", "A 1")
    desk.post(f"shifts/{desk.exam('A 1').id}/{desk.who('Ann')}/cant-come", span="shift")
    assert desk.term.proctor[desk.who("Ann")].availability is None
    assert desk.term.eligible_periods[desk.who("Ann")] == [at(1, 9)]
