"""Events that touch many seats, and what must stay true through them."""

import io
import re
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from proctor_local.domain.edits.grouping import group_into_buildings, propose_buildings
from proctor_local.domain.edits.twins import likely_twins
from proctor_local.domain.outlook.cover import chains_to_offer
from proctor_local.domain.outlook.shortage import why_open
from proctor_local.domain.outlook.today import period_outlook
from proctor_local.domain.posts import Exam, Role
from proctor_local.domain.rules.checking import breaches
from proctor_local.reports.catalogue import REPORTS
from proctor_local.reports.model import Column, Report, Table
from proctor_local.reports.pdf import report_pdf
from proctor_local.sample import sample_term
from proctor_local.solver.repair import repair
from proctor_local.solver.solve import solve
from tests.builders import at, pdf_pages, post, proctor, term
from tests.web.desk import row


def words(answer):
    return " ".join(re.sub("<[^>]*>", " ", answer.text).replace("&#39;", "'").split())


@pytest.fixture
def running(desk):
    """Ann and Bob worked day 0, and work day 14 at 9:00 and 14:00. All have said when they can."""
    rows = [row("A", at(0, 9), seats=2), row("B", at(14, 9)), row("C", at(14, 14))]
    desk.set_up(rows, "Ann:A Bob:A Ann:B Bob:C")
    days = "name,2087-04-14,2087-04-28\n"
    desk.bring(days + "Ann,yes,yes\nBob,yes,yes\nCy,yes,yes\n", kind="availability")
    return desk


def snow(desk, **typed):
    path = f"days/{at(14, 0).date()}/move"
    return desk.send(path, path, **{"to": at(16, 0).date()} | typed)


def test_after_a_snow_day_people_keep_their_shifts_until_they_are_asked(running):
    before = running.term
    snow(running)
    assert [running.exam(course).start for course in "BC"] == [at(16, 9), at(16, 14)]
    assert repair(running.term).shifts == before.shifts
    assert "Ann hasn't been asked about Wed 30 Apr, 09:00" in words(running.get("problems"))
    assert "Next: ask about the new date" in words(running.get(""))
    running.post(f"proctors/{running.who('Ann')}/asked", answer="yes")
    running.post(f"proctors/{running.who('Bob')}/asked", answer="no")
    assert (running.staffed()["B"], running.staffed()["C"]) == ("Ann", "")
    assert "to be confirmed" not in running.get("problems").text
    assert "2 people have not been asked" in why_open(running.term, running.exam("C"))
    for _ in range(3):
        running.step()
    assert running.term == before


def test_a_sitting_that_had_begun_is_unpaid_only_once_the_page_has_shown_that(running):
    running.now, paid = at(14, 10), running.pay("Ann")
    assert "Ann" in words(snow(running, which="day", page=True))
    assert running.exam("B").start == at(14, 9)
    snow(running, which="day")
    assert running.pay("Ann") == paid
    assert [mark.day for mark in running.term.attendance_by_person[running.who("Ann")]] == [
        at(0, 0).date()
    ]


def test_a_day_is_not_moved_into_the_past_or_unasked_onto_other_exams(running):
    assert "still to come" in words(snow(running, to=at(3, 0).date()))
    answer = snow(running, which="09:00", to=at(14, 0).date(), start="14:00")
    assert "There are exams then already in Gym 1" in words(answer)
    assert running.exam("B").start == at(14, 9)


def test_an_overrun_is_for_everyone_who_stayed(running):
    running.times("Bob", "A", "08:30", "11:00")
    path, before = f"exams/{running.exam('A').id}/overran", [running.pay(n) for n in ("Ann", "Bob")]
    running.send(path, path, until="12:30")
    assert [running.pay("Ann"), running.pay("Bob")] == [before[0] + 10, before[1]]
    running.step()
    assert running.pay("Ann") == before[0]


def test_merging_keeps_shifts_closed_pay_and_letters_and_one_undo_parts_them(running):
    running.seat("Cy", "A", replacing="Ann")
    running.close()
    running.mark_sent()
    before, exported = running.term, running.hr()
    running.post(f"proctors/{running.who('Ann')}/merge", other=running.who("Cy"))
    running.post(f"proctors/{running.who('Ann')}/merge", other="nobody")
    assert running.staffed() == {"A": "Ann Bob", "B": "Ann", "C": "Bob"}
    assert running.hr() == exported
    running.step()
    assert running.term == before
    running.post(f"proctors/{running.who('Ann')}/merge", other=running.who("Bob"))
    assert running.staffed()["C"] == "Ann"
    assert running.to_tell() == set()


