from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings
from playwright.sync_api import expect, sync_playwright

from proctor_local.domain.wording.style import PLAIN, STYLE
from proctor_local.store import Store
from tests.chromium import OFFLINE, installed_chromium
from tests.compat.guard import forbid_released_names

forbid_released_names()
settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
expect.set_options(timeout=30_000)


def pytest_addoption(parser):
    parser.addoption("--executable", help="The built program, for tests/test_executable.py.")
    parser.addoption("--runner", default="", help="What to run it with, such as wine.")
    parser.addoption("--kills", type=int, default=12, help="How often test_kills.py kills.")
    parser.addoption("--terms", type=int, default=8, help="How many terms the state machine runs.")


@pytest.fixture(autouse=True)
def plain_style():
    STYLE.set(PLAIN)


@pytest.fixture
def store(tmp_path):
    with closing(Store(tmp_path)) as opened:
        yield opened


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=installed_chromium(), args=OFFLINE)


@pytest.fixture
def tabs(browser):
    """Opens tabs, and fails the test if one of them logs a fault or leaves this machine."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 680}), []
    context.set_default_timeout(30_000)
    # Chromium itself logs each refused form and each unanswered request.
    expected = ("status of 422", "ERR_CONNECTION_REFUSED", "htmx:sendError", "htmx:afterRequest")
    context.on(
        "console", lambda line: any(e in line.text for e in expected) or faults.append(line.text)
    )
    context.on("weberror", lambda fault: faults.append(str(fault.error)))
    context.on("request", lambda sent: "//127.0.0.1:" in sent.url or faults.append(sent.url))

    def open_tab(address):
        page = context.new_page()
        page.on(
            "dialog", lambda d: (d.type == "beforeunload" or faults.append(d.message), d.accept())
        )
        page.goto(address)
        return page

    yield open_tab
    context.close()
    assert faults == []
