import csv
import os
import subprocess
import sys
from pathlib import Path

import pytest

from proctor_local.cli import main
from proctor_local.domain.rules.checking import breaches
from proctor_local.files.folder import read_folder, term_files
from proctor_local.files.reading import read_locks
from proctor_local.files.report import Choices
from proctor_local.sample import sample_term
from proctor_local.solver.solve import solve
from tests.builders import random_term
from tests.running import Running

ROOT = Path(__file__).parent.parent


def written(folder, term):
    for name, data in term_files(term).items():
        (folder / name).write_bytes(data)
    return folder


def test_an_exported_term_reads_back_the_same(tmp_path):
    term = solve(sample_term(staggered=True), stop=lambda: True).term
    term = term.with_shifts(type(s)(s.proctor_id, s.post_id, locked=True) for s in term.shifts)
    assert term_files(read_folder(written(tmp_path, term), Choices(), print)) == term_files(term)


def test_solve_writes_a_schedule_that_keeps_the_rules(tmp_path, capsys):
    folder, out = written(tmp_path, random_term(2)), tmp_path / "out.csv"
    main(["solve", str(folder), "--out", str(out), "--generations", "3"])
    term = read_folder(folder, Choices(), lambda _: None)
    solved = term.with_shifts(read_locks("out", out.read_bytes(), term).accepted())
    assert solved.shifts
    assert not list(breaches(solved))
    assert f"{solved.open_seats} open" in capsys.readouterr().out


def test_read_prints_the_clean_file_and_keeps_formulas_as_text(tmp_path, capsys):
    (tmp_path / "x.csv").write_text("Exam;Date;Time;Room\n=1+1;19.4.2027;9.00-11.00;Gym\n")
    main(["read", "exams", str(tmp_path / "x.csv")])
    printed = capsys.readouterr()
    (row,) = csv.DictReader(printed.out.splitlines())
    assert (row["date"], row["minutes"], row["course"]) == ("2027-04-19", "120", "'=1+1")
    assert "assumed" in printed.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "nowhere", "--out", "x.csv"], "nowhere is not a folder"),
        (["solve", ".", "--out", "x.csv"], "has no exams.csv"),
        (["solve", ".", "--out", "x.csv", "--seconds", "nan"], "seconds"),
        (["read", "exams", "missing.csv"], "missing.csv can't be read"),
        (["read", "nonsense", "x"], "nonsense"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(arguments, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


def test_installed_outside_the_checkout_it_passes_its_self_test(tmp_path):
    install = ["install", "--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--target"]
    subprocess.run([sys.executable, "-m", "pip", *install, tmp_path / "site", ROOT], check=True)
    elsewhere = {"cwd": tmp_path / "site", "env": os.environ | {"PYTHONPATH": ""}}
    where = "from proctor_local.resources import FONTS; print(FONTS)"
    assert str(tmp_path) in subprocess.check_output(
        [sys.executable, "-c", where], text=True, **elsewhere
    )
    told = subprocess.check_output(
        [sys.executable, "-m", "proctor_local", "self-test"], text=True, **elsewhere
    )
    assert "a backup restores it all" in told
    with Running(tmp_path / "data", **elsewhere) as app:
        assert "htmx" in app.send("/static/vendor/htmx.min.js")[1]
