"""Files in older, newer and foreign formats."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from peewee import SqliteDatabase

from proctor_local.domain.errors import RefusalError
from proctor_local.store import Store
from proctor_local.store.migrations import FORMAT_VERSION, MIGRATIONS, migrate
from proctor_local.store.store import FILE_NAME
from tests.store import fixtures
from tests.store.fixtures import STORED_TERM


def run_sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        return connection.execute(statement).fetchall()


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_a_file_of_each_format_opens_whole_with_its_history(version, tmp_path):
    shutil.copy(fixtures.FOLDER / f"format-{version}.sqlite3", tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        assert (store.term("t"), store.preference("current term")) == (STORED_TERM, "t")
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
def test_a_record_row_is_still_found_by_its_id(path, tmp_path):
    shutil.copy(path, tmp_path / FILE_NAME)
    with closing(Store(tmp_path)) as store:
        store.remove("t")
    assert run_sql(tmp_path / FILE_NAME, "SELECT count(*) FROM record") == [(0,)]


def write_newer_file(path):
    shutil.copy(fixtures.FOLDER / "format-1.sqlite3", path)
    run_sql(path, "PRAGMA user_version = 99")


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (write_newer_file, "newer version"),
        (lambda path: run_sql(path, "CREATE TABLE recipe (name)"), "not a Proctor Local"),
        (lambda path: path.write_text("Dear diary"), "not a Proctor Local"),
    ],
)
def test_a_newer_or_foreign_file_is_refused_untouched(filled, tmp_path, make, words):
    path = tmp_path / "other" / FILE_NAME
    path.parent.mkdir()
    make(path)
    before = path.read_bytes()
    for attempt in (lambda: Store(path.parent), lambda: filled.restore(path, "It")):
        with pytest.raises(RefusalError, match=words):
            attempt()
    assert (path.read_bytes(), filled.term("t")) == (before, STORED_TERM)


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
