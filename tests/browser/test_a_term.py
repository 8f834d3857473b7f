from playwright.sync_api import expect

from proctor_local.store.store import FILE_NAME
from tests.browser.steps import (
    arrive,
    choose,
    fill,
    go,
    press,
    start_term,
    stored,
    the_main_job,
    told,
)
from tests.builders import RATES, at, post, proctor, term
from tests.running import Running


def test_the_main_job(tabs, tmp_path):
    with Running(tmp_path) as app:
        the_main_job(tabs(app.address))


def test_the_sample_is_solved_in_view_and_can_be_stopped_early(tabs, tmp_path):
    with Running(tmp_path) as app:
        page = tabs(app.address)
        press(page, "Open the sample term")
        arrive(page, "Sample term")
        go(page, "Assign")
        press(page, "Assign")
        expect(page.locator(".plot polyline")).to_be_attached()
        go(page, "Proctors")
        page.get_by_role("link", name="A schedule is being made").click()
        arrive(page, "Assign")
        press(page, "Stop and keep")
        press(page, "Accept")
        told(page, "The schedule is saved")


def test_a_term_typed_in_from_nothing_through_to_closed_pay(tabs, tmp_path):
    with Running(tmp_path) as app:
        page = tabs(app.address)
        start_term(page, "June")
        go(page, "Exams")
        for day in ("2087-04-14", "2087-04-15"):
            press(page, "Add an exam")
            fill(page, "#panel", Course="MATH 1", Students="lots", Date=day, Building="Gym")
            press(page, "Add", "#panel")
            expect(page.locator("#about-students")).to_contain_text("whole number")
            expect(page.get_by_label("Course")).to_have_value("MATH 1")
            fill(page, "#panel", Students="60")
            press(page, "Add", "#panel")
            expect(page.locator("#panel")).to_be_hidden()
            told(page, f"{day[-2:]} Apr")
        seats = page.get_by_label("Seats in Gym")
        expect(seats).to_have_value("2")
        seats.fill("1")
        seats.press("Enter")
        told(page, "now has 1 seat")

        go(page, "Proctors")
        page.get_by_role("link", name="Add a proctor").click()
        arrive(page, "Add a proctor")
        fill(page, "main", Name="<b>Ann</b> Lee")
        press(page, "Add the proctor")
        arrive(page, "<b>Ann</b> Lee")
        expect(page.locator("#answered")).to_contain_text("Hasn't answered")
        fill(page, "main", Phone="555-0101")
        page.locator("#paint input").first.drag_to(page.locator("#paint input").last)
        expect(page.locator("#answered")).to_contain_text("saved at once")
        for option in ("Mon 14 Apr, 09:00", "Tue 15 Apr, 09:00"):
            page.get_by_label("Add a shift").select_option(label=option)
            choose(page, "Gym")
            told(page, option)
        expect(page.get_by_label("Phone")).to_have_value("555-0101")
        press(page, "Save the details")
        told(page, "Saved <b>Ann</b> Lee")
        page.reload()
        expect(page.locator("#paint input:checked")).to_have_count(2)

        go(page, "Pay")
        fill(page, "main", An_hour="17.20")
        press(page, "Set the rate")
        expect(page.locator("#cost")).to_have_text("$120.40")
        press(page, "Close the week…")
        press(page, "Close the week", "#panel")
        told(page, "is closed")
        page.get_by_role("link", name="attendance page").click()
        arrive(page, "Monday")
        press(page, "Absent: <b>Ann</b> Lee")
        told(page, "was absent")
        go(page, "Pay")
        expect(page.locator("main")).to_contain_text("adjustment for the week of Mon 14 Apr")
        expect(page.locator("#cost")).to_have_text("$60.20")


def test_a_damaged_file_is_noticed_and_its_backup_restored(tabs, tmp_path):
    stored(tmp_path, term([proctor("Ann")], [post("a", at(0, 9))], rates=RATES))
    with Running(tmp_path) as app:
        app.send("/backups/", {})
    (tmp_path / FILE_NAME).write_bytes(bytes(5000))
    with Running(tmp_path) as app:
        page = tabs(app.address)
        expect(page.locator("main")).to_contain_text("Your data file was damaged")
        press(page, "Restore this backup…")
        expect(page.locator("#panel")).to_contain_text("1 proctor")
        press(page, "Restore", "#panel")
        arrive(page, "April")
        press(page, "Quit")
        arrive(page, "has closed")
        assert app.process.wait(60) == 0
