"""Opening a data file, and telling a sound one from a damaged or foreign one."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any
from weakref import WeakSet

from peewee import SQL, DatabaseError, OperationalError, SqliteDatabase

from proctor_local.domain.errors import RefusalError
from proctor_local.domain.people import Person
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
# peewee binds a model to one database at a time, so all files in a process take turns.
DATABASE_LOCK = RLock()
_EMPTY = Term("")


class DamagedError(RefusalError):
    pass


class _Database(SqliteDatabase):
    """Closing it lets go of the file, which a cursor that is still alive would otherwise hold."""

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
    with path.open("rb") as file:
        return file.read(len(SQLITE_HEADER)) == SQLITE_HEADER


@contextmanager
def bound_to(database: SqliteDatabase) -> Iterator[None]:
    with DATABASE_LOCK, database.bind_ctx(ALL_TABLES, bind_refs=False, bind_backrefs=False):
        yield


def open_checked(
    path: Path, name: str, before_migrating: Callable[[], object] = lambda: None
) -> tuple[SqliteDatabase, dict[str, Term]]:
    """The file in the current format, and its terms, newest first. Reading them checks them."""
    # The rollback journal stays at its default: offices copy this file, and a copy of a
    # database in WAL mode can be missing everything.
    database = _Database(str(path), thread_safe=False, check_same_thread=False)
    try:
        with _damage_noticed(name), bound_to(database):
            database.pragma("synchronous", "full")
            database.pragma("trusted_schema", 0)
            if (verdict := database.pragma("integrity_check")) != "ok":
                raise DatabaseError(verdict.splitlines()[-1])
            migrate(database, name, before_migrating)
            database.pragma("foreign_keys", 1)
            return database, {term_id: load_term(term_id) for term_id, _ in term_names()}
    except BaseException:
        database.close()
        raise


@contextmanager
def _damage_noticed(name: str) -> Iterator[None]:
    try:
        yield
    except (
        DatabaseError,
        sqlite3.DatabaseError,
        ValueError,
        LookupError,
        TypeError,
        ArithmeticError,
    ) as error:
        outside_causes = ("locked", "unable to open", "disk", "readonly")
        if isinstance(error, OperationalError | sqlite3.OperationalError) and any(
            c in str(error) for c in outside_causes
        ):
            raise RefusalError(f"{name} can't be opened: {error}.") from error
        raise DamagedError(f"{name} is damaged, so it can't be used.") from error


def term_names() -> list[tuple[str, str]]:
    query = TermRow.select(TermRow.id, TermRow.name).order_by(SQL("rowid").desc())
    return [(row["id"], row["name"]) for row in as_rows(query)]


def load_term(term_id: str) -> Term:
    term = TermRow.get_or_none(TermRow.id == term_id)
    if term is None:
        raise KeyError(term_id)
    proctors = ProctorRow.select().where(ProctorRow.term_id == term_id)
    members = PersonRow.select().where(PersonRow.id.in_(proctors.select(ProctorRow.person_id)))
    people = {row["id"]: Person(**row) for row in as_rows(members)}
    posts = PostRow.select().where(PostRow.term_id == term_id)
    shifts = ShiftRow.select().where(ShiftRow.term_id == term_id)
    records: dict[str, list[Any]] = {kind: [] for kind in rows.RECORD_KINDS}
    for row in as_rows(RecordRow.select().where(RecordRow.term_id == term_id)):
        records[row["kind"]].append(rows.record_from(row))
    return Term(
        id=term_id,
        name=term.name,
        settings=from_json(Settings, term.settings),
        proctors=tuple(rows.proctor_from(r, people[r["person_id"]]) for r in as_rows(proctors)),
        posts=tuple(map(rows.post_from, as_rows(posts))),
        shifts=frozenset(map(rows.shift_from, as_rows(shifts))),
        **{kind: type(getattr(_EMPTY, kind))(found) for kind, found in records.items()},
    )
