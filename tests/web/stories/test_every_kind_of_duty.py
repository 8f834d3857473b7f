"""Each action that concerns work deals with shifts, special arrangements and other work alike.

A minute pays 1, so a shift of three hours with its report time pays 210.
"""

from datetime import timedelta

import pytest

from tests.builders import at
from tests.web.desk import row

LATER = row("Z 9", at(30, 9), room="9")
DAY = at(21, 0).date()


@pytest.fixture
def office(desk):
    """Ann and Bob have a briefing and an exam on day 21. Everyone has training on day 23."""
    desk.set_up([row("A 1", at(21, 9), seats=2), LATER], hourly=60)
    desk.seat("Ann", "A 1")
    desk.seat("Bob", "A 1")
    desk.add_work("Briefing", at(21, 8), 30, "Ann Bob")
    desk.add_work("Training", at(23, 9), 60)
    return desk


def test_a_leaver_comes_off_later_other_work_and_the_preview_says_so(office):
    path = f"proctors/{office.who('Ann')}/leave"
    day = at(22, 0).date()
    assert "They give up Training on Wed 7 May, 09:00." in office.words(f"{path}?effect&day={day}")
    office.post(path, day=day)
    assert (office.pay("Ann"), office.pay("Bob")) == (240, 300)


def test_leaving_from_an_earlier_day_asks_about_the_other_work_since(office):
    office.now = at(21, 8, 40)
    office.post(f"proctors/{office.who('Ann')}/leave", day=at(20, 0).date())
    asked = office.next_panel()
    assert "Briefing on" in asked.text
    office.send(asked, "No, mark them absent")
    assert office.pay("Ann") == 0


def test_nobody_moves_with_a_duty_to_a_day_after_they_leave(office):
    office.post(f"proctors/{office.who('Ann')}/leave", day=at(22, 0).date())
    path = f"days/{DAY}/move"
    preview = office.words(f"{path}?effect&which=day&to={at(24, 0).date()}")
    assert "2 shifts are lost Ann Gym 1 on Mon 5 May, 09:00 Ann Briefing" in preview
    office.send(path, "/move", which="day", to=at(24, 0).date())
    assert (office.pay("Ann"), office.pay("Bob")) == (0, 300)


def test_other_work_for_everyone_leaves_out_those_who_are_away(office):
    office.call_off("Ann", "A 1", "term")
    office.post(f"proctors/{office.who('Bob')}/leave", day=at(24, 0).date())
    office.add_work("Marking", at(25, 9), 60)
    assert "Left out, as they can't come then: Ann." in office.words("pay/other-work")
    assert office.term.other_work[-1].people == (office.who("Cy"),)
    assert "Bob has left by then." in office.add_work("Filing", at(25, 14), 60, "Bob").text
    asked = office.add_work("Filing", at(25, 14), 60, "Ann", page=True)
    assert "Ann can&#39;t come then" in asked.text


@pytest.mark.parametrize(("span", "pay"), [("day", 60), ("term", 0)])
def test_a_sick_call_covers_the_other_work_in_its_time(office, span, pay):
    assert "They also have Briefing on" in office.words(
        f"seat?post={office.exam('A 1').id}&holder={office.who('Ann')}"
    )
    office.call_off("Ann", "A 1", span)
    assert "They also come off Briefing on" in office.words("")
    assert (office.pay("Ann"), office.pay("Bob")) == (pay, 300)


@pytest.mark.parametrize("now", [at(20, 9), at(21, 8, 45), at(21, 9, 15)])
def test_missing_the_days_only_shift_asks_about_its_briefing(office, now):
    office.now = now
    if now < at(21, 9):
        office.call_off("Ann", "A 1", "shift")
    else:
        office.absent("Ann", "A 1")
    office.send(office.next_panel(), "No, mark them absent")
    assert office.pay("Ann") == 60


def test_someone_deleted_and_added_again_is_not_paid_for_training_in_between(office):
    office.mark_sent()
    office.post(f"proctors/{office.who('Cy')}/delete")
    office.now = at(24, 9)
    office.hire("Cy")
    assert office.pay("Cy") == 0


def test_work_that_is_put_off_takes_no_deleted_person_along(office):
    office.now = at(21, 8, 40)
    office.post(f"proctors/{office.who('Ann')}/delete")
    office.send(f"days/{DAY}/move", "/move", which="day", to=at(24, 0).date())
    assert office.work("Briefing").people == (office.who("Bob"),)


