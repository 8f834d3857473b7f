import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import pytest
from peewee import SqliteDatabase

from proctor_local.domain.edits import staff
from proctor_local.domain.errors import RefusalError, StaleError
from proctor_local.domain.people import ProctorClass
from proctor_local.sample import sample_term
from proctor_local.store import Backup, Store
from proctor_local.store.backups import outdated_backups
from proctor_local.store.migrations import FORMAT_VERSION, MIGRATIONS, migrate
from proctor_local.store.store import FILE_NAME
from tests.builders import at
from tests.store import fixtures

LAST = fixtures.states()[-2]


@pytest.fixture
def filled(store):
    fixtures.fill(store)
    return store


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_file_of_each_format_opens_whole_with_its_history(version, tmp_path):
    shutil.copy(fixtures.FOLDER / f"format-{version}.sqlite3", tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        assert (store.term("t"), store.preference("current term")) == (LAST, "t")
        store.redo("t", store.next_redo("t").id)
        assert list(store.term("t").proctor) == ["Łucja"]
        store.undo("t", store.next_undo("t").id)
        for state in reversed(fixtures.states()[1:-1]):
            assert store.term("t") == state
            if step := store.next_undo("t"):
                store.undo("t", step.id)
        store.take_back("t", store.next_take_back("t").id)
        assert store.term("t") == fixtures.states()[0]


@pytest.mark.parametrize("path", sorted(fixtures.FOLDER.iterdir()), ids=lambda path: path.stem)
def test_a_stored_record_is_still_found_by_its_id(path, tmp_path):
    shutil.copy(path, tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        store.remove("t")
    assert run_sql(tmp_path / FILE_NAME, "SELECT count(*) FROM record") == [(0,)]


def test_a_failing_edit_changes_nothing_and_an_empty_one_is_no_step(filled):
    steps = filled.history("t")
    with pytest.raises(ZeroDivisionError):
        filled.change("t", "Fail", lambda _: 1 / 0)
    filled.change("t", "Nothing", replace)
    assert (filled.term("t"), filled.history("t")) == (LAST, steps)


def test_an_undo_from_an_old_page_is_refused(filled):
    step = filled.next_undo("t")
    filled.undo("t", step.id)
    with pytest.raises(StaleError):
        filled.undo("t", step.id)


def test_history_is_filtered_by_person_and_day(filled):
    assert [step.label for step in filled.history("t", ["Bob"])] == ["Delete", "Overrun", "Send"]
    assert [step.label for step in filled.history("t", ["Łucja", str(at(0, 0).date())])] == [
        "Absent"
    ]


def test_a_person_is_shared_between_terms_but_their_class_is_not(filled):
    june = staff.next_term(LAST, "June", {"Bob": ProctorClass.VETERAN})
    filled.add(june, "Start")
    moved = replace(june.proctors[0], person=replace(june.proctors[0].person, phone="9"))
    filled.change(june.id, "Phone", lambda term: staff.with_proctors(term, [moved]))
    filled.remove(june.id)
    bob = filled.term("t").proctor["Bob"]
    assert (bob.person.phone, bob.proctor_class) == ("9", "rookie")


def test_a_full_disk_is_told_and_loses_nothing(filled):
    filled._database.pragma("max_page_count", filled._database.pragma("page_count"))
    with pytest.raises(RefusalError, match=r"not saved: .*disk is full"):
        filled.change(
            "t", "Grow", lambda term: replace(term, posts=(*term.posts, *sample_term().posts))
        )
    assert filled.term("t") == LAST
    filled._database.pragma("max_page_count", 10**6)
    assert filled.change("t", "Rename", lambda term: replace(term, name="May")).name == "May"


def test_a_backup_that_cannot_be_written_stops_a_restore(filled, tmp_path):
    filled.backups.folder.write_text("in the way")
    with pytest.raises(RefusalError, match="Nothing was changed"):
        filled.restore(fixtures.FOLDER / "format-1.sqlite3", "The file")
    assert filled.term("t") == LAST


def test_one_file_moves_everything_and_the_restore_can_be_taken_back(filled, tmp_path):
    (tmp_path / "new").mkdir()
    with closing(Store(tmp_path / "new")) as other:
        other.add(sample_term(), "Start")
        other.restore(filled.backups.make("by hand").path, "The stick")
        assert (other.term("t"), other.history("t")) == (LAST, filled.history("t"))
        other.restore(other.backups.all()[0].path, "The safeguard")
        assert [entry.name for entry in other.terms()] == ["Sample term"]


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"",
        lambda data: bytes(200) + data[200:],
        lambda data: data[:8192] + b"\xff" * 8192 + data[16384:],
        lambda data: data.replace(b'"rates"', b'"rat\x00s"'),
    ],
)
def test_a_damaged_file_is_set_aside_and_the_latest_good_backup_offered(filled, tmp_path, damage):
    good, bad = filled.backups.make("automatic"), filled.backups.make("automatic")
    filled.close()
    broken = damage(filled.path.read_bytes())
    for path in (filled.path, bad.path):
        path.write_bytes(broken)
    with closing(Store(tmp_path)) as store:
        assert [path.read_bytes() for path in store.damaged_files] == [broken]
        assert store.backups.latest_good() == good
        store.restore(good.path, "The backup")
        assert store.term("t") == LAST


def newer(path):
    shutil.copy(fixtures.FOLDER / "format-1.sqlite3", path)
    run_sql(path, "PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (newer, "newer version"),
        (lambda path: run_sql(path, "CREATE TABLE recipe (name)"), "not a Proctor Local"),
        (lambda path: path.write_text("Dear diary"), "not a Proctor Local"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_untouched(filled, tmp_path, make, words):
    (path := tmp_path / "other" / FILE_NAME).parent.mkdir()
    make(path)
    before = path.read_bytes()
    for attempt in (lambda: Store(path.parent), lambda: filled.restore(path, "It")):
        with pytest.raises(RefusalError, match=words):
            attempt()
    assert (path.read_bytes(), filled.term("t")) == (before, LAST)


def test_a_migration_follows_a_backup_and_is_whole_or_nothing(filled):
    def step(database):
        database.execute_sql("ALTER TABLE term ADD COLUMN colour TEXT")
        database.execute_sql("DELETE FROM post")

    with closing(SqliteDatabase(str(filled.path))) as database, pytest.raises(RefusalError):
        migrate(
            database, "It", lambda: filled.backups.make("before an upgrade"), [*MIGRATIONS, step]
        )
    assert [backup.reason for backup in filled.backups.all()] == ["before an upgrade"]
    assert run_sql(filled.path, "SELECT count(*) FROM post") == [(3,)]
    assert run_sql(filled.path, "PRAGMA user_version") == [(FORMAT_VERSION,)]


def test_backups_thin_with_age():
    now = datetime(2027, 6, 30, 23, 59)
    made = [Backup(Path(), now - timedelta(minutes=20 * n), "automatic") for n in range(72 * 180)]
    kept = set(made) - set(outdated_backups(made, now))
    assert set(made[:10]) <= kept
    assert len({b.made_at.date() for b in kept if now - b.made_at < timedelta(days=45)}) == 45
    assert {backup.made_at.month for backup in kept} == set(range(1, 7))
    assert len(kept) < 110
