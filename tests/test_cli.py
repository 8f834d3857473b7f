import csv
from dataclasses import replace

import pytest

from proctor_local.cli import main
from proctor_local.domain.availability import Availability, whole_day
from proctor_local.domain.rules.checking import breaches
from proctor_local.files.folder import read_folder, term_files
from proctor_local.files.reading import read_locks
from proctor_local.sample import sample_term
from proctor_local.solver.solve import solve
from tests import builders
from tests.builders import at, post, proctor, random_term


def written(folder, term):
    for name, data in term_files(term).items():
        (folder / name).write_bytes(data)
    return folder


def test_an_exported_term_reads_back_the_same(tmp_path):
    term = solve(sample_term(staggered=True), stop=lambda: True).term
    term = term.with_shifts(type(s)(s.proctor_id, s.post_id, locked=True) for s in term.shifts)
    assert term_files(read_folder(written(tmp_path, term))) == term_files(term)


def test_solve_writes_a_schedule_that_keeps_the_rules(tmp_path, capsys):
    folder, out = written(tmp_path, random_term(2)), tmp_path / "out.csv"
    main(["solve", str(folder), "--out", str(out), "--generations", "3"])
    term = read_folder(folder)
    solved = term.with_shifts(read_locks("out", out.read_bytes(), term).accepted())
    assert solved.shifts
    assert not list(breaches(solved))
    assert f"{solved.open_seats} open" in capsys.readouterr().out


def test_solve_names_empty_rooms_first_and_says_if_it_was_cut_short(tmp_path, capsys):
    posts = [post("a", at(0, 9)), post("b", at(0, 9))]
    ann = replace(proctor("Ann"), if_needed=Availability.of([whole_day(posts[0].day)]))
    arguments = [
        "solve",
        str(written(tmp_path, builders.term([ann], posts))),
        "--out",
        str(tmp_path / "o"),
    ]
    main(arguments)
    assert capsys.readouterr().out.splitlines() == [
        "1 room has no proctor.",
        "1 of 2 seats filled, 1 open. Score 23.00 (recommended). 1 seat stays open; "
        "no schedule can fill more, or staff more rooms, with these people.",
        "1 shift is in a time offered only if needed.",
    ]
    main([*arguments, "--seconds", "0.000001"])
    assert "cut short" in capsys.readouterr().out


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
        (["read", "proctors", "x", "--column", "0=name"], "“0” is not a column"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(arguments, words, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match="2"):
        main(arguments)
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line