def test_a_snow_day_takes_its_briefing_along(office):
    office.pay_rule("day-minimum", minutes=180)
    before, path, new_day = office.pay(), f"days/{DAY}/move", at(24, 0).date()
    preview = office.words(f"{path}?effect&which=day&to={new_day}")
    assert "Briefing moves too, to Thu 8 May, 08:00." in preview
    office.send(path, "/move", which="day", to=new_day)
    assert (office.pay(), office.work("Briefing").start) == (before, at(24, 8))


@pytest.mark.parametrize(("which", "start"), [("rest", at(21, 8)), ("day", at(24, 8))])
def test_a_briefing_that_has_begun_moves_only_with_the_whole_day(office, which, start):
    office.now, path, new_day = at(21, 8, 40), f"days/{DAY}/move", at(24, 0).date()
    preview = office.words(f"{path}?effect&which={which}&to={new_day}")
    assert ("stays where it is, and is paid" in preview) == (which == "rest")
    office.send(path, "/move", which=which, to=new_day)
    assert (office.pay("Ann"), office.work("Briefing").start) == (300, start)


def test_a_briefing_does_not_move_onto_someones_sick_day(office):
    office.seat("Ann", "Z 9")
    office.call_off("Ann", "Z 9", "day")
    office.send(f"days/{DAY}/move", "/move", which="day", to=at(30, 0).date())
    assert office.work("Briefing").people == (office.who("Bob"),)


def test_work_done_that_is_corrected_to_after_leaving_is_asked_about_and_listed(office):
    office.add_work("Marking", at(8, 9), 60, "Cy")
    office.post(f"proctors/{office.who('Cy')}/leave", day=at(10, 0).date())
    path = f"pay/other-work/{office.work('Marking').id}"
    asked = office.send(path, path, day=at(12, 0).date(), page=True)
    words = "Cy has left, but is paid for Marking on Sat 26 Apr."
    assert words in asked.text
    office.send(asked, "Yes, do it")
    assert words in office.words("problems")


def test_the_question_whether_an_exam_was_held_names_the_days_other_work(office):
    office.now = at(21, 9, 5)
    asked = office.words(f"exams/{office.exam('A 1').id}/cancel")
    assert "that day's other work stays and is paid: Briefing." in asked


def test_a_briefing_is_not_moved_into_the_past(office):
    office.now = at(20, 13, 30)
    answer = office.send(f"days/{DAY}/move", "/move", to=at(20, 0).date(), start="14:00")
    assert "Briefing would be in the past." in answer.text


@pytest.fixture(params=["from a list", "from a timetable"])
def with_special_room(desk, request):
    """An exam that has begun, with a head by rule, and a room for extra time in its building."""
    rows = [row("MATH 1", at(15, 9)), LATER]
    if request.param == "from a timetable":
        rows.append(row("MATH 1", at(15, 9), 270, room="77", role="sae"))
    desk.set_up(rows, hourly=60)
    if request.param == "from a list":
        listed = "student,course,extra time,building,room\n1,MATH 1,50%,Gym,77\n"
        desk.bring(listed, kind="arrangements")
    desk.post("rules", role="head", seats=1)
    for kind in ("sae", "head"):
        desk.rate(60, kind=kind)
    for name, post in zip(("Cy", "Ann", "Bob"), desk.term.periods[at(15, 9)], strict=True):
        desk.post("moves", proctor=desk.who(name), post=post.id)
    desk.now = at(15, 9, 5)
    return desk


def days_worked(desk):
    return {p.name: [post.day for post in desk.term.duties[p.id]] for p in desk.term.proctors}


@pytest.mark.parametrize("day", [14, 22])
def test_special_rooms_and_the_head_go_with_an_exam_that_was_not_held(with_special_room, day):
    desk, new_day = with_special_room, at(day, 0).date()
    before = desk.pay()
    asked = desk.edit("MATH 1", day=new_day)
    assert "The same goes for its special arrangements in Gym 77." in asked.text
    desk.send(asked, "It was held", held="no")
    assert days_worked(desk) == {name: [new_day] for name in ("Ann", "Bob", "Cy")}
    assert desk.pay() == before


def test_a_cancelled_exam_takes_its_special_rooms_unless_they_sat_it(with_special_room):
    desk = with_special_room
    desk.cancel("MATH 1", "It was not held")
    assert desk.pay() == 0
    desk.step()
    desk.cancel("MATH 1", "It was held only in Gym 77")
    assert [desk.pay(name) for name in ("Ann", "Bob", "Cy")] == [0, 300, 300]


