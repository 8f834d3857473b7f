"""The library as docs/development.md describes it, and as a wheel installs it."""

import csv
import os
import re
import subprocess
import sys
import sysconfig
import venv
from importlib import import_module
from pathlib import Path

import pytest

from proctor_local.files.folder import term_files
from tests.builders import at, post, proctor, term
from tests.running import Running

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs" / "development.md").read_text("utf-8")
EXAMPLE = re.search(r"(?s)```python\n(.*?)```", PAGE)[1]


def offered_names():
    """Each module and name in the page's table of what is offered."""
    table = PAGE.partition("### What is offered")[2].partition("###")[0]
    for module, names in re.findall(r"(?m)^\| `([\w.]+)` \| (.*) \|$", table):
        for name in re.findall(r"`(\w+)`", names):
            yield f"proctor_local.{module}", name


@pytest.fixture(scope="module")
def environment(tmp_path_factory):
    """A new virtual environment with the project's wheel in it, and nothing else."""
    folder = tmp_path_factory.mktemp("environment")
    venv.create(folder)
    install = ["install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target"]
    subprocess.run(
        [sys.executable, "-m", "pip", *install, path_in(folder, "purelib"), ROOT], check=True
    )
    return folder


def path_in(environment, name):
    folders = {"base": environment, "platbase": environment}
    return Path(sysconfig.get_path(name, "venv", folders))


def test_the_example_reads_a_folder_and_writes_its_schedule(tmp_path, monkeypatch, capsys):
    posts = [post("a", at(0, 9), seats=2), post("b", at(1, 9))]
    (tmp_path / "april").mkdir()
    for name, data in term_files(term([proctor("Ann")], posts)).items():
        (tmp_path / "april" / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)
    exec(EXAMPLE, {})
    rows = csv.DictReader(Path("schedule.csv").read_text("utf-8").splitlines())
    assert [(row["name"], row["room"]) for row in rows] == [("Ann", "a"), ("Ann", "b")]
    assert capsys.readouterr().out == "1 of 3 seats are open.\n"


def test_each_offered_name_is_in_a_real_file():
    offered = list(offered_names())
    assert ("proctor_local.domain.pay", "pay_periods") in offered
    for module, name in offered:
        assert name in vars(import_module(module)), module


def test_mypy_accepts_the_example_and_every_offered_name_from_the_wheel(environment, tmp_path):
    programs = {
        "example.py": EXAMPLE,
        "offered.py": "".join(f"from {module} import {name}\n" for module, name in offered_names()),
        "mistaken.py": EXAMPLE.replace("solve(term", "solve(term.name"),
    }
    for name, text in programs.items():
        (tmp_path / name).write_text(text, "utf-8")
    python = path_in(environment, "scripts") / Path(sys.executable).name
    checked = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", "--python-executable", python, *programs],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": ""},
        capture_output=True,
        text=True,
    )
    errors = re.findall(r"(?m)^(\S+):\d+: error: .*\[(.*)\]$", checked.stdout)
    assert errors == [("mistaken.py", "arg-type")], checked.stdout + checked.stderr


def test_installed_outside_the_checkout_it_passes_its_self_test(environment, tmp_path):
    elsewhere = {"cwd": path_in(environment, "purelib"), "env": os.environ | {"PYTHONPATH": ""}}
    where = "from proctor_local.resources import FONTS; print(FONTS)"
    fonts = subprocess.check_output([sys.executable, "-c", where], text=True, **elsewhere)
    assert str(environment) in fonts
    told = subprocess.check_output(
        [sys.executable, "-m", "proctor_local", "self-test"], text=True, **elsewhere
    )
    assert "a backup restores it all" in told
    with Running(tmp_path / "data", **elsewhere) as app:
        assert "htmx" in app.send("/static/vendor/htmx.min.js")[1]
