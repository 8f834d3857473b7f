"""One event is one action. A step is one click, or one field filled."""

import pytest
from playwright.sync_api import expect

from proctor_local.domain.posts import Exam
from tests.browser.steps import arrive, stored, told
from tests.browser.test_every_screen import check
from tests.builders import RATES, at, post, proctor, term
from tests.running import Running

FREE = {at(0, 9): True, at(1, 9): True}
ROOMS = [("a", 0, "Hugh Owen A12"), ("b", 1, "Hugh Owen A14"), ("c", 1, "Great Hall")]
START = term(
    [proctor(name, free=FREE) for name in ("Ann", "Bob", "Jörg Roth", "Joerg Roth")],
    [
        post(key, at(day, 9), 180, name, "", seats=2, exams=(Exam(key, 180),))
        for key, day, name in ROOMS
    ],
    "Ann:a Bob:a Ann:b Jörg:b Bob:c",
    rates=RATES,
)


class Steps:
    def __init__(self, page):
        self.page, self.count = page, 0

    def click(self, name, role="button", within="body"):
        self.count += 1
        self.page.locator(within).get_by_role(role, name=name).first.click()
        self.page.wait_for_load_state()

    def go(self, name, heading=None):
        self.click(name, "link")
        arrive(self.page, heading or name)

    def field(self, label, value):
        self.count += 1
        field = self.page.get_by_label(label, exact=True)
        chosen = field.evaluate("field => field.tagName") == "SELECT"
        field.select_option(label=value) if chosen else field.fill(value)


@pytest.fixture
def user(tabs, tmp_path):
    with Running(stored(tmp_path, START)) as app:
        yield Steps(tabs(app.address))


def test_a_snow_day_takes_at_most_six_steps(user):
    user.go("Exams")
    user.go("Tue 15 Apr", "Exams")
    user.click("Move this day or a sitting")
    user.field("To this date", "2087-04-19")
    expect(user.page.locator("#effect")).to_contain_text("3 people move too")
    check(user.page)
    user.click("Move", within="#panel")
    told(user.page, "Moved Tue 15 Apr to Sat 19 Apr")
    assert user.count <= 6
    expect(user.page.locator("main")).to_contain_text("Ann hasn't been asked about Sat 19 Apr")
    check(user.page)


def test_an_overrun_takes_at_most_four_steps_from_the_grid(user):
    user.go("Day grid", "Monday")
    user.count = 0
    user.click("Ann", within="#grid")
    expect(user.page.locator("#panel h2")).to_have_text("Ann")
    seat, panel = (
        user.page.locator(part).bounding_box() for part in ("[data-opener]", "#panel:not([hidden])")
    )
    assert seat["x"] + seat["width"] <= panel["x"]
    user.click("Ran over", within="#panel")
    user.field("The exam ended at", "12:20")
    user.click("Save", within="#panel")
    told(user.page, "ran until 12:20")
    assert user.count <= 4


def test_rooms_go_into_buildings_and_buildings_onto_sites(user):
    user.go("Exams")
    user.go("Rooms and rules", "Exams")
    user.click("Put them in these buildings")
    told(user.page, "Put the rooms in Hugh Owen")
    user.click("Tick Great Hall", "checkbox")
    user.field("Put those ticked", "on the site")
    user.field("Its name", "Town")
    check(user.page)
    user.click("Apply")
    told(user.page, "Put Great Hall on the site Town")


def test_two_records_become_one_and_many_people_change_at_once(user):
    user.go("Proctors")
    user.click("Compare Joerg Roth and Jörg Roth")
    expect(user.page.locator("#panel")).to_contain_text("Are these one person?")
    check(user.page)
    user.click("Keep JOERG")
    told(user.page, "Merged Jörg Roth")
    user.click("Tick all", "checkbox")
    user.field("For those ticked", "Most hours a week")
    user.field("The limit or the tag", "20")
    user.click("Apply")
    told(user.page, "Most hours a week: 20, for Ann, Bob and Joerg Roth")


def test_a_reply_is_one_tick(user):
    user.go("Letters")
    user.click("Mark as sent")
    user.click("Confirmed: Ann", "checkbox")
    told(user.page, "Ann has confirmed")
    user.click("Declined: Ann", "checkbox")
    told(user.page, "Ann has declined")
    expect(user.page.get_by_label("Confirmed: Ann")).not_to_be_checked()
    check(user.page)


def test_any_save_button_in_settings_saves_all_that_was_typed(user):
    user.go("Settings")
    user.field("Office phone", "555-0100")
    user.field("Currency", "£")
    user.field("Students for each proctor", "40")
    user.click("Save: Times and staffing")
    expect(user.page.locator("form[data-dirty]")).to_have_count(0)
    user.page.reload()
    expect(user.page.get_by_label("Office phone")).to_have_value("555-0100")
    expect(user.page.get_by_label("Currency")).to_have_value("£")
