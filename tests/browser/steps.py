"""What a user does, in the words on the screen."""

from contextlib import closing

from playwright.sync_api import expect

from proctor_local.reports.spreadsheet import workbook
from proctor_local.store import Store
from tests.builders import pdf_pages, pdf_text

EXAMS = "Course,Date,Time,Building,Room,Students\nMATH 1,14/04/2087,9:00-12:00,Gym,North,90\n"
EXAMS += "LAW 2,15/04/2087,14:00-16:00,Arts,12,20\nART 3,15/04/2087,14:00-16:00,Online,,9\n"
NAMES = ["Łucja Nowak", "Bob Ray", "Cy Poe", "Di Fox", "Ed Orr"]


def stored(folder, term):
    with closing(Store(folder)) as store:
        store.add(term, "Start")
    return folder


def go(page, screen):
    page.locator("#nav a", has_text=screen).last.click()
    page.wait_for_load_state()


def press(page, label, within="body"):
    page.locator(within).get_by_role("button", name=label, exact=True).first.click()


def fill(page, within, **fields):
    for label, text in fields.items():
        page.locator(within).get_by_label(label.replace("_", " "), exact=True).fill(text)


def told(page, words):
    expect(page.locator("#toast")).to_contain_text(words)


def arrive(page, heading):
    expect(page.locator("h1").first).to_contain_text(heading)
    page.wait_for_load_state()


def choose(page, words):
    page.locator("#panel button.option", has_text=words).first.click()


def download(page, label):
    with page.expect_download(timeout=120_000) as started:
        press(page, label)
    return started.value.path().read_bytes()


def start_term(page, name):
    page.get_by_label("Name of the term").fill(name)
    press(page, "Start the term")
    arrive(page, name)


def bring_in(page, button, name, data, summary):
    page.get_by_role("link", name=button).click()
    arrive(page, "Import")
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": data})
    arrive(page, name)
    expect(page.locator("#summary")).to_contain_text(summary)
    press(page, "Confirm")
    told(page, f"Imported {name}")


def the_main_job(page):
    """From files to a printed letter that shows a change made by hand."""
    start_term(page, "April")
    bring_in(
        page, "Import the timetable", "exams.csv", EXAMS.encode(), "2 rows read, 1 row left out"
    )
    staff = workbook({"Staff": [["Name", "Class"], *([name, "experienced"] for name in NAMES)]})
    bring_in(page, "Import the proctors", "staff.xlsx", staff, "add 5 people")
    free = "Name,14 Apr 2087,15 Apr 2087\n" + "".join(f"{name},yes,yes\n" for name in NAMES)
    bring_in(page, "Import availability", "free.csv", free.encode(), "change 5 people")

    page.get_by_role("link", name="Go to Assign").click()
    arrive(page, "Assign")
    press(page, "Assign")
    expect(page.locator("main")).to_contain_text("fills every seat", timeout=90_000)
    press(page, "Accept")
    arrive(page, "Monday 14 April 2087")

    leaving = page.locator("#grid .chip").first.inner_text()
    page.locator("#grid .chip").first.click()
    coming = page.locator("#panel button.option strong").first.inner_text()
    choose(page, coming)
    expect(page.locator("#grid")).to_contain_text(coming)
    expect(page.locator("#grid")).not_to_contain_text(leaving)

    go(page, "Letters")
    shift = "Mon 14 Apr 08:30 09:00–12:00 Gym North"
    own = pdf_text(download(page, f"PDF for {coming}"))
    assert f"Dear {coming}" in own
    assert shift in own
    press(page, "Close", "#panel")
    there = [
        sheet for sheet in pdf_pages(download(page, "One PDF for the printer")) if shift in sheet
    ]
    assert [any(name in sheet for sheet in there) for name in (coming, leaving)] == [True, False]