def test_a_coming_exam_takes_its_special_rooms_too(with_special_room):
    desk = with_special_room
    desk.edit("MATH 1", day=at(22, 0).date(), held="no")
    shown = desk.words(f"exams/{desk.exam('MATH 1').id}/cancel")
    assert "So will its special arrangements in Gym 77." in shown
    desk.cancel("MATH 1")
    assert desk.pay() == 0


def roster(*shifts):
    lines = [f"{n.upper()},{n},{s.date()},{s:%H:%M},Gym,{room},regular\n" for n, s, room in shifts]
    return "id,name,date,start,building,room,role\n" + "".join(lines)


def test_a_roster_imported_again_keeps_an_absence(desk):
    desk.set_up([row("A 1", at(0, 9)), LATER])
    first = ("Ann", at(0, 9), "1")
    desk.bring(roster(first), kind="schedule")
    desk.absent("Ann", "A 1")
    preview = desk.preview(roster(first, ("Cy", at(30, 9), "9")), kind="schedule")
    assert "Ann is marked absent then, so is not put in Gym 1" in desk.words(preview)
    desk.confirm(preview)
    assert (desk.pay("Ann"), desk.staffed()) == (0, {"A 1": "", "Z 9": "Cy"})


@pytest.mark.parametrize("why", ["sick", "left", "at other work"])
def test_a_roster_imported_again_keeps_a_stand_in_for_someone_who_cannot_come(office, why):
    office.call_off("Ann", "A 1", "shift") if why == "sick" else office.take_off("Ann", "A 1")
    if why == "left":
        office.post(f"proctors/{office.who('Ann')}/leave", day=DAY)
    if why == "at other work":
        office.add_work("Marking", at(21, 10), 60, "Ann")
    office.seat("Cy", "A 1")
    shifts = [("Ann", at(21, 9), "1"), ("Bob", at(21, 9), "1"), ("Bob", at(30, 9), "9")]
    office.bring(roster(*shifts), kind="schedule")
    assert office.staffed() == {"A 1": "Bob Cy", "Z 9": "Bob"}


def limit_hours(desk, name, hours):
    path = f"proctors/{desk.who(name)}"
    desk.send(path, path, max_hours_week=hours)


def test_a_limit_on_hours_counts_the_time_after_exams(desk):
    desk.set_up([row("A 1", at(21, 9)), row("B 2", at(22, 9))], names="Ann", hourly=60)
    limit_hours(desk, "Ann", 7)
    desk.run("assign")
    asked = desk.pay_rule("time-after", minutes=15, page=True)
    assert "Ann has only 3 h 15 min left of their 7 h that week" in asked.text
    desk.send(asked, "Yes, do it")
    desk.run("repair")
    assert [line["minutes"] for line in desk.hr()] == ["225"]
    assert "From Mon 5 May 3 h 45 min" in desk.words(f"proctors/{desk.who('Ann')}")


def test_other_work_alone_that_passes_a_limit_is_asked_about_and_listed(office):
    limit_hours(office, "Cy", 3)
    asked = office.add_work("Marking", at(24, 9), 150, "Cy", page=True)
    words = "Cy would go past their 3 h that week, but is down for Marking"
    assert words in asked.text
    office.send(asked, "Yes, do it")
    assert words in office.words("problems")


def test_a_shift_moved_by_hand_after_it_began_counts_once(desk):
    desk.set_up([row("A 1", at(0, 9)), row("B 2", at(1, 9)), LATER])
    limit_hours(desk, "Ann", 4)
    desk.seat("Ann", "A 1")
    assert desk.seat("Ann", "B 2", leaving=desk.exam("A 1").id).status_code == 303


def test_rest_counts_other_work_and_an_overrun(desk):
    desk.set_up([row("A 1", at(14, 18)), row("B 2", at(15, 9)), row("C 3", at(17, 9))], names="Ann")
    desk.send("settings", "settings/rules", rest_hours=11)
    desk.run("assign")
    assert set(desk.staffed().values()) == {"Ann"}
    desk.add_work("Marking", at(16, 21), 31)
    desk.now += timedelta(hours=14)
    desk.overrun("A 1", "21:31")
    problems = desk.words("problems")
    assert "under 11 hours' rest, with Marking of Wed 30 Apr, 21:00–21:31" in problems
    assert "under 11 hours' rest, with their shift of Mon 28 Apr" in problems
    desk.run("repair")
    assert desk.staffed() == {"A 1": "Ann", "B 2": "", "C 3": ""}
