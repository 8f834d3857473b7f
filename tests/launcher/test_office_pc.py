"""An office PC's habits, imposed on whatever system runs the tests."""

import mimetypes
import os
import re
import shutil
import threading
import tomllib
from contextlib import closing
from dataclasses import replace
from datetime import timedelta
from pathlib import Path
from types import SimpleNamespace

import click
import pytest

from proctor_local import cli, passes
from proctor_local.files.folder import term_files
from proctor_local.launcher.housekeeping import Housekeeper
from proctor_local.store import Store, retrying
from proctor_local.web.app import create_app
from proctor_local.web.state import AppState
from proctor_local.web.support import support_report
from tests.builders import RATES, at, post, proctor, term
from tests.running import FROM_SOURCE, Running

ROOT = Path(__file__).parents[2]
APRIL = term(
    [proctor("Zoë Côté", email="z@example.org")], [post("a", at(0, 9))], "Zoë:a", rates=RATES
)


def client_of(state):
    client = create_app(state).test_client()
    client.get(f"/?key={state.secret}")
    return client


def edit_and_wait(state, housekeeper):
    """Makes a change, and lets time pass until its backup and its copy have been tried."""
    state.store.change("t", "Rename", lambda old: replace(old, name=f"{old.name}!"))
    for _ in range(Housekeeper.QUIET_TICKS + 1):
        housekeeper.tick()
    state.store.second_folder.wait(30)


@pytest.fixture
def pc(tmp_path):
    """The app on a store with one term, and a clock that the test can set."""
    clock = SimpleNamespace(now=at(-30, 9))
    (tmp_path / "data").mkdir()
    with closing(Store(tmp_path / "data", lambda: clock.now)) as store:
        store.add(APRIL, "Start")
        state = AppState(store, "secret")
        yield SimpleNamespace(
            clock=clock,
            state=state,
            store=store,
            keeper=Housekeeper(state),
            client=client_of(state),
        )


@pytest.fixture
def scanner(monkeypatch):
    """A virus scanner that refuses the next `scanner.times` renames and deletes."""
    held = SimpleNamespace(times=0)

    def refusing(act):
        def refused(path, *arguments, **options):
            if held.times > 0:
                held.times -= 1
                raise PermissionError(13, "The file is in use by another program")
            return act(path, *arguments, **options)

        return refused

    for name in ("replace", "rename", "unlink"):
        monkeypatch.setattr(Path, name, refusing(getattr(Path, name)))
    monkeypatch.setattr(retrying, "time", SimpleNamespace(sleep=lambda _: None))
    return held


def test_scripts_run_whatever_the_registry_says(pc, monkeypatch):
    monkeypatch.setattr(mimetypes, "guess_type", lambda *_, **__: ("text/plain", None))
    kinds = [
        pc.client.get(f"/static/{n}", buffered=True).mimetype
        for n in ("panel.js", "base.css", "icon.svg")
    ]
    assert kinds == ["text/javascript", "text/css", "image/svg+xml"]


def test_a_scanner_that_holds_a_backup_is_waited_for_or_shown_until_it_lets_go(pc, scanner):
    scanner.times = 3
    edit_and_wait(pc.state, pc.keeper)
    assert (len(pc.store.backups.all()), pc.state.backup_trouble) == (1, "")
    scanner.times = 10_000
    edit_and_wait(pc.state, pc.keeper)
    assert "Backups are failing" in pc.client.get("/terms/t/").text
    assert not pc.state.quitting.is_set()
    Store(pc.store.path.parent).close()
    scanner.times = 0
    for _ in range(Housekeeper.QUIET_TICKS):
        pc.keeper.tick()
    assert "Backups are failing" not in pc.client.get("/terms/t/").text


def test_no_fault_in_the_background_ends_the_program(pc, monkeypatch):
    monkeypatch.setattr(pc.store.backups, "make", lambda _: 1 / 0)
    edit_and_wait(pc.state, pc.keeper)
    assert pc.state.backup_trouble


def test_a_copy_that_has_lost_its_files_can_quit_and_gives_way_to_a_new_start(tmp_path):
    for part in ("proctor_local", "templates", "static"):
        shutil.copytree(ROOT / part, tmp_path / "copy" / part)
    code = (
        f"import sys; sys.path.insert(0, {str(tmp_path / 'copy')!r}); import proctor_local.__main__"
    )
    command = [FROM_SOURCE[0], "-c", code]
    with Running(tmp_path / "one", command) as old, Running(tmp_path / "two", command) as other:
        shutil.rmtree(tmp_path / "copy" / "templates")
        assert "has closed" in other.send("/quit", {})[1]
        assert other.process.wait(60) == 0
        with Running(old.folder) as fresh:
            assert "Welcome" in fresh.send("/")[1]
            assert old.process.wait(60) == 0