def test_likely_pairs_are_found_but_not_a_whole_office():
    people = [proctor("Jörg Roth"), proctor("Joerg Roth"), proctor("Al", phone="01970 622-000")]
    people += [
        proctor("Bo", phone="+44 1970 622000"),
        *(proctor(n, address="Hall") for n in "WXYZ"),
    ]
    found = [(t.one.id, t.other.id, t.alike) for t in likely_twins(term(people, []))]
    assert found == [("Al", "Bo", ["phone"]), ("Joerg", "Jörg", ["name"])]
    assert likely_twins(sample_term()) == []


def test_a_change_after_confirming_asks_for_it_again(running):
    def chased():
        return re.findall(r'"Confirmed: (\w+)"', running.get("letters?show=chase").text)

    running.mark_sent()
    assert chased() == ["Ann", "Bob"]
    running.post(f"proctors/{running.who('Ann')}/reply", reply="confirmed")
    assert chased() == ["Bob"]
    running.edit("B", room="2")
    assert chased() == ["Ann", "Bob"]


def test_the_mail_merge_has_a_row_for_each_person_with_their_changes(running):
    running.mark_sent()
    running.edit("B", room="=2")
    book = load_workbook(io.BytesIO(running.download("letters/xlsx", who="due")))
    header, *rows = book["People"].values
    (ann,) = (dict(zip(header, cells, strict=True)) for cells in rows)
    assert ann["Changes"].startswith("Changed: Mon 28 Apr, 09:00–12:00, Gym =2")
    assert ann["Schedule"] in ann["Message"]
    assert ann["Changes"] in running.get(f"letters/message/{running.who('Ann')}").text


def test_the_roster_has_real_dates_filters_and_a_grid(running):
    book = load_workbook(io.BytesIO(running.download("reports/roster/xlsx")))
    shifts, grid = book.worksheets
    assert (shifts["A2"].value, shifts["C2"].value) == (at(0, 0), at(0, 9).time())
    assert shifts.auto_filter.ref == "A1:M5"
    assert list(grid.values)[1] == ("Ann", "ANN", 2, "Gym 1", "Gym 1", None)


def test_grouping_rooms_merges_none_and_the_same_file_then_changes_nothing(desk):
    names = ["Hugh Owen A12", "Hugh Owen A14", "Great Hall", "Great", "Room 1", "Room 2"]
    text = "Course,Date,Time,Room\n"
    text += "".join(f"X{n},2087-05-15,09:00-12:00,{name}\n" for n, name in enumerate(names))
    desk.bring(text)
    desk.post(
        "rooms/group",
        ticked=[f"{p.key[1]}/{p.key[2]}" for p in desk.term.posts],
        name="All",
        into="building",
    )
    assert len(desk.term.posts) == len(names)
    assert {each.building for each in desk.term.posts} == {"All"}
    before = desk.term.posts
    desk.bring(text)
    assert desk.term.posts == before


def test_a_grouping_is_proposed_from_names_and_refusals_follow_their_rooms():
    names = ["Hugh Owen A12", "Hugh Owen A14", "PJM1", "PJM2", "Great Hall", "Room 1", "Room 2"]
    posts = [post(name, at(0, 9), building=name, room="", exams=(Exam("X", 60),)) for name in names]
    start = term([proctor("Ann", refused=("PJM1",))], posts)
    grouped = group_into_buildings(start, propose_buildings(start))
    assert {p.place for p in grouped.posts if p.room} == {
        "Hugh Owen A12",
        "Hugh Owen A14",
        "PJM 1",
        "PJM 2",
    }
    assert grouped.proctor["Ann"].refused == ("PJM/1",)
    assert propose_buildings(grouped) == {}


def test_a_page_confirms_before_it_merges_rooms(desk):
    desk.bring([row("A", at(20, 9)), row("B", at(20, 9), room="2")])
    asked = desk.send("rooms/edit?building=Gym&room=2", "rooms/edit", page=True, room="1")
    assert "1 post would be joined" in words(asked)
    assert len(desk.term.posts) == 2
    desk.send(asked, "Merge them", page=True)
    assert len(desk.term.posts) == 1


