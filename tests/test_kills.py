"""The program is killed at random moments of editing, importing, solving and restoring.

Each restart must find the state after the last confirmed action, or after the one in flight.
"""

import re
from contextlib import closing, suppress
from http.client import HTTPException
from itertools import count
from random import Random
from threading import Timer
from urllib.error import HTTPError

from proctor_local.domain.settings import Weights
from proctor_local.store import Store
from proctor_local.web.weights import weight_values
from tests.builders import at, post, proctor, term
from tests.running import Running

START = term(
    [proctor(f"P{n}") for n in range(4)], [post(f"r{n}", at(n, 9), seats=4) for n in range(9)]
)
RUN = {
    "preset": "recommended",
    "method": "best",
    "seconds": 1,
    "seed": 0,
    **weight_values(Weights()),
}
BATCH = 40


def observed(found):
    """The names added, and whether there is a schedule."""
    assert len(found.shifts) in (0, START.seats)
    return {p.name for p in found.proctors} - set(START.proctor), bool(found.shifts)


def hidden(page, name):
    return re.search(rf'name="{name}" value="([^"]*)"', page)[1]


# Each action prepares, and gives the request that commits it and the state that it leads to.
def edit(app, state, tag):
    return (
        "/terms/t/proctors/new",
        {"name": tag, "proctor_class": "rookie"},
        (state[0] | {tag}, state[1]),
    )


def bring_in(app, state, tag):
    names = {f"{tag} {chr(97 + n // 26)}{chr(97 + n % 26)}" for n in range(BATCH)}
    path, page = app.send(
        "/terms/t/import/proctors", {"pasted": "\n".join(["Name", *sorted(names)])}
    )
    return f"{path}/confirm", {"seen": hidden(page, "seen")}, (state[0] | names, state[1])


def schedule(app, state, tag):
    app.send("/terms/t/assign", RUN)
    app.send("/terms/t/assign/stop", {})
    while "Stop and keep" in (page := app.send("/terms/t/assign")[1]):
        pass
    if 'name="job"' not in page:
        return "/terms/t/assign/discard", {}, state
    return "/terms/t/assign/accept", {n: hidden(page, n) for n in ("seen", "job")}, (state[0], True)


def restore(app, state, tag):
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="b"\r\n\r\n'
    body = head + (app.folder / "start").read_bytes() + b"\r\n--x--\r\n"
    page = app.send(
        "/backups/upload", body=body, headers={"Content-Type": "multipart/form-data; boundary=x"}
    )[1]
    return re.search(r'action="([^"]*/restore)"', page)[1], {}, (set(), False)


def test_no_kill_loses_a_confirmed_edit_or_leaves_half_of_one(tmp_path, request):
    with closing(Store(tmp_path)) as store:
        store.add(START, "Start")
        (tmp_path / "start").write_bytes(store.path.read_bytes())
    random, state, confirmed = Random(7), observed(START), 0
    tags = ("New" + "".join(chr(97 + int(digit)) for digit in str(number)) for number in count())
    for _ in range(request.config.getoption("kills")):
        pending = state
        with Running(tmp_path) as app, suppress(OSError, HTTPException):
            Timer(random.uniform(0.05, 1.2), app.process.kill).start()
            while True:
                action = random.choice([edit, edit, edit, bring_in, schedule, restore])
                try:
                    path, fields, pending = action(app, state, next(tags))
                    app.send(path, fields)
                except HTTPError as error:
                    raise AssertionError(error.read()) from error
                state, confirmed = pending, confirmed + 1
        with closing(Store(tmp_path)) as store:
            assert store.damaged_files == []
            assert observed(store.term("t")) in (state, pending)
            state = observed(store.term("t"))
            for backup in store.backups.all()[:2]:
                with store.backups.opened(backup.path, "The backup") as (_, terms):
                    observed(terms[0])
    assert confirmed > request.config.getoption("kills")
