"""Opening a data file, checking it for damage, and reading its terms.

The "bound database" is the one that the table models use, which `bound_to` sets.
"""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any
from weakref import WeakSet

from peewee import SQL, DatabaseError, OperationalError, SqliteDatabase

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import Person, Proctor
from proctor_local.domain.settings import Settings
from proctor_local.domain.term import Term
from proctor_local.store import rows
from proctor_local.store.codec import from_json
from proctor_local.store.migrations import migrate
from proctor_local.store.tables import (
    ALL_TABLES,
    PersonRow,
    PostRow,
    ProctorRow,
    RecordRow,
    ShiftRow,
    TermRow,
    as_rows,
)

SQLITE_HEADER = b"SQLite format 3\0"
DATABASE_LOCK = RLock()
"""One lock for all data files in the process, as peewee binds a model to one database at a time."""
_EMPTY_TERM = Term("")
# What SQLite raises for a broken file, and what the decoding of a garbled row raises.
_READING_ERRORS = (
    DatabaseError,
    sqlite3.DatabaseError,
    ValueError,
    LookupError,
    TypeError,
    ArithmeticError,
)
# The words by which SQLite says that the trouble lies outside the file's contents.
_OUTSIDE_CAUSES = ("locked", "unable to open", "disk", "readonly")


class DamagedError(RefusalError):
    """The contents of a data file are broken."""


class _Database(SqliteDatabase):
    """A database that closes its cursors when it closes, as a live cursor keeps the file open."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        self._cursors: WeakSet[sqlite3.Cursor] = WeakSet()
        super().__init__(*arguments, **options)

    def cursor(self, *arguments: Any, **options: Any) -> sqlite3.Cursor:
        cursor: sqlite3.Cursor = super().cursor(*arguments, **options)  # type: ignore[no-untyped-call]
        self._cursors.add(cursor)
        return cursor

    def close(self) -> bool:
        while self._cursors:
            self._cursors.pop().close()
        return bool(super().close())


def looks_like_sqlite(path: Path) -> bool:
    """Whether a file starts with SQLite's header."""
    with path.open("rb") as file:
        return file.read(len(SQLITE_HEADER)) == SQLITE_HEADER


@contextmanager
def bound_to(database: SqliteDatabase) -> Iterator[None]:
    """Holds the database lock and makes the table models use `database`, within the block."""
    with DATABASE_LOCK, database.bind_ctx(ALL_TABLES, bind_refs=False, bind_backrefs=False):
        yield


def open_checked(
    path: Path, name: str, before_migrating: Callable[[], object] = lambda: None
) -> tuple[SqliteDatabase, dict[str, Term]]:
    """Opens or creates a data file, and gives the database and its terms by id, newest first.

    A file in an older format is upgraded, after a call of `before_migrating`. Every term is read,
    which is part of the check. Raises DamagedError for a damaged file, and RefusalError for a
    file of another program or a newer version, or one that can't be opened. `name` is the file's
    name in error messages.
    """
    # The rollback journal stays at its default: offices copy this file, and a copy of a
    # database in WAL mode can be missing everything.
    database = _Database(str(path), thread_safe=False, check_same_thread=False)
    try:
        with _errors_as_refusals(name), bound_to(database):
            database.pragma("synchronous", "full")
            database.pragma("trusted_schema", 0)
            verdict = database.pragma("integrity_check")
            if verdict != "ok":
                raise DatabaseError(verdict.splitlines()[-1])
            migrate(database, name, before_migrating)
            database.pragma("foreign_keys", 1)
            return database, {term_id: load_term(term_id) for term_id, _ in term_names()}
    except BaseException:
        database.close()
        raise


@contextmanager
def _errors_as_refusals(name: str) -> Iterator[None]:
    """Turns a reading error into a DamagedError or, if the contents aren't at fault, a refusal."""
    try:
        yield
    except _READING_ERRORS as error:
        if _has_outside_cause(error):
            raise RefusalError(f"{name} can't be opened: {error}.") from error
        raise DamagedError(f"{name} is damaged, so it can't be used.") from error


def _has_outside_cause(error: Exception) -> bool:
    if not isinstance(error, OperationalError | sqlite3.OperationalError):
        return False
    return any(cause in str(error) for cause in _OUTSIDE_CAUSES)


def term_names() -> list[tuple[str, str]]:
    """The id and the name of each term in the bound database, newest first."""
    query = TermRow.select(TermRow.id, TermRow.name).order_by(SQL("rowid").desc())
    return [(row["id"], row["name"]) for row in as_rows(query)]


def load_term(term_id: str) -> Term:
    """Reads a term from the bound database. Raises KeyError if there is no such term."""
    term_row = TermRow.get_or_none(TermRow.id == term_id)
    if term_row is None:
        raise KeyError(term_id)
    post_rows = as_rows(PostRow.select().where(PostRow.term_id == term_id))
    shift_rows = as_rows(ShiftRow.select().where(ShiftRow.term_id == term_id))
    return Term(
        id=term_id,
        name=term_row.name,
        settings=from_json(Settings, term_row.settings),
        proctors=_load_proctors(term_id),
        posts=tuple(map(rows.post_from, post_rows)),
        shifts=frozenset(map(rows.shift_from, shift_rows)),
        **_load_record_rows(term_id),
    )


def _load_proctors(term_id: str) -> tuple[Proctor, ...]:
    proctor_query = ProctorRow.select().where(ProctorRow.term_id == term_id)
    person_ids = proctor_query.select(ProctorRow.person_id)
    person_query = PersonRow.select().where(PersonRow.id.in_(person_ids))
    people = {row["id"]: Person(**row) for row in as_rows(person_query)}
    return tuple(rows.proctor_from(row, people[row["person_id"]]) for row in as_rows(proctor_query))


def _load_record_rows(term_id: str) -> dict[str, Any]:
    """The value of each field of a term that is stored in record rows, by the field's name."""
    items: dict[str, list[Any]] = {kind: [] for kind in rows.RECORD_KINDS}
    for row in as_rows(RecordRow.select().where(RecordRow.term_id == term_id)):
        items[row["kind"]].append(rows.record_from(row))
    term_fields = {}
    for kind, items_of_kind in items.items():
        tuple_or_frozenset = type(getattr(_EMPTY_TERM, kind))
        term_fields[kind] = tuple_or_frozenset(items_of_kind)
    return term_fields
