"""The three answers are painted on a person's page, with the mouse or the keyboard."""

from playwright.sync_api import expect

from tests.browser.steps import arrive, go, press, stored, told
from tests.browser.test_every_screen import check
from tests.builders import at, post, proctor, term
from tests.running import Running

START = term([proctor("Ann")], [post(f"p{day}", at(day, 9)) for day in range(4)])


def test_only_if_needed_is_painted_and_painted_over(tabs, tmp_path):
    with Running(stored(tmp_path, START)) as app:
        page = tabs(app.address)
        go(page, "Proctors")
        page.get_by_role("link", name="Ann").click()
        arrive(page, "Ann")
        cells = page.locator("#paint input")
        if_needed = page.get_by_role("radio", name="Only if needed")

        def shown():
            expect(page.locator("[data-unsaved]")).to_have_count(0)
            return cells.evaluate_all("all => all.map((c) => [c.dataset.answer, c.checked])")

        def saved(answers):
            expected = [[answer, answer != "no"] for answer in answers.split()]
            assert shown() == expected
            page.reload()
            assert shown() == expected

        press(page, "Everything")
        if_needed.check()
        cells.nth(0).drag_to(cells.nth(1))
        cells.nth(2).press("Space")
        saved("if_needed if_needed if_needed yes")
        check(page)

        cells.nth(0).click()
        cells.nth(3).press("Space")
        if_needed.check()
        cells.nth(1).click()
        saved("yes no if_needed no")

        if_needed.check()
        press(page, "Everything")
        assert shown() == [["if_needed", True]] * 4
        page.get_by_role("button", name="Undo").click()
        told(page, "Undone")
        expect(if_needed).to_be_checked()
        saved("yes no if_needed no")
