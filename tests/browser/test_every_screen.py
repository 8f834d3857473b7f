"""Each screen and panel, full and empty: accessible, within the window, and running no markup."""

from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from proctor_local.domain.posts import Exam
from proctor_local.reports.catalogue import REPORTS
from tests.browser.steps import EXAMS, arrive, choose, press, stored
from tests.builders import RATES, at, post, proctor, term
from tests.running import Running

MARKUP = "<img src=x onerror=alert(1)>"
DAY = f"days/{at(0, 0).date()}"
FULL = term(
    [
        proctor(f"Ann {MARKUP}", carpool="Car", free={at(0, 9): True}),
        proctor("Bob", carpool="Car"),
        proctor("Cy"),
    ],
    [
        post("a", at(0, 9), seats=2, exams=(Exam(MARKUP, 60, 5), Exam("B", 60))),
        post("b", at(0, 14), building=MARKUP),
    ],
    "Ann:a! Cy:b",
    rates=RATES,
)
SCREENS = [
    *("", "exams/", "rooms/", "proctors/", "proctors/new", "import/exams", "import/availability"),
    *("assign", "repair", "days/", "problems", "fairness", "letters", "reports/", "pay", "history"),
    *("pay/rules", "pay/other-work", "pay/cost?by=department"),
    *("settings", "next", "../", "../../backups/", "../../help/"),
]
PANELS = {
    DAY: ["Cy", "+ Open seat"],
    f"{DAY}?view=people": ["Free"],
    f"{DAY}/attendance": ["Times: Cy"],
    "exams/": ["Add an exam", "Change Gym a on Mon 14 Apr, 09:00"],
    "rooms/": ["Rename, merge or restrict Gym a"],
    "proctors/Ann": ["Is leaving…", "Delete…", "Letter as PDF"],
    "pay": ["Close the week…"],
    "pay/rules": ["Set: Pay period", "Set: Public holiday premium"],
    "../": ["Delete…"],
}


def check(page):
    found = Axe().run(page).response["violations"]
    grave = [
        (v["id"], v["nodes"][0]["html"]) for v in found if v["impact"] in ("serious", "critical")
    ]
    assert grave == [], page.url
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url


@pytest.mark.parametrize("start", [FULL, term([], [])], ids=["full", "empty"])
def test_every_screen(tabs, tmp_path, start):
    reports = [f"reports/{key}" for key in REPORTS]
    with Running(stored(tmp_path, replace(start, name=MARKUP))) as app:
        page = tabs(app.address)
        for path in SCREENS + (reports if start.posts else reports[:1]):
            assert page.goto(f"{app.origin}/terms/t/{path}").ok
            check(page)


def test_every_panel_and_every_screen_that_follows_an_action(tabs, tmp_path):
    with Running(stored(tmp_path, FULL)) as app:
        page = tabs(app.address)

        def visit(path):
            page.goto(f"{app.origin}/terms/t/{path}")

        def check_with(words, within="#panel"):
            expect(page.locator(within)).to_contain_text(words)
            check(page)

        for path, buttons in PANELS.items():
            visit(path)
            for button in buttons:
                press(page, button, "main")
                expect(page.locator("#panel h2")).to_be_visible()
                check(page)
                page.keyboard.press("Escape")
        visit(DAY)
        press(page, "Cy")
        choose(page, "Bob")
        check_with("This breaks a rule")
        visit("hiring")
        check_with("Nobody needs to be hired", "main")
        visit("assign")
        press(page, "Assign")
        check_with("Accept", "main")
        visit("import/exams")
        page.get_by_label("paste them here").fill(f"{EXAMS}X 1,soon,9-12,{MARKUP},1,1")
        press(page, "Read the pasted cells")
        arrive(page, "The pasted cells")
        check(page)
        press(page, "Skip 1 row instead")
        check_with("Confirm will add", "main")
