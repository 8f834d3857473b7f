"""Starting, quitting and housekeeping."""

import os
import socket
import subprocess
from contextlib import closing

import pytest

from proctor_local.domain.errors import RefusalError
from proctor_local.launcher import desktop, launch
from proctor_local.launcher.housekeeping import Housekeeper
from proctor_local.store import Store
from proctor_local.web.state import AppState
from tests.builders import term
from tests.running import FROM_SOURCE, Running


def test_a_second_start_gives_the_running_copys_address_and_quit_ends_it(tmp_path):
    with Running(tmp_path / "data") as app:
        second = subprocess.check_output(
            [*FROM_SOURCE, "--data-dir", app.folder, "--no-browser"], text=True
        )
        assert second.strip() == app.address
        assert app.address.startswith("http://127.0.0.1:")
        app.send("/terms/", {"name": "April"})
        assert "has closed" in app.send("/quit", {})[1]
        assert app.process.wait(60) == 0
    with closing(Store(app.folder)) as store:
        assert store.backups.latest_good().reason == "automatic"
    assert os.name != "posix" or not any(p.stat().st_mode & 0o077 for p in (app.folder, store.path))


def test_a_busy_port_is_no_obstacle(tmp_path):
    with (
        socket.create_server(("127.0.0.1", 0)) as busy,
        Running(tmp_path, port=busy.getsockname()[1]) as app,
    ):
        assert app.port != busy.getsockname()[1]
        assert "Welcome" in app.send("/")[1]


def test_a_failed_start_and_a_missing_browser_are_shown(tmp_path, monkeypatch):
    shown = []

    def show_dialog(message):
        shown.append(message)
        return True

    monkeypatch.setattr(desktop, "show_dialog", show_dialog)
    monkeypatch.setattr(desktop.webbrowser, "open", lambda _: False)
    monkeypatch.setattr(os, "umask", lambda _: 0)
    (tmp_path / "file").touch()
    with pytest.raises(RefusalError):
        launch(tmp_path / "file" / "data", 0, open_browser=True)
    desktop.open_address("http://127.0.0.1:1/?key=k")
    assert "can't write to its data folder" in shown[0]
    assert "http://127.0.0.1:1/?key=k" in shown[1]


def tick(housekeeper, times):
    for _ in range(times):
        housekeeper.tick()


def test_it_closes_when_forgotten_but_never_during_a_job(store):
    state = AppState(store, "secret")
    housekeeper = Housekeeper(state)
    job = state.jobs.start("job", "Waiting", lambda job: job.stop.wait())
    tick(housekeeper, 2 * Housekeeper.IDLE_TICKS)
    job.stop.set()
    job.finished.wait()
    tick(housekeeper, Housekeeper.IDLE_TICKS - 1)
    state.visited.set()
    tick(housekeeper, Housekeeper.IDLE_TICKS)
    assert not state.quitting.is_set()
    housekeeper.tick()
    assert state.quitting.is_set()


def test_one_backup_follows_a_run_of_changes(store):
    housekeeper = Housekeeper(AppState(store, "secret"))
    store.add(term([], []), "Start")
    tick(housekeeper, Housekeeper.QUIET_TICKS)
    assert store.backups.all() == []
    tick(housekeeper, 5 * Housekeeper.QUIET_TICKS)
    assert len(store.backups.all()) == 1