def test_it_waits_for_a_tab_that_sleeps_but_not_for_one_that_closed(pc):
    pc.client.post("/alive?tab=a")
    for _ in range(18 * 60 * 60):
        pc.keeper.tick()
    assert not pc.state.quitting.is_set()
    pc.client.post("/goodbye?tab=a")
    for _ in range(Housekeeper.IDLE_TICKS + 1):
        pc.keeper.tick()
    assert pc.state.quitting.is_set()


def test_the_browsers_key_works_once_and_the_printed_one_always(pc):
    app, once = pc.client.application, passes.address_with_pass("/?key=secret")
    assert "secret" not in once
    tried = (once, once, once[:-1], "/?key=secret", "/?key=secret")
    assert [app.test_client().get(key).status_code for key in tried] == [302, 403, 403, 302, 302]


def test_the_second_folder_gets_each_days_work_and_home_says_when_it_has_not(pc, tmp_path):
    stick = tmp_path / "stick"
    pc.client.post("/backups/second-folder", data={"folder": str(stick)})
    edit_and_wait(pc.state, pc.keeper)
    pc.clock.now += timedelta(days=7)
    home = pc.client.get("/terms/t/").text
    assert ("No copy has left this PC" in home, "second folder has no copy" in home) == (True, True)
    stick.mkdir()
    for _ in range(2):
        edit_and_wait(pc.state, pc.keeper)
        pc.clock.now += timedelta(days=1)
    assert "No copy has left" not in pc.client.get("/terms/t/").text
    _, latest = sorted(stick.iterdir())
    with pc.store.backups.checked_copy(latest, "It") as (_, terms):
        assert terms == [pc.store.term("t")]


def test_a_folder_that_hangs_holds_up_no_edit(pc, tmp_path, monkeypatch):
    answer, is_dir = threading.Event(), Path.is_dir
    monkeypatch.setattr(Path, "is_dir", lambda p: answer.wait(60) if p.name == "net" else is_dir(p))
    pc.store.second_folder.choose(str(tmp_path / "net"))
    pc.store.second_folder.copy_soon()
    assert pc.store.change("t", "Rename", lambda old: replace(old, name="May")).name == "May"
    pc.keeper.back_up()
    assert pc.store.second_folder.busy
    answer.set()
    pc.store.second_folder.wait(30)


def test_the_report_for_support_has_the_faults_and_nothing_about_anyone(pc, tmp_path):
    log = tmp_path / "app.log"
    log.write_text(
        "2087-04-01 09:00:00,000 ERROR proctor_local.web.errors: GET /terms/t/pay failed\n"
        '  File "C:\\Users\\Zoë\\web\\pay.py", line 7, in overview\n'
        "ValueError: Zoë Côté earns 17.20\nz@example.org\n",
        "utf-8",
    )
    report = support_report(pc.store, log)
    assert not re.search(r"Zoë|Côté|17\.20|example", report)
    assert all(
        text in report for text in ("1 proctors", "pay.py line 7", "ValueError", "/pay failed")
    )
    assert "attachment" in pc.client.get("/help/support").headers["Content-Disposition"]


def test_excel_is_told_that_an_export_with_accents_is_utf_8():
    assert term_files(APRIL)["proctors.csv"].startswith(b"\xef\xbb\xbfid,")


def test_a_star_is_no_list_of_files_on_windows(monkeypatch):
    seen = []
    monkeypatch.setattr(
        click.core, "os", SimpleNamespace(name="nt", environ=os.environ, path=os.path)
    )
    monkeypatch.setattr("sys.argv", ["proctor-local", "read", "exams", "x", "--sheet", "*"])
    monkeypatch.setattr(cli.read, "callback", lambda **given: seen.append(given["sheet"]))
    cli.main()
    assert seen == ["*"]


def test_the_lock_pins_every_library_that_the_project_names():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    named = [*project["dependencies"], *project["optional-dependencies"]["package"]]
    pinned = re.findall(r"(?m)^([\w-]+)==", (ROOT / "build" / "requirements.lock").read_text())
    assert {re.match(r"[\w-]+", name)[0] for name in named} <= set(pinned)
