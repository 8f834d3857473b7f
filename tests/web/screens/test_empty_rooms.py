"""A room with no proctor: where it is named, and how it is mended."""

from decimal import Decimal

import pytest

from proctor_local.domain.availability import Availability, Window
from proctor_local.domain.outlook.problems import Trouble, problems
from proctor_local.domain.posts import Role
from proctor_local.reports.catalogue import REPORTS
from tests.builders import at, post, proctor, term
from tests.web.desk import row

POSTS = [
    post("a", at(0, 9), seats=2),
    post("f", at(0, 9), role=Role.FLOAT),
    post("b", at(0, 14), seats=3),
    post("c", at(1, 9)),
]
TWO_EMPTY = term([proctor("Ann")], POSTS, "Ann:a")
MONDAY = at(0, 0).date()


def listed_problems(current, now):
    return [(problem.trouble, problem.post.id, problem.count) for problem in problems(current, now)]


def test_an_empty_room_is_listed_first_and_only_once():
    assert listed_problems(TWO_EMPTY, at(0, 8)) == [
        (Trouble.EMPTY, "b", 3),
        (Trouble.EMPTY, "c", 1),
        (Trouble.OPEN, "a", 1),
        (Trouble.OPEN, "f", 1),
    ]


def test_an_empty_room_whose_exam_is_over_does_not_lead():
    first, *_, last = problems(TWO_EMPTY, at(0, 17))
    assert (first.trouble, first.post.id) == (Trouble.EMPTY, "c")
    assert (last.count, last.text) == (0, "Gym b on Mon 14 Apr, 14:00 had no proctor.")


def test_each_page_names_the_empty_rooms(visit):
    office = visit(TWO_EMPTY)
    assert "Next: find proctors. 2 rooms have no proctor." in office.words("")
    listing = office.words("problems")
    assert listing.index("Rooms with no proctor 2") < listing.index("Open seats 2")
    for path in (f"days/{MONDAY}", f"days/{MONDAY}?view=people", f"days/{MONDAY}/attendance"):
        assert "1 room has no proctor: Gym b at 14:00" in office.words(path)
        assert "Tue 15 Apr · 1 room has no proctor" in office.words(path)
    grid = office.words(f"days/{MONDAY}")
    assert "14:00 3 seats 1 room has no proctor Gym" in grid
    assert grid.count("No proctor") == 1


def test_a_term_with_no_schedule_has_no_empty_rooms_to_show(visit):
    office = visit(TWO_EMPTY.with_shifts([]))
    for path in ("", "problems", f"days/{MONDAY}", "seat?post=b", "reports/mismatches"):
        assert "no proctor" not in office.words(path).lower()


@pytest.mark.parametrize(
    "key", ["mismatches", "day-pack", "roster", "building-period", "building-day"]
)
def test_a_report_of_seats_opens_with_the_empty_rooms(key):
    report = REPORTS[key].report(TWO_EMPTY, MONDAY if REPORTS[key].by_day else None)
    assert "no proctor: Gym b on Mon 14 Apr, 14:00" in report.notes[0]


def test_the_mismatches_put_empty_rooms_first_even_on_a_day_with_no_shift():
    mismatches = REPORTS["mismatches"]
    places = [cells[1] for cells in mismatches.report(TWO_EMPTY).tables[0].rows]
    assert places == ["Gym b", "Gym c", "Gym a", "Gym f"]
    assert mismatches.report(TWO_EMPTY, at(1, 0).date()).notes == [
        "1 room has no proctor: Gym c on Tue 15 Apr, 09:00."
    ]


def no_show(desk, float_start):
    """At 09:15, Ann hasn't come to A. Bob is a float for three hours, and nobody else is free."""
    rows = [row("A", at(14, 9)), row("F", float_start, room="2", role="float")]
    desk.set_up(rows, "Ann:A Bob:F", names="Ann Bob")
    desk.now = at(14, 9, 15)
    desk.absent("Ann", "A")
    return f"cover?post={desk.exam('A').id}"


def test_a_no_show_opens_the_offer_and_leads_home(desk):
    cover = no_show(desk, at(14, 9))
    home = desk.get("").text
    assert f'data-open-panel="/terms/t/{cover}"' in home
    assert "1 room has no proctor. The exam in Gym 1 is under way." in home
    assert "Under way 1 room has no proctor Gym 1 Nobody else" in desk.words("")
    for panel in (cover, f"seat?post={desk.exam('A').id}"):
        assert "Bob takes Gym 1, and leaves Gym 2 (float)." in desk.words(panel)
        assert "That leaves a seat open in Gym 2 (float)." in desk.words(panel)


@pytest.mark.parametrize(
    ("float_start", "hours"), [(at(14, 9), "3.5"), (at(14, 8), "4.5"), (at(14, 9, 10), "3.3333")]
)
@pytest.mark.parametrize("by_hand", [False, True])
def test_a_float_who_steps_in_is_paid_once_from_when_they_came(desk, float_start, hours, by_hand):
    cover = no_show(desk, float_start)
    before = desk.term
    if by_hand:
        desk.seat("Bob", "A", leaving=desk.exam("F").id)
    else:
        desk.send(cover, "Make this move")
    assert desk.staffed() == {"A": "Bob", "F": ""}
    (worked,) = desk.term.attendance_by_person[desk.who("Bob")]
    assert (worked.place, worked.role) == ("Gym 1", Role.REGULAR)
    desk.now = at(14, 13)
    assert (desk.pay("Ann"), desk.pay("Bob")) == (0, round(20 * Decimal(hours), 2))
    desk.step()
    assert desk.term == before


def test_the_cover_panel_leads_with_the_empty_room_and_comes_back_for_the_rest(visit):
    posts = [post("a", at(0, 9), seats=2), post("b", at(0, 14))]
    posts.append(post("f", at(0, 14), role=Role.FLOAT))
    office = visit(term([proctor("Ann"), proctor("Bob")], posts, "Ann:a Ann:f"))
    cover = "cover?post=a&post=b"
    assert office.words(cover).index("Gym b on") < office.words(cover).index("Gym a on")
    office.post("exams/b/chain", seen=office.hidden(cover), cover=office.hidden(cover, "cover"))
    home = office.get("").text
    assert "A seat is left open in Gym f (Float)" in home
    assert 'data-open-panel="/terms/t/cover?post=a"' in home


def test_an_offer_and_home_say_who_is_free_only_if_needed(desk):
    all_day = Availability((Window(at(14, 0), at(15, 0)),))
    people = [proctor("Ann", if_needed=all_day), proctor("Bob", if_needed=all_day)]
    posts = [post("a", at(14, 9)), post("f", at(14, 9), role=Role.FLOAT)]
    desk.store.change("t", "Start", lambda _: term(people, posts, "Ann:f"))
    assert "(float). Free then only if needed" in desk.words("cover?post=a")
    assert "phone Bob (only if needed)" in desk.words("")


def test_an_offer_is_refused_once_it_would_leave_something_else_open(visit):
    posts = [post("a", at(0, 9)), post("b", at(0, 9), seats=2)]
    office = visit(term([proctor("Ann"), proctor("Bob")], posts, "Ann:b Bob:b"))
    seen = office.hidden("cover?post=a")
    office.post("shifts/b/Bob/cant-come", span="shift")
    office.post("exams/a/chain", seen=seen)
    assert office.term.shift("Ann", "b")
