"""The file format, as the migrations that lead from an empty file to the current version.

A released migration keeps its SQL and its effect. A change of format is a new one at the end.
"""

from collections.abc import Callable, Sequence

from peewee import SqliteDatabase

from proctor_local.domain.errors import RefusalError
from proctor_local.store.format_2 import to_format_2

APPLICATION_ID = int.from_bytes(b"PrLo")
"""The number in an SQLite file's header that marks the file as Proctor Local's."""
Migration = Callable[[SqliteDatabase], None]

_FORMAT_1_SQL = """
CREATE TABLE term (id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, settings TEXT NOT NULL);
CREATE TABLE person (
    id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, email TEXT NOT NULL, phone TEXT NOT NULL,
    address TEXT NOT NULL, notes TEXT NOT NULL);
CREATE TABLE proctor (
    term_id TEXT NOT NULL REFERENCES term, person_id TEXT NOT NULL REFERENCES person,
    staff_id TEXT NOT NULL, proctor_class TEXT NOT NULL, carpool TEXT NOT NULL,
    refused TEXT NOT NULL, head INTEGER NOT NULL, sae INTEGER NOT NULL, max_shifts INTEGER,
    availability TEXT, left_on TEXT, answered_by_hand TEXT NOT NULL,
    PRIMARY KEY (term_id, person_id));
CREATE INDEX proctor_person ON proctor (person_id);
CREATE TABLE post (
    term_id TEXT NOT NULL REFERENCES term, id TEXT NOT NULL, start TEXT NOT NULL,
    minutes INTEGER NOT NULL CHECK (minutes > 0), building TEXT NOT NULL, room TEXT NOT NULL,
    role TEXT NOT NULL, seats INTEGER NOT NULL CHECK (seats >= 0), seat_basis TEXT NOT NULL,
    min_class TEXT, exams TEXT NOT NULL, origin TEXT NOT NULL, PRIMARY KEY (term_id, id));
CREATE TABLE shift (
    term_id TEXT NOT NULL, post_id TEXT NOT NULL, person_id TEXT NOT NULL,
    locked INTEGER NOT NULL, overridden INTEGER NOT NULL, PRIMARY KEY (term_id, post_id, person_id),
    FOREIGN KEY (term_id, post_id) REFERENCES post,
    FOREIGN KEY (term_id, person_id) REFERENCES proctor);
CREATE INDEX shift_proctor ON shift (term_id, person_id);
CREATE TABLE record (
    term_id TEXT NOT NULL REFERENCES term, id TEXT NOT NULL, kind TEXT NOT NULL,
    data TEXT NOT NULL, PRIMARY KEY (term_id, id));
CREATE TABLE preference (key TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL);
CREATE TABLE step (
    id INTEGER PRIMARY KEY AUTOINCREMENT, term_id TEXT NOT NULL REFERENCES term,
    label TEXT NOT NULL, made_at TEXT NOT NULL, state TEXT NOT NULL, subjects TEXT NOT NULL,
    changes TEXT NOT NULL);
CREATE INDEX step_term ON step (term_id, state, id)
"""


def _create_tables(database: SqliteDatabase) -> None:
    for statement in _FORMAT_1_SQL.split(";"):
        database.execute_sql(statement)


def _to_format_3(database: SqliteDatabase) -> None:
    """Changes no row, as format 3 only adds fields and kinds of record.

    The higher number makes an older version refuse the file as newer, and not take it for damaged.
    """
    database.execute_sql("ALTER TABLE step ADD COLUMN applied_at TEXT")


MIGRATIONS: Sequence[Migration] = (_create_tables, to_format_2, _to_format_3)
FORMAT_VERSION = len(MIGRATIONS)


def migrate(
    database: SqliteDatabase,
    name: str,
    before: Callable[[], object] = lambda: None,
    steps: Sequence[Migration] = MIGRATIONS,
) -> None:
    """Runs the migrations in `steps` that a file has not yet had, either all of them or none.

    `before` is called first, unless the file is empty or up to date. Raises RefusalError for a file
    of another program or of a newer version. `name` is the file's name in error messages.
    """
    version = _stored_version(database, name)
    if version > len(steps):
        raise RefusalError(
            f"{name} was saved by a newer version of Proctor Local. Use that version to open it."
        )
    if version == len(steps):
        return
    if version > 0:
        before()
    # Foreign keys are off so that a migration can rebuild a parent table.
    # They are all checked before the commit.
    database.pragma("foreign_keys", 0)
    try:
        with database.atomic("IMMEDIATE"):
            for migration in steps[version:]:
                migration(database)
            if database.execute_sql("PRAGMA foreign_key_check").fetchone():
                raise RefusalError(f"{name} could not be brought up to date. It is unchanged.")
            database.pragma("application_id", APPLICATION_ID)
            database.pragma("user_version", len(steps))
    finally:
        database.pragma("foreign_keys", 1)


def _stored_version(database: SqliteDatabase, name: str) -> int:
    """The format that a file is in, or 0 if it is empty. Refuses another program's file."""
    if database.pragma("application_id") == APPLICATION_ID:
        return int(database.pragma("user_version"))
    if database.get_tables():
        raise foreign_file_error(name)
    return 0


def foreign_file_error(name: str) -> RefusalError:
    """The error for a file that Proctor Local did not write. `name` is shown in the message."""
    return RefusalError(f"{name} is not a Proctor Local data file. It is unchanged.")
