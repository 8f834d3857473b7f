"""Every route, option, name and argument of every release still exists."""

import json
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest

from proctor_local.compat import importing
from proctor_local.compat.members import MOVED_MEMBERS
from proctor_local.compat.names import MOVED_NAMES
from tests.compat import guard
from tests.compat.interface import losses, still_accepts

SNAPSHOTS = sorted((Path(__file__).parent / "releases").glob("*.json"))
RELEASES = {path.stem: json.loads(path.read_text("utf-8")) for path in SNAPSHOTS}
# The two releases gave these their arguments in different orders, so one signature can't show
# both. test_adapters.py calls each of them in both ways.
IN_TWO_ORDERS = {"proctor_local.web.state:State", "proctor_local.web.screens.assign:Proposal"}


@pytest.mark.parametrize("commit", RELEASES)
def test_nothing_that_was_released_is_lost(commit):
    release = RELEASES[commit]
    if commit == "7715283":
        release = release | {"names": release["names"] | dict.fromkeys(IN_TWO_ORDERS)}
    assert list(losses(release)) == []


def test_both_releases_have_a_snapshot():
    assert {"faeb519", "7715283"} <= RELEASES.keys()


def test_each_kind_of_loss_is_noticed():
    release = {
        "routes": ["GET /", "GET /nowhere"],
        "options": ["solve --seed", "solve --luck"],
        "names": {
            "proctor_local.nowhere:thing": None,
            "proctor_local.domain.term:Term.seats": None,
            "proctor_local.domain.term:Term.chairs": None,
            "proctor_local.domain.ids:new_id": "length",
        },
    }
    assert list(losses(release)) == [
        "GET /nowhere is gone",
        "solve --luck is gone",
        "proctor_local.nowhere:thing is gone",
        "proctor_local.domain.term:Term.chairs is gone",
        "proctor_local.domain.ids:new_id took (length), and now takes ()",
    ]


@pytest.mark.parametrize(
    ("now", "fits"),
    [
        ("term, seed=, *, stop=", True),
        ("term=, seed=, more=, stop=", True),
        ("term, seed=", False),
        ("seed, term, *, stop=", False),
        ("term, more=, seed=, *, stop=", False),
        ("term, *, seed=, stop=", False),
        ("term, seed, *, stop=", False),
        ("term, seed=, *, stop=, more", False),
    ],
)
def test_arguments_may_only_be_added_at_the_end_and_with_a_default(now, fits):
    assert still_accepts(now, "term, seed=, *, stop=") == fits


def test_each_moved_name_was_released_and_gives_the_very_thing_that_is_listed():
    released = {address for release in RELEASES.values() for address in release["names"]}
    for module, addresses in MOVED_NAMES.items():
        for name, address in addresses.items():
            assert f"proctor_local.{module}:{name}" in released
            assert importing.look_up(f"{module}:{name}") is importing.look_up(address), name


def test_each_member_that_a_class_has_lost_is_served():
    for module, addresses in MOVED_MEMBERS.items():
        for path, address in addresses.items():
            assert importing.look_up(f"{module}:{path}") is importing.look_up(address), path


def test_a_released_path_offers_no_name_that_came_later():
    released = import_module("proctor_local.domain.attendance")
    assert not hasattr(released, "former_proctors")


def test_a_new_process_can_start_with_a_released_import():
    program = "from proctor_local.domain.text import *; print(counted(2, 'seat'))"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "2 seats"


def test_the_other_tests_cannot_use_a_released_name(monkeypatch):
    monkeypatch.undo()
    assert importing.look_up is guard.refuse
    with pytest.raises(AssertionError, match="released name"):
        from proctor_local.domain.text import fold  # noqa: F401
