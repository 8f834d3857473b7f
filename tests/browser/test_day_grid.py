import pytest
from playwright.sync_api import expect

from tests.browser.steps import arrive, choose, go, press, stored, told
from tests.builders import at, post, proctor, term
from tests.running import Running

PEOPLE = [
    proctor("Ann"),
    proctor("Bob"),
    proctor("Cy", phone="555-3"),
    proctor("Di", refused=("Gym",)),
]
RIDERS = [proctor("Ed", carpool="Car", max_shifts=5), proctor("Flo", carpool="Car")]
POSTS = [post("North", at(0, 9)), post("South", at(0, 14)), post("West", at(0, 19), seats=2)]
FILLER = [post(f"z{number}", at(0, 19), seats=0, building="Annex") for number in range(30)]


@pytest.fixture
def app(tmp_path):
    start = term([*PEOPLE, *RIDERS], [*POSTS, *FILLER], "Ann:North Bob:South")
    with Running(stored(tmp_path, start)) as running:
        yield running


def grid(tabs, app):
    page = tabs(app.address)
    go(page, "Day grid")
    arrive(page, "Monday")
    return page


def room(page, name):
    return page.locator("#grid tr", has_text=f"Gym {name}")


def test_a_sick_call_takes_three_clicks_and_keeps_the_users_place(tabs, app):
    page = grid(tabs, app)
    expect(page.locator("#nav .count")).to_have_text("2")
    score = page.locator("#score").inner_text()
    press(page, "Ann")
    scrolled = page.evaluate("document.getElementById('grid').scrollTop")
    press(page, "This day")
    expect(page.locator("#panel button.option", has_text="Cy")).to_contain_text("555-3")
    expect(page.locator("#nav .count")).to_have_text("3")
    expect(page.locator("#score")).not_to_have_text(score)
    choose(page, "Cy")
    expect(room(page, "North").get_by_role("button")).to_have_text("Cy (locked)")
    expect(room(page, "North").get_by_role("button")).to_be_focused()
    assert page.evaluate("document.getElementById('grid').scrollTop") == scrolled > 0
    page.get_by_role("link", name="People").click()
    expect(page.locator("#grid tr", has_text="Ann").get_by_role("button")).to_have_text(
        ["Not free"] * 3
    )


def test_a_swap(tabs, app):
    page = grid(tabs, app)
    press(page, "Ann")
    press(page, "Swap")
    choose(page, "Gym South")
    expect(room(page, "North")).to_contain_text("Bob")
    expect(room(page, "South")).to_contain_text("Ann")


def test_an_override_is_warned_of_and_listed_with_a_way_back(tabs, app):
    page = grid(tabs, app)
    press(page, "+ Open seat")
    choose(page, "Di")
    expect(page.locator("#panel")).to_contain_text("Di won't work in Gym")
    press(page, "Override")
    expect(room(page, "West")).to_contain_text("! Di")
    go(page, "Problems")
    page.locator("section", has_text="Overrides").get_by_role("link", name="Mend it").click()
    expect(page.locator("#panel h2")).to_have_text("Di")
    press(page, "Remove")
    expect(room(page, "West")).not_to_contain_text("Di")


def test_a_carpool_moves_together(tabs, app):
    page = grid(tabs, app)
    press(page, "+ Open seat")
    choose(page, "Ed Experienced")
    press(page, "Move the carpool together")
    expect(room(page, "West").get_by_role("button")).to_have_text(["Ed (locked)", "Flo (locked)"])


def test_the_keyboard_alone_reassigns(tabs, app):
    page = grid(tabs, app)
    page.locator("#day-filter").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator("#option-filter")).to_be_focused()
    page.keyboard.type("cy")
    page.keyboard.press("Enter")
    expect(room(page, "North").get_by_role("button", name="Cy")).to_be_focused()


def test_arrow_keys_move_within_the_grid(tabs, app):
    page = grid(tabs, app)
    page.get_by_role("link", name="People").click()
    page.wait_for_url("**view=people")
    page.locator("#grid button").first.focus()
    for key in ("ArrowDown", "ArrowRight"):
        page.keyboard.press(key)
    expect(page.get_by_role("button", name="Gym South")).to_be_focused()


def test_a_click_in_a_stale_tab_says_what_changed(tabs, app):
    first, second = grid(tabs, app), grid(tabs, app)
    for page in (first, second):
        press(page, "Ann")
        expect(page.locator("#panel h2")).to_have_text("Ann")
    choose(first, "Cy")
    told(first, "Done")
    choose(second, "Bob")
    told(second, "Ann is no longer at Gym North")
    told(second, "Assign Cy to Gym North")
    expect(room(second, "North").get_by_role("button")).to_have_text("Cy (locked)")


def test_a_page_whose_app_has_gone_says_so_and_undo_outlives_the_restart(tabs, app):
    page = grid(tabs, app)
    press(page, "Ann")
    press(page, "Remove")
    told(page, "Removed Ann")
    press(page, "Bob")
    expect(page.locator("#panel h2")).to_have_text("Bob")
    app.stop()
    press(page, "Remove")
    expect(page.locator("#gone")).to_contain_text(
        "What you just did was not saved", use_inner_text=True
    )
    page.close()
    with Running(app.folder) as again:
        page = grid(tabs, again)
        page.locator("#undo").click()
        expect(room(page, "North")).to_contain_text("Ann")
        page.locator("#redo").click()
        expect(room(page, "North")).to_contain_text("Open seat")
