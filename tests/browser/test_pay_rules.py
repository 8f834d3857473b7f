"""Three offices' rules, entered through the pages, come out to the cent."""

from playwright.sync_api import expect

from tests.browser.steps import arrive, fill, go, press, stored, told
from tests.builders import at, post, proctor, term
from tests.running import Running


def working(*exams):
    posts = [post(f"r{n}", start, minutes) for n, (start, minutes) in enumerate(exams)]
    return term([proctor("Ann", "rookie")], posts, " ".join(f"Ann:{each.id}" for each in posts))


def tab(page, name):
    page.locator(".tabs").get_by_role("link", name=name).click()
    page.wait_for_load_state()


def set_up(page, rate, rules):
    go(page, "Pay")
    fill(page, "main", An_hour=rate)
    press(page, "Set the rate")
    told(page, "Set the")
    tab(page, "Rules")
    for title, fields in rules.items():
        press(page, f"Set: {title}")
        expect(page.locator("#panel h2")).to_have_text(title)
        fill(page, "#panel", **fields)
        press(page, "Save", "#panel")
        expect(page.get_by_role("button", name=f"Add: {title}")).to_be_visible()


def expect_lines(page, *lines):
    tab(page, "Payroll")
    page.get_by_role("link", name="Timesheets").click()
    arrive(page, "Timesheets")
    rows = page.locator("table").last.locator("tbody tr, tfoot tr")
    cells = (row.locator("td").all_inner_texts() for row in rows.all())
    assert [" ".join(filter(None, [name, *figures])) for name, _, *figures in cells] == list(lines)


def test_time_after_training_and_holiday_pay(tabs, tmp_path):
    with Running(stored(tmp_path, working((at(0, 9, 30), 120), (at(1, 14), 180)))) as app:
        page = tabs(app.address)
        set_up(
            page,
            "12.60",
            {"Time after an exam": {"Minutes": "15"}, "Holiday pay": {"Percent": "12.07"}},
        )
        go(page, "Home")
        steps = [
            lambda: go(page, "Pay"),
            lambda: tab(page, "Other work"),
            lambda: fill(page, "main", Date="2087-04-16"),
            lambda: fill(page, "main", Starts_at="10:00"),
            lambda: fill(page, "main", Ends_at="12:00"),
            lambda: page.get_by_label("Who", exact=True).select_option("All rookies"),
            lambda: press(page, "Add the work"),
        ]
        for step in steps:
            step()
        told(page, "Added Training")
        expect_lines(
            page,
            *("Regular 6:30 $12.60 $81.90", "Training 2:00 $12.60 $25.20"),
            *("Holiday pay $12.93", "Total $120.03"),
        )


def test_a_daily_minimum_and_premiums(tabs, tmp_path):
    exams = (at(3, 9), 60), (at(4, 17), 180), (at(5, 16, 30), 150)
    with Running(stored(tmp_path, working(*exams))) as app:
        page = tabs(app.address)
        rules = {
            "Minimum for a day": {"Minutes": "180"},
            "Evening premium": {"Percent": "25", "After": "18:00"},
            "Saturday premium": {"Percent": "50"},
        }
        set_up(page, "40", rules)
        expect_lines(
            page,
            *("Regular 3:00 $40.00 $120.00", "Top-up to the minimum 1:30 $40.00 $60.00"),
            *("Evening 2:00 $50.00 $100.00", "Saturday 3:00 $60.00 $180.00", "Total $460.00"),
        )


def test_overtime_and_holiday_pay(tabs, tmp_path):
    exams = [(at(day, hour), 180) for day in range(7) for hour in (9, 14)]
    with Running(stored(tmp_path, working(*exams))) as app:
        page = tabs(app.address)
        overtime = {"Percent": "50", "Past_hours_in_a_week": "44"}
        set_up(page, "17.60", {"Overtime": overtime, "Holiday pay": {"Percent": "4"}})
        expect_lines(
            page,
            *("Regular 44:00 $17.60 $774.40", "Overtime 5:00 $26.40 $132.00"),
            *("Holiday pay $36.26", "Total $942.66"),
        )
