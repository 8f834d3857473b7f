"""Retakes the pictures in docs/images from the sample term. Needs the `dev` extra and pdftoppm.

Usage: python -m scripts.screenshots
"""

import subprocess
from datetime import date
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, expect, sync_playwright

from proctor_local.domain.term import Term
from proctor_local.sample import sample_term
from proctor_local.solver.solve import solve
from tests.browser.steps import arrive, download, go, press, stored
from tests.chromium import OFFLINE, installed_chromium
from tests.running import Running

IMAGES = Path(__file__).parent.parent / "docs" / "images"
TIMETABLE = """Exam date,Time,Course,Venue,Enrolled
12/04/2027,9:00-12:00,MATH 1004,Gym North,240
12/04/2027,9:00-11:00,CHEM 1001,Gym North,85
13/04/2027,14:00-17:00,LAWS 2201,Library 102,60
13/04/2027,14:00-16:00,FILM 3105,Online,31
"""


def save(name: str, png: bytes) -> None:
    Image.open(BytesIO(png)).convert("RGB").save(IMAGES / f"{name}.png", optimize=True)


def take(page: Page, name: str) -> None:
    page.wait_for_load_state("networkidle")
    page.evaluate("document.getElementById('toast').replaceChildren()")
    save(name, page.screenshot(animations="disabled"))


def walk(page: Page) -> None:
    go(page, "Assign")
    press(page, "Assign")
    expect(page.locator("main")).to_contain_text("Accept", timeout=60_000)
    take(page, "assign")
    press(page, "Accept")
    expect(page.locator("#grid")).to_be_visible()
    page.locator("#grid tbody td:first-of-type .chip").nth(2).click()
    expect(page.locator("#panel button.option").first).to_be_visible()
    take(page, "day-grid")
    for screen in ("Home", "Pay"):
        go(page, screen)
        take(page, screen.lower())
    go(page, "Proctors")
    name = page.locator("tbody a").nth(3).inner_text()
    page.locator("tbody a").nth(3).click()
    arrive(page, name)
    take(page, "proctor")
    go(page, "Letters")
    to_picture = ["pdftoppm", "-png", "-singlefile", "-r", "80", "-"]
    save("letter", subprocess.check_output(to_picture, input=download(page, f"PDF for {name}")))
    go(page, "Terms")
    page.get_by_label("Name of the term").fill("April 2027")
    press(page, "Start the term")
    page.get_by_role("link", name="Import the timetable").click()
    upload = {"name": "timetable.csv", "mimeType": "text/csv", "buffer": TIMETABLE.encode()}
    arrive(page, "Import")
    page.set_input_files("#file", upload)
    arrive(page, "timetable.csv")
    take(page, "import")


def under_way() -> Term:
    return solve(sample_term(date.today()), seconds=3).term


if __name__ == "__main__":
    sample = sample_term(date(date.today().year + 1, 4, 12))
    with (
        TemporaryDirectory() as folder,
        Running(stored(Path(folder), sample)) as app,
        sync_playwright() as playwright,
    ):
        browser = playwright.chromium.launch(executable_path=installed_chromium(), args=OFFLINE)
        tab = browser.new_page(viewport={"width": 1366, "height": 768})
        tab.goto(app.address)
        walk(tab)
        with TemporaryDirectory() as other, Running(stored(Path(other), under_way())) as running:
            tab.goto(running.address)
            take(tab, "today")