def test_a_yes_to_the_afternoon_covers_a_long_exam_unless_it_meets_a_declined_sitting(desk):
    rows = [row("A", at(20, 14), 225), row("B", at(21, 14), 225), row("C", at(21, 17, 30))]
    desk.set_up(rows, names="Ann")
    desk.bring("name,2087-05-04,2087-05-05\nAnn,Afternoon,Afternoon\n", kind="availability")
    assert desk.term.eligible_periods[desk.who("Ann")] == [at(20, 14)]
    assert "1 isn't free for the whole exam" in why_open(desk.term, desk.exam("B"))


ONE_HEAD_TO_SPARE = term(
    [proctor("Ann", head=True), proctor("Bob"), proctor("Cy", head=True)],
    [post("a", at(0, 9)), post("h", at(0, 9), role=Role.HEAD)],
    "Ann:a Cy:h",
)


def test_a_chain_of_moves_is_offered_where_nobody_is_free(visit):
    office = visit(ONE_HEAD_TO_SPARE)
    office.post("shifts/h/Cy/cant-come", span="shift")
    assert [
        str(move).split(" on ")[0]
        for move in chains_to_offer(office.term, office.term.post["h"])[0].moves
    ] == ["Move Ann to Gym h (Head)", "Assign Bob to Gym a"]
    seen = re.search(r'name="seen" value="(\w+)"', office.get("cover?post=h").text)[1]
    office.post("exams/h/chain", seen=seen)
    assert (office.term.open_seats, list(breaches(office.term))) == (0, [])


def test_today_warns_only_where_no_move_would_cover_a_sick_call():
    assert period_outlook(ONE_HEAD_TO_SPARE, at(0, 9)).fragile == []
    people = (proctor("Ann"), *ONE_HEAD_TO_SPARE.proctors[1:])
    found = period_outlook(replace(ONE_HEAD_TO_SPARE, proctors=people), at(0, 9))
    assert ([p.id for p in found.standby], [p.id for p in found.fragile]) == (["Bob"], ["h"])


def test_no_day_of_the_sample_takes_more_than_ten_pages():
    solved = solve(sample_term(), generations=0, seconds=1).term
    day = max(solved.days, key=lambda day: sum(p.seats for p in solved.posts if p.day == day))
    pages = pdf_pages(report_pdf(solved, "Day pack", REPORTS["day-pack"].report(solved, day)).data)
    assert len(pages) <= 10
    assert "Standby" in pages[-1]
    working = {p.name for each in solved.posts if each.day == day for p in solved.proctors_at(each)}
    assert {name for name in working if name not in " ".join(pages)} == set()


def test_no_total_stands_alone_on_a_page_and_no_empty_column_is_printed():
    columns = Column("Name"), Column("Nothing"), Column("Hours")
    tables = [
        Table("", columns, [("Someone", None, 1)] * rows, ("Total", None, rows), new_page=True)
        for rows in range(40, 48)
    ]
    pages = pdf_pages(report_pdf(term([], []), "Hours", Report(tables, "")).data)
    assert len(pages) > len(tables)
    assert all("Someone" in page and "Nothing" not in page for page in pages)


def test_someone_who_declined_is_a_problem_after_a_restart_too(running):
    running.mark_sent()
    running.post(f"proctors/{running.who('Bob')}/reply", reply="declined")
    running.restart()
    assert "Bob has declined, but is down for Gym 1" in words(running.get("problems"))
    assert "Next: find cover" in words(running.get(""))


def test_a_mail_merge_tells_nobody_who_has_no_e_mail_address(running):
    running.bring("id,name,email\nANN,Ann,ann@example.org\n", kind="proctors")
    running.download("letters/xlsx")
    running.mark_sent()
    assert running.to_tell() == {"Bob"}


def test_a_merged_record_does_not_come_back_with_the_next_import(running):
    running.post(f"proctors/{running.who('Ann')}/merge", other=running.who("Cy"))
    running.hire("Ann Bob Cy")
    running.bring("name,2087-04-28\nAnn,AM\nCy,PM\n", kind="availability")
    assert [each.name for each in running.term.proctors] == ["Ann", "Bob"]
    assert running.term.eligible_periods[running.who("Ann")][1:] == [at(14, 9), at(14, 14)]


def test_today_warns_where_only_one_person_fits_a_kept_seat():
    people = [proctor("Ann", tags=("scribe",)), proctor("Bob"), proctor("Cy")]
    start = term(people, [post("a", at(0, 9), seats=2, needs=("scribe",))], "Ann:a Bob:a")
    assert period_outlook(start, at(0, 9)).fragile == list(start.posts)
