"""A browser sends back what a file imported, so that saving a page changes only what was typed."""

from contextlib import closing
from dataclasses import replace
from random import Random

from proctor_local.files.reading import read_proctors
from proctor_local.store import Store
from tests.browser.steps import go, press, stored, told
from tests.builders import term
from tests.running import Running
from tests.web.odd_files import odd_staff_list


def test_each_persons_page_saves_untouched(tabs, tmp_path):
    text = odd_staff_list(Random(1))
    people = read_proctors("staff.csv", text.encode(), term([], [])).accepted()
    with Running(stored(tmp_path, term(people, []))) as app:
        page = tabs(app.address)
        for person in people:
            go(page, "Proctors")
            page.locator(f"main a[href$='/proctors/{person.id}']").first.click()
            page.get_by_label("Shift limit").fill("5")
            press(page, "Save the details")
            told(page, f"Saved {person.name}")
    with closing(Store(tmp_path)) as store:
        assert set(store.term("t").proctors) == {replace(each, max_shifts=5) for each in people}
