"""The program is killed at random moments of editing, importing, solving, restoring and upgrading.

Each restart must find the state after the last confirmed action, or after the one in flight.
"""

import re
import shutil
import subprocess
import time
from contextlib import closing, suppress
from dataclasses import replace
from datetime import date, timedelta
from http.client import HTTPException
from itertools import count
from pathlib import Path
from random import Random
from threading import Timer
from typing import NamedTuple
from urllib.error import HTTPError

from proctor_local.domain.settings import Weights
from proctor_local.store import Store
from proctor_local.store.store import FILE_NAME
from proctor_local.web.weights import weight_values
from tests.builders import at, post, proctor, term
from tests.running import FROM_SOURCE, Running

START = term(
    [proctor(f"P{n}") for n in range(4)], [post(f"r{n}", at(n // 2, 9), seats=2) for n in range(18)]
)
RUN = {
    "preset": "recommended",
    "method": "best",
    "seconds": 1,
    "seed": 0,
    **weight_values(Weights()),
}
BATCH = 40


class Contents(NamedTuple):
    """As much of a term as the actions below can change."""

    added: set[str]
    """The names and tags that the term did not start with."""
    scheduled: bool

    def plus(self, names):
        return self._replace(added=self.added | names)


def observed(found):
    """The contents of a term, after checking that no action was left half done."""
    assert len(found.shifts) in (0, START.seats)
    assert len({found.proctor[who].tags for who in START.proctor}) == 1
    assert len({each.start for each in found.posts}) == len(START.periods)
    added = {p.name for p in found.proctors} | {*found.proctor["P0"].tags}
    return Contents(added - set(START.proctor), scheduled=bool(found.shifts))


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page)[1]


# Each action prepares, and gives the request that commits it and the state that it leads to.
def edit(app, state, tag):
    return "/terms/t/proctors/new", {"name": tag, "proctor_class": "rookie"}, state.plus({tag})


def tag_everyone(app, state, tag):
    fields = [("change", "tag"), ("value", tag), *(("ticked", who) for who in START.proctor)]
    return "/terms/t/proctors/change", fields, state.plus({tag})


def snow_day(app, state, tag):
    days = sorted(set(re.findall(r"exams/\?day=([\d-]+)", app.send("/terms/t/exams/")[1])))
    to = date.fromisoformat(days[-1]) + timedelta(days=1)
    return f"/terms/t/days/{days[0]}/move", {"which": "day", "to": to}, state


def copy_away(app, state, tag):
    return "/backups/second-folder", {"folder": app.folder.parent}, state


def bring_in(app, state, tag):
    names = {f"{tag} {chr(97 + n // 26)}{chr(97 + n % 26)}" for n in range(BATCH)}
    path, page = app.send(
        "/terms/t/import/proctors", {"pasted": "\n".join(["Name", *sorted(names)])}
    )
    return f"{path}/confirm", {"seen": hidden(page, "seen")}, state.plus(names)


def schedule(app, state, tag):
    app.send("/terms/t/assign", RUN)
    app.send("/terms/t/assign/stop", {})
    while "Stop and keep" in (page := app.send("/terms/t/assign")[1]):
        pass
    if 'name="job"' not in page:
        return "/terms/t/assign/discard", {}, state
    fields = {name: hidden(page, name) for name in ("seen", "job")}
    return "/terms/t/assign/accept", fields, state._replace(scheduled=True)


def restore(app, state, tag):
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="b"\r\n\r\n'
    body = head + (app.folder / "start").read_bytes() + b"\r\n--x--\r\n"
    page = app.send(
        "/backups/upload", body=body, headers={"Content-Type": "multipart/form-data; boundary=x"}
    )[1]
    return re.search(r'action="([^"]*/restore)"', page)[1], {}, Contents(set(), scheduled=False)


def test_no_kill_loses_a_confirmed_edit_or_leaves_half_of_one(tmp_path, request):
    tmp_path = tmp_path / "data"
    tmp_path.mkdir()
    with closing(Store(tmp_path)) as store:
        store.add(START, "Start")
        (tmp_path / "start").write_bytes(store.path.read_bytes())
    random = Random(request.config.getoption("kills"))
    state = observed(START)
    confirmed = 0
    tags = ("New" + "".join(chr(97 + int(digit)) for digit in str(number)) for number in count())
    for _ in range(request.config.getoption("kills")):
        pending = state
        with Running(tmp_path) as app, suppress(OSError, HTTPException):
            Timer(random.uniform(0.05, 1.2), app.process.kill).start()
            while True:
                action = random.choice(
                    [edit, edit, tag_everyone, snow_day, copy_away, bring_in, schedule, restore]
                )
                try:
                    path, fields, pending = action(app, state, next(tags))
                    app.send(path, fields)
                except HTTPError as error:
                    raise AssertionError(error.read()) from error
                state = pending
                confirmed += 1
        with closing(Store(tmp_path)) as store:
            assert store.damaged_files == []
            assert observed(store.term("t")) in (state, pending)
            state = observed(store.term("t"))
            for backup in store.backups.all()[:2]:
                with store.backups.checked_copy(backup.path, "The backup") as (_, terms):
                    observed(terms[0])
            for copy in tmp_path.parent.glob("*.sqlite3"):
                with store.backups.checked_copy(copy, "The copy") as (_, terms):
                    observed(terms[0])
    assert confirmed > request.config.getoption("kills")


def test_no_kill_during_an_upgrade_loses_anything(tmp_path, request):
    def terms_in(folder):
        with closing(Store(folder)) as store:
            assert store.damaged_files == []
            return [store.term(entry.id) for entry in store.terms()]

    def in_format_1(name):
        (tmp_path / name).mkdir()
        shutil.copyfile(
            Path(__file__).parents[1] / "store/formats/format-1-running.sqlite3",
            tmp_path / name / FILE_NAME,
        )
        return tmp_path / name

    whole = terms_in(in_format_1("whole"))
    random = Random(request.config.getoption("kills"))
    for number in range(request.config.getoption("kills") // 4):
        folder = in_format_1(str(number))
        with subprocess.Popen(
            [*FROM_SOURCE, "--data-dir", folder, "--no-browser", "--port", "0"]
        ) as app:
            # The backup before the upgrade is its first sign.
            while not (folder / "backups").exists() and app.poll() is None:
                time.sleep(0.001)
            time.sleep(random.uniform(0, 0.04))
            app.kill()
        assert [replace(t, sources=()) for t in terms_in(folder)] == [
            replace(t, sources=()) for t in whole
        ]
